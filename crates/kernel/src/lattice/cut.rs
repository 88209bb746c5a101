//! The cheapest set of rotations that holds all their predecessors, by Dinic's maximum flow.
//!
//! A rotation that saves is a source, and one that costs is a sink. Flow goes without limit from a
//! rotation to its predecessors, and back only as far as it came.

use std::collections::VecDeque;

use crate::Side;

const UNREACHED: u32 = u32::MAX;

pub(super) struct Cut {
    pub(super) is_chosen: Vec<bool>,
    /// A rotation, a predecessor, and the flow between them.
    pub(super) transfers: Vec<(usize, usize, i128)>,
}

/// The smallest of the cheapest sets if the left side is favoured, and else the largest.
pub(super) fn cheapest_closure(before: &[Vec<u32>], changes: Vec<i128>, favoured: Side) -> Cut {
    let mut network = Network::new(before, changes);
    while network.push_along_shortest_paths() {}
    let is_chosen = match favoured {
        Side::Left => {
            network.depths(Search::FromSavings).iter().map(|&it| it != UNREACHED).collect()
        }
        Side::Right => network.depths(Search::ToCosts).iter().map(|&it| it == UNREACHED).collect(),
    };
    let arcs = network.arcs.iter().zip(&network.flows).filter(|it| *it.1 > 0);
    let transfers = arcs.map(|(&[later, earlier], &flow)| (later, earlier, flow)).collect();
    Cut { is_chosen, transfers }
}

#[derive(Clone, Copy, PartialEq)]
enum Search {
    FromSavings,
    ToCosts,
}

/// Step 2a goes along arc a, and step 2a + 1 against it.
struct Network {
    arcs: Vec<[usize; 2]>,
    flows: Vec<i128>,
    steps_from: Vec<Vec<usize>>,
    /// Each rotation's change of cost, after the flow so far.
    changes: Vec<i128>,
}

impl Network {
    fn new(before: &[Vec<u32>], changes: Vec<i128>) -> Self {
        let (mut arcs, mut steps_from) = (Vec::new(), vec![Vec::new(); before.len()]);
        for (later, all) in before.iter().enumerate() {
            for earlier in all.iter().map(|&it| it as usize) {
                steps_from[later].push(2 * arcs.len());
                steps_from[earlier].push(2 * arcs.len() + 1);
                arcs.push([later, earlier]);
            }
        }
        Self { flows: vec![0; arcs.len()], arcs, steps_from, changes }
    }

    fn head(&self, step: usize) -> usize {
        self.arcs[step / 2][1 - step % 2]
    }

    fn room(&self, step: usize) -> i128 {
        if step.is_multiple_of(2) { i128::MAX } else { self.flows[step / 2] }
    }

    /// The number of open steps between each rotation and the nearest saving, or the nearest cost.
    fn depths(&self, search: Search) -> Vec<u32> {
        let is_start = |change: i128| match search {
            Search::FromSavings => change < 0,
            Search::ToCosts => change > 0,
        };
        let depth = |&change: &i128| if is_start(change) { 0 } else { UNREACHED };
        let mut depths = Vec::from_iter(self.changes.iter().map(depth));
        let mut queue = VecDeque::from_iter((0..depths.len()).filter(|&node| depths[node] == 0));
        while let Some(node) = queue.pop_front() {
            for &step in &self.steps_from[node] {
                let travelled = if search == Search::ToCosts { step ^ 1 } else { step };
                if self.room(travelled) > 0 && depths[self.head(step)] == UNREACHED {
                    depths[self.head(step)] = depths[node] + 1;
                    queue.push_back(self.head(step));
                }
            }
        }
        depths
    }

    /// One phase. False if no saving reaches a cost any more.
    fn push_along_shortest_paths(&mut self) -> bool {
        let depths = self.depths(Search::FromSavings);
        // The steps before a node's cursor lead nowhere in this phase.
        let (mut cursors, mut has_pushed) = (vec![0; depths.len()], false);
        for source in (0..depths.len()).filter(|&node| depths[node] == 0) {
            let mut path = Vec::new();
            while self.changes[source] < 0 {
                let node = path.last().map_or(source, |&step| self.head(step));
                if self.changes[node] > 0 {
                    self.push(source, &std::mem::take(&mut path), node);
                    has_pushed = true;
                    continue;
                }
                match self.steps_from[node].get(cursors[node]) {
                    Some(&step)
                        if self.room(step) > 0 && depths[self.head(step)] == depths[node] + 1 =>
                    {
                        path.push(step)
                    }
                    Some(_) => cursors[node] += 1,
                    None => match path.pop() {
                        Some(step) => cursors[self.head(step ^ 1)] += 1,
                        None => break,
                    },
                }
            }
        }
        has_pushed
    }

    fn push(&mut self, source: usize, path: &[usize], sink: usize) {
        let most = self.changes[sink].min(-self.changes[source]);
        let amount = path.iter().map(|&step| self.room(step)).fold(most, i128::min);
        for &step in path {
            self.flows[step / 2] += if step.is_multiple_of(2) { amount } else { -amount };
        }
        self.changes[source] += amount;
        self.changes[sink] -= amount;
    }
}
