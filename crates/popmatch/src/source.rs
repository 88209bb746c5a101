//! A command's job: opening the files that it names, and reading the market from them.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use matching_market::options::{Topic, spec};
use matching_market::reading::Inspection;
use matching_market::{
    Description, Input, Job, Key, Market, NamedPairs, Request, Setting, StoredCertificate,
};

use crate::options::MarketOptions;
use crate::outcome::Failure;
use crate::terminal;

/// The saved and the typed options, with the market's file told apart from the other operands.
pub struct Source {
    pub job: Job,
    standard_input: StandardInput,
    /// Every file that is read, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

#[derive(Default)]
struct StandardInput {
    is_used: Cell<bool>,
}

impl StandardInput {
    fn is_meant(path: &Path) -> bool {
        Input::locate(path).0 == Path::new("-")
    }

    /// A file, one sheet of it, or standard input for `-`.
    fn or_open(&self, path: &Path) -> Result<Input, Failure> {
        if !Self::is_meant(path) {
            return Ok(Input::open_sheet(path)?);
        }
        if self.is_used.replace(true) {
            return Err(Failure::Usage("only one input can be standard input".to_owned()));
        }
        let input = Input::from_reader("standard input", std::io::stdin())?;
        Ok(Input::locate(path).1.into_iter().fold(input, Input::with_sheet))
    }
}

impl MarketOptions {
    /// Splits the operands into the market, unless tables stand for it, and the `N` called `names`.
    pub fn split<'a, const N: usize>(
        &self,
        saved: Job,
        operands: &'a [PathBuf],
        names: [&str; N],
    ) -> Result<(Source, &'a [PathBuf; N]), Failure> {
        let mut job = saved.merge(self.job.clone());
        // Beside a workbook, a roster is only one more table.
        let has_tables = job.has(Key::Left)
            || job.has(Key::Roster) && operands.len() <= N && !job.has(Key::Market);
        let usage = || {
            let first = if has_tables { "--left FILE" } else { "MARKET" };
            let expected = Vec::from_iter([first].into_iter().chain(names));
            Failure::Usage(format!("expected {}; see --help", expected.join(" ")))
        };
        let (market, rest) =
            operands.split_at_checked(usize::from(!has_tables)).ok_or_else(usage)?;
        let paths = operands.iter().map(PathBuf::as_path).chain(job.paths());
        let inputs = paths.map(|path| Input::locate(path).0.to_owned()).collect();
        market.iter().try_for_each(|path| job.add_path(Key::Market, path))?;
        let source = Source { job, standard_input: StandardInput::default(), inputs };
        Ok((source, rest.try_into().map_err(|_| usage())?))
    }
}

impl Source {
    /// The pairs of a matching's file.
    pub fn pairs(&self, path: &Path) -> Result<NamedPairs, Failure> {
        Ok(NamedPairs::read(self.open(path)?)?)
    }

    /// A file beside the job's own.
    fn open(&self, path: &Path) -> Result<Input, Failure> {
        Ok(self.job.prepare(self.standard_input.or_open(path)?)?)
    }

    /// Opens a certificate, and gives the job the settings that it records.
    pub fn adopt(
        &mut self,
        certificate: &Option<PathBuf>,
    ) -> Result<Option<StoredCertificate>, Failure> {
        let Some(path) = certificate else { return Ok(None) };
        self.inputs.push(path.clone());
        let certificate = StoredCertificate::read(self.open(path)?)?;
        self.job = std::mem::take(&mut self.job).adopt(&certificate)?;
        Ok(Some(certificate))
    }

    /// Drops the options of a request that the command has no use for, and names them in a note.
    pub fn use_only(&mut self, used: &[Key]) {
        let is_unused = |key: &Key| spec(*key).topic == Topic::Request && !used.contains(key);
        let unused = self.job.settings().map(Setting::key).filter(is_unused);
        let unused = Vec::from_iter(unused.map(|key| Setting::from(key).to_option()));
        if !unused.is_empty() {
            let unused = unused.join(", ");
            terminal::remark(format_args!("note: this command has no use for {unused}"));
        }
        self.job.retain(|key| !is_unused(&key));
    }

    /// Reads now what may be a stream, and so can be read only once: standard input, and the matching
    /// to keep, which both the market and the request need.
    fn load(&mut self, is_wanted: impl Fn(Key) -> bool) -> Result<(), Failure> {
        self.job.load(|key, path| {
            let is_stream = key == Key::Keep || StandardInput::is_meant(path);
            (is_stream && is_wanted(key)).then(|| self.standard_input.or_open(path)).transpose()
        })
    }

    pub fn request(&mut self) -> Result<Request, Failure> {
        self.load(|key| matches!(key, Key::Keep | Key::Wording))?;
        Ok(self.job.request()?)
    }

    pub fn description(&mut self) -> Result<Description, Failure> {
        self.load(|_| true)?;
        let _progress = terminal::progress("reading the market");
        Ok(self.job.read()?)
    }

    pub fn inspection(&mut self) -> Result<(Inspection, Option<Market>), Failure> {
        self.load(|_| true)?;
        let _progress = terminal::progress("reading the market");
        Ok(self.job.inspect()?)
    }

    /// Reads the market, and says how.
    pub fn market(&mut self) -> Result<Market, Failure> {
        let description = self.description()?;
        let shown = description.notes().len();
        terminal::notes(description.notes());
        let progress = terminal::progress("pairing the lists");
        let market = self.job.market(description);
        drop(progress);
        Ok(market.inspect(|market| terminal::notes(&market.notes()[shown..]))?)
    }
}
