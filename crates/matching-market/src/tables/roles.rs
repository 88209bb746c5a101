//! Which table is which: from the options, or from the sheets of one workbook.

use super::Tables;
use super::grid::{Grid, sheet_names};
use super::values::whole;
use super::vocabulary::{self as vocabulary, Words};
use crate::words::{quoted, some};
use crate::{Error, ErrorKind, Input, Note, Side, parallel};

#[derive(Default)]
pub(super) struct Roles {
    pub(super) preferences: [Option<Grid>; 2],
    pub(super) capacities: Vec<(Option<Side>, Grid)>,
    pub(super) attributes: Vec<(Option<Side>, Grid)>,
    pub(super) supervisors: Option<Grid>,
    pub(super) forbidden: Vec<Grid>,
    /// Which sheets were taken for preferences, as a remark for the end of an error.
    pub(super) guesses: String,
}

impl Roles {
    pub(super) fn read(
        tables: &mut Tables,
        sheets: Vec<Grid>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let inputs = std::mem::take(&mut tables.preferences);
        let size = inputs
            .iter()
            .map(|input| input.as_ref().map_or(0, |input| input.bytes.len()))
            .min()
            .unwrap_or(0);
        let preferences = parallel::both(size, inputs, |_, input| {
            let mut notes = Vec::new();
            Ok((input.map(|input| Grid::read(input, &mut notes)).transpose()?, notes))
        })?;
        let preferences = preferences.map(|(grid, more)| {
            notes.extend(more);
            grid
        });
        let mut read_all = |inputs: &mut Vec<(Option<Side>, Input)>| -> Result<Vec<_>, Error> {
            inputs.drain(..).map(|(side, input)| Ok((side, Grid::read(input, notes)?))).collect()
        };
        let (capacities, attributes) =
            (read_all(&mut tables.capacities)?, read_all(&mut tables.attributes)?);
        let supervisors =
            tables.supervisors.take().map(|input| Grid::read(input, notes)).transpose()?;
        let mut roles =
            Self { preferences, capacities, attributes, supervisors, ..Self::default() };
        roles.cast(sheets, notes)?;
        Ok(roles)
    }

    /// Gives each sheet the role that its name or its shape suggests. Of two sheets of preferences
    /// whose names say nothing, the first is the left side's.
    fn cast(&mut self, sheets: Vec<Grid>, notes: &mut Vec<Note>) -> Result<(), Error> {
        let (all, alone) = (sheet_names(&sheets), sheets.len() == 1);
        let mut preferences = Vec::new();
        for sheet in sheets {
            let name = Words::of(sheet.sheet.as_deref().unwrap_or(""));
            let is_right = name.has(vocabulary::PLACE)
                || name.has(vocabulary::SUPERVISOR)
                || name.has("hospitals schools centres centers places");
            let side = name
                .has(vocabulary::PERSON)
                .then_some(Side::Left)
                .or(is_right.then_some(Side::Right));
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
                    self.attributes.push((side, sheet))
                }
                _ if name.has(vocabulary::SUPERVISOR) && holds_only_limits(&sheet) => {
                    _ = self.supervisors.get_or_insert(sheet)
                }
                _ if holds_only_limits(&sheet) || name.has("capacity capacities") => {
                    self.capacities.push((side, sheet))
                }
                _ => preferences.push((side, sheet)),
            }
        }
        preferences.sort_by_key(|(side, _)| side.map_or(1, |side| 2 * side as u8));
        if !alone && !preferences.is_empty() {
            let names = some(
                preferences.iter().filter_map(|(_, sheet)| sheet.sheet.as_deref()).map(quoted),
            );
            self.guesses = format!(
                "\nnote: the sheets taken for preferences are {names}; if that is wrong, hide a sheet, or name each as in --left FILE#SHEET"
            );
        }
        for (_, sheet) in preferences {
            let Some(free) = self.preferences.iter_mut().find(|slot| slot.is_none()) else {
                let example =
                    quoted(&format!("FILE#{}", sheet.sheet.as_deref().unwrap_or("SHEET")));
                let message = format!(
                    "cannot tell the role of this table among {all}; name each with an option, as in --left {example}"
                );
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
