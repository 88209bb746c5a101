//! Side constraints that are not matroids, from the tables to the files, held against exhaustive search.
//!
//! `POPMATCH_ROUNDS` sets how many rounds are drawn.

mod cases;
mod later;
mod later_letters;
mod round;
mod searched;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use matching_market::explain::Reason;
use matching_market::{
    Aims, Allocation, Answer, Budget, Description, Input, Lottery, Market, MarketFormat,
    MatchingFormat, Optimality, Request, Rule, Side, StoredCertificate, Ties,
};
use matroid_core::arbitrary::Choices;
use round::{APPLICANTS, PERIODS, PLACES, Round, Seats};

use crate::common::shuffle::assert_the_order_has_no_effect;

fn number(names: &[&str], name: &str) -> usize {
    names.iter().position(|&other| other == name).unwrap()
}

fn seats_of(allocation: &Allocation, with_filled: bool) -> Seats {
    let placements = allocation.placements();
    let seats = placements
        .filter(|it| with_filled || it.placed_by != Some(matching_market::PlacedBy::Filled))
        .map(|it| {
            let period = it.period.map_or(0, |name| number(&PERIODS, name));
            (number(&APPLICANTS, it.names[0]), number(&PLACES, it.names[1]), period)
        });
    seats.collect()
}

fn file_of(round: &Round, seats: &Seats) -> Input {
    let cells = |row: [&str; 3]| row[..=round.periods].join(",") + "\n";
    let rows = seats.iter().map(|&(a, p, at)| cells([APPLICANTS[a], PLACES[p], PERIODS[at]]));
    Input::new("seats.csv", cells(["left", "right", "period"]) + &String::from_iter(rows))
}

fn confirm_what_is_said(round: &Round, allocation: &Allocation) {
    let (market, announced) = (allocation.market(), seats_of(allocation, true));
    let is_closed = |&(place, period): &(usize, usize)| {
        round.closes
            && round.places[place].minimum > 0
            && Round::held(&announced, place, period) == 0
    };
    let closed = BTreeSet::from_iter(round.sessions().filter(is_closed));
    let said = allocation.closed().map(|(place, period)| {
        (number(&PLACES, place), period.map_or(0, |name| number(&PERIODS, name)))
    });
    assert_eq!(BTreeSet::from_iter(said), closed);
    assert_eq!(allocation.shortfall().is_some(), round.shortfall(&announced) > 0);

    let mut explainer = allocation.explainer().unwrap();
    for agent in market.agents(Side::Left) {
        let explanation = explainer.explain(Side::Left, agent);
        for missed in explanation.missed().iter().filter(|it| *it.reason() == Reason::Closed) {
            let place = number(&PLACES, missed.option());
            assert!(announced.iter().all(|seat| seat.1 != place), "{explanation}");
        }
    }
    for side in Side::BOTH {
        explainer.write_all(side, MatchingFormat::Csv, Vec::new()).unwrap();
    }
}

/// Returns what shows that the answer is optimal, if there is an answer and it needed a plan.
fn confirm(round: &Round, dice: &mut Choices) -> Option<Optimality> {
    let (all, ties) = (
        round.timetables(),
        [Ties::Listed, Ties::Keep(Lottery::Seed(1)), Ties::Lottery(Lottery::Seed(2))],
    );
    let (ties, fills) = (&ties[dice.below(3)], dice.below(2) == 0);
    let earlier = (!all.is_empty() && dice.below(3) == 0).then(|| &all[dice.below(all.len())]);
    let earlier = earlier.filter(|seats| !seats.is_empty());
    let aims: Aims = earlier.map_or("size,ranks", |_| "size,keep,ranks").parse().unwrap();
    let request =
        earlier.map_or_else(Request::new, |it| crate::common::keeping(file_of(round, it)));
    let request = request.with_rule(Rule::Best(aims)).with_fill(fills);
    let allocate =
        |description: Description| Market::new(description, ties.clone())?.allocate(&request);
    let result = round.description().and_then(allocate);
    if all.is_empty() {
        crate::common::assert_says(result, &["fix"]);
        return None;
    }

    let (allocation, nothing) = (result.unwrap(), Seats::new());
    let cost = |seats: &Seats| round.cost(seats, earlier.unwrap_or(&nothing));
    let (chosen, best) = (seats_of(&allocation, false), all.iter().map(cost).min().unwrap());
    assert!(round.allows(&chosen) && round.allows(&seats_of(&allocation, true)));
    assert_eq!(cost(&chosen), best);
    confirm_what_is_said(round, &allocation);

    let json = crate::common::written(&round.description().unwrap(), MarketFormat::Json);
    let reread = allocate(Description::read(Input::new("market.json", json)).unwrap()).unwrap();
    assert_eq!(seats_of(&reread, false), chosen);

    let (mut file, mut proof) = (Vec::new(), Vec::new());
    allocation.write(MatchingFormat::Csv, &mut file).unwrap();
    allocation.write_certificate(&mut proof).unwrap();
    let market = Market::new(round.description().unwrap(), ties.clone()).unwrap();
    let proof = Input::new("proof.json", proof);
    let stored =
        market.allocation_from(&crate::common::certificate(proof.clone()), &request).unwrap();
    assert_eq!(seats_of(&stored, true), seats_of(&allocation, true));
    let verify = |request: &Request, matching, proof: Option<&StoredCertificate>| {
        market
            .verify(request, &crate::common::named(matching), proof, &mut Budget::unlimited())
            .unwrap()
    };
    let finding =
        verify(&request, Input::new("ours.csv", file), Some(&crate::common::certificate(proof)));
    assert_eq!(finding.answer(), Answer::Yes, "{finding:?}");
    if let Some(worse) = all.iter().filter(|seats| cost(seats) > best).min_by_key(|it| cost(it)) {
        let finding = verify(&request.clone().with_fill(false), file_of(round, worse), None);
        assert_eq!(finding.answer(), Answer::No, "{worse:?}");
    }
    allocation.optimality()
}

#[test]
fn every_wish_is_met_and_no_timetable_is_better() {
    let rounds = std::env::var("POPMATCH_ROUNDS").map_or(300, |count| count.parse().unwrap());
    let mut proofs = Vec::new();
    for seed in 0..rounds {
        let dice = &mut Choices::new(seed);
        let round = Round::draw(dice);
        let check = AssertUnwindSafe(|| proofs.push(confirm(&round, dice)));
        assert!(catch_unwind(check).is_ok(), "round {seed}: {round:?}");
    }
    for kind in [None, Some(Optimality::Certified), Some(Optimality::Solver)] {
        assert!(proofs.contains(&kind), "{kind:?}");
    }
}

#[test]
fn by_default_the_order_of_the_rows_has_no_effect_on_a_plan() {
    let rounds = std::env::var("POPMATCH_ROUNDS").map_or(100, |count| count.parse().unwrap());
    for seed in 0..rounds {
        let dice = &mut Choices::new(seed);
        let (round, request) = (Round::draw(dice), Request::new().with_fill(seed % 2 == 0));
        let check = || assert_the_order_has_no_effect(|edit| round.job(edit), &request, dice);
        assert!(catch_unwind(AssertUnwindSafe(check)).is_ok(), "round {seed}: {round:?}");
    }
}
