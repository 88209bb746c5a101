//! Truncation: a cap on the size. Its best base is the best part of the uncapped one.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::families::{Laminar, Slots};
use crate::form::Form;
use crate::{Circuit, Element, ElementSet, Matroid};

/// A matroid in which independent sets may have at most a given size.
#[derive(Clone, Debug)]
pub struct Truncation<M> {
    inner: M,
    capacity: usize,
}

impl<M: Matroid> Truncation<M> {
    /// Caps the size. A capacity at or above the rank changes nothing.
    pub fn new(inner: M, capacity: usize) -> Self {
        Self { inner, capacity }
    }
}

impl<M: Matroid> Matroid for Truncation<M> {
    fn size(&self) -> usize {
        self.inner.size()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        set.len() <= self.capacity && self.inner.is_independent(set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(CappedSet {
            inner: self.inner.empty_set(),
            capacity: self.capacity,
            members: Vec::new(),
        })
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        let (inner, costs) = (self.inner.holder(), vec![0; self.size()]);
        Box::new(CappedHolder { inner, capacity: self.capacity, costs, held: BTreeMap::new() })
    }

    fn proposer(&self, elements: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        let mut costs = vec![0; self.size()];
        elements.iter().for_each(|&(e, cost)| costs[e.index()] = cost);
        let inner = self.inner.proposer(elements);
        Box::new(CappedProposer { inner, room: self.capacity, costs, reserve: BinaryHeap::new() })
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        Some(Cow::Owned(self.inner.as_laminar()?.into_owned().with_capacity(self.capacity)))
    }

    fn form(&self) -> Option<Form> {
        Some(self.inner.form()?.truncated(self.capacity))
    }

    fn as_slots(&self) -> Option<Slots> {
        Some(self.inner.as_slots()?.with_capacity(self.capacity))
    }
}

struct CappedSet<'a> {
    inner: Box<dyn IndependentSet + 'a>,
    capacity: usize,
    members: Vec<Element>,
}

impl IndependentSet for CappedSet<'_> {
    fn can_add(&mut self, element: Element) -> bool {
        self.members.len() < self.capacity && self.inner.can_add(element)
    }

    fn add(&mut self, element: Element) -> bool {
        let fits = self.members.len() < self.capacity && self.inner.add(element);
        fits.then(|| self.members.push(element)).is_some()
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        let everything = || self.members.iter().copied().chain([element]).collect();
        self.inner
            .circuit(element)
            .or_else(|| (self.members.len() == self.capacity).then(everything))
    }

    fn try_remove(&mut self, element: Element) -> bool {
        let removed = self.inner.try_remove(element);
        if removed {
            self.members.retain(|&member| member != element);
        }
        removed
    }
}

struct CappedHolder<'a> {
    inner: Box<dyn Holder + 'a>,
    capacity: usize,
    costs: Vec<Cost>,
    held: BTreeMap<Cost, Element>,
}

impl Holder for CappedHolder<'_> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let full = self.held.len() >= self.capacity;
        if self.bar().is_some_and(|bar| bar < cost) {
            return Some(element);
        }
        self.costs[element.index()] = cost;
        self.held.insert(cost, element);
        if let Some(evicted) = self.inner.offer(element, cost) {
            self.held.remove(&self.costs[evicted.index()]);
            return Some(evicted);
        }
        let (_, &worst) = self.held.last_key_value().filter(|_| full)?;
        self.drop_worst(worst);
        Some(worst)
    }

    fn drop_worst(&mut self, element: Element) {
        self.held.pop_last();
        self.inner.drop_worst(element);
    }

    fn bar(&self) -> Option<Cost> {
        let worst = || self.held.last_key_value().map_or(0, |(&worst, _)| worst);
        (self.held.len() >= self.capacity).then(worst).or_else(|| self.inner.bar())
    }
}

struct CappedProposer<'a> {
    inner: Box<dyn Proposer + 'a>,
    room: usize,
    costs: Vec<Cost>,
    /// The part of the uncapped best base that is not proposed.
    reserve: BinaryHeap<Reverse<(Cost, Element)>>,
}

impl Proposer for CappedProposer<'_> {
    fn propose(&mut self) -> Option<Element> {
        let room = self.room.checked_sub(1)?;
        while let Some(element) = self.inner.propose() {
            self.reserve.push(Reverse((self.costs[element.index()], element)));
        }
        let Reverse((_, best)) = self.reserve.pop()?;
        self.room = room;
        Some(best)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.room += 1;
        self.costs[element.index()] = cost;
        self.inner.reject(element, cost);
    }
}
