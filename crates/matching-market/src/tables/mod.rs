//! Markets from the tables that organisers keep.

mod assemble;
mod capacities;
pub(crate) mod cell;
pub(crate) mod delimited;
mod detect;
mod facts;
mod forbid;
mod full_name;
pub(crate) mod grid;
mod lists;
mod matrix;
mod pairs;
pub(crate) mod pairs_write;
mod parts;
mod preferences;
pub(crate) mod projects;
mod quotas;
mod roles;
pub(crate) mod roster;
pub(crate) mod sheet;
mod table;
#[cfg(feature = "spreadsheets")]
mod unpacked;
mod values;
mod vocabulary;
#[cfg(feature = "spreadsheets")]
mod workbook;

use std::fmt;

use crate::description::saturate;
use crate::{Description, Error, Input, Side};

/// How a table holds preferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A column for each choice, or the whole ranking in one cell.
    Lists,
    /// A column for each option, holding its rank: 1 is best.
    Ranks,
    /// A column for each option, holding a score: higher is better, and 0 is unacceptable.
    Scores,
    /// A row for each pair, with one side's rank or both.
    Pairs,
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["lists", "ranks", "scores", "pairs"][*self as usize])
    }
}

/// Which row counts when an agent has several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeats {
    /// The last in the file, which in a form export is the latest.
    #[default]
    Last,
    /// The first in the file.
    First,
    /// None: it is an error.
    Refuse,
}

/// Reads a market from tables: CSV, TSV, or with the `spreadsheets` feature xlsx, xls and ods.
///
/// The layout of each is detected, and the description's [notes](Description::notes) say how it
/// was read. Error messages name the command-line flag that matches each method here.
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
    options: Options,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Options {
    layout: Option<Layout>,
    layouts: [Option<Layout>; 2],
    right_rows: Option<Side>,
    id_columns: Vec<String>,
    ignored: Vec<String>,
    unacceptable: Vec<String>,
    repeats: Repeats,
    capacity: [Option<u32>; 2],
    minimum: [Option<u32>; 2],
    /// The column of the master order, and whether higher is better.
    order: Option<(String, bool)>,
    quotas: Vec<quotas::Quota>,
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
    /// agent ties all its applicants, and [`Ties`](crate::Ties) decides.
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

    /// Adds a word that means "unacceptable", beside a blank, `NA`, `N/A`, `none` and `-`.
    #[must_use]
    pub fn unacceptable(mut self, word: &str) -> Self {
        self.options.unacceptable.push(cell::fold(word));
        self
    }

    /// Says which row counts when an agent has several.
    #[must_use]
    pub fn repeats(mut self, repeats: Repeats) -> Self {
        self.options.repeats = repeats;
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

    /// Every right agent ranks the left side by this column, lowest first.
    #[must_use]
    pub fn rank_by(mut self, heading: impl Into<String>) -> Self {
        self.options.order = Some((heading.into(), false));
        self
    }

    /// Every right agent ranks the left side by this column, highest first.
    #[must_use]
    pub fn grade_by(mut self, heading: impl Into<String>) -> Self {
        self.options.order = Some((heading.into(), true));
        self
    }

    /// Lets each agent hold at most `most` partners who share a value in this column, or who have
    /// the one given value. The column may be in any table about the partners.
    #[must_use]
    pub fn quota(mut self, heading: impl Into<String>, value: Option<&str>, most: usize) -> Self {
        let (heading, value, most) =
            (heading.into(), value.map(str::to_owned), saturate(most as u64));
        self.options.quotas.push(quotas::Quota { heading, value, most });
        self
    }

    /// Reads the tables, in about linear time.
    ///
    /// # Errors
    /// With the row, the column and the cause. [`ErrorKind::Ambiguous`](crate::ErrorKind::Ambiguous)
    /// names the option that settles a table with several readings.
    pub fn read(mut self) -> Result<Description, Error> {
        let Some(input) = self.market.take() else {
            return assemble::read(self, Vec::new(), Vec::new());
        };
        let (name, mut notes) = (input.name.clone(), Vec::new());
        match crate::formats::read(input, &mut notes)? {
            crate::formats::Contents::Tables(grids) => assemble::read(self, grids, notes),
            crate::formats::Contents::Market(market) if self.is_empty() => Ok(*market),
            _ => Err(Error::unsupported(
                "this is a market file, and the options for tables do not apply to it",
            )
            .in_file(&name)),
        }
    }

    fn is_empty(&self) -> bool {
        let inputs = self.preferences.iter().chain([&self.supervisors]).flatten().count();
        inputs + self.capacities.len() + self.attributes.len() == 0
            && self.options == Options { layout: self.options.layout, ..Options::default() }
    }
}
