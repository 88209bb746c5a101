//! A seating of an independent set, and the alternating search that rearranges it.
//!
//! One slot leads to another when someone seated in the first is listed by the second. An element
//! can be added when its slots lead to a free seat; otherwise its circuit is everyone seated where
//! they lead.

use super::Transversal;
use crate::change::IndependentSet;
use crate::{Circuit, Element};

#[derive(Clone, Default)]
struct Slot {
    seated: Vec<Element>,
    /// The last search that reached the slot, and the seated element that it came by.
    visit: u64,
    mover: Option<Element>,
    /// The last era in which the slot was found to lead to no free seat, and to lead to one.
    closed: u64,
    open: u64,
}

pub(super) struct Seating<'a> {
    matroid: &'a Transversal,
    slots: Vec<Slot>,
    /// The slot of each seated element, and its index there.
    seat: Vec<(u32, u32)>,
    /// The slots that the last search reached.
    pub(super) reached: Vec<u32>,
    visit: u64,
    /// Only a removal opens a closed slot, and only an addition closes an open one.
    removals: u64,
    additions: u64,
}

impl<'a> Seating<'a> {
    pub(super) fn new(matroid: &'a Transversal) -> Self {
        let (slots, seat) =
            (vec![Slot::default(); matroid.seats.len()], vec![(0, 0); matroid.slots_of.len()]);
        Self { matroid, slots, seat, reached: Vec::new(), visit: 0, removals: 1, additions: 1 }
    }

    pub(super) fn seated(&self, slot: u32) -> &[Element] {
        &self.slots[slot as usize].seated
    }

    pub(super) fn slot_of(&self, element: Element) -> u32 {
        self.seat[element.index()].0
    }

    pub(super) fn has_room(&self, slot: u32) -> bool {
        self.seated(slot).len() < self.matroid.seats[slot as usize]
    }

    /// Searches breadth first from `starts`, through the slots that `enter` allows, for a goal.
    pub(super) fn search(
        &mut self,
        starts: &[u32],
        enter: impl Fn(&Self, u32) -> bool,
        goal: impl Fn(&Self, u32) -> bool,
    ) -> Option<u32> {
        self.visit += 1;
        self.reached.clear();
        let step = |this: &mut Self, slot: u32, mover: Option<Element>| {
            if this.slots[slot as usize].visit == this.visit || !enter(this, slot) {
                return false;
            }
            (this.slots[slot as usize].visit, this.slots[slot as usize].mover) =
                (this.visit, mover);
            this.reached.push(slot);
            goal(this, slot)
        };
        if let Some(&found) = starts.iter().find(|&&slot| step(self, slot, None)) {
            return Some(found);
        }
        let (matroid, mut done) = (self.matroid, 0);
        while let Some(&from) = self.reached.get(done) {
            done += 1;
            for at in 0..self.seated(from).len() {
                let mover = self.seated(from)[at];
                if let Some(&found) =
                    matroid.slots(mover).iter().find(|&&slot| step(self, slot, Some(mover)))
                {
                    return Some(found);
                }
            }
        }
        None
    }

    /// Searches for a goal that implies a free seat, and remembers a failure.
    fn search_open(&mut self, starts: &[u32], goal: impl Fn(&Self, u32) -> bool) -> Option<u32> {
        let found = self.search(
            starts,
            |this, slot| this.slots[slot as usize].closed != this.removals,
            goal,
        );
        if found.is_none() {
            self.reached.iter().for_each(|&slot| self.slots[slot as usize].closed = self.removals);
        }
        found
    }

    /// A slot with a free seat that one of `starts` leads to.
    pub(super) fn find_room(&mut self, starts: &[u32]) -> Option<u32> {
        self.search_open(starts, Self::has_room)
    }

    /// Moves everyone on the last search's path to `slot` one step on, and seats the element.
    pub(super) fn seat_by_path(&mut self, element: Element, mut slot: u32) {
        while let Some(mover) = self.slots[slot as usize].mover {
            let from = self.unseat(mover);
            self.sit(mover, slot);
            slot = from;
        }
        self.sit(element, slot);
        self.additions += 1;
    }

    pub(super) fn remove(&mut self, element: Element) {
        self.unseat(element);
        self.removals += 1;
    }

    fn sit(&mut self, element: Element, slot: u32) {
        let seated = &mut self.slots[slot as usize].seated;
        self.seat[element.index()] = (slot, seated.len() as u32);
        seated.push(element);
    }

    fn unseat(&mut self, element: Element) -> u32 {
        let (slot, at) = self.seat[element.index()];
        let seated = &mut self.slots[slot as usize].seated;
        seated.swap_remove(at as usize);
        if let Some(moved) = seated.get(at as usize) {
            self.seat[moved.index()].1 = at;
        }
        slot
    }
}

impl IndependentSet for Seating<'_> {
    fn can_add(&mut self, element: Element) -> bool {
        let open = |this: &Self, slot: u32| {
            this.slots[slot as usize].open == this.additions || this.has_room(slot)
        };
        let Some(mut slot) = self.search_open(self.matroid.slots(element), open) else {
            return false;
        };
        while let Some(mover) = self.slots[slot as usize].mover {
            slot = self.slot_of(mover);
            self.slots[slot as usize].open = self.additions;
        }
        true
    }

    fn add(&mut self, element: Element) -> bool {
        self.find_room(self.matroid.slots(element))
            .map(|slot| self.seat_by_path(element, slot))
            .is_some()
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        let free = self.search(self.matroid.slots(element), |_, _| true, Self::has_room);
        let rivals = self.reached.iter().flat_map(|&slot| self.seated(slot)).copied();
        free.is_none().then(|| rivals.chain([element]).collect())
    }

    fn try_remove(&mut self, element: Element) -> bool {
        self.remove(element);
        true
    }
}
