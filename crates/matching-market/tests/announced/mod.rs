//! All that is said about a round, held against exhaustive search.
//!
//! Rounds are drawn as tables, with all the options mixed. `POPMATCH_ROUNDS` sets how many.

mod figures;
mod later;
mod letters;
mod odds;
mod promises;
mod reasons;
mod report;
mod round;
mod truth;

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};

use matching_market::{Allocation, ElementSet, ErrorKind, Market, Request, Rule, Side, Ties};
use matroid_core::arbitrary::Choices;
use round::{APPLICANTS, Dice, PLACES, Pair, Pairs, Round};

use crate::common::shuffle::assert_the_order_has_no_effect;

/// A round, and what the library made of it.
struct Case<'a> {
    round: &'a Round,
    allocation: &'a Allocation,
    /// The pairs before filling, and after it.
    chosen: Pairs,
    announced: Pairs,
    matchings: Vec<Pairs>,
    /// Where each side has each possible pair, once its ties are in the order that breaks them.
    positions: [HashMap<Pair, usize>; 2],
}

fn pair_named([applicant, place]: [&str; 2]) -> Pair {
    let number = |names: &[&str], name| names.iter().position(|&other| other == name).unwrap();
    (number(&APPLICANTS, applicant), number(&PLACES, place))
}

fn pair_of(market: &Market, pair: matching_market::Element) -> Pair {
    pair_named(Side::BOTH.map(|side| market.label(pair, side)))
}

fn pairs_of(market: &Market, matching: &ElementSet) -> Pairs {
    matching.iter().map(|pair| pair_of(market, pair)).collect()
}

/// The whole numbers in a text, with their signs.
fn numbers(text: &str) -> Vec<i64> {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '−');
    words.filter_map(|word| word.replace('−', "-").parse().ok()).collect()
}

#[track_caller]
fn assert_figures(text: &str, expected: impl IntoIterator<Item = usize>) {
    assert_eq!(numbers(text), Vec::from_iter(expected.into_iter().map(|n| n as i64)), "{text}");
}

impl<'a> Case<'a> {
    fn new(round: &'a Round, allocation: &'a Allocation) -> Self {
        let market = allocation.market();
        let positions = Side::BOTH.map(|side| {
            let lists = market.agents(side).map(|agent| market.partners(side, agent).enumerate());
            lists.flatten().map(|(at, (pair, _))| (pair_of(market, pair), at)).collect()
        });
        Self {
            round,
            allocation,
            chosen: pairs_of(market, allocation.certificate().unwrap().matching()),
            announced: allocation.placements().map(|pair| pair_named(pair.names)).collect(),
            matchings: round.matchings(),
            positions,
        }
    }

    fn keeps_ties(&self) -> bool {
        matches!(self.round.ties, Ties::Keep(_)) && self.allocation.market().ties().is_some()
    }

    /// By the ranks as written, and within a tie as it was broken, unless it is kept.
    fn taste(&self, side: Side, a: Pair, b: Pair) -> Ordering {
        let written = self.round.rank(side, b).cmp(&self.round.rank(side, a));
        match self.keeps_ties() {
            true => written,
            false => written.then(self.positions[side][&b].cmp(&self.positions[side][&a])),
        }
    }
}

#[test]
fn every_figure_and_every_reason_is_true() {
    let rounds = std::env::var("POPMATCH_ROUNDS").map_or(400, |count| count.parse().unwrap());
    let mut reasons = BTreeSet::new();
    for seed in 0..rounds {
        let dice = &mut Dice(Choices::new(seed));
        let round = Round::draw(dice);
        let check = AssertUnwindSafe(|| {
            let allocation = match round.market().unwrap().allocate(&round.request()) {
                Err(error)
                    if error.kind() == ErrorKind::Infeasible && round.rule == Rule::OneSided =>
                {
                    return promises::confirm_none_is_popular(&round);
                }
                allocation => allocation.unwrap(),
            };
            let case = Case::new(&round, &allocation);
            promises::confirm(&case, dice);
            promises::confirm_filling_moves_nobody_needlessly(&case);
            figures::confirm(&case);
            report::confirm(&case);
            letters::confirm(&case);
            later::confirm(&case, &mut Dice(Choices::new(seed)));
            reasons.extend(reasons::confirm(&case));
        });
        assert!(catch_unwind(check).is_ok(), "round {seed}: {round:?}");
    }
    assert_eq!(reasons.len(), 13, "every kind of reason is met: {reasons:?}");
}

#[test]
fn by_default_the_order_of_the_rows_has_no_effect() {
    let rounds = std::env::var("POPMATCH_ROUNDS").map_or(150, |count| count.parse().unwrap());
    for seed in 0..rounds {
        let dice = &mut Dice(Choices::new(seed));
        let round = Round::draw(dice);
        let request =
            if dice.one_in(2) { round.request() } else { Request::new().with_fill(round.fills) };
        let check =
            || assert_the_order_has_no_effect(|edit| round.job(edit), &request, &mut dice.0);
        assert!(catch_unwind(AssertUnwindSafe(check)).is_ok(), "round {seed}: {round:?}");
    }
}
