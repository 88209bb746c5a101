//! The deciders, the rules and the lexicographic verifier, against exhaustive search and the SAT solver.
#![no_main]

use fuzz::{literal, proofs, theorems};
use matroid_core::Budget;
use matroid_core::arbitrary::Choices;
use popular::{Market, Side};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let pick = &mut fuzz::picks(bytes);
    let check = [
        theorems::deciders_equal_exhaustive_search,
        theorems::deciders_equal_exhaustive_search,
        theorems::the_output_is_super_popular_and_nothing_larger_is_weakly_defendable,
        theorems::levels_reach_their_share_of_the_largest,
        theorems::minimums_are_missed_least_and_popularly,
        the_best_lexicographic_rival_is_found,
        proofs::a_rival_wins_exactly_if_the_formula_is_satisfiable,
    ][pick(7)];
    let (market, mut choices) = fuzz::market(9, pick);
    check(&market, &mut choices);
});

fn the_best_lexicographic_rival_is_found(market: &Market, choices: &mut Choices) {
    let [left, right] = Side::BOTH.map(|side| market.side(side));
    let instance = lexpop::Instance::new(left.clone(), right.clone()).unwrap();
    let matching = choices.independent(&[left, right]);
    let best = literal::matchings(market).iter().map(|rival| instance.vote(rival, &matching)).max();
    match lexpop::verify(&instance, &matching, &mut Budget::unlimited()).unwrap() {
        lexpop::Verdict::Dominated(rival) => assert_eq!(Some(rival.margin()), best),
        verdict => assert_eq!((verdict, best), (lexpop::Verdict::Popular, Some(0))),
    }
}
