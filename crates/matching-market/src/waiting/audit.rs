//! Checking a later round, whoever made it: nobody lost a seat, and nobody was passed over.

use super::hand_out::{Dealer, hand_out};
use super::lists::{Standing, Turn};
use super::prospect::Prospect;
use super::seating::{Seat, Seating};
use super::start::Start;
use crate::matching::changes::Session;
use crate::{Budget, Error, Market, Matching, Place, Side};

/// What is wrong with a round after the announcement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LaterFault {
    /// This applicant has lost this seat, and has none for it that they like as well.
    LostSeat(String, Session),
    /// This was announced as closed, and has someone.
    Reopened(Session),
    /// Moves have taken this below its minimum.
    BelowMinimum(Session),
    /// This applicant waits for this seat and fits, and it is free.
    LeftFree(String, Session),
    /// The first applicant was ahead of the second, who got this seat, and would have fitted.
    PassedOver(String, String, Session),
    /// The first applicant waits for a reserved seat here, and the second got it without filling a reserve.
    ReserveDenied(String, String, Session),
}

fn name(market: &Market, seat: Seat) -> String {
    market.name(Side::Left, seat.applicant).to_owned()
}

fn session(market: &Market, seat: Seat) -> Session {
    Session::of(market, Place::new(&market.written, seat.place).name(), seat.period)
}

/// The matching must be of a later round, and within all limits.
pub(crate) fn audit(given: &Matching, budget: &mut Budget) -> Result<Option<LaterFault>, Error> {
    let market = &given.market;
    let Start { seating: before, mut order, .. } = Start::of(market)?;
    let mut now = Seating::of(given, before.given_up.clone());
    now.cancel_as(&before);
    if let Some(fault) = lost_seat(&before, &now).or_else(|| fault_of_a_place(&before, &now)) {
        return Ok(Some(fault));
    }
    let mut new_seats = Vec::new();
    for applicant in market.present(Side::Left) {
        let [had, has] = [&before, &now].map(|seating| seating.seats_of(applicant).to_vec());
        now.given_up
            .extend(had.iter().filter(|seat| !has.contains(seat)).filter_map(|seat| seat.pair));
        new_seats.extend(has.iter().filter(|seat| !had.contains(seat)));
        if let Some(loss) = order.displaced.get_mut(&applicant) {
            loss.owed = loss.owed.saturating_sub(has.len() - had.len());
        }
    }
    // The result alone does not show who was held back when a seat went past them, nor what was given up
    // on the way. So where it is the one that we would make, our own record counts.
    let (own, later) = hand_out(market, budget)?;
    let is_our_own = own == given.timetable;
    if is_our_own {
        now.given_up = later.given_up;
    }
    let mut dealer = Dealer::new(now, order);
    if let Some(next) = market.agents(Side::Right).find_map(|owner| dealer.next_of(owner)) {
        let seat = next.steps[0].takes;
        return Ok(Some(LaterFault::LeftFree(name(market, seat), session(market, seat))));
    }
    Ok(new_seats
        .into_iter()
        .filter(|_| !is_our_own)
        .find_map(|seat| passed_over(&mut dealer, seat)))
}

/// The best seat that an applicant gave up needs a new one that is as good, and so on down.
fn lost_seat(before: &Seating, now: &Seating) -> Option<LaterFault> {
    let market = before.market;
    market.present(Side::Left).find_map(|applicant| {
        let [lost, gained] = [[before, now], [now, before]].map(|both| {
            let [these, others] = both.map(|seating| seating.seats_of(applicant));
            let mut seats =
                Vec::from_iter(these.iter().copied().filter(|seat| !others.contains(seat)));
            seats.sort_by_key(|seat| seat.rank);
            seats
        });
        let is_made_up_for = |at: usize| {
            gained.get(at).is_some_and(|new| new.rank <= lost[at].rank && new.pair.is_some())
        };
        let seat = lost[(0..lost.len()).find(|&at| !is_made_up_for(at))?];
        Some(LaterFault::LostSeat(name(market, seat), session(market, seat)))
    })
}

fn fault_of_a_place(before: &Seating, now: &Seating) -> Option<LaterFault> {
    let market = before.market;
    let mut sessions = Place::all_with_supervisors(&market.written)
        .flat_map(|place| place.periods().map(move |at| (place, at)));
    sessions.find_map(|(place, period)| {
        let [had, has] = [before, now].map(|seating| seating.taken(place, period));
        let session = || Session::of(market, place.name(), period);
        match (place.may_close(), before.runs(place.id(), period), has) {
            (true, _, 0) => None,
            (true, false, _) => Some(LaterFault::Reopened(session())),
            _ => (has < had.min(place.minimum())).then(|| LaterFault::BelowMinimum(session())),
        }
    })
}

/// Takes a new seat away for a moment, with those of the holder's friends, and looks for someone ahead who would fit.
fn passed_over(Dealer { seating, order, .. }: &mut Dealer, seat: Seat) -> Option<LaterFault> {
    let market = seating.market;
    let alone = [seat.applicant];
    let group = market.constraints.friends.get(&seat.applicant).map_or(&alone[..], |group| group);
    let seats = group.iter().flat_map(|&member| seating.seats_of(member)).copied();
    let seats = Vec::from_iter(seats.filter(|other| other.session() == seat.session()));
    // The displaced came first while they had no seat, and a filled seat comes after all who wait.
    let turn_of = |seat: &Seat| {
        let mut turn = order.turn(market, seat.pair?);
        if order.displaced.contains_key(&seat.applicant) {
            turn.standing = Standing::Displaced;
        }
        Some(turn)
    };
    let turn: Option<Turn> = seats.iter().filter_map(turn_of).min();
    let is_ahead = |&pair: &_| {
        !group.contains(&market.agent(pair, Side::Left))
            && turn.is_none_or(|turn| order.turn(market, pair) < turn)
    };
    let ahead = order.line(market, Place::new(&market.written, seat.place), is_ahead);
    seats.iter().for_each(|&seat| seating.leave(seat));
    let rival = ahead
        .into_iter()
        .find_map(|pair| Some(Prospect::of(seating, pair)?.fitting_steps?[0].takes));
    let denied = seat.pair.filter(|&pair| seating.is_reserved_for_others(pair));
    let claim =
        denied.and_then(|pair| seating.claims(market.agent(pair, Side::Right)).pairs.iter().next());
    seats.iter().for_each(|&seat| seating.sit(seat));
    if let Some(claim) = claim {
        let waiter = market.label(claim, Side::Left).to_owned();
        return Some(LaterFault::ReserveDenied(waiter, name(market, seat), session(market, seat)));
    }
    Some(LaterFault::PassedOver(name(market, rival?), name(market, seat), session(market, seat)))
}
