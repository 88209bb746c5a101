//! The exchange graph as a circulation, whose cost bounds the vote against every rival from below.
//!
//! Element e is arc e, of capacity 1, and carries flow if the rival differs there. Paths start and
//! end at one hub, through a gate for each agent's unpaired additions and one for its removals.
//! Where the rivals are limited, falling behind in size or in minimums costs more than any vote.

use matroid_core::{Agent, AgentId, Element, ElementSet};

use super::Rivals;
use super::graph::ExchangeGraph;
use super::network::{Arc, Network};
use crate::Side;

const ANY: u32 = u32::MAX;

pub(super) struct Relaxation {
    pub(super) network: Network,
    /// For each agent, its gate for additions and its gate for removals.
    pub(super) gates: Vec<[usize; 2]>,
    /// The arcs whose cost is one agent's vote.
    ballots: Vec<(usize, Side, AgentId)>,
    size: usize,
}

struct Plan<'a> {
    graph: &'a ExchangeGraph<'a>,
    nodes: u32,
    arcs: Vec<Arc>,
    ballots: Vec<(usize, Side, AgentId)>,
}

impl Plan<'_> {
    fn node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    fn arc(&mut self, [from, to]: [u32; 2], reversed: bool, capacity: u32, cost: i64) -> usize {
        self.arcs.push(Arc {
            ends: if reversed { [to, from] } else { [from, to] },
            cost,
            bounds: (0, capacity),
            flow: 0,
        });
        self.arcs.len() - 1
    }

    /// The gates of one agent. `penalty` is the cost of one more pair of shortfall.
    fn gates(&mut self, side: Side, agent: Agent, hub: u32, penalty: i64) -> [usize; 2] {
        let graph = self.graph;
        let (held, minimum) =
            (agent.share(graph.matching).count() as u32, graph.market.minimum(side, agent.id()));
        let minimum = minimum.min(agent.list().len()) as u32;
        let room =
            if graph.weak { ANY } else { (agent.matroid().rank() as u32).saturating_sub(held) };
        let additions =
            (&graph.addable[side], room, -1, minimum.saturating_sub(held), [-penalty, 0]);
        let removals = (graph.matching, ANY, 1, held.saturating_sub(minimum), [0, penalty]);
        [additions, removals].map(|(set, capacity, vote, cheap, costs)| {
            let ends_here = (side == Side::Left) == (vote > 0);
            let (mut outer, inner) = (hub, self.node());
            if penalty > 0 && minimum > 0 {
                outer = self.node();
                self.arc([hub, outer], ends_here, cheap, costs[0]);
                self.arc([hub, outer], ends_here, ANY, costs[1]);
            }
            for element in agent.list().iter().filter(|&&e| set.contains(e)) {
                self.arc(
                    [inner, 2 * element.index() as u32 + u32::from(ends_here)],
                    ends_here,
                    ANY,
                    0,
                );
            }
            let gate = self.arc([outer, inner], ends_here, capacity, vote);
            self.ballots.push((gate, side, agent.id()));
            gate
        })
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
        let penalty = |applies: bool| if applies { 4 * size as i64 + 1 } else { 0 };
        for (element, entry) in Element::all(size).zip((0..).step_by(2)) {
            let sign = if graph.matching.contains(element) { 1 } else { -1 };
            plan.arc([entry, entry + 1], false, 1, sign * penalty(rivals == Rivals::Largest));
        }
        let entry = |node: u32| node + node.min(size as u32);
        for arc in &graph.arcs {
            let exit = entry(arc.from) + u32::from((arc.from as usize) < size);
            let at = plan.arc([exit, entry(arc.to)], false, ANY, arc.cost.into());
            if arc.cost != 0 {
                let outsider = Element::from([arc.to, arc.from][arc.side]);
                plan.ballots.push((at, arc.side, graph.agent(arc.side, outsider)));
            }
        }
        // Weak pairings cross agents, so their gates do not count what each agent holds.
        let (hub, shortfall) =
            (plan.node(), penalty(rivals == Rivals::LeastShortfall && !graph.weak));
        let agents = Side::BOTH
            .into_iter()
            .flat_map(|side| graph.market.side(side).agents().map(move |agent| (side, agent)));
        let gates = agents.map(|(side, agent)| plan.gates(side, agent, hub, shortfall)).collect();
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
        let votes =
            self.ballots.iter().map(|&(arc, side, agent)| (side, agent, self.network.arcs()[arc]));
        votes
            .filter(|vote| vote.2.flow > 0)
            .map(|(side, agent, arc)| (side, agent, i64::from(arc.flow) * arc.cost))
    }

    pub(super) fn is_decided(&self, element: Element) -> bool {
        let (least, most) = self.network.arcs()[element.index()].bounds;
        least == most
    }
}
