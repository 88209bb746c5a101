//! A minimum-cost circulation that stays optimal as the bounds on its arcs change.
//!
//! The first optimum comes from cancelling negative cycles, which Bellman–Ford finds as cycles of
//! parent pointers. Its final distances are potentials, so each later change is repaired with
//! Dijkstra's algorithm, as in the out-of-kilter method.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use matroid_core::{Budget, Stopped};

use super::graph::Adjacency;

const NONE: u32 = u32::MAX;

/// The least and the most flow on an arc.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) least: u32,
    pub(super) most: u32,
}

impl Bounds {
    pub(super) const CLOSED: Self = Self::exactly(0);

    pub(super) const fn exactly(flow: u32) -> Self {
        Self { least: flow, most: flow }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) ends: [u32; 2],
    pub(super) cost: i64,
    pub(super) bounds: Bounds,
    pub(super) flow: u32,
}

/// Step 2a goes along arc a, and step 2a + 1 against it.
pub(super) struct Network {
    arcs: Vec<Arc>,
    steps: Adjacency,
    cost: i64,
    /// From the first optimum on, no open step has a reduced cost below 0, but for those of an arc
    /// whose bounds are being changed.
    potentials: Vec<i64>,
    /// The step by which each node was last reached.
    parents: Vec<u32>,
    /// Bellman–Ford's queue, until the first optimum.
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// All `i64::MAX` between two searches.
    distances: Vec<i64>,
}

impl Network {
    /// The arcs carry no flow yet, and have no lower bounds.
    pub(super) fn new(nodes: usize, arcs: Vec<Arc>) -> Self {
        Self {
            steps: Adjacency::new(nodes, arcs.iter().flat_map(|arc| arc.ends)),
            arcs,
            cost: 0,
            potentials: vec![0; nodes],
            parents: vec![NONE; nodes],
            queue: (0..nodes as u32).collect(),
            queued: vec![true; nodes],
            distances: vec![i64::MAX; nodes],
        }
    }

    pub(super) fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    pub(super) fn cost(&self) -> i64 {
        self.cost
    }

    fn tail(&self, step: u32) -> u32 {
        self.arcs[step as usize / 2].ends[step as usize % 2]
    }

    /// The head and the reduced cost of a step, if the bounds leave room for it.
    #[inline]
    fn open(&self, step: u32) -> Option<(u32, i64)> {
        let Arc { ends: [from, to], cost, bounds: Bounds { least, most }, flow } =
            self.arcs[step as usize / 2];
        let reduced = cost + self.potentials[from as usize] - self.potentials[to as usize];
        if step.is_multiple_of(2) {
            (flow < most).then_some((to, reduced))
        } else {
            (flow > least).then_some((from, -reduced))
        }
    }

    fn push(&mut self, step: u32) {
        let (arc, direction) = (&mut self.arcs[step as usize / 2], 1 - 2 * (step as i32 % 2));
        arc.flow = arc.flow.wrapping_add_signed(direction);
        self.cost += i64::from(direction) * arc.cost;
    }

    /// Cancels one negative cycle and returns its arcs, or returns `None` at the optimum.
    pub(super) fn improve(&mut self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Stopped> {
        let mut work = 0;
        while let Some(node) = self.queue.pop_front() {
            self.queued[node as usize] = false;
            for at in 0..self.steps.of(node).len() {
                let step = self.steps.of(node)[at];
                if let Some((head, reduced @ ..0)) = self.open(step) {
                    self.potentials[head as usize] += reduced;
                    self.parents[head as usize] = step;
                    self.enqueue(head);
                }
            }
            work += 1 + self.steps.of(node).len();
            // A look for a cycle visits every node, so it waits until as much work has been done.
            if work > self.parents.len() {
                work = 0;
                budget.spend(0)?;
                if let Some(cycle) = self.parent_cycle() {
                    for &step in &cycle {
                        self.push(step);
                        let node = self.tail(step);
                        self.parents[node as usize] = NONE;
                        self.enqueue(node);
                    }
                    return Ok(Some(cycle.iter().map(|&step| step as usize / 2).collect()));
                }
            }
        }
        Ok(None)
    }

    fn enqueue(&mut self, node: u32) {
        if !self.queued[node as usize] {
            self.queued[node as usize] = true;
            self.queue.push_back(node);
        }
    }

    /// A cycle of parent pointers. Each was set by a step that lowered a potential, so its cost is negative.
    fn parent_cycle(&self) -> Option<Vec<u32>> {
        let up = |node: u32| Some(self.parents[node as usize]).filter(|&step| step != NONE);
        let mut walked_from = vec![NONE; self.parents.len()];
        for start in 0..self.parents.len() as u32 {
            let mut node = start;
            while walked_from[node as usize] == NONE
                && let Some(step) = up(node)
            {
                walked_from[node as usize] = start;
                node = self.tail(step);
            }
            if walked_from[node as usize] == start {
                let next = |&step: &u32| up(self.tail(step)).filter(|_| self.tail(step) != node);
                return Some(std::iter::successors(up(node), next).collect());
            }
        }
        None
    }

    /// Changes the bounds of one arc of an optimal circulation, and makes it optimal again. Returns
    /// false if there is none; the caller must then put feasible bounds back.
    pub(super) fn set_bounds(&mut self, arc: usize, bounds: Bounds) -> bool {
        self.arcs[arc].bounds = bounds;
        loop {
            let (flow, forward) = (self.arcs[arc].flow, 2 * arc as u32);
            // Flow outside the bounds must move, at any price.
            if flow < bounds.least || flow > bounds.most {
                let step = if flow < bounds.least { forward } else { forward + 1 };
                if !self.close_cycle(step, i64::MAX) {
                    return false;
                }
                continue;
            }
            // Within them it moves while that gains. A search that finds no cycle shifts the
            // potentials until the gain is 0, so this ends either way.
            let with_gain = |step| match self.open(step) {
                Some((_, reduced @ ..0)) => Some((step, -reduced)),
                _ => None,
            };
            let Some((step, gain)) = with_gain(forward).or_else(|| with_gain(forward + 1)) else {
                return true;
            };
            self.close_cycle(step, gain);
        }
    }

    /// Sends a unit over the step and back by a cheapest path, if one has a reduced cost below
    /// `limit`. The potentials move so that all other reduced costs stay at or above 0.
    fn close_cycle(&mut self, step: u32, limit: i64) -> bool {
        let (source, target) = (self.tail(step ^ 1), self.tail(step));
        let (mut heap, mut reached) = (BinaryHeap::from([Reverse((0, source))]), vec![source]);
        self.distances[source as usize] = 0;
        while let Some(Reverse((distance, node))) = heap.pop() {
            if distance >= self.distances[target as usize] {
                break;
            }
            if distance > self.distances[node as usize] {
                continue;
            }
            for &next in self.steps.of(node).iter().filter(|&&next| next / 2 != step / 2) {
                if let Some((head, reduced)) = self.open(next)
                    && distance + reduced < self.distances[head as usize].min(limit)
                {
                    debug_assert!(reduced >= 0, "the potentials of an optimum allow no gain");
                    if self.distances[head as usize] == i64::MAX {
                        reached.push(head);
                    }
                    (self.distances[head as usize], self.parents[head as usize]) =
                        (distance + reduced, next);
                    heap.push(Reverse((distance + reduced, head)));
                }
            }
        }
        let (found, length) =
            (self.distances[target as usize] < limit, self.distances[target as usize].min(limit));
        for node in reached {
            let distance = std::mem::replace(&mut self.distances[node as usize], i64::MAX);
            if length < i64::MAX {
                self.potentials[node as usize] += distance.min(length) - length;
            }
        }
        if found {
            let mut node = target;
            while node != source {
                self.push(self.parents[node as usize]);
                node = self.tail(self.parents[node as usize]);
            }
            self.push(step);
        }
        found
    }
}
