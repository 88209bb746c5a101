//! The exact search: branch and bound over the [`Relaxation`].
//!
//! A rival in any of the four senses has a negative vote(I, J), or weak vote, so a node whose
//! cheapest circulation costs 0 or more holds none. Otherwise the circulation names a candidate.
//! If that is no rival, the search branches on why: a circuit, an agent that breaks condition (5),
//! or an agent whose true vote is not the one counted. Every branch fixes something, so it ends.

use std::collections::BTreeMap;

use matroid_core::{Budget, Element, ElementSet};

use super::graph::ExchangeGraph;
use super::network::Bounds;
use super::relaxation::Relaxation;
use super::{Notion, Question, Rival};
use crate::{Error, Side};

/// New bounds for one arc.
type Choice = (usize, Bounds);

enum Node {
    Found(Rival),
    Empty,
    Branch([Choice; 2]),
}

enum Task {
    Try(Choice),
    Undo(Choice),
}

pub(super) fn run(
    question: Question,
    graph: &ExchangeGraph,
    excluded: &ElementSet,
    budget: &mut Budget,
) -> Result<Option<Rival>, Error> {
    let mut search = Search { question, relaxation: Relaxation::new(graph, question.rivals) };
    while let Some(cycle) = search.relaxation.network.improve(budget)? {
        budget.spend(1)?;
        // One cycle alone is the likeliest rival, and the easiest to explain.
        for change in [search.relaxation.elements(cycle), search.relaxation.change()] {
            if let Some(rival) =
                question.recount(question.matching.symmetric_difference(&change))?
            {
                return Ok(Some(rival));
            }
        }
    }
    // These pairs are in no rival, and leaving them out is always feasible.
    for element in excluded.iter() {
        search.relaxation.network.set_bounds(element.index(), (0, 0));
    }
    let mut tasks = Vec::new();
    loop {
        budget.spend(1)?;
        match search.examine()? {
            Node::Found(rival) => return Ok(Some(rival)),
            Node::Empty => {}
            Node::Branch([first, second]) => tasks.extend([Task::Try(second), Task::Try(first)]),
        }
        let network = &mut search.relaxation.network;
        loop {
            match tasks.pop() {
                None => return Ok(None),
                Some(Task::Undo((arc, bounds))) => _ = network.set_bounds(arc, bounds),
                Some(Task::Try((arc, bounds))) => {
                    tasks.push(Task::Undo((arc, network.arcs()[arc].bounds)));
                    if network.set_bounds(arc, bounds) {
                        break;
                    }
                }
            }
        }
    }
}

struct Search<'a> {
    question: Question<'a>,
    relaxation: Relaxation,
}

impl Search<'_> {
    fn examine(&self) -> Result<Node, Error> {
        let Question { market, matching, notion, .. } = self.question;
        let network = &self.relaxation.network;
        if network.cost() >= 0 {
            return Ok(Node::Empty);
        }
        let change = self.relaxation.change();
        let candidate = matching.symmetric_difference(&change);
        if let Some(circuit) = self.circuit(&candidate)? {
            return Ok(self.branch(&change, &circuit));
        }
        if let Some(rival) = self.question.recount(candidate.clone())? {
            return Ok(Node::Found(rival));
        }
        if notion != Notion::SuperPopular {
            if let Some(gates) = self
                .relaxation
                .gates
                .iter()
                .find(|gates| gates.iter().all(|&gate| network.arcs()[gate].flow > 0))
            {
                return Ok(Node::Branch(gates.map(|gate| (gate, (0, 0)))));
            }
            if let Some(node) = self.miscounted(&change, &candidate)? {
                return Ok(node);
            }
        }
        Ok(self.branch(&change, market.side(Side::Left).order()))
    }

    /// Flips an undecided element or fixes it as it is, taking one that has changed if possible.
    fn branch(&self, change: &ElementSet, among: &[Element]) -> Node {
        let mut open = among.iter().copied().filter(|&e| !self.relaxation.is_decided(e));
        open.clone().find(|&e| change.contains(e)).or_else(|| open.next()).map_or(
            Node::Empty,
            |element| {
                let now = u32::from(change.contains(element));
                Node::Branch([1 - now, now].map(|flow| (element.index(), (flow, flow))))
            },
        )
    }

    fn circuit(&self, candidate: &ElementSet) -> Result<Option<Vec<Element>>, Error> {
        let sides = Side::BOTH.map(|side| self.question.market.side(side));
        let Some(agent) =
            sides.iter().find_map(|side| Some(side.agent(side.overfull_agent(candidate)?)))
        else {
            return Ok(None);
        };
        let mut kept = agent.matroid().empty_set();
        let circuit =
            agent.share(candidate).find(|&at| !kept.add(at)).and_then(|at| kept.circuit(at));
        Ok(Some(
            circuit
                .ok_or(matroid_core::Error::BrokenOracle)?
                .iter()
                .map(|at| agent.list()[at.index()])
                .collect(),
        ))
    }

    /// Looks at the agents who truly favour the matching more than the circulation counts. Once all
    /// of such an agent's elements are decided, the difference raises the bound.
    fn miscounted(
        &self,
        change: &ElementSet,
        candidate: &ElementSet,
    ) -> Result<Option<Node>, Error> {
        let (election, sign) =
            self.question.elect(self.question.notion.min(Notion::Defendable), candidate)?;
        let mut gaps = BTreeMap::new();
        for side in Side::BOTH {
            gaps.extend(
                election
                    .side(side)
                    .by_agent()
                    .iter()
                    .map(|&(agent, votes)| ((side, agent), -sign * votes)),
            );
        }
        self.relaxation
            .votes()
            .for_each(|(side, agent, votes)| *gaps.entry((side, agent)).or_insert(0) -= votes);
        let (mut bound, mut branch) = (self.relaxation.network.cost(), None);
        for ((side, agent), gap) in gaps.into_iter().filter(|entry| entry.1 > 0) {
            match self.branch(change, self.question.market.side(side).agent(agent).list()) {
                Node::Empty => bound += gap,
                node => _ = branch.get_or_insert(node),
            }
        }
        Ok(if bound >= 0 { Some(Node::Empty) } else { branch })
    }
}
