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
use crate::remedy::Remedy;
use crate::{Error, Input, Key, Note, Question};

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
    let position = |wanted: &str| {
        grids.iter().position(|grid| grid.sheet.as_deref().map(fold) == Some(fold(wanted)))
    };
    if let Some(at) = position(&wanted) {
        return Ok(vec![grids.swap_remove(at)]);
    }
    let Some(parts) = wanted.split('+').map(position).collect::<Option<Vec<_>>>() else {
        let (wanted, all) = (quoted(&wanted), sheet_names(&grids));
        let cause = format!("there is no sheet {wanted} with content; its sheets are {all}");
        return Err(Error::invalid(cause).in_file(&name));
    };
    let parts = Vec::from_iter(parts.into_iter().map(|at| std::mem::take(&mut grids[at])));
    if parts.iter().any(Grid::is_empty) {
        return Err(Error::invalid("a sheet is named twice").in_file(&name));
    }
    if let Some(odd) = parts[1..].iter().find(|part| !have_one_heading([part, &parts[0]])) {
        let cause = format!("its first row is not that of the sheet {}", sheet_names(&parts[..1]));
        let advice = "sheets are read as one if they have the same headings, in the same order";
        return Err(odd.blame(Error::invalid(cause).advise(advice)));
    }
    Ok(vec![Grid::joined(parts, format!("{name}, sheet {}", quoted(&wanted)))])
}

/// The first table of a file, with its warnings, and another if there are more tables. If some of those
/// go on with the first, that is a question. Its answers give the file again under the `key`.
pub fn read(input: Input, key: Option<Key>, notes: &mut Vec<Note>) -> Result<Grid, Error> {
    let name = input.name.clone();
    let mut grids = read_all(input, notes)?;
    let alike = Vec::from_iter(grids.iter().filter(|other| have_one_heading([other, &grids[0]])));
    if let [first, second, ..] = alike[..] {
        let all = Vec::from_iter(alike.iter().filter_map(|grid| grid.sheet.as_deref()));
        let doubt = format!(
            "it has the same headings as the sheet {}",
            sheet_names(std::slice::from_ref(first))
        );
        let (error, file) =
            (Error::ask(Question::Oddity, doubt), |sheets: &str| format!("{name}#{sheets}"));
        return Err(second.blame(match key {
            Some(key) => error
                .with_remedy(Remedy::by_setting(
                    "all their rows count",
                    key.to(file(&all.join("+"))),
                ))
                .with_remedy(Remedy::by_setting("only the first counts", key.to(file(all[0])))),
            None => error.advise(format!(
                "{} reads all their rows, and FILE#SHEET one sheet",
                file(&all.join("+"))
            )),
        }));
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

/// Whether two tables have the same first row below any titles.
pub fn have_one_heading(grids: [&Grid; 2]) -> bool {
    let [one, other] = grids.map(|grid| grid.row(grid.first_wide_row()).cells().map(fold));
    one.eq(other)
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
