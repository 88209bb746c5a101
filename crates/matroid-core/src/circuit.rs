//! A minimal dependent set.

use std::ops::Deref;

use smallvec::SmallVec;

use crate::{Element, ElementSet};

/// The elements of a circuit or cocircuit, in increasing order. Up to six need no allocation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Circuit(SmallVec<[Element; 6]>);

impl Circuit {
    /// The same elements as a set.
    pub fn to_set(&self) -> ElementSet {
        self.iter().collect()
    }
}

impl Deref for Circuit {
    type Target = [Element];

    fn deref(&self) -> &[Element] {
        &self.0
    }
}

impl FromIterator<Element> for Circuit {
    fn from_iter<I: IntoIterator<Item = Element>>(elements: I) -> Self {
        let mut elements: SmallVec<[Element; 6]> = elements.into_iter().collect();
        elements.sort_unstable();
        elements.dedup();
        Self(elements)
    }
}

impl AsRef<[Element]> for Circuit {
    fn as_ref(&self) -> &[Element] {
        self
    }
}

impl IntoIterator for Circuit {
    type Item = Element;
    type IntoIter = std::vec::IntoIter<Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_vec().into_iter()
    }
}

impl<'a> IntoIterator for &'a Circuit {
    type Item = &'a Element;
    type IntoIter = std::slice::Iter<'a, Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
