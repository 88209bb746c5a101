//! The options for markets that come as tables.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use matching_market::{Input, Layout, Repeats, Side, Tables};

use crate::commands::rule::SideName;
use crate::outcome::Failure;

#[derive(Clone, Copy, ValueEnum)]
enum LayoutName {
    /// A column for each choice, or the whole ranking in one cell
    Lists,
    /// A column for each option; 1 is best
    Ranks,
    /// A column for each option; higher is better, and 0 is unacceptable
    Scores,
    /// A row for each pair
    Pairs,
}

impl From<LayoutName> for Layout {
    fn from(name: LayoutName) -> Self {
        [Self::Lists, Self::Ranks, Self::Scores, Self::Pairs][name as usize]
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum RepeatsName {
    Last,
    First,
    Refuse,
}

#[derive(Clone)]
struct Quota {
    heading: String,
    value: Option<String>,
    most: usize,
}

fn quota(text: &str) -> Result<Quota, &'static str> {
    let parse = |(group, most): (&str, &str)| {
        let (heading, value) = group
            .split_once(':')
            .map_or((group, None), |(heading, value)| (heading, Some(value.trim().to_owned())));
        Some(Quota { heading: heading.trim().to_owned(), value, most: most.trim().parse().ok()? })
    };
    text.rsplit_once('=')
        .and_then(parse)
        .ok_or("expected COLUMN=N or COLUMN:VALUE=N, such as Major=5")
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tables (CSV, TSV, xlsx, xls or ods; FILE#SHEET picks a sheet)")]
pub struct TableArgs {
    /// The left side's preferences, in place of MARKET
    #[arg(long, value_name = "FILE")]
    pub left: Option<PathBuf>,
    /// The right side's preferences
    #[arg(long, value_name = "FILE")]
    right: Option<PathBuf>,
    /// Capacities, and any minimums, of the side whose names it uses
    #[arg(long, value_name = "FILE")]
    capacities: Vec<PathBuf>,
    /// The same for the left side, where the names do not tell
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    left_capacities: Vec<PathBuf>,
    /// The capacity of each right agent that no table gives one
    #[arg(long, value_name = "N")]
    capacity: Option<usize>,
    /// The same for the left side
    #[arg(long, value_name = "N")]
    left_capacity: Option<usize>,
    /// The minimum of each right agent that no table gives one
    #[arg(long, value_name = "N")]
    minimum: Option<usize>,
    /// The same for the left side
    #[arg(long, value_name = "N", hide_short_help = true)]
    left_minimum: Option<usize>,
    /// Settles each table that can be read in more than one way
    #[arg(long, value_enum)]
    layout: Option<LayoutName>,
    /// Fixes the layout of the left side's table
    #[arg(
        long,
        value_enum,
        value_name = "LAYOUT",
        hide_short_help = true,
        hide_possible_values = true
    )]
    left_layout: Option<LayoutName>,
    /// Fixes the layout of the right side's table
    #[arg(
        long,
        value_enum,
        value_name = "LAYOUT",
        hide_short_help = true,
        hide_possible_values = true
    )]
    right_layout: Option<LayoutName>,
    /// Which side the rows of the right side's matrix are [default: detected]
    #[arg(long, value_enum, value_name = "SIDE", hide_short_help = true)]
    right_rows: Option<SideName>,
    /// The heading of the column that names the agents [default: detected]
    #[arg(long, value_name = "COLUMN")]
    id_column: Vec<String>,
    /// The heading of a column to ignore
    #[arg(long, value_name = "COLUMN", hide_short_help = true)]
    ignore_column: Vec<String>,
    /// A word that means "unacceptable", beside a blank, NA, N/A, none and -
    #[arg(long, value_name = "WORD", allow_negative_numbers = true)]
    unacceptable: Vec<String>,
    /// Which row counts when someone has several [default: last]
    #[arg(long, value_enum, value_name = "WHICH", hide_short_help = true)]
    repeats: Option<RepeatsName>,
    /// The right side ranks everyone by this column, lowest first
    #[arg(long, value_name = "COLUMN")]
    rank_by: Option<String>,
    /// The right side ranks everyone by this column, highest first
    #[arg(long, value_name = "COLUMN", conflicts_with = "rank_by")]
    grade_by: Option<String>,
    /// Supervisors' total loads; --capacities then gives each project's supervisor too
    #[arg(long, value_name = "FILE")]
    supervisors: Option<PathBuf>,
    /// Everyone on the left side, also those who sent no preferences
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// More columns about the side whose names it uses, for --quota, --rank-by and --grade-by
    #[arg(long, value_name = "FILE")]
    attributes: Vec<PathBuf>,
    /// The same for the right side, where the names do not tell
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    right_attributes: Vec<PathBuf>,
    /// Everyone takes at most N partners who share a value in COLUMN, or who have VALUE there
    #[arg(long, value_name = "COLUMN[:VALUE]=N", value_parser = quota)]
    quota: Vec<Quota>,
}

impl TableArgs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let lists =
            [&self.capacities, &self.left_capacities, &self.attributes, &self.right_attributes];
        [&self.left, &self.right, &self.supervisors, &self.roster]
            .into_iter()
            .flatten()
            .chain(lists.into_iter().flatten())
    }

    pub fn tables(
        &self,
        open: impl Fn(&Path) -> Result<Input, Failure>,
    ) -> Result<Tables, Failure> {
        let mut tables = Tables::new();
        // Applies a method of `Tables` once for each value that an option was given.
        macro_rules! each {
            ($($values:expr, $value:pat => $method:ident($($argument:expr),*);)*) => {$(
                for $value in $values.iter() {
                    tables = tables.$method($($argument),*);
                }
            )*};
        }
        each! {
            self.left, path => preferences(Side::Left, open(path)?);
            self.right, path => preferences(Side::Right, open(path)?);
            self.capacities, path => capacities(None, open(path)?);
            self.left_capacities, path => capacities(Some(Side::Left), open(path)?);
            self.attributes, path => attributes(None, open(path)?);
            self.right_attributes, path => attributes(Some(Side::Right), open(path)?);
            self.supervisors, path => supervisors(open(path)?);
            self.roster, path => roster(open(path)?);
            self.repeats, &name => repeats([Repeats::Last, Repeats::First, Repeats::Refuse][name as usize]);
            self.capacity, &n => capacity(Side::Right, n);
            self.left_capacity, &n => capacity(Side::Left, n);
            self.minimum, &n => minimum(Side::Right, n);
            self.left_minimum, &n => minimum(Side::Left, n);
            self.layout, &name => layout(name.into());
            self.left_layout, &name => side_layout(Side::Left, name.into());
            self.right_layout, &name => side_layout(Side::Right, name.into());
            self.right_rows, &name => right_rows(name.into());
            self.id_column, heading => id_column(heading);
            self.ignore_column, heading => ignore_column(heading);
            self.unacceptable, word => unacceptable(word);
            self.rank_by, heading => rank_by(heading);
            self.grade_by, heading => grade_by(heading);
            self.quota, quota => quota(&quota.heading, quota.value.as_deref(), quota.most);
        }
        Ok(tables)
    }
}
