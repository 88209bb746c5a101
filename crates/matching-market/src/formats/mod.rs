//! Market files: which format a file is in, and which one to write.

mod glasgow;
pub(crate) mod json;
pub(crate) mod json_layout;
mod json_read;
mod json_round;
mod json_write;
mod pairs_write;
mod partition_read;
mod partition_write;

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::base::message;
use crate::io::cells::{self, Grid};
use crate::io::extension;
use crate::{Description, Error, Input, Note};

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
}

/// What a file turned out to hold.
pub(crate) enum Contents {
    Market(Box<Description>),
    Tables(Vec<Grid>),
}

pub(crate) fn read(input: Input, notes: &mut Vec<Note>) -> Result<Contents, Error> {
    if input.is_workbook() || input.sheet.is_some() {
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
    market.notes.splice(..0, notes.drain(..));
    market.source = text.name;
    Ok(Contents::Market(Box::new(market)))
}

impl Description {
    /// Writes the market. Reading it back gives an equal description. Any format but JSON leaves
    /// out what its [warnings](Self::format_warnings) name, such as the weights.
    ///
    /// # Errors
    /// If the format cannot hold the market, in which case nothing is written, or writing fails.
    pub fn write(&self, format: MarketFormat, out: impl Write) -> Result<(), Error> {
        for side in crate::Side::BOTH {
            let is_code =
                |it: &(_, &crate::model::Kind<u32>)| matches!(it.1, crate::model::Kind::Code(..));
            if let Some((&agent, _)) = self.sides[side].constraints.iter().find(is_code) {
                let cause = "its constraint is code, which no file can hold";
                return Err(self.blame(
                    side,
                    agent as usize,
                    Error::unsupported(cause).advise("list its bases instead"),
                ));
            }
        }
        let mut out = BufWriter::with_capacity(1 << 16, out);
        match format {
            MarketFormat::Json => json_write::write(self, &mut out)?,
            MarketFormat::Partition => partition_write::write(self, &mut out)?,
            MarketFormat::Csv | MarketFormat::Xlsx => {
                pairs_write::write(self, format == MarketFormat::Xlsx, &mut out)?
            }
        }
        Ok(out.flush()?)
    }

    /// What a user should know before taking the market elsewhere in this format.
    pub fn format_warnings(&self, format: MarketFormat) -> Vec<Note> {
        let mut warnings = Vec::new();
        let round = &self.round;
        let only_in_json = [
            (self.has_weights(), "the weights"),
            (self.sides.iter().any(|agents| agents.lists.has_gaps()), "unused ranks"),
            (!round.order.is_empty(), "the places' common order, by which the rule is chosen"),
            (!round.barred.is_empty(), "the vetoes that filling respects"),
            (!round.silent.is_empty(), "who did not answer"),
            (round.shown.iter().any(|columns| !columns.is_empty()), "the columns to show"),
            (!round.emails.is_empty(), "the e-mail addresses"),
        ];
        let lost = Vec::from_iter(only_in_json.iter().filter(|it| it.0).map(|it| it.1));
        if format != MarketFormat::Json && !lost.is_empty() {
            warnings.push(format!("only a JSON market keeps {}", lost.join("; ")).into());
        }
        let listed = self.contracts.as_ref().map_or(0, |all| all.projects.len());
        if self.round.projects.as_ref().is_some_and(|all| all.names.len() > listed) {
            let loss = "a market file has only the projects that someone listed, so ";
            warnings.push(message![loss, "`fill` needs the tables"]);
        }
        if format == MarketFormat::Partition {
            warnings.extend(partition_write::foreign_names(self).map(Into::into));
        }
        warnings.into_iter().map(Note::warning).collect()
    }

    /// Refuses a market with more than capacities, for a format that has no more.
    pub(crate) fn require_plain(&self, format: &str) -> Result<(), Error> {
        let refuse = |what: &str| {
            Error::unsupported(format!("{format} cannot hold {what}, which only a JSON market can"))
        };
        for side in crate::Side::BOTH {
            if let Some(&agent) = self.sides[side].constraints.keys().next() {
                return Err(self.blame(
                    side,
                    agent as usize,
                    refuse("a constraint beyond a capacity"),
                ));
            }
        }
        let extra =
            self.contracts
                .as_ref()
                .map(|_| "contracts")
                .or(self.forbidden.first().map(|_| "forbidden pairs"))
                .or(self.round.fixed.first().map(|_| "fixed pairs"))
                .or(self.round.has_withdrawals().then_some("withdrawals"))
                .or((self.wishes != Default::default())
                    .then_some("closing, limits, groups or periods"));
        extra.map_or(Ok(()), |what| Err(refuse(what).in_file(&self.source)))
    }
}
