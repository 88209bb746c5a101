//! Small matroids that serve as examples and counterexamples.

use crate::families::{ExplicitBases, Graphic, Linear, Uniform};
use crate::{ElementSet, Matroid};

const FANO: [[i64; 3]; 7] =
    [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 1], [1, 0, 1], [1, 1, 0], [1, 1, 1]];

/// M(K4), the smallest matroid that is not base orderable. Its elements are the edges 01, 02, 03,
/// 12, 13 and 23.
pub fn k4() -> Graphic {
    Graphic::new([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])
}

/// The Fano plane: 7 elements and rank 3, linear only in characteristic 2.
pub fn fano() -> Linear {
    Linear::over_prime(2, FANO).expect("2 is a prime, and the vectors are equally long")
}

/// The non-Fano matroid: the Fano plane with the line {3, 4, 5} made a base.
pub fn non_fano() -> Linear {
    Linear::over_rationals(FANO).expect("the vectors are equally long")
}

/// The Vámos matroid: 8 elements and rank 4, linear over no field.
pub fn vamos() -> ExplicitBases {
    all_but(8, [[0, 1, 2, 3], [0, 1, 4, 5], [0, 1, 6, 7], [2, 3, 4, 5], [2, 3, 6, 7]])
}

/// The whirl of rank 3: [`k4`] with the triangle {3, 4, 5} made a base.
pub fn whirl() -> ExplicitBases {
    all_but(6, [[0, 1, 3], [0, 2, 4], [1, 2, 5]])
}

/// The matroid whose bases are all sets of `RANK` elements but these.
fn all_but<const RANK: usize, const N: usize>(
    size: usize,
    circuits: [[u32; RANK]; N],
) -> ExplicitBases {
    let circuits = circuits.map(ElementSet::from);
    let uniform = Uniform::new(size, RANK);
    let bases = uniform
        .bases()
        .filter(|base| !circuits.contains(base))
        .map(|base| Vec::from_iter(base.iter()));
    ExplicitBases::new(size, bases).expect("no two of the circuits differ in just one element")
}
