//! The cells of one table, as text, whatever file they came from.

use std::collections::BTreeMap;

use crate::cell_text::fold;
use crate::error::Spot;
use crate::{Error, Note, cell_text, limits};

/// Stands for a formula whose value the file does not hold.
pub const UNCALCULATED: &str = "#FORMULA!";

/// Whether a cell shows a spreadsheet's error in place of a value. Each language has its own words
/// for them, which all have the form of `#REF!`, `#NAME?` or `#N/A`.
pub fn is_fault(cell: &str) -> bool {
    let Some(word) = cell.strip_prefix('#') else { return false };
    let is_shouted = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    let is_not_available = word == "NV" || word.chars().count() == 3 && word.contains('/');
    is_shouted && (word.ends_with(['!', '?']) || is_not_available)
}

/// A table without its blank rows. Rows may differ in length.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// The file, with the sheet for a workbook.
    pub source: String,
    /// The sheet, if the file is a workbook.
    pub sheet: Option<String>,
    /// What whoever uses this table should be told about it.
    pub warnings: Vec<Note>,
    /// The options that the file declares beside its rows.
    pub options: Vec<String>,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// Where each row ends in `ends`, and its number in the file.
    rows: Vec<(u32, u32)>,
    /// By row number and column: each date in full, where its format shows less.
    pub(super) moments: BTreeMap<(u32, usize), String>,
    /// If rows and columns were swapped: the number in the file of the row that each column was.
    origins: Option<Vec<u32>>,
    /// If it is joined from several sheets: each of them, after the index of its first row here.
    parts: Vec<(u32, Grid)>,
}

/// One row of a [`Grid`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    grid: &'a Grid,
    start: u32,
    ends: &'a [u32],
    /// Its place among the rows of the grid.
    pub index: u32,
    /// Its number in the file.
    pub number: u32,
}

impl Grid {
    pub(crate) fn new(source: String, sheet: Option<String>, bytes: usize) -> Self {
        Self { source, sheet, text: String::with_capacity(bytes), ..Self::default() }
    }

    /// The number of cells in the row that is being added.
    pub(crate) fn open_cells(&self) -> usize {
        self.ends.len() - self.rows.last().map_or(0, |row| row.0 as usize)
    }

    #[inline]
    pub(crate) fn push_cell(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
    }

    /// Ends a row, without its blank cells at the end. A blank row is left out.
    pub(crate) fn end_row(&mut self, number: u32) {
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
    pub fn transposed(&self) -> Result<Self, Error> {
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

    /// The rows of several sheets as one table, with a last column for the name of each row's sheet.
    /// The rows with which all of them start are headings, and are kept once.
    pub(super) fn joined(sheets: Vec<Self>, source: String) -> Self {
        let (first, width) = (&sheets[0], sheets.iter().map(Self::width).max().unwrap_or(0));
        let tops = Vec::from_iter(sheets.iter().map(Self::first_wide_row));
        let is_shared = |&depth: &usize| {
            let mut rows =
                sheets.iter().zip(&tops).map(|(sheet, top)| sheet.rows(top + depth).next());
            let same =
                |row: Row| row.cells().map(fold).eq(first.row(tops[0] + depth).cells().map(fold));
            rows.all(|row| row.is_some_and(same))
        };
        let headings = (0..).take_while(is_shared).count();
        let mut all = Self::new(source, first.sheet.clone(), 0);
        for (at, (mut sheet, top)) in sheets.into_iter().zip(tops).enumerate() {
            let (start, name) = (all.len() as u32, sheet.sheet.as_deref().unwrap_or(""));
            for row in sheet.rows(if at == 0 { top } else { top + headings }) {
                (0..width).for_each(|column| all.push_cell(row.raw(column)));
                all.push_cell(if (row.index as usize) < top + headings { "Sheet" } else { name });
                all.end_row(row.number);
            }
            all.warnings.append(&mut sheet.warnings);
            all.parts.push((
                start,
                Self { source: sheet.source, moments: sheet.moments, ..Self::default() },
            ));
        }
        all
    }

    /// The index of the first row that is no title.
    pub(super) fn first_wide_row(&self) -> usize {
        self.rows(0).position(|row| row.len() > 1).unwrap_or(0)
    }

    /// Whether its rows are the columns of its file.
    pub fn is_transposed(&self) -> bool {
        self.origins.is_some()
    }

    /// The number of rows that are not blank.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether all its rows are blank.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length of the longest row.
    pub fn width(&self) -> usize {
        self.rows(0).map(Row::len).max().unwrap_or(0)
    }

    pub(crate) fn has_line_breaks(&self) -> bool {
        memchr::memchr(b'\n', self.text.as_bytes()).is_some()
    }

    /// Whether any cell could be a [fault](is_fault). Most tables are cleared by this one scan.
    pub fn may_have_faults(&self) -> bool {
        memchr::memchr(b'#', self.text.as_bytes()).is_some()
    }

    /// The row at this index, from 0.
    #[inline]
    pub fn row(&self, at: usize) -> Row<'_> {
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
    pub fn rows(&self, from: usize) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (from..self.len()).map(|at| self.row(at))
    }

    /// Places an error in this table.
    pub fn blame(&self, error: Error) -> Error {
        error.in_file(&self.source)
    }
}

/// "A" for 0, "AA" for 26, as spreadsheets call their columns.
pub fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", (b'A' + (column % 26) as u8) as char)
}

impl<'a> Row<'a> {
    /// The table that it came from, which is not its own if that was joined.
    fn sheet(self) -> &'a Grid {
        self.grid.parts.iter().rfind(|part| part.0 <= self.index).map_or(self.grid, |part| &part.1)
    }

    /// The number of cells, up to the last that is not blank.
    #[allow(clippy::len_without_is_empty, reason = "a grid has no empty rows")]
    pub fn len(self) -> usize {
        self.ends.len()
    }

    /// A cell as it was written, or "" beyond the end of the row.
    #[inline]
    pub fn raw(self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.grid.text[column.checked_sub(1).map_or(self.start, |before| self.ends[before])
            as usize..end as usize]
    }

    /// A cell without the spaces around it.
    #[inline]
    pub fn get(self, column: usize) -> &'a str {
        cell_text::trim(self.raw(column))
    }

    /// The same, but a workbook's date is given in full, from the year down to the second.
    pub fn moment(self, column: usize) -> &'a str {
        self.sheet().moments.get(&(self.number, column)).map_or(self.get(column), String::as_str)
    }

    /// Each cell, without the spaces around it.
    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    /// The cells that are not blank.
    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// Places an error at this row.
    pub fn blame(self, error: Error) -> Error {
        let error = error.on(Spot { row: self.number, column: None });
        self.sheet().blame(match self.grid.origins {
            None => error.at(format!("row {}", self.number)),
            Some(_) => error.at(format!("column {}", column_letters(self.number as usize - 1))),
        })
    }

    /// Places an error at one cell of this row.
    pub fn blame_cell(self, column: usize, error: Error) -> Error {
        let error = error.on(Spot { row: self.number, column: Some(column) });
        let (row, column) = match self.grid.origins.as_ref().and_then(|rows| rows.get(column)) {
            None => (self.number, column),
            Some(&row) => (row, self.number as usize - 1),
        };
        self.sheet().blame(error.at(format!("row {row}, column {}", column_letters(column))))
    }
}
