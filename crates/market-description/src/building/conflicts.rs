//! Pairs that a shared value forbids, such as a reviewer and a paper from one institution.

use std::collections::BTreeSet;

use market_files::phrases::{count, quoted};
use market_files::statement::Statement;
use market_files::{Error, Note, Question};
use market_model::Written;
use market_model::changes::forbid::add_opening;
use market_model::round::Opening;
use table_reading::settings::Settings;
use table_reading::values::Values;

use super::attributes::Attribute;
use super::openings::{key, parts};

const PLAIN_MARKS: [char; 3] = [';', '|', '\n'];

/// Forbids each pair that shares a value in these two columns.
pub(super) fn add(
    both: &[Attribute; 2],
    settings: &Settings,
    market: &mut Written,
) -> Result<(), Error> {
    let conflict = read(both, settings.separator.as_deref(), settings);
    if settings.separator.is_none() {
        check_commas(both, &conflict, settings)?;
    }
    let (places, own) = (&both[1], BTreeSet::from_iter(conflict.applicants.iter().flatten()));
    let is_shared = conflict.places.values().flatten().any(|value| own.contains(value));
    let (heading, forbidden) = (places.table.title(places.column), add_opening(market, conflict));
    market.origin.notes.push(match is_shared {
        true => Note::info(format!(
            "a shared {heading} is a conflict, which rules out {}",
            count(forbidden, "choice")
        )),
        false => Note::warning(format!(
            "no applicant shares a {heading} with a place, so nothing is in conflict"
        )),
    });
    Ok(())
}

/// The values of both sides, divided at the plain marks and at any further separator.
fn read(
    [applicants, places]: &[Attribute; 2],
    separator: Option<&str>,
    settings: &Settings,
) -> Opening {
    let values_in = |attribute: &Attribute| {
        let words = Values::new(settings, &attribute.table.grid);
        let of_cell = |cell: &str| {
            let values =
                cell.split(separator.unwrap_or(";")).flat_map(|it| parts(it, &PLAIN_MARKS));
            // Two people who both wrote "none" share nothing.
            let named = values.filter(|value| !words.is_unacceptable(value));
            BTreeSet::from_iter(named.map(|value| key(settings.aliases.resolve(value))))
        };
        Vec::from_iter(attribute.cells().map(of_cell))
    };
    let of_places = places.names.iter().map(str::to_owned).zip(values_in(places));
    Opening {
        applicants: values_in(applicants),
        places: of_places.filter(|(_, values)| !values.is_empty()).collect(),
        is_conflict: true,
    }
}

/// A comma may divide two institutions, or stand within one. Asks if a conflict depends on that.
fn check_commas(both: &[Attribute; 2], whole: &Opening, settings: &Settings) -> Result<(), Error> {
    if !both.iter().flat_map(Attribute::cells).any(|cell| cell.contains(',')) {
        return Ok(());
    }
    let divided = read(both, Some(","), settings);
    let applicants = 0..divided.applicants.len() as u32;
    let mut pairs =
        divided.places.keys().flat_map(|place| applicants.clone().map(move |it| (it, place)));
    let Some((applicant, place)) =
        pairs.find(|&(it, place)| divided.bars(it, place) && !whole.bars(it, place))
    else {
        return Ok(());
    };
    let (applicant, place) = (quoted(both[0].names.get(applicant)), quoted(place));
    let doubt =
        format!("{applicant} and {place} are in conflict only if a comma divides two values");
    let error = Error::ask(Question::Oddity, doubt)
        .or_if("a comma divides values", [Statement::Separator(",".to_owned())])
        .or_if("it is part of a value", [Statement::Separator(";".to_owned())]);
    Err(both[1].table.blame_heading(both[1].column, error))
}
