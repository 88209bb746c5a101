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
    /// Two arcs from one node, of which one gives way to the other.
    Swap(Element, Element),
    Stem(Node),
}

/// An arc or a stem, with the units that it can take from its start and from its end.
#[derive(Clone, Copy)]
pub(super) struct Pipe {
    pub(super) link: Link,
    pub(super) ends: [Node; 2],
    pub(super) room: [u32; 2],
}

/// Way 2p goes along pipe p, and way 2p + 1 against it.
#[derive(Clone, Copy, Default)]
struct Way {
    to: Node,
    number: u32,
}

pub(super) struct Tight {
    pipes: Vec<Pipe>,
    /// By way.
    room: Vec<u32>,
    ways: ByNode<Way>,
    heights: Vec<u32>,
    /// For each node, how many of its ways are known not to lead down.
    tried: Vec<u32>,
    /// The nodes that have a surplus, and a height.
    active: VecDeque<Node>,
}

impl Tight {
    pub(super) fn new(pipes: Vec<Pipe>, nodes: usize) -> Self {
        let both_ways = |(pipe, at): (&Pipe, u32)| {
            let [start, end] = pipe.ends;
            [(start, Way { to: end, number: 2 * at }), (end, Way { to: start, number: 2 * at + 1 })]
        };
        let mut ways = ByNode::default();
        ways.fill(nodes, pipes.iter().zip(0..).flat_map(both_ways));
        Self {
            room: pipes.iter().flat_map(|pipe| pipe.room).collect(),
            pipes,
            ways,
            heights: vec![CUT_OFF; nodes],
            tried: vec![0; nodes],
            active: VecDeque::new(),
        }
    }

    /// Each pipe whose flow has changed, and by how much.
    pub(super) fn changes(&self) -> impl Iterator<Item = (Link, i32)> {
        let change =
            |(pipe, room): (&Pipe, &[u32])| (pipe.link, pipe.room[0] as i32 - room[0] as i32);
        self.pipes.iter().zip(self.room.chunks(2)).map(change).filter(|change| change.1 != 0)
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
            for way in self.ways.of(node) {
                if self.room[way.number as usize ^ 1] > 0
                    && self.heights[way.to as usize] == CUT_OFF
                {
                    self.heights[way.to as usize] = self.heights[node as usize] + 1;
                    reached.push(way.to);
                }
            }
        }
        reached.len()
    }

    /// Pushes the node's surplus down, and raises the node if some is left. Returns the cost of raising.
    fn discharge(&mut self, node: Node, surplus: &mut [i64]) -> usize {
        let (ways, at) = (self.ways.of(node), node as usize);
        for way in &ways[self.tried[at] as usize..] {
            let (number, to) = (way.number as usize, way.to as usize);
            if self.room[number] > 0 && self.heights[to] < self.heights[at] {
                let units = surplus[at].min(self.room[number].into());
                self.room[number] -= units as u32;
                self.room[number ^ 1] += units as u32;
                if surplus[to] <= 0 && surplus[to] + units > 0 {
                    self.active.push_back(way.to);
                }
                surplus[at] -= units;
                surplus[to] += units;
                if surplus[at] == 0 {
                    return 0;
                }
            }
            self.tried[at] += 1;
        }
        let open = ways.iter().filter(|way| self.room[way.number as usize] > 0);
        let lowest = open.map(|way| self.heights[way.to as usize]).min().unwrap_or(CUT_OFF);
        (self.heights[at], self.tried[at]) = (lowest.saturating_add(1), 0);
        if self.heights[at] != CUT_OFF {
            self.active.push_back(node);
        }
        1 + ways.len() / 4
    }
}
