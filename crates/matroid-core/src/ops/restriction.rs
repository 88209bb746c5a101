//! Restriction, which also serves to renumber a matroid.

use std::borrow::Cow;

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::families::{Laminar, Slots};
use crate::form::Form;
use crate::numbering::Numbering;
use crate::{Circuit, Element, ElementSet, Error, Matroid};

/// A matroid on some of its elements, renumbered in the order in which they are listed.
#[derive(Clone, Debug)]
pub struct Restriction<M> {
    inner: M,
    numbers: Numbering,
}

impl<M: Matroid> Restriction<M> {
    /// Keeps the listed elements: the first becomes element 0, and so on.
    ///
    /// # Errors
    /// If an element is out of range or repeated.
    pub fn new(inner: M, elements: impl IntoIterator<Item: Into<Element>>) -> Result<Self, Error> {
        let numbers = Numbering::new(inner.size(), Error::check_list(elements, inner.size())?);
        Ok(Self { inner, numbers })
    }

    /// For each element, what it was called before.
    pub fn originals(&self) -> &[Element] {
        self.numbers.originals()
    }
}

impl<M: Matroid> Matroid for Restriction<M> {
    fn size(&self) -> usize {
        self.numbers.originals().len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        set.fits(self.size())
            && self.inner.is_independent(&set.iter().map(|e| self.numbers.original(e)).collect())
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(Renumbered(self.inner.empty_set(), &self.numbers))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(Renumbered(self.inner.holder(), &self.numbers))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        let costs: Vec<_> =
            costs.iter().map(|&(e, cost)| (self.numbers.original(e), cost)).collect();
        Box::new(Renumbered(self.inner.proposer(&costs), &self.numbers))
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        Some(Cow::Owned(self.inner.as_laminar()?.minor(&[], self.numbers.originals())))
    }

    fn form(&self) -> Option<Form> {
        self.inner.form()?.restricted(self.inner.size(), self.originals())
    }

    fn as_slots(&self) -> Option<Slots> {
        Some(self.inner.as_slots()?.minor(&[], self.numbers.originals()))
    }
}

struct Renumbered<'a, S: ?Sized>(Box<S>, &'a Numbering);

impl<S: IndependentSet + ?Sized> IndependentSet for Renumbered<'_, S> {
    fn can_add(&mut self, element: Element) -> bool {
        self.0.can_add(self.1.original(element))
    }

    fn add(&mut self, element: Element) -> bool {
        self.0.add(self.1.original(element))
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        Some(self.0.circuit(self.1.original(element))?.iter().map(|&e| self.1.number(e)).collect())
    }

    fn try_remove(&mut self, element: Element) -> bool {
        self.0.try_remove(self.1.original(element))
    }
}

impl<S: Holder + ?Sized> Holder for Renumbered<'_, S> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        self.0.offer(self.1.original(element), cost).map(|e| self.1.number(e))
    }

    fn offer_all(&mut self, offers: &[(Element, Cost)], evicted: &mut Vec<Element>) {
        let offers = Vec::from_iter(offers.iter().map(|&(e, cost)| (self.1.original(e), cost)));
        let earlier = evicted.len();
        self.0.offer_all(&offers, evicted);
        evicted[earlier..].iter_mut().for_each(|e| *e = self.1.number(*e));
    }

    fn drop_worst(&mut self, element: Element) {
        self.0.drop_worst(self.1.original(element));
    }

    fn bar(&self) -> Option<Cost> {
        self.0.bar()
    }
}

impl<S: Proposer + ?Sized> Proposer for Renumbered<'_, S> {
    fn propose(&mut self) -> Option<Element> {
        self.0.propose().map(|e| self.1.number(e))
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.0.reject(self.1.original(element), cost);
    }

    fn can_postpone(&self) -> bool {
        self.0.can_postpone()
    }

    fn postpone(&mut self, element: Element, cost: Cost) {
        self.0.postpone(self.1.original(element), cost);
    }
}
