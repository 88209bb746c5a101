//! The network as the search for shortest paths sees it.

use std::hint::black_box;
use std::ops::Range;

use super::{Network, Phase};
use crate::weighted::paths::{HUB, Node, Residual, scaled_cost};
use crate::{Budget, Element, Error};

/// With every bit of the costs, a phase brings each deficit about one unit. Up to this many units at
/// a node, that tends to take fewer phases than scaling does.
const FEW_UNITS: i64 = 4;

impl Residual for Network<'_> {
    fn nodes(&self) -> usize {
        self.tree_arcs.len()
    }

    /// Each agent of the first side takes its greatest weight as the price of all its classes.
    fn first_prices(&self, shift: u32) -> Vec<i64> {
        let first_side = 1..self.second_side;
        let mut best = vec![None; self.second_side as usize];
        for node in first_side.clone().rev() {
            let own = self.arcs.of(node).iter().map(|arc| -scaled_cost(arc.weight, shift)).max();
            best[node as usize] = best[node as usize].max(own);
            let around = self.tree_arcs[node as usize].around as usize;
            best[around] = best[around].max(best[node as usize]);
        }
        let mut prices = vec![0; self.nodes()];
        for node in first_side {
            prices[node as usize] = match self.tree_arcs[node as usize].around {
                HUB => best[node as usize].unwrap_or(0),
                around => prices[around as usize],
            };
        }
        prices
    }

    fn rescale(&mut self, shift: u32, prices: &mut [i64]) -> Result<Vec<i64>, Error> {
        (self.shift, self.next_phase) = (shift, Phase::Thin);
        let mut room = Vec::from_iter(self.tree_arcs.iter().map(|tree_arc| tree_arc.most));
        for node in 0..self.nodes() as Node {
            if self.tree_arcs[node as usize].is_bidder {
                self.bid(node, prices, &mut room);
                continue;
            }
            for at in self.arcs.range(node) {
                match self.arc_slack(&self.arcs.items[at], prices) {
                    ..0 => _ = self.used.insert(Element::new(at)),
                    0 => {}
                    1.. => _ = self.used.remove(Element::new(at)),
                }
            }
        }
        Ok(self.settle_tree_arcs(prices))
    }

    fn may_need_no_scaling(&self, surplus: &[i64]) -> bool {
        surplus.iter().all(|units| units.abs() <= FEW_UNITS)
    }

    fn prepare_steps(&mut self) {
        let mut turns = Vec::with_capacity(self.turns.items.len());
        for arc in self.used.iter().map(|at| self.arcs.items[at.index()]) {
            turns.push((arc.to, (arc.from, -scaled_cost(arc.weight, self.shift))));
        }
        for (node, tree_arc) in (0..).zip(&self.tree_arcs) {
            let [start, end] = self.tree_arc_ends(node);
            if tree_arc.flow < tree_arc.most {
                turns.push((start, (end, tree_arc.cost(tree_arc.flow, self.shift))));
            }
            if tree_arc.flow > tree_arc.least {
                turns.push((end, (start, -tree_arc.cost(tree_arc.flow - 1, self.shift))));
            }
        }
        self.turns.fill(self.tree_arcs.len(), turns.iter().copied());
    }

    #[inline]
    fn steps(&mut self, from: Node, mut visit: impl FnMut(Node, i64)) {
        self.turns.of(from).iter().for_each(|&(to, cost)| visit(to, cost));
        for (at, arc) in self.arcs.range(from).zip(self.arcs.of(from)) {
            if !self.used.contains(Element::new(at)) {
                visit(arc.to, scaled_cost(arc.weight, self.shift));
            }
        }
    }

    /// Loads that nothing branches on, so that their cache misses overlap. A million pairs with scores
    /// take 1.2 times as long without.
    fn prefetch(&self, nodes: &[Node]) {
        let last = self.arcs.items.len().saturating_sub(1);
        let touch = |&node: &Node| {
            let Range { start, end } = self.arcs.range(node);
            let to = |at: usize| self.arcs.items.get(at.min(last)).map_or(0, |arc| arc.to);
            to(start) ^ to(start.midpoint(end)) ^ to(end) ^ self.turns.starts[node as usize]
        };
        black_box(nodes.iter().map(touch).fold(0, |all, one| all ^ one));
    }

    fn send(
        &mut self,
        prices: &[i64],
        surplus: &mut [i64],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.send_through_edges(prices, surplus, budget)
    }
}
