#![doc = include_str!("../README.md")]

mod dominate;
mod engine;
mod error;
mod fixed;
mod lists;
mod market;
mod rounds;
mod side;

pub use dominate::{blocking, check, dominated};
pub use engine::{Engine, Level, Levels, find};
pub use error::Error;
pub use lists::Preferences;
pub use market::Market;
pub use matroid_core;
pub use rounds::rounds;
pub use side::{Side, UnknownSide};
