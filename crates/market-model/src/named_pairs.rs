//! The pairs of a matching by name, before a market has looked them up.

use market_files::cell_text::fold;
use market_files::cells::{self, Grid, Row, delimited};
use market_files::json::{Count, Name, Object, parse_file};
use market_files::{Error, Input};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::directory::Directory;
use crate::pair_names::{PairNames, PlacedBy};

/// A matching as a file or a program names it: to verify, to keep, or to fix.
///
/// ```
/// use matching_market::{NamedPairs, PairNames};
///
/// let promised = NamedPairs::new("promises", [PairNames::of("Ada", "Optics")]);
/// assert_eq!(promised.source(), "promises");
/// ```
#[derive(Clone, Debug)]
pub struct NamedPairs {
    source: String,
    form: Form,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// Pairs that are counted from 1.
    List,
    /// A table with our own headings. `has_places` says whether it has the column `right`.
    Table { has_places: bool },
    /// A table whose first two columns are the names, in an order that only the market can tell.
    TwoColumns { may_have_headings: bool },
}

#[derive(Clone, Debug)]
struct Entry {
    /// Its position in a list, or its row in a table.
    number: u32,
    /// The applicant, the place, the contract and the period.
    names: [Option<Box<str>>; 4],
    placed_by: Option<PlacedBy>,
}

impl Entry {
    fn new(number: u32, pair: PairNames) -> Self {
        let names =
            [pair.left, pair.right, pair.contract, pair.period].map(|name| name.map(Box::from));
        Self { number, names, placed_by: pair.placed_by }
    }

    fn pair(&self) -> PairNames<'_> {
        let [left, right, contract, period] = self.names.each_ref().map(Option::as_deref);
        PairNames { left, right, contract, period, placed_by: self.placed_by }
    }

    fn text(&self, column: usize) -> &str {
        self.names[column].as_deref().unwrap_or_default()
    }
}

impl NamedPairs {
    /// These pairs. Messages call them by the name of their source.
    pub fn new<'a>(
        source: impl Into<String>,
        pairs: impl IntoIterator<Item = PairNames<'a>>,
    ) -> Self {
        let entries = (1..).zip(pairs).map(|(number, pair)| Entry::new(number, pair)).collect();
        Self { source: source.into(), form: Form::List, entries }
    }

    /// Reads CSV, JSON or a workbook's first sheet.
    ///
    /// A table needs the columns `left` and `right`, or `contract`. Without those headings, its
    /// first two columns are the names. Ranks are ignored, and a row without a place is skipped.
    ///
    /// # Errors
    /// If the file is malformed.
    pub fn read(input: Input) -> Result<Self, Error> {
        if input.holds_cells() {
            return Ok(Self::of_table(&cells::read(input, None, &mut Vec::new())?));
        }
        let dialect = input.dialect;
        let text = input.into_text(&mut Vec::new())?;
        if !text.text.trim_start().starts_with('{') {
            return Ok(Self::of_table(&delimited::read(&text, dialect)?));
        }
        let file = parse_file(&text, |file: &File| file.format)?;
        Ok(Self::new(&text.name, file.matching.iter().map(|Object(pair)| pair.names())))
    }

    pub(crate) fn of_table(grid: &Grid) -> Self {
        let (form, first, columns) = match find_headings(grid) {
            Some((row, columns)) => {
                (Form::Table { has_places: columns[1].is_some() }, row + 1, columns)
            }
            None => {
                let is_wordy = |row: Row| {
                    row.len() > 1 && !row.cells().any(|cell| cell.contains(char::is_numeric))
                };
                let may_have_headings = grid.len() > 1 && is_wordy(grid.row(0));
                (Form::TwoColumns { may_have_headings }, 0, [Some(0), Some(1), None, None, None])
            }
        };
        let entry = |row: Row| {
            let cell = |column: Option<usize>| {
                column.filter(|&at| !row.get(at).is_empty()).map(|at| row.raw(at))
            };
            let [left, right, contract, period, mark] = columns.map(cell);
            let placed_by = mark.and_then(|word| word.parse().ok());
            Entry::new(row.number, PairNames { left, right, contract, period, placed_by })
        };
        Self { source: grid.source.clone(), form, entries: grid.rows(first).map(entry).collect() }
    }

    /// What messages call them, such as the name of their file.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Hands each pair to `take`, and places any error at that pair.
    #[doc(hidden)]
    pub fn try_for_each(
        &self,
        directory: &Directory,
        mut take: impl FnMut(PairNames) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (headings, is_swapped) = self.layout(directory);
        let skips_the_unplaced =
            !matches!(self.form, Form::List | Form::Table { has_places: false });
        for entry in &self.entries[headings..] {
            let mut pair = entry.pair();
            if is_swapped {
                (pair.left, pair.right) = (pair.right, pair.left);
            }
            let taken = match (pair.left, pair.right, pair.contract) {
                (Some(applicant), None, None) if skips_the_unplaced => {
                    directory.left(applicant).map(drop)
                }
                _ => take(pair),
            };
            let unit = if self.form == Form::List { "pair" } else { "row" };
            taken.map_err(|error| {
                error.at(format!("{unit} {}", entry.number)).in_file(&self.source)
            })?;
        }
        Ok(())
    }

    /// How many entries are really headings, and whether the places stand before the applicants.
    fn layout(&self, directory: &Directory) -> (usize, bool) {
        let Form::TwoColumns { may_have_headings } = self.form else { return (0, false) };
        let has_applicants =
            |column| self.entries.iter().any(|it| directory.knows_left(it.text(column)));
        let is_swapped = !has_applicants(0) && has_applicants(1);
        let (applicants, places) = if is_swapped { (1, 0) } else { (0, 1) };
        // Headings such as "Student,Project" name nobody. A misspelt pair still names someone.
        let has_headings = may_have_headings
            && !directory.knows_left(self.entries[0].text(applicants))
            && !directory.knows_right(self.entries[0].text(places));
        (usize::from(has_headings), is_swapped)
    }
}

/// The row of our own headings, and the column under each.
fn find_headings(grid: &Grid) -> Option<(usize, [Option<usize>; 5])> {
    let columns = |row: Row| {
        ["left", "right", "contract", "period", "placed_by"]
            .map(|heading| row.cells().position(|cell| fold(cell) == heading))
    };
    let mut rows = grid.rows(0).take(10).map(columns).enumerate();
    rows.find(|(_, columns)| matches!(columns, [Some(_), Some(_), ..] | [_, _, Some(_), ..]))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: Option<Count>,
    #[serde(borrow)]
    matching: Vec<Object<Pair<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pair<'a> {
    #[serde(borrow)]
    left: Option<Name<'a>>,
    right: Option<Name<'a>>,
    contract: Option<Name<'a>>,
    #[serde(rename = "left_rank")]
    _left_rank: Option<IgnoredAny>,
    #[serde(rename = "right_rank")]
    _right_rank: Option<IgnoredAny>,
    placed_by: Option<Name<'a>>,
    period: Option<Name<'a>>,
    #[serde(rename = "left_shown")]
    _left_shown: Option<IgnoredAny>,
    #[serde(rename = "right_shown")]
    _right_shown: Option<IgnoredAny>,
}

impl Pair<'_> {
    fn names(&self) -> PairNames<'_> {
        let [left, right, contract, period, mark] =
            [&self.left, &self.right, &self.contract, &self.period, &self.placed_by]
                .map(|name| name.as_ref().map(Name::as_ref));
        PairNames {
            left,
            right,
            contract,
            period,
            placed_by: mark.and_then(|word| word.parse().ok()),
        }
    }
}
