//! Why a computation gave no answer.

use matroid_core::{AgentId, Stopped};

use crate::Rule;
use crate::best::Aim;
use crate::crowd::Crowd;

/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A market is invalid, or a set is not a matching of it.
    #[error(transparent)]
    Market(kernel::Error),
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The market has minimums, and this rule cannot honour them.
    #[error("the rule '{0}' cannot honour minimums")]
    Minimums(Rule),
    /// This aim gives a pair no cost, so it cannot choose among the stable matchings.
    #[error(
        "the aim '{0}' cannot choose among stable matchings; use ranks, right-ranks, both-ranks, weights or keep"
    )]
    StableAim(Aim),
    /// The market keeps its ties, and this is defined for strict lists alone.
    #[error("the weak vote and defendability need strict lists")]
    Ties,
    /// Only the left side votes, and this agent of it can hold several pairs.
    #[error("left agent {0} has several seats")]
    SeveralSeats(AgentId),
    /// Only the left side votes, and no matching is popular.
    #[error("no matching is popular: {} left agents compete for {} seats", .0.agents().len(), .0.seats())]
    NonePopular(Box<Crowd>),
    /// The text names no [`Rule`].
    #[error(
        "{0:?} is no rule; the rules are stable [AIMS], popular, levels K, largest, best [AIMS] and one-sided"
    )]
    UnknownRule(String),
    /// The text names no [`Notion`](crate::verify::Notion).
    #[error(
        "{0:?} is no notion; try popular, weakly popular, super popular, defendable or weakly defendable"
    )]
    UnknownNotion(String),
}

impl From<kernel::Error> for Error {
    fn from(error: kernel::Error) -> Self {
        match error {
            kernel::Error::Matroid(matroid_core::Error::Stopped(stopped)) => Self::Stopped(stopped),
            other => Self::Market(other),
        }
    }
}

impl From<matroid_core::Error> for Error {
    fn from(error: matroid_core::Error) -> Self {
        kernel::Error::from(error).into()
    }
}
