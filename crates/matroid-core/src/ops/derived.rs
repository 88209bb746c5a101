//! Operations that only translate questions to the oracle: contraction, dual and parallel copies.

use crate::{Element, ElementSet, Error, Matroid};

/// A matroid with some elements contracted. The others are renumbered in order.
#[derive(Clone, Debug)]
pub struct Contraction<M> {
    inner: M,
    contracted_base: ElementSet,
    originals: Vec<Element>,
}

impl<M: Matroid> Contraction<M> {
    /// Contracts the set, which need not be independent.
    ///
    /// # Errors
    /// If an element is out of range.
    pub fn new(inner: M, set: &ElementSet) -> Result<Self, Error> {
        Error::check_set(set, inner.size())?;
        let originals = inner.ground_set().difference(set).iter().collect();
        Ok(Self { contracted_base: inner.base_of(set), inner, originals })
    }

    /// For each element, what it was called before.
    pub fn originals(&self) -> &[Element] {
        &self.originals
    }
}

impl<M: Matroid> Matroid for Contraction<M> {
    fn size(&self) -> usize {
        self.originals.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        let originals = set.iter().map(|e| self.originals[e.index()]);
        set.fits(self.size())
            && self.inner.is_independent(&originals.chain(self.contracted_base.iter()).collect())
    }
}

/// The matroid whose bases are the complements of another's. A query costs one rank computation.
#[derive(Clone, Debug)]
pub struct Dual<M> {
    inner: M,
    inner_rank: usize,
}

impl<M: Matroid> Dual<M> {
    /// The dual, on the same elements.
    pub fn new(inner: M) -> Self {
        Self { inner_rank: inner.rank(), inner }
    }
}

impl<M: Matroid> Matroid for Dual<M> {
    fn size(&self) -> usize {
        self.inner.size()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        set.fits(self.size())
            && self.inner.rank_of(&self.ground_set().difference(set)) == self.inner_rank
    }
}

/// A matroid with each element replaced by parallel copies. Of n elements, copy c of element e is
/// element c n + e.
#[derive(Clone, Debug)]
pub struct ParallelCopies<M> {
    inner: M,
    copies: usize,
}

impl<M: Matroid> ParallelCopies<M> {
    /// Makes this many copies of each element.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the copies cannot be numbered in 32 bits.
    pub fn new(inner: M, copies: usize) -> Result<Self, Error> {
        let size = inner.size().saturating_mul(copies);
        Element::try_new(size).ok_or(Error::TooLarge { size, limit: u32::MAX as usize })?;
        Ok(Self { inner, copies })
    }
}

impl<M: Matroid> Matroid for ParallelCopies<M> {
    fn size(&self) -> usize {
        self.inner.size() * self.copies
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        let mut originals = ElementSet::new();
        set.fits(self.size())
            && set
                .iter()
                .all(|copy| originals.insert(Element::new(copy.index() % self.inner.size())))
            && self.inner.is_independent(&originals)
    }
}
