//! Places that are open to some applicants only.

use std::collections::{BTreeMap, BTreeSet};

use market_files::Question;
use market_files::cell_text::{fold, trim, whole_part, words};
use market_files::phrases::{count, quoted, some};
use market_files::roster::Aliases;
use market_files::statement::Statement;
use market_files::{Error, Note};
use market_model::Written;
use market_model::changes::forbid::add_opening;
use market_model::round::Opening;
use table_reading::values::{range, whole};

use super::attributes::Attribute;

pub(super) fn key(value: &str) -> String {
    fold(whole_part(value).unwrap_or(value))
}

pub(super) fn parts<'a>(cell: &'a str, marks: &'a [char]) -> impl Iterator<Item = &'a str> {
    cell.split(marks).map(trim).filter(|part| !part.is_empty())
}

fn is_within(value: &str, [low, high]: [u32; 2]) -> bool {
    whole(value).is_some_and(|number| (low..=high).contains(&number))
}

/// Stops at an applicant's value that no place accepts, while one accepts a word of it: "Level 2" for 2.
fn check_spellings(
    [applicants, places]: &[Attribute; 2],
    opening: &Opening,
    aliases: &Aliases,
) -> Result<(), Error> {
    let mut checked = BTreeSet::from_iter(opening.places.values().flatten().cloned());
    let places_cells = BTreeSet::from_iter(places.cells());
    for row in applicants.rows.iter().flatten() {
        for value in parts(row.get(applicants.column), &[';']) {
            if aliases.has(value) || !checked.insert(key(value)) {
                continue;
            }
            let own = BTreeSet::from_iter(words(value));
            let mut meant = places_cells.iter().flat_map(|cell| accepted(cell, &own).0);
            let Some(meant) = meant.next() else { continue };
            let alias = |to: &str| [Statement::Alias(value.to_owned(), to.to_owned())];
            let error = Error::ask(
                Question::Oddity,
                format!("no place has {} among its values", quoted(value)),
            )
            .or_if(format!("it is {}", quoted(&meant)), alias(&meant))
            .or_if("only the places for everyone are open to it", alias(value));
            return Err(row.blame_cell(applicants.column, error));
        }
    }
    Ok(())
}

/// The applicants' values that a place's cell stands for, and its parts that stand for none.
fn accepted<'a>(cell: &'a str, known: &BTreeSet<String>) -> (BTreeSet<String>, Vec<&'a str>) {
    let (mut values, mut unknown) = (BTreeSet::new(), Vec::new());
    for part in parts(cell, &[';']) {
        let marks: &[char] = if known.contains(&key(part)) { &[] } else { &[','] };
        for part in parts(part, marks) {
            let meant = match (known.get(&key(part)), range(part)) {
                (exact, Some(ends)) => {
                    Vec::from_iter(known.iter().filter(|value| is_within(value, ends)).chain(exact))
                }
                (exact, None) => Vec::from_iter(exact),
            };
            unknown.extend(meant.is_empty().then_some(part));
            values.extend(meant.into_iter().cloned());
        }
    }
    (values, unknown)
}

/// Forbids each pair whose place has values in its column, of which the applicant has none.
pub(super) fn add(
    both @ [applicants, places]: &[Attribute; 2],
    aliases: &Aliases,
    market: &mut Written,
) -> Result<(), Error> {
    let values_in =
        |cell| BTreeSet::from_iter(parts(cell, &[';']).map(|it| key(aliases.resolve(it))));
    let mut opening = Opening {
        applicants: applicants.cells().map(values_in).collect(),
        places: BTreeMap::new(),
        is_conflict: false,
    };
    let (known, mut unmet) =
        (BTreeSet::from_iter(opening.applicants.iter().flatten().cloned()), Vec::new());
    for (name, cell) in places.names.iter().zip(places.cells()).filter(|found| !found.1.is_empty())
    {
        let (values, unknown) = accepted(cell, &known);
        unmet.extend(
            unknown.into_iter().map(|value| format!("{} at {}", quoted(value), quoted(name))),
        );
        opening.places.insert(name.to_owned(), values);
    }
    check_spellings(both, &opening, aliases)?;
    let without_any = applicants.names.iter().zip(&opening.applicants).filter(|it| it.1.is_empty());
    let blank = Vec::from_iter(without_any.map(|it| quoted(it.0)));
    let (restricted, forbidden) = (opening.places.len(), add_opening(market, opening));
    let heading = places.table.title(places.column);
    let (restricted, choices) = (count(restricted, "place"), count(forbidden, "choice"));
    market.origin.notes.push(Note::info(format!(
        "by {heading}, not everyone can go to {restricted}, which rules out {choices}"
    )));
    if !unmet.is_empty() {
        let source = &places.table.grid.source;
        market.origin.notes.push(
            Note::warning(format!("no applicant has this {heading}: {}", some(unmet)))
                .in_file(source),
        );
    }
    if !blank.is_empty() {
        let (source, names) = (&applicants.table.grid.source, some(blank));
        market.origin.notes.push(
            Note::warning(format!(
                "these have no {heading}, so only the places for everyone are open to them: {names}"
            ))
            .in_file(source),
        );
    }
    Ok(())
}
