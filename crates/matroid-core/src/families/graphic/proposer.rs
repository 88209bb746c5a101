//! Proposing in a graphic matroid: a minimum spanning forest under rising costs.
//!
//! Rejections come in batches. A large batch is settled by one pass of Kruskal's algorithm, and a
//! small one an edge at a time: by [`Tours`], or by [`Clusters`] once the tours have shown that most
//! edges stay within their part, as in a grid. What is cheaper is estimated from the work so far,
//! and a structure gives way when it overruns, so no batch costs more than a few passes.

use super::clusters::{Clusters, IN_FOREST};
use super::forest::Components;
use super::splay::TOGETHER;
use super::tours::Tours;
use super::{Edge, Graphic};
use crate::Element;
use crate::change::{Cost, Proposer};

/// Work is counted in edges of a pass. One try of the tours takes about as long as this many.
const TRY: usize = 400;
/// The tours are given up when a replacement takes more tries than this on average.
const MOST_TRIES: usize = 8;
/// Building either structure costs about this many passes.
const PASSES_PER_BUILD: usize = 8;

enum Structure<'a> {
    Tours(Tours<'a>),
    Clusters(Clusters),
}

impl Structure<'_> {
    /// The edge that replaces a tree edge whose cost rises, unless that takes all the work `left`.
    fn replace(&mut self, edge: Element, cost: Cost, left: &mut usize) -> Option<Element> {
        match self {
            Self::Tours(tours) => {
                let mut tries = *left / TRY;
                let found = tours.replace(edge, cost, &mut tries);
                *left = tries.saturating_sub(2) * TRY;
                found
            }
            Self::Clusters(clusters) => (*left > 0).then(|| {
                let found = clusters.replace(edge, cost);
                *left = left.saturating_sub(std::mem::take(&mut clusters.steps));
                found
            }),
        }
    }
}

/// What the present kind of structure has cost so far. It starts from a guess for one edge.
struct Record {
    work: usize,
    replaced: usize,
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
    structure: Option<Structure<'a>>,
    clustered: bool,
    record: Record,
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
            structure: None,
            clustered: false,
            record: Record { work: 3 * TRY, replaced: 1 },
        };
        this.kruskal();
        this.rank = this.fresh.len();
        this
    }

    fn raise(&mut self, element: Element, cost: Cost) {
        self.costs[element.index()] = cost;
        if !self.is_moved[element.index()] {
            self.is_moved[element.index()] = true;
            self.moved.push(element);
        }
    }

    /// Puts the moved edges back into order.
    fn sort(&mut self) {
        self.sorted.retain(|edge| !self.is_moved[edge.element.index()]);
        self.moved.iter().for_each(|edge| self.is_moved[edge.index()] = false);
        let mut moved =
            Vec::from_iter(self.moved.drain(..).map(|edge| (edge, self.costs[edge.index()])));
        moved.sort_unstable_by_key(|&(_, cost)| cost);
        self.graph.merge(&mut self.sorted, &moved);
    }

    fn kruskal(&mut self) {
        self.structure = None;
        self.rejected.drain(..).for_each(|edge| self.in_forest[edge.index()] = false);
        self.sort();
        let mut components = Components::new(self.graph.vertices);
        for edge in self.sorted.iter().filter(|edge| components.join(edge.ends)).take(self.rank) {
            // An edge whose cost has not risen is taken again, so only the newcomers need marks.
            if !self.in_forest[edge.element.index()] {
                self.in_forest[edge.element.index()] = true;
                self.fresh.push(edge.element);
            }
        }
    }

    fn build(&mut self) -> Structure<'a> {
        self.sort();
        let edges = self.sorted.iter().map(|&edge| (edge, self.in_forest[edge.element.index()]));
        if !self.clustered {
            return Structure::Tours(Tours::new(self.graph, edges.rev()));
        }
        let marked = edges
            .map(|(edge, in_forest)| (edge.element, if in_forest { IN_FOREST } else { edge.cost }));
        Structure::Clusters(Clusters::new(self.graph, &Vec::from_iter(marked)))
    }

    fn settle(&mut self) {
        let pass = self.sorted.len();
        if !self.clustered && self.record.work > MOST_TRIES * TRY * self.record.replaced {
            self.structure = None;
            self.clustered = true;
            self.record = Record { work: 4 * pass.isqrt(), replaced: 1 };
        }
        // A structure that exists is worth keeping through one batch that is a little too large.
        let worth = if self.structure.is_some() { PASSES_PER_BUILD * pass } else { pass };
        if self.rejected.len().saturating_mul(self.record.work / self.record.replaced) > worth {
            return self.kruskal();
        }
        let mut structure = self.structure.take().unwrap_or_else(|| self.build());
        let (allowed, mut left) = (2 * PASSES_PER_BUILD * pass, 2 * PASSES_PER_BUILD * pass);
        while let Some(&edge) = self.rejected.last()
            && let Some(replacement) = structure.replace(edge, self.costs[edge.index()], &mut left)
        {
            self.rejected.pop();
            if let Structure::Tours(tours) = &structure
                && self.rejected.len().is_multiple_of(TOGETHER)
            {
                tours.warm(self.rejected.iter().rev().take(TOGETHER).copied());
            }
            self.in_forest[edge.index()] = false;
            debug_assert!(!self.in_forest[replacement.index()]);
            self.in_forest[replacement.index()] = true;
            self.fresh.push(replacement);
            self.record.replaced += 1;
        }
        self.structure = Some(structure);
        self.record.work += allowed - left;
        // The structure overran, and a pass settles the rest.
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
        debug_assert!(self.in_forest[element.index()] && cost >= self.costs[element.index()]);
        self.rejected.push(element);
        self.raise(element, cost);
    }

    fn can_postpone(&self) -> bool {
        true
    }

    fn postpone(&mut self, element: Element, cost: Cost) {
        let [a, b] = self.graph.ends[element.index()];
        if a != b {
            // Either structure knows the costs of the waiting edges.
            self.structure = None;
            self.raise(element, cost);
        }
    }
}
