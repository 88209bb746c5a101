//! What is asked of a market, and which options go together. No program decides that for itself.

pub(crate) mod defaults;

use std::sync::Arc;
use std::time::Duration;

use market_files::message;
use market_files::messages::Message;
use market_letters::{Language, Wording};
use popular::Levels;
use popular::verify::{Notion, Rivals};

use crate::matching::read::with_earlier_matching;
use crate::{
    Aim, Aims, Budget, Certificate, Error, Key, Market, NamedPairs, Note, ParseError, Rule,
    Setting, Side,
};
use defaults::Grounds;
use market_options::values::parse;
use market_options::words::{self, Among, Property, RuleName, Voters};

/// What is asked of a [`Market`]: a rule with its aims, who proposes and votes, a matching to keep,
/// filling, and a time limit. One request serves to [allocate](Market::allocate) and to
/// [verify](Market::verify). A rule or aims that it leaves open [follow from the market](Self::resolve),
/// and the left side proposes.
///
/// It also takes [settings by name](Self::set).
///
/// ```
/// use matching_market::{Key, Request, Rule};
///
/// let mut request = Request::new();
/// request.set(&Key::Aims.to("size,greedy"))?;
/// assert!(request.rule().is_err());
/// request.set(&Key::Rule.to("best"))?;
/// assert_eq!(request.rule()?, Rule::Best("size,greedy".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Request {
    rule: Option<RuleName>,
    levels: Option<u32>,
    aims: Option<Aims>,
    proposer: Option<Side>,
    voters: Voters,
    keep: Option<NamedPairs>,
    wording: ChosenWording,
    fill: bool,
    time_limit: Option<Duration>,
    is_compared: bool,
    property: Option<Property>,
    among: Option<Among>,
    wants_best_rival: bool,
}

/// The user's own wording, if any. The built-in one is parsed only when a letter needs it.
#[derive(Clone, Debug, Default)]
pub(crate) struct ChosenWording(Option<Arc<Wording>>);

impl ChosenWording {
    pub(crate) fn get(&self) -> &Wording {
        self.0.as_deref().unwrap_or_else(|| Wording::built_in(Language::English))
    }
}

/// What [`Market::verify`] decides.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    /// All that a rule promises, with any filling.
    Promise(Rule),
    Stable,
    Lexicographic,
    ForLeft,
    /// Without rivals, they are the market's usual ones.
    Popular(Notion, Option<Rivals>),
}

impl Request {
    /// A request that leaves everything to the defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the rule, with its aims, levels or voters.
    #[must_use]
    pub fn with_rule(mut self, rule: Rule) -> Self {
        (self.rule, self.levels, self.aims, self.voters) = Default::default();
        match rule {
            Rule::Levels(count) => self.levels = Some(count),
            Rule::Best(aims) => (self.rule, self.aims) = (Some(RuleName::Best), Some(aims)),
            Rule::OneSided => {
                (self.rule, self.voters) = (Some(RuleName::Popular), Voters::Applicants)
            }
            Rule::Stable => self.rule = Some(RuleName::Stable),
            Rule::BestStable(aims) => (self.rule, self.aims) = (Some(RuleName::Stable), Some(aims)),
            Rule::Largest => self.rule = Some(RuleName::Largest),
            Rule::Eadam => self.rule = Some(RuleName::Eadam),
            Rule::Ttc => self.rule = Some(RuleName::Ttc),
            _ => self.rule = Some(RuleName::Popular),
        }
        self
    }

    /// Sets the side that makes the offers, and does better for it.
    #[must_use]
    pub fn with_proposer(self, proposer: Side) -> Self {
        Self { proposer: Some(proposer), ..self }
    }

    /// Gives the earlier matching for [`Aim::Keep`]. To fix again the pairs that it marks as fixed, use a [`Job`](crate::Job).
    #[must_use]
    pub fn with_keep(self, earlier: NamedPairs) -> Self {
        Self { keep: Some(earlier), ..self }
    }

    /// Sets the wording of the letters, in place of the built-in English.
    #[must_use]
    pub fn with_wording(self, wording: Wording) -> Self {
        Self { wording: ChosenWording(Some(Arc::new(wording))), ..self }
    }

    /// After the rule, gives a free seat each to as many as possible of the applicants whom it
    /// leaves out. Nobody moves, no constraint breaks, and no forbidden pair is used.
    ///
    /// Unmet minimums are served first, then any seats of the matching to keep, and then the places
    /// with the least share of their seats taken. A place takes applicants in its order, then those
    /// who sent preferences, and then by lottery, or in file order if the market has none.
    #[must_use]
    pub fn with_fill(self, fill: bool) -> Self {
        Self { fill, ..self }
    }

    /// Stops solving after this long, or leaves a verification undecided. The search for a plan
    /// gives its best so far.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Says that a report will set `best` beside the chosen rule. So aims and a matching to keep go
    /// with any rule.
    pub(crate) fn beside_other_rules(self) -> Self {
        Self { is_compared: true, ..self }
    }

    /// Sets one option by its name.
    ///
    /// # Errors
    /// If the value has the wrong form, or the key is not about what is asked.
    pub fn set(&mut self, setting: &Setting) -> Result<(), Error> {
        match setting.key() {
            Key::Fill => self.fill = true,
            Key::BestRival => self.wants_best_rival = true,
            key => parse(setting, |value| self.set_value(key, value))?,
        }
        Ok(())
    }

    fn set_value(&mut self, key: Key, value: &str) -> Result<(), ParseError> {
        match key {
            Key::Rule => self.rule = Some(words::RULES.meaning(value)?),
            Key::Levels => {
                let count = value.parse().ok().filter(|&count| Levels::new(count).is_ok());
                let form = || ParseError::expected("a whole number from 1 to 2^30");
                self.levels = Some(count.ok_or_else(form)?);
            }
            Key::Aims => {
                self.aims = Some(value.parse().map_err(|why| ParseError::new(format!("{why}")))?)
            }
            Key::Proposer => self.proposer = Some(words::SIDES.meaning(value)?),
            Key::Voters => self.voters = words::VOTERS.meaning(value)?,
            Key::TimeLimit => {
                let limit = value.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
                let form = || ParseError::expected("a number of seconds, 0 or more");
                self.time_limit = Some(limit.ok_or_else(form)?);
            }
            Key::Notion => self.property = Some(words::NOTIONS.meaning(value)?),
            Key::Among => self.among = Some(words::RIVALS.meaning(value)?),
            Key::Keep | Key::After | Key::AfterWaiting | Key::Wording => {
                return Err(ParseError::expected("a file"));
            }
            // The job acts on these, when it makes the market.
            Key::Returning => {}
            Key::FixedInKeep => _ = words::FIXED_PAIRS_STAY.meaning(value)?,
            _ => return Err(ParseError::new("it is about the market".to_owned())),
        }
        Ok(())
    }

    /// The rule to solve by.
    ///
    /// # Errors
    /// If the rule or its aims are left to a market, and the request is not [resolved](Self::resolve).
    /// Also as for [`check`](Self::check).
    pub fn rule(&self) -> Result<Rule, Error> {
        self.check()?;
        match (self.named_rule()?, self.aims) {
            (Some(Rule::Best(_)), Some(aims)) => Ok(Rule::Best(aims)),
            (Some(Rule::Best(_)), None) | (None, _) => Err(Error::invalid(message![
                "without `rule` and its `aims`, the rule depends on the market"
            ])),
            (Some(rule), _) => Ok(rule),
        }
    }

    /// Checks that the options go together for solving, whatever the market.
    ///
    /// # Errors
    /// With what to change.
    pub fn check(&self) -> Result<(), Error> {
        if !matches!(self.named_rule()?, None | Some(Rule::Best(_) | Rule::BestStable(_)))
            && !self.is_compared
        {
            self.require_no_aims(message!["`rule=best`"])?;
        }
        self.check_keep()
    }

    /// The same request with the rule, and the aims of `best`, that it has in this market. The first
    /// line that fits gives the default.
    ///
    /// | the round has | rule |
    /// |---|---|
    /// | side constraints that need a plan, aims, or a matching to keep | `best` |
    /// | priorities, reserves, or one order in place of the places' rankings | `stable` |
    /// | rankings by the places, no ties, or a constraint that is not laminar | `popular` |
    /// | none of these | `best` |
    ///
    /// The default aims are `size`, `keep`, `even-left`, `weights` and `ranks`, as far as they apply. Without
    /// preferences they are `size`, any `keep`, `even-left` and `even-right`.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn resolve(&self, market: &Market) -> Result<Self, Error> {
        self.check()?;
        let rule = self.rule_in(market)?;
        let aims = if let Rule::Best(aims) = rule { Some(aims) } else { self.aims };
        Ok(Self { aims, ..self.clone().with_rule(rule) })
    }

    /// The rule that was set, if any. The aims of `best` are still to be filled in.
    fn named_rule(&self) -> Result<Option<Rule>, Error> {
        if self.rule.is_some() && self.levels.is_some() {
            return Err(
                Error::invalid(message!["`levels` stands in place of `rule`"]).advise("keep one")
            );
        }
        let named = self.rule.map(|name| match name {
            RuleName::Popular => Rule::Popular,
            RuleName::Stable => {
                let suited = self.aims.filter(|aims| aims.iter().all(Aim::suits_stable));
                suited.map_or(Rule::Stable, Rule::BestStable)
            }
            RuleName::Largest => Rule::Largest,
            RuleName::Eadam => Rule::Eadam,
            RuleName::Ttc => Rule::Ttc,
            RuleName::Best => Rule::Best(Aims::default()),
        });
        match self.levels.map(Rule::Levels).or(named) {
            named if !self.left_votes_alone() => Ok(named),
            None | Some(Rule::Popular) => Ok(Some(Rule::OneSided)),
            Some(rule) => Err(Error::invalid(message![
                "`voters=left`",
                format!(
                    " goes with the rule 'popular', since '{rule}' is defined by the places' lists too"
                )
            ])
            .advise(message!["leave one out. `rule=best` serves the applicants first by itself"])),
        }
    }

    /// Why the market gets the rule that it gets, unless the request names one.
    pub(crate) fn grounds(&self, market: &Market) -> Result<Option<Grounds>, Error> {
        let grounds = || match (self.aims, &self.keep) {
            (_, Some(_)) => Grounds::Keep,
            (Some(_), None) => Grounds::Aims,
            (None, None) => Grounds::of(market),
        };
        Ok(self.named_rule()?.is_none().then(grounds))
    }

    fn rule_in(&self, market: &Market) -> Result<Rule, Error> {
        let default = self.grounds(market)?.map(Grounds::rule);
        Ok(match self.named_rule()?.or(default).expect("an unnamed rule has grounds") {
            Rule::Best(_) => Rule::Best(self.aims_in(market)?),
            rule => rule,
        })
    }

    /// The aims of the rule `best`, wherever it runs.
    pub(crate) fn aims_in(&self, market: &Market) -> Result<Aims, Error> {
        self.check_keep()?;
        Ok(self.aims.unwrap_or_else(|| defaults::aims(market, self.keep.is_some())))
    }

    fn check_keep(&self) -> Result<(), Error> {
        let lack = match (self.aims.map(|aims| aims.contains(Aim::Keep)), self.keep.is_some()) {
            (Some(true), false) => {
                message!["the aim 'keep' needs `keep`, with the earlier matching"]
            }
            (Some(false), true) => message!["`keep` needs 'keep' among the `aims`"],
            _ => return Ok(()),
        };
        Err(Error::invalid(lack))
    }

    fn require_no_aims(&self, needed: Message) -> Result<(), Error> {
        let given = match (self.aims, &self.keep) {
            (None, None) => return Ok(()),
            (None, Some(_)) => Key::Keep,
            (Some(_), _) => Key::Aims,
        };
        let error = Error::invalid(message![given, " needs ", &needed]);
        Err(error.advise(match self.rule {
            Some(RuleName::Stable) => message![
                "to choose among the stable matchings, give only ranks, right-ranks, both-ranks, weights or keep as `aims`"
            ],
            _ => message!["use that, or leave it out"],
        }))
    }

    /// Puts the request's time limit, if it has one, on a budget.
    pub fn limit(&self, budget: &mut Budget) {
        if let Some(limit) = self.time_limit {
            *budget = std::mem::take(budget).with_time(limit);
        }
    }

    pub(crate) fn time_for_a_plan(&self) -> Duration {
        self.time_limit.unwrap_or(Duration::MAX)
    }

    pub(crate) fn proposer(&self) -> Side {
        self.proposer.unwrap_or_default()
    }

    pub(crate) fn wording(&self) -> ChosenWording {
        self.wording.clone()
    }

    pub(crate) fn fills(&self) -> bool {
        self.fill
    }

    /// Whether it names a property of the matching to decide, in place of what solving promises.
    pub(crate) fn names_a_property(&self) -> bool {
        self.property.is_some() || self.among.is_some() || self.wants_best_rival
    }

    pub(crate) fn wants_best_rival(&self) -> bool {
        self.wants_best_rival
    }

    pub(crate) fn left_votes_alone(&self) -> bool {
        self.voters == Voters::Applicants
    }

    /// Whether it names neither a rule nor a property, in a market whose default rule promises a
    /// popular matching of strict lists. Popularity is then the question that it asks.
    pub(crate) fn asks_for_popularity_alone(&self, market: &Market) -> Result<bool, Error> {
        let promises_no_more = match self.grounds(market)?.map(Grounds::rule) {
            Some(Rule::Popular) => !market.core.keeps_ties(),
            // A stable matching may miss a minimum that its filling then meets.
            Some(Rule::Stable) => {
                market.ties().is_none() && !(self.fill && market.core.has_minimums())
            }
            _ => false,
        };
        Ok(promises_no_more && market.reserves().is_none() && !self.names_a_property())
    }

    /// The market with the matching to keep, and the notes that it did not have before.
    pub(crate) fn prepare(&self, market: &Market) -> Result<(Market, Vec<Note>), Error> {
        let mut prepared = market.clone();
        if let Some(earlier) = &self.keep {
            if market.is_later_round() {
                let cause = message![
                    "`after` lets nobody lose a seat, and `keep` allocates afresh with the fewest moves"
                ];
                return Err(Error::invalid(cause).advise("use one of them"));
            }
            prepared = with_earlier_matching(prepared, earlier)?;
        }
        if self.aims.is_some_and(|aims| aims.contains(Aim::Weights)) && !market.has_weights() {
            let text = "the market has no weights or scores, so the aim 'weights' decides nothing";
            prepared.notes.push(Note::warning(text));
        }
        let notes = prepared.notes[market.notes.len()..].to_vec();
        Ok((prepared, notes))
    }

    /// Refuses a certificate of another rule or proposer than any that was set.
    pub(crate) fn require_same(&self, certificate: &Certificate) -> Result<(), Error> {
        let has_same_rule = match (certificate.rule(), self.named_rule()?) {
            (Rule::Best(aims), None | Some(Rule::Best(_)))
            | (Rule::BestStable(aims), None | Some(Rule::Stable | Rule::BestStable(_))) => {
                self.aims.is_none_or(|own| own == aims)
            }
            // The ties are kept only if the voters are set.
            (Rule::OneSided, None) => false,
            (rule, named) => {
                named.is_none_or(|named| named == rule) && (self.aims.is_none() || self.is_compared)
            }
        };
        if has_same_rule && self.proposer.is_none_or(|side| side == certificate.proposer()) {
            return Ok(());
        }
        let proposer = Key::Proposer.to(certificate.proposer());
        let mut cause = message!["it was made with"];
        for setting in settings_of(certificate.rule()).into_iter().chain([proposer]) {
            cause = message![&cause, " ", setting];
        }
        Err(Error::ambiguous(message![&cause]).advise("use the same, or leave them out"))
    }

    /// What to decide beyond any certificate. A notion or rivals that are named come before the rule.
    pub(crate) fn question(
        &self,
        market: &Market,
        certificate: Option<&Certificate>,
    ) -> Result<Option<Question>, Error> {
        let claimed_aims = match certificate.map(Certificate::rule) {
            Some(Rule::Best(aims)) if self.aims.is_none() => Some(aims),
            _ => None,
        };
        let aims = || claimed_aims.map_or_else(|| self.aims_in(market), Ok);
        let has_aims = self.aims.is_some() || self.keep.is_some() && certificate.is_none();
        let rule = match self.named_rule()? {
            None if has_aims => Some(Rule::Best(aims()?)),
            Some(Rule::Best(_)) => Some(Rule::Best(aims()?)),
            named => named,
        };
        let rivals = match (self.among, rule) {
            (Some(Among::All), _) => Some(Rivals::All),
            (Some(Among::LeastShortfall), _) => Some(Rivals::LeastShortfall),
            (Some(Among::Largest), _) | (None, Some(Rule::Largest)) => Some(Rivals::Largest),
            (Some(Among::Best), _) | (None, Some(Rule::Best(_))) => Some(Rivals::Best(aims()?)),
            (None, _) => None,
        };
        let uses_aims = matches!(rule, Some(Rule::Best(_) | Rule::BestStable(_)))
            || self.among == Some(Among::Best);
        if has_aims && !uses_aims {
            self.require_no_aims(message!["`among=best` or `rule=best`"])?;
        }
        if self.names_a_property() {
            return self.named_question(rivals).map(Some);
        }
        let names_a_rule = self.rule.is_some() || self.levels.is_some() || has_aims;
        Ok(match rule {
            Some(rule) if names_a_rule => Some(Question::Promise(rule)),
            _ if self.left_votes_alone() => Some(Question::ForLeft),
            _ if certificate.is_some() => None,
            _ if self.asks_for_popularity_alone(market)? => {
                Some(Question::Popular(Notion::Popular, None))
            }
            _ => Some(Question::Promise(self.rule_in(market)?)),
        })
    }

    /// The question of a request that names a notion or the rivals.
    fn named_question(&self, rivals: Option<Rivals>) -> Result<Question, Error> {
        let property = self.property.unwrap_or(Property::Popular(Notion::Popular));
        if self.left_votes_alone() {
            if property == Property::Popular(Notion::Popular) && self.among.is_none() {
                return Ok(Question::ForLeft);
            }
            let cause = message!["`voters=left` decides the notion 'popular', among all matchings"];
            return Err(Error::invalid(cause).advise(message!["leave out `notion` and `among`"]));
        }
        match property {
            Property::Popular(notion) => Ok(Question::Popular(notion, rivals)),
            _ if self.among.is_some() => {
                let cause = message!["`among` applies only to the notions of popularity"];
                Err(Error::invalid(cause).advise("leave it out"))
            }
            Property::Stable if self.wants_best_rival => {
                let cause = message!["`best-rival` applies only to the notions of popularity"];
                Err(Error::invalid(cause).advise("leave it out"))
            }
            Property::Stable => Ok(Question::Stable),
            Property::Lexicographic => Ok(Question::Lexicographic),
        }
    }
}

/// The settings that name a rule.
pub(crate) fn settings_of(rule: Rule) -> Vec<Setting> {
    match rule {
        Rule::Best(aims) => vec![Key::Rule.to("best"), Key::Aims.to(aims)],
        Rule::BestStable(aims) => vec![Key::Rule.to("stable"), Key::Aims.to(aims)],
        Rule::Levels(count) => vec![Key::Levels.to(count)],
        Rule::OneSided => vec![Key::Rule.to("popular"), Key::Voters.to("left")],
        rule => vec![Key::Rule.to(rule)],
    }
}
