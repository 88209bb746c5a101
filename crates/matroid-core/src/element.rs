//! The elements of a ground set.

use std::fmt;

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

impl From<usize> for Element {
    /// # Panics
    /// As [`Element::new`] does.
    #[inline]
    fn from(index: usize) -> Self {
        Self::new(index)
    }
}

/// A literal such as the 2 in `[2, 0, 1]` has this type.
impl From<i32> for Element {
    /// # Panics
    /// If the index is negative.
    #[inline]
    fn from(index: i32) -> Self {
        Self(index.try_into().expect("an element's index must not be negative"))
    }
}

impl From<Element> for usize {
    #[inline]
    fn from(element: Element) -> Self {
        element.index()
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
