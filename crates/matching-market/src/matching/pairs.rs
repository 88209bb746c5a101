//! A matching with the pairs filled in beside it, counted once for every output.

use std::collections::BTreeMap;
use std::sync::Arc;

use matching_plan::Timetable;

use super::changes::{Change, changes_since_earlier};
use crate::fill::Filling;
use crate::market::check::{check_matching, check_side_constraints};
use crate::market::places::{closed_sessions, held_at, owner_of, with_supervisors};
use crate::market::solve::spread_over_periods;
use crate::{AgentId, ElementSet, Error, Filled, Market, Move, Place, Side};

/// A matching of one market, with the periods of its pairs and the pairs that were filled in beside it.
/// It comes from an [`Allocation`](crate::Allocation), from [pairs by name](Self::from_names), or from a set of pairs.
#[derive(Clone, Debug)]
pub struct Matching {
    pub(crate) market: Market,
    pub(crate) pairs: ElementSet,
    /// The same pairs, by period.
    pub(crate) timetable: Timetable,
    pub(crate) filling: Arc<Filling>,
    pub(crate) changes: Vec<Change>,
    pub(crate) moves: Vec<Move>,
    /// How many pairs each agent has, with those filled in.
    held: [Vec<usize>; 2],
    /// For the right agents that closed, the seats of each period in which they did.
    closed_periods: BTreeMap<AgentId, Vec<u32>>,
}

impl Matching {
    /// These pairs of a market, spread evenly over any periods. None of them counts as filled in.
    ///
    /// # Errors
    /// [`Infeasible`](crate::ErrorKind::Infeasible) if the pairs are not a matching, or break a side constraint.
    pub fn new(market: &Market, pairs: &ElementSet) -> Result<Self, Error> {
        check_matching(market, pairs)?;
        let timetable = spread_over_periods(market, pairs);
        check_side_constraints(market, &timetable)?;
        Ok(Self::of_checked(market, timetable, Arc::default()))
    }

    pub(crate) fn of_checked(market: &Market, timetable: Timetable, filling: Arc<Filling>) -> Self {
        let pairs = timetable.pairs();
        let mut held = Side::BOTH.map(|side| {
            let mut counts = market.core.side(side).counts(&pairs);
            filling.pairs.iter().for_each(|pair| counts[pair.agent(side).index()] += 1);
            counts
        });
        if !market.constraints.shared_loads.is_empty() {
            let filled = filling.pairs.iter().map(|pair| Place::new(&market.written, pair.id));
            let places = pairs.iter().map(|pair| market.place(pair)).chain(filled);
            for supervisor in places.flat_map(Place::co_supervisors) {
                held[Side::Right][supervisor.owner() as usize] += 1;
            }
        }
        let changes = changes_since_earlier(market, &timetable, &filling);
        let moves = changes.iter().filter_map(Change::to_move).collect();
        let mut closed_periods = BTreeMap::<_, Vec<_>>::new();
        for (place, period) in closed_sessions(market, &timetable).filter(|it| !it.0.is_project()) {
            closed_periods.entry(owner_of(place)).or_default().push(place.seats_in(period));
        }
        Self {
            market: market.clone(),
            pairs,
            timetable,
            filling,
            changes,
            moves,
            held,
            closed_periods,
        }
    }

    /// The pairs that the rules and the votes are about: the fixed ones are among them, and the filled ones are not.
    pub fn pairs(&self) -> &ElementSet {
        &self.pairs
    }

    /// The pairs that were filled in, in the left side's order.
    pub fn filled(&self) -> &[Filled] {
        &self.filling.pairs
    }

    /// Each place that does not run because it misses its minimum, with the period.
    pub(crate) fn closed(&self) -> impl Iterator<Item = (Place<'_>, usize)> {
        closed_sessions(&self.market, &self.timetable)
    }

    pub(crate) fn held(&self, side: Side, agent: AgentId) -> usize {
        self.held[side][agent.index()]
    }

    /// How many applicants count against a place in a period, in a market with side constraints.
    pub(crate) fn held_in(&self, place: Place, period: usize) -> usize {
        let counts = |pair: &&Filled| {
            pair.period == period
                && with_supervisors(&self.market, pair.id).any(|it| it.id() == place.id())
        };
        held_at(&self.market, place, &self.timetable, period)
            + self.filled().iter().filter(counts).count()
    }

    /// An agent's [seats](Market::seats). Filling can give one without a limit more than its list could.
    pub(crate) fn seats(&self, side: Side, agent: AgentId) -> usize {
        let closed = self.closed_periods.get(&agent).filter(|_| side == Side::Right);
        let lost =
            closed.into_iter().flatten().fold(0, |sum, &seats| u32::saturating_add(sum, seats))
                as usize;
        self.market.seats(side, agent).saturating_sub(lost).max(self.held(side, agent))
    }

    /// The periods without a seat, of an applicant who has some seat and could take another.
    pub(crate) fn empty_periods(&self, applicant: AgentId) -> Vec<&str> {
        let (market, held) = (&self.market, self.held(Side::Left, applicant));
        if held == 0 || market.capacity(Side::Left, applicant).is_some_and(|most| held >= most) {
            return Vec::new();
        }
        let is_empty = |&(at, _): &(usize, _)| {
            market.attends(applicant, at)
                && market
                    .held_by(Side::Left, applicant, &self.timetable.periods()[at])
                    .next()
                    .is_none()
                && self.filling.pairs_of(applicant).iter().all(|pair| pair.period != at)
        };
        market
            .periods()
            .iter()
            .map(String::as_str)
            .enumerate()
            .filter(is_empty)
            .map(|it| it.1)
            .collect()
    }

    /// In how many of its periods a right agent is closed.
    pub(crate) fn closed_periods(&self, agent: AgentId) -> usize {
        self.closed_periods.get(&agent).map_or(0, Vec::len)
    }

    /// The applicants without a pair who have not withdrawn.
    pub(crate) fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.market.present(Side::Left).filter(|&agent| self.held(Side::Left, agent) == 0)
    }
}
