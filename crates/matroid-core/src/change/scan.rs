//! Holding and proposing on top of any independent set that can also shrink.

use std::collections::BTreeSet;

use super::{Cost, Holder, IndependentSet, Proposer};
use crate::Element;

pub(crate) trait Shrink: IndependentSet {
    fn remove(&mut self, element: Element);

    /// Whether the set is known to span everything, which cuts searches short.
    fn is_full(&self) -> bool {
        false
    }
}

/// Evicts the worst element of the fundamental circuit.
pub(crate) struct CircuitHolder<S> {
    set: S,
    costs: Vec<Cost>,
    held: BTreeSet<Cost>,
}

impl<S: Shrink> CircuitHolder<S> {
    pub(crate) fn new(set: S, size: usize) -> Self {
        Self { set, costs: vec![0; size], held: BTreeSet::new() }
    }
}

impl<S: Shrink> Holder for CircuitHolder<S> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        if self.bar().is_some_and(|bar| bar < cost) {
            return Some(element);
        }
        self.costs[element.index()] = cost;
        let circuit = self.set.circuit(element);
        let evicted = circuit
            .and_then(|circuit| circuit.iter().copied().max_by_key(|e| self.costs[e.index()]));
        if evicted != Some(element) {
            evicted.into_iter().for_each(|worst| self.drop_worst(worst));
            self.set.add(element);
            self.held.insert(cost);
        }
        evicted
    }

    fn drop_worst(&mut self, element: Element) {
        self.set.remove(element);
        self.held.remove(&self.costs[element.index()]);
    }

    fn bar(&self) -> Option<Cost> {
        self.set.is_full().then(|| self.held.last().copied().unwrap_or(0))
    }
}

/// Resumes the greedy scan at the best rejected element. Whatever is better than that was passed
/// over because still better elements span it, and those are all still there.
pub(crate) struct ScanProposer<S> {
    set: S,
    costs: Vec<Cost>,
    waiting: BTreeSet<(Cost, Element)>,
    resume: Cost,
    /// At most this many more elements fit.
    missing: usize,
}

impl<S: Shrink> ScanProposer<S> {
    pub(crate) fn new(set: S, elements: &[(Element, Cost)]) -> Self {
        let mut costs = vec![0; elements.iter().map(|(e, _)| e.index() + 1).max().unwrap_or(0)];
        elements.iter().for_each(|&(e, cost)| costs[e.index()] = cost);
        let waiting = elements.iter().map(|&(e, cost)| (cost, e)).collect();
        Self { set, costs, waiting, resume: 0, missing: elements.len() }
    }
}

impl<S: Shrink> Proposer for ScanProposer<S> {
    fn propose(&mut self) -> Option<Element> {
        let mut candidates = self.waiting.range((self.resume, Element::default())..);
        let open = self.missing > 0 && !self.set.is_full();
        let Some(&(cost, element)) =
            open.then(|| candidates.find(|next| self.set.add(next.1))).flatten()
        else {
            (self.resume, self.missing) = (Cost::MAX, 0);
            return None;
        };
        self.waiting.remove(&(cost, element));
        (self.resume, self.missing) = (cost, self.missing - 1);
        Some(element)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.set.remove(element);
        self.resume = self.resume.min(std::mem::replace(&mut self.costs[element.index()], cost));
        self.waiting.insert((cost, element));
        self.missing += 1;
    }

    fn can_postpone(&self) -> bool {
        true
    }

    fn postpone(&mut self, element: Element, cost: Cost) {
        // If the scan has passed its new cost, it passed the old one, where it was spanned already.
        let old = std::mem::replace(&mut self.costs[element.index()], cost);
        self.waiting.remove(&(old, element));
        self.waiting.insert((cost, element));
    }
}
