//! A matching with the pairs filled in beside it, counted once for every output.

use std::collections::BTreeMap;
use std::sync::Arc;

use matching_plan::Timetable;

use super::moves::moves_from_earlier;
use crate::fill::Filling;
use crate::market::check::{check_matching, check_side_constraints};
use crate::market::places::{closed_sessions, owner_of};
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
    pub(crate) moves: Vec<Move>,
    /// How many pairs each agent has, with those filled in.
    held: [Vec<usize>; 2],
    /// The seats of the right agents that closed.
    lost_seats: BTreeMap<AgentId, usize>,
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
        let held = Side::BOTH.map(|side| {
            let mut counts = market.core.side(side).counts(&pairs);
            filling.pairs.iter().for_each(|pair| counts[pair.agent(side).index()] += 1);
            counts
        });
        let moves = moves_from_earlier(market, &timetable, &filling);
        let mut lost_seats = BTreeMap::new();
        for (place, _) in closed_sessions(market, &timetable).filter(|it| !it.0.is_project()) {
            *lost_seats.entry(owner_of(place)).or_default() += place.seats() as usize;
        }
        Self { market: market.clone(), pairs, timetable, filling, moves, held, lost_seats }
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

    /// An agent's [seats](Market::seats). Filling can give one without a limit more than its list could.
    pub(crate) fn seats(&self, side: Side, agent: AgentId) -> usize {
        let lost = self.lost_seats.get(&agent).filter(|_| side == Side::Right).unwrap_or(&0);
        self.market.seats(side, agent).saturating_sub(*lost).max(self.held(side, agent))
    }

    /// The applicants without a pair who have not withdrawn.
    pub(crate) fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.market.present(Side::Left).filter(|&agent| self.held(Side::Left, agent) == 0)
    }
}
