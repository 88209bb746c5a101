//! Telling each table's layout, with the help of the names in the others.

use super::detect::is_bare_list;
use super::facts::Facts;
use super::grid::Grid;
use super::preferences::Preferences;
use super::roles::Roles;
use super::roster::Roster;
use super::table::Table;
use super::{Options, matrix};
use crate::names::{Names, nearest};
use crate::words::quoted;
use crate::{Error, Note, Side};

/// The tables, each with its layout known.
pub(super) struct Parts {
    pub(super) options: Options,
    pub(super) left: Preferences,
    pub(super) right: Option<Preferences>,
    pub(super) facts: Vec<Facts>,
    pub(super) supervisors: Option<Facts>,
}

fn gather<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Names, Error> {
    let mut gathered = Names::default();
    names
        .into_iter()
        .filter(|name| !name.is_empty())
        .try_for_each(|name| gathered.intern(name).map(drop))?;
    Ok(gathered)
}

/// Some of a grid's cells, from its first rows and columns.
fn corner(grid: &Grid) -> impl Iterator<Item = &str> {
    grid.rows(0).take(60).flat_map(|row| row.cells().take(60))
}

impl Parts {
    pub(super) fn new(
        roles: Roles,
        options: Options,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let Roles { preferences: [left, right], capacities, attributes, supervisors, .. } = roles;
        let left = left.ok_or_else(|| {
            Error::invalid("no table holds the left side's preferences; pass --left")
        })?;
        let limits =
            capacities.into_iter().map(|(side, grid)| Facts::limits(side, grid, &options, notes));
        let mut facts = limits.collect::<Result<Vec<_>, _>>()?;
        facts.extend(
            attributes.into_iter().map(|(side, grid)| Facts::attributes(side, grid, &options)),
        );
        let supervisors = supervisors
            .map(|grid| Facts::limits(Some(Side::Right), grid, &options, notes))
            .transpose()?;

        // The right side's names lie along an edge of its table, and in the tables of capacities.
        let edges = right.iter().flat_map(|grid| {
            let options = grid.rows(0).take(3).flat_map(|row| row.cells().skip(1).take(5000));
            grid.rows(0).map(|row| row.get(0)).chain(
                options
                    .map(|cell| super::vocabulary::bracketed(cell).map_or(cell, |split| split.1)),
            )
        });
        let places =
            facts.iter().filter(|facts| facts.limits.is_some() && facts.side != Some(Side::Left));
        let hints = gather(
            places
                .flat_map(|facts| facts.table.rows().map(|row| row.get(facts.table.id)))
                .chain(edges),
        )?;
        let (hints, elsewhere) = (Roster::new(&hints, ""), gather(right.iter().flat_map(corner))?);
        let mut table = Table::new(left, &options, |grid, first| is_bare_list(grid, first, &hints));
        table.match_id(&elsewhere);
        reserve(&mut table, &options);
        let left = Preferences::new(
            table,
            Side::Left,
            [&Roster::new(&elsewhere, ""), &hints],
            None,
            &options,
            notes,
        )?;

        let students = Roster::new(&left.declared.names, "");
        let headings =
            (0..left.table.words.len()).map(|column| matrix::option(&left.table, column));
        let cells = left.table.rows().take(300).flat_map(|row| {
            (0..row.len().min(60))
                .filter(|&column| column != left.table.id)
                .map(move |column| row.get(column))
        });
        let mentions = gather(headings.chain(cells))?;
        let places = Roster::new(&mentions, "");
        let right = right.map(|grid| {
            let mut table =
                Table::new(grid, &options, |grid, first| is_bare_list(grid, first, &students));
            reserve(&mut table, &options);
            Preferences::new(
                table,
                Side::Right,
                [&students, &places],
                Some(&left.table),
                &options,
                notes,
            )
        });
        let right = right.transpose()?;
        for facts in &mut facts {
            facts.settle_side(&students, &places);
            facts.table.match_id(if facts.side == Some(Side::Left) {
                students.names
            } else {
                &mentions
            });
            reserve(&mut facts.table, &options);
        }
        drop(students);
        let parts = Self { options, left, right, facts, supervisors };
        parts
            .options
            .id_columns
            .iter()
            .chain(&parts.options.ignored)
            .try_for_each(|heading| parts.require_heading(heading))?;
        Ok(parts)
    }

    pub(super) fn preferences(&self) -> impl Iterator<Item = &Preferences> {
        [&self.left].into_iter().chain(&self.right)
    }

    pub(super) fn require_heading(&self, heading: &str) -> Result<(), Error> {
        let facts = || self.facts.iter().chain(&self.supervisors).map(|facts| &facts.table);
        let tables = || self.preferences().map(|preferences| &preferences.table).chain(facts());
        if tables().any(|table| table.headed(heading).next().is_some()) {
            return Ok(());
        }
        let near = nearest(heading, tables().flat_map(Table::headings))
            .map_or(String::new(), |near| format!("; did you mean {}?", quoted(near)));
        Err(Error::invalid(format!("no table has a column {}{near}", quoted(heading))))
    }
}

/// Keeps the columns of the master order and the quotas from being read as anything else.
fn reserve(table: &mut Table, options: &Options) {
    let headings = options
        .order
        .iter()
        .map(|order| &order.0)
        .chain(options.quotas.iter().map(|quota| &quota.heading));
    let columns: Vec<_> = headings.flat_map(|heading| table.headed(heading)).collect();
    columns.into_iter().for_each(|column| table.take(column));
}
