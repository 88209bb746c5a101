//! What passes between the two sides.

use matroid_core::AgentId;
use matroid_core::change::Cost;

/// Offers are handled in batches of independent work, so that their cache misses overlap.
pub(super) const BATCH: usize = 256;

/// A copy of the element at this position of a proposer's list. Its *step* counts the copies from the
/// first of the lowest level.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) proposer: AgentId,
    pub(super) position: u32,
    pub(super) step: u32,
}

/// An offer on its way, as each side knows it.
#[derive(Clone, Copy)]
pub(super) struct Bid {
    pub(super) offer: Offer,
    pub(super) copy: Received,
}

/// A copy as the agent that it goes to knows it.
#[derive(Clone, Copy)]
pub(super) struct Received {
    pub(super) holder: AgentId,
    pub(super) cost: Cost,
}
