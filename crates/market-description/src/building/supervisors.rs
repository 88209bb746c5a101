//! Projects that share their supervisor's load.

use kernel::Side;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note, message};
use market_model::written::{Agents, Projects};
use market_model::{Written, projects};
use table_reading::settings::Options;
use table_reading::split::between_semicolons;

use super::attributes::rows_by_agent;
use super::capacities::Limits;
use super::declare::require;
use super::parts::Parts;

impl Parts<'_> {
    /// The supervisors of each project, of whom it has at least one.
    pub(super) fn supervisors_of(
        &self,
        projects: &Roster,
        supervisors: &Roster,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Vec<u32>>, Error> {
        let found = self.facts(Side::Right).find(|table| table.column(Role::Supervisor).is_some());
        let table = found.ok_or_else(|| {
            Error::invalid("no table says who supervises each project").advise(message![
                "use `capacities` with a table that ",
                "has a row for each project, and a column \"Supervisor\""
            ])
        })?;
        let mut all = vec![Vec::new(); projects.names.len()];
        for column in table.columns(Role::Supervisor) {
            let rows = rows_by_agent(table, Some(column), projects, notes)?;
            for (own, row) in all.iter_mut().zip(rows).filter_map(|(own, row)| Some((own, row?))) {
                for name in between_semicolons(row.get(column), |name| supervisors.knows(name)) {
                    own.push(require(supervisors, name).map_err(|it| row.blame_cell(column, it))?);
                }
            }
        }
        match projects.names.iter().zip(&all).find(|(_, own)| own.is_empty()) {
            Some((name, _)) => Err(table.grid.blame(
                Error::invalid(format!("the project {} has no supervisor", quoted(name)))
                    .advise("add one"),
            )),
            None => Ok(all),
        }
    }

    /// Takes the projects as the right side, with the supervisors' lists.
    pub(super) fn with_supervisors(
        &self,
        [students, places]: [Agents; 2],
        roster: &Roster,
        supervisors_of: &[Vec<u32>],
        notes: &mut Vec<Note>,
    ) -> Result<Written, Error> {
        let mut limits = Limits::new(roster);
        self.supervisors
            .iter()
            .try_for_each(|table| limits.read_facts(table, self.settings, notes))?;
        self.right.iter().try_for_each(|table| table.limits(Side::Right, &mut limits))?;
        let right =
            Agents { lists: places.lists, ..limits.into_agents(&Options::default(), Side::Right)? };
        let supervisors = supervisors_of.iter().map(|own| own[0]).collect();
        let all = Projects { names: places.names, capacities: places.capacities, supervisors };
        let mut market = projects::market([students, right], &all)?;
        for ((project, &minimum), own) in all.names.iter().zip(&places.minimums).zip(supervisors_of)
        {
            market.side_constraints.set_co_supervisors(project, own[0], &own[1..]);
            market.side_constraints.set_project_minimum(project, minimum);
        }
        Ok(market)
    }
}
