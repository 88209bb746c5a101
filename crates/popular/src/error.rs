//! Why a computation gave no answer.

use matroid_core::{AgentId, Element, Stopped};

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
    /// The market keeps its ties, and this rule needs strict lists.
    #[error("the rule '{0}' needs strict lists")]
    KeptTies(Rule),
    /// The right side is to propose, and this rule serves the left side alone.
    #[error("the rule '{0}' serves the left side, so the right one cannot propose")]
    Proposer(Rule),
    /// The market has reserves, and this rule cannot honour them.
    #[error("the rule '{0}' cannot honour reserves")]
    Reserves(Rule),
    /// A reserve has this element twice, or with the pairs of another agent, or out of range.
    #[error("element {0} is out of range, stands twice in a reserve, or is another agent's")]
    ReserveMember(Element),
    /// This agent's reserves and its own constraint are not a matroid together.
    #[error("the reserves of agent {0} cross its constraint")]
    CrossingReserves(AgentId),
    /// The rule needs one seat for each left agent, and this one can hold several pairs.
    #[error("left agent {0} has several seats")]
    SeveralSeats(AgentId),
    /// Only the left side votes, and no matching is popular.
    #[error("no matching is popular: {} left agents compete for {} seats", .0.agents().len(), .0.seats())]
    NonePopular(Box<Crowd>),
    /// The text names no [`Rule`].
    #[error(
        "{0:?} is no rule; the rules are stable [AIMS], popular, levels K, largest, best [AIMS], one-sided, eadam and ttc"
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
