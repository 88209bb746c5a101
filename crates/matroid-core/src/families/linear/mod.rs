//! Linear matroids: vectors over a prime field or over the rationals, with exact arithmetic.

mod field;
mod tableau;

use field::{Prime, Rationals};
use tableau::Vectors;

use crate::change::{CircuitHolder, Cost, Holder, IndependentSet, Proposer, ScanProposer};
use crate::form::Form;
use crate::{Element, ElementSet, Error, Matroid, matroid};

/// The matroid whose elements are vectors, independent when they are linearly independent.
///
/// With vectors of length d, adding or holding one takes O(d²) field operations. Proposing takes
/// that too, and O(d) more for each candidate passed over.
///
/// ```
/// use matroid_core::{Matroid, families::Linear};
///
/// let vectors = [[1, 1, 0], [1, 0, 1], [0, 1, 1]];
/// assert_eq!(Linear::over_prime(2, vectors)?.rank(), 2);
/// assert_eq!(Linear::over_rationals(vectors)?.rank(), 3);
/// # Ok::<(), matroid_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Linear(Over);

#[derive(Clone, Debug)]
enum Over {
    Prime(Vectors<Prime>),
    Rationals(Vectors<Rationals>),
}

macro_rules! with_vectors {
    ($linear:expr, $vectors:ident => $body:expr) => {
        match &$linear.0 {
            Over::Prime($vectors) => $body,
            Over::Rationals($vectors) => $body,
        }
    };
}

impl Linear {
    /// The matroid with one element for each vector over GF(`prime`). Entries are reduced modulo
    /// the prime.
    ///
    /// # Errors
    /// If `prime` is not a prime, or the vectors differ in length.
    pub fn over_prime(
        prime: u32,
        vectors: impl IntoIterator<Item: AsRef<[i64]>>,
    ) -> Result<Self, Error> {
        Ok(Self(Over::Prime(Vectors::new(Prime::new(prime)?, vectors)?)))
    }

    /// The matroid with one element for each vector over the rationals. Nothing is rounded and
    /// nothing overflows.
    ///
    /// # Errors
    /// If the vectors differ in length.
    pub fn over_rationals(vectors: impl IntoIterator<Item: AsRef<[i64]>>) -> Result<Self, Error> {
        Ok(Self(Over::Rationals(Vectors::new(Rationals, vectors)?)))
    }
}

impl Matroid for Linear {
    fn size(&self) -> usize {
        with_vectors!(self, vectors => vectors.count())
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        matroid::grows(self, set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        with_vectors!(self, vectors => Box::new(vectors.tableau()))
    }

    fn form(&self) -> Option<Form> {
        with_vectors!(self, vectors => vectors.family()).map(Form::from)
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        with_vectors!(self, vectors => Box::new(CircuitHolder::new(vectors.tableau(), self.size())))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        with_vectors!(self, vectors => Box::new(ScanProposer::new(vectors.tableau(), costs)))
    }
}
