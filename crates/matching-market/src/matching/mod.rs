//! Matching and certificate files.

mod certificate;
mod lookup;
mod read;
mod write;

use std::path::Path;

use crate::Error;
use crate::output::extension;

/// A format that a matching can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchingFormat {
    /// One row for each pair: `left,right,left_rank,right_rank`, and `contract` if there are any.
    #[default]
    Csv,
    /// The same as an array of objects.
    Json,
    /// A workbook with sheets for the pairs, the places and the unplaced. Needs the feature
    /// `spreadsheets`.
    Xlsx,
}

impl MatchingFormat {
    /// The format for a file's extension: `.json`, `.xlsx`, or CSV for `.csv`, `.txt` or none.
    ///
    /// # Errors
    /// For any other extension.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        match extension(path.as_ref()).as_str() {
            "csv" | "txt" | "" => Ok(Self::Csv),
            "json" => Ok(Self::Json),
            "xlsx" => Ok(Self::Xlsx),
            _ => Err(Error::unsupported("the name must end in .csv, .json or .xlsx")
                .in_file(&path.as_ref().display().to_string())),
        }
    }
}
