//! The formats of a matching.

use std::path::Path;

use market_files::output::extension;

use crate::Error;

/// A format that a matching can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchingFormat {
    /// One row for each pair: `left,right,left_rank,right_rank`, and `contract` and `period` if there are
    /// any. Then come `placed_by`, if any pair is fixed or filled in, and the columns to show.
    #[default]
    Csv,
    /// The same as an array of objects.
    Json,
    /// A workbook with sheets for the pairs, the places and the unplaced. Needs the feature
    /// `spreadsheets`.
    Xlsx,
    /// CSV after a byte-order mark, which Excel needs to keep the accents.
    CsvWithBom,
}

impl MatchingFormat {
    /// Writes what comes before the first row of a CSV file.
    pub(crate) fn begin<W: std::io::Write>(self, mut out: W) -> Result<W, Error> {
        if self == Self::CsvWithBom {
            out.write_all("\u{feff}".as_bytes())?;
        }
        Ok(out)
    }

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
