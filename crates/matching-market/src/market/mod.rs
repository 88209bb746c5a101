//! A market that is ready to solve: ties settled, pairs numbered, constraints checked.

mod announced;
pub(crate) mod assemble;
pub(crate) mod check;
mod constraints;
pub(crate) mod drawn;
pub(crate) mod identify;
pub(crate) mod matroids;
pub(crate) mod number_constraints;
mod number_groups;
mod pair_label;
pub(crate) mod places;
mod pool;
pub(crate) mod questions;
pub(crate) mod reserves;
mod rights;
mod round;
pub(crate) mod solve;
pub(crate) mod solver_errors;
mod units;

pub(crate) use constraints::NumberedConstraints;
pub use constraints::PlanNeed;
pub use pair_label::PairLabel;

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use market_files::limits::finite;
use market_files::phrases::quoted;
use market_model::announced::AnnouncedSeat;
use market_model::lottery::Tickets;
use market_model::place::PlaceId;
use market_model::{Written, pairing};
use popular::reserves::Reserves;

use crate::{AgentId, Aim, Aims, Element, ElementSet, Note, Side, Ties};

/// A market with names, ready to [allocate](Self::allocate). Its clones share the lists.
///
/// Each acceptable pair is an [`Element`], numbered down the left side's lists, and a set of pairs is
/// an [`ElementSet`]. Methods that take an element, a set or an agent
/// may panic on one that is not of this market.
///
/// ```
/// use matching_market::{Builder, Market, Request, Side, Ties};
///
/// let mut builder = Builder::new();
/// builder.agent(Side::Left, "Ada").prefers(["optics", "robotics"]);
/// builder.agent(Side::Left, "Ben").prefers(["optics"]);
/// builder.agent(Side::Right, "optics").prefers(["Ada", "Ben"]);
/// builder.agent(Side::Right, "robotics").prefers(["Ada"]);
///
/// let market = Market::new(builder.build()?, Ties::default())?;
/// let allocation = market.allocate(&Request::new())?;
/// let pairs = Vec::from_iter(allocation.placements().map(|pair| pair.names));
/// assert_eq!(pairs, [["Ada", "robotics"], ["Ben", "optics"]]);
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Market {
    /// Everything but the lists, which live on in `core`.
    pub(crate) written: Arc<Written>,
    pub(crate) core: popular::Market,
    pub(crate) notes: Vec<Note>,
    /// The decimals of the unit in which `core` has the weights, if there are any.
    pub(crate) weight_places: Option<u32>,
    /// The contract of each element, and the element of each contract.
    contracts: Arc<Vec<u32>>,
    elements: Arc<Vec<u32>>,
    one_sided: Arc<[Vec<OneSided>; 2]>,
    /// What was asked for. Filling goes by it even if no list has a tie.
    pub(crate) tie_rule: Ties,
    pub(crate) tickets: Option<Arc<Tickets>>,
    has_ties: bool,
    /// Whether some place, in its list as written, prefers one applicant to another.
    pub(crate) places_rank: bool,
    /// Each applicant's explanation asks, and the answer takes a pass over the side.
    has_several_seats: [OnceLock<bool>; 2],
    /// For each side, the fixed or announced pairs that it did not list.
    pub(crate) unlisted: [ElementSet; 2],
    /// The seats of the matching to keep, or of the announcement, applicant by applicant.
    pub(crate) earlier: Option<Arc<[EarlierSeat]>>,
    /// In a later round: the announced pairs that are still possible.
    pub(crate) announced: Option<Arc<HashMap<Element, AnnouncedSeat>>>,
    pub(crate) constraints: Arc<NumberedConstraints>,
    reserves: Option<Arc<Reserves>>,
}

/// A seat that an applicant had, even if that is not a possible pair any more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EarlierSeat {
    pub(crate) applicant: AgentId,
    pub(crate) place: PlaceId,
    /// Unknown if the file had no periods.
    pub(crate) period: Option<usize>,
}

/// An entry of a list that is no pair: the other side does not return it, or it is forbidden.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OneSided {
    pub(crate) agent: u32,
    pub(crate) item: u32,
    pub(crate) rank: u32,
}

impl Market {
    /// The same market without names, for the functions of the `popular` crate.
    pub fn core(&self) -> &popular::Market {
        &self.core
    }

    /// How the input was read, what was dropped, and how ties were broken.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What was done with the ties, or `None` if there were none.
    pub fn ties(&self) -> Option<&Ties> {
        self.has_ties.then_some(&self.tie_rule)
    }

    /// The agents of a side who have not withdrawn, in file order.
    pub(crate) fn present(&self, side: Side) -> impl Iterator<Item = AgentId> + Clone {
        self.agents(side).filter(move |&agent| !self.has_withdrawn(side, agent))
    }

    /// The agents of a side, in file order.
    pub fn agents(&self, side: Side) -> impl ExactSizeIterator<Item = AgentId> + Clone + use<> {
        (0..self.written.sides[side].names.len()).map(AgentId::new)
    }

    /// An agent's name.
    pub fn name(&self, side: Side, agent: AgentId) -> &str {
        self.written.name(side, agent.index() as u32)
    }

    /// The agent with exactly this name.
    pub fn find(&self, side: Side, name: &str) -> Option<AgentId> {
        self.written.sides[side].names.find(name).map(|agent| AgentId::new(agent as usize))
    }

    /// An agent's capacity, or `None` if it is unlimited.
    pub fn capacity(&self, side: Side, agent: AgentId) -> Option<usize> {
        let place = || crate::Place::new(&self.written, PlaceId::Agent(agent.index() as u32));
        finite(match side == Side::Left || self.periods().is_empty() {
            true => self.written.sides[side].capacities[agent.index()],
            false => place().seats_in_all_periods(),
        })
    }

    /// A limit as written, for all the periods in which it holds. `None` if it never binds.
    pub(crate) fn in_all_periods(&self, side: Side, agent: AgentId, limit: u32) -> Option<usize> {
        let times =
            if side == Side::Left { 1 } else { self.written.sessions(agent.index() as u32) };
        finite(limit.saturating_mul(times))
    }

    /// A right agent's minimum for all its periods, even if it may close.
    pub(crate) fn stated_minimum(&self, agent: AgentId) -> usize {
        let minimum = self.written.sides[Side::Right].minimums[agent.index()];
        self.in_all_periods(Side::Right, agent, minimum).unwrap_or(usize::MAX)
    }

    /// Whether some agent of a side can hold several of its pairs at once.
    pub fn has_several_seats(&self, side: Side) -> bool {
        let find = || self.core.side(side).agents().any(|agent| agent.rank() > 1);
        *self.has_several_seats[side].get_or_init(find)
    }

    /// The agent on one side of a pair.
    pub fn agent(&self, pair: Element, side: Side) -> AgentId {
        self.core.side(side).locate(pair).0
    }

    /// An agent's possible pairs, best first, each with the partner.
    pub fn partners(
        &self,
        side: Side,
        agent: AgentId,
    ) -> impl ExactSizeIterator<Item = (Element, AgentId)> + Clone {
        let list = self.core.side(side).agent(agent).list();
        list.iter().map(move |&pair| (pair, self.agent(pair, side.other())))
    }

    /// What a matching shows for one side of a pair: the agent's name, or the project in place of
    /// its supervisor.
    pub fn label(&self, pair: Element, side: Side) -> &str {
        self.written.label(side.other(), self.item(pair, side.other()))
    }

    /// The name of the pair's contract, if the market names contracts.
    pub fn contract(&self, pair: Element) -> Option<&str> {
        let contracts = self.written.contracts.as_ref().filter(|_| self.names_contracts())?;
        Some(contracts.names.get(self.contracts[pair.index()]))
    }

    /// The rank that one side's agent gives the pair: its tier in the list as written, from 1.
    pub fn rank(&self, pair: Element, side: Side) -> usize {
        self.core.rank(side, pair)
    }

    /// The most by which rounding has moved two weights apart or together, if it has and the aims count them.
    pub(crate) fn rounding_error(&self, aims: Aims) -> Option<f64> {
        self.written.origin.rounding_error.filter(|_| aims.contains(Aim::Weights))
    }

    /// The pair's names, for a message.
    pub(crate) fn describe(&self, pair: Element) -> PairLabel {
        let names = Side::BOTH.map(|side| self.label(pair, side).to_owned());
        PairLabel { names, contract: self.contract(pair).map(str::to_owned) }
    }

    /// What one side's agent calls the pair: its partner or project, or else the named contract.
    pub fn option(&self, pair: Element, side: Side) -> &str {
        self.item_option(side, self.item(pair, side))
    }

    pub(crate) fn item_option(&self, side: Side, item: u32) -> &str {
        let named = self
            .written
            .contracts
            .as_ref()
            .filter(|all| self.names_contracts() && all.project(item).is_none());
        named.map_or_else(|| self.written.label(side, item), |all| all.names.get(item))
    }

    pub(crate) fn one_sided_of(&self, side: Side, agent: AgentId) -> &[OneSided] {
        let before =
            |end: usize| self.one_sided[side].partition_point(|entry| (entry.agent as usize) < end);
        &self.one_sided[side][before(agent.index())..before(agent.index() + 1)]
    }

    /// An agent's pairs in a matching, best first.
    pub(crate) fn held_by(
        &self,
        side: Side,
        agent: AgentId,
        matching: &ElementSet,
    ) -> impl Iterator<Item = Element> + Clone {
        let list = self.core.side(side).agent(agent).list();
        list.iter().copied().filter(|&pair| matching.contains(pair))
    }

    /// An agent's list as written, in no order: each item with its rank, be it a pair or not.
    pub(crate) fn entries(&self, side: Side, agent: AgentId) -> impl Iterator<Item = (u32, usize)> {
        let pairs = self.core.side(side).agent(agent).list().iter();
        let others = self.one_sided_of(side, agent).iter();
        pairs
            .filter_map(move |&pair| Some((self.item(pair, side), self.listed_rank(pair, side)?)))
            .chain(others.map(|entry| (entry.item, entry.rank as usize)))
    }

    pub(crate) fn describe_agent(&self, side: Side, agent: AgentId) -> String {
        format!("{} {}", self.written.noun(side), quoted(self.name(side, agent)))
    }

    pub(crate) fn names_contracts(&self) -> bool {
        self.written.contracts.is_some() && !self.written.origin.has_implicit_contracts
    }

    /// What this side's lists and constraints call the pair.
    pub(crate) fn item(&self, pair: Element, side: Side) -> u32 {
        self.contracts
            .get(pair.index())
            .copied()
            .unwrap_or_else(|| self.agent(pair, side.other()).index() as u32)
    }

    pub(crate) fn pair_of_contract(&self, contract: u32) -> Option<Element> {
        Some(self.elements[contract as usize])
            .filter(|&element| element != pairing::NONE)
            .map(Element::from)
    }
}
