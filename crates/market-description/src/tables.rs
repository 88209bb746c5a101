//! The typed way to name the tables of a market, and to say how they are read.

use kernel::Side;
use market_files::limits::saturate;
use market_files::statement::{Reading, Statement, TableKind};
use market_files::{Error, Input, Key, Note, cells};
use market_model::changes::unlisted::with_unlisted_last;
use market_model::formats::{self, Contents};
use market_model::{Written, threads};
use table_reading::settings::{ColumnQuota, Layout, Options, Order, QuotaSize, Repeats};
use table_reading::sheets::Sheets;
use table_reading::table::Tableset;

use crate::building::forbid::forbid_grids;
use crate::building::groups::add_groups;
use crate::building::periods::add_periods;
use crate::{Description, trial};

/// Reads a market from tables: CSV, TSV, or with the `spreadsheets` feature xlsx, xls and ods.
///
/// A [`reading`](Self::reading) states which column is which, and detection proposes the rest. The
/// description's [notes](Description::notes) say how each table was read. Where that is in doubt,
/// the error has [remedies](Error::remedies). A message names a method here by its [`Key`].
///
/// ```
/// use matching_market::{Input, Market, Rule, Side, Tables, Ties};
///
/// let form = "Name,Grade,First choice,Second choice\nAda,7,Optics,Robotics\nBen,9,optics,\n";
/// let description = Tables::new()
///     .preferences(Side::Left, Input::new("form.csv", form))
///     .capacities(None, Input::new("labs.csv", "Optics,1\nRobotics,2\n"))
///     .grade_by("Grade")
///     .read()?;
/// let market = Market::new(description, Ties::Listed)?;
/// assert_eq!(market.solve(Rule::Stable, Side::Left)?.matching().len(), 2);
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tables {
    market: Option<Input>,
    preferences: [Option<Input>; 2],
    capacities: Vec<(Option<Side>, Input)>,
    attributes: Vec<(Option<Side>, Input)>,
    supervisors: Option<Input>,
    roster: Option<Input>,
    options: Options,
}

impl Tables {
    /// No tables yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A whole market in one file: a workbook whose sheets are the tables, a single table of the
    /// left side's preferences, or any other market file if no option is set.
    #[must_use]
    pub fn market(mut self, input: Input) -> Self {
        self.market = Some(input);
        self
    }

    /// One side's preferences. Without the right side's, and without a master order, each right
    /// agent ties all its applicants, and `Ties` decides.
    #[must_use]
    pub fn preferences(mut self, side: Side, input: Input) -> Self {
        self.preferences[side] = Some(input);
        self
    }

    /// A table of capacities, with or without headings and minimums. Without a side, its names tell.
    #[must_use]
    pub fn capacities(mut self, side: Option<Side>, input: Input) -> Self {
        self.capacities.push((side, input));
        self
    }

    /// A table of attributes, for quotas and the master order. Without a side, its names tell.
    #[must_use]
    pub fn attributes(mut self, side: Option<Side>, input: Input) -> Self {
        self.attributes.push((side, input));
        self
    }

    /// The supervisors' total loads. The left side then lists projects, the table of capacities
    /// names each project's supervisor, and the supervisors are the right side.
    #[must_use]
    pub fn supervisors(mut self, input: Input) -> Self {
        self.supervisors = Some(input);
        self
    }

    /// Everyone on the left side. Those who sent no preferences get empty lists. Without any table of
    /// preferences, everyone accepts every place in the table of capacities.
    #[must_use]
    pub fn roster(mut self, input: Input) -> Self {
        self.roster = Some(input);
        self
    }

    /// Adds statements about how the tables are read.
    ///
    /// ```
    /// use matching_market::reading::{Reading, Role, TableKind::Left};
    /// use matching_market::{Input, Side, Tables};
    ///
    /// let form = Input::new("form.csv", "Who,Kiln,Loom\nAda,1,2\n");
    /// let tables = Tables::new().preferences(Side::Left, form);
    /// assert_eq!(tables.clone().read().unwrap_err().remedies()[0].case(), "if 1 is best");
    /// tables.reading(Reading::new().column(Left, Role::Ranks, "Kiln:Loom")).read()?;
    /// # Ok::<(), matching_market::Error>(())
    /// ```
    #[must_use]
    pub fn reading(mut self, reading: Reading) -> Self {
        self.options.reading.extend(reading);
        self
    }

    /// Lets each agent of a side accept those whom it did not rank, tied behind the others. Only a
    /// veto or a forbidden pair then keeps a pair apart. It applies to a market file too.
    #[must_use]
    pub fn unlisted_last(mut self, side: Side) -> Self {
        self.options.unlisted_last[side] = true;
        self
    }

    /// Lets no place accept an applicant whom it did not rank. Without this or
    /// [`unlisted_last`](Self::unlisted_last), allocating stops at such an applicant.
    #[must_use]
    pub fn unlisted_never(mut self) -> Self {
        (self.options.unlisted_last[Side::Right], self.options.unlisted_never) = (false, true);
        self
    }

    /// Says whether those on the roster who sent no preferences accept every place. By default they
    /// do if the left side accepts [what it did not list](Self::unlisted_last).
    #[must_use]
    pub fn unanswered_last(mut self, they_accept: bool) -> Self {
        self.options.unanswered_last = Some(they_accept);
        self
    }

    /// Says whether a word for "no", or a position behind a cutoff, forbids the pair. By default it
    /// does. Otherwise it only leaves the pair off that list.
    #[must_use]
    pub fn refusals_forbid(mut self, they_forbid: bool) -> Self {
        self.options.refusals_are_unlisted = !they_forbid;
        self
    }

    /// Says whether a word that stands for a rank keeps that number. By default it does. Otherwise
    /// its rank is its position in each list.
    #[must_use]
    pub fn words_keep_their_rank(mut self, they_keep: bool) -> Self {
        self.options.words_rank_by_position = !they_keep;
        self
    }

    /// Settles each table that can be read in more than one way.
    #[must_use]
    pub fn layout(mut self, layout: Layout) -> Self {
        self.options.layout = Some(layout);
        self
    }

    /// Fixes the layout of one side's preferences, whatever they look like.
    #[must_use]
    pub fn side_layout(mut self, side: Side, layout: Layout) -> Self {
        self.options.layouts[side] = Some(layout);
        self
    }

    /// Says which side the rows of the right side's matrix are.
    #[must_use]
    pub fn right_rows(mut self, side: Side) -> Self {
        self.options.right_rows = Some(side);
        self
    }

    /// Takes the agents' names from the column with this heading, in each table that has one.
    #[must_use]
    pub fn id_column(mut self, heading: impl Into<String>) -> Self {
        self.options.id_columns.push(heading.into());
        self
    }

    /// Ignores the column with this heading, in each table that has one.
    #[must_use]
    pub fn ignore_column(mut self, heading: impl Into<String>) -> Self {
        self.options.ignored.push(heading.into());
        self
    }

    /// Adds a word that means "no", and forbids its pair. A blank, `NA`, `N/A`, `none` and `-` only
    /// leave a pair off a list.
    #[must_use]
    pub fn unacceptable(mut self, word: &str) -> Self {
        self.options.reading.extend([Statement::Unacceptable(word.to_owned())]);
        self
    }

    /// Says which row counts when an agent has several, in a table of capacities too.
    #[must_use]
    pub fn repeats(mut self, repeats: Repeats) -> Self {
        self.options.repeats = Some(repeats);
        self
    }

    /// The capacity of each agent on a side for whom no table gives one.
    #[must_use]
    pub fn capacity(mut self, side: Side, capacity: usize) -> Self {
        self.options.capacity[side] = Some(saturate(capacity as u64));
        self
    }

    /// The minimum of each agent on a side for whom no table gives one.
    #[must_use]
    pub fn minimum(mut self, side: Side, minimum: usize) -> Self {
        self.options.minimum[side] = Some(saturate(minimum as u64));
        self
    }

    /// Every right agent ranks the left side by this column, lowest first. A column is a heading, a
    /// letter, or a table's letter as in `roster.C`. In `A,B`, the second settles what the first leaves tied.
    #[must_use]
    pub fn rank_by(mut self, heading: impl Into<String>) -> Self {
        self.options.order = Some(Order { headings: vec![heading.into()], highest_first: false });
        self
    }

    /// Every right agent ranks the left side by this column, highest first.
    #[must_use]
    pub fn grade_by(mut self, heading: impl Into<String>) -> Self {
        self.options.order = Some(Order { headings: vec![heading.into()], highest_first: true });
        self
    }

    /// Lets each agent hold at most `most` partners who share a value in this column, or who have
    /// the one given value. The column may be in any table about the partners.
    #[must_use]
    pub fn quota(mut self, heading: impl Into<String>, value: Option<&str>, most: usize) -> Self {
        let (value, most) = (value.map(str::to_owned), QuotaSize::Count(saturate(most as u64)));
        self.options.quotas.push(ColumnQuota { heading: heading.into(), value, most });
        self
    }

    /// A [`quota`](Self::quota) of so many percent of each agent's or project's capacity, rounded up.
    #[must_use]
    pub fn quota_in_percent(
        mut self,
        heading: impl Into<String>,
        value: Option<&str>,
        share: u8,
    ) -> Self {
        let (value, most) = (value.map(str::to_owned), QuotaSize::Percent(share.into()));
        self.options.quotas.push(ColumnQuota { heading: heading.into(), value, most });
        self
    }

    /// Gives so many of each agent's seats first to the partners who have this value in the column, and to anyone if
    /// too few want them. The column may be in any table about the partners. Reserves may overlap.
    #[must_use]
    pub fn reserve(self, heading: impl Into<String>, value: &str, seats: usize) -> Self {
        self.with_reserve(heading.into(), value, QuotaSize::Count(saturate(seats as u64)))
    }

    /// A [`reserve`](Self::reserve) of so many percent of each agent's capacity, rounded up.
    #[must_use]
    pub fn reserve_in_percent(self, heading: impl Into<String>, value: &str, share: u8) -> Self {
        self.with_reserve(heading.into(), value, QuotaSize::Percent(share.into()))
    }

    fn with_reserve(mut self, heading: String, value: &str, most: QuotaSize) -> Self {
        self.options.reserves.push(ColumnQuota { heading, value: Some(value.to_owned()), most });
        self
    }

    /// Lets a report show how the applicants fared for each value in this column.
    #[must_use]
    pub fn report_by(mut self, heading: impl Into<String>) -> Self {
        self.options.report_by.push(heading.into());
        self
    }

    /// Opens each place only to the applicants who have one of its values in this column, which both
    /// sides have. A place without a value is open to everyone.
    #[must_use]
    pub fn open_to(mut self, heading: impl Into<String>) -> Self {
        self.options.open_to.push(heading.into());
        self
    }

    /// Forbids each pair that shares a value in this column, which both sides have.
    #[must_use]
    pub fn conflict(mut self, heading: impl Into<String>) -> Self {
        self.options.conflicts.push(heading.into());
        self
    }

    /// Puts each applicant first at the places that its cell in this column names. An earlier column counts
    /// for more than all the later ones, and all count before any ranking or order.
    #[must_use]
    pub fn priority(mut self, heading: impl Into<String>) -> Self {
        self.options.priorities.push(heading.into());
        self
    }

    /// Gives each applicant as many tickets in the [draw](market_model::lottery::Lottery::Draw) as this
    /// column says, or one if it is blank. The lowest counts.
    #[must_use]
    pub fn chances(mut self, heading: impl Into<String>) -> Self {
        self.options.chances = Some(heading.into());
        self
    }

    /// Gives the round periods, as [`Description::with_periods`] does. A table of places may then
    /// say in which of them each runs. It applies to a market file too.
    #[must_use]
    pub fn periods(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.periods = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Reads the tables, in about linear time.
    ///
    /// # Errors
    /// With the row, the column and the cause. [`ErrorKind::Ambiguous`](market_files::ErrorKind::Ambiguous)
    /// names the setting that settles a table with several readings.
    pub fn read(self) -> Result<Description, Error> {
        match self.open()? {
            Opened::Market(market) => Ok((*market).into()),
            Opened::Tables(opened) => opened.read()?.1.map(Description::from),
        }
    }

    /// Reads the files, and says which table is which.
    pub(crate) fn open(mut self) -> Result<Opened, Error> {
        let (mut notes, mut grids) = (Vec::new(), Vec::new());
        if let Some(input) = self.market.take() {
            let name = input.name.clone();
            match formats::read(input, &mut notes)? {
                Contents::Tables(found) => grids = found,
                Contents::Market(market) if self.is_empty() => {
                    let market = with_unlisted_last(*market, self.options.unlisted_last)?;
                    return Ok(Opened::Market(Box::new(add_periods(market, &self.options)?)));
                }
                Contents::Market(_) => {
                    let message =
                        "this is a market file, and the options for tables do not apply to it";
                    return Err(Error::unsupported(message).in_file(&name));
                }
            }
        }
        let options = std::mem::take(&mut self.options);
        let mut sheets = self.sheets(&mut notes)?;
        sheets.cast(grids, &mut notes)?;
        Ok(Opened::Tables(Box::new(OpenTables { sheets, options, notes })))
    }

    /// The cells of the tables that were given one by one.
    fn sheets(self, notes: &mut Vec<Note>) -> Result<Sheets, Error> {
        let bytes = self
            .preferences
            .iter()
            .map(|input| input.as_ref().map_or(0, |input| input.contents().len()));
        let preferences =
            threads::both(bytes.min().unwrap_or(0), self.preferences, |side, input| {
                let mut notes = Vec::new();
                Ok((
                    input
                        .map(|input| {
                            cells::read(input, Some([Key::Left, Key::Right][side]), &mut notes)
                        })
                        .transpose()?,
                    notes,
                ))
            })?;
        let preferences = preferences.map(|(grid, more)| {
            notes.extend(more);
            grid.map(Into::into)
        });
        let mut sheets = Sheets { preferences, ..Sheets::default() };
        for (side, input) in self.capacities {
            sheets.add(TableKind::Capacities, side, cells::read(input, None, notes)?);
        }
        for (side, input) in self.attributes {
            sheets.add(TableKind::Attributes, side, cells::read(input, None, notes)?);
        }
        if let Some(input) = self.supervisors {
            sheets.add(TableKind::Supervisors, Some(Side::Right), cells::read(input, None, notes)?);
        }
        if let Some(input) = self.roster {
            sheets.add(
                TableKind::Roster,
                Some(Side::Left),
                cells::read(input, Some(Key::Roster), notes)?,
            );
        }
        Ok(sheets)
    }

    /// Whether nothing is given that only tables can use.
    fn is_empty(&self) -> bool {
        let Options { layout, unlisted_last, unlisted_never, repeats, .. } = self.options;
        let periods = self.options.periods.clone();
        let repeats = repeats.filter(|&repeats| matches!(repeats, Repeats::Latest | Repeats::Last));
        // The tables of groups and of forbidden pairs go with any market.
        let is_for_any = |it: &&Statement| {
            it.list_of_names().is_some() || matches!(it, Statement::UnknownChoices(_))
        };
        let reading =
            self.options.reading.statements().iter().filter(is_for_any).cloned().collect();
        let inputs =
            self.preferences.iter().chain([&self.supervisors, &self.roster]).flatten().count();
        inputs + self.capacities.len() + self.attributes.len() == 0
            && self.options
                == Options {
                    reading,
                    layout,
                    unlisted_last,
                    unlisted_never,
                    repeats,
                    periods,
                    ..Options::default()
                }
    }
}

impl Description {
    /// Reads a market file, and tells its format by its content: JSON, Partition, Glasgow, PrefLib,
    /// or a workbook or table as [`Tables`] reads it without options. Takes linear time.
    ///
    /// # Errors
    /// With the place and the cause, if the file is malformed or names someone unknown.
    pub fn read(input: Input) -> Result<Self, Error> {
        Tables::new().market(input).read()
    }
}

pub(crate) enum Opened {
    Market(Box<Written>),
    Tables(Box<OpenTables>),
}

/// Tables whose cells are read, and whose columns have no roles yet.
pub(crate) struct OpenTables {
    sheets: Sheets,
    pub(crate) options: Options,
    pub(crate) notes: Vec<Note>,
}

impl OpenTables {
    /// The tables with their roles, and their market or why the reading stopped.
    pub(crate) fn read(&self) -> Result<(Tableset, Result<Written, Error>), Error> {
        let (tables, outcome) = trial::read(&self.sheets, &self.options)?;
        let outcome = outcome.map_err(|error| error.after_guess(self.sheets.guess.clone()));
        Ok((tables, outcome.and_then(|market| self.complete(market))))
    }

    fn complete(&self, mut market: Written) -> Result<Written, Error> {
        market.origin.notes.splice(..0, self.notes.iter().cloned());
        let reading = &self.options.reading;
        forbid_grids(&mut market, &self.sheets.forbidden, reading)?;
        add_groups(&mut market, &self.sheets.groups, reading)?;
        Ok(market)
    }
}
