//! The worst edge on a tree path, by link-cut trees (Sleator and Tarjan), in O(log n) amortised time.
//!
//! Vertices and held edges are both nodes. An edge's value is the complement of its cost, so that
//! the least value on a path is its worst edge.

use super::forest;
use super::splay::{AFTER, BEFORE, NIL, Splay, TOGETHER};
use super::{Edge, GraphRef};
use crate::Element;
use crate::change::{Cost, Holder};

pub(super) struct LinkCut<G> {
    graph: G,
    trees: Splay,
    /// The edge of each node, the node of each held edge, and the nodes that are not in use.
    edges: Vec<Element>,
    nodes: Vec<u32>,
    spare: Vec<u32>,
}

/// One is added, so that no edge has the value of a vertex.
fn value(cost: Cost) -> Cost {
    !(cost + 1)
}

/// Vertices have the even nodes, after `NIL`. The odd one after each starts as the edge to its parent,
/// so that a step up the tree stays close in memory.
/// Two grids of a million edges take 1.2 times as long in another order.
fn vertex_node(vertex: u32) -> u32 {
    2 * vertex + 2
}

impl<G: GraphRef> LinkCut<G> {
    /// The trees of a forest, in linear time.
    pub(super) fn new(graph: G, held: &[Edge]) -> Self {
        let count = 2 * graph.vertices + 1;
        let mut this = Self {
            graph: graph.clone(),
            trees: Splay::new(count),
            edges: vec![Element::default(); count + 1],
            nodes: vec![NIL; graph.ends.len()],
            spare: Vec::new(),
        };
        // Every node starts as a path of its own, which hangs below its parent.
        let links = forest::root(&graph, &Vec::from_iter(held.iter().map(|edge| edge.element)));
        for edge in held {
            let is_below = |end: u32| {
                !links[end as usize].is_of_a_root() && links[end as usize].edge == edge.element
            };
            let [a, b] = edge.ends;
            let [below, above] = if is_below(a) { [a, b] } else { [b, a] }.map(vertex_node);
            let node = below + 1;
            this.assign(node, edge.element, edge.cost);
            this.trees.hang(below, node);
            this.trees.hang(node, above);
        }
        let roots = (0..).zip(&links).filter(|(_, link)| link.is_of_a_root());
        this.spare.extend(roots.map(|(root, _)| vertex_node(root) + 1));
        this
    }

    /// Gives an edge a node that is not in use.
    fn assign(&mut self, node: u32, element: Element, cost: Cost) {
        (self.edges[node as usize], self.nodes[element.index()]) = (element, node);
        self.trees.set_value(node, value(cost));
    }

    /// The nodes of an edge's ends.
    fn ends(&self, element: Element) -> [u32; 2] {
        self.graph.ends[element.index()].map(vertex_node)
    }

    /// Makes the path from the root to the node one splay tree, with the node on top.
    fn expose(&mut self, node: u32) {
        let (mut below, mut at) = (NIL, node);
        while at != NIL {
            self.trees.splay(at);
            self.trees.swap_child(at, AFTER, below);
            (below, at) = (at, self.trees.parent(at));
        }
        self.trees.splay(node);
    }

    /// Exposes the path between an edge's ends, from the first, and returns their nodes. Without a
    /// path, the first is left on top of its own tree.
    fn expose_path(&mut self, element: Element) -> [u32; 2] {
        let [a, b] = self.ends(element);
        self.expose(a);
        self.trees.reverse(a);
        self.expose(b);
        [a, b]
    }

    /// Cuts an edge out of the exposed path, and returns the part beyond it.
    fn cut(&mut self, node: u32) -> u32 {
        self.trees.splay(node);
        self.trees.detach(node, BEFORE);
        self.spare.push(node);
        self.trees.detach(node, AFTER)
    }
}

impl<G: GraphRef> Holder for LinkCut<G> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let [a, b] = self.expose_path(element);
        let (mut lower, mut upper, mut evicted) = (a, b, None);
        // With `b` on top, `a` has a parent only if it lies in the same splay tree: on a path to `b`.
        let closes_cycle = a == b || self.trees.parent(a) != NIL;
        if closes_cycle {
            if self.trees.least(b) > value(cost) {
                return Some(element);
            }
            let worst = self.trees.splay_least(b);
            debug_assert!(worst % 2 == 1, "the least value is an edge's");
            (lower, upper, evicted) = (self.cut(worst), a, Some(self.edges[worst as usize]));
            self.trees.reverse(lower);
        }
        // `lower` now tops a whole path that starts at an end of the new edge, so it can be hung.
        let node = self.spare.pop().expect("a forest has fewer edges than vertices");
        self.assign(node, element, cost);
        self.trees.hang(lower, node);
        self.trees.hang(node, upper);
        evicted
    }

    fn offer_all(&mut self, offers: &[(Element, Cost)], evicted: &mut Vec<Element>) {
        for offers in offers.chunks(TOGETHER) {
            self.trees.warm(offers.iter().map(|&(element, _)| self.ends(element)));
            evicted.extend(offers.iter().filter_map(|&(element, cost)| self.offer(element, cost)));
        }
    }

    fn drop_worst(&mut self, element: Element) {
        self.expose_path(element);
        self.cut(self.nodes[element.index()]);
    }
}
