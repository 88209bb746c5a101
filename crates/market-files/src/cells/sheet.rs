//! Writing tables, as CSV or as sheets of a workbook. A user's text always stays text.

use std::io::{self, Write};

pub use super::table::{Cell, FIRST_REPEAT, FRONT, PAGE_BREAK, Rows, Sheet, headings};
#[cfg(feature = "spreadsheets")]
pub use super::write_xlsx::write_xlsx;
use crate::Error;
use crate::cell_text::guard;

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
            Cell::Share(share) => writer.write_field(share.to_string()),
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
