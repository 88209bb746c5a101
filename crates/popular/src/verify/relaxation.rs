//! The [exchange graph](super::graph) as a circulation, whose cost bounds the vote against every rival from below.
//!
//! Element e is arc e, of capacity 1, and carries flow if the rival differs there. Paths start and
//! end at one hub, through a gate for each agent's unpaired additions and one for its removals.
//! Where the rivals are limited, falling behind in size or in minimums costs more than any vote.

use matroid_core::{Agent, AgentId, Element, ElementSet};

use super::graph::ExchangeGraph;
use super::network::{Arc, Bounds, Network};
use super::verdict::Rivals;
use crate::Side;

const ANY: u32 = u32::MAX;

pub(super) struct Relaxation {
    pub(super) network: Network,
    /// For each agent, its gate for additions and its gate for removals.
    pub(super) gates: Vec<[usize; 2]>,
    ballots: Vec<Ballot>,
    size: usize,
}

/// An arc whose cost is one agent's vote.
struct Ballot {
    arc: usize,
    side: Side,
    agent: AgentId,
}

/// One agent's way of changing its number of pairs: by additions, or by removals.
struct Gate<'a> {
    /// The elements that may pass, if they are on the agent's list.
    elements: &'a ElementSet,
    capacity: u32,
    /// The agent's vote for the matching, for each element that passes.
    vote: i64,
    /// Whether paths end here, or else start here.
    ends_paths: bool,
    /// The first so many elements change the shortfall at one price, and any others at a higher one.
    cheap_count: u32,
    cheap_price: i64,
    dear_price: i64,
}

/// Element e is entered at node 2e and left at node 2e + 1. The graph's helper nodes follow.
struct Plan<'a> {
    graph: &'a ExchangeGraph<'a>,
    nodes: u32,
    arcs: Vec<Arc>,
    ballots: Vec<Ballot>,
}

impl Plan<'_> {
    fn node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    fn arc(&mut self, ends: [u32; 2], capacity: u32, cost: i64) -> usize {
        self.arcs.push(Arc { ends, cost, bounds: Bounds { least: 0, most: capacity }, flow: 0 });
        self.arcs.len() - 1
    }

    /// Where flow enters a node of the exchange graph.
    fn entry(&self, node: u32) -> u32 {
        node + node.min(self.graph.market.size() as u32)
    }

    /// Where flow leaves it. For a helper that is the same node.
    fn exit(&self, node: u32) -> u32 {
        self.entry(node) + u32::from((node as usize) < self.graph.market.size())
    }

    /// The gates of one agent. `penalty` is the cost of one more pair of shortfall.
    fn gates(&mut self, side: Side, agent: Agent, hub: u32, penalty: i64) -> [usize; 2] {
        let graph = self.graph;
        let held = agent.share(graph.matching).count() as u32;
        let minimum = graph.market.minimum(side, agent.id()).min(agent.list().len()) as u32;
        let penalty = if minimum > 0 { penalty } else { 0 };
        let room =
            if graph.weak { ANY } else { (agent.matroid().rank() as u32).saturating_sub(held) };
        let additions = Gate {
            elements: &graph.addable[side],
            capacity: room,
            vote: -1,
            ends_paths: side == Side::Right,
            cheap_count: minimum.saturating_sub(held),
            cheap_price: -penalty,
            dear_price: 0,
        };
        let removals = Gate {
            elements: graph.matching,
            capacity: ANY,
            vote: 1,
            ends_paths: side == Side::Left,
            cheap_count: held.saturating_sub(minimum),
            cheap_price: 0,
            dear_price: penalty,
        };
        [additions, removals].map(|gate| self.gate(side, agent, hub, &gate))
    }

    /// Joins the hub to the gate's elements, and returns the one arc that all of them share.
    fn gate(&mut self, side: Side, agent: Agent, hub: u32, gate: &Gate) -> usize {
        let directed =
            |near: u32, far: u32| if gate.ends_paths { [far, near] } else { [near, far] };
        let (mut outer, inner) = (hub, self.node());
        // The price rises, so a cheapest circulation fills the cheap arc first.
        debug_assert!(gate.cheap_price <= gate.dear_price);
        if gate.cheap_price < gate.dear_price {
            outer = self.node();
            self.arc(directed(hub, outer), gate.cheap_count, gate.cheap_price);
            self.arc(directed(hub, outer), ANY, gate.dear_price);
        }
        for element in agent.list().iter().filter(|&&e| gate.elements.contains(e)) {
            let node = element.index() as u32;
            let far = if gate.ends_paths { self.exit(node) } else { self.entry(node) };
            self.arc(directed(inner, far), ANY, 0);
        }
        let arc = self.arc(directed(outer, inner), gate.capacity, gate.vote);
        self.ballots.push(Ballot { arc, side, agent: agent.id() });
        arc
    }
}

impl Relaxation {
    pub(super) fn new(graph: &ExchangeGraph, rivals: Rivals) -> Self {
        let size = graph.market.size();
        let mut plan = Plan {
            graph,
            nodes: (size + graph.nodes) as u32,
            arcs: Vec::new(),
            ballots: Vec::new(),
        };
        // Each element has two voters, so this outweighs the gap between any two votes.
        let penalty = |applies: bool| if applies { 4 * size as i64 + 1 } else { 0 };
        for element in Element::all(size) {
            let sign = if graph.matching.contains(element) { 1 } else { -1 };
            let node = element.index() as u32;
            let cost = sign * penalty(matches!(rivals, Rivals::Largest));
            let arc = plan.arc([plan.entry(node), plan.exit(node)], 1, cost);
            debug_assert_eq!(arc, element.index());
        }
        for swap in &graph.arcs {
            let arc = plan.arc([plan.exit(swap.from), plan.entry(swap.to)], ANY, swap.cost.into());
            if swap.cost != 0 {
                let (side, outsider) = (swap.side, Element::from([swap.to, swap.from][swap.side]));
                plan.ballots.push(Ballot { arc, side, agent: graph.agent(side, outsider) });
            }
        }
        let hub = plan.node();
        // Weak pairings cross agents, so their gates do not count what each agent holds.
        let shortfall = penalty(matches!(rivals, Rivals::LeastShortfall) && !graph.weak);
        let mut gates = Vec::new();
        for side in Side::BOTH {
            for agent in graph.market.side(side).agents() {
                gates.push(plan.gates(side, agent, hub, shortfall));
            }
        }
        Self {
            network: Network::new(plan.nodes as usize, plan.arcs),
            gates,
            ballots: plan.ballots,
            size,
        }
    }

    /// The elements among these arcs.
    pub(super) fn elements(&self, arcs: impl IntoIterator<Item = usize>) -> ElementSet {
        arcs.into_iter().filter(|&arc| arc < self.size).map(Element::new).collect()
    }

    /// The elements at which the circulation departs from the matching.
    pub(super) fn change(&self) -> ElementSet {
        self.elements((0..self.size).filter(|&arc| self.network.arcs()[arc].flow > 0))
    }

    /// The votes for the matching that the circulation counts, one arc at a time.
    pub(super) fn votes(&self) -> impl Iterator<Item = (Side, AgentId, i64)> {
        self.ballots.iter().filter_map(|ballot| {
            let Arc { flow, cost, .. } = self.network.arcs()[ballot.arc];
            (flow > 0).then_some((ballot.side, ballot.agent, i64::from(flow) * cost))
        })
    }

    pub(super) fn is_decided(&self, element: Element) -> bool {
        let Bounds { least, most } = self.network.arcs()[element.index()].bounds;
        least == most
    }
}
