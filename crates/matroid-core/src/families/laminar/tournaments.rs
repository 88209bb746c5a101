//! The least entry of each class, under change.
//!
//! Each class runs a tournament among its own elements and the winners of its child classes.

use super::{Laminar, NONE};
use crate::Element;
use crate::change::Cost;

/// A key, and its element. Keys are distinct, but for those of [`NOBODY`].
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub(super) key: Cost,
    pub(super) element: Element,
}

pub(super) const NOBODY: Entry = Entry { key: Cost::MAX, element: Element::new(0) };

/// The most elements to [`warm`](Tournaments::warm) at once, and the classes of each. Larger classes
/// are few, and stay in the cache.
pub(super) const TOGETHER: usize = 16;
const WARMED_CLASSES: usize = 6;
/// So many entries stay in the cache by themselves.
const CACHED: usize = 1 << 15;

/// All that a step up the tree needs, in one place.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub(super) parent: u32,
    /// How many more elements its quota allows.
    pub(super) room: u32,
    /// Where its binary tree starts in `entries`. The root is node 1.
    start: u32,
    /// Its own node in its parent's tree.
    leaf: u32,
}

/// The smallest class of an element, and its node in that class's tree.
#[derive(Clone, Copy)]
struct Seat {
    class: u32,
    leaf: u32,
}

pub(super) struct Tournaments {
    pub(super) classes: Vec<Class>,
    seats: Vec<Seat>,
    entries: Vec<Entry>,
    /// Whether a class without room keeps its winner from its parent.
    gated: bool,
}

#[inline]
fn least(a: Entry, b: Entry) -> Entry {
    std::hint::select_unpredictable(a.key < b.key, a, b)
}

impl Tournaments {
    /// Elements without an entry start as [`NOBODY`].
    pub(super) fn new(
        laminar: &Laminar,
        gated: bool,
        entries: impl Iterator<Item = Entry>,
    ) -> Self {
        // A tree of width w has the nodes 1 to 2w − 1, of which the last w are leaves.
        let mut widths = vec![0u32; laminar.classes.len()];
        let parents = laminar.classes.iter().skip(1).map(|class| &class.parent);
        laminar.class_of.iter().chain(parents).for_each(|&class| widths[class as usize] += 1);
        widths.iter_mut().for_each(|width| *width = (*width).max(1));
        let mut next_leaf = widths.clone();
        let mut take_leaf = |class: u32| {
            next_leaf[class as usize] += 1;
            next_leaf[class as usize] - 1
        };
        let seats =
            laminar.class_of.iter().map(|&class| Seat { class, leaf: take_leaf(class) }).collect();
        let (mut classes, mut end) = (Vec::with_capacity(widths.len()), 0u32);
        for (given, &width) in laminar.classes.iter().zip(&widths) {
            classes.push(Class {
                parent: given.parent,
                room: given.room(),
                start: end,
                leaf: if given.parent == NONE { 0 } else { take_leaf(given.parent) },
            });
            // Node 0 is never used, so it can be the last of the tree before.
            end = end.checked_add(2 * width - 1).expect("the trees have fewer than 2³² nodes");
        }
        let mut this = Self { classes, seats, entries: vec![NOBODY; end as usize + 1], gated };
        for entry in entries {
            let Seat { class, leaf } = this.seats[entry.element.index()];
            this.entries[(this.classes[class as usize].start + leaf) as usize] = entry;
        }
        // A class comes after its parent, so its winner is known before that needs it.
        for (at, width) in widths.into_iter().enumerate().rev() {
            let class = this.classes[at];
            let tree = &mut this.entries[class.start as usize..];
            (1..width as usize)
                .rev()
                .for_each(|node| tree[node] = least(tree[2 * node], tree[2 * node + 1]));
            if let Some(parent) = this.classes.get(class.parent as usize) {
                let node = (parent.start + class.leaf) as usize;
                this.entries[node] = this.winner(at as u32);
            }
        }
        this
    }

    #[inline]
    pub(super) fn class_of(&self, element: Element) -> u32 {
        self.seats[element.index()].class
    }

    /// What the class sends up.
    #[inline]
    pub(super) fn winner(&self, class: u32) -> Entry {
        let class = self.classes[class as usize];
        if self.gated && class.room == 0 { NOBODY } else { self.entries[class.start as usize + 1] }
    }

    pub(super) fn is_small(&self) -> bool {
        self.entries.len() <= CACHED
    }

    /// Reads the lowest games of some elements, side by side. In a large family each step of a
    /// [`replay`](Self::replay) waits for memory, and here those waits overlap.
    /// Two deep families of a million elements take 1.3 times as long without.
    pub(super) fn warm(&self, elements: impl Iterator<Item = Element>) {
        if self.is_small() {
            return;
        }
        let mut seats = [Seat { class: NONE, leaf: 0 }; TOGETHER];
        seats
            .iter_mut()
            .zip(elements)
            .for_each(|(seat, element)| *seat = self.seats[element.index()]);
        let mut read = 0;
        for _ in 0..WARMED_CLASSES {
            for seat in &mut seats {
                if let Some(class) = self.classes.get(seat.class as usize) {
                    let tree = &self.entries[class.start as usize..];
                    read ^= tree[seat.leaf as usize].key ^ tree[1].key;
                    *seat = Seat { class: class.parent, leaf: class.leaf };
                }
            }
        }
        std::hint::black_box(read);
    }

    /// Gives the element a new entry, changes the room in its classes, and replays their games.
    #[inline]
    pub(super) fn replay(&mut self, element: Element, mut entry: Entry, room: i32) {
        let Seat { class: mut at, mut leaf } = self.seats[element.index()];
        while let Some(class) = self.classes.get_mut(at as usize) {
            class.room = class.room.wrapping_add_signed(room);
            let tree = &mut self.entries[class.start as usize..];
            let mut node = leaf as usize;
            tree[node] = entry;
            while node > 1 {
                entry = least(entry, tree[node ^ 1]);
                node /= 2;
                tree[node] = entry;
            }
            if self.gated && class.room == 0 {
                entry = NOBODY;
            }
            (at, leaf) = (class.parent, class.leaf);
        }
    }
}
