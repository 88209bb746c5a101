//! Which table is which: from the options, or from the sheets of one workbook.

use super::values::whole;
use super::vocabulary::{self as vocabulary, Words};
use super::{Settings, Table, Tableset};
use crate::Key;
use crate::message::{Message, message};
use crate::statement::{TableId, TableKind};
use crate::tables::cells::{Grid, sheet_names};
use crate::words::{quoted, some};
use crate::{Error, ErrorKind, Note, Side};

/// The grids of one market, each with its purpose.
#[derive(Default)]
pub(crate) struct Sheets {
    pub(crate) preferences: [Option<Grid>; 2],
    /// Each with its side, unless its names are to tell.
    pub(crate) facts: Vec<(TableKind, Option<Side>, Grid)>,
    pub(crate) forbidden: Vec<Grid>,
    /// Which sheets were taken for preferences, as a remark for the end of an error.
    pub(crate) guesses: Message,
}

impl Sheets {
    pub(crate) fn add_capacities(&mut self, side: Option<Side>, grid: Grid) {
        let kind = if side == Some(Side::Left) {
            TableKind::LeftCapacities
        } else {
            TableKind::Capacities
        };
        self.facts.push((kind, side, grid));
    }

    pub(crate) fn add_attributes(&mut self, side: Option<Side>, grid: Grid) {
        let kind = if side == Some(Side::Right) {
            TableKind::RightAttributes
        } else {
            TableKind::Attributes
        };
        self.facts.push((kind, side, grid));
    }

    /// Lays out each grid as a table. Those of forbidden pairs are left.
    pub(crate) fn lay_out(&mut self, settings: &Settings) -> Result<Tableset, Error> {
        let [left, right] = std::mem::take(&mut self.preferences);
        let left = left.ok_or_else(|| {
            Error::invalid(message!["no table holds the left side's preferences; use ", Key::Left])
        })?;
        let mut tables = Tableset {
            left: Table::lay_out(TableKind::Left.into(), left, settings)?,
            right: right
                .map(|grid| Table::lay_out(TableKind::Right.into(), grid, settings))
                .transpose()?,
            facts: Vec::new(),
        };
        self.facts.sort_by_key(|facts| facts.0);
        for (kind, side, grid) in self.facts.drain(..) {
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
        Ok(tables)
    }

    /// Gives each sheet the role that its name or its shape suggests. Of two sheets of preferences
    /// whose names say nothing, the first is the left side's.
    pub(crate) fn cast(&mut self, sheets: Vec<Grid>, notes: &mut Vec<Note>) -> Result<(), Error> {
        let (all, alone) = (sheet_names(&sheets), sheets.len() == 1);
        let mut preferences = Vec::new();
        for mut sheet in sheets {
            let name = Words::of(sheet.sheet.as_deref().unwrap_or(""));
            let is_right = name.has(vocabulary::PLACE)
                || name.has(vocabulary::SUPERVISOR)
                || name.has("hospitals schools centres centers places");
            let side = name
                .has(vocabulary::PERSON)
                .then_some(Side::Left)
                .or(is_right.then_some(Side::Right));
            let has_supervisors = self.facts.iter().any(|facts| facts.0 == TableKind::Supervisors);
            notes.append(&mut sheet.warnings);
            match () {
                _ if alone => preferences.push((None, sheet)),
                _ if name.has("readme instructions notes about help")
                    || sheet.rows(0).all(|row| row.len() < 2) =>
                {
                    notes.push(Note::info(format!(
                        "{}: ignored, as it holds no table",
                        sheet.source
                    )));
                }
                _ if name.has("forbid forbidden excluded exclusions conflicts") => {
                    self.forbidden.push(sheet)
                }
                _ if name.has("attributes info information") && !heads_a_capacity(&sheet)
                    || holds_only_attributes(&sheet) =>
                {
                    self.add_attributes(side, sheet)
                }
                _ if name.has(vocabulary::SUPERVISOR) && holds_only_limits(&sheet) => {
                    if !has_supervisors {
                        self.facts.push((TableKind::Supervisors, Some(Side::Right), sheet));
                    }
                }
                _ if holds_only_limits(&sheet) || name.has("capacity capacities") => {
                    self.add_capacities(side, sheet)
                }
                _ => preferences.push((side, sheet)),
            }
        }
        preferences.sort_by_key(|(side, _)| side.map_or(1, |side| 2 * side as u8));
        if !alone && !preferences.is_empty() {
            let names = some(
                preferences.iter().filter_map(|(_, sheet)| sheet.sheet.as_deref()).map(quoted),
            );
            self.guesses = message![
                format!(
                    "\nnote: the sheets taken for preferences are {names}; if that is wrong, hide a sheet, or name each as in "
                ),
                Key::Left.to("FILE#SHEET")
            ];
        }
        for (_, sheet) in preferences {
            let Some(free) = self.preferences.iter_mut().find(|slot| slot.is_none()) else {
                let example = format!("FILE#{}", sheet.sheet.as_deref().unwrap_or("SHEET"));
                let message = message![
                    format!("cannot tell the role of this table among {all}; name each, as in "),
                    Key::Left.to(example)
                ];
                return Err(sheet.blame(Error::new(ErrorKind::Ambiguous, message)));
            };
            *free = Some(sheet);
        }
        Ok(())
    }
}

/// The words of the first row with two cells, after its first.
fn headings(sheet: &Grid) -> Vec<Words> {
    let row = sheet.rows(0).find(|row| row.len() > 1);
    row.iter().flat_map(|row| row.cells().take(50).skip(1)).map(Words::of).collect()
}

fn heads_a_capacity(sheet: &Grid) -> bool {
    headings(sheet).iter().any(|words| words.is_about(vocabulary::CAPACITY))
}

/// Whether a sheet is a class list: grades, majors and the like, and nothing else.
fn holds_only_attributes(sheet: &Grid) -> bool {
    let headings = headings(sheet);
    let is_fact = |words: &Words| {
        words.is_aside() && words.numbered().is_none() && !words.has(vocabulary::RANK)
    };
    headings.iter().all(is_fact)
        && headings.iter().any(|words| words.is_about(vocabulary::PERSONAL))
        && !heads_a_capacity(sheet)
}

/// Whether a sheet is a table of capacities, and not one of preferences with a column for them.
fn holds_only_limits(sheet: &Grid) -> bool {
    if !heads_a_capacity(sheet) {
        return sheet.rows(0).all(|row| row.len() <= 2)
            && sheet.rows(1).all(|row| whole(row.get(1)).is_some());
    }
    let headings = headings(sheet);
    headings.len() <= 5
        && !headings.iter().any(|words| words.numbered().is_some() || words.has(vocabulary::LIST))
}
