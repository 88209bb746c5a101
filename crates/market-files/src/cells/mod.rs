//! From bytes to a grid of cells, as the person saw them.

pub mod delimited;
pub(crate) mod grid;
mod preflib;
pub mod sheet;
mod table;
#[cfg(feature = "spreadsheets")]
mod workbook;
#[cfg(feature = "spreadsheets")]
mod write_xlsx;

pub use grid::Grid;
pub use grid::Row;
pub use grid::UNCALCULATED;
pub use grid::column_letters;
pub use grid::is_fault;

use crate::cell_text::fold;
use crate::input::{Dialect, Text};
use crate::phrases::{quoted, some};
use crate::{Error, Input, Note};

/// Every table of a file: one for text, and each sheet with content for a workbook.
pub fn read_all(input: Input, notes: &mut Vec<Note>) -> Result<Vec<Grid>, Error> {
    let (name, sheet) = (input.name.clone(), input.sheet.clone());
    let mut grids = if let Some(grid) = input.cells {
        vec![*grid]
    } else if input.is_workbook() {
        read_workbook(input, notes).map_err(|error| error.in_file(&name))?
    } else if sheet.is_some() {
        return Err(Error::invalid("this file is not a workbook, and has no sheets").in_file(&name));
    } else {
        let dialect = input.dialect;
        vec![from_text(&input.into_text(notes)?, dialect)?]
    };
    grids.retain(|grid| !grid.is_empty());
    if grids.is_empty() {
        return Err(empty(&name));
    }
    let Some(wanted) = sheet else { return Ok(grids) };
    match grids.iter().position(|grid| grid.sheet.as_deref().map(fold) == Some(fold(&wanted))) {
        Some(at) => Ok(vec![grids.swap_remove(at)]),
        None => Err(Error::invalid(format!(
            "there is no sheet {} with content; its sheets are {}",
            quoted(&wanted),
            sheet_names(&grids)
        ))
        .in_file(&name)),
    }
}

/// The first table of a file, with its warnings, and another if there are more tables. It is an error
/// if one of those goes on with the first.
pub fn read(input: Input, notes: &mut Vec<Note>) -> Result<Grid, Error> {
    let name = input.name.clone();
    let mut grids = read_all(input, notes)?;
    if let Some(other) = grids[1..].iter().find(|other| headings(other) == headings(&grids[0])) {
        let first = sheet_names(&grids[..1]);
        let error = Error::ambiguous(format!("it has the same headings as the sheet {first}"))
            .advise("if both count, copy their rows into one sheet; FILE#SHEET reads one alone");
        return Err(other.blame(error));
    }
    if grids.len() > 1 {
        let others = sheet_names(&grids[1..]);
        notes.push(
            Note::warning(format!("read its first sheet, and ignored {others}"))
                .advise("FILE#SHEET picks another")
                .in_file(&name),
        );
    }
    let mut grid = grids.swap_remove(0);
    notes.append(&mut grid.warnings);
    Ok(grid)
}

/// The first row that is no title.
fn headings(grid: &Grid) -> Vec<String> {
    let row = grid.rows(0).find(|row| row.len() > 1).unwrap_or(grid.row(0));
    row.cells().map(fold).collect()
}

/// The table in a text file, which must not be empty.
pub fn from_text(file: &Text, dialect: Dialect) -> Result<Grid, Error> {
    if let Some(kind) = markup(&file.text) {
        let cause = format!("this is {kind}, whatever its name says");
        return Err(Error::unsupported(cause)
            .advise("open it in a spreadsheet program, and save it as xlsx or CSV")
            .in_file(&file.name));
    }
    let grid = match preflib::data_type(&file.text) {
        Some(data_type) => preflib::read(file, data_type)?,
        None => delimited::read(file, dialect)?,
    };
    if grid.is_empty() { Err(empty(&file.name)) } else { Ok(grid) }
}

/// What web systems export under the name of a workbook.
fn markup(text: &str) -> Option<&'static str> {
    let start = text.trim_start();
    let start = start[..start.floor_char_boundary(64)].to_ascii_lowercase();
    let opens = |tags: &[&str]| tags.iter().any(|tag| start.starts_with(tag));
    if opens(&[
        "<!doctype html",
        "<html",
        "<table",
        "<head",
        "<body",
        "<meta",
        "<style",
        "<div",
        "mime-version:",
    ]) {
        Some("a web page")
    } else {
        opens(&["<?xml"]).then_some("an XML file or a web page")
    }
}

fn empty(file: &str) -> Error {
    Error::invalid("the file is empty").in_file(file)
}

/// The first few names of the sheets, for a message.
pub fn sheet_names(grids: &[Grid]) -> String {
    some(grids.iter().filter_map(|grid| grid.sheet.as_deref()).map(quoted))
}

#[cfg(feature = "spreadsheets")]
use workbook::read as read_workbook;

#[cfg(not(feature = "spreadsheets"))]
fn read_workbook(_: Input, _: &mut Vec<Note>) -> Result<Vec<Grid>, Error> {
    Err(Error::unsupported("reading a workbook needs the feature `spreadsheets`"))
}
