//! The names in a cell that holds several.

use market_files::cell_text::trim;
use market_files::roster::Roster;

use crate::table::Table;

/// What may stand between the names of a ranking, likeliest first.
pub const SEPARATORS: [char; 5] = [';', '\n', '|', '>', ','];

/// A part of a ranking without its number: "Optics" of "1. Optics".
pub fn bare(part: &str) -> &str {
    let part = trim(part);
    let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(". ")
        .or_else(|| rest.strip_prefix(") "))
        .filter(|_| rest.len() < part.len())
        .map_or(part, trim)
}

/// The names in a cell. A known name may hold the separator, so the longest one that fits wins.
pub fn split<'a>(cell: &'a str, separator: char, roster: &Roster) -> Vec<&'a str> {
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
pub fn separator(table: &Table, column: usize, roster: &Roster) -> char {
    let cells = table.rows().map(|row| row.get(column)).filter(|cell| !roster.knows(cell));
    SEPARATORS
        .into_iter()
        .find(|&separator| cells.clone().any(|cell| cell.contains(separator)))
        .unwrap_or(';')
}

/// The periods that a cell names. No period has a comma in its name.
pub fn periods_in(cell: &str) -> Vec<&str> {
    cell.split([';', ',']).map(trim).filter(|name| !name.is_empty()).collect()
}

/// The supervisors in a cell, with ";" between them, unless that is within one's name.
pub fn supervisors_in<'a>(cell: &'a str, known: &market_files::roster::Roster) -> Vec<&'a str> {
    let is_one_name = known.knows(cell);
    cell.split(|mark| mark == ';' && !is_one_name)
        .map(trim)
        .filter(|name| !name.is_empty())
        .collect()
}
