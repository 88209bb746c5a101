//! Reading lists: a column for each choice, or the whole ranking in one cell.

use market_files::cell_text::trim;
use market_files::phrases::{count, quoted};
use market_files::roster::Roster;
use market_files::statement::{Statement, UnknownChoices, WithinCell};
use market_files::{Error, Note};
use table_reading::split::{separator, split};
use table_reading::table::{Shape, Table};
use table_reading::vocabulary::Words;

use super::declare::require;
use super::preferences::Preferences;
use super::ranked::Ranked;

/// Finds and counts the choices that repeat an earlier one of the same list.
pub(super) struct Repeats {
    last_listed_by: Vec<u32>,
    count: usize,
    first_row: u32,
}

impl Repeats {
    pub(super) fn new(partners: usize) -> Self {
        Self { last_listed_by: vec![u32::MAX; partners], count: 0, first_row: 0 }
    }

    /// Whether the agent has not listed this partner before. The agents come one after another.
    #[inline]
    pub(super) fn is_new(&mut self, agent: u32, partner: u32, row: u32) -> bool {
        let new = std::mem::replace(&mut self.last_listed_by[partner as usize], agent) != agent;
        if !new {
            self.first_row = if self.count == 0 { row } else { self.first_row };
            self.count += 1;
        }
        new
    }

    fn has_listed(&self, agent: u32, partner: u32) -> bool {
        self.last_listed_by[partner as usize] == agent
    }

    pub(super) fn warn(self, table: &Table, notes: &mut Vec<Note>) {
        if self.count > 0 {
            let (source, repeats, row) =
                (&table.grid.source, count(self.count, "repeated choice"), self.first_row);
            notes.push(
                Note::warning(format!(
                    "dropped {repeats}, keeping the best place of each (the first is in row {row})"
                ))
                .in_file(source),
            );
        }
    }
}

/// The separator of a table's lists, if it is stated or each list is in one cell.
pub(super) fn one_separator<'a>(preferences: &Preferences<'a>, roster: &Roster) -> Option<&'a str> {
    let Preferences { table, settings, .. } = preferences;
    match preferences.shape {
        Shape::Ranking(column) => Some(separator(table, column, roster, settings)),
        _ => settings.separator.as_deref(),
    }
}

/// The names in a cell. Without a separator, a comma divides only where each part is a known name.
pub(super) fn names_in<'a>(
    cell: &'a str,
    separator: Option<&str>,
    roster: &Roster,
) -> Vec<&'a str> {
    if let Some(separator) =
        separator.or_else(|| [";", "|"].into_iter().find(|mark| cell.contains(mark)))
    {
        return split(cell, separator, roster);
    }
    let parts = split(cell, ",", roster);
    if !parts.is_empty() && parts.iter().all(|part| roster.knows(part)) {
        parts
    } else {
        vec![cell]
    }
}

/// The names that are tied in one part of a ranking such as "a > b = c".
pub(super) fn equals<'a>(
    part: &'a str,
    separator: Option<&str>,
    roster: &Roster,
) -> impl Iterator<Item = &'a str> + use<'a> {
    let is_tie = separator == Some(">") && part.contains('=') && !roster.knows(part);
    part.split(move |c| is_tie && c == '=').map(trim)
}

/// The name before the number in an entry such as "Kiln:0.5".
pub(super) fn without_number(entry: &str) -> Option<&str> {
    let (name, number) = entry.rsplit_once([':', '='])?;
    // "Mon 10:30" is a time.
    let is_numbered = name.starts_with(char::is_alphabetic)
        && !name.ends_with(|c: char| c.is_ascii_digit() && name.contains(' '))
        && trim(number).parse::<f64>().is_ok();
    is_numbered.then_some(name)
}

pub(super) fn numbered_entry(entry: &str) -> Error {
    Error::unsupported(format!(
        "{} is a place with a number, which a list cannot hold",
        quoted(entry)
    ))
    .advise("give each place a column of scores or costs, or give each pair a row")
}

/// The partner that a choice names, unless it is a word for none.
pub(super) fn partner(
    preferences: &Preferences,
    name: &str,
    roster: &Roster,
) -> Result<Option<u32>, Error> {
    let values = &preferences.values;
    if values.is_declared_unacceptable(name) || values.is_unacceptable(name) && !roster.knows(name)
    {
        return Ok(None);
    }
    if let Some(partner) = roster.find(name)? {
        return Ok(Some(partner));
    }
    if without_number(name).is_some_and(|place| roster.knows(place) || !roster.may_hold(":")) {
        return Err(numbered_entry(name));
    }
    if preferences.drops(name, roster) {
        return Ok(None);
    }
    let or_cutoff = |error: Error| match Words::of(name).refuses() {
        true => error.or_if("each list ends there", [Statement::Cutoff(name.to_owned())]),
        false => error,
    };
    require(roster, name).map(Some).map_err(or_cutoff)
}

/// The list in each row that counts. The agents are numbered as the rows are.
pub(super) fn read(
    preferences: &Preferences,
    columns: &[usize],
    roster: &Roster,
    notes: &mut Vec<Note>,
) -> Result<Ranked, Error> {
    const SLOW: u32 = u32::MAX;
    let (in_order, separator) = (columns.is_sorted(), one_separator(preferences, roster));
    let usual = if matches!(preferences.shape, Shape::Ranking(_)) {
        WithinCell::Order
    } else {
        WithinCell::Tie
    };
    let cells_are_ties = preferences.settings.within_cell.unwrap_or(usual) == WithinCell::Tie;
    // Where most names are unknown, the cause is the reading, and dropping them would hide that.
    let or_drop = |error: Error| {
        let is_known =
            |cell: &str| names_in(cell, separator, roster).iter().any(|it| roster.knows(it));
        match preferences.table.mostly(columns[0], is_known)
            && error.kind() == market_files::ErrorKind::Invalid
        {
            true => error.or_to(
                "leave out every such choice",
                [Statement::UnknownChoices(UnknownChoices::Drop)],
            ),
            false => error,
        }
    };
    let (mut ranked, mut repeats) = (Ranked::default(), Repeats::new(roster.names.len()));
    let (mut cells, mut numbers) = (Vec::new(), Vec::new());
    for (row, agent) in preferences.rows().zip(0..) {
        cells.clear();
        numbers.clear();
        let present = columns.iter().take_while(|&&column| !in_order || column < row.len());
        cells.extend(present.map(|&column| row.get(column)));
        roster.names.find_all(&cells, &mut numbers, |_| Ok(SLOW))?;
        let mut has_ended = false;
        for ((&column, &cell), &number) in columns.iter().zip(&cells).zip(&numbers) {
            if number != SLOW
                && !has_ended
                && !preferences.values.is_declared_unacceptable(cell)
                && !preferences.settings.is_cutoff(cell)
            {
                if repeats.is_new(agent, number, row.number) {
                    ranked.lists.items.push(number);
                }
                continue;
            }
            if cell.is_empty() {
                continue;
            }
            let mut tied = false;
            for part in names_in(cell, separator, roster) {
                tied &= cells_are_ties;
                for name in equals(part, separator, roster) {
                    has_ended |= preferences.settings.is_cutoff(name);
                    if has_ended {
                        let unwanted = roster.find(name).ok().flatten();
                        let unwanted = unwanted.filter(|&it| !repeats.has_listed(agent, it));
                        ranked.refused.extend(unwanted.map(|partner| [agent, partner]));
                        continue;
                    }
                    let partner = partner(preferences, name, roster)
                        .map_err(|error| row.blame_cell(column, or_drop(error)))?;
                    if let Some(partner) =
                        partner.filter(|&partner| repeats.is_new(agent, partner, row.number))
                    {
                        ranked.lists.push(partner, tied);
                        tied = true;
                    }
                }
            }
        }
        ranked.lists.end_list()?;
    }
    repeats.warn(preferences.table, notes);
    Ok(ranked)
}
