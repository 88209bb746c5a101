//! Proposing in a graphic matroid: a minimum spanning forest under rising costs.
//!
//! Rejections come in batches. A large batch is settled by one pass of Kruskal's algorithm, and a
//! small one an edge at a time: by [`Tours`], or by [`Clusters`] once the tours have shown that most
//! edges stay within their part, as in a lattice. What is cheaper is estimated from the work so far,
//! and a structure gives way when it overruns, so a batch costs a bounded number of passes.
//!
//! A graph that has cost enough is tested for planarity. If it passes, its [`Dual`] takes over.

use super::clusters::{Clusters, IN_FOREST};
use super::dual::{Dual, Outside};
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
/// The test for planarity costs about this many, so it at most doubles the work until then.
const PASSES_PER_TEST: usize = 16;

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

impl Record {
    fn for_one(&self) -> usize {
        self.work / self.replaced
    }
}

enum Planarity {
    /// With the work of all batches so far.
    Untested(usize),
    /// What lies outside the forest is gathered when a batch needs it.
    Planar(Dual, Option<Outside>),
    NotPlanar,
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
    planarity: Planarity,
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
            planarity: Planarity::Untested(0),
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

    /// Counts the batch at hand towards the test.
    fn test_planarity_if_due(&mut self) {
        let Planarity::Untested(work) = &mut self.planarity else { return };
        let pass = self.sorted.len();
        *work += pass.min(self.rejected.len().saturating_mul(self.record.for_one()));
        // A denser graph is planar only through parallel edges, so it waits for the tours to fail.
        let is_likely = pass < 3 * self.graph.vertices || self.clustered;
        if !is_likely || *work <= PASSES_PER_TEST * pass {
            return;
        }
        self.planarity = Planarity::NotPlanar;
        if let Some(dual) = Dual::new(self.graph, &self.sorted) {
            (self.planarity, self.structure) = (Planarity::Planar(dual, None), None);
        }
    }

    /// Finds the replacements of the rejected edges. There are no fresh ones yet.
    fn settle(&mut self) {
        self.test_planarity_if_due();
        if let Planarity::Planar(_, None) = self.planarity {
            self.sort();
        }
        let Planarity::Planar(dual, outside) = &mut self.planarity else {
            return self.settle_without_dual();
        };
        let outside = outside.get_or_insert_with(|| {
            dual.hold(self.sorted.iter().rev().filter(|edge| !self.in_forest[edge.element.index()]))
        });
        outside.replace(
            self.rejected.iter().map(|&edge| (edge, self.costs[edge.index()])),
            &mut self.fresh,
        );
        self.rejected.drain(..).for_each(|edge| self.in_forest[edge.index()] = false);
        self.fresh.iter().for_each(|edge| self.in_forest[edge.index()] = true);
    }

    fn settle_without_dual(&mut self) {
        let pass = self.sorted.len();
        if !self.clustered && self.record.work > MOST_TRIES * TRY * self.record.replaced {
            self.structure = None;
            self.clustered = true;
            self.record = Record { work: 4 * pass.isqrt(), replaced: 1 };
        }
        // A structure that exists is worth keeping through one batch that is a little too large.
        let worth = if self.structure.is_some() { PASSES_PER_BUILD * pass } else { pass };
        if self.rejected.len().saturating_mul(self.record.for_one()) > worth {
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
            // Every structure knows the costs of the waiting edges.
            self.structure = None;
            if let Planarity::Planar(_, outside) = &mut self.planarity {
                *outside = None;
            }
            self.raise(element, cost);
        }
    }
}

#[test]
fn a_grid_ends_with_its_dual_and_a_torus_with_clusters_and_both_keep_the_best_forest() {
    const WIDTH: usize = 60;
    let mut choices = crate::arbitrary::Choices::new(4);
    for is_torus in [false, true] {
        // Without the wrap, the edges off the rim become loops.
        let next = |at: usize| if is_torus { (at + 1) % WIDTH } else { (at + 1).min(WIDTH - 1) };
        let points = (0..WIDTH).flat_map(|x| (0..WIDTH).map(move |y| (x, y)));
        let graph = Graphic::new(
            points.flat_map(|(x, y)| [((x, y), (next(x), y)), ((x, y), (x, next(y)))]),
        );
        let size = graph.ends.len();
        let mut costs = Vec::from_iter(choices.order(size).iter().map(|edge| edge.index() as Cost));
        // Some edges are left out, as a restriction does.
        let mut edges = Vec::from_iter(Element::all(size).filter(|_| choices.below(20) > 0));
        let given = Vec::from_iter(edges.iter().map(|&edge| (edge, costs[edge.index()])));
        let (mut forest, mut proposed) = (SpanningForest::new(&graph, &given), Vec::new());
        for round in 0..3000 {
            proposed.extend(std::iter::from_fn(|| forest.propose()));
            if round % 50 == 0 {
                edges.sort_by_key(|edge| costs[edge.index()]);
                let (mut best, mut parts) = (edges.clone(), Components::new(graph.vertices));
                best.retain(|edge| parts.join(graph.ends[edge.index()]));
                proposed.sort_by_key(|edge| costs[edge.index()]);
                assert_eq!(proposed, best, "in round {round}");
            }
            for _ in 0..if round % 500 == 0 { 300 } else { 1 } {
                let edge = proposed.swap_remove(choices.below(proposed.len()));
                costs[edge.index()] += size as Cost;
                forest.reject(edge, costs[edge.index()]);
            }
            if round % 200 == 0 {
                for &edge in edges.iter().step_by(9).filter(|edge| !proposed.contains(edge)) {
                    costs[edge.index()] += size as Cost;
                    forest.postpone(edge, costs[edge.index()]);
                }
            }
        }
        assert_eq!(matches!(forest.planarity, Planarity::Planar(..)), !is_torus);
        assert!(forest.clustered || !is_torus);
    }
}
