#![doc = include_str!("../README.md")]

mod error;
mod exact;
mod exchange;
mod graph;
#[cfg(feature = "lp")]
mod lp;
mod optimum;
mod solve;

pub use error::{Error, HallViolator};
pub use exchange::{Exchange, WeightedPairs};
pub use graph::{Goal, Graph};
pub use matroid_core;
pub use optimum::Optimum;
pub use solve::Method;
