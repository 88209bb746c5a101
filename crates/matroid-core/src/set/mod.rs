//! Sets of elements, one bit each.

mod elements;
mod operators;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use bitvec::vec::BitVec;

use crate::Element;
pub use elements::Elements;

const WORD: usize = usize::BITS as usize;

/// A set of elements, stored as one bit for each index up to the largest.
///
/// Membership, insertion, removal and length take constant time. Sets compare as their sorted
/// lists of elements do.
///
/// ```
/// use matroid_core::ElementSet;
///
/// let (a, b) = (ElementSet::from([0, 1]), ElementSet::from([1, 2]));
/// assert_eq!(&a ^ &b, &(&a | &b) - &(&a & &b));
/// for element in &a - &b {
///     assert_eq!(element.index(), 0);
/// }
/// ```
#[derive(Clone, Default)]
pub struct ElementSet {
    /// Always a whole number of words long, so that the words hold no stray bits.
    bits: BitVec,
    len: usize,
}

impl ElementSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The set of the elements 0 to `size` − 1.
    pub fn full(size: usize) -> Self {
        let mut bits = BitVec::repeat(false, size.next_multiple_of(WORD));
        bits[..size].fill(true);
        Self { bits, len: size }
    }

    /// The set whose elements are the bits of these words, lowest first. It is shared by the crates of
    /// this project, and is no part of the stable interface.
    #[doc(hidden)]
    pub fn from_words(words: Vec<usize>) -> Self {
        let len = words.iter().map(|word| word.count_ones() as usize).sum();
        Self { bits: BitVec::from_vec(words), len }
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the set has no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether the element is in the set.
    #[inline]
    pub fn contains(&self, element: Element) -> bool {
        self.word(element.index() / WORD) >> (element.index() % WORD) & 1 == 1
    }

    /// Adds the element, and says whether it was new.
    #[inline]
    pub fn insert(&mut self, element: Element) -> bool {
        if element.index() >= self.bits.len() {
            self.bits.resize((element.index() + 1).next_multiple_of(WORD), false);
        }
        let new = !self.contains(element);
        self.bits.as_raw_mut_slice()[element.index() / WORD] |= 1 << (element.index() % WORD);
        self.len += usize::from(new);
        new
    }

    /// Removes the element, and says whether it was there.
    #[inline]
    pub fn remove(&mut self, element: Element) -> bool {
        let present =
            element.index() < self.bits.len() && self.bits.replace(element.index(), false);
        self.len -= usize::from(present);
        present
    }

    /// A copy with the element added.
    #[must_use]
    pub fn with(&self, element: Element) -> Self {
        let mut set = self.clone();
        set.insert(element);
        set
    }

    /// A copy with the element removed.
    #[must_use]
    pub fn without(&self, element: Element) -> Self {
        let mut set = self.clone();
        set.remove(element);
        set
    }

    /// The element with the largest index.
    pub fn last(&self) -> Option<Element> {
        let words = self.bits.as_raw_slice();
        let at = words.iter().rposition(|&word| word != 0)?;
        Some(Element::new(at * WORD + words[at].ilog2() as usize))
    }

    /// The elements of either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    /// The elements of both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    /// The elements of this set that the other lacks.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }

    /// The elements of exactly one of the sets.
    #[must_use]
    pub fn symmetric_difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a ^ b)
    }

    /// Whether the sets have no element in common.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.bits.as_raw_slice().iter().enumerate().all(|(at, word)| word & other.word(at) == 0)
    }

    /// Whether the other set holds every element of this one.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.bits.as_raw_slice().iter().enumerate().all(|(at, word)| word & !other.word(at) == 0)
    }

    /// Whether the set lies within a ground set of this size.
    pub(crate) fn fits(&self, size: usize) -> bool {
        self.last().is_none_or(|last| last.index() < size)
    }

    #[inline]
    fn word(&self, at: usize) -> usize {
        self.bits.as_raw_slice().get(at).copied().unwrap_or(0)
    }

    fn combine(&self, other: &Self, op: impl Fn(usize, usize) -> usize) -> Self {
        let count = self.bits.len().max(other.bits.len()) / WORD;
        Self::from_words((0..count).map(|at| op(self.word(at), other.word(at))).collect())
    }
}

impl PartialEq for ElementSet {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.is_subset(other)
    }
}

impl Eq for ElementSet {}

impl Ord for ElementSet {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl PartialOrd for ElementSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for ElementSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let used = self.last().map_or(0, |last| last.index() / WORD + 1);
        self.bits.as_raw_slice()[..used].hash(state);
    }
}

impl<E: Into<Element>> Extend<E> for ElementSet {
    fn extend<I: IntoIterator<Item = E>>(&mut self, elements: I) {
        for element in elements {
            self.insert(element.into());
        }
    }
}

impl<E: Into<Element>> FromIterator<E> for ElementSet {
    fn from_iter<I: IntoIterator<Item = E>>(elements: I) -> Self {
        let mut set = Self::new();
        set.extend(elements);
        set
    }
}

impl<const N: usize> From<[u32; N]> for ElementSet {
    fn from(indices: [u32; N]) -> Self {
        indices.into_iter().collect()
    }
}

impl fmt::Debug for ElementSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl fmt::Display for ElementSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// As the list of its elements. Reading one takes a bit of memory for each index up to the largest.
#[cfg(feature = "serde")]
impl serde::Serialize for ElementSet {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for ElementSet {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::<Element>::deserialize(deserializer)?.into_iter().collect())
    }
}
