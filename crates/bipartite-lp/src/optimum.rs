//! A matching with its cover, and the exact check that both are optimal.

use crate::{Goal, Graph};

/// An optimal matching, and an integer cover of the same weight that proves it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Optimum {
    pub(crate) goal: Goal,
    pub(crate) partners: Vec<usize>,
    pub(crate) left: Vec<i64>,
    pub(crate) right: Vec<i64>,
}

impl Optimum {
    /// The weight of the matching, which is also the sum of the cover.
    pub fn weight(&self) -> i64 {
        self.left.iter().chain(&self.right).sum()
    }

    /// The right partner of each left vertex.
    pub fn partners(&self) -> &[usize] {
        &self.partners
    }

    /// The cover's value at each left vertex.
    pub fn left_cover(&self) -> &[i64] {
        &self.left
    }

    /// The cover's value at each right vertex.
    pub fn right_cover(&self) -> &[i64] {
        &self.right
    }

    /// Whether this is optimal in the graph: a matching of the whole left side, and a feasible
    /// cover that is tight on it. Takes linear time, in integers.
    pub fn is_optimal_in(&self, graph: &Graph) -> bool {
        let sign = self.goal.sign();
        let slack = |from: usize, (to, weight): (usize, i32)| {
            sign * (i64::from(weight) - self.left[from] - self.right[to])
        };
        let mut taken = vec![false; graph.right];
        let mut matched = |(from, &partner): (usize, &usize)| {
            graph.edges[from].iter().any(|&edge| edge.0 == partner && slack(from, edge) == 0)
                && !std::mem::replace(&mut taken[partner], true)
        };
        // Right vertices that may stay unmatched must not be able to improve the bound.
        let spare_is_free =
            |(&value, &taken): (&i64, &bool)| if taken { sign * value <= 0 } else { value == 0 };
        (self.partners.len(), self.right.len()) == (graph.edges.len(), graph.right)
            && graph.edges().all(|(from, to, weight)| slack(from, (to, weight)) >= 0)
            && self.partners.iter().enumerate().all(&mut matched)
            && (graph.right == graph.edges.len()
                || self.right.iter().zip(&taken).all(spare_is_free))
    }
}
