#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "each error has its cause and its advice")]

pub mod apply;
mod detect;
pub mod headings;
pub mod labels;
pub mod moments;
mod naming;
pub mod purpose;
pub mod sampling;
pub mod scale;
mod select;
pub mod settings;
pub mod sheets;
pub mod split;
pub mod table;
pub mod values;
pub mod vocabulary;
