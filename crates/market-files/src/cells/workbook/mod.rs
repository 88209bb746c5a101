//! The sheets of an xlsx, xls or ods workbook, with their cells as they were shown.
//!
//! Calamine gives the values. What it leaves out, such as hidden rows, comes from a second look at
//! the file, in a module for each format.

mod filler;
mod marks;
mod ods;
mod shown;
mod unpacked;
mod xls;
mod xlsx;

use std::io::Cursor;

use calamine::{
    Dimensions, Ods, OdsError, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions,
    Xlsx,
};

use super::grid::Grid;
use crate::phrases::quoted;
use crate::{Error, Input, Note, limits};
use filler::Filler;
use marks::{Marks, damaged};
use shown::{CellFormat, Shown};
use unpacked::Archive;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn read(input: Input, notes: &mut Vec<Note>) -> Result<Vec<Grid>, Error> {
    let (mut workbook, all_marks) = open(&input.bytes)?;
    let (mut grids, mut cells) = (Vec::new(), 0);
    let allowed = limits::Allowance::for_file(&input.bytes);
    let all_marks = all_marks.into_iter().chain(std::iter::repeat_with(Marks::default));
    for (sheet, mut marks) in workbook.sheets_metadata().to_vec().into_iter().zip(all_marks) {
        let name = quoted(&sheet.name);
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        if sheet.visible != SheetVisible::Visible && input.sheet.is_none() {
            notes.push(Note::info(format!("ignored the hidden sheet {name}")).in_file(&input.name));
            continue;
        }
        let source = format!("{}, sheet {name}", input.name);
        let merged = merged_cells(&mut workbook, &sheet.name).map_err(|it| it.in_file(&source))?;
        marks.merges.extend(merged.into_iter().map(|range| (range.start, range.end)));
        let mut filler = Filler::new(
            Grid::new(source.clone(), Some(sheet.name.clone()), 0),
            &marks,
            cells,
            allowed,
        );
        let filled =
            fill(&mut filler, &mut workbook, &sheet.name, &marks).and_then(|()| filler.finish());
        let grid;
        (grid, cells) = filled.map_err(|error| error.in_file(&source))?;
        grids.push(grid);
    }
    Ok(grids)
}

fn encrypted() -> Error {
    Error::unsupported("this workbook is encrypted")
        .advise("open it with its password, and save a copy without one")
}

/// The workbook, and the marks of each of its sheets in order.
fn open(bytes: &[u8]) -> Result<(Workbook<'_>, Vec<Marks>), Error> {
    if !bytes.starts_with(b"PK") {
        if xls::is_encrypted_package(bytes) {
            return Err(encrypted());
        }
        let mut options = XlsOptions::default();
        options.max_cells = limits::RECTANGLE_CELLS;
        let workbook =
            Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
                XlsError::CellLimitExceeded { requested, .. } => unpacked::too_wide(requested),
                XlsError::Password => encrypted(),
                other => damaged(other),
            })?;
        return Ok((Sheets::Xls(workbook), xls::marks(bytes)));
    }
    match unpacked::measure(bytes)? {
        Archive::Encrypted => Err(encrypted()),
        Archive::Xlsb => Err(Error::unsupported("this is an xlsb workbook, which is not read")
            .advise("save it as xlsx")),
        Archive::Ods => match Ods::new(Cursor::new(bytes)) {
            Ok(workbook) => Ok((Sheets::Ods(workbook), ods::marks(bytes)?)),
            Err(OdsError::Password) => Err(encrypted()),
            Err(other) => Err(damaged(other)),
        },
        Archive::Xlsx => {
            Ok((Sheets::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?), xlsx::marks(bytes)?))
        }
    }
}

/// Calamine does not give those of an ods workbook, so its marks have them.
fn merged_cells(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Dimensions>, Error> {
    match workbook {
        Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(sheet).map_err(damaged),
        Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(sheet).map_err(damaged),
        _ => Ok(Vec::new()),
    }
}

fn fill(
    filler: &mut Filler,
    workbook: &mut Workbook,
    sheet: &str,
    marks: &Marks,
) -> Result<(), Error> {
    if let Sheets::Xlsx(xlsx) = workbook {
        let from_1904 = xlsx.has_1904_epoch();
        // Cell by cell, so that one far-off cell costs nothing.
        let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
        let look = |style: &calamine::Style| match &style.number_format {
            Some(format) => CellFormat::of_format(format.format_id, &format.format_code, from_1904),
            None => CellFormat::Plain,
        };
        let looks: Vec<CellFormat> = cells.styles().iter().map(look).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let shown = Shown::of(
                &cell.get_value().clone().into(),
                looks.get(style).unwrap_or(&CellFormat::Plain),
            );
            filler.put(cell.get_position(), shown)?;
        }
        return Ok(());
    }
    let range = workbook.worksheet_range(sheet).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        let position = (top + row as u32, left + column as u32);
        let look = marks.looks.get(&position).map_or(&CellFormat::Plain, |look| look);
        filler.put(position, Shown::of(value, look))?;
    }
    Ok(())
}
