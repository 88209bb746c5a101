//! A transversal matroid after contraction, restriction and truncation, which is still a flow.

use smallvec::SmallVec;

use super::Transversal;
use crate::Element;

type Fits = SmallVec<[u32; 4]>;

/// Sets of limited size that can be seated beside some who are seated already. It is no part of the
/// stable interface.
#[derive(Clone, Debug)]
pub struct Slots {
    /// The slots that each element fits.
    pub(crate) fits: Vec<Fits>,
    /// The same for those who are seated already. They may change seats.
    pub(crate) seated: Vec<Fits>,
    pub(crate) seats: Vec<usize>,
    pub(crate) capacity: usize,
}

impl Slots {
    pub(super) fn of(matroid: &Transversal) -> Self {
        let Transversal { slots_of: fits, seats } = matroid.clone();
        Self { fits, seated: Vec::new(), seats, capacity: usize::MAX }
    }

    /// The `kept` elements, renumbered in that order, once an independent set is contracted.
    pub(crate) fn minor(mut self, contracted: &[Element], kept: &[Element]) -> Self {
        let fits = |element: &Element| self.fits[element.index()].clone();
        self.seated.extend(contracted.iter().map(fits));
        self.fits = kept.iter().map(fits).collect();
        self.capacity = self.capacity.saturating_sub(contracted.len());
        self
    }

    pub(crate) fn with_capacity(self, capacity: usize) -> Self {
        Self { capacity: self.capacity.min(capacity), ..self }
    }
}
