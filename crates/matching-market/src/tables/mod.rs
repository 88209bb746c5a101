//! Markets from the tables that organisers keep.

pub(crate) mod cell;
pub(crate) mod delimited;
pub(crate) mod grid;
pub(crate) mod roster;
pub(crate) mod sheet;
#[cfg(feature = "spreadsheets")]
mod workbook;
