//! The sheets of a workbook that only side constraints call for: timetables, and the places that closed.

use std::collections::HashMap;

use market_files::cells::sheet::{Cell, Rows, headings};
use market_files::limits::finite;

use super::placement::placements_of;
use super::shown::{applicant_row, headings_with_shown};
use crate::market::places::{constrained_places, pairs_at};
use crate::{Error, Matching, Side};

/// A row for each left agent, with its place in each period.
pub(super) fn timetable_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    let (market, periods) = (&matching.market, matching.market.periods());
    let own = Vec::from_iter(["name"].into_iter().chain(periods.iter().map(String::as_str)));
    headings_with_shown(matching, rows, &own, &[Side::Left])?;
    let mut pairs = placements_of(matching).peekable();
    for agent in market.present(Side::Left) {
        let mut cells = vec![Cell::Blank; periods.len()];
        while let Some(pair) = pairs.next_if(|pair| pair.agents[Side::Left] == agent) {
            let at = periods.iter().position(|period| Some(&**period) == pair.period);
            cells[at.expect("each pair has a period")] = Cell::Text(pair.names[Side::Right]);
        }
        applicant_row(matching, agent, &cells, rows)?;
    }
    Ok(())
}

/// The names of those at each place in each period.
pub(crate) fn attendance(matching: &Matching) -> HashMap<(&str, &str), Vec<&str>> {
    let mut members: HashMap<_, Vec<_>> = HashMap::new();
    for pair in placements_of(matching) {
        let session = (pair.names[Side::Right], pair.period.unwrap_or_default());
        members.entry(session).or_default().push(pair.names[Side::Left]);
    }
    members
}

/// A row for each place in each period and each of its members, with its figures on the first.
pub(super) fn session_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    headings(rows, &["place", "period", "capacity", "minimum", "placed", "member"])?;
    let attendance = attendance(matching);
    for place in constrained_places(&matching.market).filter(|place| !place.is_supervisor()) {
        for at in place.periods() {
            let period = matching.market.periods()[at].as_str();
            let members = attendance.get(&(place.name(), period)).map_or(&[][..], Vec::as_slice);
            let mut figures =
                [finite(place.seats_in(at)), Some(place.minimum()), Some(members.len())]
                    .map(Cell::from);
            for member in
                members.iter().copied().map(Some).chain(members.is_empty().then_some(None))
            {
                let [seats, minimum, placed] = std::mem::replace(&mut figures, [Cell::Blank; 3]);
                rows(&[
                    Cell::Text(place.name()),
                    Cell::Text(period),
                    seats,
                    minimum,
                    placed,
                    member.into(),
                ])?;
            }
        }
    }
    Ok(())
}

pub(super) fn closed_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    let periods = matching.market.periods();
    let own = ["closed", "minimum", "possible_applicants", "period"];
    headings(rows, &own[..if periods.is_empty() { 3 } else { 4 }])?;
    matching.closed().try_for_each(|(place, period)| {
        let market = &matching.market;
        let attends = |&&pair: &&_| market.attends(market.agent(pair, crate::Side::Left), period);
        let possible = pairs_at(market, place).iter().filter(attends).count();
        let [minimum, possible] = [place.minimum(), possible].map(Cell::Number);
        rows(&[
            Cell::Text(place.name()),
            minimum,
            possible,
            periods.get(period).map(String::as_str).into(),
        ])
    })
}
