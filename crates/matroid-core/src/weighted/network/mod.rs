//! Capacities, laminar quotas and slots as a flow network.
//!
//! Each class of an agent is a node, with a *tree arc* to the class around it, or to the hub. Flow runs
//! from the hub down the first side's tree arcs, across the elements, and up the second side's tree arcs.
//! An *arc* carries one unit: it is an element, or joins one to a slot. The price at the start of an
//! element's arc is the first side's share of its weight.

mod build;
mod edges;
mod residual;
mod tight;

use std::ops::{Range, RangeInclusive};

use super::paths::{Node, Residual, scaled_cost, slack};
use crate::{Budget, Element, ElementSet, Error};

/// Where most arcs are tight, as under the aim `size`, most surplus finds its way with far fewer.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Full,
    /// Each bidder offers only one of its tight arcs. That halves the time of the flows for `size` and `even-right`.
    Thin,
}

#[derive(Default)]
struct TreeArc<'a> {
    around: Node,
    /// Whether the node is an agent of the first side that takes one element at most.
    is_bidder: bool,
    flow: i32,
    least: i32,
    most: i32,
    /// The gain from each unit of flow. Empty if all are 0.
    gains: &'a [i64],
}

impl TreeArc<'_> {
    /// The cost of one more unit, when `held` are flowing.
    #[inline]
    fn cost(&self, held: i32, shift: u32) -> i64 {
        self.gains.get(held as usize).map_or(0, |&gain| scaled_cost(gain, shift))
    }

    /// The flows that leave no negative slack, if a unit that is free has this slack.
    #[inline]
    fn optimal_flows(&self, free_slack: i64, shift: u32) -> RangeInclusive<i32> {
        let units_below = |bound: i64| {
            let is_below = |&gain: &i64| scaled_cost(gain, shift) + free_slack < bound;
            match self.gains {
                [] if is_below(&0) => self.most,
                gains => (gains.partition_point(is_below) as i32).clamp(self.least, self.most),
            }
        };
        units_below(0)..=units_below(1)
    }
}

#[derive(Clone, Copy)]
struct Arc {
    from: Node,
    to: Node,
    weight: i64,
}

/// For each node, the items that start there, in one array.
#[derive(Default)]
struct ByNode<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> ByNode<T> {
    fn fill(&mut self, nodes: usize, items: impl Iterator<Item = (Node, T)> + Clone)
    where
        T: Copy + Default,
    {
        crate::grouping::regroup(nodes, items, &mut self.starts, &mut self.items);
    }

    #[inline]
    fn range(&self, node: Node) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    fn of(&self, node: Node) -> &[T] {
        &self.items[self.range(node)]
    }
}

pub(super) struct Network<'a> {
    shift: u32,
    arcs: ByNode<Arc>,
    /// What each arc stands for: an element, if it is below `elements`.
    names: Vec<Element>,
    elements: usize,
    /// The arcs that carry flow, by their place in `arcs`.
    used: ElementSet,
    /// By node. A class comes after the one around it, and the hub's tree arc carries nothing.
    tree_arcs: Vec<TreeArc<'a>>,
    /// The first node of the second side.
    second_side: Node,
    /// The open steps that depend on the flow, with their costs: against an arc, and along or against a tree arc.
    turns: ByNode<(Node, i64)>,
    /// The phases so far.
    phases: usize,
    next_phase: Phase,
}

impl Network<'_> {
    /// Starts from a common independent set, in place of no flow. All weights must be 0.
    pub(super) fn hold(&mut self, set: &ElementSet) -> Result<(), Error> {
        self.tree_arcs.iter_mut().for_each(|tree_arc| tree_arc.gains = &[]);
        let members =
            Element::all(self.names.len()).filter(|at| set.contains(self.names[at.index()]));
        self.used = members.collect();
        let prices = vec![0; self.nodes()];
        let mut surplus = self.settle_tree_arcs(&prices);
        // Only those who are still to be seated in slots leave a surplus.
        if surplus.iter().any(|&units| units > 0) {
            self.send(&prices, &mut surplus, &mut Budget::unlimited())?;
        }
        Ok(())
    }

    pub(super) fn set(&self) -> ElementSet {
        let used = self.used.iter().map(|at| self.names[at.index()]);
        used.filter(|name| name.index() < self.elements).collect()
    }

    pub(super) fn shares(&self, prices: &[i64]) -> Vec<i64> {
        self.for_each_element(|arc| prices[arc.from as usize])
    }

    /// Shares in which an element with slack has some on both sides.
    pub(super) fn strict_shares(&self, prices: &[i64]) -> Vec<i64> {
        self.for_each_element(|arc| {
            let (start, end) = (prices[arc.from as usize], prices[arc.to as usize]);
            2 * start + (end - start).signum()
        })
    }

    fn for_each_element(&self, value: impl Fn(&Arc) -> i64) -> Vec<i64> {
        let mut values = vec![0; self.names.len()];
        for (name, arc) in self.names.iter().zip(&self.arcs.items) {
            values[name.index()] = value(arc);
        }
        values.truncate(self.elements);
        values
    }

    /// The start and the end of a node's tree arc.
    #[inline]
    fn tree_arc_ends(&self, node: Node) -> [Node; 2] {
        let around = self.tree_arcs[node as usize].around;
        if node < self.second_side { [around, node] } else { [node, around] }
    }

    #[inline]
    fn arc_slack(&self, arc: &Arc, prices: &[i64]) -> i64 {
        slack(prices, arc.from, arc.to, scaled_cost(arc.weight, self.shift))
    }

    #[inline]
    fn optimal_flows(&self, node: Node, prices: &[i64]) -> RangeInclusive<i32> {
        let [start, end] = self.tree_arc_ends(node);
        self.tree_arcs[node as usize].optimal_flows(slack(prices, start, end, 0), self.shift)
    }

    /// Sets a bidder's price to what its best arc is worth, and lets it take one such arc: the one
    /// that it has, or else the one with the most `room` at its end. A finer round then disturbs only
    /// those who change their minds.
    fn bid(&mut self, bidder: Node, prices: &mut [i64], room: &mut [i32]) {
        let offer = |at: usize| {
            let (arc, at) = (self.arcs.items[at], Element::new(at));
            let worth = prices[arc.to as usize] - scaled_cost(arc.weight, self.shift);
            ((worth, self.used.contains(at), room[arc.to as usize]), at)
        };
        let offers = self.arcs.range(bidder).map(offer);
        let ((best, ..), choice) = offers.max_by_key(|offer| offer.0).expect("a bidder has an arc");
        if let Some(held) = self.held_arc(bidder) {
            self.used.remove(held);
        }
        let tree_arc = &self.tree_arcs[bidder as usize];
        let reserve = if tree_arc.least > 0 { i64::MIN } else { tree_arc.cost(0, self.shift) };
        prices[bidder as usize] = best.max(reserve);
        if best > reserve || best == reserve && tree_arc.flow > 0 {
            self.used.insert(choice);
            room[self.arcs.items[choice.index()].to as usize] -= 1;
        }
    }

    fn held_arc(&self, bidder: Node) -> Option<Element> {
        self.arcs.range(bidder).map(Element::new).find(|&at| self.used.contains(at))
    }

    /// Lets each tree arc carry what its node passes on, as far as the prices allow, and returns the surplus.
    fn settle_tree_arcs(&mut self, prices: &[i64]) -> Vec<i64> {
        let mut surplus = vec![0; self.nodes()];
        for arc in self.used.iter().map(|at| self.arcs.items[at.index()]) {
            surplus[arc.from as usize] -= 1;
            surplus[arc.to as usize] += 1;
        }
        for node in (1..self.nodes() as Node).rev() {
            let [start, end] = self.tree_arc_ends(node);
            let wanted =
                if start == node { surplus[node as usize] } else { -surplus[node as usize] };
            let (fewest, most) = self.optimal_flows(node, prices).into_inner();
            let flow = wanted.clamp(fewest.into(), most.into());
            self.tree_arcs[node as usize].flow = flow as i32;
            surplus[start as usize] -= flow;
            surplus[end as usize] += flow;
        }
        surplus
    }
}
