//! Market files: which format a file is in, and which one to write.

pub(crate) mod json;
mod json_read;
mod json_write;
mod partition_read;
mod partition_write;

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::output::extension;
use crate::{Description, Error, Input};

/// A format that a market can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarketFormat {
    /// The market file, which can hold everything.
    #[default]
    Json,
    /// The Partition format: capacities, minimums and ties, and names without spaces or punctuation.
    Partition,
}

impl MarketFormat {
    /// The format for a file's extension: `.json`, or `.txt` for the Partition format.
    ///
    /// # Errors
    /// For any other extension.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        match extension(path.as_ref()).as_str() {
            "json" => Ok(Self::Json),
            "txt" => Ok(Self::Partition),
            _ => Err(Error::unsupported("the name must end in .json or .txt; or pass --to")
                .in_file(&path.as_ref().display().to_string())),
        }
    }
}

impl Description {
    /// Reads a market file, and tells its format by its content. Takes linear time.
    ///
    /// # Errors
    /// With the place and the cause, if the file is malformed or names an unknown agent.
    pub fn read(input: Input) -> Result<Self, Error> {
        let mut notes = Vec::new();
        let text = input.into_text(&mut notes)?;
        let mut lines =
            text.text.lines().map(str::trim_start).filter(|line| !line.starts_with('#'));
        let mut market = match lines.find_map(|line| line.bytes().next()) {
            Some(b'{' | b'[') => json_read::read(&text),
            Some(b'@') => partition_read::read(&text),
            Some(_) => Err(Error::invalid("this is not a market file")),
            None => Err(Error::invalid("the file is empty")),
        }
        .map_err(|error| error.in_file(&text.name))?;
        market.notes.splice(..0, notes);
        market.source = text.name;
        Ok(market)
    }

    /// Writes the market. Reading it back gives an equal description.
    ///
    /// # Errors
    /// If the format cannot hold the market, in which case nothing is written, or writing fails.
    pub fn write(&self, format: MarketFormat, out: impl Write) -> Result<(), Error> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        match format {
            MarketFormat::Json => json_write::write(self, &mut out)?,
            MarketFormat::Partition => partition_write::write(self, &mut out)?,
        }
        Ok(out.flush()?)
    }

    /// Refuses a market with more than capacities, for a format that has no more.
    pub(crate) fn require_plain(&self, format: &str) -> Result<(), Error> {
        let refuse = |what: &str| {
            Error::unsupported(format!("{format} cannot hold {what}; write JSON instead"))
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
        self.contracts.as_ref().map_or(Ok(()), |_| Err(refuse("contracts").in_file(&self.source)))
    }
}
