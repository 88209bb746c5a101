//! The edges that wait at each vertex, best first: skew heaps in one shared array.
//!
//! An edge that is better than all the others goes on top in constant time. So edges that come worst
//! first are written in order, which builds the heaps several times as fast as one allocation each.

use crate::Element;
use crate::change::Cost;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    cost: Cost,
    edge: Element,
    children: [u32; 2],
}

/// The root of a heap. Its cost is repeated here, which spares most pushes a cache miss.
#[derive(Clone, Copy)]
struct Top {
    cost: Cost,
    node: u32,
}

const EMPTY: Top = Top { cost: Cost::MAX, node: NONE };

pub(super) struct Waiting {
    tops: Vec<Top>,
    nodes: Vec<Node>,
    spare: Vec<u32>,
}

impl Waiting {
    pub(super) fn new(vertices: usize) -> Self {
        Self { tops: vec![EMPTY; vertices], nodes: Vec::new(), spare: Vec::new() }
    }

    /// The cost of the best edge, or `Cost::MAX`.
    pub(super) fn least(&self, vertex: u32) -> Cost {
        self.tops[vertex as usize].cost
    }

    pub(super) fn best(&self, vertex: u32) -> Option<Element> {
        self.nodes.get(self.tops[vertex as usize].node as usize).map(|node| node.edge)
    }

    pub(super) fn push(&mut self, vertex: u32, edge: Element, cost: Cost) {
        let top = self.tops[vertex as usize];
        let is_best = cost < top.cost;
        let new = Node { cost, edge, children: [if is_best { top.node } else { NONE }, NONE] };
        let node = self.spare.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(node as usize) {
            Some(spare) => *spare = new,
            None => self.nodes.push(new),
        }
        self.tops[vertex as usize] =
            if is_best { Top { cost, node } } else { self.meld([top.node, node]) };
    }

    pub(super) fn pop(&mut self, vertex: u32) -> Option<Element> {
        let node = self.tops[vertex as usize].node;
        let Node { edge, children, .. } = *self.nodes.get(node as usize)?;
        self.spare.push(node);
        self.tops[vertex as usize] = self.meld(children);
        Some(edge)
    }

    /// Two roots, the better first. `NONE` is the worst.
    fn in_order(&self, [a, b]: [u32; 2]) -> [u32; 2] {
        let cost = |node: u32| self.nodes.get(node as usize).map_or(Cost::MAX, |node| node.cost);
        if cost(a) <= cost(b) { [a, b] } else { [b, a] }
    }

    /// Merges the right paths of two heaps into a left path, which keeps right paths short on average.
    fn meld(&mut self, roots: [u32; 2]) -> Top {
        let [root, mut other] = self.in_order(roots);
        let mut at = root;
        while other != NONE {
            let [left, right] = self.nodes[at as usize].children;
            let [next, rest] = self.in_order([right, other]);
            self.nodes[at as usize].children = [next, left];
            (at, other) = (next, rest);
        }
        self.nodes.get(root as usize).map_or(EMPTY, |node| Top { cost: node.cost, node: root })
    }
}

#[test]
fn edges_leave_best_first() {
    let mut choices = crate::arbitrary::Choices::new(5);
    let (mut waiting, mut sorted) = (Waiting::new(3), vec![std::collections::BTreeSet::new(); 3]);
    for edge in choices.order(3000) {
        let (vertex, cost) = (choices.below(3), edge.index() as Cost);
        waiting.push(vertex as u32, edge, cost);
        sorted[vertex].insert(edge);
        if choices.below(5) < 4 {
            let vertex = choices.below(3);
            assert_eq!(waiting.pop(vertex as u32), sorted[vertex].pop_first());
        }
    }
}
