//! All that a user has said about one run. Each program fills in a job, and holds no policy of its own.

mod merge;
mod ties;
mod upgrade;

use std::path::{Path, PathBuf};

use market_description::inspect::Inspection;
use market_files::message;
use market_model::changes::announce::keep_withdrawals;
use market_model::changes::announce::start_from;
use market_model::changes::fix::keep_promises;

use crate::Announcement;
use crate::Wording;
use crate::allocation::allocate::needs_a_choice_of_rule;
use crate::request::settings_of;
use crate::{Description, Error, Input, Key, Market, NamedPairs, Request, Setting, Source, Ties};
use market_options::{Kind, Topic, spec};
use ties::TieSettings;

/// One run: its files, how they are read, the changes to the round, the ties with their lottery, and
/// the request. The same job gives the same allocation in every program.
///
/// ```
/// use matching_market::{Input, Job, Key};
///
/// let form = "Name,Choice 1,Choice 2\nAda,Kiln,Loom\nBen,Kiln,\n";
/// let mut job = Job::new();
/// job.add_file(Key::Left, Input::new("form.csv", form))?;
/// job.set(Key::Capacity.to(1))?;
///
/// let market = job.market(job.read()?)?;
/// assert_eq!(market.allocate(&job.request()?)?.summary().pairs(), 2);
/// assert_eq!(
///     job.resolve(&market)?.to_string(),
///     "--left form.csv\n--capacity 1\n--rule best\n--aims size,ranks\n--ties keep\n--draw 99af1a15\n"
/// );
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// In the order in which they were given. A key that is not repeatable has one at most.
    entries: Vec<Entry>,
    is_compared: bool,
}

#[derive(Clone, Debug)]
struct Entry {
    /// For a file, its value is the name that a file of options gives it.
    setting: Setting,
    file: Option<File>,
}

#[derive(Clone, Debug)]
enum File {
    /// It is opened when it is needed, so that its bytes are freed once they are read.
    Path(PathBuf),
    Contents(Input),
    Pairs(NamedPairs),
}

impl Job {
    /// A job that says nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says that a report will set `best` beside the chosen rule. So aims and a matching to keep go
    /// with any rule.
    #[must_use]
    pub fn beside_other_rules(self) -> Self {
        Self { is_compared: true, ..self }
    }

    /// Adds a setting, or replaces one that is not repeatable.
    ///
    /// # Errors
    /// If the value has the wrong form, or the key names a file.
    pub fn set(&mut self, setting: Setting) -> Result<(), Error> {
        let spec = spec(setting.key());
        match spec.topic {
            Topic::Ties => _ = TieSettings::of([&setting])?,
            Topic::Request => Request::new().set(&setting)?,
            _ => Source::new().set(&setting)?,
        }
        let is_a_flag = matches!(spec.kind, Kind::Flag);
        self.put(if is_a_flag { setting.key().into() } else { setting });
        Ok(())
    }

    /// The same, for a setting that is known to be valid.
    fn put(&mut self, setting: Setting) {
        if !spec(setting.key()).is_repeatable() {
            self.retain(|key| key != setting.key());
        }
        self.entries.push(Entry { setting, file: None });
    }

    /// Adds a file's contents, in the role that the key names.
    ///
    /// # Errors
    /// If the key names no file, or takes only one and has it.
    pub fn add_file(&mut self, key: Key, input: Input) -> Result<(), Error> {
        // These would pass for an option, or for a file of them.
        let folder = if input.name.starts_with(['-', '@']) { "./" } else { "" };
        let sheet = input.sheet.as_ref().map(|sheet| format!("#{sheet}")).unwrap_or_default();
        self.add(key.to(format_args!("{folder}{}{sheet}", input.name)), File::Contents(input))
    }

    /// Adds a file by its path, which may end in `#SHEET`. It is opened when it is needed.
    ///
    /// # Errors
    /// As for [`add_file`](Self::add_file).
    pub fn add_path(&mut self, key: Key, path: impl Into<PathBuf>) -> Result<(), Error> {
        let path = path.into();
        self.add(key.to(path.display()), File::Path(path))
    }

    /// Adds pairs to fix, to forbid, to keep or to start from, in place of a file of them.
    ///
    /// # Errors
    /// As for [`add_file`](Self::add_file).
    pub fn add_pairs(&mut self, key: Key, pairs: NamedPairs) -> Result<(), Error> {
        self.add(key.to(pairs.source()), File::Pairs(pairs))
    }

    fn add(&mut self, setting: Setting, file: File) -> Result<(), Error> {
        let key = setting.key();
        if !matches!(spec(key).kind, Kind::File) {
            return Err(Error::invalid(message![key, " takes no file"]));
        }
        if !spec(key).is_repeatable() && self.has(key) {
            let error = Error::invalid(message![key, " takes one file, and this is a second"]);
            return Err(error.in_file(setting.value().unwrap_or_default()));
        }
        self.entries.push(Entry { setting, file: Some(file) });
        Ok(())
    }

    /// Lets the caller supply the contents of some [paths](Self::add_path), such as a stream that can
    /// be read only once.
    ///
    /// # Errors
    /// Those of `open`.
    pub fn load<E>(
        &mut self,
        mut open: impl FnMut(Key, &Path) -> Result<Option<Input>, E>,
    ) -> Result<(), E> {
        for Entry { setting, file } in &mut self.entries {
            if let Some(File::Path(path)) = file
                && let Some(contents) = open(setting.key(), path)?
            {
                *file = Some(File::Contents(contents));
            }
        }
        Ok(())
    }

    /// Drops the settings and files whose keys fail the test.
    pub fn retain(&mut self, stays: impl Fn(Key) -> bool) {
        self.entries.retain(|entry| stays(entry.setting.key()));
    }

    /// Its settings, and its files by their names, in the order in which they were given.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> + Clone {
        self.entries.iter().map(|entry| &entry.setting)
    }

    /// The paths that it will open.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().filter_map(|entry| match &entry.file {
            Some(File::Path(path)) => Some(path.as_path()),
            _ => None,
        })
    }

    /// Whether it has a setting or a file with this key.
    pub fn has(&self, key: Key) -> bool {
        self.settings().any(|setting| setting.key() == key)
    }

    fn value(&self, key: Key) -> Option<&str> {
        self.settings().find(|setting| setting.key() == key)?.value()
    }

    /// A source with the settings about the market, and without files.
    fn source_of_settings(&self) -> Result<Source, Error> {
        let mut source = Source::new();
        for Entry { setting, file } in &self.entries {
            if file.is_none() && !matches!(spec(setting.key()).topic, Topic::Request | Topic::Ties)
            {
                source.set(setting)?;
            }
        }
        Ok(source)
    }

    fn source(&self) -> Result<Source, Error> {
        let mut source = self.source_of_settings()?;
        for Entry { setting, file } in &self.entries {
            let key = setting.key();
            match file.as_ref().filter(|_| spec(key).is_market_file()) {
                Some(File::Path(path)) => source.add_file(key, Input::open_sheet(path)?)?,
                Some(File::Contents(input)) => source.add_file(key, input.clone())?,
                Some(File::Pairs(pairs)) => source.add_pairs(key, pairs.clone())?,
                None => {}
            }
        }
        Ok(source)
    }

    /// Applies the settings about how files are written to one more file, such as a matching.
    ///
    /// # Errors
    /// If the encoding is unknown.
    pub fn prepare(&self, input: Input) -> Result<Input, Error> {
        self.source_of_settings()?.prepare(input)
    }

    fn file(&self, key: Key) -> Option<&File> {
        self.entries.iter().find(|entry| entry.setting.key() == key)?.file.as_ref()
    }

    /// The contents of a file that is not one of the market's.
    fn input(&self, key: Key) -> Result<Option<Input>, Error> {
        let input = match self.file(key) {
            None => return Ok(None),
            Some(File::Pairs(_)) => return Err(Error::invalid(message![key, " takes a file"])),
            Some(File::Contents(input)) => input.clone(),
            Some(File::Path(path)) => Input::open_sheet(path)?,
        };
        self.prepare(input).map(Some)
    }

    fn matching_to_keep(&self) -> Result<Option<NamedPairs>, Error> {
        match self.file(Key::Keep) {
            Some(File::Pairs(pairs)) => Ok(Some(pairs.clone())),
            _ => self.input(Key::Keep)?.map(NamedPairs::read).transpose(),
        }
    }

    fn announcement(&self) -> Result<Option<Announcement>, Error> {
        let announcement = match self.file(Key::After) {
            Some(File::Pairs(pairs)) => Some(Announcement::of_pairs(pairs.clone())),
            _ => self.input(Key::After)?.map(Announcement::read).transpose()?,
        };
        match (announcement, self.input(Key::AfterWaiting)?) {
            (Some(announcement), Some(lists)) => announcement.with_waiting_lists(lists).map(Some),
            (None, Some(_)) => Err(Error::invalid(message![
                "`after-waiting` needs `after`, with the announced allocation"
            ])),
            (announcement, None) => Ok(announcement),
        }
    }

    /// Reads the market from the files, and applies the changes to the round.
    ///
    /// # Errors
    /// If a file cannot be opened, and as for [`Source::read`].
    pub fn read(&self) -> Result<Description, Error> {
        self.source()?.read()
    }

    /// Reads the market as [`read`](Self::read) does, and keeps how. Unless the reading stopped, the
    /// [market](Self::market) comes with it.
    ///
    /// # Errors
    /// As for [`Tables::inspect`](crate::Tables::inspect).
    pub fn inspect(&self) -> Result<(Inspection, Option<Market>), Error> {
        let mut market = None;
        let inspection = self.source()?.inspect()?.and_then(|description| {
            market = Some(self.market(description.clone())?);
            Ok(description)
        });
        Ok((inspection, market))
    }

    /// The market of a description, with the job's [ties](Self::ties). The pairs that the matching to
    /// keep or the announcement marks as fixed are fixed again. An announcement brings its own lottery, unless the job has one.
    ///
    /// # Errors
    /// If the earlier matching cannot be read, and as for [`Market::new`].
    pub fn market(&self, description: Description) -> Result<Market, Error> {
        let (mut written, mut ties) = (description.into_written(), self.ties()?);
        let (to_keep, announcement) = (self.matching_to_keep()?, self.announcement()?);
        if let Some(announcement) = &announcement {
            let returning =
                self.settings().filter(|it| it.key() == Key::Returning).filter_map(Setting::value);
            keep_withdrawals(&mut written, announcement, &Vec::from_iter(returning))?;
        }
        let earlier = to_keep.as_ref().or(announcement.as_ref().map(Announcement::pairs));
        if let Some(earlier) = earlier.filter(|_| self.value(Key::FixedInKeep) != Some("move")) {
            keep_promises(&mut written, earlier)?;
        }
        if let Some(announcement) = &announcement {
            start_from(&mut written, announcement)?;
            // A late applicant would change the default lottery, which is drawn from all the names.
            if !self.settings().any(|setting| spec(setting.key()).topic == Topic::Ties) {
                ties = TieSettings::of(announcement.tie_settings())?.ties()?;
            }
        }
        // A market that was built in code has not been through `read`.
        written.origin.lists_project_ties |= self.value(Key::ProjectTies) == Some("listed");
        written.origin.notes.extend(TieSettings::of(self.settings())?.warnings());
        Market::new(written.into(), ties)
    }

    /// What to do with ties. They are kept, unless a setting says otherwise.
    ///
    /// # Errors
    /// If there is both a `draw` and a `seed`.
    pub fn ties(&self) -> Result<Ties, Error> {
        TieSettings::of(self.settings())?.ties()
    }

    fn left_votes_alone(&self) -> bool {
        self.value(Key::Voters) == Some("left")
    }

    /// What is asked of the market.
    ///
    /// # Errors
    /// If the matching to keep or the wording cannot be read.
    pub fn request(&self) -> Result<Request, Error> {
        let mut request = Request::new();
        for Entry { setting, file } in &self.entries {
            if file.is_none() && spec(setting.key()).topic == Topic::Request {
                request.set(setting)?;
            }
        }
        if let Some(earlier) = self.matching_to_keep()? {
            request = request.with_keep(earlier);
        }
        if let Some(file) = self.input(Key::Wording)? {
            request = request.with_wording(Wording::read(file)?);
        }
        Ok(if self.is_compared { request.beside_other_rules() } else { request })
    }

    /// The same job with the rule, the aims, the ties and the lottery that it has in its market, so
    /// that no default is left to decide them. Where allocating would ask for a rule, that stays open.
    ///
    /// # Errors
    /// If the options do not go together.
    pub fn resolve(&self, market: &Market) -> Result<Self, Error> {
        let (request, mut resolved) = (self.request()?, self.clone());
        resolved.retain(|key| {
            spec(key).topic != Topic::Ties && !matches!(key, Key::Rule | Key::Levels | Key::Aims)
        });
        let rule = request.resolve(market)?.rule()?;
        if !market.is_later_round() && !needs_a_choice_of_rule(market, &request)? {
            settings_of(rule).into_iter().for_each(|setting| resolved.put(setting));
        }
        market.tie_settings().for_each(|setting| resolved.put(setting));
        Ok(resolved)
    }

    /// The same job with the statements of an inspection, so that nothing about its tables is left to detect.
    #[must_use]
    pub fn with_reading_of(mut self, inspection: &Inspection) -> Self {
        self.retain(|key| !spec(key).is_of_reading);
        inspection.reading().statements().iter().for_each(|statement| self.put(statement.into()));
        self
    }
}

/// As a file of options has it, with one on each line.
impl std::fmt::Display for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.settings().try_for_each(|setting| writeln!(f, "{}", setting.to_option()))
    }
}
