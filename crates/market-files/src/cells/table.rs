//! A table to write, whatever its format.

use crate::Error;

/// A cell to write.
#[derive(Clone, Copy, Debug)]
pub enum Cell<'a> {
    /// Text, which no spreadsheet will run as a formula.
    Text(&'a str),
    /// A whole number.
    Number(usize),
    /// A number from 0 to 1.
    Share(f64),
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

/// From the column with this heading on, a sheet only repeats itself, and is not printed.
pub const FIRST_REPEAT: &str = "text_1";

/// A table's name, and the function that yields its rows.
pub type Sheet<'s> = (&'s str, &'s mut dyn FnMut(&mut Rows) -> Result<(), Error>);

/// Writes a row of headings.
pub fn headings(rows: &mut Rows, headings: &[&str]) -> Result<(), Error> {
    rows(&headings.iter().map(|heading| Cell::Text(heading)).collect::<Vec<_>>())
}
