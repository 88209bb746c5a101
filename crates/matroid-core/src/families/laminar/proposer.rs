//! Proposing under laminar quotas: the best available element of each class.
//!
//! A full class sends no winner up, so the winner of the ground set is the best element that fits.

use super::Laminar;
use super::tournaments::{Entry, NOBODY, TOGETHER, Tournaments};
use crate::Element;
use crate::change::{Cost, Proposer};

pub(super) struct BestAvailable {
    tournaments: Tournaments,
    /// The rejections that are not yet in large tournaments. They go in together.
    rejected: Vec<Entry>,
}

impl BestAvailable {
    pub(super) fn new(laminar: &Laminar, costs: &[(Element, Cost)]) -> Self {
        let entries = costs.iter().map(|&(element, key)| Entry { key, element });
        Self { tournaments: Tournaments::new(laminar, true, entries), rejected: Vec::new() }
    }

    fn take_back(&mut self) {
        for entries in self.rejected.chunks(TOGETHER) {
            self.tournaments.warm(entries.iter().map(|entry| entry.element));
            entries.iter().for_each(|&entry| self.tournaments.replay(entry.element, entry, 1));
        }
        self.rejected.clear();
    }
}

impl Proposer for BestAvailable {
    fn propose(&mut self) -> Option<Element> {
        self.take_back();
        let best = Some(self.tournaments.winner(0)).filter(|&winner| winner != NOBODY)?.element;
        self.tournaments.replay(best, NOBODY, -1);
        Some(best)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        let entry = Entry { key: cost, element };
        if self.tournaments.is_small() {
            self.tournaments.replay(element, entry, 1);
        } else {
            self.rejected.push(entry);
        }
    }
}
