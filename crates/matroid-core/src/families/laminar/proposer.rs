//! Proposing under laminar quotas: the best available element of each class.
//!
//! A full class sends no winner up, so the winner of the ground set is the best element that fits.

use super::Laminar;
use super::tournaments::{Entry, NOBODY, Tournaments};
use crate::Element;
use crate::change::{Cost, Proposer};

pub(super) struct BestAvailable(Tournaments);

impl BestAvailable {
    pub(super) fn new(laminar: &Laminar, costs: &[(Element, Cost)]) -> Self {
        let entries = costs.iter().map(|&(element, key)| Entry { key, element });
        Self(Tournaments::new(laminar, true, entries))
    }
}

impl Proposer for BestAvailable {
    fn propose(&mut self) -> Option<Element> {
        let best = Some(self.0.winner(0)).filter(|&winner| winner != NOBODY)?.element;
        self.0.replay(best, NOBODY, -1);
        Some(best)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.0.replay(element, Entry { key: cost, element }, 1);
    }
}
