//! Sending surplus through the exchange graph, by Dinic's algorithm. Exchanges along a path are
//! possible together only if it has no shortcut, so each unit takes a shortest path.

use super::paths::{HUB, Node, STRIDE, nodes_with_surplus, slack};
use crate::{Budget, Error};

const UNREACHED: u32 = u32::MAX;

/// A way to move one unit of surplus, by a change on one side.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) to: Node,
    pub(super) side: u32,
}

/// What the search asks of the exchange graph.
pub(super) trait StepGraph {
    /// Visits each open step from a node, with its cost.
    fn exchanges(&mut self, from: Node, visit: impl FnMut(Step, i64));
    /// Whether a step is still open, and has no slack.
    fn is_tight(&mut self, from: Node, step: Step, prices: &[i64]) -> bool;
    /// Makes the exchange.
    fn take(&mut self, from: Node, step: Step) -> Result<(), Error>;
}

/// The tight steps that lead one layer further from the surplus, by breadth-first search.
pub(super) struct Layers {
    depths: Vec<u32>,
    /// The nodes that have a depth, those with a surplus first.
    reached: Vec<Node>,
    steps: Vec<Step>,
    /// For each reached node, its part of `steps` that may still lead to a deficit.
    untried: Vec<std::ops::Range<u32>>,
    path: Vec<(Node, Step)>,
}

impl Layers {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            depths: vec![UNREACHED; nodes],
            reached: Vec::new(),
            steps: Vec::new(),
            untried: vec![0..0; nodes],
            path: Vec::new(),
        }
    }

    /// Sends surplus over tight steps, until they lead to no deficit.
    pub(super) fn send_all(
        &mut self,
        graph: &mut impl StepGraph,
        prices: &[i64],
        surplus: &mut [i64],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let mut has_sent = false;
        while self.search(graph, prices, surplus, budget)? {
            let mut arrived = 0;
            for at in 0..self.reached.len() {
                let source = self.reached[at];
                if self.depths[source as usize] > 0 {
                    break;
                }
                while surplus[source as usize] > 0 && self.find_path(graph, source, prices, surplus)
                {
                    arrived += usize::from(self.follow_path(graph, source, prices, surplus)?);
                    budget.spend(0)?;
                }
            }
            // The first path of a search has no shortcut, so in a matroid it can be followed.
            if arrived == 0 {
                return Err(Error::BrokenOracle);
            }
            has_sent = true;
        }
        if has_sent { Ok(()) } else { Err(Error::BrokenOracle) }
    }

    /// Builds the layers, and says whether they reach a deficit.
    fn search(
        &mut self,
        graph: &mut impl StepGraph,
        prices: &[i64],
        surplus: &[i64],
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let Self { depths, reached, steps, untried, .. } = self;
        reached.drain(..).for_each(|node| depths[node as usize] = UNREACHED);
        steps.clear();
        reached.extend(nodes_with_surplus(surplus));
        reached.iter().for_each(|&node| depths[node as usize] = 0);

        // A deficit at the hub stands for many free seats, so it ends a path of any length.
        let hub_is_open = surplus[HUB as usize] < 0;
        untried[HUB as usize] = 0..0;
        let (mut found, mut next, mut layer_end) = (false, 0, 0);
        while next < reached.len() {
            if next == layer_end {
                reached[next..].sort_unstable();
                layer_end = reached.len();
            }
            let node = reached[next];
            let (first, depth) = (steps.len(), depths[node as usize] + 1);
            found |= surplus[node as usize] < 0;
            graph.exchanges(node, |step, cost| {
                if slack(prices, node, step.to, cost) != 0 {
                    return;
                }
                if step.to == HUB && hub_is_open {
                    found = true;
                    steps.push(step);
                    let last = steps.len() - 1;
                    steps.swap(first, last);
                    return;
                }
                if depths[step.to as usize] == UNREACHED {
                    depths[step.to as usize] = depth;
                    reached.push(step.to);
                }
                if depths[step.to as usize] == depth {
                    steps.push(step);
                }
            });
            untried[node as usize] = first as u32..steps.len() as u32;
            next += 1;
            if next % STRIDE == 0 {
                budget.spend(STRIDE as u64)?;
            }
        }
        budget.spend((next % STRIDE) as u64)?;
        Ok(found)
    }

    /// Looks depth first for a path to a deficit. A step that fails is never tried again.
    fn find_path(
        &mut self,
        graph: &mut impl StepGraph,
        source: Node,
        prices: &[i64],
        surplus: &[i64],
    ) -> bool {
        self.path.clear();
        let mut node = source;
        while surplus[node as usize] >= 0 {
            let untried = &self.untried[node as usize];
            if untried.is_empty() {
                let Some((previous, _)) = self.path.pop() else { return false };
                node = previous;
                self.untried[node as usize].start += 1;
                continue;
            }
            let step = self.steps[untried.start as usize];
            let is_dead_end =
                self.untried[step.to as usize].is_empty() && surplus[step.to as usize] >= 0;
            if !is_dead_end && graph.is_tight(node, step, prices) {
                self.path.push((node, step));
                node = step.to;
            } else {
                self.untried[node as usize].start += 1;
            }
        }
        true
    }

    /// Moves one unit along the path, and says whether it arrived. One exchange can close a later
    /// one, and the unit then waits where it is for the next search.
    fn follow_path(
        &self,
        graph: &mut impl StepGraph,
        source: Node,
        prices: &[i64],
        surplus: &mut [i64],
    ) -> Result<bool, Error> {
        let mut end = source;
        for &(from, step) in &self.path {
            if !graph.is_tight(from, step, prices) {
                break;
            }
            graph.take(from, step)?;
            end = step.to;
        }
        // `find_path` has just seen the first step open, so only a broken oracle stays put.
        if end == source {
            return Err(Error::BrokenOracle);
        }
        surplus[source as usize] -= 1;
        surplus[end as usize] += 1;
        Ok(surplus[end as usize] <= 0)
    }
}
