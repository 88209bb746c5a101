//! The shown texts, hidden rows, merged cells and failed formulas of an ods workbook.

use std::io::{BufReader, Cursor};
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};

use super::marks::{Marks, Position, damaged};
use super::shown::CellFormat;
use super::unpacked::repeats;
use crate::Error;
use crate::cells::grid::{UNCALCULATED, is_fault};

/// The cell at hand. It stands for a block, since rows and cells are repeated by a count.
#[derive(Default)]
struct Cell {
    columns: std::ops::Range<u32>,
    kind: Option<String>,
    is_formula: bool,
    text: String,
}

#[derive(Default)]
struct Scan {
    sheets: Vec<Marks>,
    rows: std::ops::Range<u32>,
    cell: Cell,
    /// The elements that are open within the cell, and whether the outermost is its text.
    depth: Option<usize>,
    in_text: bool,
}

/// The file must have been measured, which bounds the cells that have values.
pub(super) fn marks(bytes: &[u8]) -> Result<Vec<Marks>, Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let mut scan = Scan::default();
    loop {
        buffer.clear();
        match (reader.read_event_into(&mut buffer).map_err(damaged)?, scan.depth) {
            (Event::Eof, _) => return Ok(scan.sheets),
            (Event::Start(tag), None) => scan.open(&tag)?,
            (Event::Start(tag), Some(depth)) => {
                scan.in_text = if depth == 0 { tag.name().0 == "text:p" } else { scan.in_text };
                scan.depth = Some(depth + 1);
            }
            (Event::Text(text), Some(1..)) if scan.in_text => scan.cell.text.push_str(&text),
            (Event::End(_), Some(0)) => scan.close_cell(),
            (Event::End(_), Some(depth)) => scan.depth = Some(depth - 1),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    Some(tag.try_get_attribute(key).ok()??.value.into_owned())
}

/// The next so many rows or columns, as the tag's attribute counts them.
fn after(end: u32, tag: &BytesStart, key: &str) -> Result<std::ops::Range<u32>, Error> {
    Ok(end..end.saturating_add(repeats(tag, key)?.try_into().unwrap_or(u32::MAX)))
}

impl Scan {
    fn open(&mut self, tag: &BytesStart) -> Result<(), Error> {
        if tag.name().0 == "table:table" {
            self.sheets.push(Marks::default());
            self.rows = 0..0;
        }
        let Some(marks) = self.sheets.last_mut() else { return Ok(()) };
        match tag.name().0 {
            "table:table-row" => {
                self.rows = after(self.rows.end, tag, "table:number-rows-repeated")?;
                self.cell.columns = 0..0;
                if attribute(tag, "table:visibility").is_some_and(|state| state != "visible") {
                    marks.hidden_rows.push([self.rows.start, self.rows.end.saturating_sub(1)]);
                }
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let columns = after(self.cell.columns.end, tag, "table:number-columns-repeated")?;
                let first: Position = (self.rows.start, columns.start);
                let rows = after(first.0, tag, "table:number-rows-spanned")?;
                let across = after(first.1, tag, "table:number-columns-spanned")?;
                if rows.len() > 1 || across.len() > 1 {
                    marks
                        .merges
                        .insert(first, (rows.end.saturating_sub(1), across.end.saturating_sub(1)));
                }
                let (kind, is_formula) = (
                    attribute(tag, "office:value-type"),
                    attribute(tag, "table:formula").is_some(),
                );
                self.cell = Cell { columns, kind, is_formula, text: String::new() };
                self.depth = Some(0);
            }
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self) {
        self.depth = None;
        let (Some(marks), cell) = (self.sheets.last_mut(), &self.cell) else { return };
        let block = || {
            self.rows.clone().flat_map(|row| cell.columns.clone().map(move |column| (row, column)))
        };
        if cell.columns.is_empty() {
            return;
        }
        if cell.is_formula && (is_fault(&cell.text) || cell.text.starts_with("Err:")) {
            let fault = if is_fault(&cell.text) { &cell.text } else { "#ERROR!" };
            marks.faults.extend(block().map(|position| (position, fault.to_owned())));
        } else if cell.is_formula && cell.kind.is_none() && !self.in_text {
            marks.faults.extend(block().map(|position| (position, UNCALCULATED.to_owned())));
        } else if cell.kind.as_ref().is_some_and(|kind| kind != "string") && !cell.text.is_empty() {
            let look = Rc::new(CellFormat::Text(cell.text.clone()));
            marks.looks.extend(block().map(|position| (position, look.clone())));
        }
        self.in_text = false;
    }
}
