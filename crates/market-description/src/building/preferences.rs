//! One side's table of preferences, and which of its rows count.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use kernel::Side;
use market_files::cells::Row;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note};
use table_reading::scale;
use table_reading::settings::Settings;
use table_reading::table::{Shape, Table};
use table_reading::values::{Value, Values};

use super::declare::{Declared, note_of_dropped, require};

pub(super) struct Preferences<'a> {
    pub(super) table: &'a Table,
    pub(super) settings: &'a Settings,
    pub(super) values: Values<'a>,
    pub(super) shape: Shape,
    /// The agents whom the rows are about. A table of pairs has no row for an agent.
    pub(super) declared: Declared,
    /// The unknown names that have been left out of its lists. Both sides may read it at once.
    pub(super) dropped: Mutex<BTreeSet<String>>,
}

impl<'a> Preferences<'a> {
    /// The side whose agents the rows are about.
    pub(super) fn rows_side(&self) -> Side {
        if self.table.has_names() { self.table.side } else { self.table.side.other() }
    }

    pub(super) fn is_pairs(&self) -> bool {
        matches!(self.shape, Shape::Pairs)
    }

    /// Whether a name is to be left out of a list, since no table declares it.
    #[inline]
    pub(super) fn drops(&self, name: &str, roster: &Roster) -> bool {
        let drops = self.settings.drops_unknown
            && !roster.knows(name)
            && !self.values.is_unacceptable(name)
            && !self.settings.is_cutoff(name);
        if drops {
            self.dropped.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned());
        }
        drops
    }

    pub(super) fn note_of_dropped(&self) -> Option<Note> {
        let dropped = self.dropped.lock().unwrap_or_else(PoisonError::into_inner);
        note_of_dropped(&dropped, &self.table.grid.source)
    }

    /// A key that sorts better cells first, or `None` for an unacceptable one.
    #[inline]
    pub(super) fn key(&self, row: Row, column: usize, role: Role) -> Result<Option<f64>, Error> {
        let (values, cell) = (&self.values, row.get(column));
        values.preference(row, column, role).map_err(|error| match values.of(cell) {
            Value::Text => {
                row.blame_cell(column, scale::question(self.table, values, column, role, cell))
            }
            _ => error,
        })
    }

    /// The rows that count.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.declared.rows.iter().map(|&at| self.table.grid.row(at as usize))
    }

    /// Each row that counts, with its agent in the roster.
    pub(super) fn row_agents(&self, roster: &Roster) -> Result<Vec<(Row<'a>, u32)>, Error> {
        let (table, mut taken) = (self.table, vec![false; roster.names.len()]);
        let agent = |(row, name): (Row<'a>, &str)| {
            let agent = require(roster, name)
                .map_err(|error| table.blame_name(table.row_role(), row, error))?;
            if std::mem::replace(&mut taken[agent as usize], true) {
                let name = quoted(roster.names.get(agent));
                return Err(row.blame(
                    Error::invalid(format!("{name} already has a row under another spelling"))
                        .advise("keep one"),
                ));
            }
            Ok((row, agent))
        };
        self.rows().zip(self.declared.names.iter()).map(agent).collect()
    }
}
