#![doc = include_str!("../README.md")]

mod exact;
mod exchange;
mod graph;
#[cfg(feature = "lp")]
mod lp;
mod optimum;

pub use exchange::{Exchange, WeightedPairs};
pub use graph::{Goal, Graph, HallViolator, Method};
pub use matroid_core;
pub use optimum::Optimum;

/// Why there is no optimum.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The edge with this index has an end outside the graph.
    #[error("edge {0} has an end outside the graph")]
    Edge(usize),
    /// No matching covers the vertices that it must.
    #[error("{} vertices have only {} neighbours", .0.vertices().len(), .0.neighbours().len())]
    Hall(HallViolator),
    /// The LP solver failed, or its rounded answer did not pass the exact check.
    #[error("the linear program gave no exact optimum: {0}")]
    Numerical(String),
    /// The sets are not two disjoint bases, or the oracle breaks the axioms.
    #[error(transparent)]
    Matroid(#[from] matroid_core::Error),
}
