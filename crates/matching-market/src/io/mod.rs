//! From files to text and cells, and back. Nothing here knows of markets.

pub(crate) mod cells;
pub(crate) mod input;
pub(crate) mod output;

pub(crate) use input::{Dialect, Text};
pub(crate) use output::extension;
