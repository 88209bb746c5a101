//! The witness that no matching is popular when only the left side votes.

use matroid_core::{AgentId, ElementSet};

/// Why no matching is popular: each of these agents would need one of its pairs here, and there
/// are too few seats for that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Crowd {
    pub(crate) agents: Vec<AgentId>,
    pub(crate) pairs: ElementSet,
    pub(crate) seats: usize,
}

impl Crowd {
    /// The left agents, in order.
    pub fn agents(&self) -> &[AgentId] {
        &self.agents
    }

    /// Their pairs that a popular matching could have: first choices, and the best of those that
    /// first choices do not fill.
    pub fn pairs(&self) -> &ElementSet {
        &self.pairs
    }

    /// The most of these pairs that a popular matching has room for, which is less than the agents.
    pub fn seats(&self) -> usize {
        self.seats
    }
}
