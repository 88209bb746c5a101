//! The questions that can be asked of a graph.

use crate::{Error, Goal, Graph, HallViolator, Optimum, exact};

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

impl Graph {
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
