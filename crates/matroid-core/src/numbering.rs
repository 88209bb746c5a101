//! New numbers for some elements. It is shared by the crates of this project, and is no part of the
//! stable interface.

use crate::{Element, ElementSet};

/// Some elements of a ground set, numbered from 0 in a given order.
#[derive(Clone, Debug)]
pub struct Numbering {
    originals: Vec<Element>,
    numbers: Vec<Element>,
}

impl Numbering {
    /// Numbers distinct elements below `size`.
    pub fn new(size: usize, originals: impl IntoIterator<Item = Element>) -> Self {
        let (originals, mut numbers) = (Vec::from_iter(originals), vec![Element::default(); size]);
        for (number, original) in Element::all(originals.len()).zip(&originals) {
            numbers[original.index()] = number;
        }
        Self { originals, numbers }
    }

    /// What each element was called before.
    #[inline]
    pub fn originals(&self) -> &[Element] {
        &self.originals
    }

    /// What an element was called before.
    #[inline]
    pub fn original(&self, number: Element) -> Element {
        self.originals[number.index()]
    }

    /// The new number of an element that has one.
    #[inline]
    pub fn number(&self, original: Element) -> Element {
        self.numbers[original.index()]
    }

    /// A set in the new numbers, without the elements that have none.
    pub fn inside(&self, originals: &ElementSet) -> ElementSet {
        let is_numbered = |&original: &Element| {
            let number = self.numbers.get(original.index());
            number.is_some_and(|it| self.originals.get(it.index()) == Some(&original))
        };
        originals.iter().filter(is_numbered).map(|original| self.number(original)).collect()
    }

    /// A set in the old numbers.
    pub fn outside(&self, numbers: &ElementSet) -> ElementSet {
        numbers.iter().map(|number| self.original(number)).collect()
    }
}
