//! Elements of a ground set, and circuits of them.

use std::fmt;
use std::ops::Deref;

use smallvec::SmallVec;

use crate::ElementSet;

/// One element of a ground set. A matroid of size n has the elements 0 to n − 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Element(u32);

impl Element {
    /// The element with this index.
    ///
    /// # Panics
    /// If the index does not fit in 32 bits. [`Element::try_new`] checks instead.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self::try_new(index).expect("an element's index fits in 32 bits")
    }

    /// The element with this index, or `None` if the index does not fit in 32 bits.
    #[inline]
    pub const fn try_new(index: usize) -> Option<Self> {
        if index <= u32::MAX as usize { Some(Self(index as u32)) } else { None }
    }

    /// The index of this element.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The elements of a ground set of this size, in order.
    pub fn all(size: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..size).map(Self::new)
    }
}

impl From<u32> for Element {
    #[inline]
    fn from(index: u32) -> Self {
        Self(index)
    }
}

impl From<&Element> for Element {
    #[inline]
    fn from(element: &Element) -> Self {
        *element
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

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
