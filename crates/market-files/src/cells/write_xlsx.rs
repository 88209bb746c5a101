//! Writing a workbook that opens and prints well.

use std::borrow::Cow;
use std::io::{self, Write};

use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

use super::table::{Cell, FIRST_REPEAT, FRONT, Sheet};
use crate::Error;
use crate::ErrorKind;

// Excel takes no more.
const MOST_PAGE_BREAKS: usize = 1023;
const MOST_CHARACTERS: usize = 32_767;
const HIGHEST_ROW: usize = 409;

/// In points.
const LINE_HEIGHT: usize = 15;

/// A column is no wider than so many characters. Longer text wraps.
const WIDEST: usize = 60;
/// About how many characters fit across a page, upright and on its side.
const PAGE_WIDTHS: [usize; 2] = [80, 115];

/// Writes a workbook with these sheets.
pub fn write_xlsx(mut out: impl Write, sheets: &mut [Sheet]) -> Result<(), Error> {
    let (mut workbook, mut content, formats) =
        (Workbook::new(), Content::default(), Formats::new());
    // A fixed date makes the same result the same bytes.
    let date = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failed)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&date));
    for (name, table) in sheets {
        let mut parts = vec![Part::default()];
        table(&mut |cells| {
            content.add(cells);
            add_row(&mut parts, cells, &formats).map_err(failed)
        })?;
        for (part, number) in parts.into_iter().zip(1..) {
            let name = if number == 1 { (*name).to_owned() } else { format!("{name} {number}") };
            workbook.push_worksheet(part.finish(&name).map_err(failed)?);
        }
    }
    let file = workbook.save_to_buffer().map_err(failed)?;
    if !content.can_be_read_from(&file) {
        let cause = "this workbook would unpack to more than can be read back";
        return Err(Error::new(ErrorKind::Limit, cause).advise("write CSV or JSON instead"));
    }
    out.write_all(&file)?;
    Ok(out.flush()?)
}

fn failed(error: XlsxError) -> Error {
    Error::unsupported(format!("a workbook cannot hold this ({error})"))
        .advise("write CSV or JSON instead")
}

/// A table with more pages than a sheet can have goes on in another.
fn add_row(parts: &mut Vec<Part>, cells: &[Cell], formats: &Formats) -> Result<(), XlsxError> {
    let last = parts.last_mut().expect("a table starts with one part");
    if cells.is_empty() {
        last.ends_a_page = true;
        return Ok(());
    }
    if !last.ends_a_page || last.page_breaks.len() < MOST_PAGE_BREAKS {
        return last.add_row(cells, formats);
    }
    let mut next = Part::default();
    next.add_row(
        &Vec::from_iter(last.headings.iter().map(|heading| Cell::Text(heading))),
        formats,
    )?;
    next.add_row(cells, formats)?;
    parts.push(next);
    Ok(())
}

struct Formats {
    heading: Format,
    number: Format,
    text: Format,
    long_text: Format,
}

impl Formats {
    fn new() -> Self {
        let number = Format::new().set_align(FormatAlign::Top).set_align(FormatAlign::Left);
        Self {
            heading: Format::new().set_bold(),
            text: number.clone().set_num_format("@"),
            // Excel shows more than 255 characters as #### in the format for text. A string is text in any format.
            long_text: number.clone().set_text_wrap(),
            number,
        }
    }
}

/// A sheet that is being written.
#[derive(Default)]
struct Part {
    sheet: Worksheet,
    headings: Vec<String>,
    rows: u32,
    /// In characters.
    widths: Vec<usize>,
    page_breaks: Vec<u32>,
    /// Whether the next row starts a new page.
    ends_a_page: bool,
}

impl Part {
    fn add_row(&mut self, cells: &[Cell], formats: &Formats) -> Result<(), XlsxError> {
        let row = self.rows;
        if std::mem::take(&mut self.ends_a_page) {
            self.page_breaks.push(row);
        }
        self.widths.resize(self.widths.len().max(cells.len()), 0);
        let mut longest = 0;
        for ((column, cell), width) in (0..).zip(cells).zip(&mut self.widths) {
            match *cell {
                Cell::Text(text) => {
                    let length = text.chars().count();
                    *width = length.clamp(*width, WIDEST.max(*width));
                    longest = longest.max(length);
                    let format = match length {
                        _ if row == 0 => &formats.heading,
                        0..=WIDEST => &formats.text,
                        _ => &formats.long_text,
                    };
                    self.headings.extend((row == 0).then(|| text.to_owned()));
                    self.sheet.write_string_with_format(row, column, shortened(text), format)?;
                }
                Cell::Number(number) => {
                    _ = self.sheet.write_number_with_format(
                        row,
                        column,
                        number as f64,
                        &formats.number,
                    )?
                }
                Cell::Share(share) => _ = self.sheet.write_number(row, column, share)?,
                Cell::Blank => {}
            }
        }
        // LibreOffice does not make a row as high as its wrapped text. Lines end early, between words.
        if longest > WIDEST {
            let lines = longest.div_ceil(WIDEST - 5);
            self.sheet.set_row_height(row, (lines * LINE_HEIGHT).min(HIGHEST_ROW) as f64)?;
        }
        self.rows += 1;
        Ok(())
    }

    fn finish(self, name: &str) -> Result<Worksheet, XlsxError> {
        let Self { mut sheet, headings, rows, mut widths, page_breaks, .. } = self;
        for (column, width) in (0..).zip(&mut widths) {
            *width += 2;
            sheet.set_column_width(column, *width as f64)?;
        }
        if let Some(repeats @ 1..) = headings.iter().position(|heading| heading == FIRST_REPEAT) {
            widths.truncate(repeats);
            sheet.set_print_area(0, 0, rows - 1, repeats as u16 - 1)?;
        }
        let width: usize = widths.iter().sum();
        if width > PAGE_WIDTHS[0] {
            sheet.set_landscape();
        }
        // Fitting to the page would override the breaks, so a sheet that has any is scaled.
        if page_breaks.is_empty() {
            sheet.set_print_fit_to_pages(1, 0);
        } else {
            let percent = (100 * PAGE_WIDTHS[1] / width).clamp(10, 100);
            sheet.set_page_breaks(&page_breaks)?.set_print_scale(percent as u16);
        }
        sheet
            .set_name(name)?
            .set_freeze_panes(1, 0)?
            .set_repeat_rows(0, 0)?
            .set_active(name == FRONT);
        Ok(sheet)
    }
}

/// Text that is too long for a cell ends in an ellipsis.
fn shortened(text: &str) -> Cow<'_, str> {
    match text.len() > MOST_CHARACTERS && text.encode_utf16().count() > MOST_CHARACTERS {
        true => format!("{}…", &text[..text.floor_char_boundary(MOST_CHARACTERS - 1)]).into(),
        false => text.into(),
    }
}

/// What the reader of workbooks counts against its [allowance](crate::limits::Allowance).
#[derive(Default)]
struct Content {
    cells: usize,
    text_bytes: usize,
}

impl Content {
    fn add(&mut self, row: &[Cell]) {
        self.cells +=
            row.iter().rposition(|cell| !matches!(cell, Cell::Blank)).map_or(0, |last| last + 1);
        for cell in row {
            self.text_bytes = self.text_bytes.saturating_add(match *cell {
                Cell::Text(text) => text.len(),
                Cell::Number(number) => itoa::Buffer::new().format(number).len(),
                Cell::Share(share) => share.to_string().len(),
                Cell::Blank => 0,
            });
        }
    }

    fn can_be_read_from(&self, file: &[u8]) -> bool {
        let allowed = crate::limits::Allowance::for_file(file);
        self.cells <= allowed.cells
            && self.text_bytes <= allowed.bytes
            && unpacked_bytes(file).is_ok_and(|bytes| bytes <= allowed.bytes as u64)
    }
}

/// The size that an archive of our own making declares.
fn unpacked_bytes(file: &[u8]) -> zip::result::ZipResult<u64> {
    let mut archive = zip::ZipArchive::new(io::Cursor::new(file))?;
    (0..archive.len()).map(|at| Ok(archive.by_index_raw(at)?.size())).sum()
}

#[test]
fn a_workbook_that_could_not_be_read_back_is_not_written() {
    // Equal texts are stored once, so the file stays small however often they repeat.
    let long = "x".repeat(30_000);
    let mut content = Content::default();
    let mut file = Vec::new();
    write_xlsx(&mut file, &mut [("Sheet", &mut |rows| rows(&[Cell::Text(&long)]))]).unwrap();
    for _ in 0..crate::limits::WORKBOOK_BYTES / long.len() {
        content.add(&[Cell::Text(&long)]);
    }
    assert!(content.can_be_read_from(&file));
    content.add(&[Cell::Text(&long)]);
    assert!(!content.can_be_read_from(&file));
}
