//! Places that are open to some applicants only.

use std::collections::BTreeSet;

use market_files::cell_text::{fold, trim, whole_part};
use market_files::phrases::{count, quoted, some};
use market_files::{Error, Note, limits};
use market_model::Written;
use market_model::changes::forbid::bar;
use market_model::place::PlaceId;
use table_reading::values::{range, whole};

use super::attributes::Attribute;

/// So many pairs can be closed. Each is stored, for filling to respect.
const MOST_PAIRS: usize = 10_000_000;

fn key(value: &str) -> String {
    fold(whole_part(value).unwrap_or(value))
}

fn cells<'a>(attribute: &'a Attribute) -> impl Iterator<Item = &'a str> {
    attribute.rows.iter().map(|row| row.map_or("", |row| row.get(attribute.column)))
}

fn parts<'a>(cell: &'a str, marks: &'a [char]) -> impl Iterator<Item = &'a str> {
    cell.split(marks).map(trim).filter(|part| !part.is_empty())
}

/// The applicants' values that a place's cell stands for, and its parts that stand for none.
fn accepted<'a>(cell: &'a str, known: &BTreeSet<String>) -> (BTreeSet<String>, Vec<&'a str>) {
    let (mut values, mut unknown) = (BTreeSet::new(), Vec::new());
    for part in parts(cell, &[';']) {
        let marks: &[char] = if known.contains(&key(part)) { &[] } else { &[','] };
        for part in parts(part, marks) {
            let is_within = |value: &str| {
                range(part)
                    .zip(whole(value))
                    .is_some_and(|([low, high], it)| (low..=high).contains(&it))
            };
            let meant = Vec::from_iter(
                known.iter().filter(|value| **value == key(part) || is_within(value)),
            );
            unknown.extend(meant.is_empty().then_some(part));
            values.extend(meant.into_iter().cloned());
        }
    }
    (values, unknown)
}

/// Forbids each pair whose place has values in its column, of which the applicant has none.
pub(super) fn add(
    [applicants, places]: &[Attribute; 2],
    market: &mut Written,
) -> Result<(), Error> {
    let own =
        Vec::from_iter(cells(applicants).map(|cell| Vec::from_iter(parts(cell, &[';']).map(key))));
    let known = BTreeSet::from_iter(own.iter().flatten().cloned());
    let (mut forbidden, mut unmet, mut restricted, mut closed) = (Vec::new(), Vec::new(), 0, 0);
    for (place, cell) in (0..).zip(cells(places)).filter(|found| !found.1.is_empty()) {
        let (values, unknown) = accepted(cell, &known);
        let name = places.names.get(place);
        unmet.extend(
            unknown.into_iter().map(|value| format!("{} at {}", quoted(value), quoted(name))),
        );
        let id =
            if market.has_projects() { PlaceId::Project(place) } else { PlaceId::Agent(place) };
        for (agent, _) in
            (0..).zip(&own).filter(|found| !found.1.iter().any(|it| values.contains(it)))
        {
            forbidden.extend(bar(market, agent, id));
            closed += 1;
        }
        limits::check(
            closed,
            MOST_PAIRS,
            "pairs of an applicant and a place that is not open to it",
        )?;
        restricted += 1;
    }
    let heading = places.table.title(places.column);
    let (restricted, choices) = (count(restricted, "place"), count(forbidden.len(), "choice"));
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
    let blank = applicants.names.iter().zip(&own).filter(|found| found.1.is_empty());
    if blank.clone().next().is_some() {
        let (source, names) =
            (&applicants.table.grid.source, some(blank.map(|found| quoted(found.0))));
        market.origin.notes.push(
            Note::warning(format!(
                "these have no {heading}, so only the places for everyone are open to them: {names}"
            ))
            .in_file(source),
        );
    }
    market.add_forbidden(forbidden);
    Ok(())
}
