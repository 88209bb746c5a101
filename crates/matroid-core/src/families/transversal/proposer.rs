//! Proposing in a transversal matroid: the greedy scan, over slots instead of elements.
//!
//! Whether an element fits depends only on its slots, so each slot queues its waiting members and
//! only the heads of the queues are tried, best first, from the best rejected element on.

use std::collections::BTreeSet;

use super::Transversal;
use super::seating::Seating;
use crate::Element;
use crate::change::{Cost, Proposer};

pub(super) struct Queues<'a> {
    matroid: &'a Transversal,
    seating: Seating<'a>,
    costs: Vec<Cost>,
    queues: Vec<BTreeSet<(Cost, Element)>>,
    heads: BTreeSet<(Cost, u32)>,
    resume: Cost,
    /// At most this many more elements fit.
    missing: usize,
}

impl<'a> Queues<'a> {
    pub(super) fn new(matroid: &'a Transversal, elements: &[(Element, Cost)]) -> Self {
        let mut costs = vec![0; matroid.slots_of.len()];
        let mut members = vec![Vec::new(); matroid.seats.len()];
        for &(e, cost) in elements {
            costs[e.index()] = cost;
            matroid.slots(e).iter().for_each(|&slot| members[slot as usize].push((cost, e)));
        }
        let queues: Vec<BTreeSet<_>> = members.into_iter().map(BTreeSet::from_iter).collect();
        let heads = queues
            .iter()
            .zip(0..)
            .filter_map(|(queue, slot)| Some((queue.first()?.0, slot)))
            .collect();
        Self {
            matroid,
            seating: Seating::new(matroid),
            costs,
            queues,
            heads,
            resume: 0,
            missing: elements.len(),
        }
    }

    /// Puts the element into the queues of its slots, or takes it out.
    fn set_waiting(&mut self, element: Element, waiting: bool) {
        let entry = (self.costs[element.index()], element);
        for &slot in self.matroid.slots(element) {
            let queue = &mut self.queues[slot as usize];
            let before = queue.first().map(|head| (head.0, slot));
            let _ = if waiting { queue.insert(entry) } else { queue.remove(&entry) };
            let after = queue.first().map(|head| (head.0, slot));
            if before != after {
                before.map(|head| self.heads.remove(&head));
                self.heads.extend(after);
            }
        }
    }
}

impl Proposer for Queues<'_> {
    fn propose(&mut self) -> Option<Element> {
        let mut heads = self.heads.range((self.resume, 0)..).take_while(|_| self.missing > 0);
        let Some((slot, room)) =
            heads.find_map(|&(_, slot)| Some((slot, self.seating.find_room(&[slot])?)))
        else {
            (self.resume, self.missing) = (Cost::MAX, 0);
            return None;
        };
        let &(cost, element) = self.queues[slot as usize].first()?;
        self.seating.seat_by_path(element, room);
        self.set_waiting(element, false);
        (self.resume, self.missing) = (cost, self.missing - 1);
        Some(element)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.seating.remove(element);
        self.resume = self.resume.min(std::mem::replace(&mut self.costs[element.index()], cost));
        self.set_waiting(element, true);
        self.missing += 1;
    }
}
