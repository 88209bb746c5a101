#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "each error has its cause and its advice")]

mod changes;
mod source;
mod spec;
mod table;
pub mod values;
#[allow(missing_docs, reason = "each word stands beside its help")]
pub mod words;

pub use market_files::Key;
pub use source::Source;
pub use spec::{Dash, Kind, Repeat, Spec, Topic};
pub use table::spec;
pub use words::Vocabulary;
