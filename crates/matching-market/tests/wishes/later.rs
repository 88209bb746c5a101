//! Rounds after the announcement, held against the published waiting lists taken literally.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use matching_market::facts::Remark;
use matching_market::{Allocation, Answer, Budget, Key, MatchingFormat, NamedPairs, Request};
use matroid_core::arbitrary::Choices;

use super::round::{APPLICANTS, PERIODS, PLACES, Round, Seat, Seats};
use super::{later_letters, number, seats_of};
use crate::common::{table_of, workbook};

/// A round, and all that its people were told.
pub struct Told {
    pub round: Round,
    pub allocation: Allocation,
    pub seats: Seats,
    /// For each place.
    pub lines: [Vec<usize>; 3],
    pub letters: BTreeMap<usize, String>,
}

impl Told {
    fn new(round: Round, allocation: Allocation) -> Self {
        let mut lines = [vec![], vec![], vec![]];
        for row in table_of(|out| allocation.write_waiting(MatchingFormat::Csv, out)) {
            let line = &mut lines[number(&PLACES, &row["place"])];
            line.push(number(&APPLICANTS, &row["applicant"]));
            assert_eq!(row["position"], line.len().to_string());
        }
        let people = table_of(|out| allocation.write_people(MatchingFormat::Csv, out));
        let letters = people
            .iter()
            .map(|row| (number(&APPLICANTS, &row["name"]), row["message"].clone()))
            .collect();
        Self { round, seats: seats_of(&allocation, true), allocation, lines, letters }
    }

    fn next(&self, round: Round, fills: bool) -> Self {
        let mut job = round.job(|table| table).unwrap();
        job.add_file(Key::After, workbook(&self.allocation)).unwrap();
        let market = job.market(job.read().unwrap()).unwrap();
        Self::new(round, market.allocate(&Request::new().with_fill(fills)).unwrap())
    }

    pub fn seats_of(&self, applicant: usize) -> Seats {
        self.seats.iter().copied().filter(|seat| seat.0 == applicant).collect()
    }

    pub fn rank(&self, (applicant, place, _): Seat) -> usize {
        self.round.applicants[applicant].list.iter().position(|&it| it == place).unwrap_or(9)
    }

    pub fn is_closed(&self, place: usize, period: usize) -> bool {
        self.round.closes
            && self.round.places[place].minimum > 0
            && Round::held(&self.seats, place, period) == 0
    }

    fn keeps_the_limits(&self, seats: &Seats) -> bool {
        Round { closes: false, ..self.round.clone() }.allows(seats)
    }

    /// The seats if an applicant and their friends take a seat, where they all want that.
    pub fn with(&self, seats: &Seats, (applicant, place, period): Seat) -> Option<Seats> {
        let Round { together, withdrawn, fixed, .. } = &self.round;
        let group = if together.contains(&applicant) { together.clone() } else { vec![applicant] };
        let mut seats = seats.clone();
        self.round.attends(applicant, period).then_some(())?;
        let takes_part = |&it: &usize| !withdrawn.contains(&it) && self.round.attends(it, period);
        for member in group.into_iter().filter(takes_part) {
            let new = (member, place, period);
            let old = seats.iter().copied().find(|it| (it.0, it.2) == (member, period));
            let is_a_gain = old.map_or(self.rank(new) < 9, |old| {
                self.rank(new) < self.rank(old) && *fixed != Some((old.0, old.1))
            });
            if !is_a_gain || seats.iter().any(|it| (it.0, it.1) == (member, place)) {
                return None;
            }
            seats.retain(|&seat| Some(seat) != old);
            seats.insert(new);
        }
        Some(seats)
    }

    /// Whether no place is reopened, and none is taken below its minimum.
    fn keeps_the_minimums(&self, before: &Seats, after: &Seats) -> bool {
        self.round.sessions().all(|(place, period)| {
            let [had, has] = [before, after].map(|seats| Round::held(seats, place, period));
            has >= had.min(self.round.places[place].minimum) || self.round.closes && has == 0
        })
    }

    fn could_take(&self, seats: &Seats, seat: Seat) -> bool {
        let fits =
            |after: Seats| self.keeps_the_limits(&after) && self.keeps_the_minimums(seats, &after);
        !self.is_closed(seat.1, seat.2) && self.with(seats, seat).is_some_and(fits)
    }

    fn verdict_on(&self, pairs: &Allocation) -> Answer {
        let withdrawn = |name: &str| self.round.withdrawn.contains(&number(&APPLICANTS, name));
        let named = NamedPairs::new(
            "pairs",
            pairs.placements().filter(|it| !withdrawn(it.names[0])).map(Into::into),
        );
        self.allocation
            .market()
            .verify(&Request::new(), &named, None, &mut Budget::unlimited())
            .unwrap()
            .answer()
    }
}

fn displaced(now: &Told) -> BTreeSet<usize> {
    let named = now.allocation.summary().remarks().iter().flat_map(|remark| match remark {
        Remark::Displaced(seats) => &seats[..],
        _ => &[],
    });
    named.map(|(name, _)| number(&APPLICANTS, name)).collect()
}

fn confirm_that_nobody_loses(before: &Told, now: &Told) {
    assert!(now.keeps_the_limits(&now.seats));
    let staying = Seats::from_iter(
        before.seats.iter().copied().filter(|it| !now.round.withdrawn.contains(&it.0)),
    );
    let displaced = displaced(now);
    assert_eq!(displaced.is_empty(), now.keeps_the_limits(&staying));
    for &seat in staying.iter().filter(|seat| !displaced.contains(&seat.0)) {
        let is_as_good = |new: &Seat| new.2 == seat.2 && now.rank(*new) <= now.rank(seat);
        assert!(now.seats_of(seat.0).iter().any(is_as_good), "{seat:?} is lost");
    }
    assert!(!displaced.is_empty() || now.keeps_the_minimums(&staying, &now.seats));
    assert!(now.seats.iter().all(|seat| !before.is_closed(seat.1, seat.2)));
}

fn confirm_that_nobody_is_passed_over(before: &Told, now: &Told) {
    let (displaced, unfilled) = (displaced(now), seats_of(&now.allocation, false));
    for (place, period) in now.round.sessions() {
        let fitting =
            now.lines[place].iter().find(|&&it| now.could_take(&now.seats, (it, place, period)));
        assert!(fitting.is_none() || unfilled != now.seats, "{fitting:?} fits in {place}");
        // The published order lasts, and anyone new comes behind.
        let position = |applicant: &usize| {
            before.lines[place].iter().position(|it| it == applicant).unwrap_or(99)
        };
        assert!(
            now.lines[place].iter().filter(|it| !displaced.contains(it)).map(position).is_sorted()
        );

        let is_new =
            |seat: &&Seat| (seat.1, seat.2) == (place, period) && !before.seats.contains(seat);
        let newcomers = Vec::from_iter(unfilled.iter().filter(is_new).map(|seat| seat.0));
        for &newcomer in newcomers
            .iter()
            .filter(|it| !displaced.contains(it) && !now.round.together.contains(it))
        {
            let without = &now.seats - &[(newcomer, place, period)].into();
            let mut ahead = now.lines[place].iter().filter(|it| position(it) < position(&newcomer));
            // Someone counts as passed over only if no minimum held them back at the start either.
            let was_free_to_move = |&applicant: &usize| {
                before
                    .with(&before.seats, (applicant, place, period))
                    .is_some_and(|after| now.keeps_the_minimums(&before.seats, &after))
            };
            let fits = |after: Seats| {
                now.keeps_the_limits(&after) && now.keeps_the_minimums(&now.seats, &after)
            };
            let passed = ahead.find(|&it| {
                was_free_to_move(it) && now.with(&without, (*it, place, period)).is_some_and(fits)
            });
            assert_eq!(passed, None, "{newcomer} got {place}");
        }
    }
}

fn confirm_the_changes(before: &Told, now: &Told) {
    let cell = |told: &Told, applicant| {
        let mut seats = Vec::from_iter(told.seats_of(applicant));
        seats.sort_by_key(|seat| seat.2);
        let name = |&(_, place, period): &Seat| match told.round.periods {
            1 => PLACES[place].to_owned(),
            _ => format!("{} ({})", PLACES[place], PERIODS[period]),
        };
        Vec::from_iter(seats.iter().map(name)).join("; ")
    };
    let rows =
        now.letters.keys().map(|&it| [APPLICANTS[it].to_owned(), cell(before, it), cell(now, it)]);
    let written = table_of(|out| now.allocation.write_changes(MatchingFormat::Csv, out));
    assert_eq!(
        Vec::from_iter(written.iter().map(|row| ["name", "had", "has"].map(|it| row[it].clone()))),
        Vec::from_iter(rows.filter(|row| row[1] != row[2]))
    );
    for row in &written {
        assert!(row["message"].ends_with(&now.letters[&number(&APPLICANTS, &row["name"])]));
    }
}

/// Someone withdraws, or a place gains or loses a seat.
fn change(round: &mut Round, dice: &mut Choices) {
    let (at, applicant) = (dice.below(3), 1 + dice.below(round.applicants.len() - 1));
    let place = &mut round.places[at];
    match dice.below(4) {
        0 => place.seats += 1,
        1 if place.seats > place.minimum.max(1) && round.fixed.is_none() => place.seats -= 1,
        _ => _ = round.withdrawn.insert(applicant),
    }
}

#[test]
fn over_three_rounds_nobody_loses_a_seat_or_is_passed_over_and_every_letter_is_true() {
    let rounds = std::env::var("POPMATCH_ROUNDS").map_or(120, |count| count.parse().unwrap());
    let (mut moves, mut displacements) = (0, 0);
    for seed in 0..rounds {
        let dice = &mut Choices::new(seed);
        let mut round = Round::of_size(5 + dice.below(4), 1 + dice.below(2), dice);
        let last = round.applicants.len() - 1;
        let is_named = round.together.contains(&last)
            || round.apart.contains(&last)
            || round.withdrawn.contains(&last);
        let late = if is_named { None } else { round.applicants.pop() };
        let (job, fills) = (round.job(|table| table).unwrap(), dice.below(3) == 0);
        let first = job
            .market(job.read().unwrap())
            .and_then(|it| it.allocate(&Request::new().with_fill(fills)));
        // A promise may contradict the side constraints.
        let Ok(first) = first else { continue };
        let check = AssertUnwindSafe(|| {
            let mut before = Told::new(round.clone(), first);
            later_letters::confirm(None, &before);
            round.applicants.extend(late);
            for _ in 0..3 {
                change(&mut round, dice);
                let now = before.next(round.clone(), fills);
                confirm_that_nobody_loses(&before, &now);
                confirm_that_nobody_is_passed_over(&before, &now);
                confirm_the_changes(&before, &now);
                later_letters::confirm(Some(&before), &now);
                assert_eq!(now.verdict_on(&now.allocation), Answer::Yes);
                if now.allocation.filled().is_empty() {
                    let is_the_same = now.allocation.changes().is_empty();
                    assert_eq!(now.verdict_on(&before.allocation) == Answer::Yes, is_the_same);
                    assert_eq!(now.next(round.clone(), fills).letters, now.letters);
                }
                moves += now.allocation.moves().len();
                displacements += displaced(&now).len();
                before = now;
            }
        });
        assert!(catch_unwind(check).is_ok(), "round {seed}: {round:?}");
    }
    assert!(moves > 10 && displacements > 3, "{moves} moves, {displacements} displaced");
}
