//! The cells of one table, as text, whatever file they came from.

use std::collections::BTreeMap;

use crate::base::{Spot, cell_text, limits};
use crate::{Error, Note};

/// Stands for a formula whose value the file does not hold.
pub(crate) const UNCALCULATED: &str = "#FORMULA!";

/// Whether a cell shows a spreadsheet's error in place of a value.
pub(crate) fn is_fault(cell: &str) -> bool {
    const FAULTS: [&str; 11] = [
        "#N/A",
        "#REF!",
        "#DIV/0!",
        "#VALUE!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#ERROR!",
        UNCALCULATED,
    ];
    cell.starts_with('#') && FAULTS.contains(&cell)
}

/// A table without its blank rows. Rows may differ in length.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    /// The file, with the sheet for a workbook.
    pub(crate) source: String,
    pub(crate) sheet: Option<String>,
    /// What whoever uses this table should be told about it.
    pub(crate) warnings: Vec<Note>,
    /// The options that the file declares beside its rows.
    pub(crate) options: Vec<String>,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// Where each row ends in `ends`, and its number in the file.
    rows: Vec<(u32, u32)>,
    /// By row number and column: each date in full, where its format shows less.
    pub(super) moments: BTreeMap<(u32, usize), String>,
    /// If rows and columns were swapped: the number in the file of the row that each column was.
    origins: Option<Vec<u32>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    start: u32,
    ends: &'a [u32],
    /// Its place among the rows of the grid.
    pub(crate) index: u32,
    /// Its number in the file.
    pub(crate) number: u32,
}

impl Grid {
    pub(super) fn new(source: String, sheet: Option<String>, bytes: usize) -> Self {
        Self { source, sheet, text: String::with_capacity(bytes), ..Self::default() }
    }

    /// The number of cells in the row that is being added.
    pub(super) fn open_cells(&self) -> usize {
        self.ends.len() - self.rows.last().map_or(0, |row| row.0 as usize)
    }

    #[inline]
    pub(super) fn push_cell(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
    }

    /// Ends a row, without its blank cells at the end. A blank row is left out.
    pub(super) fn end_row(&mut self, number: u32) {
        while self.open_cells() > 0 {
            let start =
                self.ends.len().checked_sub(2).map_or(0, |before| self.ends[before] as usize);
            if !cell_text::trim(&self.text[start..]).is_empty() {
                return self.rows.push((self.ends.len() as u32, number));
            }
            self.text.truncate(start);
            self.ends.pop();
        }
    }

    /// The same cells with rows and columns swapped. Errors still name them as the file has them.
    pub(crate) fn transposed(&self) -> Result<Self, Error> {
        let width = self.width();
        let limit = limits::WORKBOOK_CELLS.max(4 * self.ends.len());
        limits::check(width.saturating_mul(self.len()), limit, "cells to transpose")
            .map_err(|error| self.blame(error))?;
        let mut swapped = Self::new(self.source.clone(), self.sheet.clone(), self.text.len());
        for column in 0..width {
            self.rows(0).for_each(|row| swapped.push_cell(row.raw(column)));
            swapped.end_row(column as u32 + 1);
        }
        swapped.origins = Some(self.rows(0).map(|row| row.number).collect());
        Ok(swapped)
    }

    pub(crate) fn is_transposed(&self) -> bool {
        self.origins.is_some()
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The length of the longest row.
    pub(crate) fn width(&self) -> usize {
        self.rows(0).map(Row::len).max().unwrap_or(0)
    }

    pub(super) fn has_line_breaks(&self) -> bool {
        memchr::memchr(b'\n', self.text.as_bytes()).is_some()
    }

    /// Whether any cell could be a [fault](is_fault). Most tables are cleared by this one scan.
    pub(crate) fn may_have_faults(&self) -> bool {
        memchr::memchr(b'#', self.text.as_bytes()).is_some()
    }

    #[inline]
    pub(crate) fn row(&self, at: usize) -> Row<'_> {
        let first = at.checked_sub(1).map_or(0, |before| self.rows[before].0 as usize);
        let start = first.checked_sub(1).map_or(0, |before| self.ends[before]);
        Row {
            grid: self,
            start,
            ends: &self.ends[first..self.rows[at].0 as usize],
            index: at as u32,
            number: self.rows[at].1,
        }
    }

    /// The rows from this index on.
    pub(crate) fn rows(&self, from: usize) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (from..self.len()).map(|at| self.row(at))
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_file(&self.source)
    }
}

/// "A" for 0, "AA" for 26, as spreadsheets call their columns.
pub(crate) fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", (b'A' + (column % 26) as u8) as char)
}

impl<'a> Row<'a> {
    pub(crate) fn len(self) -> usize {
        self.ends.len()
    }

    /// A cell as it was written, or "" beyond the end of the row.
    #[inline]
    pub(crate) fn raw(self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.grid.text[column.checked_sub(1).map_or(self.start, |before| self.ends[before])
            as usize..end as usize]
    }

    /// A cell without the spaces around it.
    #[inline]
    pub(crate) fn get(self, column: usize) -> &'a str {
        cell_text::trim(self.raw(column))
    }

    /// The same, but a workbook's date is given in full, from the year down to the second.
    pub(crate) fn moment(self, column: usize) -> &'a str {
        self.grid.moments.get(&(self.number, column)).map_or(self.get(column), String::as_str)
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    /// The cells that are not blank.
    pub(crate) fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub(crate) fn blame(self, error: Error) -> Error {
        let error = error.on(Spot { row: self.number, column: None });
        self.grid.blame(match self.grid.origins {
            None => error.at(format!("row {}", self.number)),
            Some(_) => error.at(format!("column {}", column_letters(self.number as usize - 1))),
        })
    }

    pub(crate) fn blame_cell(self, column: usize, error: Error) -> Error {
        let error = error.on(Spot { row: self.number, column: Some(column) });
        let (row, column) = match self.grid.origins.as_ref().and_then(|rows| rows.get(column)) {
            None => (self.number, column),
            Some(&row) => (row, self.number as usize - 1),
        };
        self.grid.blame(error.at(format!("row {row}, column {}", column_letters(column))))
    }
}
