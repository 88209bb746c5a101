//! Proposing under laminar quotas: the best available element of each class.
//!
//! Each class runs a tournament among its own elements and the winners of its child classes. A
//! full class sends no winner up, so the winner of the ground set is the best element that fits.

use super::{Laminar, NONE};
use crate::Element;
use crate::change::{Cost, Proposer};

type Entry = (Cost, Element);

const NOBODY: Entry = (Cost::MAX, Element::new(0));

#[derive(Clone, Copy, Default)]
struct Class {
    room: usize,
    /// Where the class's binary tree starts in `entries`. Its root is node 1, its leaves follow
    /// node `width` − 1.
    start: usize,
    width: usize,
    /// The leaf of this class in its parent's tree.
    leaf: usize,
}

pub(super) struct Tournaments<'a> {
    laminar: &'a Laminar,
    classes: Vec<Class>,
    leaves: Vec<u32>,
    entries: Vec<Entry>,
}

impl<'a> Tournaments<'a> {
    pub(super) fn new(laminar: &'a Laminar, costs: &[(Element, Cost)]) -> Self {
        let mut classes = vec![Class::default(); laminar.classes.len()];
        let mut leaves = vec![NONE; laminar.class_of.len()];
        for &(e, _) in costs {
            let home = &mut classes[laminar.class_of[e.index()] as usize];
            leaves[e.index()] = home.width as u32;
            home.width += 1;
        }
        for (at, class) in laminar.classes.iter().enumerate().skip(1) {
            classes[at].leaf = classes[class.parent as usize].width;
            classes[class.parent as usize].width += 1;
        }
        let mut end = 0;
        for (class, given) in classes.iter_mut().zip(&laminar.classes) {
            *class = Class { room: given.quota, start: end, width: class.width.max(1), ..*class };
            end += 2 * class.width;
        }
        let mut this = Self { laminar, classes, leaves, entries: vec![NOBODY; end] };
        for &(e, cost) in costs {
            let home = this.classes[laminar.class_of[e.index()] as usize];
            this.entries[home.start + home.width + this.leaves[e.index()] as usize] = (cost, e);
        }
        for (at, given) in laminar.classes.iter().enumerate().rev() {
            let class = this.classes[at];
            let tree = &mut this.entries[class.start..];
            (1..class.width)
                .rev()
                .for_each(|node| tree[node] = tree[2 * node].min(tree[2 * node + 1]));
            if let Some(&parent) = this.classes.get(given.parent as usize) {
                this.entries[parent.start + parent.width + class.leaf] = this.winner(at);
            }
        }
        this
    }

    fn winner(&self, class: usize) -> Entry {
        let class = self.classes[class];
        if class.room > 0 { self.entries[class.start + 1] } else { NOBODY }
    }

    /// Gives the element a new entry, changes the room in its classes, and replays their games.
    fn replay(&mut self, element: Element, mut entry: Entry, room: isize) {
        let mut leaf = self.leaves[element.index()] as usize;
        for at in self.laminar.path(element) {
            let class = &mut self.classes[at];
            class.room = class.room.wrapping_add_signed(room);
            let tree = &mut self.entries[class.start..];
            let mut node = class.width + leaf;
            tree[node] = entry;
            while node > 1 {
                tree[node / 2] = tree[node].min(tree[node ^ 1]);
                node /= 2;
            }
            leaf = class.leaf;
            entry = self.winner(at);
        }
    }
}

impl Proposer for Tournaments<'_> {
    fn propose(&mut self) -> Option<Element> {
        let (_, best) = Some(self.winner(0)).filter(|&winner| winner != NOBODY)?;
        self.replay(best, NOBODY, -1);
        Some(best)
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.replay(element, (cost, element), 1);
    }
}
