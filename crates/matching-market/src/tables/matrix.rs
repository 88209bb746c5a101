//! Reading a matrix of ranks or scores, with either side as its rows.

use super::lists::Ranked;
use super::roster::Roster;
use super::table::{Spelling, Table, warn_of_look_alikes};
use super::values::Values;
use super::vocabulary::bracketed;
use crate::names::Names;
use crate::words::quoted;
use crate::{Error, Note};

/// The option that heads a column.
pub(super) fn option(table: &Table, column: usize) -> &str {
    bracketed(table.heading(column)).map_or(table.heading(column), |split| split.1)
}

/// The options as the headings declare them.
pub(super) fn declare(
    table: &Table,
    columns: &[usize],
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let spell = Spelling::new(columns.iter().map(|&column| option(table, column)));
    let mut names = Names::default();
    for &column in columns {
        names
            .declare(&spell.of(option(table, column)), "option")
            .map_err(|error| table.blame_heading(column, error))?;
    }
    warn_of_look_alikes(&table.grid.source, &names, notes);
    Ok(names)
}

/// The agent that heads each column.
pub(super) fn agents(table: &Table, columns: &[usize], roster: &Roster) -> Result<Vec<u32>, Error> {
    let mut column_of = vec![None; roster.names.len()];
    let agent = |&column: &usize| {
        let name = Some(table.heading(column))
            .filter(|heading| roster.knows(heading))
            .unwrap_or(option(table, column));
        let remedy = |error: Error| {
            Error::new(
                error.kind(),
                format!(
                    "{} If the column is about something else, pass --ignore-column",
                    error.message()
                ),
            )
        };
        let agent =
            roster.require(name).map_err(|error| table.blame_heading(column, remedy(error)))?;
        match column_of[agent as usize].replace(column) {
            None => Ok(agent),
            Some(other) => {
                let message = format!(
                    "{} already has the column {}; remove one, or pass --ignore-column",
                    quoted(name),
                    table.title(other)
                );
                Err(table.blame_heading(column, Error::invalid(message)))
            }
        }
    };
    columns.iter().map(agent).collect()
}

/// A matrix whose rows and columns have been matched to agents.
pub(super) struct Matrix<'a> {
    pub(super) table: &'a Table,
    pub(super) values: &'a Values<'a>,
    pub(super) scores: bool,
    /// Each row or column, with its agent.
    pub(super) rows: Vec<(u32, u32)>,
    pub(super) columns: Vec<(usize, u32)>,
}

impl Matrix<'_> {
    /// A list for each of the `owners`, who are the rows, or the columns if it is transposed.
    /// Equal cells are tied, in file order.
    pub(super) fn read(&self, owners: usize, transposed: bool) -> Result<Ranked, Error> {
        let mut entries = vec![Vec::new(); owners];
        for &(row, row_agent) in &self.rows {
            let row = self.table.row(row);
            for &(column, column_agent) in
                self.columns.iter().take_while(|column| column.0 < row.len())
            {
                let (owner, item) =
                    if transposed { (column_agent, row_agent) } else { (row_agent, column_agent) };
                entries[owner as usize].extend(
                    self.values.preference(row, column, self.scores)?.map(|key| (key, item)),
                );
            }
        }
        let mut ranked = Ranked::default();
        for mut list in entries {
            list.sort_by(|a, b| a.0.total_cmp(&b.0));
            ranked.add_list(list, self.scores)?;
        }
        Ok(ranked)
    }
}
