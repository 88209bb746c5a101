//! The paper's theorems, the votes and the deciders, against literal enumeration.

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::{Budget, ElementSet, OrderedMatroid, catalogue};
use popular::verify::{Notion, Reason, Verdict, all, decide};
use popular::vote::{Breach, Pairing, Voting};
use popular::{Market, Rule, Side, solve};

use crate::common::{literal, market, theorems};

/// Checks the theorem on markets of every family, and on ones that are surely not base orderable.
macro_rules! theorem {
    ($name:ident, $cases:expr, $size:expr) => {
        #[test]
        fn $name() {
            check(
                $cases,
                $size,
                (|pair, mut choices| theorems::$name(&market(pair), &mut choices))
                    as fn(AnyPair, Choices),
            );
            let mut choices = Choices::new(1);
            for _ in 0..$cases / 10 {
                let [left, right] = [(); 2]
                    .map(|()| OrderedMatroid::new(catalogue::k4(), choices.order(6)).unwrap());
                theorems::$name(&Market::new(left, right).unwrap(), &mut choices);
            }
        }
    };
}

theorem!(votes_form_the_chain, 2000, 10);
theorem!(the_minor_meets_the_exchange_theorem, 1000, 10);
theorem!(deciders_equal_exhaustive_search, 1500, 8);
theorem!(the_output_is_super_popular_and_nothing_larger_is_weakly_defendable, 1000, 8);
theorem!(levels_reach_their_share_of_the_largest, 1000, 9);
theorem!(minimums_are_missed_least_and_popularly, 2000, 9);

#[test]
fn two_bases_of_k4_have_no_pairing_that_is_feasible_both_ways() {
    let k4 = OrderedMatroid::new(catalogue::k4(), [0, 1, 2, 3, 4, 5]).unwrap();
    let (a, b) = (ElementSet::from([0, 3, 5]), ElementSet::from([1, 2, 4]));
    let feasible = literal::allowed(&k4, &a, &b, Voting::Feasible);
    assert!(!feasible.is_empty());
    for pairs in feasible {
        let reversed: Pairing = pairs.iter().map(|&(u, v)| (v, u)).collect();
        assert_eq!(reversed.check(&k4, &b, &a, Voting::Feasible).unwrap_err().condition(), Some(1));
    }
}

#[test]
fn the_check_of_a_pairing_names_the_first_condition_that_fails() {
    let (mut choices, mut seen) = (Choices::new(2), std::collections::BTreeSet::new());
    for _ in 0..400 {
        let m = AnyPair::draw(7, &mut |n| choices.below(n)).into_parts().0;
        let (i, j) = (choices.independent(&[&m]), choices.independent(&[&m]));
        for (pairs, voting) in literal::pairings(&i, &j)
            .iter()
            .flat_map(|n| [Voting::Feasible, Voting::Kamiyama, Voting::Weak].map(|v| (n, v)))
        {
            let failed = Pairing::from_iter(pairs.clone())
                .check(&m, &i, &j, voting)
                .err()
                .map(|breach| breach.condition().unwrap());
            assert_eq!(failed, literal::failed_condition(&m, &i, &j, pairs, voting));
            seen.extend(failed);
            if let Some(&pair) = pairs.first() {
                assert_eq!(
                    Pairing::from_iter([pair, pair]).check(&m, &i, &j, voting),
                    Err(Breach::NotAPairing(pair.0))
                );
            }
        }
    }
    assert!(seen.into_iter().eq(1..=5));
}

#[test]
fn what_solve_returns_is_confirmed_without_search() {
    fn property(pair: AnyPair) {
        let market = market(pair);
        for (rule, side) in [Rule::Stable, Rule::Popular]
            .into_iter()
            .flat_map(|rule| Side::BOTH.map(|side| (rule, side)))
        {
            let answer = solve(&market, rule, side).unwrap();
            for notion in theorems::NOTIONS {
                let verdict = decide(
                    &market,
                    answer.matching(),
                    notion,
                    &mut Budget::unlimited().with_steps(0),
                )
                .unwrap();
                assert_eq!(
                    verdict,
                    Verdict::Holds(Reason::NoWinningExchange(notion.min(Notion::Popular)))
                );
            }
        }
    }
    check(300, 30, property as fn(_));
}

#[test]
fn with_capacities_popularity_needs_no_search_and_a_spent_budget_is_no_answer() {
    let (mut choices, mut undecided) = (Choices::new(3), 0);
    for _ in 0..1500 {
        let market = market(AnyPair::draw(8, &mut |n| choices.below(n)));
        let plain = Side::BOTH
            .iter()
            .all(|&side| market.side(side).agents().all(|agent| agent.plain_capacity().is_some()));
        let matchings = literal::matchings(&market);
        for i in matchings.iter().filter(|_| plain || choices.below(8) == 0) {
            match decide(&market, i, Notion::Popular, &mut Budget::unlimited().with_steps(0))
                .unwrap()
            {
                Verdict::Undecided if !plain => undecided += 1,
                Verdict::Holds(_) => {
                    assert!(literal::holds(&market, i, Notion::Popular, &matchings))
                }
                Verdict::Fails(rival) => {
                    assert!(literal::margin(&market, i, rival.matching(), Notion::Popular) > 0)
                }
                other => panic!("{other:?} for {i} in {market:?}"),
            }
        }
    }
    assert!(undecided > 0);
}

#[test]
fn the_iterator_yields_exactly_the_popular_matchings() {
    fn property(pair: AnyPair) {
        let market = market(pair);
        let matchings = literal::matchings(&market);
        for notion in theorems::NOTIONS {
            let expected: Vec<_> = matchings
                .iter()
                .filter(|i| literal::holds(&market, i, notion, &matchings))
                .cloned()
                .collect();
            assert_eq!(
                all(&market, notion, &mut Budget::unlimited())
                    .map(Result::unwrap)
                    .collect::<Vec<_>>(),
                expected,
                "{notion}"
            );
        }
    }
    check(300, 7, property as fn(_));
}

#[test]
fn the_iterator_ends_with_an_error_when_its_budget_does() {
    let found = Vec::from_iter(all(
        &crate::common::path(9),
        Notion::Popular,
        &mut Budget::unlimited().with_steps(3),
    ));
    assert!(matches!(found[..], [Err(popular::Error::Stopped(_))]), "{found:?}");
}

#[test]
fn a_path_needs_as_many_levels_as_it_has_agents_and_no_market_gets_many_more() {
    let path = crate::common::path(40);
    assert_eq!(solve(&path, Rule::Levels(39), Side::Left).unwrap().matching().len(), 39);
    let largest = solve(&path, Rule::Largest, Side::Left).unwrap();
    assert_eq!(largest.matching().len(), 40);
    assert!((40..60).contains(&largest.levels().count()));
    assert_eq!(
        solve(&crate::common::path(2), Rule::Largest, Side::Left).unwrap().levels().count(),
        2
    );
    let needy = path.with_minimums(Side::Right, [1; 40]).unwrap();
    assert_eq!(solve(&needy, Rule::Popular, Side::Left).unwrap().matching().len(), 40);
    assert_eq!(
        solve(&needy, Rule::Largest, Side::Left),
        Err(popular::Error::Minimums(Rule::Largest))
    );
}
