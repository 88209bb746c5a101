//! The number formats, hidden rows and uncalculated formulas of an xls workbook.
//!
//! The records are those of [MS-XLS]. One that is too short is passed over: calamine has accepted
//! the file already, and its values stand without these marks.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

use super::marks::{Marks, Position};
use super::shown::CellFormat;
use crate::cells::grid::UNCALCULATED;

const FORMULA: u16 = 0x0006;
const START: u16 = 0x0809;
const END: u16 = 0x000a;
const DATE_1904: u16 = 0x0022;
const SHEET: u16 = 0x0085;
const SEVERAL_NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;

/// The stored result of a formula that gives an empty text.
const NO_RESULT: [u8; 8] = [3, 0, 0, 0, 0, 0, 0xff, 0xff];

/// Whether this is an xlsx workbook with a password, which is wrapped like an xls one.
pub(super) fn is_encrypted_package(bytes: &[u8]) -> bool {
    cfb::CompoundFile::open(Cursor::new(bytes)).is_ok_and(|file| file.exists("EncryptedPackage"))
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The kind and the body of each record from this offset, up to the end of its part.
fn records(stream: &[u8], mut at: usize) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, at)?, usize::from(word(stream, at + 2)?));
        at += 4 + length;
        Some((kind, stream.get(at - length..at)?)).filter(|_| kind != END)
    })
}

/// The stream of records. Some libraries write a container that only a lenient reader opens, and
/// then have the stream in one piece, right after the container's header.
fn stream(bytes: &[u8]) -> Vec<u8> {
    let mut stream = Vec::new();
    let opened = cfb::CompoundFile::open(Cursor::new(bytes))
        .and_then(|mut file| file.open_stream("Workbook"));
    match opened.and_then(|part| part.take(bytes.len() as u64).read_to_end(&mut stream)) {
        Ok(_) => stream,
        Err(_) => bytes
            .get(512..)
            .filter(|rest| word(rest, 0) == Some(START))
            .unwrap_or_default()
            .to_vec(),
    }
}

pub(super) fn marks(bytes: &[u8]) -> Vec<Marks> {
    let stream = stream(bytes);
    let (mut codes, mut formats, mut starts, mut from_1904) =
        (HashMap::new(), Vec::new(), Vec::new(), false);
    for (kind, body) in records(&stream, 0) {
        match kind {
            FORMAT => codes.extend(format_code(body)),
            STYLE => formats.push(word(body, 2).unwrap_or(0)),
            SHEET => starts
                .push(body.first_chunk().map_or(0, |&start| u32::from_le_bytes(start) as usize)),
            DATE_1904 => from_1904 = word(body, 0) == Some(1),
            _ => {}
        }
    }
    let look = |&id: &u16| {
        let code = codes.get(&id).map(String::as_str).or(ssfmt::format_code_from_id(id.into()))?;
        (id != 0).then(|| Rc::new(CellFormat::of_format(Some(id.into()), code, from_1904)))
    };
    let looks: Vec<_> = formats.iter().map(look).collect();
    // Each sheet is read up to the next one, so that sheets which overlap cost no more.
    let mut ends = starts.clone();
    ends.sort_unstable();
    let sheet = |&start: &usize| {
        let end = ends.get(ends.partition_point(|&other| other < start) + 1).copied();
        sheet(records(&stream[..end.unwrap_or(usize::MAX).min(stream.len())], start), &looks)
    };
    starts.iter().map(sheet).collect()
}

fn format_code(body: &[u8]) -> Option<(u16, String)> {
    let (is_wide, text) = (body.get(4)? & 1 == 1, body.get(5..)?);
    let code = if is_wide {
        encoding_rs::UTF_16LE.decode_without_bom_handling(text).0.into_owned()
    } else {
        text.iter().map(|&byte| char::from(byte)).collect()
    };
    Some((word(body, 0)?, code))
}

fn sheet<'a>(
    records: impl Iterator<Item = (u16, &'a [u8])>,
    looks: &[Option<Rc<CellFormat>>],
) -> Marks {
    let (mut marks, mut blank_formulas, mut has_results) = (Marks::default(), Vec::new(), false);
    for (kind, body) in records {
        let Some((row, column)): Option<Position> =
            word(body, 0).map(u32::from).zip(word(body, 2).map(u32::from))
        else {
            continue;
        };
        let styles = match kind {
            NUMBER | SHORT_NUMBER | FORMULA => 1,
            SEVERAL_NUMBERS => body.len().saturating_sub(6) / 6,
            _ => 0,
        };
        for at in 0..styles {
            let look =
                word(body, 4 + 6 * at).and_then(|style| looks.get(usize::from(style))?.clone());
            marks.looks.extend(look.map(|look| ((row, column + at as u32), look)));
        }
        match kind {
            FORMULA if body.get(6..14) == Some(&NO_RESULT) => blank_formulas.push((row, column)),
            FORMULA => has_results = true,
            ROW if body.get(12).is_some_and(|flags| flags & 0x20 != 0) => {
                marks.hidden_rows.push([row; 2])
            }
            _ => {}
        }
    }
    // Programs that cannot calculate store an empty text for every formula.
    if !has_results {
        marks.faults.extend(blank_formulas.into_iter().map(|cell| (cell, UNCALCULATED.to_owned())));
    }
    marks
}
