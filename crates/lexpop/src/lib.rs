#![cfg_attr(feature = "sat", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "sat"),
    doc = "Lexicographic votes, and the gadgets that make popularity hard."
)]

mod b_matching;
#[cfg(feature = "sat")]
mod find;
pub mod gadgets;
mod instance;
#[cfg(feature = "sat")]
mod sat;
#[cfg(feature = "sat")]
mod verify;

pub use b_matching::BMatching;
#[cfg(feature = "sat")]
pub use find::{Search, find};
pub use instance::{Instance, Voter};
pub use matroid_core;
#[cfg(feature = "sat")]
pub use verify::{Rival, Verdict, verify};

/// Why an instance could not be built, or a question not be answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The sides differ in size, a set is no matching, or an oracle breaks the axioms.
    #[error(transparent)]
    Matroid(#[from] matroid_core::Error),
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] matroid_core::Stopped),
    /// Two agents of one side have this name.
    #[error("two agents of one side are called {0:?}")]
    RepeatedName(String),
    /// The two agents do not each list the other exactly once.
    #[error("{0:?} and {1:?} do not each list the other exactly once")]
    NoEdge(String, String),
    /// The sets are no instance of Exact 3-Cover, or none of that kind exists.
    #[error("{0}")]
    X3c(String),
    /// The sets are not an exact cover.
    #[error("the sets are not an exact cover")]
    NotACover,
    /// The padding would need more than this many dummies.
    #[error("the padding would need more than {0} dummies")]
    TooManyDummies(usize),
    /// The formula would need about this many clauses, and is not built.
    #[error(
        "too large for an exact search: it would need about {0} clauses, and the limit is 30 million; the cost of an agent is its list's length times its capacity"
    )]
    TooLarge(usize),
    /// The clauses are no formula, or the text is no DIMACS.
    #[error("{0}")]
    Cnf(String),
    /// The values do not satisfy the formula.
    #[error("the assignment does not satisfy the formula")]
    NotSatisfying,
}
