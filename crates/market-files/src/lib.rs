#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "each error has its cause and its advice")]

pub mod cell_text;
pub mod cells;
mod diagnostic;
pub mod error;
pub mod input;
pub mod json;
pub mod json_layout;
mod key;
pub mod limits;
pub mod messages;
pub mod names;
mod note;
pub mod output;
mod parse_error;
pub mod phrases;
mod question;
pub mod remedy;
pub mod roster;
pub mod setting;
pub mod statement;
mod weight;

pub use diagnostic::Diagnostic;
pub use error::{Error, ErrorKind};
pub use input::Input;
pub use key::Key;
pub use note::Note;
pub use parse_error::ParseError;
pub use question::Question;
pub use setting::Setting;
pub use weight::Weight;
