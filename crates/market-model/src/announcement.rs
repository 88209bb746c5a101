//! What people were told in an earlier round: the pairs, the waiting lists and the reasons.

use market_files::Note;
use market_files::cell_text::fold;
use market_files::cells::{self, Grid};
use market_files::{Error, Input, Key, Setting, message};

use crate::named_pairs::NamedPairs;

/// The sheet of a workbook that has the pairs.
pub const PAIRS: &str = "Pairs";
/// The sheet of the waiting lists.
pub const WAITING: &str = "Waiting";
/// The sheet that keeps each reason for later rounds.
pub const REASONS: &str = "Reasons";
/// The sheet of the settings.
pub const OPTIONS: &str = "Options";

/// The headings of the sheet of reasons.
pub const REASON_HEADINGS: [&str; 5] = ["applicant", "place", "reason", "text", "letter"];

/// An allocation as it was announced, before a market has looked up its names.
#[derive(Clone, Debug)]
pub struct Announcement {
    pub(crate) pairs: NamedPairs,
    pub(crate) waiting: Option<Table<3>>,
    pub(crate) reasons: Option<Table<5>>,
    /// What its sheet of options records.
    settings: Vec<Setting>,
}

/// A table with a first row of our own headings, and the column under each.
#[derive(Clone, Debug)]
pub(crate) struct Table<const N: usize> {
    grid: Grid,
    columns: [usize; N],
}

impl<const N: usize> Table<N> {
    fn of(grid: Grid, headings: [&str; N]) -> Option<Self> {
        let column = |heading: &str| grid.row(0).cells().position(|cell| fold(cell) == heading);
        let columns: Vec<_> = headings.into_iter().map(column).collect::<Option<_>>()?;
        Some(Self { columns: columns.try_into().ok()?, grid })
    }

    /// Hands the cells of each row to `take`, and places any error at that row.
    pub(crate) fn try_for_each(
        &self,
        mut take: impl FnMut([&str; N]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut rows = self.grid.rows(1);
        rows.try_for_each(|row| {
            take(self.columns.map(|at| row.raw(at))).map_err(|error| row.blame(error))
        })
    }
}

fn take_sheet(grids: &mut Vec<Grid>, name: &str) -> Option<Grid> {
    let at = grids.iter().position(|grid| grid.sheet.as_deref() == Some(name))?;
    Some(grids.remove(at))
}

fn waiting_lists(grid: Grid) -> Result<Table<3>, Error> {
    let cause = "waiting lists need the columns place, position and applicant";
    let error = grid.blame(Error::invalid(cause).advise("pass them as popmatch wrote them"));
    Table::of(grid, ["place", "position", "applicant"]).ok_or(error)
}

fn recorded_settings(options: Grid) -> Vec<Setting> {
    let setting = |row: cells::Row| Some(row.get(0).parse::<Key>().ok()?.to(row.raw(1)));
    options.rows(1).filter_map(setting).collect()
}

impl Announcement {
    /// One of which only the pairs are known.
    pub fn of_pairs(pairs: NamedPairs) -> Self {
        Self { pairs, waiting: None, reasons: None, settings: Vec::new() }
    }

    /// Reads any file of pairs. Our own workbook also has the waiting lists, the reasons, the lottery and the withdrawals.
    pub fn read(input: Input) -> Result<Self, Error> {
        if !input.holds_cells() {
            return NamedPairs::read(input).map(Self::of_pairs);
        }
        let mut grids = cells::read_all(input, &mut Vec::new())?;
        let pairs = take_sheet(&mut grids, PAIRS).unwrap_or_else(|| grids.remove(0));
        // A table that was too long for the workbook has left a single cell, which says so.
        let mut table = |name| take_sheet(&mut grids, name).filter(|grid| grid.width() > 1);
        Ok(Self {
            pairs: NamedPairs::of_table(&pairs),
            waiting: table(WAITING).map(waiting_lists).transpose()?,
            reasons: table(REASONS).and_then(|grid| Table::of(grid, REASON_HEADINGS)),
            settings: table(OPTIONS).map(recorded_settings).unwrap_or_default(),
        })
    }

    /// Takes the waiting lists from a file of their own, or from the sheet Waiting of a workbook.
    pub fn with_waiting_lists(self, input: Input) -> Result<Self, Error> {
        let mut grids = cells::read_all(input, &mut Vec::new())?;
        let grid = take_sheet(&mut grids, WAITING).unwrap_or_else(|| grids.remove(0));
        Ok(Self { waiting: Some(waiting_lists(grid)?), ..self })
    }

    /// Its pairs.
    pub fn pairs(&self) -> &NamedPairs {
        &self.pairs
    }

    /// The ties and the lottery of its round, if it records them.
    pub fn tie_settings(&self) -> impl Iterator<Item = &Setting> {
        self.settings
            .iter()
            .filter(|setting| matches!(setting.key(), Key::Ties | Key::Draw | Key::Seed))
    }

    /// Those who had withdrawn, each as `left:NAME` or `right:NAME`.
    pub(crate) fn withdrawn(&self) -> impl Iterator<Item = &str> {
        self.settings
            .iter()
            .filter(|setting| setting.key() == Key::Without)
            .filter_map(Setting::value)
    }

    /// A warning, if the order in which people were told that they wait is unknown.
    pub(crate) fn warning(&self) -> Option<Note> {
        let cause = "it has no waiting lists, so today's options give their order";
        let advice =
            message!["to follow the published lists, pass the workbook, or add `after-waiting`"];
        let warning = Note::warning(cause).advise(advice).in_file(self.pairs.source());
        self.waiting.is_none().then_some(warning)
    }
}

/// Whether these are the sheets of a workbook that holds an allocation.
pub fn is_our_workbook(grids: &[Grid]) -> bool {
    let has = |name| grids.iter().any(|grid| grid.sheet.as_deref() == Some(name));
    [PAIRS, "Places", "Unplaced"].into_iter().all(has)
}
