//! Reading lists: a column for each choice, or the whole ranking in one cell.

use std::collections::HashMap;

use super::cell::{fold, trim};
use super::detect::Reading;
use super::grid::Row;
use super::roster::Roster;
use super::table::{Spelling, Table};
use super::values::Values;
use crate::lists::Lists;
use crate::names::{Names, nearest};
use crate::words::{count, quoted, some};
use crate::{Error, Note};

/// What may stand between the names in one cell, likeliest first.
pub(super) const SEPARATORS: [char; 5] = [';', '\n', '|', '>', ','];

/// A part of a ranking without its number: "Optics" of "1. Optics".
pub(super) fn bare(part: &str) -> &str {
    let part = trim(part);
    let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(". ")
        .or_else(|| rest.strip_prefix(") "))
        .filter(|_| rest.len() < part.len())
        .map_or(part, trim)
}

/// The names in a cell. A known name may hold the separator, so the longest one that fits wins.
fn split<'a>(cell: &'a str, separator: char, roster: &Roster) -> Vec<&'a str> {
    let (mut names, mut rest) = (Vec::new(), cell);
    while !rest.is_empty() {
        let ends: Vec<usize> = rest
            .match_indices(separator)
            .map(|found| found.0)
            .chain([rest.len()])
            .take(4)
            .collect();
        let name = |end: usize| {
            [trim(&rest[..end]), bare(&rest[..end])].into_iter().find(|name| roster.knows(name))
        };
        let (end, name) = ends
            .iter()
            .rev()
            .find_map(|&end| Some((end, name(end)?)))
            .unwrap_or((ends[0], bare(&rest[..ends[0]])));
        names.extend(Some(name).filter(|name| !name.is_empty()));
        rest = rest.get(end + 1..).unwrap_or("");
    }
    names
}

/// The separator of a column of rankings.
fn separator(table: &Table, column: usize, roster: &Roster) -> char {
    let cells = table.rows().map(|row| row.get(column)).filter(|cell| !roster.knows(cell));
    SEPARATORS
        .into_iter()
        .find(|&separator| cells.clone().any(|cell| cell.contains(separator)))
        .unwrap_or(';')
}

/// One side's lists, with the score of each entry if they came from scores.
#[derive(Default)]
pub(super) struct Ranked {
    pub(super) lists: Lists,
    pub(super) scores: Vec<f64>,
}

impl Ranked {
    /// Adds the next agent's entries, sorted by their keys. The key of a score is its negative.
    pub(super) fn add_list(&mut self, list: Vec<(f64, u32)>, scores: bool) -> Result<(), Error> {
        if scores {
            self.scores.extend(list.iter().map(|entry| -entry.0));
        }
        self.lists.push_ranked(list);
        self.lists.end_list()
    }
}

/// Builds lists, leaving out and counting the choices that repeat an earlier one.
pub(super) struct Collector {
    pub(super) lists: Lists,
    last_listed_by: Vec<u32>,
    repeats: usize,
    first_repeat: u32,
}

impl Collector {
    pub(super) fn new(partners: usize) -> Self {
        Self {
            lists: Lists::default(),
            last_listed_by: vec![u32::MAX; partners],
            repeats: 0,
            first_repeat: 0,
        }
    }

    /// Whether the agent at hand has not listed this partner before.
    #[inline]
    pub(super) fn is_new(&mut self, partner: u32, row: u32) -> bool {
        let agent = self.lists.len() as u32;
        let new = std::mem::replace(&mut self.last_listed_by[partner as usize], agent) != agent;
        if !new {
            self.first_repeat = if self.repeats == 0 { row } else { self.first_repeat };
            self.repeats += 1;
        }
        new
    }

    pub(super) fn finish(self, table: &Table, notes: &mut Vec<Note>) -> Lists {
        if self.repeats > 0 {
            let (source, repeats, row) =
                (&table.grid.source, count(self.repeats, "repeated choice"), self.first_repeat);
            notes.push(Note::warning(format!("{source}: dropped {repeats}, keeping the best place of each (the first is in row {row})")));
        }
        self.lists
    }
}

/// The lists in these rows of the table. Several names in the cell of one choice are a tie.
pub(super) fn read(
    table: &Table,
    reading: &Reading,
    rows: &[u32],
    roster: &Roster,
    values: &Values,
    notes: &mut Vec<Note>,
) -> Result<Lists, Error> {
    const SLOW: u32 = u32::MAX;
    let columns = reading.columns();
    let in_order = columns.is_sorted();
    let ranking =
        matches!(reading, Reading::OneCell(_)).then(|| separator(table, columns[0], roster));
    let (mut collector, mut cells, mut numbers) =
        (Collector::new(roster.names.len()), Vec::new(), Vec::new());
    for row in rows.iter().map(|&at| table.row(at)) {
        cells.clear();
        numbers.clear();
        cells.extend(
            columns
                .iter()
                .take_while(|&&column| !in_order || column < row.len())
                .map(|&column| row.get(column)),
        );
        roster.names.find_all(&cells, &mut numbers, |_| Ok(SLOW))?;
        for ((&column, &cell), &number) in columns.iter().zip(&cells).zip(&numbers) {
            if number != SLOW && !values.is_declared_unacceptable(cell) {
                if collector.is_new(number, row.number) {
                    collector.lists.items.push(number);
                }
            } else if !cell.is_empty() {
                read_cell(row, column, ranking, roster, values, &mut collector)
                    .map_err(|error| row.blame_cell(column, error))?;
            }
        }
        collector.lists.end_list()?;
    }
    Ok(collector.finish(table, notes))
}

fn read_cell(
    row: Row,
    column: usize,
    ranking: Option<char>,
    roster: &Roster,
    values: &Values,
    collector: &mut Collector,
) -> Result<(), Error> {
    let cell = row.get(column);
    let separator =
        ranking.or_else(|| [';', '|'].into_iter().find(|&separator| cell.contains(separator)));
    let mut tied = false;
    for name in separator.map_or(vec![cell], |separator| split(cell, separator, roster)) {
        if values.is_declared_unacceptable(name)
            || values.is_unacceptable(name) && !roster.knows(name)
        {
            continue;
        }
        let partner = roster.require(name)?;
        if collector.is_new(partner, row.number) {
            collector.lists.push(partner, tied);
            tied = ranking.is_none();
        }
    }
    Ok(())
}

/// The partners that the lists mention, when no table declares them.
pub(super) fn mentioned(
    table: &Table,
    reading: &Reading,
    values: &Values,
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let nobody = Names::default();
    let (nobody, columns) = (Roster::new(&nobody, ""), reading.columns());
    let ranking =
        matches!(reading, Reading::OneCell(_)).then(|| separator(table, columns[0], &nobody));
    let cells = table
        .rows()
        .flat_map(|row| columns.iter().map(move |&column| row.get(column)))
        .filter(|cell| !cell.is_empty());
    let parts = cells
        .flat_map(|cell| split(cell, ranking.unwrap_or(';'), &nobody))
        .filter(|name| !values.is_unacceptable(name));
    let names = most_usual_spellings(parts.clone())?;
    let roster = Roster::new(&names, "");
    let mut uses = vec![0; names.len()];
    parts.filter_map(|name| roster.find(name).ok()?).for_each(|name| uses[name as usize] += 1);
    let misspelt = names
        .iter()
        .zip(&uses)
        .filter(|&(name, &uses)| uses == 1 && name.len() > 4 && names.len() <= 2000)
        .filter_map(|(name, _)| {
            let letters = |name: &str| name.replace(char::is_numeric, "");
            let near =
                nearest(name, names.iter().filter(|&other| letters(other) != letters(name)))?;
            (strsim::osa_distance(name, near) <= 2)
                .then(|| format!("{} for {}", quoted(name), quoted(near)))
        });
    let misspelt = some(misspelt);
    if !misspelt.is_empty() {
        notes.push(Note::warning(format!(
            "{}: possibly misspelt: {misspelt}; with --capacities, an unknown name is an error",
            table.grid.source
        )));
    }
    Ok(names)
}

/// One name for each fold among the mentions, in order of appearance.
pub(super) fn most_usual_spellings<'a>(
    mentions: impl Iterator<Item = &'a str> + Clone,
) -> Result<Names, Error> {
    let spell = Spelling::new(mentions.clone());
    let (mut spellings, mut uses) = (Names::default(), Vec::new());
    for mention in mentions {
        let (spelling, _) = spellings.intern(&spell.of(mention))?;
        uses.resize(spellings.len(), 0usize);
        uses[spelling as usize] += 1;
    }
    let (mut groups, mut best) = (HashMap::new(), Vec::new());
    for (spelling, name) in spellings.iter().enumerate() {
        let group = *groups.entry(fold(name)).or_insert(best.len());
        best.resize(groups.len(), spelling);
        if uses[spelling] > uses[best[group]] {
            best[group] = spelling;
        }
    }
    let mut names = Names::with_capacity(best.len());
    best.into_iter()
        .try_for_each(|spelling| names.intern(spellings.get(spelling as u32)).map(drop))?;
    Ok(names)
}
