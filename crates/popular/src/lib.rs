#![doc = include_str!("../README.md")]

pub mod best;
mod certificate;
mod crowd;
mod doubled;
mod error;
mod favourites;
mod minimums;
pub mod one_sided;
mod rule;
mod solve;
mod text;
pub mod verify;
pub mod vote;

pub use certificate::{Certificate, Flaw};
pub use doubled::Doubled;
pub use error::Error;
pub use kernel::{self, Level, Levels, Market, Preferences, Side};
pub use matroid_core;
pub use rule::Rule;
pub use solve::{maximum_popular, solve, solve_within};
