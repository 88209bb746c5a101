//! Holding under laminar quotas: the circuit of an offer is its smallest full class.
//!
//! A market has thousands of small holders, so an offer mostly waits for memory, and a [`Shortlist`]
//! touches the least. A large one is [`WorstHeld`].

use super::tournaments::{Entry, NOBODY, TOGETHER, Tournaments};
use super::{Laminar, NONE};
use crate::Element;
use crate::change::{Cost, Holder};

/// The most that a [`Shortlist`] may hold, since an offer moves up to so many entries.
const SHORT: usize = 256;

pub(super) fn new(laminar: &Laminar) -> Box<dyn Holder + '_> {
    let most = laminar.classes[0].quota.min(laminar.class_of.len());
    if most <= SHORT && laminar.classes.len() <= Classes::BITS as usize {
        Box::new(Shortlist::new(laminar, most))
    } else {
        Box::new(WorstHeld(Tournaments::new(laminar, false, std::iter::empty())))
    }
}

/// A set of classes, with a bit for each.
type Classes = u32;

#[derive(Clone, Copy)]
struct Held {
    cost: Cost,
    element: Element,
    classes: Classes,
}

struct Class {
    /// Itself, and the classes around it.
    path: Classes,
    room: u32,
}

/// What is held, as one sorted list.
struct Shortlist<'a> {
    class_of: &'a [u32],
    classes: Vec<Class>,
    /// The classes without room.
    full: Classes,
    /// Best first.
    held: Vec<Held>,
}

impl<'a> Shortlist<'a> {
    fn new(laminar: &'a Laminar, most: usize) -> Self {
        let (mut classes, mut full) = (Vec::<Class>::with_capacity(laminar.classes.len()), 0);
        for (at, given) in laminar.classes.iter().enumerate() {
            let around = if given.parent == NONE { 0 } else { classes[given.parent as usize].path };
            classes.push(Class { path: around | 1 << at, room: given.room() });
            full |= Classes::from(given.quota == 0) << at;
        }
        Self { class_of: &laminar.class_of, classes, full, held: Vec::with_capacity(most) }
    }

    #[inline]
    fn change_room(&mut self, mut classes: Classes, by: i32) {
        self.full &= !classes;
        while classes != 0 {
            let at = classes.trailing_zeros();
            let room = &mut self.classes[at as usize].room;
            *room = room.wrapping_add_signed(by);
            self.full |= Classes::from(*room == 0) << at;
            classes &= classes - 1;
        }
    }
}

impl Holder for Shortlist<'_> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        if self.bar().is_some_and(|bar| bar < cost) {
            return Some(element);
        }
        let classes = self.classes[self.class_of[element.index()] as usize].path;
        let new = Held { cost, element, classes };
        // Most offers that get this far are barely better than the worst, so the search starts there.
        let at = self.held.iter().rposition(|held| held.cost < cost).map_or(0, |better| better + 1);
        // A class comes after its parent, so the smallest full one has the highest bit.
        let Some(smallest_full) = (classes & self.full).checked_ilog2() else {
            self.held.insert(at, new);
            self.change_room(classes, -1);
            return None;
        };
        let worse = &mut self.held[at..];
        let Some(worst) = worse.iter().rposition(|held| held.classes >> smallest_full & 1 == 1)
        else {
            return Some(element);
        };
        let evicted = worse[worst];
        worse.copy_within(..worst, 1);
        worse[0] = new;
        self.change_room(evicted.classes & !classes, 1);
        self.change_room(classes & !evicted.classes, -1);
        Some(evicted.element)
    }

    fn drop_worst(&mut self, element: Element) {
        let worst = self.held.pop().expect("it is held");
        debug_assert_eq!(worst.element, element);
        self.change_room(worst.classes, 1);
    }

    fn touch(&self, element: Element) -> u64 {
        // A cache line holds four entries.
        let tail = self.held.iter().rev().step_by(4).take(4).fold(0, |all, held| all ^ held.cost);
        tail ^ u64::from(self.class_of[element.index()] ^ self.classes[0].room)
    }

    fn bar(&self) -> Option<Cost> {
        (self.full & 1 == 1).then(|| self.held.last().map_or(0, |worst| worst.cost))
    }
}

/// The worst held element of each class.
struct WorstHeld(Tournaments);

/// Turns a cost into a key and back, so that the worst is the least, and none is that of [`NOBODY`].
fn flip(cost: Cost) -> Cost {
    (Cost::MAX - 1) - cost
}

impl Holder for WorstHeld {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let mut at = self.0.class_of(element);
        while let Some(class) = self.0.classes.get(at as usize).filter(|class| class.room > 0) {
            at = class.parent;
        }
        let mut evicted = None;
        if at != NONE {
            let worst = self.0.winner(at);
            if worst.key > flip(cost) {
                return Some(element);
            }
            self.drop_worst(worst.element);
            evicted = Some(worst.element);
        }
        self.0.replay(element, Entry { key: flip(cost), element }, -1);
        evicted
    }

    fn offer_all(&mut self, offers: &[(Element, Cost)], evicted: &mut Vec<Element>) {
        for offers in offers.chunks(TOGETHER) {
            self.0.warm(offers.iter().map(|&(element, _)| element));
            evicted.extend(offers.iter().filter_map(|&(element, cost)| self.offer(element, cost)));
        }
    }

    fn drop_worst(&mut self, element: Element) {
        self.0.replay(element, NOBODY, 1);
    }

    fn bar(&self) -> Option<Cost> {
        let worst = self.0.winner(0);
        (self.0.classes[0].room == 0).then(|| if worst == NOBODY { 0 } else { flip(worst.key) })
    }
}
