//! The questions that tables can leave open. A guess at any would cost people their seats.

use std::collections::HashSet;

use market_files::message;
use market_files::phrases::{count, quoted};
use market_files::remedy::Remedy;

use super::number_groups::{most_seats, names};
use super::{Market, OneSided};
use crate::{AgentId, Error, Key, Place, Side};

pub(crate) fn open_question(market: &Market) -> Option<Error> {
    question_of_seats(market)
        .or_else(|| question_of_the_unranked(market))
        .or_else(|| question_of_chains(market))
}

/// Rows that each list one applicant's friends chain into groups far larger than anyone meant.
fn question_of_chains(market: &Market) -> Option<Error> {
    let rows = &market.written.side_constraints.together;
    let longest_row = rows.iter().map(Vec::len).max().filter(|_| !market.is_later_round())?;
    let seats = Place::all(&market.written).map(|place| most_seats(market, place)).max()?;
    let mut groups = market.constraints.groups_of_friends();
    let is_too_large = |group: &[AgentId], period| {
        group.iter().filter(|&&it| market.attends(it, period)).count() > seats.max(longest_row)
    };
    groups.retain(|group| (0..market.written.period_count()).any(|at| is_too_large(group, at)));
    let largest = groups.iter().max_by_key(|group| group.len())?;
    let mut cause = format!(
        "rows of friends that share a name chain into one group of {}, which fits nowhere, since no place has more than {}: {}",
        largest.len(),
        count(seats, "seat"),
        names(market, largest)
    );
    if groups.len() > 1 {
        cause += &format!("; so it is with {}", count(groups.len() - 1, "other group"));
    }
    let advice = "each row is a group whose members all get the same place: write each applicant in one row only";
    Some(Error::ambiguous(cause).advise(advice))
}

/// One seat each is a fair guess only while that makes a seat for every applicant.
fn question_of_seats(market: &Market) -> Option<Error> {
    let unstated = &market.written.origin.unstated.seats;
    unstated.first()?;
    let withdrawn = HashSet::<&str>::from_iter(market.withdrawn_places());
    let places = Vec::from_iter(
        Place::all(&market.written).filter(|place| !withdrawn.contains(place.name())),
    );
    let lacking = places.iter().filter(|place| unstated.contains(place.name())).count();
    let seats = places.iter().map(|place| place.capacity().unwrap_or(usize::MAX));
    let (applicants, seats) =
        (market.present(Side::Left).count(), seats.fold(0, usize::saturating_add));
    if lacking == 0 || applicants <= seats.max(places.len()) {
        return None;
    }
    let enough = 1 + (applicants - seats).div_ceil(lacking);
    let remedy = |each: usize| {
        let (all, case) =
            (seats + (each - 1) * lacking, format!("each has {}", count(each, "seat")));
        let preview = format!("gives {} for {applicants} applicants", count(all, "seat"));
        Remedy::by_setting(case, Key::Capacity.to(each)).with_preview(preview)
    };
    let question = Error::ambiguous(format!(
        "there are {applicants} applicants, and nothing gives the seats of {}",
        count(lacking, "place")
    ))
    .advise(message![
        "give a table of them with `capacities`, or one number for all with `capacity`"
    ]);
    Some(question.with_remedy(remedy(enough)).with_remedy(remedy(1)))
}

fn question_of_the_unranked(market: &Market) -> Option<Error> {
    let written = &market.written;
    let declined = written.origin.unstated.unranked_but_for.as_ref()?;
    let is_unranked = |&&OneSided { agent, item, .. }: &&OneSided| {
        !written.is_forbidden(Side::Left, agent, item)
            && !written.is_withdrawn(Side::Left, agent, item)
            && declined.binary_search(&[written.partner(Side::Left, item), agent]).is_err()
    };
    let mut unranked = market.one_sided[Side::Left].iter().filter(is_unranked);
    let first = unranked.next()?;
    let (applicant, place) = (
        quoted(written.name(Side::Left, first.agent)),
        quoted(written.name(Side::Right, written.partner(Side::Left, first.item))),
    );
    let choices = count(1 + unranked.count(), "choice");
    let question = Error::ambiguous(format!(
        "{place} does not rank {applicant}, who would go there. Does a place accept applicants whom it did not rank?"
    ));
    let accept =
        Remedy::by_setting("it does, behind those whom it ranked", Key::Unlisted.to("last"));
    let refuse = Remedy::by_setting("it does not", Key::Unlisted.to("never"));
    Some(
        question
            .with_remedy(accept.with_preview(format!("keeps {choices}")))
            .with_remedy(refuse.with_preview(format!("drops {choices}"))),
    )
}
