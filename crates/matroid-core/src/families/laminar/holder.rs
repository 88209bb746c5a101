//! Holding under laminar quotas: the circuit of an offer is its smallest full class.
//!
//! A market has thousands of these, so an offer mostly waits for memory. The holder keeps its own
//! copy of the tree for that reason, beside the counts that go with it.

use std::collections::BinaryHeap;

use super::Laminar;
use crate::Element;
use crate::change::{Cost, Holder};

struct Class {
    parent: u32,
    room: u32,
    /// The members that are held, and some that no longer are: those leave when they surface.
    heap: BinaryHeap<(Cost, Element, u32)>,
}

struct Member {
    class: u32,
    /// How often it was evicted. A heap entry with an older count is stale.
    evictions: u32,
}

pub(super) struct ClassHeaps {
    classes: Vec<Class>,
    members: Vec<Member>,
}

impl ClassHeaps {
    pub(super) fn new(laminar: &Laminar) -> Self {
        let classes = laminar.classes.iter().map(|class| Class {
            parent: class.parent,
            room: class.quota.try_into().unwrap_or(u32::MAX),
            heap: BinaryHeap::new(),
        });
        let members = laminar.class_of.iter().map(|&class| Member { class, evictions: 0 });
        Self { classes: classes.collect(), members: members.collect() }
    }

    /// Visits the classes of the element from the smallest on, and returns the first that is `wanted`.
    #[inline]
    fn climb(
        &mut self,
        element: Element,
        mut wanted: impl FnMut(&mut Class) -> bool,
    ) -> Option<usize> {
        let mut at = self.members[element.index()].class as usize;
        loop {
            let class = self.classes.get_mut(at)?;
            if wanted(class) {
                return Some(at);
            }
            at = class.parent as usize;
        }
    }

    /// The worst held member of the class, if it is worse than `cost`.
    fn worse_than(&mut self, class: usize, cost: Cost) -> Option<Element> {
        let heap = &mut self.classes[class].heap;
        loop {
            let &(_, worst, evictions) = heap.peek().filter(|top| top.0 > cost)?;
            heap.pop();
            if self.members[worst.index()].evictions == evictions {
                return Some(worst);
            }
        }
    }
}

impl Holder for ClassHeaps {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let mut evicted = None;
        if let Some(full) = self.climb(element, |class| class.room == 0) {
            let Some(worst) = self.worse_than(full, cost) else { return Some(element) };
            self.drop_worst(worst);
            evicted = Some(worst);
        }
        let entry = (cost, element, self.members[element.index()].evictions);
        self.climb(element, |class| {
            class.room -= 1;
            class.heap.push(entry);
            false
        });
        evicted
    }

    fn drop_worst(&mut self, element: Element) {
        self.members[element.index()].evictions += 1;
        self.climb(element, |class| {
            class.room += 1;
            false
        });
    }

    fn bar(&self) -> Option<Cost> {
        let all = &self.classes[0];
        (all.room == 0).then(|| all.heap.peek().map_or(0, |worst| worst.0))
    }
}
