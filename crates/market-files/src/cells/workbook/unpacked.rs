//! Measuring a zipped workbook before it is opened, since a small one can unpack to any size.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};

use super::marks::damaged;
use crate::cells::grid::column_letters;
use crate::{Error, ErrorKind, limits};

pub(super) enum Archive {
    Xlsx,
    Xlsb,
    Ods,
    Encrypted,
}

/// Tells the kind of the archive, and refuses one that is beyond the limits.
pub(super) fn measure(bytes: &[u8]) -> Result<Archive, Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut total, most) = (0, limits::Allowance::for_file(bytes).bytes);
    // The sizes that it declares may lie, so it is unpacked into nothing.
    for at in 0..archive.len() {
        let mut part = archive.by_index(at).map_err(damaged)?.take(most as u64 + 1);
        total += io::copy(&mut part, &mut io::sink()).map_err(damaged)? as usize;
        limits::check(total, most, "bytes in the unpacked workbook")?;
    }
    if archive.index_for_name("xl/workbook.bin").is_some() {
        return Ok(Archive::Xlsb);
    }
    if is_encrypted_ods(&mut archive) {
        return Ok(Archive::Encrypted);
    }
    match archive.by_name("content.xml") {
        Ok(content) => measure_ods(BufReader::new(content)).map(|()| Archive::Ods),
        Err(_) => Ok(Archive::Xlsx),
    }
}

fn is_encrypted_ods(archive: &mut zip::ZipArchive<Cursor<&[u8]>>) -> bool {
    let mut manifest = Vec::new();
    let found = archive.by_name("META-INF/manifest.xml");
    found.is_ok_and(|mut part| part.read_to_end(&mut manifest).is_ok())
        && memchr::memmem::find(&manifest, b":encryption-data").is_some()
}

pub(super) fn too_wide(cells: usize) -> Error {
    let cause = format!(
        "too many cells up to the last row and column: {cells}, where the limit is {}",
        limits::RECTANGLE_CELLS
    );
    Error::new(ErrorKind::Limit, cause)
        .advise("delete any far-off cell, or save the workbook as xlsx")
}

pub(super) fn repeats(tag: &BytesStart, key: &str) -> Result<usize, Error> {
    let given = tag.try_get_attribute(key).map_err(damaged)?;
    given.map_or(Ok(1), |given| given.value.parse().map_err(damaged))
}

fn has_value(cell: &BytesStart) -> bool {
    let is_value = |key: &str| {
        key.starts_with("office:") || key.starts_with("calcext:") || key == "table:formula"
    };
    cell.attributes()
        .any(|attribute| attribute.is_err() || attribute.is_ok_and(|a| is_value(a.key.0)))
}

/// An ods file repeats rows, cells and spaces by a count, and each sheet is read as a rectangle.
fn measure_ods(content: impl BufRead) -> Result<(), Error> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    // Where the current cell ends, and how far the values of this sheet reach.
    let (mut row, mut column, mut rows, mut columns) = (0usize, 0usize, 0usize, 0usize);
    let (mut row_copies, mut copies, mut earlier_cells, mut bytes, mut depth) =
        (1, 0usize, 0, 0usize, 0);
    loop {
        buffer.clear();
        let length = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => match tag.name().0 {
                "table:table" => {
                    depth += 1;
                    if depth == 1 {
                        (earlier_cells, row, rows, columns) =
                            (earlier_cells + rows * columns, 0, 0, 0);
                    }
                    0
                }
                "table:table-row" => {
                    row_copies = repeats(&tag, "table:number-rows-repeated")?.max(1);
                    (row, column) = (row.saturating_add(row_copies), 0);
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let across = repeats(&tag, "table:number-columns-repeated")?;
                    (column, copies) = (column.saturating_add(across), 0);
                    if has_value(&tag) {
                        (rows, columns) = (row, columns.max(column));
                        copies = across.saturating_mul(row_copies);
                    }
                    let cells = rows.saturating_mul(columns).saturating_add(earlier_cells);
                    if cells > limits::RECTANGLE_CELLS {
                        let place = format!(
                            "row {row}, column {}",
                            column_letters(column.saturating_sub(1))
                        );
                        return Err(too_wide(cells).at(place));
                    }
                    tag.len()
                }
                "text:s" => repeats(&tag, "text:c")?,
                _ => 1,
            },
            Event::End(tag) if tag.name().0 == "table:table" => {
                (depth, copies) = (depth - 1, 0);
                0
            }
            Event::Eof => return Ok(()),
            other => other.len(),
        };
        bytes = bytes.saturating_add(length.saturating_mul(copies));
        limits::check(bytes, limits::WORKBOOK_BYTES, "bytes in the unpacked workbook")?;
    }
}
