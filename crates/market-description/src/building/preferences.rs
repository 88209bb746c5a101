//! One side's table of preferences, and which of its rows count.

use kernel::Side;
use market_files::Error;
use market_files::cells::Row;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use table_reading::settings::Settings;
use table_reading::table::{Shape, Table};
use table_reading::values::Values;

use super::declare::{Declared, require};

pub(super) struct Preferences<'a> {
    pub(super) table: &'a Table,
    pub(super) settings: &'a Settings,
    pub(super) values: Values<'a>,
    pub(super) shape: Shape,
    /// The agents whom the rows are about. A table of pairs has no row for an agent.
    pub(super) declared: Declared,
}

impl<'a> Preferences<'a> {
    /// The side whose agents the rows are about.
    pub(super) fn rows_side(&self) -> Side {
        if self.table.has_names() { self.table.side } else { self.table.side.other() }
    }

    pub(super) fn is_pairs(&self) -> bool {
        matches!(self.shape, Shape::Pairs)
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
