//! Projects that share their supervisor's load.

use kernel::Side;
use market_files::cells::Row;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note, message};
use market_model::written::{Agents, Projects};
use market_model::{Written, projects};
use table_reading::settings::Options;

use super::attributes::rows_by_agent;
use super::capacities::Limits;
use super::declare::require;
use super::parts::Parts;

impl Parts<'_> {
    pub(super) fn supervisor_of(
        &self,
        projects: &Roster,
        supervisors: &Roster,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<u32>, Error> {
        let found = self
            .facts(Side::Right)
            .find_map(|table| Some((table, table.column(Role::Supervisor)?)));
        let (table, column) = found.ok_or_else(|| {
            Error::invalid("no table says who supervises each project").advise(message![
                "use `capacities` with a table that ",
                "has a row for each project, and a column \"Supervisor\""
            ])
        })?;
        let supervisor = |(row, name): (Option<Row>, &str)| match row
            .filter(|row| !row.get(column).is_empty())
        {
            Some(row) => {
                require(supervisors, row.get(column)).map_err(|error| row.blame_cell(column, error))
            }
            None => Err(table.grid.blame(
                Error::invalid(format!("the project {} has no supervisor", quoted(name)))
                    .advise("add one"),
            )),
        };
        rows_by_agent(table, Some(column), projects, notes)?
            .into_iter()
            .zip(projects.names.iter())
            .map(supervisor)
            .collect()
    }

    /// Takes the projects as the right side, with the supervisors' lists.
    pub(super) fn with_supervisors(
        &self,
        [students, places]: [Agents; 2],
        roster: &Roster,
        supervisors: Vec<u32>,
        notes: &mut Vec<Note>,
    ) -> Result<Written, Error> {
        let mut limits = Limits::new(roster);
        self.supervisors
            .iter()
            .try_for_each(|table| limits.read_facts(table, self.settings, notes))?;
        self.right.iter().try_for_each(|table| table.limits(Side::Right, &mut limits))?;
        let right =
            Agents { lists: places.lists, ..limits.into_agents(&Options::default(), Side::Right)? };
        let all = Projects { names: places.names, capacities: places.capacities, supervisors };
        let mut market = projects::market([students, right], &all)?;
        for (project, &minimum) in all.names.iter().zip(&places.minimums) {
            market.side_constraints.set_project_minimum(project, minimum);
        }
        Ok(market)
    }
}
