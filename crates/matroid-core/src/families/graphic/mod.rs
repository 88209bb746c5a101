//! Graphic matroids: the forests of a graph.

mod clusters;
mod dual;
mod forest;
mod holder;
mod link_cut;
mod planar;
mod proposer;
mod splay;
mod tours;
mod waiting;

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Deref;

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::form::{Family, Form};
use crate::{Element, ElementSet, Matroid, matroid};

/// The matroid whose elements are the edges of a graph, independent when they hold no cycle.
///
/// Holding takes O(log n) amortised time. So does proposing in a planar or a well-connected graph,
/// and in other lattices it takes about √n. In any graph, a batch of rejections takes O(n log n)
/// time at most, and the first after a postponement takes at least linear time.
#[derive(Clone, Debug)]
pub struct Graphic {
    ends: Vec<[u32; 2]>,
    vertices: usize,
}

/// A borrowed or shared graph.
trait GraphRef: Deref<Target = Graphic> + Clone {}
impl<G: Deref<Target = Graphic> + Clone> GraphRef for G {}

/// An edge with all that Kruskal's algorithm reads, so that a pass goes through memory in order.
#[derive(Clone, Copy)]
struct Edge {
    cost: Cost,
    element: Element,
    ends: [u32; 2],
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

    /// The two ends of each edge, in order. The vertices are numbered from 0, as they first appear.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone {
        self.ends.iter().map(|&[a, b]| (a as usize, b as usize))
    }

    /// Merges elements into a list of edges. Both are best first. It works in place, from the end.
    fn merge(&self, edges: &mut Vec<Edge>, more: &[(Element, Cost)]) {
        let edge = |&(element, cost): &(Element, Cost)| Edge {
            cost,
            element,
            ends: self.ends[element.index()],
        };
        let more = Vec::from_iter(more.iter().map(edge));
        let mut end = edges.len();
        edges.extend(&more);
        // `edges[..end]` have not moved yet, and `before` of the others go in among them.
        for (before, edge) in more.into_iter().enumerate().rev() {
            let worse =
                edges[..end].iter().rev().take_while(|other| other.cost > edge.cost).count();
            let at = end - worse;
            edges.copy_within(at..end, at + before + 1);
            (edges[at + before], end) = (edge, at);
        }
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

    fn form(&self) -> Option<Form> {
        Some(Family::Graphic(self.edges().collect()).into())
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(holder::HeldForest::Sorted(self, Vec::new()))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(proposer::SpanningForest::new(self, costs))
    }
}
