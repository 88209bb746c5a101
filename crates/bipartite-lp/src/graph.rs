//! Weighted bipartite graphs.

use crate::Error;

/// Whether weight is good or bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// The heaviest matching. The cover's values at the ends of each edge sum to at least its weight.
    Maximum,
    /// The lightest matching. The cover's values sum to at most each edge's weight.
    Minimum,
}

impl Goal {
    /// The factor that turns weights into costs.
    pub(crate) fn sign(self) -> i64 {
        if self == Self::Minimum { 1 } else { -1 }
    }
}

/// A bipartite graph with integer weights. Each side's vertices are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph {
    /// For each left vertex, its right neighbours with the weights.
    pub(crate) edges: Vec<Vec<(usize, i32)>>,
    pub(crate) right: usize,
}

impl Graph {
    /// The graph with this many vertices on each side and these edges, each as its left end, its
    /// right end and its weight. Parallel edges are allowed.
    ///
    /// # Errors
    /// If an end is out of range.
    pub fn new(
        left: usize,
        right: usize,
        edges: impl IntoIterator<Item = (usize, usize, i32)>,
    ) -> Result<Self, Error> {
        let mut graph = Self { edges: vec![Vec::new(); left], right };
        for (at, (from, to, weight)) in edges.into_iter().enumerate() {
            graph
                .edges
                .get_mut(from)
                .filter(|_| to < right)
                .ok_or(Error::Edge(at))?
                .push((to, weight));
        }
        Ok(graph)
    }

    /// The edges, by left end.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, i32)> + Clone {
        self.edges
            .iter()
            .enumerate()
            .flat_map(|(from, edges)| edges.iter().map(move |&(to, weight)| (from, to, weight)))
    }
}
