//! The hidden rows and uncalculated formulas of an xlsx workbook.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};

use super::marks::{Marks, Position, damaged};
use crate::Error;
use crate::cells::grid::UNCALCULATED;

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Visits the events of one part of the archive, if it is there.
fn scan(archive: &mut Archive, part: &str, mut visit: impl FnMut(&Event)) -> Result<(), Error> {
    // As in calamine, the names of parts match in any case and with either slash.
    let is_meant = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(part);
    let Some(at) = (0..archive.len()).find(|&at| {
        archive.name_for_index(at).is_some_and(|name| name.is_ok_and(|it| is_meant(&it)))
    }) else {
        return Ok(());
    };
    let part = archive.by_index(at).map_err(damaged)?;
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => visit(&event),
        }
    }
}

fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    attributes.with_checks(false);
    let found =
        attributes.flatten().find(|attribute| attribute.key.local_name().as_ref() == key)?;
    Some(found.value.into_owned())
}

fn is_set(tag: &BytesStart, key: &str) -> bool {
    matches!(attribute(tag, key).as_deref(), Some("1" | "true"))
}

/// The position of a reference such as "B12".
fn position(reference: &str) -> Option<Position> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
    let column = letters.bytes().try_fold(0u32, |column, letter| {
        column
            .checked_mul(26)?
            .checked_add(u32::from(letter.to_ascii_uppercase().checked_sub(b'@')?))
    })?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

pub(super) fn marks(bytes: &[u8]) -> Result<Vec<Marks>, Error> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut targets = HashMap::new();
    scan(&mut archive, "xl/_rels/workbook.xml.rels", |event| {
        if let Event::Start(tag) = event {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        }
    })?;
    let (mut parts, mut is_stale) = (Vec::new(), false);
    scan(&mut archive, "xl/workbook.xml", |event| match event {
        Event::Start(tag) if tag.local_name().as_ref() == "sheet" => {
            let target =
                attribute(tag, "id").and_then(|id| targets.remove(&id)).unwrap_or_default();
            parts.push(
                target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned),
            );
        }
        Event::Start(tag) if tag.local_name().as_ref() == "calcPr" => {
            is_stale = is_set(tag, "fullCalcOnLoad")
        }
        _ => {}
    })?;
    let sheet = |part: &String| {
        let mut sheet = Sheet::default();
        scan(&mut archive, part, |event| sheet.see(event))?;
        Ok(sheet.finish(is_stale))
    };
    parts.iter().map(sheet).collect()
}

#[derive(Default)]
struct Sheet {
    marks: Marks,
    /// The row at hand, and the next row and column, for files that leave the references out.
    row: u32,
    next: Position,
    cell: Cell,
    /// The formulas whose stored value is 0.
    zeros: Vec<Position>,
}

#[derive(Default)]
struct Cell {
    position: Position,
    is_formula: bool,
    /// Whether its type is text, so that an empty value is a result.
    is_text: bool,
    in_value: bool,
    value: Option<String>,
}

impl Sheet {
    fn see(&mut self, event: &Event) {
        match event {
            Event::Start(tag) => self.open(tag),
            Event::Text(text) if self.cell.in_value => self.cell.value = Some(text.to_string()),
            Event::End(tag) => match tag.local_name().as_ref() {
                "v" => self.cell.in_value = false,
                "c" if self.cell.is_formula => self.close_formula(),
                _ => {}
            },
            _ => {}
        }
    }

    fn open(&mut self, tag: &BytesStart) {
        match tag.local_name().as_ref() {
            "row" => {
                let stated =
                    attribute(tag, "r").and_then(|row| row.parse::<u32>().ok()?.checked_sub(1));
                self.row = stated.unwrap_or(self.next.0);
                self.next = (self.row.saturating_add(1), 0);
                if is_set(tag, "hidden") {
                    self.marks.hidden_rows.push([self.row; 2]);
                }
            }
            "c" => {
                let position = attribute(tag, "r")
                    .and_then(|cell| position(&cell))
                    .unwrap_or((self.row, self.next.1));
                self.next.1 = position.1.saturating_add(1);
                let is_text = matches!(attribute(tag, "t").as_deref(), Some("str" | "inlineStr"));
                self.cell = Cell { position, is_text, ..Cell::default() };
            }
            "f" => self.cell.is_formula = true,
            "v" => self.cell.in_value = self.cell.is_formula,
            _ => {}
        }
    }

    fn close_formula(&mut self) {
        match self.cell.value.as_deref() {
            None if self.cell.is_text => {}
            None => _ = self.marks.faults.insert(self.cell.position, UNCALCULATED.to_owned()),
            Some("0") => self.zeros.push(self.cell.position),
            Some(_) => {}
        }
    }

    /// Programs that cannot calculate store 0 for a formula, and mark the workbook as stale.
    fn finish(mut self, is_stale: bool) -> Marks {
        if is_stale {
            self.marks
                .faults
                .extend(self.zeros.into_iter().map(|cell| (cell, UNCALCULATED.to_owned())));
        }
        self.marks
    }
}
