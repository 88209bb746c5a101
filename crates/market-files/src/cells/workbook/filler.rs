//! Filling a grid from a sheet's cells, within the limits, with merged cells repeated.

use std::collections::BTreeMap;

use super::marks::{Marks, Position, damaged};
use super::shown::Shown;
use crate::cells::grid::{Grid, column_letters};
use crate::phrases::{count, some};
use crate::{Error, Note, limits};

pub(super) struct Filler<'a> {
    grid: Grid,
    marks: &'a Marks,
    /// The cells of the row at hand, and those of later rows that are known already.
    waiting: BTreeMap<Position, Shown>,
    last: Option<Position>,
    /// The cells of the workbook so far, and the bytes of this sheet.
    cells: usize,
    bytes: usize,
    allowed: limits::Allowance,
}

fn place((row, column): Position, error: Error) -> Error {
    error.at(format!("row {}, column {}", u64::from(row) + 1, column_letters(column as usize)))
}

impl<'a> Filler<'a> {
    pub(super) fn new(
        grid: Grid,
        marks: &'a Marks,
        cells: usize,
        allowed: limits::Allowance,
    ) -> Self {
        let faults =
            marks.faults.iter().map(|(&position, text)| (position, Shown::text(text.clone())));
        Self { grid, marks, waiting: faults.collect(), last: None, cells, bytes: 0, allowed }
    }

    /// Takes the cells row by row, from the left.
    pub(super) fn put(&mut self, position: Position, shown: Shown) -> Result<(), Error> {
        if shown.text.is_empty() {
            return Ok(());
        }
        if self.last.replace(position) >= Some(position) {
            return Err(place(position, damaged("its cells are out of order")));
        }
        self.write_rows_before(u64::from(position.0))?;
        // A fault, or the first cell of a merged range, hides what is stored here.
        self.waiting.entry(position).or_insert(shown);
        Ok(())
    }

    /// The grid, and the cells of the workbook so far.
    pub(super) fn finish(mut self) -> Result<(Grid, usize), Error> {
        self.write_rows_before(u64::MAX)?;
        let runs = &self.marks.hidden_rows;
        let is_hidden = |&number: &u32| {
            let run = runs.partition_point(|run| run[1] < number - 1);
            runs.get(run).is_some_and(|run| run[0] < number)
        };
        let hidden: Vec<u32> = self.grid.rows(0).map(|row| row.number).filter(is_hidden).collect();
        if !hidden.is_empty() {
            self.grid.warnings.push(
                Note::warning(format!(
                    "read {} like the others",
                    count(hidden.len(), "hidden row")
                ))
                .advise(format!("delete any that should not count: row {}", some(hidden)))
                .in_file(&self.grid.source),
            );
        }
        Ok((self.grid, self.cells))
    }

    fn write_rows_before(&mut self, end: u64) -> Result<(), Error> {
        while let Some((&(row, _), _)) = self.waiting.first_key_value()
            && u64::from(row) < end
        {
            self.repeat_merged(row)?;
            while let Some(entry) = self.waiting.first_entry().filter(|entry| entry.key().0 == row)
            {
                let (position, shown) = entry.remove_entry();
                self.write(position, shown).map_err(|error| place(position, error))?;
            }
            self.grid.end_row(row.saturating_add(1));
        }
        Ok(())
    }

    /// Copies the first cell of each range that starts in this row into the rest of the range.
    fn repeat_merged(&mut self, row: u32) -> Result<(), Error> {
        let whole_row = (row, 0)..=(row, u32::MAX);
        let is_alone = self.waiting.range(whole_row.clone()).nth(1).is_none();
        for (&first, &last) in self.marks.merges.range(whole_row) {
            // A title across the top of a table stays one cell.
            let is_title = is_alone && last.1 > first.1;
            let Some(shown) = self.waiting.get(&first).filter(|_| !is_title).cloned() else {
                continue;
            };
            let (rows, columns) = (first.0..=last.0, first.1..=last.1);
            let area = rows.size_hint().0.saturating_mul(columns.size_hint().0);
            let cells = area.saturating_add(self.cells + self.waiting.len());
            let bytes = cells.saturating_sub(self.cells).saturating_mul(shown.text.len());
            limits::check(cells, limits::WORKBOOK_CELLS, "cells")
                .and(limits::check(bytes, limits::WORKBOOK_BYTES, "bytes of text"))
                .map_err(|error| place(first, error))?;
            for row in rows {
                self.waiting.extend(columns.clone().map(|column| ((row, column), shown.clone())));
            }
        }
        Ok(())
    }

    fn write(&mut self, (row, column): Position, shown: Shown) -> Result<(), Error> {
        let gap = column as usize - self.grid.open_cells();
        (self.cells, self.bytes) = (self.cells + gap + 1, self.bytes + shown.text.len());
        limits::check(self.cells, self.allowed.cells, "cells")?;
        limits::check(self.bytes, self.allowed.bytes, "bytes of text")?;
        (0..gap).for_each(|_| self.grid.push_cell(""));
        self.grid.push_cell(&shown.text);
        if let Some(moment) = shown.moment {
            self.grid.moments.insert((row.saturating_add(1), column as usize), moment);
        }
        Ok(())
    }
}
