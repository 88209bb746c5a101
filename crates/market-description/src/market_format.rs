//! Writing a market in each of its formats.

use std::io::{BufWriter, Write};
use std::path::Path;

use market_files::output::extension;
use market_files::{Error, Note};
use market_model::formats::{json_write, partition_write};

use crate::{Description, pairs_write};

/// A format that a market can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarketFormat {
    /// The market file, which can hold everything.
    #[default]
    Json,
    /// The Partition format: capacities, minimums and ties, and names without spaces or punctuation.
    Partition,
    /// A table with a row for each agent and each pair: capacities, minimums and ties.
    Csv,
    /// The same table as a workbook. Needs the feature `spreadsheets`.
    Xlsx,
}

impl MarketFormat {
    /// The format for a file's extension: `.json`, `.csv`, `.xlsx`, or `.txt` for the Partition format.
    ///
    /// # Errors
    /// For any other extension.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        match extension(path.as_ref()).as_str() {
            "json" => Ok(Self::Json),
            "txt" => Ok(Self::Partition),
            "csv" => Ok(Self::Csv),
            "xlsx" => Ok(Self::Xlsx),
            _ => Err(Error::unsupported("the name must end in .json, .txt, .csv or .xlsx")
                .in_file(&path.as_ref().display().to_string())),
        }
    }

    /// Writes a market. Reading it back gives an equal description, but for what the
    /// [warnings](Self::warnings) name.
    ///
    /// # Errors
    /// If the format cannot hold the market, in which case nothing is written, or writing fails.
    pub fn write(self, market: &Description, out: impl Write) -> Result<(), Error> {
        let (market, mut out) = (market.written(), BufWriter::with_capacity(1 << 16, out));
        match self {
            Self::Json => json_write::write(market, &mut out)?,
            Self::Partition => partition_write::write(market, &mut out)?,
            Self::Csv | Self::Xlsx => pairs_write::write(market, self == Self::Xlsx, &mut out)?,
        }
        Ok(out.flush()?)
    }

    /// What a user should know before taking a market elsewhere in this format.
    pub fn warnings(self, market: &Description) -> Vec<Note> {
        let (market, mut warnings) = (market.written(), Vec::new());
        let round = &market.round;
        let only_in_json = [
            (market.has_weights(), "the weights"),
            (market.sides.iter().any(|agents| agents.lists.has_gaps()), "unused ranks"),
            (!round.order.is_empty(), "the places' common order, by which the rule is chosen"),
            (round.priorities.is_some(), "the priorities, by which the rule is chosen"),
            (!round.chances.is_empty(), "the numbers of tickets"),
            (!round.no_waiver.is_empty(), "who waives no priority"),
            (round.lacks_preferences, "that nobody has preferences, by which the aims are chosen"),
            (!round.barred.is_empty(), "the vetoes that filling respects"),
            (!round.unanswered.is_empty(), "who did not answer"),
            (round.shown.iter().any(|columns| !columns.is_empty()), "the columns to show"),
            (!round.quotas.is_empty(), "the quotas that filling respects"),
            (!round.emails.is_empty(), "the e-mail addresses"),
        ];
        let lost = Vec::from_iter(only_in_json.iter().filter(|it| it.0).map(|it| it.1));
        if self != Self::Json && !lost.is_empty() {
            warnings.push(format!("only a JSON market keeps {}", lost.join("; ")));
        }
        if self == Self::Partition {
            warnings.extend(partition_write::foreign_names(market));
        }
        warnings.into_iter().map(Note::warning).collect()
    }
}
