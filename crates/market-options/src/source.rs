//! A market from files and settings by name, as a user gives them to a program.

use market_description::Description;
use market_description::guess::{self, Guess};
use market_description::inspect::Inspection;
use market_description::tables::Tables;
use market_files::input::{Glasgow, Quotes};
use market_files::statement::{Reading, Statement, TableId};
use market_files::{Error, Input, Key, ParseError, Setting, message};
use market_model::named_pairs::NamedPairs;
use popular::Side;

use crate::changes::Changes;
use crate::spec::Topic;
use crate::table::spec;
use crate::values::{parse, whole_number};
use crate::words;

/// The files of a market, and [settings](Key) by name: the part of a `Job` that gives a
/// description. [`Tables`] is the typed way.
///
/// ```
/// use matching_market::{Input, Key, Side, Source};
///
/// let mut source = Source::new();
/// source.add_file(Key::Left, Input::new("form.csv", "Who,Kiln,Loom\nAda,1,2\n"))?;
/// source.set(&Key::Capacity.to(3))?;
/// let doubt = source.clone().read().unwrap_err();
/// for statement in doubt.remedies()[0].reading().statements() {
///     source.set(&statement.into())?;
/// }
/// assert_eq!(source.read()?.agent(Side::Right, "Kiln").unwrap().capacity(), Some(3));
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The settings for tables. The files join them last, when it is known how text is written.
    tables: Tables,
    statements: Vec<Statement>,
    files: Vec<(Key, Input)>,
    changes: Changes,
    /// The key that gave the right side its order.
    order: Option<Key>,
    encoding: Option<String>,
    delimiter: Option<u8>,
    quotes: Option<Quotes>,
    glasgow: Option<Glasgow>,
}

impl Source {
    /// No files and no settings yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// For each file: its tables with their likely roles, or why it cannot be read. It goes by names
    /// and headings, as for the sheets of a workbook, so show it to the user. It may change in any release.
    ///
    /// ```
    /// use matching_market::{Input, Key, Source};
    ///
    /// let guesses = Source::guess_roles([
    ///     Input::new("labs.csv", "Lab,Seats\nOptics,2\n"),
    ///     Input::new("lab rankings.csv", "Lab,Choice 1,Choice 2\nOptics,Ben,Ada\n"),
    ///     Input::new("export.csv", "Name,Choice 1\nAda,Optics\nBen,Optics\n"),
    /// ]);
    /// let keys = guesses.into_iter().flatten().flatten().flat_map(|guess| guess.key);
    /// assert!(keys.eq([Key::Capacities, Key::Right, Key::Left]));
    /// ```
    pub fn guess_roles(inputs: impl IntoIterator<Item = Input>) -> Vec<Result<Vec<Guess>, Error>> {
        guess::roles(inputs)
    }

    /// Adds a file, in the role that the key names.
    ///
    /// # Errors
    /// If the key names no file, or takes only one and has it.
    pub fn add_file(&mut self, key: Key, input: Input) -> Result<(), Error> {
        if !spec(key).is_market_file() {
            return Err(Error::invalid(message![key, " takes no file of a market"]));
        }
        if !spec(key).is_repeatable() && self.files.iter().any(|(taken, _)| *taken == key) {
            let error = Error::invalid(message![key, " takes one file, and this is a second"]);
            return Err(error.in_file(&input.name));
        }
        self.files.push((key, input));
        Ok(())
    }

    /// Adds pairs to [fix](Key::Fix) or to [forbid](Key::Forbid), in place of a file of them.
    ///
    /// # Errors
    /// For any other key.
    pub fn add_pairs(&mut self, key: Key, pairs: NamedPairs) -> Result<(), Error> {
        match key {
            Key::Fix => self.changes.fixed.push(pairs),
            Key::Forbid => self.changes.forbidden_pairs.push(pairs),
            _ => return Err(Error::invalid(message![key, " takes no pairs"])),
        }
        Ok(())
    }

    /// Adds a setting, or replaces one that is not repeatable.
    ///
    /// # Errors
    /// If the value has the wrong form, or the key is about a file or not about reading a market.
    pub fn set(&mut self, setting: &Setting) -> Result<(), Error> {
        let key = setting.key();
        if key == Key::CloseBelowMinimum {
            self.changes.closes_below_minimum = true;
            return Ok(());
        }
        if matches!(key, Key::RankBy | Key::GradeBy) && *self.order.get_or_insert(key) != key {
            let both = message!["`rank-by` and `grade-by` are two orders"];
            return Err(Error::invalid(both).advise("keep one"));
        }
        parse(setting, |value| self.set_value(key, value))
    }

    fn set_value(&mut self, key: Key, value: &str) -> Result<(), ParseError> {
        match key {
            Key::Without => self.changes.withdraw(value),
            Key::FixPair => self.changes.fix_pair(value)?,
            Key::CapacityOf | Key::MinimumOf => self.changes.resize(key, value)?,
            Key::ProjectTies => {
                self.changes.lists_project_ties = words::PROJECT_TIES_AS_LISTED.meaning(value)?
            }
            Key::Encoding => self.encoding = Some(value.to_owned()),
            Key::Delimiter => self.delimiter = Some(delimiter(value)?),
            Key::Quotes => self.quotes = Some(words::QUOTES.meaning(value)?),
            Key::Glasgow => self.glasgow = Some(words::GLASGOW.meaning(value)?),
            _ if spec(key).topic == Topic::Statement => {
                self.statements.push(Statement::parse(key, value)?)
            }
            _ => self.tables = with_setting(self.tables.clone(), key, value)?,
        }
        Ok(())
    }

    /// Applies the settings about how files are written.
    pub fn prepare(&self, mut input: Input) -> Result<Input, Error> {
        if let Some(delimiter) = self.delimiter {
            input = input.with_delimiter(delimiter);
        }
        if let Some(quotes) = self.quotes {
            input = input.with_quotes(quotes);
        }
        if let Some(variant) = self.glasgow {
            input = input.with_glasgow(variant);
        }
        match &self.encoding {
            Some(label) => input.with_encoding(label),
            None => Ok(input),
        }
    }

    /// Reads the market, and then resizes, forbids, withdraws and fixes, in that order.
    ///
    /// # Errors
    /// As for [`Tables::read`], and for each of the changes.
    pub fn read(self) -> Result<Description, Error> {
        let (tables, changes) = self.into_parts()?;
        changes.apply(tables.read()?)
    }

    /// Makes its changes to a market that is already there. Any tables of its own are not read.
    ///
    /// # Errors
    /// For each of the changes.
    pub fn change(self, market: Description) -> Result<Description, Error> {
        self.into_parts()?.1.apply(market)
    }

    /// Reads the market as [`read`](Self::read) does, and keeps how.
    ///
    /// # Errors
    /// As for [`Tables::inspect`].
    pub fn inspect(self) -> Result<Inspection, Error> {
        let (tables, changes) = self.into_parts()?;
        Ok(tables.inspect()?.and_then(|market| changes.apply(market)))
    }

    /// Refuses a statement about groups or forbidden pairs that no file has. A workbook may have them as sheets.
    fn check_lists_are_given(&self) -> Result<(), Error> {
        let is_given = |id: TableId| {
            self.files
                .iter()
                .any(|(key, _)| *key == Key::Market || key.name() == <&str>::from(id.kind()))
        };
        let has_tables = self.files.iter().any(|(key, _)| matches!(key, Key::Left | Key::Roster));
        let idle = self
            .statements
            .iter()
            .find(|it| has_tables && it.list_of_names().is_some_and(|id| !is_given(id)));
        idle.map_or(Ok(()), |it| {
            Err(Error::invalid(message![it, " is about a table that is not given"]))
        })
    }

    fn into_parts(mut self) -> Result<(Tables, Changes), Error> {
        self.check_lists_are_given()?;
        let reading = Reading::from_iter(std::mem::take(&mut self.statements));
        let mut tables = std::mem::take(&mut self.tables).reading(reading.clone());
        let mut changes = std::mem::take(&mut self.changes);
        changes.reading = reading;
        for (key, input) in std::mem::take(&mut self.files) {
            let input = self.prepare(input)?;
            match key {
                Key::Forbid => changes.forbidden.push(input),
                Key::WithoutFile => changes.leavers.push(input),
                Key::NoWaiver => changes.no_waiver.push(input),
                Key::Together | Key::Apart => changes.groups.push((key, input)),
                Key::Fix => changes.fixed.push(NamedPairs::read(input)?),
                Key::Left => tables = tables.preferences(Side::Left, input),
                Key::Right => tables = tables.preferences(Side::Right, input),
                Key::Capacities => tables = tables.capacities(None, input),
                Key::LeftCapacities => tables = tables.capacities(Some(Side::Left), input),
                Key::Attributes => tables = tables.attributes(None, input),
                Key::RightAttributes => tables = tables.attributes(Some(Side::Right), input),
                Key::Supervisors => tables = tables.supervisors(input),
                Key::Roster => tables = tables.roster(input),
                _ => tables = tables.market(input),
            }
        }
        Ok((tables, changes))
    }
}

fn with_setting(tables: Tables, key: Key, value: &str) -> Result<Tables, ParseError> {
    let layout = || words::LAYOUTS.meaning(value);
    let accepts_unlisted = || words::ACCEPTS_UNLISTED.meaning(value);
    Ok(match key {
        Key::Unlisted if accepts_unlisted()? => tables.unlisted_last(Side::Right),
        Key::Unlisted => tables.unlisted_never(),
        Key::LeftUnlisted if accepts_unlisted()? => tables.unlisted_last(Side::Left),
        Key::LeftUnlisted => tables,
        Key::Unanswered => tables.unanswered_last(words::UNANSWERED_ACCEPT.meaning(value)?),
        Key::Refusals => tables.refusals_forbid(words::REFUSALS_FORBID.meaning(value)?),
        Key::WordRanks => {
            tables.words_keep_their_rank(words::WORDS_KEEP_THEIR_RANK.meaning(value)?)
        }
        Key::Capacity => tables.capacity(Side::Right, count(value)?),
        Key::LeftCapacity => tables.capacity(Side::Left, count(value)?),
        Key::Minimum => tables.minimum(Side::Right, count(value)?),
        Key::LeftMinimum => tables.minimum(Side::Left, count(value)?),
        Key::Repeats => tables.repeats(words::REPEATS.meaning(value)?),
        Key::RankBy => tables.rank_by(value),
        Key::GradeBy => tables.grade_by(value),
        Key::Periods => tables.periods(value.split(',').map(str::trim)),
        Key::OpenTo => tables.open_to(value),
        Key::Conflict => tables.conflict(value),
        Key::Priority => tables.priority(value),
        Key::Reserve => with_reserve(tables, value)?,
        Key::By => tables.report_by(value),
        Key::Chances => tables.chances(value),
        Key::Quota => with_quota(tables, value)?,
        Key::Layout => tables.layout(layout()?),
        Key::LeftLayout => tables.side_layout(Side::Left, layout()?),
        Key::RightLayout => tables.side_layout(Side::Right, layout()?),
        Key::RightRows => tables.right_rows(words::SIDES.meaning(value)?),
        Key::IdColumn => tables.id_column(value),
        Key::IgnoreColumn => tables.ignore_column(value),
        _ if spec(key).is_market_file() => return Err(ParseError::expected("a file")),
        _ => return Err(ParseError::new(format!("{key} does not say how a market is read"))),
    })
}

/// So many seats, or so many percent of them.
enum Size {
    Count(usize),
    Percent(u8),
}

/// The parts of `COLUMN=N` or `COLUMN:VALUE=N%`.
fn group_and_size<'a>(
    text: &'a str,
    form: &str,
) -> Result<(&'a str, Option<&'a str>, Size), ParseError> {
    let form = || ParseError::expected(form);
    let (group, size) = text.rsplit_once('=').ok_or_else(form)?;
    let size = match size.trim().strip_suffix('%').map(|share| share.trim().parse()) {
        Some(Ok(share @ 0..=100)) => Size::Percent(share),
        Some(_) => return Err(ParseError::expected("a whole percentage, from 0% to 100%")),
        None => Size::Count(count(size.trim()).map_err(|_| form())?),
    };
    Ok(match group.split_once(':') {
        Some((heading, value)) => (heading.trim(), Some(value.trim()), size),
        None => (group.trim(), None, size),
    })
}

fn with_quota(tables: Tables, text: &str) -> Result<Tables, ParseError> {
    Ok(match group_and_size(text, "COLUMN=N or COLUMN:VALUE=N, such as Major=5 or Major=25%")? {
        (heading, value, Size::Count(most)) => tables.quota(heading, value, most),
        (heading, value, Size::Percent(share)) => tables.quota_in_percent(heading, value, share),
    })
}

fn with_reserve(tables: Tables, text: &str) -> Result<Tables, ParseError> {
    const FORM: &str = "COLUMN:VALUE=N, such as Income:low=5 or Income:low=20%";
    match group_and_size(text, FORM)? {
        (heading, Some(value), Size::Count(seats)) => Ok(tables.reserve(heading, value, seats)),
        (heading, Some(value), Size::Percent(share)) => {
            Ok(tables.reserve_in_percent(heading, value, share))
        }
        (_, None, _) => Err(ParseError::expected(FORM)),
    }
}

/// A number too large for this machine is as good as no limit.
fn count(text: &str) -> Result<usize, ParseError> {
    Ok(usize::try_from(whole_number(text)?).unwrap_or(usize::MAX))
}

fn delimiter(text: &str) -> Result<u8, ParseError> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err(ParseError::expected("one ASCII character, or \"tab\"")),
    }
}
