//! The cells of one table, as text, whatever file they came from.

use super::{cell, delimited};
use crate::words::{quoted, some};
use crate::{Error, Input, Note};

/// A table without its blank rows. Rows may differ in length.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    /// The file, with the sheet for a workbook.
    pub(crate) source: String,
    pub(crate) sheet: Option<String>,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// Where each row ends in `ends`, and its number in the file.
    rows: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    start: u32,
    ends: &'a [u32],
    pub(crate) number: u32,
}

impl Grid {
    /// Every table of a file: one for text, and each sheet with content for a workbook.
    pub(crate) fn read_all(input: Input, notes: &mut Vec<Note>) -> Result<Vec<Self>, Error> {
        let (name, sheet) = (input.name.clone(), input.sheet.clone());
        let mut grids = match input.is_workbook() {
            false if sheet.is_some() => {
                Err(Error::invalid("this file is no workbook, and has no sheets"))
            }
            false => delimited::read(input, notes).map(|grid| vec![grid]),
            #[cfg(feature = "spreadsheets")]
            true => super::workbook::read(input, notes),
            #[cfg(not(feature = "spreadsheets"))]
            true => Err(Error::unsupported("reading a workbook needs the feature `spreadsheets`")),
        }
        .map_err(|error| error.in_file(&name))?;
        grids = Self::with_content(grids, &name)?;
        if let Some(wanted) = sheet {
            let Some(at) = grids.iter().position(|grid| {
                grid.sheet.as_deref().map(cell::fold) == Some(cell::fold(&wanted))
            }) else {
                let message = format!(
                    "there is no sheet {} with content; its sheets are {}",
                    quoted(&wanted),
                    sheet_names(&grids)
                );
                return Err(Error::invalid(message).in_file(&name));
            };
            grids = vec![grids.swap_remove(at)];
        }
        Ok(grids)
    }

    /// The grids that are not empty, of which there must be one.
    pub(crate) fn with_content(mut grids: Vec<Self>, file: &str) -> Result<Vec<Self>, Error> {
        grids.retain(|grid| grid.len() > 0);
        if grids.is_empty() {
            Err(Error::invalid("the file is empty").in_file(file))
        } else {
            Ok(grids)
        }
    }

    /// The first table of a file, with a warning if there are more.
    pub(crate) fn read(input: Input, notes: &mut Vec<Note>) -> Result<Self, Error> {
        let name = input.name.clone();
        let mut grids = Self::read_all(input, notes)?;
        if grids.len() > 1 {
            let others = sheet_names(&grids[1..]);
            notes.push(Note::warning(format!(
                "{name}: read its first sheet, and ignored {others}; FILE#SHEET picks another"
            )));
        }
        Ok(grids.swap_remove(0))
    }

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
            if !cell::trim(&self.text[start..]).is_empty() {
                return self.rows.push((self.ends.len() as u32, number));
            }
            self.text.truncate(start);
            self.ends.pop();
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(crate) fn row(&self, at: usize) -> Row<'_> {
        let first = at.checked_sub(1).map_or(0, |before| self.rows[before].0 as usize);
        let start = first.checked_sub(1).map_or(0, |before| self.ends[before]);
        Row {
            grid: self,
            start,
            ends: &self.ends[first..self.rows[at].0 as usize],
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

pub(crate) fn sheet_names(grids: &[Grid]) -> String {
    some(grids.iter().filter_map(|grid| grid.sheet.as_deref()).map(quoted))
}

/// "A" for 0, "AA" for 26, as spreadsheets call their columns.
pub(crate) fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", (b'A' + (column % 26) as u8) as char)
}

impl<'a> Row<'a> {
    pub(crate) fn grid(self) -> &'a Grid {
        self.grid
    }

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
        cell::trim(self.raw(column))
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    pub(crate) fn blame(self, error: Error) -> Error {
        self.grid.blame(error.at(format!("row {}", self.number)))
    }

    pub(crate) fn blame_cell(self, column: usize, error: Error) -> Error {
        self.blame(error.at(format!("row {}, column {}", self.number, column_letters(column))))
    }
}
