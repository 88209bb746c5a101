//! The names that one table tells of, before the others are read.

use kernel::Side;
use market_files::Error;
use market_files::names::Names;
use market_files::roster::Roster;
use market_files::statement::{Role, TableKind};

use super::names;
use super::profile::Content;
use crate::labels;
use crate::sampling::SAMPLE;
use crate::settings::Settings;
use crate::split::{separator, split};
use crate::table::{Shape, Table, Tableset};
use crate::values::{Values, whole};
use crate::vocabulary::{CAPACITY, MINIMUM, RANK, SCORE};

/// What the left side's choices may name, by where the names stand.
pub(super) struct Hints {
    sure: Vec<Names>,
    /// These may be the left side's own names instead.
    unsure: Vec<Names>,
}

fn join<'a>(groups: impl Iterator<Item = &'a Names>) -> Result<Names, Error> {
    Names::gather(groups.flat_map(Names::iter))
}

fn cells(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    table.rows().map(move |row| row.get(column))
}

impl Hints {
    pub(super) fn gather(tables: &Tableset, settings: &Settings) -> Result<Self, Error> {
        let resolve = |name| settings.aliases.resolve(name);
        let mut this = Self {
            sure: vec![Names::gather(
                tables.left.iter().flat_map(|left| &left.grid.options).map(|name| &name[..]),
            )?],
            unsure: Vec::new(),
        };
        for table in tables.facts.iter().filter(|table| table.id.kind() == TableKind::Capacities) {
            let others = names::alternatives(table, settings)
                .into_iter()
                .flat_map(|column| cells(table, column));
            let names = Names::gather(table.names(Role::Name).chain(others).map(resolve))?;
            if table.has_stated_side { this.sure.push(names) } else { this.unsure.push(names) }
        }
        // With supervisors, the right side's table does not name the projects.
        let Some(right) =
            tables.right.as_ref().filter(|_| tables.of_kind(TableKind::Supervisors).is_none())
        else {
            return Ok(this);
        };
        // Its names lie along one edge, and its first row may be data.
        let stated = right.peek(Role::Name, settings).first().copied();
        let column =
            stated.or_else(|| names::candidates(right, settings).first().copied()).unwrap_or(0);
        let edge = Names::gather(
            [right.heading(column)].into_iter().chain(cells(right, column)).map(resolve),
        )?;
        let values = Values::new(settings, &right.grid);
        let heads_an_option = |&other: &usize| {
            let words = right.words(other);
            other != column
                && !words.is_only(&[RANK, SCORE, CAPACITY, MINIMUM])
                && words.numbered().is_none_or(|(_, rest)| !rest.is_about(RANK))
                && Content::of(right, other, &values).is_values()
        };
        let options = Vec::from_iter((0..right.width().min(5000)).filter(heads_an_option));
        let options = labels::options(right, &options, &Roster::new(&Names::default(), ""));
        if options.is_empty() && right.width() > 3 {
            this.sure.push(edge);
        } else {
            this.unsure.extend([edge, Names::gather(options.into_iter().map(resolve))?]);
        }
        Ok(this)
    }

    pub(super) fn all(&self) -> Result<Names, Error> {
        join(self.sure.iter().chain(&self.unsure))
    }

    /// The hints without those that prove to be the left side's own names, if any do.
    pub(super) fn without(&self, left: &Table) -> Result<Option<Names>, Error> {
        // Numbers may be anyone's.
        let own = Vec::from_iter(
            left.names(Role::Name).take(SAMPLE).filter(|name| whole(name).is_none()),
        );
        let is_other = |names: &&Names| {
            2 * own.iter().filter(|name| names.find(name).is_some()).count() <= own.len()
        };
        let others = Vec::from_iter(self.unsure.iter().filter(is_other));
        (others.len() < self.unsure.len()).then(|| join(self.sure.iter().chain(others))).transpose()
    }
}

/// The partners that the first rows of a table mention, once it has its reading.
pub(super) fn mentions(table: &Table, known: &Roster, settings: &Settings) -> Result<Names, Error> {
    let rows = table.rows().take(SAMPLE);
    match table.shape() {
        Shape::Grid { columns, .. } => Names::gather(labels::options(table, &columns, known)),
        Shape::Pairs => Names::gather(table.names(Role::Partner).take(100 * SAMPLE)),
        Shape::Ranking(column) => {
            let separator = separator(table, column, known, settings);
            Names::gather(rows.flat_map(|row| split(row.get(column), separator, known)))
        }
        Shape::Choices(columns) => Names::gather(
            rows.flat_map(|row| columns.iter().take(60).map(move |&column| row.get(column))),
        ),
    }
}

/// The left side's names, and some of the right side's, as the left side's table has them.
pub(super) fn from_left(
    left: &Table,
    places: &Names,
    settings: &Settings,
) -> Result<(Names, Names), Error> {
    let resolve = |name| settings.aliases.resolve(name);
    let rows = Names::gather(left.names(left.row_role()).map(resolve))?;
    let others = mentions(left, &settings.roster(places, ""), settings)?;
    let mut sides =
        [rows, Names::gather(others.iter().map(|name| settings.aliases.resolve(name)))?];
    if !left.has_names() {
        sides.swap(Side::Left as usize, Side::Right as usize);
    }
    Ok(sides.into())
}
