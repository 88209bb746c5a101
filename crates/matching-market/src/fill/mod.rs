//! Filling free seats with the applicants whom a matching leaves without a pair.
//!
//! Any of them may go to any place, so the possible pairs are never written down. The seats below
//! a minimum are served first, and then all. In both passes the emptiest place takes the next in its
//! [queue], for as long as anyone fits, and then [chains] of moves make room for more. That is matroid
//! intersection, so it meets as much of the minimums, and places as many, as can be. Only limits that
//! cross, which are not a matroid, can defeat it. [Groups](groups) of friends come last. Periods are filled one after another.

mod chains;
mod filled;
mod groups;
mod people;
mod queue;
mod seats;

pub use filled::Filled;
pub(crate) use filled::Filling;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use market_files::phrases::quoted;
use market_model::place::PlaceId;
use matching_plan::Timetable;

use super::Market;
use crate::{AgentId, Error, ErrorKind, Place, Side};
use chains::{Chains, Ending};
use people::Period;
use queue::Queue;
use seats::{Goal, Obstacle, Oracles, Seats};

/// Lets a step seat people in each period, one after another. Returns all that it has seated.
fn in_each_period(
    market: &Market,
    timetable: &Timetable,
    mut step: impl FnMut(&mut Seats, usize) -> Result<(), Error>,
) -> Result<Vec<Filled>, Error> {
    let mut filled = Vec::new();
    for (number, matching) in timetable.periods().iter().enumerate() {
        let oracles = Oracles::new(market, matching)?;
        let mut seats =
            Seats::new(market, &Period { number, timetable, filled: &filled }, &oracles)?;
        step(&mut seats, number)?;
        filled.extend(seats.filled());
    }
    filled.sort_by_key(|pair| pair.agent);
    Ok(filled)
}

pub(crate) fn fill(market: &Market, timetable: &Timetable) -> Result<Filling, Error> {
    let mut chances = BTreeMap::new();
    let pairs = in_each_period(market, timetable, |seats, _| {
        let has_a_chance = seats.chances();
        let hopeful =
            Vec::from_iter((0..seats.people().len()).filter(|&person| has_a_chance[person]));
        let mut has_moved_anyone = !market.written.side_constraints.project_minimums.is_empty()
            && serve(seats, Goal::ProjectMinimums, &hopeful);
        has_moved_anyone |= serve(seats, Goal::Minimums, &hopeful);
        has_moved_anyone |= serve(seats, Goal::Seats, &hopeful);
        has_moved_anyone |= seat_the_needy(seats, &hopeful);
        if has_moved_anyone {
            restore_the_order(seats, &hopeful);
        }
        return_to_earlier_seats(seats, &hopeful);
        groups::seat_groups(seats);
        for person in (0..seats.people().len()).filter(|&it| seats.place_of(it).is_none()) {
            *chances.entry(seats.people()[person].agent).or_default() |= has_a_chance[person];
        }
        Ok(())
    })?;
    Ok(Filling { pairs, left_out: chances.into_iter().collect() })
}

/// Checks pairs that a file marks as filled in, each with its period.
pub(crate) fn check_filling(
    market: &Market,
    timetable: &Timetable,
    pairs: &[(u32, PlaceId, usize)],
) -> Result<Filling, Error> {
    if pairs.is_empty() {
        return Ok(Filling::default());
    }
    let all = foldhash::HashSet::from_iter(pairs);
    let pairs = in_each_period(market, timetable, |seats, period| {
        for (agent, place, _) in pairs.iter().filter(|pair| pair.2 == period) {
            let applicant = AgentId::new(*agent as usize);
            let is_there = |friend: AgentId| all.contains(&(friend.index() as u32, *place, period));
            let found = seats.find(applicant, *place);
            let fault = match found.filter(|&(person, _)| seats.place_of(person).is_none()) {
                Some(_) if !market.friends_in(applicant, period).all(is_there) => "splits a group",
                Some((person, place)) if seats.with_friends(|it| it.take(person, place)) => {
                    continue;
                }
                Some((person, place)) => {
                    match seats.with_friends(|it| it.obstacle(person, place)) {
                        Obstacle::Barred => "is forbidden, or is with a place that cannot take it",
                        _ => "breaks a limit",
                    }
                }
                None => {
                    "is not that applicant's only one, or has someone who withdrew or has no seats"
                }
            };
            let [name, place] = [
                market.written.name(Side::Left, *agent),
                Place::new(&market.written, *place).name(),
            ]
            .map(quoted);
            let message =
                format!("the filled pair {name} with {place}{} {fault}", market.during(period));
            return Err(Error::new(ErrorKind::Infeasible, message));
        }
        Ok(())
    })?;
    Ok(Filling { pairs, left_out: Vec::new() })
}

/// A filled pair, with someone who has no place and should have had its seat whatever the lottery.
pub(crate) fn passed_over<'f>(
    market: &Market,
    timetable: &Timetable,
    filling: &'f Filling,
) -> Result<Option<(&'f Filled, AgentId)>, Error> {
    let mut first = None;
    in_each_period(market, timetable, |seats, period| {
        let own = filling.pairs.iter().filter(|pair| pair.period == period);
        let seated = Vec::from_iter(own.filter_map(|pair| Some((pair, seats.find_filled(pair)?))));
        seated
            .iter()
            .for_each(|&(_, (person, place))| _ = seats.with_friends(|it| it.take(person, place)));
        let queue = Queue::of_waiting(seats, 0..seats.people().len());
        for (pair, (person, place)) in seated {
            if seats.has_friends(person) {
                continue;
            }
            seats.leave(person);
            let rival = queue
                .next(seats, place, 0)
                .filter(|&it| seats.claim(it, place) < seats.claim(person, place));
            first = first.or(rival.map(|rival| (pair, seats.people()[rival].agent)));
            seats.take(person, place);
        }
        Ok(())
    })?;
    Ok(first)
}

/// Seats as many as the goal has room for. Says whether a chain was needed.
fn serve(seats: &mut Seats, goal: Goal, hopeful: &[usize]) -> bool {
    seats.aim_at(goal);
    let earlier = |&person: &usize| Some((person, seats.people()[person].earlier?));
    let mut returning = Vec::from_iter(hopeful.iter().filter_map(earlier));
    returning.sort_by_key(|&(person, place)| seats.claim(person, place));
    returning.into_iter().for_each(|(person, place)| _ = seats.take(person, place));

    // One who may yet get an earlier seat back is the last to be sent to a minimum.
    let (others, spared): (Vec<usize>, Vec<usize>) = hopeful
        .iter()
        .partition(|&&person| goal == Goal::Seats || seats.people()[person].earlier.is_none());
    take_turns(seats, Queue::of_waiting(seats, others.iter().copied()));

    let (mut chains, mut has_moved_anyone) = (Chains::new(seats, Ending::FreeSeat), false);
    for person in others.into_iter().chain(spared) {
        has_moved_anyone |= seats.place_of(person).is_none() && chains.make_room(seats, person);
    }
    has_moved_anyone
}

/// Lets the emptiest place take the next in its queue, until none can.
fn take_turns(seats: &mut Seats, mut queue: Queue) {
    // Seats only fill up here, so whoever a place has passed over will never fit there.
    let mut passed = vec![0; seats.places().len()];
    let turn = |seats: &Seats, place: usize| Reverse((seats.fullness(place), place));
    let mut turns =
        BinaryHeap::from_iter(seats.open_places().into_iter().map(|place| turn(seats, place)));
    while let Some(Reverse((_, place))) = turns.pop() {
        let Some(person) = queue.next(seats, place, passed[place]) else { continue };
        if !seats.people().is_favoured(person, place) {
            passed[place] = person;
        }
        seats.take(person, place);
        queue.remove(seats, person);
        turns.push(turn(seats, place));
    }
}

/// Gives those with a minimum of their own the seats of those without. Says whether any got one.
fn seat_the_needy(seats: &mut Seats, hopeful: &[usize]) -> bool {
    let (mut chains, mut has_moved_anyone) = (Chains::new(seats, Ending::SeatOfTheUnneedy), false);
    for &person in hopeful {
        if seats.people()[person].is_needy && seats.place_of(person).is_none() {
            has_moved_anyone |= chains.make_room(seats, person);
        }
    }
    has_moved_anyone
}

/// A chain takes no notice of the queues. So each seat goes to anyone waiting who comes earlier in
/// its place's queue, until none does. Every such swap improves a place's members, so this ends.
fn restore_the_order(seats: &mut Seats, hopeful: &[usize]) {
    let (mut queue, mut is_settled) = (Queue::of_waiting(seats, hopeful.iter().copied()), false);
    while !is_settled {
        is_settled = true;
        for &holder in hopeful {
            let Some(place) = seats.leave(holder) else { continue };
            queue.insert(seats, holder);
            let first = queue.next(seats, place, 0).expect("the holder fits its own seat");
            seats.take(first, place);
            queue.remove(seats, first);
            is_settled &= first == holder;
        }
    }
}

/// Brings people back to their seats of the matching to keep: alone if no minimum needs them, or else
/// by a swap with someone who is new there. Each step brings one more back, so this ends.
fn return_to_earlier_seats(seats: &mut Seats, hopeful: &[usize]) {
    let mut is_settled = false;
    while !is_settled {
        is_settled = true;
        for &person in hopeful {
            let (now, earlier) = (seats.place_of(person), seats.people()[person].earlier);
            let Some((now, earlier)) = now.zip(earlier).filter(|(now, earlier)| now != earlier)
            else {
                continue;
            };
            let mut newcomers = seats.seated_in(earlier).to_vec();
            newcomers.retain(|&other| seats.people()[other].earlier != Some(earlier));
            let back = (person, Some(earlier));
            let has_returned = seats.can_spare_one(now) && seats.shift(&[back])
                || newcomers.into_iter().any(|other| seats.shift(&[back, (other, Some(now))]));
            is_settled &= !has_returned;
        }
    }
}
