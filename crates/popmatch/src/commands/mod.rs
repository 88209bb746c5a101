//! One module for each command: its options, and the library calls that carry it out.

pub mod convert;
pub mod generate;
mod rule;
pub mod solve;
pub mod verify;
