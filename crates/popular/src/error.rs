//! Why a computation gave no answer.

use matroid_core::Stopped;

use crate::Rule;

/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A market is invalid, or a set is not a matching of it.
    #[error(transparent)]
    Market(#[from] kernel::Error),
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The market has minimums, and this rule cannot honour them.
    #[error("the rule '{0}' cannot honour minimums")]
    Minimums(Rule),
}

impl From<matroid_core::Error> for Error {
    fn from(error: matroid_core::Error) -> Self {
        match error {
            matroid_core::Error::Stopped(stopped) => Self::Stopped(stopped),
            other => Self::Market(other.into()),
        }
    }
}
