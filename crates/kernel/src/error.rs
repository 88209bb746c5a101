//! What can go wrong with a market or a set of its elements.

use matroid_core::{AgentId, Element};

use crate::Side;

pub(crate) const MOST_LEVELS: u32 = 1 << 30;

/// Why a market could not be built, or a set is not a kernel of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A matroid or a set is invalid.
    #[error(transparent)]
    Matroid(#[from] matroid_core::Error),
    /// The set breaks this agent's constraint.
    #[error("the set breaks the constraint of {0} agent {1}")]
    Infeasible(Side, AgentId),
    /// Neither side dominates this element.
    #[error("element {0} blocks the set")]
    Blocked(Element),
    /// This agent's minimum is above its capacity.
    #[error("the minimum of {0} agent {1} is above its capacity")]
    Minimum(Side, AgentId),
    /// This agent's ranks start below 1, or fall along its list.
    #[error("the ranks of {0} agent {1} do not follow its list")]
    Ranks(Side, AgentId),
    /// There must be at least one level, and at most [`Levels::MAX`](crate::Levels::MAX) in all.
    #[error("the number of levels must be between 1 and {}", MOST_LEVELS)]
    Levels,
    /// The set lacks this fixed element.
    #[error("the set lacks the fixed element {0}")]
    Unfixed(Element),
    /// These left and right agents, by their indices, are no possible pair.
    #[error("left agent {0} and right agent {1} are no possible pair")]
    NoPair(usize, usize),
    /// This agent's matroid has the wrong size.
    #[error(
        "the matroid of {side} agent {agent} has {found} elements, and needs {expected}: one for each {per}"
    )]
    MatroidSize {
        /// The agent's side.
        side: Side,
        /// The agent.
        agent: AgentId,
        /// The size that is needed.
        expected: usize,
        /// The matroid's size.
        found: usize,
        /// What its elements stand for.
        per: &'static str,
    },
    /// There are more or fewer of something than the market needs.
    #[error("expected {expected} {what}, found {found}")]
    Count {
        /// What was counted, such as "weights".
        what: &'static str,
        /// How many are needed.
        expected: usize,
        /// How many were given.
        found: usize,
    },
    /// A proof does not show that its kernel is a cheapest one.
    #[error("nothing proves that no kernel is cheaper")]
    NotCheapest,
    /// This agent lists this index twice, or the other side has no such agent.
    #[error("{0} agent {1} lists partner {2}, which is repeated or does not exist")]
    Partner(Side, AgentId, usize),
}
