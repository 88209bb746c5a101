//! The best edge across a cut of a spanning forest, by Euler tours.
//!
//! A tour holds one node for each vertex, whose value is the cost of its best waiting edge, and two
//! for each tree edge. After a cut, the smaller part gives up its waiting edges best first until
//! one leaves it. Each try takes O(log n) amortised time; in a well-connected graph the first
//! nearly always succeeds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graphic;
use super::splay::{AFTER, BEFORE, NIL, Splay};
use crate::Element;
use crate::change::Cost;

pub(super) struct Tours<'a> {
    graph: &'a Graphic,
    /// Vertex v is node v + 1, and the nodes of the edges follow.
    tours: Splay,
    /// The first of the two nodes of each tree edge.
    arcs: Vec<u32>,
    /// The waiting edges at each vertex. An entry is stale if its cost is not the one in `waits_at`.
    waiting: Vec<BinaryHeap<Reverse<(Cost, Element)>>>,
    waits_at: Vec<Cost>,
}

impl<'a> Tours<'a> {
    /// Takes each edge with its cost, and whether it is in the forest. Linear time.
    pub(super) fn new(
        graph: &'a Graphic,
        edges: impl Iterator<Item = (Element, Cost, bool)>,
    ) -> Self {
        let (vertices, size) = (graph.vertices, graph.ends.len());
        let (mut arcs, mut waits_at, mut next_arc) =
            (vec![NIL; size], vec![Cost::MAX; size], vertices as u32 + 1);
        let (mut waiting, mut incident) = (vec![Vec::new(); vertices], vec![Vec::new(); vertices]);
        for (edge, cost, in_forest) in edges {
            let ends = graph.ends[edge.index()];
            if in_forest {
                arcs[edge.index()] = next_arc;
                next_arc += 2;
                [0, 1].into_iter().for_each(|end| {
                    incident[ends[end] as usize].push((ends[1 - end], next_arc - 2))
                });
            } else {
                waits_at[edge.index()] = cost;
                ends.into_iter().for_each(|end| waiting[end as usize].push(Reverse((cost, edge))));
            }
        }
        let mut this = Self {
            graph,
            tours: Splay::new(next_arc as usize),
            arcs,
            waiting: waiting.into_iter().map(Into::into).collect(),
            waits_at,
        };
        (0..vertices as u32).for_each(|vertex| this.refresh(vertex));
        let (mut seen, mut tour, mut stack) = (vec![false; vertices], Vec::new(), Vec::new());
        for root in 0..vertices as u32 {
            if seen[root as usize] {
                continue;
            }
            seen[root as usize] = true;
            stack.push((root, NIL));
            while let Some(&(vertex, arc)) = stack.last() {
                match incident[vertex as usize].pop() {
                    Some((parent, _)) if seen[parent as usize] => {}
                    Some((child, down)) => {
                        seen[child as usize] = true;
                        tour.push(down);
                        stack.push((child, down));
                    }
                    None => {
                        tour.push(vertex + 1);
                        if arc != NIL {
                            tour.push(arc + 1);
                        }
                        stack.pop();
                    }
                }
            }
            this.tours.balance(&tour);
            tour.clear();
        }
        this
    }

    /// Makes the vertex's value that of its best waiting edge, and splays it.
    fn refresh(&mut self, vertex: u32) {
        let heap = &mut self.waiting[vertex as usize];
        while heap.peek().is_some_and(|Reverse((cost, edge))| *cost != self.waits_at[edge.index()])
        {
            heap.pop();
        }
        let best = heap.peek().map_or(Cost::MAX, |best| best.0.0);
        self.tours.splay(vertex + 1);
        self.tours.set_value(vertex + 1, best);
    }

    fn enqueue(&mut self, vertex: u32, edge: Element) {
        let (heap, entry) =
            (&mut self.waiting[vertex as usize], Reverse((self.waits_at[edge.index()], edge)));
        heap.push(entry);
        if heap.peek() == Some(&entry) {
            self.refresh(vertex);
        }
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
            let Reverse((_, best)) = self.waiting[vertex as usize].pop()?;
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
