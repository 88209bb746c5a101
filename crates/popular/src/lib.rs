#![doc = include_str!("../README.md")]

pub mod best;
mod best_stable;
mod certificate;
mod crowd;
mod doubled;
pub mod efficient;
mod error;
mod favourites;
mod minimums;
pub mod one_sided;
pub mod reserves;
mod rule;
mod show;
mod solve;
mod text;
pub mod verify;
pub mod vote;

pub use certificate::{Certificate, Flaw};
pub use doubled::Doubled;
pub use error::Error;
#[cfg(feature = "quickcheck")]
pub use kernel::counterexample;
pub use kernel::{self, Lattice, Level, Levels, Market, Preferences, Side};
pub use matroid_core;
pub use rule::Rule;
pub use solve::{maximum_popular, solve, solve_within};
