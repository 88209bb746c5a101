//! The tight part of a network, cut down to what a path can use.

use super::tight::{Edge, Link, Tight};
use super::{Network, Phase};
use crate::weighted::paths::{Residual, total};
use crate::{Budget, Element, Error};

/// With more tight arcs than this for each node, thin phases go on, as long as each clears
/// this part of the surplus.
const THICK: usize = 3;
const TRICKLE: i64 = 32;

impl Network<'_> {
    pub(super) fn send_through_edges(
        &mut self,
        prices: &[i64],
        surplus: &mut [i64],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let ((edges, tight_arcs), before) = (self.tight_edges(prices, surplus), total(surplus));
        let mut tight = Tight::new(edges, surplus.len());
        tight.send(surplus, budget)?;
        self.phases += 1;
        // A full phase always sends something, so a trickle cannot go on for long.
        let is_a_trickle =
            self.next_phase == Phase::Thin && (before - total(surplus)) * TRICKLE < before;
        let is_thick = tight_arcs > THICK * self.nodes();
        self.next_phase = if is_thick && !is_a_trickle { Phase::Thin } else { Phase::Full };
        for (link, units) in tight.changes() {
            match link {
                Link::Arc(at) => self.flip(at),
                Link::Swap(one, other) => [one, other].into_iter().for_each(|at| self.flip(at)),
                Link::TreeArc(node) => self.tree_arcs[node as usize].flow += units,
            }
        }
        Ok(())
    }

    fn flip(&mut self, arc: Element) {
        if !self.used.insert(arc) {
            self.used.remove(arc);
        }
    }

    /// The arcs and tree arcs whose flow can change at these prices, and how many arcs are tight.
    fn tight_edges(&self, prices: &[i64], surplus: &[i64]) -> (Vec<Edge>, usize) {
        let (mut edges, mut tight_arcs) = (Vec::new(), 0);
        for (node, tree_arc) in (0..).zip(&self.tree_arcs) {
            let first = edges.len();
            for (at, arc) in self.arcs.range(node).zip(self.arcs.of(node)) {
                if self.arc_slack(arc, prices) == 0 {
                    let (at, ends) = (Element::new(at), [node, arc.to]);
                    let flow = u32::from(self.used.contains(at));
                    edges.push(Edge { link: Link::Arc(at), ends, room: [1 - flow, flow] });
                }
            }
            tight_arcs += edges.len() - first;
            let (fewest, most) = self.optimal_flows(node, prices).into_inner();
            if fewest < most {
                let room = [most - tree_arc.flow, tree_arc.flow - fewest].map(|units| units as u32);
                edges.push(Edge {
                    link: Link::TreeArc(node),
                    ends: self.tree_arc_ends(node),
                    room,
                });
            } else if tree_arc.is_bidder && surplus[node as usize] == 0 {
                if self.next_phase == Phase::Thin {
                    self.thin_out(&mut edges, first);
                }
                bypass(&mut edges, first);
            }
        }
        (edges, tight_arcs)
    }

    /// Of a bidder's arcs, from `first` on, keeps the one in use and one other: to a node with a free
    /// seat if possible, and otherwise another in each phase.
    fn thin_out(&self, edges: &mut Vec<Edge>, first: usize) {
        let own = &mut edges[first..];
        let Some(held) = own.iter().position(|edge| edge.room[0] == 0) else { return };
        if own.len() > 2 {
            own.swap(0, held);
            let has_a_seat = |edge: &Edge| {
                let tree_arc = &self.tree_arcs[edge.ends[1] as usize];
                tree_arc.flow < tree_arc.most
            };
            let other =
                own[1..].iter().position(has_a_seat).unwrap_or(self.phases % (own.len() - 1));
            own.swap(1, 1 + other);
            edges.truncate(first + 2);
        }
    }
}

/// Leaves out a node whose only edges are the arcs from `first` on, if it is a dead end or a mere
/// passage. Most applicants are one or the other, and sending then takes half the time.
#[inline]
fn bypass(edges: &mut Vec<Edge>, first: usize) {
    let swap = match edges[first..] {
        [_] => None,
        [a @ Edge { link: Link::Arc(one), .. }, b @ Edge { link: Link::Arc(other), .. }] => {
            let room = [a.room[1].min(b.room[0]), b.room[1].min(a.room[0])];
            Some(Edge { link: Link::Swap(one, other), ends: [a.ends[1], b.ends[1]], room })
        }
        _ => return,
    };
    edges.truncate(first);
    edges.extend(swap);
}
