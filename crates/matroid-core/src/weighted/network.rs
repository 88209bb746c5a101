//! Capacities and laminar quotas as a flow network.
//!
//! Each class of an agent is a node, with a *stem* to the class around it, or to the hub. Flow runs
//! from the hub down the first side's stems, across the elements, and up the second side's stems.
//! The price of an element's class on the first side is that side's share of its weight.

use std::hint::black_box;
use std::ops::RangeInclusive;

use super::paths::{HUB, Node, Residual, Step, scaled_cost, slack};
use super::valuation::{Part, Valuation};
use crate::{Element, ElementSet, Error};

struct Stem<'a> {
    flow: u32,
    least: u32,
    most: u32,
    /// The gain from each unit of flow. Empty if all are 0.
    gains: &'a [i64],
}

impl Stem<'_> {
    /// The cost of one more unit, when `held` are flowing.
    #[inline]
    fn cost(&self, held: u32, shift: u32) -> i64 {
        self.gains.get(held as usize).map_or(0, |&gain| scaled_cost(gain, shift))
    }

    /// The flows that leave no negative slack, if a unit that is free has this slack.
    fn optimal_flows(&self, free_slack: i64, shift: u32) -> RangeInclusive<u32> {
        let units_below = |bound: i64| {
            let is_below = |&gain: &i64| scaled_cost(gain, shift) + free_slack < bound;
            match self.gains {
                [] if is_below(&0) => self.most,
                gains => (gains.partition_point(is_below) as u32).clamp(self.least, self.most),
            }
        };
        units_below(0)..=units_below(1)
    }
}

/// For each node, the items that start there, in one array.
#[derive(Default)]
struct ByNode<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> ByNode<T> {
    fn fill(&mut self, nodes: usize, items: impl Iterator<Item = (Node, T)> + Clone) {
        crate::grouping::regroup(nodes, items, &mut self.starts, &mut self.items);
    }

    #[inline]
    fn of(&self, node: Node) -> &[T] {
        &self.items[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

/// The elements that the searches look at. With fine weights most others soon have so much slack
/// that no price will move as far, and the result is the same without them. On a dense matrix of
/// random 48-bit weights that saves five sixths of the time.
struct Shortlist {
    elements: Vec<u32>,
    /// An element with this much slack is left out.
    cutoff: i64,
    /// No element that is left out has less slack than this.
    margin: Option<i64>,
}

/// It grows whenever the prices move further.
const FIRST_CUTOFF: i64 = 16;

impl Shortlist {
    fn of_all(elements: usize, cutoff: i64) -> Self {
        Self { elements: (0..elements as u32).collect(), cutoff, margin: None }
    }

    fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        self.elements.iter().map(|&element| element as usize)
    }
}

/// The arcs are the elements, and then the stems. Step 2a goes along arc a, and 2a + 1 against it.
pub(super) struct Network<'a> {
    weights: &'a [i64],
    shift: u32,
    /// The start and the end of each arc.
    ends: Vec<[Node; 2]>,
    used: Vec<bool>,
    /// Stem i belongs to node i + 1. A class comes after the one around it.
    stems: Vec<Stem<'a>>,
    /// The first node of the second side.
    second_side: Node,
    shortlist: Shortlist,
    /// The steps along the shortlist's elements, and those along and against stems.
    steps: ByNode<u32>,
    /// The steps against the elements in use, with their costs: at a place, few among its many.
    returns: ByNode<(Step, i64)>,
    returns_are_stale: bool,
    /// The steps that may be tight at the current prices: far fewer than all.
    candidates: ByNode<Step>,
}

impl<'a> Network<'a> {
    /// The network without flow, or `None` if an agent has more than laminar quotas.
    pub(super) fn new(
        sides: [&'a Valuation; 2],
        weights: &'a [i64],
    ) -> Result<Option<Self>, Error> {
        let mut this = Self {
            weights,
            shift: 0,
            ends: Vec::with_capacity(weights.len() + sides[0].count() + sides[1].count()),
            used: vec![false; weights.len()],
            stems: Vec::new(),
            second_side: 0,
            shortlist: Shortlist::of_all(weights.len(), FIRST_CUTOFF),
            steps: ByNode::default(),
            returns: ByNode::default(),
            returns_are_stale: true,
            candidates: ByNode::default(),
        };
        this.ends.resize(weights.len(), [HUB; 2]);
        for (side, valuation) in sides.into_iter().enumerate() {
            this.second_side = this.nodes() as Node;
            for part in valuation.parts() {
                if !this.add_agent(side, part) {
                    return Ok(None);
                }
            }
        }
        if this.stems.iter().any(|stem| stem.least > stem.most) {
            return Err(Error::Unmet);
        }
        let (size, limit) = (this.ends.len(), i32::MAX as usize);
        if size > limit {
            return Err(Error::TooLarge { size, limit });
        }
        this.list_steps();
        Ok(Some(this))
    }

    fn list_steps(&mut self) {
        let along_elements = self.shortlist.elements.iter().map(|arc| 2 * arc);
        let steps = along_elements.chain(2 * self.used.len() as u32..2 * self.ends.len() as u32);
        let starts = self.ends.as_flattened();
        self.steps.fill(self.stems.len() + 1, steps.map(|step| (starts[step as usize], step)));
    }

    /// Leaves out the elements with much slack, and says whether there were any.
    fn shorten_list(&mut self, prices: &[i64]) -> bool {
        let mut elements = std::mem::take(&mut self.shortlist.elements);
        let (before, cutoff) = (elements.len(), self.shortlist.cutoff);
        elements.retain(|&element| self.element_slack(element as usize, prices) < cutoff);
        let is_shorter = elements.len() < before;
        if is_shorter {
            self.shortlist.margin = Some(self.shortlist.margin.map_or(cutoff, |it| it.min(cutoff)));
        }
        self.shortlist.elements = elements;
        is_shorter
    }

    /// Adds the agent's classes, and says whether they are all that limits it.
    fn add_agent(&mut self, side: usize, part: Part<'a>) -> bool {
        let laminar = if part.is_plain { None } else { part.matroid.as_laminar() };
        if !part.is_plain && laminar.is_none() {
            return false;
        }
        let root = self.nodes() as Node;
        let mut add_class = |around: Node, least: usize, quota: usize, gains| {
            let node = self.stems.len() as Node + 1;
            let (least, most) = (least.min(part.most + 1) as u32, quota.min(part.most) as u32);
            self.stems.push(Stem { flow: 0, least, most, gains });
            self.ends.push(if side == 0 { [around, node] } else { [node, around] });
        };
        match &laminar {
            None => add_class(HUB, part.least, part.most, part.gains),
            Some(laminar) => {
                for (around, quota) in laminar.tree() {
                    match around {
                        None => add_class(HUB, part.least, quota, part.gains),
                        Some(around) => add_class(root + around, 0, quota, &[]),
                    }
                }
            }
        }
        for position in part.positions() {
            let class = laminar.as_ref().map_or(0, |laminar| laminar.smallest_class(position));
            self.ends[part.element(position).index()][side] = root + class;
        }
        true
    }

    /// The class around a node's class, or the hub.
    fn around(&self, node: Node) -> Node {
        let [start, end] = self.ends[self.weights.len() + node as usize - 1];
        if start == node { end } else { start }
    }

    /// Starts from a common independent set, in place of no flow.
    pub(super) fn hold(&mut self, set: &ElementSet) {
        for element in set.iter() {
            self.used[element.index()] = true;
            for node in self.ends[element.index()] {
                self.stems[node as usize - 1].flow += 1;
            }
        }
        for node in (1..self.nodes() as Node).rev() {
            let around = self.around(node);
            if around != HUB {
                self.stems[around as usize - 1].flow += self.stems[node as usize - 1].flow;
            }
        }
    }

    pub(super) fn set(&self) -> ElementSet {
        Element::all(self.used.len()).filter(|e| self.used[e.index()]).collect()
    }

    pub(super) fn shares(&self, prices: &[i64]) -> Vec<i64> {
        self.ends[..self.used.len()].iter().map(|ends| prices[ends[0] as usize]).collect()
    }

    /// Shares in which an element with slack has some on both sides.
    pub(super) fn strict_shares(&self, prices: &[i64]) -> Vec<i64> {
        let share = |ends: &[Node; 2]| {
            let [start, end] = ends.map(|node| prices[node as usize]);
            2 * start + (end - start).signum()
        };
        self.ends[..self.used.len()].iter().map(share).collect()
    }

    fn list_returns(&mut self) {
        let used: Vec<usize> =
            self.shortlist.iter().filter(|&element| self.used[element]).collect();
        let back = |&element: &usize| {
            let [start, end] = self.ends[element];
            let step = Step { to: start, arc: 2 * element as u32 + 1 };
            (end, (step, -scaled_cost(self.weights[element], self.shift)))
        };
        self.returns.fill(self.stems.len() + 1, used.iter().map(back));
        self.returns_are_stale = false;
    }

    /// The cost of a step, if it is open.
    #[inline]
    fn cost(&self, step: u32) -> Option<i64> {
        let (arc, is_back) = (step as usize / 2, step % 2 == 1);
        let Some(stem) = arc.checked_sub(self.used.len()) else {
            if self.used[arc] != is_back {
                return None;
            }
            let cost = scaled_cost(self.weights[arc], self.shift);
            return Some(if is_back { -cost } else { cost });
        };
        let stem = &self.stems[stem];
        if is_back {
            (stem.flow > stem.least).then(|| -stem.cost(stem.flow - 1, self.shift))
        } else {
            (stem.flow < stem.most).then(|| stem.cost(stem.flow, self.shift))
        }
    }

    /// The slack of using an element.
    #[inline]
    fn element_slack(&self, element: usize, prices: &[i64]) -> i64 {
        let [start, end] = self.ends[element];
        slack(prices, start, end, scaled_cost(self.weights[element], self.shift))
    }

    fn optimal_flows(&self, stem: usize, prices: &[i64]) -> RangeInclusive<u32> {
        let [start, end] = self.ends[self.used.len() + stem];
        self.stems[stem].optimal_flows(slack(prices, start, end, 0), self.shift)
    }

    #[inline]
    fn is_open_and_tight(&self, from: Node, step: Step, prices: &[i64]) -> bool {
        match self.used.get(step.arc as usize / 2) {
            // The cost of an element does not depend on the flow.
            Some(&used) => used == (step.arc % 2 == 1),
            None => self.cost(step.arc).is_some_and(|cost| slack(prices, from, step.to, cost) == 0),
        }
    }
}

impl Residual for Network<'_> {
    fn nodes(&self) -> usize {
        self.stems.len() + 1
    }

    /// Each agent of the first side takes its greatest weight as the price of all its classes.
    fn first_prices(&self, shift: u32) -> Vec<i64> {
        let mut best = vec![None; self.second_side as usize];
        for (ends, &weight) in self.ends.iter().zip(self.weights) {
            let best = &mut best[ends[0] as usize];
            *best = Some(-scaled_cost(weight, shift)).max(*best);
        }
        for node in (1..self.second_side).rev() {
            let around = self.around(node) as usize;
            best[around] = best[around].max(best[node as usize]);
        }
        let mut prices = vec![0; self.nodes()];
        for node in 1..self.second_side {
            prices[node as usize] = match self.around(node) {
                HUB => best[node as usize].unwrap_or(0),
                around => prices[around as usize],
            };
        }
        prices
    }

    fn rescale(&mut self, shift: u32, prices: &mut [i64]) -> Result<Vec<i64>, Error> {
        // The slack of an unused element grows at least as the prices do.
        if let Some(margin) = &mut self.shortlist.margin {
            *margin = margin.saturating_mul(1 << (self.shift - shift));
        }
        (self.shift, self.returns_are_stale) = (shift, true);
        if self.shorten_list(prices) {
            self.list_steps();
        }
        let mut surplus = vec![0; self.nodes()];
        let mut carry = |[start, end]: [Node; 2], flow: u32| {
            surplus[start as usize] -= i64::from(flow);
            surplus[end as usize] += i64::from(flow);
        };
        for element in self.shortlist.iter() {
            let slack = self.element_slack(element, prices);
            self.used[element] = slack < 0 || slack == 0 && self.used[element];
            if self.used[element] {
                carry(self.ends[element], 1);
            }
        }
        for stem in 0..self.stems.len() {
            let (fewest, most) = self.optimal_flows(stem, prices).into_inner();
            self.stems[stem].flow = self.stems[stem].flow.clamp(fewest, most);
            carry(self.ends[self.used.len() + stem], self.stems[stem].flow);
        }
        Ok(surplus)
    }

    #[inline]
    fn steps(&mut self, from: Node, mut visit: impl FnMut(Step, i64)) {
        if self.returns_are_stale {
            self.list_returns();
        }
        self.returns.of(from).iter().for_each(|&(step, cost)| visit(step, cost));
        for &arc in self.steps.of(from) {
            if let Some(cost) = self.cost(arc) {
                visit(Step { to: self.ends.as_flattened()[arc as usize ^ 1], arc }, cost);
            }
        }
    }

    fn vouch_for(&mut self, distance: i64, prices: &[i64]) -> bool {
        match &mut self.shortlist.margin {
            None => true,
            Some(margin) if distance < *margin => {
                *margin -= distance;
                true
            }
            Some(_) => {
                let cutoff = self.shortlist.cutoff.max(distance).saturating_mul(4);
                self.shortlist = Shortlist::of_all(self.used.len(), cutoff);
                self.shorten_list(prices);
                self.list_steps();
                false
            }
        }
    }

    /// Loads that nothing branches on, so that their cache misses overlap.
    fn prefetch(&self, nodes: &[Node]) {
        let stems =
            nodes.iter().filter_map(|&node| self.stems.get((node as usize).wrapping_sub(1)));
        black_box(stems.fold(0, |all, stem| all ^ stem.flow));
        let arcs = || {
            let first_and_last = |&node: &Node| match *self.steps.of(node) {
                [first, .., element, stem] => [first, element, stem],
                _ => [0; 3],
            };
            nodes.iter().flat_map(first_and_last).map(|step| step as usize / 2)
        };
        black_box(arcs().fold(0, |all, arc| all ^ arc));
        black_box(arcs().fold(0, |all, arc| {
            let weight = self.weights.get(arc).copied().unwrap_or(0);
            let used = self.used.get(arc).is_some_and(|&used| used);
            all ^ weight ^ i64::from(self.ends[arc][0]) ^ i64::from(used)
        }));
    }

    fn fix_prices(&mut self, prices: &[i64], surplus: &[i64]) {
        let size = self.used.len();
        let elements =
            self.shortlist.iter().filter(|&element| self.element_slack(element, prices) == 0);
        let stems = (0..self.stems.len()).filter(|&stem| {
            let flows = self.optimal_flows(stem, prices);
            flows.start() < flows.end()
        });
        let mut arcs: Vec<u32> =
            elements.chain(stems.map(|stem| size + stem)).map(|arc| arc as u32).collect();
        // No path passes a node with a single arc, such as an applicant who is content.
        let mut degrees = vec![0u8; self.nodes()];
        for node in arcs.iter().flat_map(|&arc| self.ends[arc as usize]) {
            degrees[node as usize] = degrees[node as usize].saturating_add(1);
        }
        let is_on_a_path = |node: Node| degrees[node as usize] > 1 || surplus[node as usize] != 0;
        arcs.retain(|&arc| self.ends[arc as usize].into_iter().all(is_on_a_path));
        let both_ways = |&arc: &u32| {
            let [start, end] = self.ends[arc as usize];
            [(start, Step { to: end, arc: 2 * arc }), (end, Step { to: start, arc: 2 * arc + 1 })]
        };
        self.candidates.fill(self.stems.len() + 1, arcs.iter().flat_map(both_ways));
    }

    #[inline]
    fn tight_steps(&mut self, from: Node, prices: &[i64], mut visit: impl FnMut(Step)) {
        for &step in self.candidates.of(from) {
            if self.is_open_and_tight(from, step, prices) {
                visit(step);
            }
        }
    }

    #[inline]
    fn is_tight(&mut self, from: Node, step: Step, prices: &[i64]) -> bool {
        self.is_open_and_tight(from, step, prices)
    }

    #[inline]
    fn take(&mut self, _: Node, step: Step) -> Result<(), Error> {
        let (arc, is_back) = (step.arc as usize / 2, step.arc % 2 == 1);
        match arc.checked_sub(self.used.len()) {
            None => (self.used[arc], self.returns_are_stale) = (!is_back, true),
            Some(stem) if is_back => self.stems[stem].flow -= 1,
            Some(stem) => self.stems[stem].flow += 1,
        }
        Ok(())
    }
}
