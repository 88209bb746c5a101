//! A growing set under laminar quotas. Asking whether an element fits takes constant time.

use super::{Laminar, NONE};
use crate::change::IndependentSet;
use crate::{Circuit, Element};

#[derive(Clone, Copy)]
struct Class {
    room: u32,
    /// Repeated here, so that a step up reads one cache line.
    parent: u32,
    first_child: u32,
    next_sibling: u32,
}

pub(super) struct Counts<'a> {
    laminar: &'a Laminar,
    classes: Vec<Class>,
    /// By class: whether it, or one around it, is full. The set only grows, so each closes once.
    is_closed: Vec<bool>,
    members: Vec<Element>,
}

impl<'a> Counts<'a> {
    pub(super) fn new(laminar: &'a Laminar) -> Self {
        let count = laminar.classes.len();
        let (mut classes, mut is_closed) =
            (Vec::<Class>::with_capacity(count), Vec::with_capacity(count));
        // A class comes after its parent.
        for (at, given) in (0..).zip(&laminar.classes) {
            let parent = classes.get_mut(given.parent as usize);
            let next_sibling =
                parent.map_or(NONE, |parent| std::mem::replace(&mut parent.first_child, at));
            let room = given.room();
            classes.push(Class { room, parent: given.parent, first_child: NONE, next_sibling });
            is_closed.push(given.quota == 0 || is_closed.get(given.parent as usize) == Some(&true));
        }
        Self { laminar, classes, is_closed, members: Vec::new() }
    }

    /// Closes a class, and those within it that are still open.
    fn close(&mut self, top: u32) {
        let mut open = smallvec::SmallVec::<[u32; 16]>::from_slice(&[top]);
        while let Some(at) = open.pop() {
            self.is_closed[at as usize] = true;
            let mut child = self.classes[at as usize].first_child;
            while child != NONE {
                if !self.is_closed[child as usize] {
                    open.push(child);
                }
                child = self.classes[child as usize].next_sibling;
            }
        }
    }
}

impl IndependentSet for Counts<'_> {
    fn can_add(&mut self, element: Element) -> bool {
        !self.is_closed[self.laminar.class_of[element.index()] as usize]
    }

    fn add(&mut self, element: Element) -> bool {
        if !self.can_add(element) {
            return false;
        }
        let mut at = self.laminar.class_of[element.index()];
        while let Some(class) = self.classes.get_mut(at as usize) {
            class.room -= 1;
            let parent = class.parent;
            if class.room == 0 {
                self.close(at);
            }
            at = parent;
        }
        self.members.push(element);
        true
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        let full = self.laminar.path(element).find(|&class| self.classes[class].room == 0)?;
        let inside = |&member: &Element| self.laminar.path(member).any(|class| class == full);
        Some(self.members.iter().copied().filter(inside).chain([element]).collect())
    }
}
