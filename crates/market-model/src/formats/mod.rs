//! Market files, and telling which format a file is in.

mod glasgow;
mod json_read;
mod json_round;
pub mod json_write;
mod partition_read;
pub mod partition_write;
pub mod plain;

use market_files::cells::{self, Grid};
use market_files::{Error, Input, Note};

use crate::Written;

/// What a file turned out to hold.
#[derive(Debug)]
pub enum Contents {
    /// A whole market.
    Market(Box<Written>),
    /// One table, or the sheets of a workbook.
    Tables(Vec<Grid>),
}

/// Reads a file, and tells its format by its content.
pub fn read(input: Input, notes: &mut Vec<Note>) -> Result<Contents, Error> {
    if input.holds_cells() || input.sheet.is_some() {
        return cells::read_all(input, notes).map(Contents::Tables);
    }
    let (dialect, variant) = (input.dialect, input.glasgow);
    let text = input.into_text(notes)?;
    let first =
        text.text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let mut market = match first {
        Some(line) if line.starts_with(['{', '[']) => json_read::read(&text),
        Some(line) if line.starts_with('@') => partition_read::read(&text),
        Some(line) if glasgow::counts(line).is_some() => glasgow::read(&text, variant),
        Some(_) if text.name.ends_with(".json") => json_read::read(&text),
        _ => return Ok(Contents::Tables(vec![cells::from_text(&text, dialect)?])),
    }
    .map_err(|error| error.in_file(&text.name))?;
    market.origin.notes.splice(..0, notes.drain(..));
    market.origin.file = text.name;
    Ok(Contents::Market(Box::new(market)))
}
