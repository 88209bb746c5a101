//! What a sheet shows beyond the values of its cells.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::shown::CellFormat;
use crate::Error;

/// A row and a column, from 0.
pub(super) type Position = (u32, u32);

#[derive(Default)]
pub(super) struct Marks {
    /// The first and the last row of each hidden run.
    pub(super) hidden_rows: Vec<[u32; 2]>,
    /// The last cell of each merged range, by its first.
    pub(super) merges: BTreeMap<Position, Position>,
    /// The cells that show a fault, whatever value is stored for them.
    pub(super) faults: BTreeMap<Position, String>,
    /// How numbers are shown, where calamine does not tell.
    pub(super) looks: BTreeMap<Position, Rc<CellFormat>>,
}

pub(super) fn damaged(error: impl std::fmt::Display) -> Error {
    Error::invalid(format!("this workbook cannot be read ({error})"))
        .advise("save it again as xlsx or CSV")
}
