//! The primal-dual method with cost scaling, on any residual graph.
//!
//! Each node has a price and a surplus. The *slack* of a step is its cost, plus the price of its
//! start, less the price of its end, and a step without slack is *tight*. The invariant is that no
//! open step has a negative slack: each side is then optimal under the prices, though the sides
//! may disagree, and a surplus marks where they do.
//!
//! A phase moves the prices by Dijkstra's distances, until tight steps lead from the surplus to the
//! deficits, and then sends all that the tight steps can carry, as in Dinic's algorithm. Costs are
//! taken a few bits at a time from the top, so that a phase finds many paths of one length.

use std::collections::BTreeMap;

use super::LIMIT;
use crate::{Budget, Error};

pub(super) type Node = u32;

/// The node at which the agents of both sides change their counts. Its price stays 0.
pub(super) const HUB: Node = 0;

/// The bits of the costs that the first round sees, and that each later round adds.
const FIRST_BITS: u32 = 4;
const MORE_BITS: u32 = 2;

/// How many nodes a search visits between two looks at the budget.
const STRIDE: usize = 256;

/// A way to move one unit of surplus. The graph chooses what `arc` means.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub(super) to: Node,
    pub(super) arc: u32,
}

pub(super) trait Residual {
    fn nodes(&self) -> usize;

    /// Guesses the prices for the first round, in which costs are shifted right by `shift`.
    fn first_prices(&self, shift: u32) -> Vec<i64>;

    /// Shifts the costs right by `shift` from now on, restores the invariant under these prices,
    /// and returns each node's surplus.
    fn rescale(&mut self, shift: u32, prices: &mut [i64]) -> Result<Vec<i64>, Error>;

    /// Visits each open step from the node, with its cost.
    fn steps(&mut self, from: Node, visit: impl FnMut(Step, i64));

    /// Whether [`steps`](Self::steps) has left out none with a slack of `distance` or less. If so,
    /// the prices then move by that much at most. If not, it leaves out fewer from now on.
    fn vouch_for(&mut self, _distance: i64, _prices: &[i64]) -> bool {
        true
    }

    /// Announces that the [`steps`](Self::steps) of these nodes come next.
    fn prefetch(&self, _nodes: &[Node]) {}

    /// Announces the prices at which [`tight_steps`](Self::tight_steps) will be asked for. Those
    /// may leave out a step that is on no path from a surplus to a deficit.
    fn fix_prices(&mut self, _prices: &[i64], _surplus: &[i64]) {}

    fn tight_steps(&mut self, from: Node, prices: &[i64], mut visit: impl FnMut(Step)) {
        self.steps(from, |step, cost| {
            if slack(prices, from, step.to, cost) == 0 {
                visit(step);
            }
        });
    }

    /// Whether a step that was tight at these prices is still open and tight.
    fn is_tight(&mut self, from: Node, step: Step, prices: &[i64]) -> bool;

    /// Takes a tight step. That keeps the invariant.
    fn take(&mut self, from: Node, step: Step) -> Result<(), Error>;
}

#[inline]
pub(super) fn slack(prices: &[i64], from: Node, to: Node, cost: i64) -> i64 {
    cost + prices[from as usize] - prices[to as usize]
}

/// The cost of a weight or a gain, without its low bits. It is rounded down, so that more bits
/// never make an unused element more attractive than the prices allow.
#[inline]
pub(super) fn scaled_cost(gain: i64, shift: u32) -> i64 {
    -gain >> shift
}

/// Clears every surplus, and returns the final prices. No cost is above `magnitude`.
pub(super) fn balance(
    graph: &mut impl Residual,
    magnitude: u64,
    budget: &mut Budget,
) -> Result<Vec<i64>, Error> {
    let mut shift = (u64::BITS - magnitude.leading_zeros()).saturating_sub(FIRST_BITS);
    let mut prices = graph.first_prices(shift);
    let mut layers = Layers::new(graph.nodes());
    loop {
        let mut surplus = graph.rescale(shift, &mut prices)?;
        while surplus.iter().any(|&units| units > 0) {
            move_prices(graph, &mut prices, &surplus, budget)?;
            graph.fix_prices(&prices, &surplus);
            layers.send_all(graph, &prices, &mut surplus, budget)?;
        }
        if shift == 0 {
            return Ok(prices);
        }
        let bits = shift.min(MORE_BITS);
        shift -= bits;
        for price in &mut prices {
            *price = within_limit(*price << bits)?;
        }
    }
}

fn within_limit(price: i64) -> Result<i64, Error> {
    if price.abs() <= LIMIT { Ok(price) } else { Err(Error::Overflow) }
}

fn nodes_with_surplus(surplus: &[i64]) -> impl Iterator<Item = Node> {
    (0..).zip(surplus).filter(|(_, units)| **units > 0).map(|(node, _)| node)
}

/// Adds to each price the node's distance from the surplus, but no more than that of the farthest
/// deficit. Shortest paths become tight, and by the triangle inequality no slack turns negative.
fn move_prices(
    graph: &mut impl Residual,
    prices: &mut [i64],
    surplus: &[i64],
    budget: &mut Budget,
) -> Result<(), Error> {
    let (distances, farthest) = loop {
        let found = search_deficits(graph, prices, surplus, budget)?;
        if graph.vouch_for(found.radius, prices) {
            // Only a least count can trap a surplus: any other can go back the way that it came.
            break (found.distances, found.farthest_deficit.ok_or(Error::Unmet)?);
        }
    };
    let at_hub = distances[HUB as usize].min(farthest);
    for (price, distance) in prices.iter_mut().zip(distances) {
        *price = within_limit(*price + distance.min(farthest) - at_hub)?;
    }
    Ok(())
}

struct Search {
    distances: Vec<i64>,
    farthest_deficit: Option<i64>,
    /// A step with more slack than this would have changed nothing.
    radius: i64,
}

/// Dijkstra's search from the surplus, until every deficit is reached.
fn search_deficits(
    graph: &mut impl Residual,
    prices: &[i64],
    surplus: &[i64],
    budget: &mut Budget,
) -> Result<Search, Error> {
    let mut distances = vec![i64::MAX; prices.len()];
    let mut by_distance = BTreeMap::from([(0, Vec::from_iter(nodes_with_surplus(surplus)))]);
    by_distance[&0].iter().for_each(|&node| distances[node as usize] = 0);
    let mut unreached_deficits = surplus.iter().filter(|&&units| units < 0).count();
    let (mut farthest_deficit, mut is_sound) = (None, true);

    while let Some((distance, mut wave)) = by_distance.pop_first() {
        within_limit(distance)?;
        // A node that was found again at a shorter distance has had its turn.
        wave.retain(|&node| distances[node as usize] == distance);
        let deficits = wave.iter().filter(|&&node| surplus[node as usize] < 0).count();
        if deficits > 0 {
            farthest_deficit = Some(distance);
        }
        unreached_deficits -= deficits;
        if unreached_deficits == 0 {
            return Ok(Search { distances, farthest_deficit, radius: distance });
        }
        // Nodes in order read memory in order.
        wave.sort_unstable();
        for nodes in wave.chunks(STRIDE) {
            budget.spend(nodes.len() as u64)?;
            graph.prefetch(nodes);
            for &node in nodes {
                graph.steps(node, |step, cost| {
                    let length = slack(prices, node, step.to, cost);
                    is_sound &= length >= 0;
                    if distance + length < distances[step.to as usize] {
                        distances[step.to as usize] = distance + length;
                        by_distance.entry(distance + length).or_default().push(step.to);
                    }
                });
            }
        }
        if !is_sound {
            return Err(Error::BrokenOracle);
        }
    }
    Ok(Search { distances, farthest_deficit, radius: i64::MAX })
}

const UNREACHED: u32 = u32::MAX;

/// The tight steps that lead one layer further from the surplus, by breadth-first search.
struct Layers {
    depths: Vec<u32>,
    /// The nodes that have a depth, those with a surplus first.
    reached: Vec<Node>,
    steps: Vec<Step>,
    /// For each reached node, its part of `steps` that may still lead to a deficit.
    untried: Vec<std::ops::Range<u32>>,
    path: Vec<(Node, Step)>,
}

impl Layers {
    fn new(nodes: usize) -> Self {
        Self {
            depths: vec![UNREACHED; nodes],
            reached: Vec::new(),
            steps: Vec::new(),
            untried: vec![0..0; nodes],
            path: Vec::new(),
        }
    }

    /// Sends surplus over tight steps, until they lead to no deficit.
    fn send_all(
        &mut self,
        graph: &mut impl Residual,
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
        graph: &mut impl Residual,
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
            graph.tight_steps(node, prices, |step| {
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
        graph: &mut impl Residual,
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
        graph: &mut impl Residual,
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
