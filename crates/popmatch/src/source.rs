//! Opening the files that the options name, and reading the market from them.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use matching_market::reading::Inspection;
use matching_market::{Description, Error, Input, Key, Market, Request, Setting, Ties};

use crate::options::MarketOptions;
use crate::outcome::Failure;
use crate::terminal;

/// A market's files, told apart from the command's other operands.
pub struct Source<'a> {
    options: &'a MarketOptions,
    market: Option<&'a PathBuf>,
    standard_input_used: Cell<bool>,
    /// Every file that is read, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

impl MarketOptions {
    /// Splits the operands into the market, unless tables stand for it, and the `N` called `names`.
    pub fn split<'a, const N: usize>(
        &'a self,
        operands: &'a [PathBuf],
        names: [&str; N],
    ) -> Result<(Source<'a>, &'a [PathBuf; N]), Failure> {
        let has_tables = self.files.iter().any(|(key, _)| *key == Key::Left);
        let usage = || {
            let first = if has_tables { "--left FILE" } else { "MARKET" };
            let expected = Vec::from_iter([first].into_iter().chain(names));
            Failure::Usage(format!("expected {}; see --help", expected.join(" ")))
        };
        let (market, rest) =
            operands.split_at_checked(usize::from(!has_tables)).ok_or_else(usage)?;
        let paths = operands.iter().chain(self.files.iter().map(|(_, path)| path));
        let source = Source {
            options: self,
            market: market.first(),
            standard_input_used: Cell::new(false),
            inputs: paths.map(|path| Input::locate(path).0.to_owned()).collect(),
        };
        Ok((source, rest.try_into().map_err(|_| usage())?))
    }
}

impl Source<'_> {
    /// A file, one sheet of it, or standard input for `-`.
    pub fn open(&self, path: &Path) -> Result<Input, Failure> {
        let (file, sheet) = Input::locate(path);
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
        Ok(self.options.source.prepare(input)?)
    }

    /// The tie rule, if one was asked for.
    pub fn ties(&self) -> Option<Ties> {
        let MarketOptions { source, request, .. } = self.options;
        let (ties, warnings) = request.ties(source.ties(), source.seed());
        terminal::notes(&warnings);
        ties
    }

    /// What is asked, for a command that uses these options. A note names any other that was given.
    pub fn request(&self, used: &[Key]) -> Result<Request, Failure> {
        let given = self.options.given.iter().map(Setting::key);
        let unused = given.filter(|key| key.is_of_request() && !used.contains(key));
        let unused = Vec::from_iter(unused.map(|key| Setting::from(key).to_option()));
        if !unused.is_empty() {
            terminal::remark(format_args!(
                "note: this command has no use for {}",
                unused.join(", ")
            ));
        }
        let request = self.options.request.clone();
        match self.options.files.iter().find(|(key, _)| *key == Key::Keep && used.contains(key)) {
            Some((_, path)) => Ok(request.with_keep(self.open(path)?)),
            None => Ok(request),
        }
    }

    fn with_files(&self) -> Result<matching_market::Source, Failure> {
        let mut source = self.options.source.clone();
        let files = self
            .options
            .files
            .iter()
            .filter(|file| file.0.is_file())
            .map(|(key, path)| (*key, path));
        for (key, path) in files.chain(self.market.map(|path| (Key::Market, path))) {
            source.add_file(key, self.open(path)?)?;
        }
        Ok(source)
    }

    pub fn description(&self) -> Result<Description, Failure> {
        let source = self.with_files()?;
        let _progress = terminal::progress("reading the market");
        Ok(source.read()?)
    }

    pub fn inspection(&self) -> Result<Inspection, Failure> {
        let source = self.with_files()?;
        let _progress = terminal::progress("reading the market");
        Ok(source.inspect()?)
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
