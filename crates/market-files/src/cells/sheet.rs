//! Writing tables, as CSV or as sheets of a workbook. A user's text always stays text.

use std::io::{self, Write};

use crate::Error;
use crate::cell_text::guard;

/// A cell to write.
#[derive(Clone, Copy, Debug)]
pub enum Cell<'a> {
    /// Text, which no spreadsheet will run as a formula.
    Text(&'a str),
    /// A whole number.
    Number(usize),
    /// Nothing.
    Blank,
}

impl From<Option<usize>> for Cell<'_> {
    fn from(number: Option<usize>) -> Self {
        number.map_or(Self::Blank, Self::Number)
    }
}

impl<'a> From<Option<&'a str>> for Cell<'a> {
    fn from(text: Option<&'a str>) -> Self {
        text.map_or(Self::Blank, Self::Text)
    }
}

/// Takes the rows of a table, the headings first.
pub type Rows<'r> = dyn FnMut(&[Cell]) -> Result<(), Error> + 'r;

/// A row without cells ends a printed page.
pub const PAGE_BREAK: &[Cell] = &[];

/// The sheet that a workbook opens at, if it has it.
pub const FRONT: &str = "People";

/// A table's name, and the function that yields its rows.
pub type Sheet<'s> = (&'s str, &'s mut dyn FnMut(&mut Rows) -> Result<(), Error>);

/// Writes a row of headings.
pub fn headings(rows: &mut Rows, headings: &[&str]) -> Result<(), Error> {
    rows(&headings.iter().map(|heading| Cell::Text(heading)).collect::<Vec<_>>())
}

/// Writes the rows that a function yields as CSV.
pub fn write_csv(
    out: impl Write,
    table: impl FnOnce(&mut Rows) -> Result<(), Error>,
) -> Result<(), Error> {
    // The writer quotes any cell that holds the mark of a comment, which is its one way to quote a semicolon.
    let mut writer =
        csv::WriterBuilder::new().comment(Some(b';')).buffer_capacity(1 << 16).from_writer(out);
    let mut digits = itoa::Buffer::new();
    let io_error = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    table(&mut |row| {
        let written = row.iter().try_for_each(|cell| match *cell {
            Cell::Text(text) => writer.write_field(guard(text).as_bytes()),
            Cell::Number(number) => writer.write_field(digits.format(number)),
            Cell::Blank => writer.write_field(""),
        });
        Ok(written.and_then(|()| writer.write_record(None::<&[u8]>)).map_err(io_error)?)
    })?;
    Ok(writer.flush()?)
}

/// Fails, since the feature `spreadsheets` is off.
#[cfg(not(feature = "spreadsheets"))]
pub fn write_xlsx(_: impl Write, _: &mut [Sheet]) -> Result<(), Error> {
    Err(Error::unsupported("writing a workbook needs the feature `spreadsheets`"))
}

/// Writes a workbook with these sheets.
#[cfg(feature = "spreadsheets")]
pub fn write_xlsx(mut out: impl Write, sheets: &mut [Sheet]) -> Result<(), Error> {
    use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

    /// Excel takes no more.
    const MOST_PAGE_BREAKS: usize = 1023;

    let failed = |error: XlsxError| {
        Error::unsupported(format!("a workbook cannot hold this ({error})"))
            .advise("write CSV or JSON instead")
    };
    let mut workbook = Workbook::new();
    // A fixed date makes the same result the same bytes.
    let date = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failed)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&date));
    let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    let mut content = Content::default();
    for (name, table) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).map_err(failed)?;
        let (mut row, mut page_breaks) = (0, Vec::new());
        table(&mut |cells| {
            if cells.is_empty() {
                page_breaks.push(row);
                return Ok(());
            }
            content.add(cells);
            for (column, cell) in (0..).zip(cells) {
                match *cell {
                    Cell::Text(cell) => sheet.write_string_with_format(
                        row,
                        column,
                        cell,
                        if row == 0 { &bold } else { &text },
                    ),
                    Cell::Number(number) => sheet.write_number(row, column, number as f64),
                    Cell::Blank => continue,
                }
                .map_err(failed)?;
            }
            row += 1;
            Ok(())
        })?;
        sheet.set_freeze_panes(1, 0).map_err(failed)?.set_autofit_max_width(500).autofit();
        sheet.set_repeat_rows(0, 0).map_err(failed)?.set_print_fit_to_pages(1, 0);
        page_breaks.truncate(page_breaks.len().saturating_sub(1).min(MOST_PAGE_BREAKS));
        sheet.set_page_breaks(&page_breaks).map_err(failed)?.set_active(*name == FRONT);
    }
    let file = workbook.save_to_buffer().map_err(failed)?;
    if !content.can_be_read_from(&file) {
        return Err(Error::new(
            crate::ErrorKind::Limit,
            "this workbook would unpack to more than can be read back",
        )
        .advise("write CSV or JSON instead"));
    }
    out.write_all(&file)?;
    Ok(out.flush()?)
}

/// What the reader of workbooks counts against its [allowance](crate::limits::Allowance).
#[cfg(feature = "spreadsheets")]
#[derive(Default)]
struct Content {
    cells: usize,
    text_bytes: usize,
}

#[cfg(feature = "spreadsheets")]
impl Content {
    fn add(&mut self, row: &[Cell]) {
        self.cells += row.len();
        for cell in row {
            self.text_bytes = self.text_bytes.saturating_add(match *cell {
                Cell::Text(text) => text.len(),
                Cell::Number(number) => itoa::Buffer::new().format(number).len(),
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
#[cfg(feature = "spreadsheets")]
fn unpacked_bytes(file: &[u8]) -> zip::result::ZipResult<u64> {
    let mut archive = zip::ZipArchive::new(io::Cursor::new(file))?;
    (0..archive.len()).map(|at| Ok(archive.by_index_raw(at)?.size())).sum()
}

#[cfg(feature = "spreadsheets")]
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
