//! Every sentence of every letter, in a round with side constraints and in those after it.

use super::later::Told;
use super::round::{PERIODS, PLACES, Round, SUPERVISORS, Seats};
use crate::common::sentences;

const CHOICES: [&str; 3] = ["first", "second", "third"];

/// The causes that speak of the run of the rule. Other tests hold those against exhaustive search.
const OF_THE_RULE: [&str; 10] = [
    "You were needed elsewhere",
    "A seat there went",
    "The seats went to applicants with",
    "The seats that had not been given out beforehand went",
    "To give you a seat there",
    "Within the plan for the round",
    "An allocation with you there",
    "The plan for the round has no seat",
    "The best plan that was found",
    "Your group stays together, and was not placed there",
];

pub fn confirm(before: Option<&Told>, now: &Told) {
    for (&applicant, letter) in &now.letters {
        let mut reader =
            Reader { now, applicant, places: Vec::new(), seats: Seats::new(), lists: 0 };
        let earlier = before.filter(|it| it.seats_of(applicant) == now.seats_of(applicant));
        let earlier = earlier.and_then(|it| it.letters.get(&applicant));
        for sentence in sentences(letter) {
            // Late applicants may have come since a place was closed.
            let is_of_the_past = before.is_some() && sentence.starts_with("Fewer applicants could");
            let is_true = match is_of_the_past
                || OF_THE_RULE.iter().any(|start| sentence.starts_with(start))
            {
                true => before.is_none() || earlier.is_some_and(|it| it.contains(sentence)),
                false => reader.finds_true(sentence),
            };
            assert!(
                is_true,
                "{sentence:?} is false of applicant {applicant} in {:?}: {letter}",
                now.seats
            );
        }
        assert_eq!(reader.seats, now.seats_of(applicant), "{letter}");
        let attended =
            (0..now.round.periods).filter(|&at| now.round.attends(applicant, at)).count();
        let has_a_gap = (1..attended).contains(&reader.seats.len());
        assert_eq!(letter.contains("You have no seat in the period"), has_a_gap, "{letter}");
        assert_eq!(
            reader.lists,
            now.lines.iter().filter(|line| line.contains(&applicant)).count(),
            "{letter}"
        );
    }
}

struct Reader<'a> {
    now: &'a Told,
    applicant: usize,
    /// Those that the last sentence about missed choices named.
    places: Vec<usize>,
    /// Those that the letter has named so far, and the number of waiting lists.
    seats: Seats,
    lists: usize,
}

impl Reader<'_> {
    fn finds_true(&mut self, sentence: &str) -> bool {
        let (now, applicant) = (self.now, self.applicant);
        let own = now.seats_of(applicant);
        let places = Vec::from_iter((0..3).filter(|&at| sentence.contains(PLACES[at])));
        let period = PERIODS.iter().position(|name| sentence.contains(name)).unwrap_or(0);
        if sentence.starts_with("You have a seat in") {
            let (seat, place) = ((applicant, places[0], period), &now.round.places[places[0]]);
            self.seats.insert(seat);
            let choice =
                CHOICES.iter().position(|word| sentence.ends_with(&format!("your {word} choice")));
            return sentence.contains(&format!("with {}", SUPERVISORS[place.supervisor]))
                == now.round.loads.is_some()
                && (choice.unwrap_or(9) == now.rank(seat)
                    || sentence.ends_with("which still had room"));
        }
        if let Some(rest) = sentence.strip_prefix("You are number ") {
            self.lists += 1;
            return now.lines[places[0]].get(rest[..1].parse::<usize>().unwrap() - 1)
                == Some(&applicant);
        }
        if let Some((_, state)) = sentence
            .split_once(" was ")
            .or(sentence.split_once(" were "))
            .filter(|_| !places.is_empty())
        {
            self.places = places;
            let is_missed = |&at: &usize| {
                now.rank((applicant, at, 0)) < 9 && own.iter().all(|seat| seat.1 != at)
            };
            return self.places.iter().all(|at| is_missed(at) && self.has_the_state(*at, state));
        }
        let is_in_a_group = now.round.together.contains(&applicant);
        match sentence {
            "We could not give you a seat" => own.is_empty(),
            "We have no choices from you" => now.round.applicants[applicant].list.is_empty(),
            "None of the seats that were left over could be given to you"
            | "No place with seats left over could take your whole group" => {
                own.len() < now.round.periods
            }
            _ if sentence.starts_with("You have no seat in the period") => {
                own.iter().all(|seat| seat.2 != period) && now.round.attends(applicant, period)
            }
            "Your group stays together, and cannot all move there for now" => is_in_a_group,
            "A limit there holds you back for now" => now.round.apart.contains(&applicant),
            _ => self.places.iter().all(|&at| self.has_the_cause(at, sentence)),
        }
    }

    fn periods_of(&self, place: usize) -> impl Iterator<Item = usize> {
        self.now.round.sessions().filter(move |it| it.0 == place).map(|it| it.1)
    }

    fn has_the_state(&self, place: usize, state: &str) -> bool {
        let (now, round) = (self.now, &self.now.round);
        let is_full =
            |period| Round::held(&now.seats, place, period) == round.places[place].seats_in(period);
        let alone = Told {
            round: Round { together: Vec::new(), ..round.clone() },
            allocation: now.allocation.clone(),
            seats: now.seats.clone(),
            lines: Default::default(),
            letters: Default::default(),
        };
        let wanted = |&period: &usize| {
            alone.with(&now.seats, (self.applicant, place, period)).is_some()
                && !now.is_closed(place, period)
        };
        let breaks_a_limit = |period| {
            !Round { closes: false, ..alone.round.clone() }
                .allows(&alone.with(&now.seats, (self.applicant, place, period)).unwrap())
        };
        match state {
            "full" => self.periods_of(place).all(is_full),
            "full in the periods that were open to you" => {
                let is_empty = |period: &usize| {
                    now.seats_of(self.applicant).iter().all(|seat| seat.2 != *period)
                };
                self.periods_of(place).filter(wanted).filter(is_empty).all(is_full)
                    && self.periods_of(place).filter(wanted).any(is_full)
            }
            "full for applicants in your position" => {
                self.periods_of(place).filter(wanted).all(breaks_a_limit)
            }
            "not possible, as the supervisor had no room left" => {
                let supervisor = round.places[place].supervisor;
                let load = now
                    .seats
                    .iter()
                    .filter(|seat| round.places[seat.1].counts_for(supervisor))
                    .count();
                load == round.loads.unwrap()[supervisor] * round.periods
            }
            "cancelled" => self.periods_of(place).all(|period| now.is_closed(place, period)),
            "not considered, as your seat had been set beforehand" => {
                round.fixed.is_some_and(|it| it.0 == self.applicant)
            }
            "not possible together with what you have" => {
                self.periods_of(place).filter(wanted).count() == 0
            }
            "not open to you" => {
                self.periods_of(place).all(|at| !round.attends(self.applicant, at))
            }
            "not possible this time" => true,
            _ => false,
        }
    }

    fn has_the_cause(&self, place: usize, cause: &str) -> bool {
        let (now, round, applicant) = (self.now, &self.now.round, self.applicant);
        let others = Vec::from_iter(now.seats.iter().filter(|seat| seat.0 != applicant));
        let shares_the_limit = |other: usize| {
            other == place
                || round.loads.is_some()
                    && (0..2)
                        .any(|of| [other, place].iter().all(|&it| round.places[it].counts_for(of)))
        };
        match cause {
            "The seats had been given out beforehand" => {
                round.fixed.is_some_and(|it| shares_the_limit(it.1))
            }
            "The seats went to others, in an earlier round or since" => {
                others.iter().any(|seat| shares_the_limit(seat.1))
            }
            "A quota there holds you back for now" => {
                let alone = |period| {
                    Seats::from_iter(
                        others
                            .iter()
                            .map(|it| **it)
                            .filter(|it| (it.1, it.2) == (place, period))
                            .chain([(applicant, place, period)]),
                    )
                };
                let roomy = Vec::from_iter(
                    round.places.iter().map(|it| super::round::Place { seats: 99, ..it.clone() }),
                );
                let quotas = Round {
                    closes: false,
                    loads: None,
                    fixed: None,
                    together: vec![],
                    apart: vec![],
                    places: roomy,
                    ..round.clone()
                };
                self.periods_of(place).any(|period| !quotas.allows(&alone(period)))
            }
            "The place that you would leave needs you towards its minimum number of applicants" => {
                now.seats_of(applicant).iter().any(|seat| {
                    Round::held(&now.seats, seat.1, seat.2) <= round.places[seat.1].minimum
                })
            }
            "You gave up your seat there for one that you like at least as much" => now
                .seats_of(applicant)
                .iter()
                .any(|&seat| now.rank(seat) <= now.rank((applicant, place, 0))),
            _ => cause
                .strip_prefix("Fewer applicants could go there than the minimum of ")
                .is_some_and(|minimum| {
                    let could_go =
                        |&it: &usize| now.letters.contains_key(&it) && now.rank((it, place, 0)) < 9;
                    let minimum: usize = minimum.parse().unwrap();
                    minimum == round.places[place].minimum
                        && (0..round.applicants.len()).filter(could_go).count() < minimum
                }),
        }
    }
}
