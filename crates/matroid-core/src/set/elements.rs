//! Walking through a set.

use std::borrow::Borrow;
use std::iter::FusedIterator;

use super::{ElementSet, WORD};
use crate::Element;

/// The elements of an owned or borrowed [`ElementSet`], in increasing order.
#[derive(Clone, Debug)]
pub struct Elements<S> {
    set: S,
    /// The word at hand, and those of its bits that are still to come.
    at: usize,
    bits: usize,
    remaining: usize,
}

impl<S: Borrow<ElementSet>> Elements<S> {
    #[inline]
    pub(super) fn new(set: S) -> Self {
        let (bits, remaining) = (set.borrow().word(0), set.borrow().len());
        Self { set, at: 0, bits, remaining }
    }
}

impl<S: Borrow<ElementSet>> Iterator for Elements<S> {
    type Item = Element;

    #[inline]
    fn next(&mut self) -> Option<Element> {
        self.remaining = self.remaining.checked_sub(1)?;
        // An element remains, so some later word has a bit.
        while self.bits == 0 {
            self.at += 1;
            self.bits = self.set.borrow().word(self.at);
        }
        let lowest = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(Element::new(self.at * WORD + lowest))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<S: Borrow<ElementSet>> ExactSizeIterator for Elements<S> {}

impl<S: Borrow<ElementSet>> FusedIterator for Elements<S> {}

impl ElementSet {
    /// The elements in increasing order.
    #[inline]
    pub fn iter(&self) -> Elements<&Self> {
        Elements::new(self)
    }
}

impl IntoIterator for ElementSet {
    type Item = Element;
    type IntoIter = Elements<Self>;

    fn into_iter(self) -> Elements<Self> {
        Elements::new(self)
    }
}

impl IntoIterator for &ElementSet {
    type Item = Element;
    type IntoIter = Elements<Self>;

    fn into_iter(self) -> Elements<Self> {
        Elements::new(self)
    }
}
