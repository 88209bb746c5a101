//! What is asked of a market, and which options go together. No program decides that for itself.

use std::time::Duration;

use popular::Levels;
use popular::verify::Notion;

use crate::base::{Message, message, quoted};
use crate::{
    Aim, Aims, Among, Budget, Certificate, Error, Input, Key, Market, Note, ParseError, Rule,
    Setting, Side, Ties,
};

/// What is asked of a [`Market`]: a rule with its aims, who proposes and votes, a matching to keep,
/// filling, and a time limit. One request serves to [allocate](Market::allocate) and to
/// [verify](Market::verify). The default is the rule `popular`, with the left side proposing.
///
/// A program that takes options from its users [sets](Self::set) them by name.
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
    /// Without its aims or levels, which are set apart.
    rule: Option<Rule>,
    levels: Option<u32>,
    aims: Option<Aims>,
    proposer: Option<Side>,
    left_votes_alone: bool,
    keep: Option<Input>,
    fill: bool,
    time_limit: Option<Duration>,
    is_compared: bool,
    property: Option<Property>,
    /// Without its aims.
    among: Option<Among>,
}

/// A property that a matching can be tested for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Property {
    Stable,
    Lexicographic,
    Popular(Notion),
}

/// What [`Market::verify`] decides.
#[derive(Clone, Copy)]
pub(super) enum Question {
    /// All that a rule promises, with any filling.
    Promise(Rule),
    Stable,
    Lexicographic,
    ForLeft,
    /// Without rivals, they are the market's usual ones.
    Popular(Notion, Option<Among>),
}

/// In the order of the words of [`Key::Notion`].
const PROPERTIES: [Property; 7] = [
    Property::Popular(Notion::SuperPopular),
    Property::Popular(Notion::Popular),
    Property::Popular(Notion::Defendable),
    Property::Popular(Notion::WeaklyDefendable),
    Property::Popular(Notion::WeaklyPopular),
    Property::Stable,
    Property::Lexicographic,
];

impl Request {
    /// The rule `popular`, and nothing else.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the rule, with its aims, levels or voters.
    #[must_use]
    pub fn with_rule(mut self, rule: Rule) -> Self {
        (self.rule, self.levels, self.aims) = match rule {
            Rule::Levels(count) => (None, Some(count), None),
            Rule::Best(aims) => (Some(rule), None, Some(aims)),
            Rule::OneSided => (Some(Rule::Popular), None, None),
            _ => (Some(rule), None, None),
        };
        self.left_votes_alone = rule == Rule::OneSided;
        self
    }

    /// Sets the side that makes the offers, and does better for it.
    #[must_use]
    pub fn with_proposer(self, proposer: Side) -> Self {
        Self { proposer: Some(proposer), ..self }
    }

    /// Gives the earlier matching for [`Aim::Keep`], in a file as for [`Market::keep`].
    #[must_use]
    pub fn with_keep(self, earlier: Input) -> Self {
        Self { keep: Some(earlier), ..self }
    }

    /// After the rule, gives a free seat each to as many as possible of the left agents whom it
    /// leaves out. Nobody moves, no constraint breaks, and no forbidden pair is used.
    ///
    /// Unmet minimums are served first, then any seats of the matching to keep, and then the places
    /// with the least share of their seats taken. A place takes applicants in its order, then those
    /// who sent preferences, and then by lot, or in file order if the market draws none.
    #[must_use]
    pub fn with_fill(self, fill: bool) -> Self {
        Self { fill, ..self }
    }

    /// Stops solving after this long, or leaves a verification undecided. The search for a plan has
    /// a minute by default, and then gives the best so far.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Says that a report will set `best` beside the chosen rule. So aims and a matching to keep go
    /// with any rule.
    #[must_use]
    pub fn beside_other_rules(self) -> Self {
        Self { is_compared: true, ..self }
    }

    /// Sets one option by its name. A matching to keep is a file, for [`with_keep`](Self::with_keep).
    ///
    /// # Errors
    /// If the value has the wrong form, or the key is not [of a request](Key::is_of_request).
    pub fn set(&mut self, setting: &Setting) -> Result<(), Error> {
        let key = setting.key();
        if key == Key::Fill {
            self.fill = true;
            return Ok(());
        }
        let value =
            setting.value().ok_or_else(|| Error::invalid(message![key, " needs a value"]))?;
        self.set_value(key, value).map_err(|why| {
            Error::invalid(message![key, format!(" cannot be {}: {why}", quoted(value))])
        })
    }

    fn set_value(&mut self, key: Key, value: &str) -> Result<(), ParseError> {
        let rules = [Rule::Popular, Rule::Stable, Rule::Largest, Rule::Best(Aims::default())];
        let rivals = [Among::All, Among::Largest, Among::Minimums, Among::Best(Aims::default())];
        match key {
            Key::Rule => self.rule = Some(key.pick(value, rules)?),
            Key::Levels => {
                let count = value.parse().ok().filter(|&count| Levels::new(count).is_ok());
                let form = || ParseError::expected("a whole number from 1 to 2^30");
                self.levels = Some(count.ok_or_else(form)?);
            }
            Key::Aims => {
                self.aims = Some(value.parse().map_err(|why| ParseError(format!("{why}")))?)
            }
            Key::Proposer => self.proposer = Some(key.pick(value, Side::BOTH)?),
            Key::Voters => self.left_votes_alone = key.pick(value, [false, true])?,
            Key::TimeLimit => {
                let limit = value.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
                let form = || ParseError::expected("a number of seconds, 0 or more");
                self.time_limit = Some(limit.ok_or_else(form)?);
            }
            Key::Notion => self.property = Some(key.pick(value, PROPERTIES)?),
            Key::Among => self.among = Some(key.pick(value, rivals)?),
            Key::Keep => return Err(ParseError::expected("a file")),
            _ => return Err(ParseError("it is about the market".to_owned())),
        }
        Ok(())
    }

    /// The rule to solve by.
    ///
    /// # Errors
    /// If the options do not go together. The message says what to change.
    pub fn rule(&self) -> Result<Rule, Error> {
        let rule = self.named_rule()?;
        if !matches!(rule, Rule::Best(_)) && !self.is_compared {
            self.require_no_aims(message!["`rule=best`"])?;
        }
        self.aims()?;
        Ok(rule)
    }

    fn named_rule(&self) -> Result<Rule, Error> {
        let rule = match (self.rule, self.levels) {
            (Some(_), Some(_)) => {
                let both = message!["`levels` stands in place of `rule`; keep one"];
                return Err(Error::invalid(both));
            }
            (Some(Rule::Best(_)), None) => Rule::Best(self.aims()?),
            (rule, levels) => levels.map(Rule::Levels).or(rule).unwrap_or_default(),
        };
        match rule {
            _ if !self.left_votes_alone => Ok(rule),
            Rule::Popular => Ok(Rule::OneSided),
            _ => Err(Error::invalid(message![
                "`voters=left`",
                format!(
                    " goes with the rule 'popular', since '{rule}' is defined by both sides' lists"
                ),
                "; leave one out. `rule=best` serves the applicants first by itself"
            ])),
        }
    }

    /// The aims of the rule `best`, wherever it runs.
    pub(super) fn aims(&self) -> Result<Aims, Error> {
        let Some(aims) = self.aims else {
            let keep = self.keep.as_ref().map(|_| Aim::Keep);
            let usual = [Aim::Size].into_iter().chain(keep).chain([Aim::Ranks(Side::Left)]);
            return Aims::new(usual).map_err(Error::invalid);
        };
        let lack = match (aims.contains(Aim::Keep), self.keep.is_some()) {
            (true, false) => {
                message!["the aim 'keep' needs `keep`, with the earlier matching"]
            }
            (false, true) => message!["`keep` needs 'keep' among the `aims`"],
            _ => return Ok(aims),
        };
        Err(Error::invalid(message![&lack, "; the two need each other"]))
    }

    fn require_no_aims(&self, needed: Message) -> Result<(), Error> {
        let given = match (self.aims, &self.keep) {
            (None, None) => return Ok(()),
            (None, Some(_)) => Key::Keep,
            (Some(_), _) => Key::Aims,
        };
        Err(Error::invalid(message![
            given,
            " needs ",
            &needed,
            ", since no other rule has aims; use that, or leave it out"
        ]))
    }

    /// What to do with ties, given what the user asked for and any seed, with a warning for each of
    /// the two that has no effect.
    pub fn ties(&self, asked: Option<Ties>, seed: Option<u64>) -> (Option<Ties>, Vec<Note>) {
        let ties = match asked {
            Some(Ties::Refuse | Ties::Keep(_)) => asked,
            _ if self.left_votes_alone => {
                Some(Ties::Keep(asked.and_then(Ties::seed).or(seed).unwrap_or(0)))
            }
            _ => asked,
        };
        let mut warnings = Vec::new();
        if seed.is_some() && ties.and_then(Ties::seed).is_none() {
            warnings.push(message!["`seed` has no effect without `ties=lottery` or `ties=keep`"]);
        }
        if asked.is_some() && asked != ties {
            let why = " counts by the lists as written, so their ties are kept";
            warnings.push(message!["`voters=left`", why]);
        }
        (ties, warnings.into_iter().map(Note::warning).collect())
    }

    /// Puts the request's time limit, if it has one, on a budget.
    pub fn limit(&self, budget: &mut Budget) {
        if let Some(limit) = self.time_limit {
            *budget = std::mem::take(budget).with_time(limit);
        }
    }

    pub(super) fn time_for_a_plan(&self) -> Duration {
        self.time_limit.unwrap_or(Duration::from_secs(60))
    }

    pub(super) fn proposer(&self) -> Side {
        self.proposer.unwrap_or_default()
    }

    pub(super) fn fills(&self) -> bool {
        self.fill
    }

    pub(super) fn left_votes_alone(&self) -> bool {
        self.left_votes_alone
    }

    /// Whether it leaves both the rule and the property to their defaults, which differ in size and ties.
    pub(super) fn names_no_claim(&self) -> bool {
        self.rule.is_none()
            && self.levels.is_none()
            && self.property.is_none()
            && self.among.is_none()
    }

    /// The market with the matching to keep, and the notes that it did not have before.
    pub(super) fn prepare(&self, market: &Market) -> Result<(Market, Vec<Note>), Error> {
        let mut prepared = market.clone();
        prepared.last_filled = None;
        if let Some(earlier) = &self.keep {
            prepared = prepared.keep(earlier.clone())?;
        }
        if self.aims.is_some_and(|aims| aims.contains(Aim::Weights)) && !market.has_weights() {
            let text = "the market has no weights or scores, so the aim 'weights' decides nothing";
            prepared.notes.push(Note::warning(text));
        }
        let notes = prepared.notes[market.notes.len()..].to_vec();
        Ok((prepared, notes))
    }

    /// Refuses a certificate of another rule or proposer than any that was set.
    pub(super) fn require_same(&self, certificate: &Certificate) -> Result<(), Error> {
        let is_set = self.rule.is_some() || self.levels.is_some() || self.left_votes_alone;
        let has_same_rule = match certificate.rule() {
            Rule::Best(aims) if self.aims.is_some_and(|own| own != aims) => false,
            Rule::Best(_) if is_set => matches!(self.named_rule()?, Rule::Best(_)),
            // The ties are kept only if the voters are set.
            rule @ Rule::OneSided => self.named_rule()? == rule,
            rule => self.aims.is_none() && (!is_set || self.named_rule()? == rule),
        };
        if has_same_rule && self.proposer.is_none_or(|side| side == certificate.proposer()) {
            return Ok(());
        }
        let rule = match certificate.rule() {
            Rule::Best(aims) => message!["`rule=best`, ", Key::Aims.to(aims)],
            Rule::Levels(count) => message![Key::Levels.to(count)],
            Rule::OneSided => message!["`voters=left`"],
            rule => message![Key::Rule.to(rule)],
        };
        Err(Error::ambiguous(message![
            "it was made with ",
            &rule,
            " and ",
            Key::Proposer.to(certificate.proposer()),
            "; use the same"
        ]))
    }

    /// What to decide beyond any certificate. A notion or rivals that are named come before the rule.
    pub(super) fn question(&self, has_certificate: bool) -> Result<Option<Question>, Error> {
        let rule = self.named_rule()?;
        let among = match (self.among, rule) {
            (Some(Among::Best(_)), _) => Some(Among::Best(self.aims()?)),
            (None, Rule::Best(aims)) => Some(Among::Best(aims)),
            (None, Rule::Largest) => Some(Among::Largest),
            (among, _) => among,
        };
        // A certificate names its own aims, and needs only the matching that they keep.
        let has_aims = matches!(rule, Rule::Best(_)) || matches!(among, Some(Among::Best(_)));
        if !has_aims && (self.aims.is_some() || !has_certificate) {
            self.require_no_aims(message!["`among=best` or `rule=best`"])?;
        }
        let is_named = self.property.is_some() || self.among.is_some();
        let property = self.property.unwrap_or(Property::Popular(Notion::Popular));
        Ok(Some(match property {
            _ if !is_named && (self.rule.is_some() || self.levels.is_some()) => {
                Question::Promise(rule)
            }
            Property::Popular(Notion::Popular) if self.left_votes_alone && self.among.is_none() => {
                Question::ForLeft
            }
            _ if self.left_votes_alone => {
                return Err(Error::invalid(message![
                    "`voters=left` decides the notion 'popular', among all matchings; leave out ",
                    "`notion` and `among`"
                ]));
            }
            _ if !is_named && has_certificate => return Ok(None),
            Property::Popular(notion) => Question::Popular(notion, among),
            _ if self.among.is_some() => {
                let why = " applies to the notions of popularity alone; leave it out";
                return Err(Error::invalid(message!["`among`", why]));
            }
            Property::Stable => Question::Stable,
            Property::Lexicographic => Question::Lexicographic,
        }))
    }
}
