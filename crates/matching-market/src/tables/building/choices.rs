//! Reading lists: a column for each choice, or the whole ranking in one cell.

use std::collections::HashSet;

use super::declare::{most_usual_spellings, require};
use super::preferences::Preferences;
use crate::base::{Lists, Names, Roster, Statement, count, message, nearest, quoted, some, trim};
use crate::tables::reading::vocabulary::Words;
use crate::tables::reading::{Shape, Table, separator, split};
use crate::{Error, Key, Note};

/// What may stand between the names of a tie.
const TIE_MARKS: [char; 2] = [';', '|'];

/// One side's lists, with the agent and the weight of each entry if they have weights.
#[derive(Default)]
pub(super) struct Ranked {
    pub(super) lists: Lists,
    pub(super) weights: Vec<(u32, f64)>,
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

/// The separator of the rankings, if each is in one cell.
fn ranking_separator(preferences: &Preferences, roster: &Roster) -> Option<char> {
    match preferences.shape {
        Shape::Ranking(column) => Some(separator(preferences.table, column, roster)),
        _ => None,
    }
}

/// The names in a cell of a ranking, or of a tie.
pub(super) fn names_in<'a>(cell: &'a str, ranking: Option<char>, roster: &Roster) -> Vec<&'a str> {
    match ranking.or_else(|| TIE_MARKS.into_iter().find(|&mark| cell.contains(mark))) {
        Some(separator) => split(cell, separator, roster),
        None => vec![cell],
    }
}

/// The names that are tied in one part of a ranking such as "a > b = c".
fn equals<'a>(
    part: &'a str,
    ranking: Option<char>,
    roster: &Roster,
) -> impl Iterator<Item = &'a str> + use<'a> {
    let is_tie = ranking == Some('>') && part.contains('=') && !roster.knows(part);
    part.split(move |c| is_tie && c == '=').map(trim)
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
    let or_cutoff = |error: Error| match Words::of(name).refuses() {
        true => error.or_state("if each list ends there", [Statement::Cutoff(name.to_owned())]),
        false => error,
    };
    require(roster, name).map(Some).map_err(or_cutoff)
}

/// The list in each row that counts. Several names in the cell of one choice are a tie.
pub(super) fn read(
    preferences: &Preferences,
    columns: &[usize],
    roster: &Roster,
    notes: &mut Vec<Note>,
) -> Result<Lists, Error> {
    const SLOW: u32 = u32::MAX;
    let (in_order, ranking) = (columns.is_sorted(), ranking_separator(preferences, roster));
    let (mut collector, mut cells, mut numbers) =
        (Collector::new(roster.names.len()), Vec::new(), Vec::new());
    for row in preferences.rows() {
        cells.clear();
        numbers.clear();
        let present = columns.iter().take_while(|&&column| !in_order || column < row.len());
        cells.extend(present.map(|&column| row.get(column)));
        roster.names.find_all(&cells, &mut numbers, |_| Ok(SLOW))?;
        'list: for ((&column, &cell), &number) in columns.iter().zip(&cells).zip(&numbers) {
            if number != SLOW
                && !preferences.values.is_declared_unacceptable(cell)
                && !preferences.settings.is_cutoff(cell)
            {
                if collector.is_new(number, row.number) {
                    collector.lists.items.push(number);
                }
                continue;
            }
            if cell.is_empty() {
                continue;
            }
            let mut tied = false;
            for part in names_in(cell, ranking, roster) {
                tied &= ranking.is_none();
                for name in equals(part, ranking, roster) {
                    if preferences.settings.is_cutoff(name) {
                        break 'list;
                    }
                    let partner = partner(preferences, name, roster)
                        .map_err(|error| row.blame_cell(column, error))?;
                    if let Some(partner) =
                        partner.filter(|&partner| collector.is_new(partner, row.number))
                    {
                        collector.lists.push(partner, tied);
                        tied = true;
                    }
                }
            }
        }
        collector.lists.end_list()?;
    }
    Ok(collector.finish(preferences.table, notes))
}

/// The partners that the lists mention, when no table declares them.
pub(super) fn mentioned(
    preferences: &Preferences,
    columns: &[usize],
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let (table, settings) = (preferences.table, preferences.settings);
    let is_a_place =
        |name: &&str| !preferences.values.is_unacceptable(name) && !settings.is_cutoff(name);
    if !table.grid.options.is_empty() {
        let options = table.grid.options.iter().map(|name| settings.aliases.resolve(name));
        return Names::gather(options.filter(|name| !settings.is_cutoff(name)));
    }
    let nobody = Names::default();
    let nobody = Roster::new(&nobody, "");
    let ranking = ranking_separator(preferences, &nobody);
    let cells =
        preferences.rows().flat_map(|row| columns.iter().map(move |&column| row.get(column)));
    let cells = cells.filter(|cell| !cell.is_empty());
    // A bar may be part of a name. It marks a tie if one of its parts is a choice on its own.
    let has_bars = cells.clone().any(|cell| cell.contains('|'));
    let whole_cells: HashSet<&str> =
        if has_bars { cells.clone().collect() } else { HashSet::new() };
    let mut parts = Vec::new();
    for cell in cells {
        let is_tie = |&mark: &char| {
            cell.contains(mark)
                && (mark == ';' || cell.split(mark).any(|part| whole_cells.contains(trim(part))))
        };
        match (ranking, TIE_MARKS.iter().copied().find(is_tie)) {
            (Some(separator), _) => parts.extend(
                split(cell, separator, &nobody)
                    .into_iter()
                    .flat_map(|part| equals(part, ranking, &nobody)),
            ),
            (None, Some(mark)) => parts.extend(cell.split(mark).map(trim)),
            (None, None) => parts.push(cell),
        }
    }
    parts.retain(is_a_place);
    let parts = parts.iter().map(|name| settings.aliases.resolve(name));
    let names = most_usual_spellings(parts.clone())?;
    warn_of_slips(table, &names, parts, notes);
    Ok(names)
}

/// Warns of names that are mentioned once, and are close to another.
fn warn_of_slips<'a>(
    table: &Table,
    names: &Names,
    mentions: impl Iterator<Item = &'a str>,
    notes: &mut Vec<Note>,
) {
    if names.len() > 2000 {
        return;
    }
    let (roster, mut uses) = (Roster::new(names, ""), vec![0; names.len()]);
    mentions.filter_map(|name| roster.find(name).ok()?).for_each(|name| uses[name as usize] += 1);
    let rare = names.iter().zip(&uses).filter(|&(name, &uses)| uses == 1 && name.len() > 4);
    let slips = Vec::from_iter(rare.filter_map(|(name, _)| {
        let letters = |name: &str| name.replace(char::is_numeric, "");
        let near = nearest(name, names.iter().filter(|&other| letters(other) != letters(name)))?;
        (strsim::osa_distance(name, near) <= 2).then_some((name, near))
    }));
    // Once the first is settled, the next gets its remedy.
    let Some((first, meant)) = slips.first() else { return };
    let misspelt =
        some(slips.iter().map(|(name, near)| format!("{} for {}", quoted(name), quoted(near))));
    notes.push(Note::warning(message![
        format!("{}: possibly misspelt: {misspelt}; if so, use ", table.grid.source),
        Key::Alias.to(format!("{first}={meant}")),
        ". With `capacities`, an unknown name is an error"
    ]));
}
