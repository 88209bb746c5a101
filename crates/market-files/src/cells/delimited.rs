//! Reading CSV and its relatives, with the delimiter detected.

use std::collections::HashMap;

use csv::{ReaderBuilder, StringRecord};

use super::grid::Grid;
use crate::cell_text::unguard;
use crate::input::{Dialect, Quotes, Text};
use crate::phrases::count;
use crate::remedy::Remedy;
use crate::{Error, message};
use crate::{Key, Question};

/// The cells of a text table.
pub fn read(file: &Text, dialect: Dialect) -> Result<Grid, Error> {
    if let Some(offset) = memchr::memchr(0, file.text.as_bytes()) {
        return Err(file.blame_offset(
            offset,
            Error::invalid("this is not a text file or a workbook")
                .advise("save it as CSV or xlsx"),
        ));
    }
    // Excel may name the delimiter on a first line of its own.
    let (declared, text) = match file.text.as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte @ ..128, b'\r' | b'\n', ..] => {
            (Some(*byte), &file.text[5..])
        }
        _ => (None, &file.text[..]),
    };
    let delimiter = dialect.delimiter.or(declared).unwrap_or_else(|| detect(text));
    let quoting = dialect.quotes != Some(Quotes::Literal);
    let unclosed = |quote| {
        let cause = "this quotation mark is never closed";
        file.blame(
            quote,
            Error::invalid(cause).advise(message![
                "add the closing one, or use ",
                "`quotes=literal` if quotation marks are plain text"
            ]),
        )
    };
    let mended = if quoting { mend_quotes(text, delimiter).map_err(unclosed)? } else { None };
    let text = mended.as_deref().unwrap_or(text);
    let mut grid = Grid::new(file.name.clone(), None, text.len());
    let (mut reader, mut record) = (reader(text, delimiter, quoting), StringRecord::new());
    let (mut number, mut after_last) = (0, 0);
    let has_apostrophes = memchr::memchr(b'\'', text.as_bytes()).is_some();
    while reader.read_record(&mut record).map_err(Error::invalid)? {
        // The reader skips empty lines, which a spreadsheet counts as rows.
        let gap =
            text.as_bytes()[after_last..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n'));
        let half_ending = after_last > 0 && text.as_bytes()[after_last - 1..].starts_with(b"\r\n");
        number += 1 + gap.filter(|&&byte| byte == b'\n').count() as u32 - u32::from(half_ending);
        after_last = reader.position().byte() as usize;
        // Spaces line up columns, so several of them are one delimiter.
        let cells = record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty());
        match has_apostrophes {
            true => cells.for_each(|cell| grid.push_cell(&unguard(cell))),
            false => cells.for_each(|cell| grid.push_cell(cell)),
        }
        grid.end_row(number);
    }
    if dialect.quotes.is_none() && grid.has_line_breaks() {
        check_swallowed_lines(&mut grid, delimiter as char)?;
    }
    Ok(grid)
}

/// Two stray quotation marks make one cell of all the rows between them. Such a cell has lines with
/// as many delimiters as it takes to reach its column.
fn check_swallowed_lines(grid: &mut Grid, delimiter: char) -> Result<(), Error> {
    let (width, mut warning) = (grid.width(), None);
    for row in grid.rows(0) {
        for column in (0..row.len()).filter(|&column| row.raw(column).contains('\n')) {
            let lines =
                Vec::from_iter(row.raw(column).lines().skip(1).filter(|line| !line.is_empty()));
            let cells = |line: &&str| 1 + line.matches(delimiter).count();
            let Some((last, whole)) = lines.split_last() else { continue };
            let rows = whole.iter().filter(|line| cells(line) == width).count();
            let ends_in_its_column = column > 0 && cells(last) == column + 1;
            // Prose has a space after each comma.
            let is_prose = lines.iter().all(|line| line.matches(", ").count() + 1 == cells(line));
            let swallowed = rows + usize::from(ends_in_its_column);
            if swallowed == 0 || width < 2 {
                continue;
            }
            let doubt = format!(
                "the quotation marks around this cell take in {} that may be rows of their own",
                count(swallowed, "line")
            );
            if swallowed == lines.len() && !is_prose {
                let error = Error::ask(Question::Oddity, doubt)
                    .with_remedy(Remedy::by_setting("they are rows", Key::Quotes.to("literal")))
                    .with_remedy(Remedy::by_setting("they are not", Key::Quotes.to("paired")));
                return Err(row.blame_cell(column, error));
            }
            warning.get_or_insert(row.blame_cell(column, Error::invalid(doubt)).to_warning());
        }
    }
    grid.warnings.extend(warning);
    Ok(())
}

fn reader(text: &str, delimiter: u8, quoting: bool) -> csv::Reader<&[u8]> {
    ReaderBuilder::new()
        .quoting(quoting)
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The CSV reader forgives two slips silently, and misreads both. A quote that is never closed is
/// returned as the error. Spaces before an opening quote are removed, if there are any.
fn mend_quotes(text: &str, delimiter: u8) -> Result<Option<String>, &str> {
    let bytes = text.as_bytes();
    let (mut mended, mut copied) = (String::new(), 0);
    let mut quotes = memchr::memchr_iter(b'"', bytes).peekable();
    while let Some(open) = quotes.next() {
        let start = text[..open]
            .trim_end_matches(|c| matches!(c, ' ' | '\u{a0}') && c != delimiter as char)
            .len();
        if start > 0 && ![delimiter, b'\n', b'\r'].contains(&bytes[start - 1]) {
            continue;
        }
        if start < open {
            mended.push_str(&text[copied..start]);
            copied = open;
        }
        let close = loop {
            let close = quotes.next().ok_or(&text[open..])?;
            if quotes.next_if_eq(&(close + 1)).is_none() {
                break close;
            }
        };
        // A cell that runs over lines and ends at an opening quote has swallowed rows.
        let ends_cell = bytes
            .get(close + 1)
            .is_none_or(|next| *next == delimiter || next.is_ascii_whitespace());
        if !ends_cell && bytes[open..close].contains(&b'\n') {
            return Err(&text[open..]);
        }
    }
    Ok((copied > 0).then(|| mended + &text[copied..]))
}

/// The delimiter that splits the most rows, and most evenly. A comma loses a draw, since it is
/// also a decimal mark and common in names.
fn detect(text: &str) -> u8 {
    let start = &text[..text.floor_char_boundary(1 << 20)];
    let score = |&delimiter: &u8| {
        let mut widths = HashMap::new();
        for record in reader(start, delimiter, true)
            .into_records()
            .take(200)
            .flatten()
            .filter(|record| record.iter().skip(1).any(|cell| !cell.is_empty()))
        {
            // A quote inside a cell means that the cell was cut in the wrong place.
            let miscut =
                record.iter().any(|cell| cell.trim_start().find('"').is_some_and(|at| at > 0));
            *widths.entry(record.len()).or_insert(0) += if miscut { 1 } else { 2 };
        }
        let (rows, even) =
            (widths.values().sum::<usize>(), widths.values().max().copied().unwrap_or(0));
        if rows == 0 {
            0
        } else {
            3 * rows + even + if delimiter == b',' { 0 } else { 1 + 8 * usize::from(rows > 8) }
        }
    };
    // If one makes a rectangle of the whole, another that misses the headings is inside the cells.
    let widths = |delimiter| {
        reader(start, delimiter, true).into_records().take(200).flatten().map(|record| record.len())
    };
    let splits_headings = |&delimiter: &u8| widths(delimiter).next() > Some(1);
    let is_rectangle = |delimiter: &u8| {
        splits_headings(delimiter) && widths(*delimiter).min() == widths(*delimiter).max()
    };
    let all = [b'|', b';', b'\t', b','];
    let has_rectangle = all.iter().any(is_rectangle);
    all.into_iter()
        .filter(|delimiter| !has_rectangle || splits_headings(delimiter))
        .max_by_key(score)
        .unwrap_or(b',')
}
