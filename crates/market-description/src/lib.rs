#![doc = include_str!("../README.md")]
#![allow(clippy::missing_errors_doc, reason = "each error has its cause and its advice")]

pub mod builder;
pub mod building;
pub mod constraint;
mod description;
pub mod generator;
pub mod guess;
pub mod inspect;
pub mod market_format;
pub mod name_lists;
mod outline;
mod pairs_write;
mod restate;
pub mod tables;
mod trial;
pub mod written_agent;

pub use description::Description;
pub use market_files::Input;
pub use table_reading::settings::{Layout, Repeats};
