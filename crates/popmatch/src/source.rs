//! The options that say where a market comes from. Every command shares them.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use matching_market::reading::Inspection;
use matching_market::{Description, Error, Glasgow, Input, Market, Quotes, Side, Tables, Ties};

use crate::outcome::Failure;
use crate::reading_options::ReadingArgs;
use crate::table_options::TableArgs;
use crate::terminal;

#[derive(Clone, Copy, ValueEnum)]
enum TieRule {
    /// The entry written first wins
    Listed,
    /// A seeded lottery decides
    Lottery,
    /// A tie is an error
    Refuse,
    /// Ties stay ties, which often places more
    Keep,
}

#[derive(Clone, Copy, ValueEnum)]
enum GlasgowName {
    Marriage,
    Hospitals,
}

#[derive(Clone, Copy, ValueEnum)]
enum QuotesName {
    /// A quoted cell may run over several lines
    Paired,
    /// They are text like any other
    Literal,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unlisted {
    /// They are unacceptable
    Never,
    /// They are acceptable, tied behind the others
    Last,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the market")]
pub struct SourceArgs {
    /// What to do with ties [default: listed]
    #[arg(long, value_enum)]
    ties: Option<TieRule>,
    /// The seed of the lottery, also for --ties keep [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// A table of pairs that must not be matched
    #[arg(long, value_name = "FILE")]
    forbid: Vec<PathBuf>,
    /// A matching whose pairs are in the result, whatever the lists say
    #[arg(long, value_name = "FILE")]
    fix: Vec<PathBuf>,
    /// Someone who has withdrawn, on either side; left:NAME or right:NAME if both have the name
    #[arg(long, value_name = "NAME")]
    without: Vec<String>,
    /// A list of those who have withdrawn
    #[arg(long, value_name = "FILE")]
    without_file: Vec<PathBuf>,
    /// Whether the right side accepts those whom it did not rank [default: never]
    #[arg(long, value_enum, value_name = "WHEN")]
    unlisted: Option<Unlisted>,
    /// The same for the left side
    #[arg(
        long,
        value_enum,
        value_name = "WHEN",
        hide_short_help = true,
        hide_possible_values = true
    )]
    left_unlisted: Option<Unlisted>,
    /// The code page of files that are not Unicode, such as windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The character between the cells of text tables, or "tab" [default: detected]
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// What the quotation marks of text tables mean [default: detected]
    #[arg(long, value_enum, value_name = "MEANING", hide_short_help = true)]
    quotes: Option<QuotesName>,
    /// Which Glasgow format a file is in [default: detected]
    #[arg(long, value_enum, value_name = "FORMAT")]
    glasgow: Option<GlasgowName>,
    #[command(flatten)]
    tables: TableArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one ASCII character, or \"tab\""),
    }
}

/// The file and the sheet of "book.xlsx#Sheet". A file that exists keeps its whole name.
fn file_and_sheet(path: &Path) -> (&Path, Option<&str>) {
    let splits = path
        .to_str()
        .filter(|_| !path.exists())
        .into_iter()
        .flat_map(|text| text.match_indices('#').map(move |(at, _)| text.split_at(at)));
    splits
        .map(|(file, sheet)| (Path::new(file), Some(&sheet[1..])))
        .find(|split| split.0.is_file())
        .unwrap_or((path, None))
}

/// A market's files, told apart from the command's other operands.
pub struct Source<'a> {
    args: &'a SourceArgs,
    market: Option<&'a PathBuf>,
    standard_input_used: Cell<bool>,
    /// Whether the command counts by the lists as written, whatever --ties says.
    pub as_written: bool,
    /// Every file that is read, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

impl SourceArgs {
    /// Splits the operands into the market, unless tables stand for it, and the `N` called `names`.
    pub fn split<'a, const N: usize>(
        &'a self,
        operands: &'a [PathBuf],
        names: [&str; N],
    ) -> Result<(Source<'a>, &'a [PathBuf; N]), Failure> {
        let (market, rest) =
            operands.split_at(operands.len().min(usize::from(self.tables.left.is_none())));
        let rest = rest
            .try_into()
            .ok()
            .filter(|_| market.len() == 1 || self.tables.left.is_some())
            .ok_or_else(|| {
                let expected = [if self.tables.left.is_some() { "--left FILE" } else { "MARKET" }]
                    .iter()
                    .chain(&names)
                    .copied()
                    .collect::<Vec<_>>();
                Failure::Usage(format!("expected {}; see --help", expected.join(" ")))
            })?;
        let paths = operands
            .iter()
            .chain(&self.forbid)
            .chain(&self.fix)
            .chain(&self.without_file)
            .chain(self.tables.files());
        let inputs = paths.map(|path| file_and_sheet(path).0.to_owned()).collect();
        Ok((
            Source {
                args: self,
                market: market.first(),
                standard_input_used: Cell::new(false),
                as_written: false,
                inputs,
            },
            rest,
        ))
    }
}

impl Source<'_> {
    /// A file, one sheet of it, or standard input for `-`.
    pub fn open(&self, path: &Path) -> Result<Input, Failure> {
        let (file, sheet) = file_and_sheet(path);
        let mut input = match file == Path::new("-") {
            true if self.standard_input_used.replace(true) => {
                return Err(Failure::Usage("only one input can be standard input".to_owned()));
            }
            true => Input::from_reader("standard input", std::io::stdin())?,
            false => Input::open(file)?,
        };
        if let Some(sheet) = sheet {
            input = input.with_sheet(sheet);
        }
        if let Some(delimiter) = self.args.delimiter {
            input = input.with_delimiter(delimiter);
        }
        if let Some(name) = self.args.quotes {
            input = input.with_quotes([Quotes::Paired, Quotes::Literal][name as usize]);
        }
        if let Some(name) = self.args.glasgow {
            input = input.with_glasgow([Glasgow::Marriage, Glasgow::Hospitals][name as usize]);
        }
        Ok(self.args.encoding.iter().try_fold(input, |input, label| input.with_encoding(label))?)
    }

    /// The tie rule, if one was asked for.
    pub fn ties(&self) -> Option<Ties> {
        let seed = self.args.seed.unwrap_or(0);
        let ties = match self.args.ties {
            Some(TieRule::Refuse) => Some(Ties::Refuse),
            _ if self.as_written => Some(Ties::Keep(seed)),
            Some(TieRule::Keep) => Some(Ties::Keep(seed)),
            Some(TieRule::Lottery) => Some(Ties::Lottery(seed)),
            Some(TieRule::Listed) => Some(Ties::Listed),
            None => None,
        };
        if self.args.seed.is_some() && !matches!(ties, Some(Ties::Lottery(_) | Ties::Keep(_))) {
            terminal::remark("warning: --seed has no effect without --ties lottery or --ties keep");
        }
        if self.as_written && matches!(self.args.ties, Some(TieRule::Listed | TieRule::Lottery)) {
            terminal::remark(
                "warning: --voters left counts by the lists as written, so their ties are kept",
            );
        }
        ties
    }

    fn tables(&self) -> Result<Tables, Failure> {
        let mut tables = self.args.tables.tables(|path| self.open(path))?;
        tables = tables.reading(self.args.reading.reading());
        for (side, unlisted) in
            Side::BOTH.into_iter().zip([self.args.left_unlisted, self.args.unlisted])
        {
            if matches!(unlisted, Some(Unlisted::Last)) {
                tables = tables.unlisted_last(side);
            }
        }
        if let Some(path) = self.market {
            tables = tables.market(self.open(path)?);
        }
        Ok(tables)
    }

    /// The step that changes a market once it is read.
    fn changes(
        &self,
    ) -> Result<impl FnOnce(Description) -> Result<Description, Error> + use<>, Failure> {
        let open = |paths: &[PathBuf]| {
            paths.iter().map(|path| self.open(path)).collect::<Result<Vec<Input>, _>>()
        };
        let (forbidden, leavers, fixed) =
            (open(&self.args.forbid)?, open(&self.args.without_file)?, open(&self.args.fix)?);
        let names = self.args.without.clone();
        Ok(move |mut market: Description| {
            market = forbidden.into_iter().try_fold(market, Description::forbid)?;
            market = names.iter().try_fold(market, |market, name| market.without(name))?;
            market = leavers.into_iter().try_fold(market, Description::without_all)?;
            fixed.into_iter().try_fold(market, Description::fix)
        })
    }

    pub fn description(&self) -> Result<Description, Failure> {
        let (tables, changes) = (self.tables()?, self.changes()?);
        let _progress = terminal::progress("reading the market");
        Ok(tables.read().and_then(changes)?)
    }

    pub fn inspection(&self) -> Result<Inspection, Failure> {
        let (tables, changes) = (self.tables()?, self.changes()?);
        let _progress = terminal::progress("reading the market");
        let check = |market: Description| Market::new(market.clone(), Ties::Listed).map(|_| market);
        Ok(tables.inspect()?.and_then(changes).and_then(check))
    }

    /// Reads the market, and says how.
    pub fn market(&self) -> Result<Market, Failure> {
        let (description, ties) = (self.description()?, self.ties().unwrap_or_default());
        let said = description.notes().len();
        terminal::notes(description.notes());
        let progress = terminal::progress("pairing the lists");
        let market: Result<Market, Error> = Market::new(description, ties);
        drop(progress);
        Ok(market.inspect(|market| terminal::notes(&market.notes()[said..]))?)
    }
}
