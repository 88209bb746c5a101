//! The primal-dual method with cost scaling, on any residual graph.
//!
//! Each node has a price and a surplus. The *slack* of a step is its cost, plus the price of its
//! start, less the price of its end, and a step without slack is *tight*. The invariant is that no
//! open step has a negative slack: each side is then optimal under the prices, though the sides
//! may disagree, and a surplus marks where they do.
//!
//! A phase moves the prices by Dijkstra's distances, until tight steps lead from the surplus to the
//! deficits, and then sends all that the tight steps can carry. Costs are taken a few bits at a
//! time from the top, so that a phase finds many paths of one length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Budget, Error};

/// The largest magnitude of a weight, a gain or a price. It leaves room to add a few of them.
pub const LIMIT: i64 = 1 << 60;

pub(super) type Node = u32;

/// The node at which the agents of both sides change their counts. Its price stays 0.
pub(super) const HUB: Node = 0;

/// The bits of the costs that the first round sees, and that each later round adds.
const FIRST_BITS: u32 = 4;
const MORE_BITS: u32 = 2;

/// An attempt without scaling must halve the surplus in this many phases.
const PHASES_TO_HALVE: usize = 8;

/// How many nodes a search visits between two looks at the budget.
pub(super) const STRIDE: usize = 256;

pub(super) trait Residual {
    fn nodes(&self) -> usize;

    /// Guesses the prices for the first round, in which costs are shifted right by `shift`.
    fn first_prices(&self, shift: u32) -> Vec<i64>;

    /// Shifts the costs right by `shift` from now on, restores the invariant under these prices,
    /// and returns each node's surplus.
    fn rescale(&mut self, shift: u32, prices: &mut [i64]) -> Result<Vec<i64>, Error>;

    /// Whether phases might clear this surplus quickly even with all the bits of the costs.
    fn may_need_no_scaling(&self, _surplus: &[i64]) -> bool {
        false
    }

    /// Must come between any change and the [`steps`](Self::steps).
    fn prepare_steps(&mut self) {}

    /// Visits the end and the cost of each open step from the node.
    fn steps(&mut self, from: Node, visit: impl FnMut(Node, i64));

    /// Announces that the [`steps`](Self::steps) of these nodes come next.
    fn prefetch(&self, _nodes: &[Node]) {}

    /// Sends surplus over tight steps, which keeps the invariant. It may leave some that could arrive,
    /// but of two calls in a row, one sends something.
    fn send(&mut self, prices: &[i64], surplus: &mut [i64], _: &mut Budget) -> Result<(), Error>;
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
    // After a failed attempt without scaling, the next waits for a much smaller surplus.
    let mut worth_a_try = i64::MAX;
    loop {
        let mut surplus = graph.rescale(shift, &mut prices)?;
        if shift > 0 && total(&surplus) <= worth_a_try && graph.may_need_no_scaling(&surplus) {
            if let Some(exact) = try_all_bits(graph, finer(&prices, shift)?, budget)? {
                return Ok(exact);
            }
            worth_a_try = total(&surplus) / 4;
            surplus = graph.rescale(shift, &mut prices)?;
        }
        while total(&surplus) > 0 {
            phase(graph, &mut prices, &mut surplus, budget)?;
        }
        if shift == 0 {
            return Ok(prices);
        }
        let bits = shift.min(MORE_BITS);
        (prices, shift) = (finer(&prices, bits)?, shift - bits);
    }
}

/// Skips the remaining rounds, and gives up once the surplus falls too slowly. On a sparse assignment
/// of 48-bit costs that takes 30 phases in place of 130.
fn try_all_bits(
    graph: &mut impl Residual,
    mut prices: Vec<i64>,
    budget: &mut Budget,
) -> Result<Option<Vec<i64>>, Error> {
    let mut surplus = graph.rescale(0, &mut prices)?;
    loop {
        let before = total(&surplus);
        for _ in 0..PHASES_TO_HALVE {
            if total(&surplus) == 0 {
                return Ok(Some(prices));
            }
            phase(graph, &mut prices, &mut surplus, budget)?;
        }
        if total(&surplus) > before / 2 {
            return Ok(None);
        }
    }
}

fn phase(
    graph: &mut impl Residual,
    prices: &mut [i64],
    surplus: &mut [i64],
    budget: &mut Budget,
) -> Result<(), Error> {
    move_prices(graph, prices, surplus, budget)?;
    graph.send(prices, surplus, budget)
}

pub(super) fn total(surplus: &[i64]) -> i64 {
    surplus.iter().map(|&units| units.max(0)).sum()
}

/// The same prices, for costs with so many more bits.
fn finer(prices: &[i64], bits: u32) -> Result<Vec<i64>, Error> {
    prices.iter().map(|price| within_limit(price.saturating_mul(1 << bits))).collect()
}

fn within_limit(price: i64) -> Result<i64, Error> {
    if (-LIMIT..=LIMIT).contains(&price) { Ok(price) } else { Err(Error::Overflow) }
}

pub(super) fn nodes_with_surplus(surplus: &[i64]) -> impl Iterator<Item = Node> {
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
    graph.prepare_steps();
    let mut search = Search::new(prices, surplus);
    // Only a least count can trap a surplus: any other can go back the way that it came.
    let farthest = search.farthest_deficit(graph, budget)?.ok_or(Error::Unmet)?;
    let raised = search.raised;
    let at_hub = raised[HUB as usize].min(farthest);
    for (price, raised) in prices.iter_mut().zip(raised) {
        *price = within_limit(raised.min(*price + farthest) - at_hub)?;
    }
    Ok(())
}

/// Dijkstra's search from the surplus. Most steps that it follows are tight, and bypass the heap.
struct Search<'a> {
    prices: &'a [i64],
    surplus: &'a [i64],
    /// Each price plus the least distance known, so that one look-up tests a step.
    raised: Vec<i64>,
    distance: i64,
    /// The nodes at that distance.
    wave: Vec<Node>,
    farther: BinaryHeap<Reverse<(i64, Node)>>,
}

impl<'a> Search<'a> {
    fn new(prices: &'a [i64], surplus: &'a [i64]) -> Self {
        let wave = Vec::from_iter(nodes_with_surplus(surplus));
        let mut raised = vec![i64::MAX; prices.len()];
        wave.iter().for_each(|&node| raised[node as usize] = prices[node as usize]);
        Self { prices, surplus, raised, distance: 0, wave, farther: BinaryHeap::new() }
    }

    /// Goes on until every deficit is reached that can be, and returns the distance of the last.
    fn farthest_deficit(
        &mut self,
        graph: &mut impl Residual,
        budget: &mut Budget,
    ) -> Result<Option<i64>, Error> {
        let mut unreached = self.surplus.iter().filter(|&&units| units < 0).count();
        let (mut farthest, mut batch, mut unspent) = (None, Vec::new(), 0);
        while !self.wave.is_empty() || self.start_next_wave()? {
            std::mem::swap(&mut batch, &mut self.wave);
            let deficits = batch.iter().filter(|&&node| self.surplus[node as usize] < 0).count();
            if deficits > 0 {
                farthest = Some(self.distance);
            }
            unreached -= deficits;
            if unreached == 0 {
                break;
            }
            // Nodes in order read memory in order.
            batch.sort_unstable();
            for nodes in batch.chunks(STRIDE) {
                graph.prefetch(nodes);
                nodes.iter().try_for_each(|&node| self.follow_steps(graph, node))?;
                unspent += nodes.len();
                if unspent >= STRIDE {
                    budget.spend(std::mem::take(&mut unspent) as u64)?;
                }
            }
            batch.clear();
        }
        budget.spend(unspent as u64)?;
        Ok(farthest)
    }

    #[inline]
    fn follow_steps(&mut self, graph: &mut impl Residual, node: Node) -> Result<(), Error> {
        let (here, mut is_sound) = (self.raised[node as usize], true);
        graph.steps(node, |to, cost| {
            if here + cost < self.raised[to as usize] {
                self.raised[to as usize] = here + cost;
                let distance = here + cost - self.prices[to as usize];
                is_sound &= distance >= self.distance;
                match distance == self.distance {
                    true => self.wave.push(to),
                    false => self.farther.push(Reverse((distance, to))),
                }
            }
        });
        if is_sound { Ok(()) } else { Err(Error::BrokenOracle) }
    }

    /// False if no node is left.
    fn start_next_wave(&mut self) -> Result<bool, Error> {
        while let Some(&Reverse((distance, node))) = self.farther.peek()
            && (self.wave.is_empty() || distance == self.distance)
        {
            self.farther.pop();
            // A node that was found again at a shorter distance has had its turn.
            if self.raised[node as usize] - self.prices[node as usize] == distance {
                self.distance = within_limit(distance)?;
                self.wave.push(node);
            }
        }
        Ok(!self.wave.is_empty())
    }
}
