//! One module for each command: its options, and the library calls that carry it out.

mod announce;
pub mod compare;
pub mod convert;
pub mod enumerate;
pub mod explain;
mod gadget;
pub mod generate;
pub mod inspect;
pub mod lex;
pub mod odds;
pub mod report;
pub mod solve;
pub mod verify;
pub mod wording;
