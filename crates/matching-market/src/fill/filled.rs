//! What filling leaves behind.

use market_model::place::PlaceId;

use crate::{AgentId, Side};

/// An applicant who was given a free seat after the rule had run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Filled {
    pub(super) agent: AgentId,
    pub(super) owner: AgentId,
    pub(crate) id: PlaceId,
    pub(super) place: String,
    /// 0 in a round without periods.
    pub(crate) period: usize,
    /// The rank that each side gave the pair, if it did.
    pub(crate) ranks: [Option<usize>; 2],
}

impl Filled {
    /// The agent on one side. On the right of a project it is the supervisor.
    pub fn agent(&self, side: Side) -> AgentId {
        [self.agent, self.owner][side]
    }

    /// What a matching shows for the right side: the agent's name, or the project.
    pub fn place(&self) -> &str {
        &self.place
    }
}

/// What filling did beside one matching. The default is that none was asked for.
#[derive(Debug, Default)]
pub(crate) struct Filling {
    /// In the left side's order.
    pub(crate) pairs: Vec<Filled>,
    /// Those who still lack a place, in some period, in order, each with whether any free seat was open to it.
    pub(crate) left_out: Vec<(AgentId, bool)>,
}

impl Filling {
    /// At most one for each period.
    pub(crate) fn pairs_of(&self, agent: AgentId) -> &[Filled] {
        let before = |end: usize| self.pairs.partition_point(|pair| pair.agent.index() < end);
        &self.pairs[before(agent.index())..before(agent.index() + 1)]
    }

    /// For one who was left out: whether the free seats that it could have had went to others.
    pub(crate) fn had_a_chance(&self, agent: AgentId) -> Option<bool> {
        let at = self.left_out.binary_search_by_key(&agent, |one| one.0).ok()?;
        Some(self.left_out[at].1)
    }
}
