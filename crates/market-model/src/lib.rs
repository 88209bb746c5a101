#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "each error has its cause and its advice")]

pub mod announced;
pub mod announcement;
pub mod changes;
pub mod constraint;
pub mod directory;
pub mod formats;
pub mod lists;
pub mod lottery;
pub mod matrix;
pub mod named_pairs;
pub mod pair_names;
pub mod pairing;
pub mod place;
mod place_id;
pub mod projects;
pub mod random;
pub mod round;
pub mod rounding;
pub mod side_constraints;
pub mod threads;
pub mod ties;
pub mod weights;
pub mod written;

pub use written::Written;
