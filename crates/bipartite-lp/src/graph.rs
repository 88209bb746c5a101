//! Weighted bipartite graphs, and the questions that can be asked of them.

use crate::{Error, Optimum, exact};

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

/// How an optimum is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Shortest augmenting paths in integers: O(n m log m) time at worst, for n vertices and m edges.
    #[default]
    Exact,
    /// The simplex method on the matching and the cover, in floating point, then rounded. Suits
    /// graphs of up to a few thousand edges.
    #[cfg(feature = "lp")]
    Lp,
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

    /// An optimal perfect matching, with its cover. [`Method`] gives the cost.
    ///
    /// # Errors
    /// [`Error::Hall`] if there is no perfect matching, or [`Error::Numerical`] from the LP.
    pub fn perfect_matching(&self, goal: Goal, method: Method) -> Result<Optimum, Error> {
        if self.right > self.edges.len() {
            let neighbours =
                (0..self.edges.len()).filter(|&from| !self.edges[from].is_empty()).collect();
            return Err(Error::Hall(HallViolator {
                on_left: false,
                vertices: (0..self.right).collect(),
                neighbours,
            }));
        }
        match method {
            Method::Exact => self.assignment(goal),
            #[cfg(feature = "lp")]
            Method::Lp => crate::lp::solve(self, goal),
        }
    }

    /// An optimal matching among those that cover the left side, by [`Method::Exact`]. The right
    /// side may be larger.
    ///
    /// # Errors
    /// [`Error::Hall`] if there is none.
    pub fn assignment(&self, goal: Goal) -> Result<Optimum, Error> {
        exact::solve(self, goal).map_err(Error::Hall)
    }
}
