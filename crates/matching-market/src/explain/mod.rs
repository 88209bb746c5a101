//! Why an agent missed each option that it would rather have had, read from the certificate.
//!
//! Each side of a missed pair either has room for it, or has a circuit with a worst member. If that
//! member is better than the pair, the side's limit is the reason. Otherwise both sides want the
//! pair, and the levels explain it: the proposer's worst member lies below level 0, or the holder's
//! lies above it. With neither, the pair would block the certificate at level 0.
//!
//! Under the rule `best` the aims come before any ranking, so the reason is the aim that the pair
//! would cost. Where only the left side votes, every better option needs a contested seat.

mod barrier;
mod causes;
mod later;
pub(crate) mod letter;
mod sentences;
mod side_constraints;
mod write;

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::Arc;

use market_letters::Cause;
use matching_plan::Timetable;
use popular::best::Tradeoffs;

use crate::ElementSet;
use crate::fill::Filling;
use crate::{
    AgentId, Aim, Allocation, Certificate, Element, Error, Filled, Market, Place, Rule, Side,
};
use barrier::Holdings;

pub use crate::market::identify::Subject;
pub use barrier::Barrier;
pub use barrier::Limit;
pub use market_letters::Holdback;

/// Explains one matching, to any number of agents. [`Allocation::explainer`] makes one.
///
/// ```
/// use matching_market::explain::Reason;
/// use matching_market::{Builder, Market, Request, Side, Ties};
///
/// let mut builder = Builder::new();
/// builder.agent(Side::Left, "Ada").prefers(["optics", "robotics"]);
/// builder.agent(Side::Left, "Ben").prefers(["optics"]);
/// builder.agent(Side::Right, "optics").prefers(["Ada", "Ben"]);
/// builder.agent(Side::Right, "robotics").prefers(["Ada"]);
/// let market = Market::new(builder.build()?, Ties::Listed)?;
/// let allocation = market.allocate(&Request::new())?;
///
/// let (side, ada) = market.identify(None, "Ada")?;
/// let explanation = allocation.explainer()?.explain(side, ada);
/// let optics = &explanation.missed()[0];
/// assert!(matches!(optics.reason(), Reason::LastResort(pair) if market.label(*pair, side) == "Ben"));
/// assert!(optics.to_string().contains("turned down everywhere else"));
/// # Ok::<(), matching_market::Error>(())
/// ```
pub struct Explainer<'a> {
    context: Context<'a>,
    holdings: HashMap<(Side, AgentId), Holdings<'a>>,
    /// For the rule `best`.
    tradeoffs: Option<&'a Tradeoffs>,
    /// With reserves, under a rule with several levels: the pairs that block the matching.
    blocking: ElementSet,
}

/// What every sentence needs.
#[derive(Clone, Copy)]
struct Context<'a> {
    allocation: &'a Allocation,
    market: &'a Market,
    /// The pairs before filling.
    pairs: &'a ElementSet,
    /// A later round has none.
    certificate: Option<&'a Certificate>,
    filling: &'a Filling,
    timetable: &'a Timetable,
    /// The market that a plan leaves.
    planned: Option<&'a popular::Market>,
    anonymous: bool,
}

/// What one agent got, and why it got nothing better. It displays as a few lines of text.
#[derive(Clone)]
pub struct Explanation<'a> {
    context: Context<'a>,
    side: Side,
    agent: AgentId,
    /// Set if it is about one project of this supervisor.
    project: Option<Place<'a>>,
    held: Vec<Element>,
    missed: Vec<Missed<'a>>,
}

/// An option that an agent missed. It displays as the reason, in a sentence.
#[derive(Clone)]
pub struct Missed<'a> {
    context: Context<'a>,
    side: Side,
    option: &'a str,
    rank: usize,
    pair: Option<Element>,
    /// The limit of the pair's place that is full, if any is.
    no_room: Option<Barrier>,
    /// A forbidden pair may have another reason too, such as a withdrawal.
    is_forbidden: bool,
    reason: Reason,
}

/// Why an option was missed. "Higher" and "lower" refer to the lists with their ties broken. With
/// ties kept, "higher" includes "equally".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The partner did not list the agent.
    NotListed,
    /// The pair is forbidden.
    Forbidden,
    /// A limit of the partner is filled by pairs that the partner ranks higher.
    Outranked(Barrier),
    /// A limit of the agent's own is filled by pairs that it ranks higher.
    OwnLimit(Barrier),
    /// Both would have liked the pair. The seat went to this lower-ranked pair, whose agent on the
    /// proposing side had been turned down everywhere else for that seat.
    LastResort(Element),
    /// Both would have liked the pair. One of them holds this lower-ranked pair instead, whose
    /// agent on this side has no more than its minimum.
    Minimum(Side, Element),
    /// Under the rule `best`: a matching with this pair can be optimal for all the aims before this
    /// one, and then falls short on this one. Where there is a plan, that holds within it.
    Costs(Aim),
    /// Under the rule `best`: some matching with this pair is as good on every aim. None of those
    /// wins a vote against the chosen one, where any kept ties count for that one.
    EquallyGood,
    /// The agent or the partner has withdrawn.
    Withdrawn,
    /// Where only the left side votes: a limit of the place is filled by applicants who have no
    /// better option.
    Contested(Barrier),
    /// Where only the left side votes, to a place: the applicant has one that it likes as well.
    Content,
    /// This side's agent has reserves, and its limit is filled by pairs that it ranks higher or that fill reserved seats.
    Reserved(Side, Barrier),
    /// One of the two has reserves. Both would have liked the pair, and a higher level came first.
    Overruled,
    /// Under an efficient rule: those who came first at the place passed their seats on in exchanges.
    Traded,
    /// The place does not run, because it misses its minimum.
    Closed,
    /// The applicant stays together with others, and the plan does not have them there.
    Together,
    /// The place has someone from whom the applicant is kept apart.
    Apart,
    /// The plan has no room for the pair, under limits that cross or in the timetable.
    Planned,
    /// In a later round: the reason that the applicant was given when the rule ran.
    Remembered(Arc<Remembered>),
    /// In a later round: the seats went to others, and no more is known.
    GivenEarlier,
    /// In a later round: this keeps the applicant from any seat that is or becomes free.
    HeldBack(Holdback),
    /// In a later round: the applicant had this seat, and gave it up for another.
    GivenUp,
    /// In a later round: the applicant could take it only in place of a seat that is fixed, or that they like as well.
    NoGain,
}

/// A reason that the workbook of an earlier round has kept.
#[derive(Debug, PartialEq, Eq)]
pub struct Remembered {
    kind: String,
    text: String,
    cause: Cause,
}

pub(crate) fn explainer_of(allocation: &Allocation) -> Result<Explainer<'_>, Error> {
    let (market, certificate) = (allocation.market(), allocation.certificate());
    let planned = allocation.proof().and_then(|proof| proof.plan.as_ref()).map(|plan| &plan.1);
    if let Some(certificate) = certificate.filter(|it| matches!(it.rule(), Rule::Best(_)))
        && allocation.tradeoffs.get().is_none()
    {
        let found = match market.reserves() {
            Some(reserves) => reserves.tradeoffs(market.core(), certificate),
            None => Tradeoffs::of_checked(planned.unwrap_or(market.core()), certificate),
        };
        // Another thread may have stored the same meanwhile.
        _ = allocation.tradeoffs.set(found.map_err(Error::invalid)?);
    }
    let context = Context {
        allocation,
        market,
        pairs: &allocation.matching.pairs,
        certificate,
        filling: &allocation.matching.filling,
        timetable: &allocation.matching.timetable,
        planned,
        anonymous: true,
    };
    let has_levels =
        certificate.is_some_and(|it| !matches!(it.rule(), Rule::Stable | Rule::Best(_)));
    let blocking = match has_levels && market.reserves().is_some() {
        true => market.blocking(context.pairs)?,
        false => ElementSet::new(),
    };
    let tradeoffs = allocation.tradeoffs.get();
    Ok(Explainer { context, holdings: HashMap::new(), tradeoffs, blocking })
}

impl<'a> Explainer<'a> {
    /// Says whether all text and JSON leave out what would expose the others on an agent's own side:
    /// their names, the rank of a single one, and the value of a column that they share. By default they do.
    #[must_use]
    pub fn anonymous(mut self, anonymous: bool) -> Self {
        self.context.anonymous = anonymous;
        self
    }

    /// Goes down the agent's list. An agent at its capacity is told about the options that it
    /// ranks above one that it holds, and any other about all that it lacks.
    ///
    /// The list of each partner is read once for all explanations. After that an option takes
    /// constant time under capacities and laminar quotas, and one circuit otherwise.
    ///
    /// # Panics
    /// If the agent is not of this market.
    pub fn explain(&mut self, side: Side, agent: AgentId) -> Explanation<'a> {
        self.explain_subject(Subject { side, agent, project: None })
    }

    /// The same for an agent or a project that was found [by its name](Subject::named).
    ///
    /// # Panics
    /// If it is not of this market.
    pub fn explain_subject(
        &mut self,
        Subject { side, agent, project }: Subject,
    ) -> Explanation<'a> {
        let context @ Context { market, pairs, certificate, .. } = self.context;
        let project = project.map(|id| Place::new(&market.written, id));
        let is_meant =
            |item| project.is_none_or(|it| market.written.project(item) == Some(it.name()));
        let list = market.core().side(side).agent(agent).list().iter().copied();
        let list = list.filter(|&pair| is_meant(market.item(pair, side)));
        let (held, mut lacking): (Vec<_>, Vec<_>) = list.partition(|&pair| pairs.contains(pair));
        lacking.retain(|&pair| !market.unlisted[side].contains(pair));
        let seats = project.map_or(market.capacity(side, agent), |it| Some(it.seats() as usize));
        let is_full = !held.is_empty() && seats == Some(held.len());
        let wanted = |rank: usize| {
            !is_full || held.last().is_some_and(|&last| rank < market.rank(last, side))
        };

        let mut missed = Vec::new();
        for pair in lacking.into_iter().take_while(|&pair| wanted(market.rank(pair, side))) {
            let barriers = Side::BOTH.map(|side| self.barrier(pair, side));
            let (option, rank) = (market.option(pair, side), market.rank(pair, side));
            let no_room = barriers[Side::Right].clone();
            let reason = match certificate {
                _ if market.is_out_of_period(pair) => Reason::Planned,
                Some(certificate) => self.reason(certificate, pair, side, barriers),
                None => context.later_reason(pair, side, barriers),
            };
            missed.push(Missed {
                context,
                side,
                option,
                rank,
                pair: Some(pair),
                no_room,
                is_forbidden: false,
                reason,
            });
        }
        let one_sided = market.one_sided_of(side, agent).iter();
        for entry in one_sided.filter(|entry| is_meant(entry.item) && wanted(entry.rank as usize)) {
            let forbidden = market.written.is_forbidden(side, entry.agent, entry.item);
            let reason = match market.written.is_withdrawn(side, entry.agent, entry.item) {
                true => Reason::Withdrawn,
                false if forbidden => Reason::Forbidden,
                false => Reason::NotListed,
            };
            let (option, rank) = (market.item_option(side, entry.item), entry.rank as usize);
            missed.push(Missed {
                context,
                side,
                option,
                rank,
                pair: None,
                no_room: None,
                is_forbidden: forbidden,
                reason,
            });
        }
        missed.sort_by_key(|missed| missed.rank);
        let mut explanation = Explanation { context, side, agent, project, held, missed };
        // What filling gave was not missed.
        let filled = HashSet::<&str>::from_iter(
            explanation.filled().map(|pair| context.partner(pair, side)),
        );
        explanation.missed.retain(|missed| !filled.contains(missed.option));
        explanation
    }

    fn reason(
        &self,
        certificate: &Certificate,
        pair: Element,
        side: Side,
        mut barriers: [Option<Barrier>; 2],
    ) -> Reason {
        let market = self.context.market;
        let worst = barriers.each_ref().map(|barrier| barrier.as_ref().and_then(Barrier::cut_off));
        // A limit that nothing fills keeps the pair out of every matching, whatever the rule.
        let core = market.core();
        let ranking_decides = !matches!(certificate.rule(), Rule::Best(_) | Rule::OneSided);
        let has_reserves = |side| market.has_reserved_seats(side, pair);
        let mut settled = |side: Side| {
            let outranks = |worst| {
                ranking_decides
                    && !has_reserves(side)
                    && core.tier(side, worst) <= core.tier(side, pair)
            };
            barriers[side].take_if(|_| worst[side].is_none_or(outranks))
        };
        if let Some(barrier) = settled(side) {
            return Reason::OwnLimit(barrier);
        }
        if let Some(barrier) = settled(side.other()) {
            return Reason::Outranked(barrier);
        }
        if let Some(reason) = self.context.ruled_out(pair) {
            return reason;
        }
        if let Some(tradeoffs) = &self.tradeoffs {
            return tradeoffs.cost(pair).map_or(Reason::EquallyGood, Reason::Costs);
        }
        if certificate.rule().is_efficient() {
            return Reason::Traded;
        }
        if let Some(owner) = Side::BOTH.into_iter().find(|&side| has_reserves(side)) {
            let barrier = barriers[owner].take().filter(|_| !self.blocking.contains(pair));
            return barrier.map_or(Reason::Overruled, |barrier| Reason::Reserved(owner, barrier));
        }
        if certificate.rule() == Rule::OneSided {
            let is_content = worst[Side::Left]
                .is_some_and(|held| core.rank(Side::Left, held) <= core.rank(Side::Left, pair));
            let contested = barriers[Side::Right].take().filter(|_| !is_content);
            return contested.map_or(Reason::Content, Reason::Contested);
        }
        let (proposer, holder) = (certificate.proposer(), certificate.proposer().other());
        if let Some(needed) = worst[proposer].filter(|&worst| certificate.level(worst) < Some(0)) {
            return Reason::Minimum(holder, needed);
        }
        let seated =
            worst[holder].expect("a pair that the holder has room for would block the certificate");
        match certificate.level(seated) >= Some(certificate.levels().count() as popular::Level) {
            true => Reason::Minimum(proposer, seated),
            false => Reason::LastResort(seated),
        }
    }

    fn barrier(&mut self, pair: Element, side: Side) -> Option<Barrier> {
        let Context { market, pairs, .. } = self.context;
        let (agent, position) = market.core().side(side).locate(pair);
        let holdings = || Holdings::new(market, pairs, side, agent);
        self.holdings.entry((side, agent)).or_insert_with(holdings).barrier(Element::new(position))
    }
}

impl<'a> Context<'a> {
    fn proposer(self) -> Side {
        self.certificate.map(Certificate::proposer).unwrap_or_default()
    }

    fn period_of(self, pair: Element) -> Option<&'a str> {
        self.market.period_of(pair, self.timetable)
    }

    /// What an agent of this side calls its partner in a filled pair.
    fn partner(self, pair: &'a Filled, side: Side) -> &'a str {
        match side {
            Side::Left => pair.place(),
            Side::Right => self.market.name(Side::Left, pair.agent(Side::Left)),
        }
    }
}

impl<'a> Explanation<'a> {
    /// The name of the agent or the project.
    pub fn name(&self) -> &'a str {
        self.project.map_or(self.context.market.name(self.side, self.agent), Place::name)
    }

    /// The agent's pairs, best first.
    pub fn held(&self) -> &[Element] {
        &self.held
    }

    /// Its pairs that were filled in after the rule had run.
    pub fn filled(&self) -> impl Iterator<Item = &'a Filled> + use<'a> {
        let Self { context, side, agent, project, .. } = *self;
        let candidates = match side {
            Side::Left => context.filling.pairs_of(agent),
            Side::Right => &context.filling.pairs,
        };
        let is_own = move |pair: &&Filled| {
            pair.agent(side) == agent && project.is_none_or(|it| it.id() == pair.id)
        };
        candidates.iter().filter(is_own)
    }

    /// The options that it missed, best first.
    pub fn missed(&self) -> &[Missed<'a>] {
        &self.missed
    }
}

impl<'a> Missed<'a> {
    /// What the agent's list calls the option.
    pub fn option(&self) -> &'a str {
        self.option
    }

    /// Its rank in that list as written, from 1.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The pair, unless the partner did not list the agent or it is forbidden.
    pub fn pair(&self) -> Option<Element> {
        self.pair
    }

    /// The rank that the partner gives the agent, unless the partner's ranking played no part.
    pub fn standing(&self) -> Option<usize> {
        let other = self.side.other();
        let counted = match self.reason {
            Reason::Costs(aim) => aim == Aim::Ranks(other) || aim == Aim::BothRanks,
            Reason::Closed | Reason::Together | Reason::Apart | Reason::Planned => false,
            Reason::HeldBack(_) | Reason::GivenUp | Reason::NoGain => false,
            Reason::Remembered(ref reason) => {
                !["aim", "closed", "together", "apart", "planned"].contains(&&*reason.kind)
            }
            _ => true,
        };
        self.pair.filter(|_| counted).map(|pair| self.context.market.rank(pair, other))
    }

    /// Why it was missed.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }
}

impl fmt::Debug for Explainer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explainer")
            .field("anonymous", &self.context.anonymous)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explanation")
            .field("held", &self.held)
            .field("missed", &self.missed)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Missed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Missed")
            .field("option", &self.option)
            .field("reason", &self.reason)
            .finish_non_exhaustive()
    }
}
