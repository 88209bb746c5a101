//! Fixed pairs under every rule, against exhaustive search among the matchings that hold them.

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::{Budget, Element, ElementSet, Matroid};
use popular::verify::{Notion, all};
use popular::{Rule, Side, kernel, solve};

use crate::common::theorems::with_aims;
use crate::common::{assert_largest_popular, literal, market, promises, with_fixed};
use popular::verify::{Rivals, decide_among};

#[test]
fn each_rule_keeps_its_promise_among_the_matchings_that_hold_the_fixed_pairs() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let (market, side) = (with_fixed(market, &mut choices), Side::BOTH[choices.below(2)]);
        for (market, rule, rivals) in promises(&market, aims) {
            let answer = solve(&market, rule, side).unwrap();
            assert_eq!(answer.check(&market), Ok(()));
            assert_largest_popular(&market, &answer, &literal::rivals(&market, rivals));
            let tied = market.keep_ties();
            assert_eq!(solve(&tied, rule, side).unwrap().check(&tied), Ok(()));
        }
    }
    check(1500, 9, property as fn(_, _));
}

#[test]
fn no_pair_blocks_by_pushing_out_a_fixed_one() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = with_fixed(market(pair), &mut choices);
        let blocking = |set: &ElementSet| -> ElementSet {
            let wants = |side, v| {
                let (matroid, movable) = (market.side(side), set.difference(market.fixed()));
                matroid.is_independent(&set.with(v))
                    || movable
                        .iter()
                        .any(|u| matroid.prefers(v, u) && matroid.can_exchange(set, u, v))
            };
            Element::all(market.size())
                .filter(|&v| !set.contains(v) && Side::BOTH.iter().all(|&side| wants(side, v)))
                .collect()
        };
        let matchings = literal::matchings(&market);
        matchings
            .iter()
            .for_each(|set| assert_eq!(kernel::blocking(&market, set).unwrap(), blocking(set)));
        for side in Side::BOTH {
            let answer = solve(&market, Rule::Stable, side).unwrap();
            assert!(
                matchings.contains(answer.matching()) && blocking(answer.matching()).is_empty()
            );
        }
        let mut popular = matchings.clone();
        popular.retain(|set| literal::holds(&market, set, Notion::Popular, &matchings));
        let mut found: Vec<_> =
            all(&market, Notion::Popular, &mut Budget::unlimited()).map(Result::unwrap).collect();
        popular.sort();
        found.sort();
        assert_eq!(found, popular);
    }
    check(800, 8, property as fn(_, _));
}

#[test]
fn every_rival_holds_the_fixed_pairs() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let market = with_fixed(market, &mut choices);
        let among = [Rivals::All, Rivals::Largest, Rivals::LeastShortfall, Rivals::Best(aims)]
            [choices.below(4)];
        let rivals = literal::rivals(&market, among);
        let set = &rivals[choices.below(rivals.len())];
        for notion in [Notion::Popular, Notion::Defendable] {
            match decide_among(&market, set, notion, among, &mut Budget::unlimited()).unwrap() {
                popular::verify::Verdict::Fails(rival) => {
                    assert!(rivals.contains(rival.matching()));
                    assert_eq!(
                        rival.margin(),
                        literal::margin(&market, set, rival.matching(), notion)
                    );
                }
                _ => assert!(literal::holds(&market, set, notion, &rivals)),
            }
        }
    }
    check(1500, 9, property as fn(_, _));
}
