use popular::Side;
use popular::matroid_core::{self, AgentId, Element, Stopped};

use crate::WishId;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A side constraint repeats a pair, is about several agents that cannot share it, or asks of the left side more than a limit.
    #[error("side constraint {} is not about distinct pairs of one agent that can have it", .0.index())]
    Wish(WishId),
    /// There are no periods, or more than [`MOST_PERIODS`](crate::MOST_PERIODS).
    #[error("there cannot be {0} periods")]
    Periods(usize),
    /// This agent's matroid cannot be written as limits on counts.
    #[error("the constraint of {0} agent {1} is not laminar")]
    NotLaminar(Side, AgentId),
    /// No matching with the fixed pairs meets these side constraints along with the others.
    #[error("the fixed pairs contradict {} of the side constraints", .0.len())]
    Contradiction(Vec<WishId>),
    /// The search found no timetable with all the fixed pairs, and the round is too large to show that
    /// there is none. Its last one lacked these.
    #[error("no plan was found that has {} of the fixed pairs", .0.len())]
    NoneFound(Vec<Element>),
    /// A plan has an agent twice, or one that the market lacks, or other cells than the side constraints give.
    #[error("the plan is not one for this market and these side constraints")]
    Plan,
    /// The time ran out before any matching was seen to meet the side constraints.
    #[error("the time ran out before any plan was found")]
    OutOfTime,
    /// An answer failed its check, which only a fault in this crate can cause.
    #[error("the plan failed its check: {0}")]
    Check(String),
    /// Matching failed, or was stopped.
    #[error(transparent)]
    Matching(#[from] popular::Error),
}

impl From<matroid_core::Error> for Error {
    fn from(error: matroid_core::Error) -> Self {
        Self::Matching(error.into())
    }
}

impl From<Stopped> for Error {
    fn from(stopped: Stopped) -> Self {
        Self::Matching(stopped.into())
    }
}
