//! Holding under laminar quotas: the circuit of an offer is its smallest full class.

use std::collections::BinaryHeap;

use super::Laminar;
use crate::Element;
use crate::change::{Cost, Holder};

struct Class {
    room: usize,
    /// The members that are held, and some that no longer are: those leave when they surface.
    heap: BinaryHeap<(Cost, Element, u32)>,
}

pub(super) struct ClassHeaps<'a> {
    laminar: &'a Laminar,
    classes: Vec<Class>,
    /// How often each element was evicted. A heap entry with an older count is stale.
    evictions: Vec<u32>,
}

impl<'a> ClassHeaps<'a> {
    pub(super) fn new(laminar: &'a Laminar) -> Self {
        let classes = laminar
            .classes
            .iter()
            .map(|class| Class { room: class.quota, heap: BinaryHeap::new() });
        Self { laminar, classes: classes.collect(), evictions: vec![0; laminar.class_of.len()] }
    }

    /// The worst held member of the class, if it is worse than `cost`.
    fn worse_than(&mut self, class: usize, cost: Cost) -> Option<Element> {
        let heap = &mut self.classes[class].heap;
        loop {
            let &(_, worst, evictions) = heap.peek().filter(|top| top.0 > cost)?;
            heap.pop();
            if self.evictions[worst.index()] == evictions {
                return Some(worst);
            }
        }
    }
}

impl Holder for ClassHeaps<'_> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let mut evicted = None;
        if let Some(full) = self.laminar.path(element).find(|&class| self.classes[class].room == 0)
        {
            let Some(worst) = self.worse_than(full, cost) else { return Some(element) };
            self.drop_worst(worst);
            evicted = Some(worst);
        }
        for class in self.laminar.path(element) {
            self.classes[class].room -= 1;
            self.classes[class].heap.push((cost, element, self.evictions[element.index()]));
        }
        evicted
    }

    fn drop_worst(&mut self, element: Element) {
        self.evictions[element.index()] += 1;
        self.laminar.path(element).for_each(|class| self.classes[class].room += 1);
    }

    fn bar(&self) -> Option<Cost> {
        let all = &self.classes[0];
        (all.room == 0).then(|| all.heap.peek().map_or(0, |worst| worst.0))
    }
}
