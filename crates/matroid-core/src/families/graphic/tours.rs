//! The best edge across a cut of a spanning forest, by Euler tours.
//!
//! A tour holds one node for each vertex, whose value is the cost of its best waiting edge, and two
//! for each tree edge. After a cut, the smaller part gives up its waiting edges best first until
//! one leaves it. Each try takes O(log n) amortised time; in a well-connected graph the first
//! nearly always succeeds.

use super::splay::{AFTER, BEFORE, NIL, Splay};
use super::waiting::Waiting;
use super::{Edge, Graphic};
use crate::Element;
use crate::change::Cost;
use crate::grouping::group_by_key;

pub(super) struct Tours<'a> {
    graph: &'a Graphic,
    /// Vertex v is node v + 1, and the nodes of the edges follow.
    tours: Splay,
    /// The first of the two nodes of each tree edge.
    arcs: Vec<u32>,
    /// An entry is stale if its cost is not the one in `waits_at`.
    waiting: Waiting,
    waits_at: Vec<Cost>,
}

/// A tree edge as seen from one end: the other end, and the first of its two nodes.
#[derive(Clone, Copy, Default)]
struct Branch {
    vertex: u32,
    arc: u32,
}

impl<'a> Tours<'a> {
    /// Takes each edge with its cost, and whether it is in the forest. Linear time, if the worst come first.
    pub(super) fn new(graph: &'a Graphic, edges: impl Iterator<Item = (Edge, bool)>) -> Self {
        let (vertices, size) = (graph.vertices, graph.ends.len());
        let (mut arcs, mut waits_at) = (vec![NIL; size], vec![Cost::MAX; size]);
        let (mut waiting, mut branches) = (Waiting::new(vertices), Vec::new());
        for (Edge { cost, element, ends: [a, b] }, in_forest) in edges {
            if in_forest {
                let arc = (vertices + 1 + branches.len()) as u32;
                arcs[element.index()] = arc;
                branches.extend([(a, Branch { vertex: b, arc }), (b, Branch { vertex: a, arc })]);
            } else {
                waits_at[element.index()] = cost;
                waiting.push(a, element, cost);
                waiting.push(b, element, cost);
            }
        }
        let mut tours = Splay::new(vertices + branches.len());
        (0..vertices as u32).for_each(|vertex| tours.set_value(vertex + 1, waiting.least(vertex)));
        let mut this = Self { graph, tours, arcs, waiting, waits_at };
        this.walk_around(&branches);
        this
    }

    /// Makes a tour of each tree.
    fn walk_around(&mut self, branches: &[(u32, Branch)]) {
        let vertices = self.graph.vertices;
        let (starts, branches) = group_by_key(vertices, branches.iter().copied());
        let unvisited = |vertex: u32| {
            branches[starts[vertex as usize] as usize..starts[vertex as usize + 1] as usize].iter()
        };
        let (mut seen, mut tour, mut path) = (vec![false; vertices], Vec::new(), Vec::new());
        for root in 0..vertices as u32 {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            path.push((Branch { vertex: root, arc: NIL }, unvisited(root)));
            while let Some((here, rest)) = path.last_mut() {
                if let Some(&down) = rest.find(|branch| !seen[branch.vertex as usize]) {
                    seen[down.vertex as usize] = true;
                    tour.push(down.arc);
                    path.push((down, unvisited(down.vertex)));
                    continue;
                }
                tour.push(here.vertex + 1);
                if here.arc != NIL {
                    tour.push(here.arc + 1);
                }
                path.pop();
            }
            self.tours.balance(&tour);
            tour.clear();
        }
    }

    /// Makes the vertex's value that of its best waiting edge, and splays it.
    fn refresh(&mut self, vertex: u32) {
        while let Some(edge) = self.waiting.best(vertex)
            && self.waiting.least(vertex) != self.waits_at[edge.index()]
        {
            self.waiting.pop(vertex);
        }
        self.tours.splay(vertex + 1);
        self.tours.set_value(vertex + 1, self.waiting.least(vertex));
    }

    fn enqueue(&mut self, vertex: u32, edge: Element) {
        let cost = self.waits_at[edge.index()];
        self.waiting.push(vertex, edge, cost);
        if self.waiting.least(vertex) == cost {
            self.refresh(vertex);
        }
    }

    /// Brings into the cache what replacing these tree edges will need first.
    pub(super) fn warm(&self, edges: impl Iterator<Item = Element> + Clone) {
        self.tours
            .warm(edges.clone().map(|edge| self.arcs[edge.index()]).map(|arc| [arc, arc + 1]));
        self.tours.warm(edges.map(|edge| self.graph.ends[edge.index()].map(|end| end + 1)));
    }

    /// Splits a tour at an edge's two nodes, and returns the roots of the two parts.
    fn cut(&mut self, arc: u32) -> [u32; 2] {
        let tours = &mut self.tours;
        tours.splay(arc);
        let [before, after] = [BEFORE, AFTER].map(|side| tours.detach(arc, side));
        tours.splay(arc + 1);
        let is_before = before == arc + 1 || before != NIL && tours.parent(before) != NIL;
        let [first, second] = [BEFORE, AFTER].map(|side| tours.detach(arc + 1, side));
        // What lies between an edge's two nodes is one part, and what lies around them the other.
        if is_before {
            [second, tours.join(first, after)]
        } else {
            [first, tours.join(before, second)]
        }
    }

    /// Puts one tour into the other, at the ends of the edge.
    fn link(&mut self, edge: Element, arc: u32) {
        self.arcs[edge.index()] = arc;
        let [a, b] = self.graph.ends[edge.index()].map(|end| end + 1);
        let tours = &mut self.tours;
        tours.splay(a);
        tours.splay(b);
        let (outer, inner) = if tours.size(a) >= tours.size(b) { (a, b) } else { (b, a) };
        debug_assert_eq!(tours.parent(a), NIL, "the ends are in different tours");
        // A tour is a cycle, so the inner one can be turned to start at the edge's end.
        let start = tours.detach(inner, BEFORE);
        let turned = tours.join(inner, start);
        let rest = tours.detach(outer, AFTER);
        tours.swap_child(arc, AFTER, turned);
        tours.swap_child(arc + 1, BEFORE, arc);
        tours.swap_child(arc + 1, AFTER, rest);
        tours.swap_child(outer, AFTER, arc + 1);
    }

    /// Raises the cost of a tree edge, and returns the edge that takes its place. Each try uses up
    /// one of `tries`; if they run out it returns `None`, and the tours are of no further use.
    pub(super) fn replace(
        &mut self,
        edge: Element,
        cost: Cost,
        tries: &mut usize,
    ) -> Option<Element> {
        let arc = self.arcs[edge.index()];
        let [first, second] = self.cut(arc);
        let mut part =
            if self.tours.size(first) <= self.tours.size(second) { first } else { second };
        let mut inside = Vec::new();
        let found = loop {
            *tries = tries.checked_sub(1)?;
            if self.tours.least(part) > cost {
                break edge;
            }
            let vertex = self.tours.splay_least(part) - 1;
            let best = self.waiting.pop(vertex)?;
            let [a, b] = self.graph.ends[best.index()];
            let other = a ^ b ^ vertex;
            self.refresh(vertex);
            self.tours.splay(other + 1);
            // `vertex` was on top. If it still is, `other` lies in another tour: the edge crosses.
            if self.tours.parent(vertex + 1) == NIL {
                self.waits_at[best.index()] = Cost::MAX;
                self.refresh(other);
                break best;
            }
            inside.push((vertex, best));
            part = other + 1;
        };
        inside.into_iter().for_each(|(vertex, edge)| self.enqueue(vertex, edge));
        if found != edge {
            self.waits_at[edge.index()] = cost;
            self.graph.ends[edge.index()].into_iter().for_each(|end| self.enqueue(end, edge));
        }
        self.link(found, arc);
        Some(found)
    }
}
