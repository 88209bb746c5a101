//! Reading the sheets of an xlsx, xls or ods workbook as text.

use std::io::Cursor;

use calamine::{
    Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions, Xlsx,
};

use super::grid::{Grid, column_letters};
use super::unpacked::{self, Archive};
use crate::words::quoted;
use crate::{Error, Input, Note, limits};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn damaged(error: impl std::fmt::Display) -> Error {
    Error::invalid(format!(
        "this workbook cannot be read ({error}); save it again as xlsx or CSV, without a password"
    ))
}

pub(super) fn read(input: Input, notes: &mut Vec<Note>) -> Result<Vec<Grid>, Error> {
    let mut workbook = open(&input.bytes)?;
    let (mut grids, mut cells) = (Vec::new(), 0);
    for sheet in workbook
        .sheets_metadata()
        .to_vec()
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        if sheet.visible != SheetVisible::Visible && input.sheet.is_none() {
            notes.push(Note::info(format!(
                "{}: ignored the hidden sheet {}",
                input.name,
                quoted(&sheet.name)
            )));
            continue;
        }
        let grid = Grid::new(
            format!("{}, sheet {}", input.name, quoted(&sheet.name)),
            Some(sheet.name.clone()),
            0,
        );
        let mut filler = Filler { grid, row: 0, cells, bytes: 0 };
        filler.read(&mut workbook, &sheet.name).map_err(|error| filler.grid.blame(error))?;
        cells = filler.cells;
        grids.push(filler.grid);
    }
    Ok(grids)
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>, Error> {
    if !bytes.starts_with(b"PK") {
        let mut options = XlsOptions::default();
        options.max_cells = limits::RECTANGLE_CELLS;
        return Xls::new_with_options(Cursor::new(bytes), options).map(Sheets::Xls).map_err(
            |error| match error {
                XlsError::CellLimitExceeded { requested, .. } => unpacked::too_wide(requested),
                other => damaged(other),
            },
        );
    }
    match unpacked::measure(bytes)? {
        Archive::Ods => Ods::new(Cursor::new(bytes)).map(Sheets::Ods).map_err(damaged),
        Archive::Xlsx => Xlsx::new(Cursor::new(bytes)).map(Sheets::Xlsx).map_err(damaged),
    }
}

struct Filler {
    grid: Grid,
    row: u32,
    cells: usize,
    bytes: usize,
}

impl Filler {
    fn read(&mut self, workbook: &mut Workbook, sheet: &str) -> Result<(), Error> {
        if let Sheets::Xlsx(xlsx) = workbook {
            // Cell by cell, so that one far-off cell costs nothing.
            let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                self.put(cell.get_position(), &cell.get_value().clone().into())?;
            }
        } else {
            let range = workbook.worksheet_range(sheet).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            range.used_cells().try_for_each(|(row, column, value)| {
                self.put((top + row as u32, left + column as u32), value)
            })?;
        }
        self.grid.end_row(self.row.saturating_add(1));
        Ok(())
    }

    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), Error> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::DateTime(date) => {
                let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
            other => other.to_string(),
        };
        if row > self.row {
            self.grid.end_row(self.row + 1);
            self.row = row;
        }
        let place = |error: Error| {
            error.at(format!(
                "row {}, column {}",
                u64::from(row) + 1,
                column_letters(column as usize)
            ))
        };
        let gap = (column as usize).checked_sub(self.grid.open_cells()).filter(|_| row == self.row);
        let gap = gap.ok_or_else(|| place(damaged("its cells are out of order")))?;
        (self.cells, self.bytes) = (self.cells + gap + 1, self.bytes + text.len());
        limits::check(self.cells, limits::WORKBOOK_CELLS, "cells").map_err(place)?;
        limits::check(self.bytes, limits::WORKBOOK_BYTES, "bytes of text").map_err(place)?;
        (0..gap).for_each(|_| self.grid.push_cell(""));
        self.grid.push_cell(&text);
        Ok(())
    }
}
