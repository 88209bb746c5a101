//! Which table is which: from the options, or from the sheets of one workbook.

use std::sync::Arc;

use kernel::Side;
use market_files::cells::{Grid, sheet_names};
use market_files::phrases::{quoted, some};
use market_files::statement::{TableId, TableKind};
use market_files::{Error, Key, Note, message};

use crate::purpose::{Purpose, turn};
use crate::settings::Settings;
use crate::table::{Table, Tableset};

/// The grids of one market, each with its purpose.
#[derive(Debug, Default)]
pub struct Sheets {
    /// The applicants' preferences, and the places' rankings.
    pub preferences: [Option<Arc<Grid>>; 2],
    /// Each with its side, unless its names are to tell.
    pub facts: Vec<(TableKind, Option<Side>, Arc<Grid>)>,
    /// The tables of forbidden pairs.
    pub forbidden: Vec<Grid>,
    /// Each with whether its groups stay together or apart.
    pub groups: Vec<(Key, Grid)>,
    /// Which sheets were taken for preferences, which any error mentions.
    pub guess: Option<Note>,
}

impl Sheets {
    /// Adds a table of facts. One of the less usual side is of a kind of its own.
    pub fn add(&mut self, kind: TableKind, side: Option<Side>, grid: impl Into<Arc<Grid>>) {
        let kind = match (kind, side) {
            (TableKind::Capacities, Some(Side::Left)) => TableKind::LeftCapacities,
            (TableKind::Attributes, Some(Side::Right)) => TableKind::RightAttributes,
            _ => kind,
        };
        self.facts.push((kind, side, grid.into()));
        self.facts.sort_by_key(|facts| facts.0);
    }

    /// Lays out each grid as a table. Those of forbidden pairs are left.
    pub fn lay_out(&self, settings: &mut Settings) -> Result<Tableset, Error> {
        let [left, right] = self.preferences.clone();
        let has_a_roster = self.facts.iter().any(|facts| facts.0 == TableKind::Roster);
        if left.is_none() && (right.is_some() || !has_a_roster) {
            let error = Error::invalid("no table holds the applicants' preferences");
            return Err(error.advise(message!["use `left`"]));
        }
        let lay_out = |kind: TableKind, grid: Option<Arc<Grid>>| {
            grid.map(|grid| Table::lay_out(kind.into(), grid, settings)).transpose()
        };
        let mut tables = Tableset {
            left: lay_out(TableKind::Left, left)?,
            right: lay_out(TableKind::Right, right)?,
            facts: Vec::new(),
        };
        for (kind, side, grid) in self.facts.iter().cloned() {
            let earlier = tables.facts.iter().filter(|table| table.id.kind() == kind).count();
            let mut table = Table::lay_out(TableId::new(kind, earlier), grid, settings)?;
            (table.side, table.has_stated_side) = (side.unwrap_or(table.side), side.is_some());
            tables.facts.push(table);
        }
        for statement in settings.options.reading.statements() {
            if let Some(id) =
                statement.table().filter(|&id| tables.all().all(|table| table.id != id))
            {
                let given = some(tables.all().map(|table| table.id));
                return Err(Error::invalid(message![
                    statement,
                    format!(": there is no table {id}, only {given}")
                ]));
            }
        }
        tables.resolve(&mut settings.options)?;
        Ok(tables)
    }

    /// Gives each sheet the role that its name or its shape suggests. Of two sheets of preferences
    /// whose names say nothing, the first is the left side's.
    pub fn cast(&mut self, sheets: Vec<Grid>, notes: &mut Vec<Note>) -> Result<(), Error> {
        let (all, alone) = (sheet_names(&sheets), sheets.len() == 1);
        let mut preferences = Vec::new();
        for mut sheet in sheets {
            let has_supervisors = self.facts.iter().any(|facts| facts.0 == TableKind::Supervisors);
            notes.append(&mut sheet.warnings);
            let purpose = match alone {
                true => Purpose::Preferences(None),
                false => Purpose::of(sheet.sheet.as_deref().unwrap_or(""), &sheet),
            };
            match purpose {
                Purpose::Remarks => {
                    notes.push(Note::info("ignored, as it holds no table").in_file(&sheet.source))
                }
                Purpose::Forbidden => self.forbidden.push(sheet),
                Purpose::Groups(key) => self.groups.push((key, sheet)),
                Purpose::Attributes(side) => self.add(TableKind::Attributes, side, sheet),
                Purpose::Supervisors if has_supervisors => {}
                Purpose::Supervisors => self.add(TableKind::Supervisors, Some(Side::Right), sheet),
                Purpose::Capacities(side) => self.add(TableKind::Capacities, side, sheet),
                Purpose::Preferences(side) => preferences.push((side, sheet)),
            }
        }
        preferences.sort_by_key(|&(side, _)| turn(side));
        if !alone && !preferences.is_empty() {
            let names = some(
                preferences.iter().filter_map(|(_, sheet)| sheet.sheet.as_deref()).map(quoted),
            );
            let note = Note::info(format!("the sheets taken for preferences are {names}"));
            self.guess = Some(note.advise(message![
                "if that is wrong, hide a sheet, or name each as in `left=FILE#SHEET`"
            ]));
        }
        for (_, sheet) in preferences {
            let Some(free) = self.preferences.iter_mut().find(|slot| slot.is_none()) else {
                let example = format!("FILE#{}", sheet.sheet.as_deref().unwrap_or("SHEET"));
                let cause = format!("cannot tell the role of this table among {all}");
                return Err(sheet.blame(
                    Error::ambiguous(cause)
                        .advise(message!["name each, as in ", Key::Left.to(example)]),
                ));
            };
            *free = Some(sheet.into());
        }
        Ok(())
    }
}
