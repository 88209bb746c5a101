//! The strongly connected components of a residual graph, by Tarjan's algorithm without recursion.

use super::paths::{HUB, Node, Residual};

const UNSEEN: u32 = u32::MAX;

/// A node whose steps are being explored.
struct Visit {
    node: Node,
    /// The earliest number of an unfinished node that it leads to.
    lowest: u32,
    /// How long the stack of successors was before it added its own.
    successors_from: usize,
}

/// Prices that are equal within a component, and fall along every other step. The hub's is 0.
pub(super) fn order(graph: &mut impl Residual) -> Vec<i64> {
    graph.prepare_steps();
    let mut numbers = vec![UNSEEN; graph.nodes()];
    let mut components = vec![UNSEEN; graph.nodes()];
    let (mut seen, mut finished) = (0, 0);
    let (mut unfinished, mut visits): (Vec<Node>, Vec<Visit>) = (Vec::new(), Vec::new());
    let mut successors: Vec<Node> = (0..graph.nodes() as Node).collect();

    while !successors.is_empty() || !visits.is_empty() {
        if let Some(visit) = visits.pop_if(|visit| visit.successors_from == successors.len()) {
            if visit.lowest == numbers[visit.node as usize] {
                // All that this component leads to is finished, and so has a lower number.
                while let Some(member) = unfinished.pop() {
                    components[member as usize] = finished;
                    if member == visit.node {
                        break;
                    }
                }
                finished += 1;
            } else if let Some(parent) = visits.last_mut() {
                parent.lowest = parent.lowest.min(visit.lowest);
            }
        } else if let Some(node) = successors.pop() {
            if numbers[node as usize] == UNSEEN {
                numbers[node as usize] = seen;
                visits.push(Visit { node, lowest: seen, successors_from: successors.len() });
                seen += 1;
                unfinished.push(node);
                graph.steps(node, |to, _| successors.push(to));
            } else if components[node as usize] == UNSEEN
                && let Some(parent) = visits.last_mut()
            {
                parent.lowest = parent.lowest.min(numbers[node as usize]);
            }
        }
    }
    let at_hub = i64::from(components[HUB as usize]);
    components.into_iter().map(|component| i64::from(component) - at_hub).collect()
}
