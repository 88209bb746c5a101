//! The exchange graph of any two matroids.
//!
//! Each side holds a set of its own, and an element has a surplus if only the first side holds it.
//! The nodes are the hub, the elements and the agents. An element's price is the first side's share
//! of its weight. An agent has a *count*, which stands for how many elements it holds; its node
//! carries any difference as a surplus.
//!
//! | a step from | to | on the first side | on the second side |
//! |---|---|---|---|
//! | an element | an element | drops the one, and adds the other | adds the one, and drops the other |
//! | an element | its agent | drops it | adds it |
//! | an agent | its element | adds it | drops it |
//! | an agent | the hub | lowers its count | raises its count |
//! | the hub | an agent | raises its count | lowers its count |
//!
//! A plain capacity only bounds the count, so it needs no circuits.

use std::cmp::Reverse;

use super::circuits::Circuits;
use super::layers::{Layers, Step, StepGraph};
use super::paths::{HUB, Node, Residual, scaled_cost, slack};
use super::valuation::{Part, Valuation};
use crate::{Budget, Element, ElementSet, Error};

const FIRST: usize = 0;
const SECOND: usize = 1;

struct Agent<'a> {
    part: Part<'a>,
    side: usize,
    count: usize,
    /// `None` for a plain capacity.
    circuits: Option<Box<Circuits<'a>>>,
}

impl Agent<'_> {
    /// The cost of raising the count, or of lowering it, if its bounds allow that.
    fn cost_of_count(&self, raise: bool, shift: u32) -> Option<i64> {
        let cost = |held| scaled_cost(self.part.next_gain(held), shift);
        if raise {
            (self.count < self.part.most).then(|| cost(self.count))
        } else {
            (self.count > self.part.least).then(|| -cost(self.count - 1))
        }
    }

    fn can_add(&mut self, position: Element) -> bool {
        self.circuits.as_mut().is_none_or(|circuits| circuits.circuit(position).is_none())
    }
}

#[derive(Clone, Copy)]
enum Place {
    Hub,
    Element(Element),
    /// An index among the agents of both sides.
    Agent(usize),
}

/// What a step does to its side's set.
struct Change {
    added: Option<Element>,
    dropped: Option<Element>,
}

pub(super) struct Exchanges<'a> {
    sides: [&'a Valuation<'a>; 2],
    weights: &'a [i64],
    shift: u32,
    /// The first side's agents, and then the second's.
    agents: Vec<Agent<'a>>,
    held: [ElementSet; 2],
}

fn element_node(element: Element) -> Node {
    element.index() as Node + 1
}

impl<'a> Exchanges<'a> {
    pub(super) fn new(sides: [&'a Valuation; 2], weights: &'a [i64]) -> Result<Self, Error> {
        let mut agents = Vec::new();
        for (side, valuation) in sides.into_iter().enumerate() {
            agents.extend(valuation.parts().map(|part| {
                let circuits = (!part.is_plain).then(|| Box::new(Circuits::new(part.matroid)));
                Agent { part, side, count: 0, circuits }
            }));
        }
        let (size, limit) = (weights.len() + agents.len(), Node::MAX as usize - 1);
        if size > limit {
            return Err(Error::TooLarge { size, limit });
        }
        Ok(Self { sides, weights, shift: 0, agents, held: Default::default() })
    }

    /// Starts from a common independent set, in place of the empty one.
    pub(super) fn hold(&mut self, set: &ElementSet) -> Result<(), Error> {
        for side in [FIRST, SECOND] {
            for element in set.iter() {
                self.apply(side, Change { added: Some(element), dropped: None })?;
                let (agent, _) = self.locate(side, element);
                self.agents[agent].count += 1;
            }
        }
        Ok(())
    }

    pub(super) fn set(&self) -> ElementSet {
        self.held[FIRST].clone()
    }

    pub(super) fn shares(&self, prices: &[i64]) -> Vec<i64> {
        prices[1..=self.weights.len()].to_vec()
    }

    fn agent_node(&self, agent: usize) -> Node {
        (1 + self.weights.len() + agent) as Node
    }

    fn place(&self, node: Node) -> Place {
        match (node as usize).checked_sub(1) {
            None => Place::Hub,
            Some(index) if index < self.weights.len() => Place::Element(Element::new(index)),
            Some(index) => Place::Agent(index - self.weights.len()),
        }
    }

    /// An element's agent on one side, and its position there.
    fn locate(&self, side: usize, element: Element) -> (usize, Element) {
        let (agent, position) = self.sides[side].locate(element);
        (agent + side * self.sides[FIRST].count(), position)
    }

    /// The cost of adding an element. The second side bears it all, and prices move it across.
    fn cost_of(&self, element: Element) -> i64 {
        scaled_cost(self.weights[element.index()], self.shift)
    }

    /// The agent of a step to or from the hub, and whether the step raises its count.
    fn recount(&self, from: Node, step: Step) -> Option<(usize, bool)> {
        match (self.place(from), self.place(step.to)) {
            (Place::Hub, Place::Agent(agent)) => Some((agent, step.side as usize == FIRST)),
            (Place::Agent(agent), Place::Hub) => Some((agent, step.side as usize == SECOND)),
            _ => None,
        }
    }

    fn change(&self, from: Node, step: Step) -> Change {
        let [start, end] = [from, step.to].map(|node| match self.place(node) {
            Place::Element(element) => Some(element),
            _ => None,
        });
        if step.side as usize == FIRST {
            Change { added: end, dropped: start }
        } else {
            Change { added: start, dropped: end }
        }
    }

    fn is_possible(&mut self, side: usize, change: Change) -> bool {
        if change.dropped.is_some_and(|dropped| !self.held[side].contains(dropped)) {
            return false;
        }
        let Some(added) = change.added else { return true };
        if self.held[side].contains(added) {
            return false;
        }
        let (agent, position) = self.locate(side, added);
        let dropped = change.dropped.map(|dropped| self.locate(side, dropped).1);
        match self.agents[agent].circuits.as_mut().and_then(|all| all.circuit(position)) {
            Some(circuit) => dropped.is_some_and(|dropped| circuit.binary_search(&dropped).is_ok()),
            None => true,
        }
    }

    fn apply(&mut self, side: usize, change: Change) -> Result<(), Error> {
        if let Some(dropped) = change.dropped {
            self.held[side].remove(dropped);
            let (agent, position) = self.locate(side, dropped);
            if let Some(circuits) = &mut self.agents[agent].circuits {
                circuits.remove(position);
            }
        }
        if let Some(added) = change.added {
            self.held[side].insert(added);
            let (agent, position) = self.locate(side, added);
            if let Some(circuits) = &mut self.agents[agent].circuits {
                circuits.add(position)?;
            }
        }
        Ok(())
    }

    /// Lets one agent pick its best set under the prices, by the greedy algorithm, and moves its own
    /// price between what it takes and what it leaves. Among equals it keeps what it has, and then
    /// follows the other side, so that the two sets differ little.
    fn respond(&mut self, agent: usize, prices: &mut [i64]) -> Result<(), Error> {
        let Agent { part, side, .. } = self.agents[agent];
        let offer = |position: Element| {
            let element = part.element(position);
            let price = prices[element_node(element) as usize];
            let value = if side == FIRST { price } else { -self.cost_of(element) - price };
            let wanted = [side, 1 - side].map(|holder| self.held[holder].contains(element));
            (Reverse((value, wanted)), position)
        };
        let mut offers: Vec<_> = part.positions().map(offer).collect();
        offers.sort_unstable();

        let (mut structure, mut taken) = (part.matroid.empty_set(), ElementSet::new());
        let (mut floor, mut ceiling) = (i64::MIN, i64::MAX);
        for (Reverse((value, wanted)), position) in offers {
            let worth = value - scaled_cost(part.next_gain(taken.len()), self.shift);
            let is_welcome =
                taken.len() < part.least || worth > 0 || worth == 0 && wanted.contains(&true);
            if !is_welcome || taken.len() == part.most {
                floor = value;
                break;
            }
            if structure.add(position) {
                taken.insert(position);
                ceiling = value;
            }
        }
        if taken.len() < part.least {
            return Err(Error::Unmet);
        }

        for position in part.positions() {
            if taken.contains(position) {
                self.held[side].insert(part.element(position));
            } else {
                self.held[side].remove(part.element(position));
            }
        }
        let price = &mut prices[self.agent_node(agent) as usize];
        let agent = &mut self.agents[agent];
        agent.count = taken.len();
        if let Some(circuits) = &mut agent.circuits {
            circuits.reset(taken, structure);
        }
        // The value at which the agent is indifferent must also suit the gains around its count.
        floor = floor.max(agent.cost_of_count(false, self.shift).map_or(floor, |cost| -cost));
        ceiling = ceiling.min(agent.cost_of_count(true, self.shift).unwrap_or(ceiling));
        let sign = if side == FIRST { 1 } else { -1 };
        *price = sign * (sign * *price).clamp(floor, ceiling);
        Ok(())
    }

    fn steps_of_element(&mut self, element: Element, visit: &mut impl FnMut(Step, i64)) {
        let (weights, shift) = (self.weights, self.shift);
        let cost_of = |element: Element| scaled_cost(weights[element.index()], shift);
        if self.held[FIRST].contains(element) {
            let (agent, position) = self.locate(FIRST, element);
            let step = |to| Step { to, side: FIRST as u32 };
            visit(step(self.agent_node(agent)), 0);
            if let Agent { part, circuits: Some(circuits), .. } = &mut self.agents[agent] {
                for &outsider in circuits.replacements(position) {
                    visit(step(element_node(part.element(outsider))), 0);
                }
            }
        }
        if !self.held[SECOND].contains(element) {
            let (agent, position) = self.locate(SECOND, element);
            let (step, node) = (|to| Step { to, side: SECOND as u32 }, self.agent_node(agent));
            let Agent { part, circuits, .. } = &mut self.agents[agent];
            let Some(circuit) = circuits.as_mut().and_then(|all| all.circuit(position)) else {
                return visit(step(node), cost_of(element));
            };
            for member in circuit.iter().filter(|&&at| at != position).map(|&at| part.element(at)) {
                visit(step(element_node(member)), cost_of(element) - cost_of(member));
            }
        }
    }

    fn steps_of_agent(&mut self, agent: usize, visit: &mut impl FnMut(Step, i64)) {
        let Agent { part, side, .. } = self.agents[agent];
        let step = |to| Step { to, side: side as u32 };
        if let Some(cost) = self.agents[agent].cost_of_count(side == SECOND, self.shift) {
            visit(step(HUB), cost);
        }
        for position in part.positions() {
            let element = part.element(position);
            let is_held = self.held[side].contains(element);
            if side == SECOND && is_held {
                visit(step(element_node(element)), -self.cost_of(element));
            } else if side == FIRST && !is_held && self.agents[agent].can_add(position) {
                visit(step(element_node(element)), 0);
            }
        }
    }
}

impl StepGraph for Exchanges<'_> {
    /// Visits each open step from the node, with its cost.
    fn exchanges(&mut self, from: Node, mut visit: impl FnMut(Step, i64)) {
        match self.place(from) {
            Place::Element(element) => self.steps_of_element(element, &mut visit),
            Place::Agent(agent) => self.steps_of_agent(agent, &mut visit),
            Place::Hub => {
                for (index, agent) in self.agents.iter().enumerate() {
                    if let Some(cost) = agent.cost_of_count(agent.side == FIRST, self.shift) {
                        visit(Step { to: self.agent_node(index), side: agent.side as u32 }, cost);
                    }
                }
            }
        }
    }

    /// Whether a step that was tight at these prices is still open and tight.
    fn is_tight(&mut self, from: Node, step: Step, prices: &[i64]) -> bool {
        match self.recount(from, step) {
            Some((agent, raise)) => self.agents[agent]
                .cost_of_count(raise, self.shift)
                .is_some_and(|cost| slack(prices, from, step.to, cost) == 0),
            // The cost of any other step does not depend on the sets.
            None => self.is_possible(step.side as usize, self.change(from, step)),
        }
    }

    /// Takes a tight step.
    fn take(&mut self, from: Node, step: Step) -> Result<(), Error> {
        match self.recount(from, step) {
            Some((agent, true)) => self.agents[agent].count += 1,
            Some((agent, false)) => self.agents[agent].count -= 1,
            None => self.apply(step.side as usize, self.change(from, step))?,
        }
        Ok(())
    }
}

impl Residual for Exchanges<'_> {
    fn nodes(&self) -> usize {
        1 + self.weights.len() + self.agents.len()
    }

    /// Agents with capacities start with the whole weight, as applicants who bid. Two general
    /// matroids start with half each, so that they agree on most of the heavy elements.
    fn first_prices(&self, shift: u32) -> Vec<i64> {
        let parts = if self.sides[FIRST].general_elements() == 0 { 1 } else { 2 };
        let mut prices = vec![0; self.nodes()];
        for (price, &weight) in prices[1..].iter_mut().zip(self.weights) {
            *price = -(scaled_cost(weight, shift).div_euclid(parts));
        }
        prices
    }

    fn rescale(&mut self, shift: u32, prices: &mut [i64]) -> Result<Vec<i64>, Error> {
        self.shift = shift;
        let mut surplus = vec![0; self.nodes()];
        for agent in 0..self.agents.len() {
            self.respond(agent, prices)?;
        }
        for (side, sign) in [(FIRST, 1), (SECOND, -1)] {
            for element in self.held[side].iter() {
                surplus[element_node(element) as usize] += sign;
                surplus[HUB as usize] -= sign;
            }
        }
        Ok(surplus)
    }

    fn steps(&mut self, from: Node, mut visit: impl FnMut(Node, i64)) {
        self.exchanges(from, |step, cost| visit(step.to, cost));
    }

    fn send(
        &mut self,
        prices: &[i64],
        surplus: &mut [i64],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        Layers::new(self.nodes()).send_all(self, prices, surplus, budget)
    }
}
