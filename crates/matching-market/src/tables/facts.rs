//! The tables that state facts about agents: capacities, supervisors' loads and attributes.

use super::capacities::{self, Columns, Limits};
use super::grid::Grid;
use super::roster::Roster;
use super::table::Table;
use super::vocabulary::SUPERVISOR;
use super::{Options, Repeats};
use crate::names::{Names, nearest};
use crate::words::{count, quoted, some};
use crate::{Error, Note, Side};

pub(super) struct Facts {
    pub(super) table: Table,
    pub(super) side: Option<Side>,
    /// `None` for a table of attributes.
    pub(super) limits: Option<Columns>,
}

impl Facts {
    pub(super) fn limits(
        side: Option<Side>,
        grid: Grid,
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let mut table = Table::new(grid, options, capacities::is_data);
        table.drop_totals(notes);
        let limits = Some(capacities::columns(&mut table)?);
        Ok(Self { table, side, limits })
    }

    pub(super) fn attributes(side: Option<Side>, grid: Grid, options: &Options) -> Self {
        Self { table: Table::new(grid, options, |_, _| false), side, limits: None }
    }

    /// Settles whose facts these are by whose names they use. Where both sides' names fit,
    /// capacities are the right side's and attributes the left side's.
    pub(super) fn settle_side(&mut self, left: &Roster, right: &Roster) {
        let [left, right] = [left, right].map(|roster| self.table.known(self.table.id, roster));
        let is_left = if self.limits.is_some() {
            left > 0.5 && left > right && !self.is_numbered()
        } else {
            left >= right
        };
        self.side.get_or_insert(if is_left { Side::Left } else { Side::Right });
    }

    /// Whether its names are numbers, which may be anyone's, under a heading that does not say.
    fn is_numbered(&self) -> bool {
        let table = &self.table;
        !table.words[table.id].has(super::vocabulary::PERSON)
            && table.sample(table.id).all(|name| super::values::whole(name).is_some())
    }

    pub(super) fn declare(&self, notes: &mut Vec<Note>) -> Result<Names, Error> {
        // A row that is given twice is an error only if its numbers differ, which `Limits` sees.
        let mut remarks = Vec::new();
        let declared = self.table.declare(Repeats::First, &mut remarks)?;
        notes.extend(
            remarks.into_iter().filter(|note| !note.to_string().contains("repeated submission")),
        );
        Ok(declared.names)
    }

    pub(super) fn read_limits(&self, limits: &mut Limits) -> Result<(), Error> {
        limits.read(&self.table, self.table.rows(), self.table.id, self.limits.unwrap_or_default())
    }

    /// The column of a table of projects that names their supervisors.
    pub(super) fn take_supervisor_column(&mut self, supervisors: &Roster) -> Option<usize> {
        let table = &self.table;
        let headed = table.free().find(|&column| table.words[column].has(SUPERVISOR));
        let column = headed
            .or_else(|| table.free().find(|&column| table.known(column, supervisors) > 0.5))?;
        self.table.take(column);
        Some(column)
    }

    pub(super) fn report(&self, whose: &str, notes: &mut Vec<Note>) {
        let what = self.limits.map_or("attributes".to_owned(), |limits| {
            capacities::describe(&self.table, limits).join(" and ")
        });
        self.table.report(&format!("read {whose} {what}"), notes);
    }
}

/// The row of each agent in a table about them, with their names in its id column. A class list
/// may also hold people who did not apply, but only a complete one shows that they are no slips.
pub(super) fn rows_by_agent<'a>(
    table: &'a Table,
    column: usize,
    roster: &Roster,
    notes: &mut Vec<Note>,
) -> Result<Vec<Option<super::grid::Row<'a>>>, Error> {
    let (mut rows, mut strangers) = (vec![None; roster.names.len()], Vec::new());
    for row in table.rows() {
        let name = table.name_in(row)?;
        let Some(agent) = roster.find(name).map_err(|error| row.blame_cell(table.id, error))?
        else {
            strangers.push((name, row));
            continue;
        };
        if let Some(earlier) = rows[agent as usize]
            .replace(row)
            .filter(|earlier| earlier.get(column) != row.get(column))
        {
            return Err(row.blame_cell(
                column,
                Error::invalid(format!(
                    "{} has another value in row {}; keep one",
                    quoted(name),
                    earlier.number
                )),
            ));
        }
    }
    let names = || strangers.iter().map(|stranger| stranger.0);
    let missing = rows.iter().position(Option::is_none);
    let slip = missing.and_then(|agent| nearest(roster.names.get(agent as u32), names()));
    if let Some((name, row)) = strangers.iter().find(|stranger| Some(stranger.0) == slip) {
        return Err(row.blame_cell(table.id, roster.names.unknown(name, roster.noun)));
    }
    let (source, unknown) = (&table.grid.source, count(strangers.len(), "row"));
    let note = Note::warning(format!(
        "{source}: ignored {unknown} whose name is in no other table: {}",
        some(names().map(quoted))
    ));
    if !strangers.is_empty() && !notes.contains(&note) {
        notes.push(note);
    }
    Ok(rows)
}
