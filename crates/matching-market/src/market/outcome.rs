//! A matching with the pairs filled in beside it, counted once for every output.

use std::sync::Arc;

use super::{Filling, Market, Move};
use crate::{AgentId, ElementSet, Side};

/// The pairs of an [`Allocation`](crate::Allocation), or of any matching that comes without a certificate.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) market: Market,
    pub(crate) matching: ElementSet,
    pub(crate) filling: Arc<Filling>,
    pub(crate) moves: Vec<Move>,
    /// How many pairs each agent has, with those filled in.
    held: [Vec<usize>; 2],
}

impl Market {
    /// A matching, with whatever [`fill`](Self::fill) has put beside it.
    pub(crate) fn outcome(&self, matching: &ElementSet) -> Outcome {
        let filling = self.remembered_filling(matching).cloned().unwrap_or_default();
        Outcome::new(self, matching.clone(), filling)
    }
}

impl Outcome {
    pub(crate) fn new(market: &Market, matching: ElementSet, filling: Arc<Filling>) -> Self {
        let held = Side::BOTH.map(|side| {
            let mut counts = market.core.side(side).counts(&matching);
            filling.pairs.iter().for_each(|pair| counts[pair.agent(side).index()] += 1);
            counts
        });
        let moves = market.moves_with(&matching, &filling);
        Self { market: market.clone(), matching, filling, moves, held }
    }

    pub(crate) fn held(&self, side: Side, agent: AgentId) -> usize {
        self.held[side][agent.index()]
    }

    /// An agent's [seats](Market::seats). Filling can give one without a limit more than its list could.
    pub(crate) fn seats(&self, side: Side, agent: AgentId) -> usize {
        self.market.seats(side, agent).max(self.held(side, agent))
    }

    /// The left agents without a pair who have not withdrawn.
    pub(crate) fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.market.present(Side::Left).filter(|&agent| self.held(Side::Left, agent) == 0)
    }
}
