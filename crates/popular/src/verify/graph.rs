//! The exchange graph of a matching I.
//!
//! The elements are nodes. If a left agent may swap a member u for an outsider v there is an arc
//! u → v, and for a right agent v → u. It costs +1 if the agent prefers u, −1 if it prefers v, and for a
//! kept tie what the notion says. Any rival with its pairings splits into cycles and paths, whose ends
//! are unpaired additions (−1) and removals (+1), and the vote of I is their total cost.
//!
//! Outsiders with the same circuit share a chain of helper nodes, one for each member, which keeps
//! the graph linear in size for capacities and laminar quotas.

use std::collections::BTreeMap;

use matroid_core::grouping::group_by_key;
use matroid_core::{Agent, AgentId, Element, ElementSet};

use super::budget_check::BudgetCheck;
use super::verdict::Notion;
use crate::vote::{Ballot, Tie};
use crate::{Error, Market, Side};

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) cost: i8,
    /// For an arc with a cost: the side that casts the vote. The voter owns the outsider at its end.
    pub(super) side: Side,
}

pub(super) struct ExchangeGraph<'a> {
    pub(super) market: &'a Market,
    pub(super) matching: &'a ElementSet,
    /// Whether pairings need only meet conditions (1) and (2).
    pub(super) weak: bool,
    tie: Tie,
    pub(super) nodes: usize,
    pub(super) arcs: Vec<Arc>,
    /// The outsiders that each side could simply add.
    pub(super) addable: [ElementSet; 2],
}

impl<'a> ExchangeGraph<'a> {
    /// The graph for the pairings of [`Notion::SuperPopular`] or of [`Notion::Popular`].
    pub(super) fn new(
        market: &'a Market,
        matching: &'a ElementSet,
        notion: Notion,
        tie: Tie,
        budget_check: &mut BudgetCheck,
    ) -> Result<Self, Error> {
        let weak = notion == Notion::SuperPopular;
        let mut graph = Self {
            market,
            matching,
            weak,
            tie,
            nodes: market.size(),
            arcs: Vec::new(),
            addable: Default::default(),
        };
        for side in Side::BOTH {
            let matroid = market.side(side);
            matroid.agents().try_for_each(|agent| graph.add_agent(side, agent, budget_check))?;
            if weak {
                let within = |set: &ElementSet| {
                    Vec::from_iter(matroid.order().iter().copied().filter(|&e| set.contains(e)))
                };
                graph.add_swaps(side, &within(matching), &within(&graph.addable[side]));
            }
        }
        Ok(graph)
    }

    pub(super) fn agent(&self, side: Side, element: Element) -> AgentId {
        self.market.side(side).locate(element).0
    }

    fn add_agent(
        &mut self,
        side: Side,
        agent: Agent,
        budget_check: &mut BudgetCheck,
    ) -> Result<(), Error> {
        budget_check.record(agent.list().len())?;
        let (members, outsiders): (Vec<_>, Vec<_>) =
            agent.list().iter().partition(|&&e| self.matching.contains(e));
        let mut addable = Vec::new();
        match agent.plain_capacity() {
            Some(capacity) if members.len() < capacity => addable = outsiders,
            Some(_) => self.add_swaps(side, &members, &outsiders),
            None => {
                let mut held =
                    agent.matroid().independent_set(&agent.share(self.matching).collect())?;
                // An outsider can replace exactly the other elements of its circuit.
                let mut by_circuit: BTreeMap<Vec<Element>, Vec<Element>> = BTreeMap::new();
                for v in outsiders {
                    budget_check.record(1 + members.len())?;
                    let position = Element::new(self.market.side(side).locate(v).1);
                    let Some(circuit) = held.circuit(position) else {
                        addable.push(v);
                        continue;
                    };
                    let others = circuit.iter().filter(|&&at| at != position);
                    let replaced = others.map(|at| agent.list()[at.index()]).collect();
                    by_circuit.entry(replaced).or_default().push(v);
                }
                for (replaced, outsiders) in &by_circuit {
                    budget_check.record(replaced.len() + outsiders.len())?;
                    self.add_swaps(side, replaced, outsiders);
                }
            }
        }
        // An outsider that fits may also replace any member: of this agent, or for weak pairings of
        // the whole side, which `new` sees to.
        if !self.weak {
            self.add_swaps(side, &members, &addable);
        }
        self.addable[side].extend(addable);
        Ok(())
    }

    /// Lets each outsider replace each member. Both lists are best first.
    fn add_swaps(&mut self, side: Side, members: &[Element], outsiders: &[Element]) {
        let Some((&worst, better)) = members.split_last().filter(|_| !outsiders.is_empty()) else {
            return;
        };
        let (ballot, first_helper) = (Ballot::of(self.market, side, self.tie), self.nodes);
        self.nodes += better.len();
        // The link of a member is reached from it and from all worse ones.
        let link = |at: usize| if at == better.len() { worst.index() } else { first_helper + at };
        let mut connect = |inner: usize, outer: usize, cost| {
            let [from, to] = if side == Side::Left { [inner, outer] } else { [outer, inner] }
                .map(|node| node as u32);
            self.arcs.push(Arc { from, to, cost, side });
        };
        for (at, member) in better.iter().enumerate() {
            connect(member.index(), link(at), 0);
            connect(link(at + 1), link(at), 0);
        }
        let (mut first_tied, mut first_worse) = (0, 0);
        // The members that v beats are a suffix of the list, which shrinks as the outsiders get worse.
        // One arc from the link at its start reaches them all. The costlier arcs reach some of them
        // too, which is harmless, since a cheapest path takes the cheap one.
        for &v in outsiders {
            first_tied +=
                members[first_tied..].iter().take_while(|&&u| ballot.vote(u, v) > 0).count();
            first_worse +=
                members[first_worse..].iter().take_while(|&&u| ballot.vote(u, v) >= 0).count();
            debug_assert!(first_tied <= first_worse);
            if first_worse < members.len() {
                connect(link(first_worse), v.index(), -1);
            }
            if first_tied < first_worse {
                connect(link(first_tied), v.index(), 0);
            }
            if first_tied > 0 {
                connect(link(0), v.index(), 1);
            }
        }
    }
}

/// For each node, the items that start there.
pub(super) struct Adjacency {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Adjacency {
    /// Takes the node of each item, in order.
    pub(super) fn new(nodes: usize, tails: impl Iterator<Item = u32> + Clone) -> Self {
        let (starts, items) = group_by_key(nodes, tails.zip(0..));
        Self { starts, items }
    }

    pub(super) fn of(&self, node: u32) -> &[u32] {
        &self.items[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}
