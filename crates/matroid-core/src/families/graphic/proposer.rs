//! Proposing in a graphic matroid: a minimum spanning forest under rising costs.
//!
//! Rejections come in batches. A large batch is settled by one pass of Kruskal's algorithm, and a
//! small one by [`Tours`], an edge at a time. Which is cheaper is estimated from the tries that
//! the tours have needed so far, and they give way when they overrun, so no batch costs more than
//! linear time.

use super::Graphic;
use super::forest::Components;
use super::tours::Tours;
use crate::Element;
use crate::change::{Cost, Proposer};

/// Kruskal's algorithm passes about this many edges in the time of one try.
const EDGES_PER_TRY: usize = 400;
/// Building the tours costs about this many passes.
const PASSES_PER_BUILD: usize = 8;

#[derive(Clone, Copy)]
struct Edge {
    cost: Cost,
    element: Element,
    ends: [u32; 2],
}

pub(super) struct SpanningForest<'a> {
    graph: &'a Graphic,
    /// All the edges but loops, sorted by their costs at the last pass.
    sorted: Vec<Edge>,
    /// The edges rejected since then, each once.
    moved: Vec<Element>,
    is_moved: Vec<bool>,
    costs: Vec<Cost>,
    in_forest: Vec<bool>,
    rank: usize,
    /// Rejected edges that are still in the forest, and forest edges that are not yet proposed.
    rejected: Vec<Element>,
    fresh: Vec<Element>,
    tours: Option<Tours<'a>>,
    /// The tries that the tours have used, and the edges that they have replaced.
    record: (usize, usize),
}

impl<'a> SpanningForest<'a> {
    pub(super) fn new(graph: &'a Graphic, elements: &[(Element, Cost)]) -> Self {
        let size = graph.ends.len();
        let mut costs = vec![0; size];
        elements.iter().for_each(|&(element, cost)| costs[element.index()] = cost);
        let moved = elements
            .iter()
            .map(|edge| edge.0)
            .filter(|edge| graph.ends[edge.index()][0] != graph.ends[edge.index()][1])
            .collect();
        let (is_moved, in_forest) = (vec![false; size], vec![false; size]);
        let (sorted, rejected, fresh) = Default::default();
        let mut this = Self {
            graph,
            sorted,
            moved,
            is_moved,
            costs,
            in_forest,
            rank: usize::MAX,
            rejected,
            fresh,
            tours: None,
            record: (1, 1),
        };
        this.kruskal();
        this.rank = this.fresh.len();
        this
    }

    /// Merges the moved edges back into order, from the end, in place.
    fn sort(&mut self) {
        self.sorted.retain(|edge| !self.is_moved[edge.element.index()]);
        let edge = |element: Element| Edge {
            cost: self.costs[element.index()],
            element,
            ends: self.graph.ends[element.index()],
        };
        let mut moved: Vec<Edge> = self.moved.drain(..).map(edge).collect();
        moved.sort_unstable_by_key(|edge| edge.cost);
        let mut end = self.sorted.len();
        self.sorted.extend(&moved);
        for (before, edge) in moved.into_iter().enumerate().rev() {
            let at = end
                - self.sorted[..end]
                    .iter()
                    .rev()
                    .take_while(|other| other.cost > edge.cost)
                    .count();
            self.sorted.copy_within(at..end, at + before + 1);
            (self.sorted[at + before], self.is_moved[edge.element.index()], end) =
                (edge, false, at);
        }
    }

    fn kruskal(&mut self) {
        self.tours = None;
        self.rejected.drain(..).for_each(|edge| self.in_forest[edge.index()] = false);
        self.sort();
        let mut components = Components::new(self.graph.vertices);
        for edge in self.sorted.iter().filter(|edge| components.join(edge.ends)).take(self.rank) {
            if !std::mem::replace(&mut self.in_forest[edge.element.index()], true) {
                self.fresh.push(edge.element);
            }
        }
    }

    fn settle(&mut self) {
        let pass = self.sorted.len() / EDGES_PER_TRY;
        let expected = self.rejected.len() * (2 + self.record.0 / self.record.1);
        // Tours that exist are worth keeping through one batch that is a little too large.
        if expected > if self.tours.is_some() { PASSES_PER_BUILD * pass } else { pass } {
            return self.kruskal();
        }
        let edges = self.sorted.iter().map(|edge| {
            (edge.element, self.costs[edge.element.index()], self.in_forest[edge.element.index()])
        });
        let tours = self.tours.get_or_insert_with(|| Tours::new(self.graph, edges));
        let (allowed, mut tries) = (2 * PASSES_PER_BUILD * pass, 2 * PASSES_PER_BUILD * pass);
        while let Some(&edge) = self.rejected.last()
            && let Some(replacement) = tours.replace(edge, self.costs[edge.index()], &mut tries)
        {
            self.rejected.pop();
            self.in_forest[edge.index()] = false;
            self.in_forest[replacement.index()] = true;
            self.fresh.push(replacement);
            self.record.1 += 1;
        }
        self.record.0 += allowed - tries;
        if !self.rejected.is_empty() {
            self.kruskal();
        }
    }
}

impl Proposer for SpanningForest<'_> {
    fn propose(&mut self) -> Option<Element> {
        if self.fresh.is_empty() && !self.rejected.is_empty() {
            self.settle();
        }
        self.fresh.pop()
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.costs[element.index()] = cost;
        self.rejected.push(element);
        if !std::mem::replace(&mut self.is_moved[element.index()], true) {
            self.moved.push(element);
        }
    }
}
