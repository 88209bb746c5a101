//! The agents, lists and limits in a table of preferences, by the reader for its shape.

use std::borrow::Cow;

use kernel::Side;
use market_files::cells::Row;
use market_files::names::Names;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note};
use table_reading::settings::Settings;
use table_reading::table::{Shape, Table};
use table_reading::values::Values;

use super::capacities::Limits;
use super::declare::Declared;
use super::matrix::{self, Matrix};
use super::mentions::mentioned;
use super::preferences::Preferences;
use super::ranked::Ranked;
use super::submissions::submissions;
use super::{choices, pairs};

impl<'a> Preferences<'a> {
    pub(super) fn new(
        table: &'a Table,
        other: Option<&Table>,
        settings: &'a Settings,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let shape = table.shape();
        let declared = match shape {
            Shape::Pairs => {
                let elsewhere = other.map(Table::corner).transpose()?.unwrap_or_default();
                Declared {
                    names: pairs::declare(table, Role::Name, &elsewhere, settings, notes)?,
                    rows: Vec::new(),
                }
            }
            _ => submissions(table, settings, notes)?,
        };
        let values = Values::new(settings, &table.grid);
        Ok(Self { table, settings, values, shape, declared, dropped: Default::default() })
    }

    /// Whether the table ranks for this side: a table of pairs may do so for both.
    pub(super) fn ranks_for(&self, side: Side) -> bool {
        side == self.table.side || pairs::ranks(self.table, side).is_some()
    }

    /// The agents whose preferences these are.
    pub(super) fn owners(&self, notes: &mut Vec<Note>) -> Result<Cow<'_, Names>, Error> {
        match &self.shape {
            Shape::Grid { columns, .. } if !self.table.has_names() => {
                matrix::declare(self, columns, notes).map(Cow::Owned)
            }
            _ => Ok(Cow::Borrowed(&self.declared.names)),
        }
    }

    /// The partners that the table mentions, for when no other declares them.
    pub(super) fn partners(&self, notes: &mut Vec<Note>) -> Result<Names, Error> {
        match &self.shape {
            Shape::Pairs => {
                pairs::declare(self.table, Role::Partner, &Names::default(), self.settings, notes)
            }
            Shape::Grid { .. } if !self.table.has_names() => Ok(self.declared.names.clone()),
            Shape::Grid { columns, .. } => matrix::declare(self, columns, notes),
            Shape::Choices(columns) => mentioned(self, columns),
            Shape::Ranking(column) => mentioned(self, &[*column]),
        }
    }

    pub(super) fn lists(
        &self,
        side: Side,
        rosters: [&Roster; 2],
        notes: &mut Vec<Note>,
    ) -> Result<Ranked, Error> {
        let columns = match &self.shape {
            Shape::Pairs => return pairs::read(self, side, rosters, notes),
            Shape::Grid { columns, role } => {
                let options = matrix::agents(self, columns, rosters[self.rows_side().other()])?;
                let matrix = Matrix {
                    preferences: self,
                    role: *role,
                    rows: self.row_agents(rosters[self.rows_side()])?,
                    options,
                };
                return matrix.read(rosters[side].names.len());
            }
            Shape::Choices(columns) => &columns[..],
            Shape::Ranking(column) => std::slice::from_ref(column),
        };
        let mut ranked = choices::read(self, columns, rosters[side.other()], notes)?;
        if self.declared.names != *rosters[side].names {
            let owners = Vec::from_iter(self.row_agents(rosters[side])?.iter().map(|row| row.1));
            ranked.lists = ranked.lists.by_owner(&owners, rosters[side].names.len())?;
            ranked.refused.iter_mut().for_each(|[agent, _]| *agent = owners[*agent as usize]);
        }
        Ok(ranked)
    }

    /// Takes what the table says about one side's capacities and minimums.
    pub(super) fn limits(&self, side: Side, limits: &mut Limits) -> Result<(), Error> {
        let table = self.table;
        let role = table.role_of(side);
        match &self.shape {
            Shape::Pairs => {
                let is_named = |row: &Row| {
                    !table.name(role, *row).is_empty()
                        && !self.settings.is_cutoff(table.name(role, *row))
                };
                limits.read(table, table.rows().filter(is_named), role)
            }
            _ if side == self.rows_side() => limits.read(table, self.rows(), role),
            Shape::Grid { columns, .. } => {
                for &(role, row, _) in table.special_rows.iter().filter(|row| row.0 != Role::Ignore)
                {
                    for (column, agent) in matrix::agents(self, columns, limits.roster)? {
                        let given = [Role::Minimum, Role::Capacity]
                            .map(|limit| (limit == role).then_some(column));
                        agent.map_or(Ok(()), |agent| {
                            limits.set(agent, table.grid.row(row as usize), given)
                        })?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
