//! A matching with the pairs filled in beside it, counted once for every output.

use std::collections::BTreeMap;
use std::sync::Arc;

use matching_plan::Timetable;

use super::{Filling, Market, Move, Site, SiteKind};
use crate::{AgentId, ElementSet, Side};

/// The pairs of an [`Allocation`](crate::Allocation), or of any matching that comes without a certificate.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) market: Market,
    pub(crate) matching: ElementSet,
    /// The same pairs, by period.
    pub(crate) timetable: Timetable,
    pub(crate) filling: Arc<Filling>,
    pub(crate) moves: Vec<Move>,
    /// How many pairs each agent has, with those filled in.
    held: [Vec<usize>; 2],
    /// The seats of the right agents that closed.
    lost_seats: BTreeMap<AgentId, usize>,
}

impl Market {
    /// A matching, with whatever [`fill`](Self::fill) has put beside it.
    pub(crate) fn outcome(&self, matching: &ElementSet) -> Outcome {
        let filling = self.remembered_filling(matching).cloned().unwrap_or_default();
        Outcome::new(self, self.timetable(matching), filling)
    }
}

impl Outcome {
    pub(crate) fn new(market: &Market, timetable: Timetable, filling: Arc<Filling>) -> Self {
        let matching = timetable.pairs();
        let held = Side::BOTH.map(|side| {
            let mut counts = market.core.side(side).counts(&matching);
            filling.pairs.iter().for_each(|pair| counts[pair.agent(side).index()] += 1);
            counts
        });
        let moves = market.moves_with(&timetable, &filling);
        let mut lost_seats = BTreeMap::new();
        for (site, _) in market.closed(&timetable).filter(|it| it.0.kind != SiteKind::Project) {
            *lost_seats.entry(site.owner).or_default() += site.capacity as usize;
        }
        Self { market: market.clone(), matching, timetable, filling, moves, held, lost_seats }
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
