//! What can go wrong, with the witness of a graph that has no perfect matching.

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

/// A set of vertices on one side with fewer neighbours than members, which no matching covers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HallViolator {
    pub(crate) on_left: bool,
    pub(crate) vertices: Vec<usize>,
    pub(crate) neighbours: Vec<usize>,
}

impl HallViolator {
    /// Whether the set is on the left, and its neighbours on the right.
    pub fn is_on_left(&self) -> bool {
        self.on_left
    }

    /// The set, in increasing order.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// All its neighbours, in increasing order.
    pub fn neighbours(&self) -> &[usize] {
        &self.neighbours
    }
}
