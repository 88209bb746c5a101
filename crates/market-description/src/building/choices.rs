//! Reading lists: a column for each choice, or the whole ranking in one cell.

use std::collections::HashSet;

use market_files::cell_text::trim;
use market_files::names::{Names, nearest};
use market_files::phrases::{count, quoted, some};
use market_files::roster::Roster;
use market_files::statement::Statement;
use market_files::{Error, Key, Note, message};
use table_reading::split::{separator, split};
use table_reading::table::{Shape, Table};
use table_reading::vocabulary::Words;

use super::declare::{most_usual_spellings, require};
use super::preferences::Preferences;
use super::ranked::Ranked;

/// What may stand between the names of a tie.
const TIE_MARKS: [char; 2] = [';', '|'];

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
        true => error.or_if("each list ends there", [Statement::Cutoff(name.to_owned())]),
        false => error,
    };
    require(roster, name).map(Some).map_err(or_cutoff)
}

/// The list in each row that counts. Several names in the cell of one choice are a tie. The agents
/// are numbered as the rows are.
pub(super) fn read(
    preferences: &Preferences,
    columns: &[usize],
    roster: &Roster,
    notes: &mut Vec<Note>,
) -> Result<Ranked, Error> {
    const SLOW: u32 = u32::MAX;
    let (in_order, ranking) = (columns.is_sorted(), ranking_separator(preferences, roster));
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
            for part in names_in(cell, ranking, roster) {
                tied &= ranking.is_none();
                for name in equals(part, ranking, roster) {
                    has_ended |= preferences.settings.is_cutoff(name);
                    if has_ended {
                        let unwanted = roster.find(name).ok().flatten();
                        let unwanted = unwanted.filter(|&it| !repeats.has_listed(agent, it));
                        ranked.refused.extend(unwanted.map(|partner| [agent, partner]));
                        continue;
                    }
                    let partner = partner(preferences, name, roster)
                        .map_err(|error| row.blame_cell(column, error))?;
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
    notes.push(
        Note::warning(format!("possibly misspelt: {misspelt}"))
            .advise(message![
                "if so, use ",
                Key::Alias.to(format!("{first}={meant}")),
                ". With `capacities`, an unknown name is an error"
            ])
            .in_file(&table.grid.source),
    );
}
