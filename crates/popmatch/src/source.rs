//! The options that say where a market comes from. Every command shares them.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use matching_market::{Description, Error, Input, Market, Ties};

use crate::outcome::Failure;
use crate::terminal;

#[derive(Clone, Copy, ValueEnum)]
enum TieRule {
    /// The entry written first wins
    Listed,
    /// A seeded lottery decides
    Lottery,
    /// A tie is an error
    Refuse,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the market")]
pub struct SourceArgs {
    /// How to break ties [default: listed]
    #[arg(long, value_enum)]
    ties: Option<TieRule>,
    /// The seed of every lottery
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
    /// The code page of files that are not Unicode, such as windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

/// A market's files, told apart from the command's other operands.
pub struct Source<'a> {
    args: &'a SourceArgs,
    market: &'a Path,
    /// Every file that is read, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

impl SourceArgs {
    /// Splits the operands into the market and the `N` that follow it, called `names`.
    pub fn split<'a, const N: usize>(
        &'a self,
        operands: &'a [PathBuf],
        names: [&str; N],
    ) -> Result<(Source<'a>, &'a [PathBuf; N]), Failure> {
        let wrong = || {
            let expected = ["MARKET"].iter().chain(&names).copied().collect::<Vec<_>>().join(" ");
            Failure::Usage(format!(
                "expected the operands {expected}, found {}; see --help",
                operands.len()
            ))
        };
        let (market, rest) = operands.split_first().ok_or_else(wrong)?;
        let inputs = operands.to_vec();
        Ok((Source { args: self, market, inputs }, rest.try_into().map_err(|_| wrong())?))
    }
}

impl Source<'_> {
    /// A file, or standard input for `-`.
    pub fn open(&self, path: &Path) -> Result<Input, Error> {
        let input = if path == Path::new("-") {
            Input::from_reader("standard input", std::io::stdin())?
        } else {
            Input::open(path)?
        };
        match &self.args.encoding {
            Some(label) => input.with_encoding(label),
            None => Ok(input),
        }
    }

    /// The tie rule, if one was asked for.
    pub fn ties(&self) -> Option<Ties> {
        self.args.ties.map(|ties| match ties {
            TieRule::Listed => Ties::Listed,
            TieRule::Lottery => Ties::Lottery(self.args.seed),
            TieRule::Refuse => Ties::Refuse,
        })
    }

    pub fn description(&self) -> Result<Description, Error> {
        let input = self.open(self.market)?;
        let _progress = terminal::progress("reading the market");
        Description::read(input)
    }

    /// Reads the market, and says how.
    pub fn market(&self) -> Result<Market, Error> {
        let description = self.description()?;
        let progress = terminal::progress("pairing the lists");
        let market = Market::new(description, self.ties().unwrap_or_default())?;
        drop(progress);
        terminal::notes(market.notes());
        Ok(market)
    }
}
