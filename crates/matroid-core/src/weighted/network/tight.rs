//! Sending all that the tight part of a network can carry, by Goldberg and Tarjan's push and relabel.
//!
//! A node's *height* is at most its distance from a deficit, and surplus moves down by one at a time.
//! What reaches no deficit stays where it got to, and the next phase starts from there.

use std::collections::VecDeque;

use super::ByNode;
use crate::weighted::paths::{Node, STRIDE};
use crate::{Budget, Element, Error};

/// The height of a node from which no deficit can be reached.
const CUT_OFF: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Link {
    Arc(Element),
    /// Two arcs from one node, of which one takes the place of the other.
    Swap(Element, Element),
    TreeArc(Node),
}

/// An arc or a tree arc, with the units that it can take from its start and from its end.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) link: Link,
    pub(super) ends: [Node; 2],
    pub(super) room: [u32; 2],
}

/// Residual arc 2p goes along edge p, and 2p + 1 against it.
#[derive(Clone, Copy, Default)]
struct ResidualArc {
    to: Node,
    number: u32,
}

pub(super) struct Tight {
    edges: Vec<Edge>,
    /// By residual arc.
    room: Vec<u32>,
    arcs: ByNode<ResidualArc>,
    heights: Vec<u32>,
    /// For each node, how many of its residual arcs are known not to lead down.
    tried: Vec<u32>,
    /// The nodes that have a surplus, and a height.
    active: VecDeque<Node>,
}

impl Tight {
    pub(super) fn new(edges: Vec<Edge>, nodes: usize) -> Self {
        let both_arcs = |(edge, at): (&Edge, u32)| {
            let [start, end] = edge.ends;
            [
                (start, ResidualArc { to: end, number: 2 * at }),
                (end, ResidualArc { to: start, number: 2 * at + 1 }),
            ]
        };
        let mut arcs = ByNode::default();
        arcs.fill(nodes, edges.iter().zip(0..).flat_map(both_arcs));
        Self {
            room: edges.iter().flat_map(|edge| edge.room).collect(),
            edges,
            arcs,
            heights: vec![CUT_OFF; nodes],
            tried: vec![0; nodes],
            active: VecDeque::new(),
        }
    }

    /// Each edge whose flow has changed, and by how much.
    pub(super) fn changes(&self) -> impl Iterator<Item = (Link, i32)> {
        let change =
            |(edge, room): (&Edge, &[u32])| (edge.link, edge.room[0] as i32 - room[0] as i32);
        self.edges.iter().zip(self.room.chunks(2)).map(change).filter(|change| change.1 != 0)
    }

    pub(super) fn send(&mut self, surplus: &mut [i64], budget: &mut Budget) -> Result<(), Error> {
        loop {
            // Surplus that is cut off would climb for ever, so heights are measured again as soon
            // as raising them has cost as much as that does.
            let measured = self.measure_heights(surplus);
            budget.spend(measured as u64)?;
            let (mut allowance, mut visits) = (1 + measured + surplus.len() / 16, 0);
            while allowance > 0 {
                let Some(node) = self.active.pop_front() else { return Ok(()) };
                allowance = allowance.saturating_sub(self.discharge(node, surplus));
                visits += 1;
                if visits % STRIDE == 0 {
                    budget.spend(STRIDE as u64)?;
                }
            }
        }
    }

    /// Sets the heights to the distances from the deficits. Returns how many nodes have one.
    fn measure_heights(&mut self, surplus: &[i64]) -> usize {
        self.heights.fill(CUT_OFF);
        self.active.clear();
        let deficits = (0..).zip(surplus).filter(|(_, units)| **units < 0);
        let mut reached: Vec<Node> = deficits.map(|(node, _)| node).collect();
        reached.iter().for_each(|&node| self.heights[node as usize] = 0);
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            next += 1;
            self.tried[node as usize] = 0;
            if surplus[node as usize] > 0 {
                self.active.push_back(node);
            }
            for arc in self.arcs.of(node) {
                if self.room[arc.number as usize ^ 1] > 0
                    && self.heights[arc.to as usize] == CUT_OFF
                {
                    self.heights[arc.to as usize] = self.heights[node as usize] + 1;
                    reached.push(arc.to);
                }
            }
        }
        reached.len()
    }

    /// Pushes the node's surplus down, and raises the node if some is left. Returns the cost of raising.
    fn discharge(&mut self, node: Node, surplus: &mut [i64]) -> usize {
        let (arcs, at) = (self.arcs.of(node), node as usize);
        for arc in &arcs[self.tried[at] as usize..] {
            let (number, to) = (arc.number as usize, arc.to as usize);
            if self.room[number] > 0 && self.heights[to] < self.heights[at] {
                let units = surplus[at].min(self.room[number].into());
                self.room[number] -= units as u32;
                self.room[number ^ 1] += units as u32;
                if surplus[to] <= 0 && surplus[to] + units > 0 {
                    self.active.push_back(arc.to);
                }
                surplus[at] -= units;
                surplus[to] += units;
                if surplus[at] == 0 {
                    return 0;
                }
            }
            self.tried[at] += 1;
        }
        let open = arcs.iter().filter(|arc| self.room[arc.number as usize] > 0);
        let lowest = open.map(|arc| self.heights[arc.to as usize]).min().unwrap_or(CUT_OFF);
        (self.heights[at], self.tried[at]) = (lowest.saturating_add(1), 0);
        if self.heights[at] != CUT_OFF {
            self.active.push_back(node);
        }
        1 + arcs.len() / 4
    }
}
