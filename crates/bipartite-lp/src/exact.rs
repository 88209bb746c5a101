//! The Hungarian method, with Dijkstra's algorithm on the sparse graph.
//!
//! Left vertices are matched one at a time along a cheapest augmenting path. The cover keeps every
//! reduced cost at or above 0 and the matched ones at 0. A search that finds no free vertex has
//! visited a Hall violator. Only visited vertices are touched, so short paths cost little.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Goal, Graph, HallViolator, Optimum};

const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Right {
    partner: usize,
    cover: i64,
    /// The left vertex whose search last reached this one, how far away, and from where.
    search: usize,
    distance: i64,
    from: usize,
}

pub(crate) fn solve(graph: &Graph, goal: Goal) -> Result<Optimum, HallViolator> {
    let (sign, count) = (goal.sign(), graph.edges.len());
    let mut rights =
        vec![Right { partner: NONE, cover: 0, search: NONE, distance: 0, from: NONE }; graph.right];
    let (mut partners, mut left) = (vec![NONE; count], vec![0; count]);
    let (mut queue, mut settled) = (BinaryHeap::new(), Vec::new());
    for start in 0..count {
        queue.clear();
        settled.clear();
        let (mut from, mut distance) = (start, 0);
        let mut end = loop {
            for &(to, weight) in &graph.edges[from] {
                let right = &mut rights[to];
                let through = distance + sign * i64::from(weight) - left[from] - right.cover;
                if right.search != start || through < right.distance {
                    (right.search, right.distance, right.from) = (start, through, from);
                    // Among equals a free vertex goes first, which ends the search.
                    queue.push(Reverse((through, right.partner != NONE, to)));
                }
            }
            let current = |&Reverse((distance, _, to)): &Reverse<(i64, bool, usize)>| {
                rights[to].distance == distance
            };
            let Some(Reverse((nearest, _, to))) = std::iter::from_fn(|| queue.pop()).find(current)
            else {
                let mut vertices: Vec<_> =
                    settled.iter().map(|&to: &usize| rights[to].partner).chain([start]).collect();
                vertices.sort_unstable();
                settled.sort_unstable();
                return Err(HallViolator { on_left: true, vertices, neighbours: settled });
            };
            (from, distance) = (rights[to].partner, nearest);
            if from == NONE {
                break to;
            }
            settled.push(to);
        };
        left[start] = distance;
        for &to in &settled {
            let right = &mut rights[to];
            left[right.partner] += distance - right.distance;
            right.cover -= distance - right.distance;
        }
        while end != NONE {
            rights[end].partner = rights[end].from;
            end = std::mem::replace(&mut partners[rights[end].from], end);
        }
    }
    let (left, right) = (
        left.iter().map(|cover| sign * cover).collect(),
        rights.iter().map(|right| sign * right.cover).collect(),
    );
    Ok(Optimum { goal, partners, left, right })
}
