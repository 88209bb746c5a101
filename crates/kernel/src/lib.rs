#![doc = include_str!("../README.md")]

#[cfg(feature = "quickcheck")]
mod arbitrary;
mod dominate;
mod engine;
mod error;
mod fixed;
pub mod lattice;
mod lists;
mod market;
mod rounds;
mod show;
mod side;
#[cfg(feature = "serde")]
mod stored;

#[cfg(feature = "quickcheck")]
pub use arbitrary::counterexample;
pub use dominate::{blocking, check, dominated};
pub use engine::{Engine, Level, Levels, find};
pub use error::Error;
pub use lattice::Lattice;
pub use lists::Preferences;
pub use market::Market;
pub use matroid_core;
pub use rounds::rounds;
pub use side::{Side, UnknownSide};
