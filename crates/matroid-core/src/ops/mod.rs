//! Operations that make a matroid from others.
//!
//! Each takes its operand by value; pass a reference or an `Arc` to keep it. Direct sums,
//! restrictions and truncations keep the fast structures of their operands. The others hold and
//! propose through the oracle.
//!
//! ```
//! use matroid_core::ops::{Contraction, Dual, Truncation};
//! use matroid_core::{ElementSet, Matroid, catalogue};
//!
//! let fano = catalogue::fano();
//! assert_eq!(Dual::new(&fano).rank(), 4);
//! let minor = Truncation::new(Contraction::new(&fano, &ElementSet::from([0]))?, 1);
//! assert_eq!((minor.size(), minor.rank()), (6, 1));
//! # Ok::<(), matroid_core::Error>(())
//! ```

mod derived;
mod minor;
mod restriction;
mod sum;
mod truncation;

pub use derived::{Contraction, Dual, ParallelCopies};
pub(crate) use minor::Minor;
pub use restriction::Restriction;
pub use sum::DirectSum;
pub(crate) use sum::{SumHolder, SumProposer, SumSet, Summands};
pub use truncation::Truncation;
