#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "each error has its cause and its advice")]

mod letter;
mod phrases;
mod wording;

pub use letter::{Letter, MissedChoice, Seat, in_pieces};
pub use phrases::{Cause, Holdback, Loss, NotFilled, State};
pub use wording::{Language, Wording};
