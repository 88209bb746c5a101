//! The steps from an announcement to the next allocation.

use std::sync::{Arc, OnceLock};

use market_files::message;
use market_files::phrases::some;
use market_files::phrases::{count, quoted};

use super::answer::Basis;
use crate::fill::{Filling, fill};
use crate::market::check::check_timetable;
use crate::market::places::constrained_places;
use crate::matching::changes::Session;
use crate::matching::remark::Remark;
use crate::matching::summary::summary_of;
use crate::waiting::hand_out;
use crate::{Allocation, Budget, Error, Key, Market, Matching, Note, Request, Shortfall, Side};

pub(super) fn allocate(
    market: &Market,
    request: &Request,
    budget: &mut Budget,
) -> Result<Allocation, Error> {
    let (market, notes) = request.prepare(market)?;
    let (timetable, later) = hand_out(&market, budget)?;
    // This check shares no code with the counting of `hand_out`.
    check_timetable(&market, &timetable).map_err(|breach| refuse_a_split(&market, breach))?;
    let filling = if request.fills() { fill(&market, &timetable)? } else { Filling::default() };
    let matching = Matching::of_checked(&market, timetable, Arc::new(filling));

    let mut summary = summary_of(&matching);
    let displaced = later.displaced.iter().map(|seat| {
        (market.name(Side::Left, seat.applicant).to_owned(), Session::of_seat(&market, seat))
    });
    summary
        .remarks
        .extend((!later.displaced.is_empty()).then(|| Remark::Displaced(displaced.collect())));
    Ok(Allocation {
        basis: Basis::WaitingLists(Arc::new(later)),
        optimality: None,
        aims: request.aims_in(&market)?,
        grounds: None,
        fills: request.fills(),
        summary,
        shortfall: Shortfall::of(&matching, None),
        notes,
        advice: warn_of_lost_seats(&matching)
            .into_iter()
            .chain(warn_of_small_places(&matching))
            .collect(),
        tradeoffs: OnceLock::new(),
        waiting: OnceLock::new(),
        wording: request.wording(),
        matching,
    })
}

/// A new fixed pair moves its applicant alone, which can split a group.
fn refuse_a_split(market: &Market, breach: Error) -> Error {
    let has_friends =
        |pair| market.constraints.friends.contains_key(&market.agent(pair, Side::Left));
    if !market.core.fixed().iter().any(has_friends) {
        return breach;
    }
    Error::invalid(format!("a fixed pair does not fit: {}", breach.message()))
        .advise(message!["fix the whole group there, or take the applicant out of `together`"])
}

/// Seats are lost only where a limit is tighter than it was, and that may be an option which was forgotten.
fn warn_of_lost_seats(Matching { market, changes, .. }: &Matching) -> Option<Note> {
    let losers = changes.iter().filter(|change| change.has.len() < change.had.len());
    let names = Vec::from_iter(losers.map(|change| quoted(market.name(Side::Left, change.agent))));
    let cause = format!(
        "these have fewer seats than were announced, since a limit is tighter now: {}",
        some(&names)
    );
    let advice = message![
        "if it should not be, pass the options of the earlier rounds again, such as `capacity-of`"
    ];
    (!names.is_empty()).then(|| Note::warning(cause).advise(advice))
}

/// A place that has been announced is not closed unasked.
fn warn_of_small_places(matching: &Matching) -> Vec<Note> {
    let (market, mut warnings) = (&matching.market, Vec::new());
    for place in constrained_places(market).filter(|place| place.may_close()) {
        for period in place.periods() {
            let held = matching.held_in(place, period);
            if !(1..place.minimum()).contains(&held) {
                continue;
            }
            let cause = format!(
                "{} runs{} with {}, below its minimum of {}",
                quoted(place.name()),
                market.during(period),
                count(held, "applicant"),
                place.minimum()
            );
            let without = Key::Without.to(place.name());
            warnings.push(Note::warning(cause).advise(match market.periods().is_empty() {
                true => message!["to close it, add ", without],
                false => message!["to close it in this period, leave the period out of a column \"Periods\" in the table of places; to close it altogether, add ", without],
            }));
        }
    }
    warnings
}
