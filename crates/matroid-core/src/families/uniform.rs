//! Uniform matroids: a plain capacity.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::Laminar;
use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::{Circuit, Element, ElementSet, Matroid};

/// The matroid in which any set up to a given size is independent.
///
/// Holding and proposing take O(log n) time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Uniform {
    size: usize,
    capacity: usize,
}

impl Uniform {
    /// Any `capacity` of `size` elements. The capacity may be 0, or exceed the size.
    pub fn new(size: usize, capacity: usize) -> Self {
        Self { size, capacity }
    }

    /// The capacity as it was given.
    pub fn capacity(&self) -> usize {
        self.capacity
    }
}

impl Matroid for Uniform {
    fn size(&self) -> usize {
        self.size
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        set.len() <= self.capacity && set.fits(self.size)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(Members { capacity: self.capacity, members: SmallVec::new() })
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(Held { capacity: self.capacity, held: BinaryHeap::new() })
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        let waiting = costs.iter().map(|&(e, cost)| Reverse((cost, e))).collect();
        Box::new(Waiting { room: self.capacity, waiting })
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        Some(Cow::Owned(Laminar::uniform(self.size, self.capacity)))
    }
}

struct Members {
    capacity: usize,
    members: SmallVec<[Element; 4]>,
}

impl IndependentSet for Members {
    fn can_add(&mut self, _: Element) -> bool {
        self.members.len() < self.capacity
    }

    fn add(&mut self, element: Element) -> bool {
        self.can_add(element).then(|| self.members.push(element)).is_some()
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        (!self.can_add(element)).then(|| self.members.iter().copied().chain([element]).collect())
    }
}

struct Held {
    capacity: usize,
    held: BinaryHeap<(Cost, Element)>,
}

impl Holder for Held {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        self.held.push((cost, element));
        if self.held.len() > self.capacity { self.held.pop().map(|worst| worst.1) } else { None }
    }

    fn drop_worst(&mut self, _: Element) {
        self.held.pop();
    }
}

struct Waiting {
    room: usize,
    waiting: BinaryHeap<Reverse<(Cost, Element)>>,
}

impl Proposer for Waiting {
    fn propose(&mut self) -> Option<Element> {
        let room = self.room.checked_sub(1)?;
        let Reverse((_, best)) = self.waiting.pop()?;
        self.room = room;
        Some(best)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.room += 1;
        self.waiting.push(Reverse((cost, element)));
    }
}
