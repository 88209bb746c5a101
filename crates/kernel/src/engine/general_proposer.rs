//! An agent with a matroid, on the side that makes offers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use matroid_core::change::{Cost, Proposer};
use matroid_core::{Agent, Element};

use super::copies::{Order, Spot};
use super::ends::Ends;
use super::offer::Offer;

/// Its best base is what it has on offer, with the reserve.
///
/// The elements of its [`Proposer`] are the positions of its list. `reject` raises the cost of one in
/// the best base, and `propose` names each that has entered that base since, once.
pub(super) struct GeneralProposer<'a> {
    pub(super) agent: Agent<'a>,
    proposer: Box<dyn Proposer + 'a>,
    /// By position: the first copy that has not been rejected, and whether that is in the best base.
    steps: Vec<u32>,
    in_base: Vec<bool>,
    on_offer: usize,
    /// The part of the best base that lies above the ordinary levels and is not on offer.
    reserve: BinaryHeap<Reverse<(Cost, Element)>>,
    /// Whether it waits to be asked.
    pub(super) queued: bool,
}

impl<'a> GeneralProposer<'a> {
    pub(super) fn new(order: &impl Order, agent: Agent<'a>, steps: Vec<u32>) -> Self {
        let cost = |(position, &step)| {
            (Element::from(position), order.proposer_cost(agent.id(), Spot { step, position }))
        };
        Self {
            agent,
            proposer: agent.matroid().proposer(&Vec::from_iter((0..).zip(&steps).map(cost))),
            in_base: vec![false; steps.len()],
            steps,
            on_offer: 0,
            reserve: BinaryHeap::new(),
            queued: false,
        }
    }

    /// Moves an offered element on to this copy.
    pub(super) fn reject(&mut self, Spot { step, position }: Spot, cost: Cost) {
        self.on_offer -= 1;
        (self.steps[position as usize], self.in_base[position as usize]) = (step, false);
        self.proposer.reject(position.into(), cost);
    }

    /// Makes all the offers that it has room for.
    pub(super) fn ask(
        &mut self,
        order: &impl Order,
        ends: Ends,
        minimum: usize,
        mut make: impl FnMut(Offer),
    ) {
        let proposer = self.agent.id();
        while let Some(element) = self.proposer.propose() {
            self.in_base[element.index()] = true;
            let (step, position) = (self.steps[element.index()], element.index() as u32);
            if step < ends.ordinary {
                self.on_offer += 1;
                make(Offer { proposer, position, step });
            } else {
                self.reserve.push(Reverse((
                    order.proposer_cost(proposer, Spot { step, position }),
                    element,
                )));
            }
        }
        // The best of the reserve goes first, so what is on offer stays a prefix of the best base.
        while let Some(&Reverse((_, element))) = self.reserve.peek()
            && let step = self.steps[element.index()]
            && ends.allow(step, || self.on_offer < minimum)
        {
            self.reserve.pop();
            self.on_offer += 1;
            make(Offer { proposer, position: element.index() as u32, step });
        }
    }

    /// The copies outside the best base that are worth a test, to [`skip`](Self::skip) them.
    pub(super) fn skippable(&self, ends: Ends) -> impl Iterator<Item = Offer> {
        let steps = if self.proposer.can_postpone() { &self.steps[..] } else { &[] };
        // Holders like the top copy best, so they seldom refuse it unless it is the only one.
        let end = (ends.ordinary - 1).max(1);
        let copy = |(position, &step)| Offer { proposer: self.agent.id(), position, step };
        let all = (0..).zip(steps).map(copy);
        all.filter(move |copy| !self.in_base[copy.position as usize] && copy.step < end)
    }

    /// Moves a waiting element on to its next copy.
    pub(super) fn skip(&mut self, order: &impl Order, position: u32) {
        debug_assert!(!self.in_base[position as usize]);
        self.steps[position as usize] += 1;
        let next = Spot { step: self.steps[position as usize], position };
        self.proposer.postpone(position.into(), order.proposer_cost(self.agent.id(), next));
    }
}
