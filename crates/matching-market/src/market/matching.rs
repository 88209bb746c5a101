//! A matching with the pairs filled in beside it, counted once for every output.

use std::collections::BTreeMap;
use std::sync::Arc;

use matching_plan::Timetable;

use super::{Filled, Filling, Market, Move, Site, SiteKind};
use crate::{AgentId, ElementSet, Error, Side};

/// A matching of one market, with the periods of its pairs and the pairs that were filled in beside it.
/// It comes from an [`Allocation`](crate::Allocation), from [a file](Market::read_matching), or from a set of pairs.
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
        market.check_matching(pairs)?;
        let timetable = market.timetable(pairs);
        market.check_wishes(&timetable)?;
        Ok(Self::of_checked(market, timetable, Arc::default()))
    }

    pub(crate) fn of_checked(market: &Market, timetable: Timetable, filling: Arc<Filling>) -> Self {
        let pairs = timetable.pairs();
        let held = Side::BOTH.map(|side| {
            let mut counts = market.core.side(side).counts(&pairs);
            filling.pairs.iter().for_each(|pair| counts[pair.agent(side).index()] += 1);
            counts
        });
        let moves = market.moves_with(&timetable, &filling);
        let mut lost_seats = BTreeMap::new();
        for (site, _) in market.closed(&timetable).filter(|it| it.0.kind != SiteKind::Project) {
            *lost_seats.entry(site.owner).or_default() += site.capacity as usize;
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

    /// Each place that does not run for want of its minimum, with the period.
    pub(crate) fn closed(&self) -> impl Iterator<Item = (&Site, usize)> {
        self.market.closed(&self.timetable)
    }

    pub(crate) fn held(&self, side: Side, agent: AgentId) -> usize {
        self.held[side][agent.index()]
    }

    /// An agent's [seats](Market::seats). Filling can give one without a limit more than its list could.
    pub(crate) fn seats(&self, side: Side, agent: AgentId) -> usize {
        let lost = self.lost_seats.get(&agent).filter(|_| side == Side::Right).unwrap_or(&0);
        self.market.seats(side, agent).saturating_sub(*lost).max(self.held(side, agent))
    }

    /// The left agents without a pair who have not withdrawn.
    pub(crate) fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.market.present(Side::Left).filter(|&agent| self.held(Side::Left, agent) == 0)
    }
}
