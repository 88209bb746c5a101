//! A negative path or cycle of the exchange graph, in linear time.
//!
//! This is Bellman–Ford from every start at once. A path may end at any member, so no label falls
//! below −3 before the search succeeds, and each node changes only a few times.
//!
//! By condition (5), an agent cannot leave both an addition and a removal unpaired. A path whose
//! two ends are at one agent is really a cycle, which costs at most 1 more. So each node keeps its
//! two best labels from different starting agents, and one of them suits any end.

use std::collections::HashMap;

use matroid_core::{AgentId, Element, ElementSet, Stopped};

use super::budget_check::BudgetCheck;
use super::graph::{Adjacency, ExchangeGraph};
use crate::Side;

const NONE: u32 = u32::MAX;

/// What it costs the matching if an agent gains a pair, or loses one, with nothing in exchange.
const ADDITION: i8 = -1;
const REMOVAL: i8 = 1;

/// A walk, as its last step. Labels never change, so a walk can always be traced back.
#[derive(Clone, Copy)]
struct Label {
    node: u32,
    previous: u32,
    cost: i8,
    start: (Side, AgentId),
}

struct Labels {
    all: Vec<Label>,
    /// The best label of each node, and the best one from another start.
    best: Vec<[u32; 2]>,
}

impl Labels {
    fn offer(&mut self, label: Label) {
        let best = &mut self.best[label.node as usize];
        let [first, second] = best.map(|at| self.all.get(at as usize));
        let beats = |other: Option<&Label>| other.is_none_or(|other| label.cost < other.cost);
        let (new, same_start) =
            (self.all.len() as u32, first.is_some_and(|first| first.start == label.start));
        *best = match (beats(first), same_start) {
            (true, true) => [new, best[1]],
            (true, false) => [new, best[0]],
            (false, false) if beats(second) => [best[0], new],
            _ => return,
        };
        self.all.push(label);
    }

    /// The elements of the walk, or of its first cycle. A node's labels from one start only fall,
    /// so that cycle is negative.
    fn trace(&self, last: Label, size: usize) -> ElementSet {
        let walk = std::iter::successors(Some(last), |label| {
            self.all.get(label.previous as usize).copied()
        });
        let (mut elements, mut seen) = (Vec::new(), HashMap::new());
        for node in walk.map(|label| label.node).filter(|&node| (node as usize) < size) {
            if let Some(at) = seen.insert(node, elements.len()) {
                return elements.drain(at..).collect();
            }
            elements.push(node);
        }
        elements.into_iter().collect()
    }
}

/// The elements to swap in and out along a negative path or cycle. With capacities alone and the
/// ordinary vote, that gives a matching that wins. Otherwise it may not, and must be recounted.
pub(super) fn winning_exchange(
    graph: &ExchangeGraph,
    budget_check: &mut BudgetCheck,
) -> Result<Option<ElementSet>, Stopped> {
    let size = graph.market.size();
    let leaving = Adjacency::new(graph.nodes, graph.arcs.iter().map(|arc| arc.from));
    let mut labels = Labels { all: Vec::new(), best: vec![[NONE; 2]; graph.nodes] };
    // A path starts where a left agent adds a pair or a right one drops one, and ends the other way round.
    for (set, side, cost) in
        [(&graph.addable[Side::Left], Side::Left, ADDITION), (graph.matching, Side::Right, REMOVAL)]
    {
        for element in set.iter() {
            labels.offer(Label {
                node: element.index() as u32,
                previous: NONE,
                cost,
                start: (side, graph.agent(side, element)),
            });
        }
    }
    let mut next = 0;
    while let Some(&label) = labels.all.get(next as usize) {
        let element = Element::from(label.node);
        let end = match graph.matching.contains(element) {
            true => Some((Side::Left, REMOVAL)),
            false => {
                graph.addable[Side::Right].contains(element).then_some((Side::Right, ADDITION))
            }
        };
        if let Some((side, cost)) = end {
            let closes = !graph.weak && label.start == (side, graph.agent(side, element));
            if label.cost + cost + i8::from(closes) < 0 {
                return Ok(Some(labels.trace(label, size)));
            }
        }
        // `all` is also the queue. A label that has been beaten since it was made goes no further.
        if labels.best[label.node as usize].contains(&next) {
            budget_check.record(1 + leaving.of(label.node).len())?;
            for arc in leaving.of(label.node).iter().map(|&at| graph.arcs[at as usize]) {
                labels.offer(Label {
                    node: arc.to,
                    previous: next,
                    cost: label.cost.saturating_add(arc.cost),
                    ..label
                });
            }
        }
        next += 1;
    }
    Ok(None)
}
