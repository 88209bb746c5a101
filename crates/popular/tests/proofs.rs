//! The statements that go beyond the paper, against literal enumeration and the SAT solver.

use lexpop::gadgets::{Cnf, Gates};
use matroid_core::arbitrary::{AnyPair, Choices, check};

use crate::common::theorems::NOTIONS;
use crate::common::{literal, market, proofs};

macro_rules! lemma {
    ($name:ident, $cases:expr) => {
        #[test]
        fn $name() {
            fn property(pair: AnyPair, mut choices: Choices) {
                proofs::$name(&market(pair), &mut choices);
            }
            check($cases, 9, property as fn(_, _));
        }
    };
}

lemma!(a_rival_wins_exactly_if_the_formula_is_satisfiable, 300);
lemma!(the_checker_tests_the_conditions_of_the_proof, 1000);
lemma!(the_votes_for_a_pair_are_bounded_by_its_two_levels, 500);
lemma!(a_rival_of_equal_standing_wins_no_more_than_the_bound, 1000);
lemma!(the_layers_describe_exactly_the_optimal_matchings, 1000);
lemma!(pairings_between_optimal_matchings_stay_within_the_layers, 1000);

#[test]
fn random_formulas_of_three_literals_get_both_answers() {
    let answers = (0..20)
        .map(|seed| proofs::verdicts_equal_the_sat_solvers(&Cnf::random(3, 14, seed).unwrap()));
    let satisfiable = answers.filter(|&answer| answer).count();
    assert!((4..=16).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn the_smallest_formulas_agree_with_literal_enumeration() {
    let formulas: [(usize, &[&[i32]], bool); 6] = [
        (0, &[], true),
        (0, &[&[]], false),
        (1, &[&[1]], true),
        (1, &[&[-1], &[]], false),
        (1, &[&[1, -1]], true),
        (1, &[&[1], &[-1]], false),
    ];
    for (variables, clauses, is_satisfiable) in formulas {
        let gates = Gates::new(&Cnf::new(variables, clauses.iter().map(|it| it.to_vec())).unwrap());
        let (market, mut best) = (proofs::market_of(&gates), [0; 4]);
        for rival in literal::matchings(&market) {
            for (best, notion) in best.iter_mut().zip(NOTIONS) {
                let margin = literal::margin(&market, gates.candidate(), &rival, notion);
                assert!(margin <= 0 || gates.assignment(&rival).is_some());
                *best = margin.max(*best);
                // By the chain of inequalities, no weaker notion has a greater margin.
                if margin <= 0 {
                    break;
                }
            }
        }
        assert_eq!(best, [if is_satisfiable { 2 } else { 0 }; 4], "{clauses:?}");
    }
}
