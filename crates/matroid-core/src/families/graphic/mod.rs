//! Graphic matroids: the forests of a graph.

mod clusters;
mod forest;
mod holder;
mod proposer;
mod splay;
mod tours;

use std::collections::HashMap;
use std::hash::Hash;

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::{Element, ElementSet, Matroid, matroid};

/// The matroid whose elements are the edges of a graph, independent when they hold no cycle.
///
/// Holding takes O(log n) amortised time. So does proposing in a well-connected graph, and in a
/// grid it takes about √n. In any graph, a batch of rejections takes O(n log n) time at most.
#[derive(Clone, Debug)]
pub struct Graphic {
    ends: Vec<[u32; 2]>,
    vertices: usize,
}

impl Graphic {
    /// The matroid with one element for each edge, in order. Vertices may be numbers, names or
    /// anything else that hashes. Loops and parallel edges are allowed. Takes linear time.
    pub fn new<V: Hash + Eq>(edges: impl IntoIterator<Item = (V, V)>) -> Self {
        let mut numbers = HashMap::new();
        let mut number = |vertex: V| {
            let next = numbers.len() as u32;
            *numbers.entry(vertex).or_insert(next)
        };
        let ends = edges.into_iter().map(|(a, b)| [number(a), number(b)]).collect();
        Self { ends, vertices: numbers.len() }
    }
}

impl Matroid for Graphic {
    fn size(&self) -> usize {
        self.ends.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        matroid::grows(self, set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(forest::Forest::new(self))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(holder::LinkCut::new(self))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(proposer::SpanningForest::new(self, costs))
    }
}
