//! The names in a cell that holds several.

use market_files::cell_text::trim;
use market_files::roster::Roster;

use crate::settings::Settings;
use crate::table::Table;

/// What may stand between the names of a ranking, likeliest first.
const SEPARATORS: [&str; 5] = [";", "\n", "|", ">", ","];

/// A part of a ranking without its number: "Optics" of "1. Optics".
fn bare(part: &str) -> &str {
    let part = trim(part);
    let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(". ")
        .or_else(|| rest.strip_prefix(") "))
        .filter(|_| rest.len() < part.len())
        .map_or(part, trim)
}

/// The names in a cell that has each in braces, as a quiz writes an order.
fn in_braces(cell: &str) -> Option<Vec<&str>> {
    let inner = cell.strip_prefix('{')?.strip_suffix('}')?;
    Some(inner.split(['{', '}']).step_by(2).map(trim).collect())
}

/// A cell cut wherever a name may end, for a look at what it holds.
pub fn pieces<'a>(cell: &'a str, settings: &Settings) -> Vec<&'a str> {
    let is_a_separator = |it: char| SEPARATORS.iter().any(|separator| separator.starts_with(it));
    match &settings.separator {
        Some(separator) => cell.split(separator.as_str()).map(bare).collect(),
        None => in_braces(cell).unwrap_or_else(|| cell.split(is_a_separator).map(bare).collect()),
    }
}

/// The names in a cell. A known name may hold the separator, so the longest one that fits wins.
pub fn split<'a>(cell: &'a str, separator: &str, roster: &Roster) -> Vec<&'a str> {
    if let Some(names) = in_braces(cell).filter(|_| !roster.knows(cell)) {
        return names;
    }
    let is_within_names = roster.may_hold(separator);
    let (mut names, mut rest) = (Vec::new(), cell);
    while !rest.is_empty() {
        let ends = rest.match_indices(separator).map(|found| found.0).chain([rest.len()]);
        let first = ends.clone().next().unwrap_or_default();
        let known = |end: usize| {
            let spellings = [trim(&rest[..end]), bare(&rest[..end])];
            spellings.into_iter().find(|name| roster.knows(name)).map(|name| (end, name))
        };
        let longest = match known(first) {
            Some(found) if !is_within_names => Some(found),
            found => ends.take(4).skip(1).filter_map(known).last().or(found),
        };
        let (end, name) = longest.unwrap_or((first, bare(&rest[..first])));
        names.extend(Some(name).filter(|name| !name.is_empty()));
        rest = rest.get(end + separator.len()..).unwrap_or("");
    }
    names
}

/// The separator of a column of rankings.
pub fn separator<'a>(
    table: &Table,
    column: usize,
    roster: &Roster,
    settings: &'a Settings,
) -> &'a str {
    let divides = |separator: &&str| {
        table
            .rows()
            .map(|row| row.get(column))
            .any(|cell| cell.contains(separator) && !roster.knows(cell))
    };
    settings.separator.as_deref().or_else(|| SEPARATORS.into_iter().find(divides)).unwrap_or(";")
}

/// The periods that a cell names. No period has a comma in its name.
pub fn periods_in(cell: &str) -> Vec<&str> {
    cell.split([';', ',']).map(trim).filter(|name| !name.is_empty()).collect()
}

/// The names in a cell, with ";" between them, unless the whole cell is a known name.
pub fn between_semicolons(cell: &str, knows: impl FnOnce(&str) -> bool) -> Vec<&str> {
    let is_one_name = knows(cell);
    cell.split(|mark| mark == ';' && !is_one_name)
        .map(trim)
        .filter(|name| !name.is_empty())
        .collect()
}
