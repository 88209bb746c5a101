//! Two agents who differ only in name and row have equal odds. The seeds are fixed, so each count is too.

use std::collections::BTreeMap;

use matching_market::{Input, Key, Market, Request, Rule, Side, Source, Ties};
use matroid_core::arbitrary::Choices;

use super::pair_named;
use super::round::{Dice, Order, Pairs, Round};
use crate::common::LOTTERIES;

/// Whether two counts are within so many standard deviations of what equal odds would give.
fn are_within(deviations: usize, a: usize, b: usize) -> bool {
    a.abs_diff(b).pow(2) <= deviations.pow(2) * (a + b)
}

/// The pairs, and a copy of each that the first of these two has for the second.
fn with_copies(pairs: &Pairs, side: Side, [original, twin]: [usize; 2]) -> Pairs {
    let copy = |&(a, p): &(usize, usize)| [(a, (twin, p)), (p, (a, twin))][side];
    let copies = pairs.iter().map(copy).filter(|it| it.0 == original).map(|it| it.1);
    pairs.iter().copied().chain(copies).collect()
}

/// Adds a twin of an applicant or a place, as the last row of its kind, and returns the two.
fn add_twin(round: &mut Round, side: Side, dice: &mut Dice) -> [usize; 2] {
    let tie = |lists: &mut dyn Iterator<Item = &mut Vec<usize>>, [original, twin]: [usize; 2]| {
        lists.filter(|tier| tier.contains(&original)).for_each(|tier| tier.push(twin));
    };
    let twins = match side {
        Side::Left => {
            // Those who answered come first, so the twin is like the last one.
            let twins = [round.applicants.len() - 1, round.applicants.len()];
            round.applicants.push(round.applicants[twins[0]].clone());
            if let Order::Lists(lists) = &mut round.order {
                tie(&mut lists.iter_mut().flatten(), twins);
            }
            twins
        }
        Side::Right => {
            let twins = [dice.below(round.places.len()), round.places.len()];
            round.places.push(round.places[twins[0]].clone());
            match (&mut round.supervisors, &mut round.order) {
                (Some((_, of)), _) => of.push(of[twins[0]]),
                (None, Order::Lists(lists)) => lists.push(lists[twins[0]].clone()),
                _ => {}
            }
            tie(
                &mut round.applicants.iter_mut().flat_map(|it| it.list.iter_mut().flatten()),
                twins,
            );
            twins
        }
    };
    round.fixed.retain(|&(a, p)| [a, p][side] != twins[0]);
    round.forbidden = with_copies(&round.forbidden, side, twins);
    round.earlier.iter_mut().for_each(|earlier| earlier.retain(|&(a, p)| [a, p][side] != twins[0]));
    twins
}

/// For each partner, with how many of these seeds each twin had it and the other did not.
fn wins(
    round: &Round,
    side: Side,
    twins: [usize; 2],
    draws: impl Iterator<Item = Ties>,
) -> Vec<[usize; 2]> {
    let (description, request) = (round.description().unwrap(), round.request());
    let mut wins: BTreeMap<usize, [usize; 2]> = BTreeMap::new();
    for ties in draws {
        // If only the left side votes, there may be no result, whatever the seed.
        let Ok(allocation) = Market::new(description.clone(), ties).unwrap().allocate(&request)
        else {
            break;
        };
        let pairs = Pairs::from_iter(allocation.placements().map(|pair| pair_named(pair.names)));
        for &(a, p) in &pairs {
            let Some(which) = twins.iter().position(|&twin| twin == [a, p][side]) else { continue };
            if !pairs.contains(&[(twins[1 - which], p), (a, twins[1 - which])][side]) {
                wins.entry([p, a][side]).or_default()[which] += 1;
            }
        }
    }
    wins.into_values().collect()
}

#[test]
fn twins_on_either_side_have_equal_odds_in_any_round() {
    let rounds = std::env::var("POPMATCH_ROUNDS").map_or(80, |count| count.parse().unwrap());
    let mut contested = 0;
    for number in 0..rounds {
        let dice = &mut Dice(Choices::new(number));
        let (mut round, side) = (Round::draw(dice), Side::BOTH[number as usize % 2]);
        let twins = add_twin(&mut round, side, dice);
        // Only the first two keep ties.
        let ties = LOTTERIES[dice.below(if round.rule == Rule::OneSided { 2 } else { 4 })];

        // A few seeds raise a suspicion, and many others settle it.
        let first = wins(&round, side, twins, (0..48).map(ties));
        if !first.iter().all(|&[a, b]| are_within(2, a, b)) {
            let counts = wins(&round, side, twins, (48..1000).map(ties));
            assert!(
                counts.iter().all(|&[a, b]| are_within(4, a, b)),
                "round {number}: {counts:?} for {twins:?} in {round:?}"
            );
        }
        contested += u64::from(!first.is_empty());
    }
    assert!(contested >= rounds / 4, "{contested}");
}

#[test]
fn the_halves_of_a_form_with_the_same_lists_are_placed_alike() {
    const HALF: usize = 20;
    let mut dice = Dice(Choices::new(1));
    let mut list = |_| {
        let first = dice.below(8);
        format!("p{first},p{}\n", (first + 1 + dice.below(7)) % 8)
    };
    let lists = Vec::from_iter((0..HALF).map(&mut list));
    let rows = (0..2 * HALF).map(|row| format!("s{row},{}", lists[row % HALF]));
    let mut source = Source::new();
    let seats = String::from_iter((0..9).map(|place| format!("p{place},4\n")));
    source
        .add_file(
            Key::Left,
            Input::new("", format!("Name,Choice 1,Choice 2\n{}", String::from_iter(rows))),
        )
        .unwrap();
    source.add_file(Key::Capacities, Input::new("", format!("Place,Seats\n{seats}"))).unwrap();
    let description = source.read().unwrap();

    let rules = [
        Rule::Stable,
        Rule::Popular,
        Rule::Largest,
        Rule::Best(Default::default()),
        Rule::OneSided,
    ];
    for (rule, fills) in rules.into_iter().flat_map(|rule| [(rule, false), (rule, true)]) {
        for ties in LOTTERIES {
            let (request, mut unplaced) = (Request::new().with_rule(rule).with_fill(fills), [0; 2]);
            for seed in 0..30 {
                let allocation =
                    Market::new(description.clone(), ties(seed)).unwrap().allocate(&request);
                allocation
                    .iter()
                    .flat_map(|it| it.unplaced())
                    .for_each(|it| unplaced[it.index() / HALF] += 1);
            }
            assert!(are_within(4, unplaced[0], unplaced[1]), "{rule}, {:?}: {unplaced:?}", ties(0));
            assert!(unplaced[0] > 30 || rule == Rule::OneSided);
        }
    }
}
