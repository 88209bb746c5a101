//! The exact search: branch and bound over the [`Relaxation`].
//!
//! A *rival* J shows that the matching I is not super popular, popular, defendable or weakly
//! defendable. In each case it has a negative vote(I, J), or weak vote, so a node whose
//! cheapest circulation costs 0 or more holds none. Otherwise the circulation names a candidate.
//! If that is no rival, the search branches on why: a circuit, an agent that breaks condition (5),
//! or an agent whose true vote is not the one counted. Every branch fixes something, so it ends.
//!
//! To find the best rival, the search goes on after each one, and then looks only for larger margins.

use std::collections::BTreeMap;

use matroid_core::{AgentId, Budget, Element, ElementSet};

use super::graph::ExchangeGraph;
use super::network::Bounds;
use super::question::Question;
use super::relaxation::Relaxation;
use super::verdict::{Notion, Rival};
use crate::{Error, Side};

/// Bounds for one arc.
#[derive(Clone, Copy)]
struct Choice {
    arc: usize,
    bounds: Bounds,
}

enum Node {
    Found(Rival),
    Empty,
    /// Every rival of the node obeys one of the two.
    Branch([Choice; 2]),
}

enum Task {
    Try(Choice),
    Undo(Choice),
}

/// No rival holds an `excluded` pair. Closing their arcs only shortens the search, since every
/// candidate is recounted from the definition.
pub(super) fn run(
    question: Question,
    graph: &ExchangeGraph,
    excluded: &ElementSet,
    budget: &mut Budget,
) -> Result<Option<Rival>, Error> {
    let mut search = Search::new(question, graph, 0);
    if let Some(rival) = search.reach_first_optimum(budget)? {
        return Ok(Some(rival));
    }
    search.exclude(excluded);
    search.next_rival(budget)
}

/// Replaces the rival by better ones and lowers the bound on any rival's margin, until the two meet.
/// Both are valid at all times, also if the budget ends.
pub(super) fn maximise(
    question: Question,
    graph: &ExchangeGraph,
    excluded: &ElementSet,
    (best, bound): (&mut Rival, &mut i64),
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut search = Search::new(question, graph, best.margin);
    while search.relaxation.network.improve(budget)?.is_some() {
        budget.spend(1)?;
    }
    search.exclude(excluded);
    *bound = (*bound).min(-search.relaxation.network.cost());
    while search.floor < *bound
        && let Some(better) = search.next_rival(budget)?
    {
        search.floor = better.margin;
        *best = better;
    }
    *bound = best.margin;
    Ok(())
}

struct Search<'a> {
    question: Question<'a>,
    relaxation: Relaxation,
    /// A stack. Its `Undo`s are the path from the root to the node at hand, and its `Try`s the
    /// branches that wait beside that path.
    tasks: Vec<Task>,
    /// Only a rival with a larger margin counts.
    floor: i64,
}

impl<'a> Search<'a> {
    fn new(question: Question<'a>, graph: &ExchangeGraph, floor: i64) -> Self {
        Self {
            question,
            relaxation: Relaxation::new(graph, question.rivals),
            tasks: Vec::new(),
            floor,
        }
    }

    fn exclude(&mut self, pairs: &ElementSet) {
        for element in pairs.iter() {
            let is_feasible = self.relaxation.network.set_bounds(element.index(), Bounds::CLOSED);
            debug_assert!(is_feasible, "without lower bounds, the empty circulation is feasible");
        }
    }

    /// The next rival above the floor. The search stays at its node, which may hold a better one.
    fn next_rival(&mut self, budget: &mut Budget) -> Result<Option<Rival>, Error> {
        loop {
            budget.spend(1)?;
            match self.examine()? {
                Node::Found(rival) => return Ok(Some(rival)),
                Node::Empty => {}
                Node::Branch([first, second]) => {
                    self.tasks.extend([Task::Try(second), Task::Try(first)])
                }
            }
            if !self.enter_next_node() {
                return Ok(None);
            }
        }
    }

    /// Cancels negative cycles, and stops early if one of them shows a rival.
    fn reach_first_optimum(&mut self, budget: &mut Budget) -> Result<Option<Rival>, Error> {
        while let Some(cycle) = self.relaxation.network.improve(budget)? {
            budget.spend(1)?;
            // One cycle alone is the likeliest rival, and the easiest to explain.
            for change in [self.relaxation.elements(cycle), self.relaxation.change()] {
                let candidate = self.question.matching.symmetric_difference(&change);
                if let Some(rival) = self.question.recount(candidate)? {
                    return Ok(Some(rival));
                }
            }
        }
        Ok(None)
    }

    /// Goes on to the next node that has a circulation, which is then optimal. False if none is left.
    fn enter_next_node(&mut self) -> bool {
        let network = &mut self.relaxation.network;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Undo(Choice { arc, bounds }) => {
                    let is_feasible = network.set_bounds(arc, bounds);
                    debug_assert!(is_feasible, "the parent node had a circulation");
                }
                Task::Try(Choice { arc, bounds }) => {
                    self.tasks.push(Task::Undo(Choice { arc, bounds: network.arcs()[arc].bounds }));
                    if network.set_bounds(arc, bounds) {
                        return true;
                    }
                }
            }
        }
        false
    }

    fn examine(&self) -> Result<Node, Error> {
        let Question { market, matching, notion, .. } = self.question;
        // The cost bounds the vote against every candidate of the node from below.
        if self.relaxation.network.cost() >= -self.floor {
            return Ok(Node::Empty);
        }
        let change = self.relaxation.change();
        let candidate = matching.symmetric_difference(&change);
        if let Some(circuit) = self.circuit(&candidate)? {
            return Ok(self.branch(&change, &circuit));
        }
        if let Some(rival) = self.question.recount(candidate.clone())?
            && rival.margin > self.floor
        {
            return Ok(Node::Found(rival));
        }
        // Only weak pairings may leave both a gain and a loss of one agent unpaired.
        if notion != Notion::SuperPopular {
            if let Some(gates) = self.gates_both_in_use() {
                return Ok(Node::Branch(gates.map(|arc| Choice { arc, bounds: Bounds::CLOSED })));
            }
            if let Some(node) = self.miscounted(&change, &candidate)? {
                return Ok(node);
            }
        }
        // Nothing points at one element, so any that is undecided will do.
        Ok(self.branch(&change, market.side(Side::Left).order()))
    }

    /// The gates of an agent who breaks condition (5).
    fn gates_both_in_use(&self) -> Option<[usize; 2]> {
        let is_in_use = |&gate: &usize| self.relaxation.network.arcs()[gate].flow > 0;
        self.relaxation.gates.iter().copied().find(|gates| gates.iter().all(is_in_use))
    }

    /// Flips an undecided element or fixes it as it is, taking one that has changed if possible.
    fn branch(&self, change: &ElementSet, among: &[Element]) -> Node {
        let mut open = among.iter().copied().filter(|&e| !self.relaxation.is_decided(e));
        let changed = open.clone().find(|&e| change.contains(e));
        let Some(element) = changed.or_else(|| open.next()) else { return Node::Empty };
        let fix = |flow| Choice { arc: element.index(), bounds: Bounds::exactly(flow) };
        let now = u32::from(change.contains(element));
        Node::Branch([fix(1 - now), fix(now)])
    }

    /// A circuit of the candidate, unless it is a matching. Its worst element comes first, to be branched
    /// on: in the reduction from satisfiability, that sets a variable where the best would try a literal.
    fn circuit(&self, candidate: &ElementSet) -> Result<Option<Vec<Element>>, Error> {
        for side in Side::BOTH.map(|side| self.question.market.side(side)) {
            let Some(overfull) = side.overfull_agent(candidate) else { continue };
            let agent = side.agent(overfull);
            let mut kept = agent.matroid().empty_set();
            let first_refused = agent.share(candidate).find(|&at| !kept.add(at));
            let circuit = first_refused.and_then(|at| kept.circuit(at));
            let positions = circuit.ok_or(matroid_core::Error::BrokenOracle)?;
            return Ok(Some(positions.iter().rev().map(|at| agent.list()[at.index()]).collect()));
        }
        Ok(None)
    }

    /// Looks at the agents who truly favour the matching more than the circulation counts. Once all
    /// of such an agent's elements are decided, the difference raises the bound.
    fn miscounted(
        &self,
        change: &ElementSet,
        candidate: &ElementSet,
    ) -> Result<Option<Node>, Error> {
        let mut bound = self.relaxation.network.cost();
        let mut first_branch = None;
        for ((side, agent), gap) in self.gaps(candidate)? {
            if gap <= 0 {
                continue;
            }
            match self.branch(change, self.question.market.side(side).agent(agent).list()) {
                Node::Empty => bound += gap,
                branch if first_branch.is_none() => first_branch = Some(branch),
                _ => {}
            }
        }
        Ok(if bound >= -self.floor { Some(Node::Empty) } else { first_branch })
    }

    /// Each agent's true vote for the matching, less the vote that the circulation counts.
    fn gaps(&self, candidate: &ElementSet) -> Result<BTreeMap<(Side, AgentId), i64>, Error> {
        // Notions are ordered strongest first, and those weaker than defendability use its count.
        let notion = self.question.notion.min(Notion::Defendable);
        let (election, sign) = self.question.elect(notion, candidate)?;
        let mut gaps = BTreeMap::new();
        for side in Side::BOTH {
            for &(agent, votes) in election.side(side).by_agent() {
                // `sign` turns the votes towards the candidate.
                gaps.insert((side, agent), -sign * votes);
            }
        }
        for (side, agent, counted) in self.relaxation.votes() {
            *gaps.entry((side, agent)).or_insert(0) -= counted;
        }
        Ok(gaps)
    }
}
