//! Kept ties, and the left side voting alone, against exhaustive search.

use std::collections::BTreeSet;

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::{Budget, Element, ElementSet, Matroid, OrderedMatroid};
use popular::verify::{Notion, Verdict};
use popular::vote::{Election, Voting};
use popular::{Certificate, Error, Market, Rule, Side, kernel, one_sided, solve};

use crate::common::theorems::with_aims;
use crate::common::{assert_largest_popular, literal, market, promises, with_fixed};
use popular::verify::{Rivals, decide_among};

/// The vote of I against J, where an exchange within a tie counts `tie` for I.
fn vote(market: &Market, i: &ElementSet, j: &ElementSet, tie: i64) -> i64 {
    let of = |side| {
        let one =
            |&(u, v): &(Element, Element)| match market.rank(side, v).cmp(&market.rank(side, u))
                as i64
            {
                0 => tie,
                vote => vote,
            };
        let pairings = literal::allowed(market.side(side), i, j, Voting::Feasible);
        pairings.iter().map(|pairs| pairs.iter().map(one).sum::<i64>()).min().unwrap()
            + i.len() as i64
            - j.len() as i64
    };
    Side::BOTH.into_iter().map(of).sum()
}

fn strictly_blocks(market: &Market, set: &ElementSet, v: Element) -> bool {
    let wants = |side: Side| {
        let matroid = market.side(side);
        let is_worse = |u| {
            matroid.locate(u).0 == matroid.locate(v).0
                && market.rank(side, u) > market.rank(side, v)
        };
        matroid.is_independent(&set.with(v))
            || set.iter().any(|u| is_worse(u) && matroid.can_exchange(set, u, v))
    };
    !set.contains(v) && Side::BOTH.into_iter().all(wants)
}

/// The market with strict lists, in which each tie is broken in favour of the matching.
fn favouring(market: &Market, matching: &ElementSet) -> Market {
    let side = |side: Side| {
        let mut builder = OrderedMatroid::builder(market.size());
        for agent in market.side(side).agents() {
            let mut positions = Vec::from_iter(Element::all(agent.list().len()));
            let pair = |position: &Element| agent.list()[position.index()];
            positions.sort_by_key(|at| (market.rank(side, pair(at)), !matching.contains(pair(at))));
            let reordered =
                matroid_core::ops::Restriction::new(agent.shared_matroid(), positions.clone());
            builder.add_matroid(positions.iter().map(pair), reordered.unwrap()).unwrap();
        }
        builder.build().unwrap()
    };
    Market::new(side(Side::Left), side(Side::Right)).unwrap()
}

#[test]
fn stable_is_weakly_stable_and_within_two_thirds_of_the_largest_such() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = with_aims(&market(pair), &mut choices).0.keep_ties();
        let mut stable = literal::matchings(&market);
        stable.retain(|set| {
            let blocking: ElementSet =
                Element::all(market.size()).filter(|&v| strictly_blocks(&market, set, v)).collect();
            assert_eq!(kernel::blocking(&market, set).unwrap(), blocking);
            blocking.is_empty()
        });
        let largest = stable.iter().map(ElementSet::len).max().unwrap();
        for side in Side::BOTH {
            let answer = solve(&market, Rule::Stable, side).unwrap();
            assert_eq!(answer.check(&market), Ok(()));
            for found in [answer.matching(), &kernel::find(&market, side)] {
                assert!(stable.contains(found) && 3 * found.len() >= 2 * largest);
            }
        }
    }
    check(1500, 9, property as fn(_, _));
}

#[test]
fn each_rule_keeps_its_promise_for_the_ties_broken_in_favour_of_its_result() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let (market, side) = (market.keep_ties(), Side::BOTH[choices.below(2)]);
        for (market, rule, rivals) in promises(&market, aims) {
            let answer = solve(&market, rule, side).unwrap();
            assert_eq!(answer.check(&market), Ok(()));
            let strict = favouring(&market, answer.matching());
            assert_largest_popular(&strict, &answer, &literal::rivals(&market, rivals));
        }
    }
    check(1000, 8, property as fn(_, _));
}

#[test]
fn a_certificate_passes_exactly_if_it_does_for_the_ties_broken_in_its_favour() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = with_aims(&market(pair), &mut choices).0.without_minimums().keep_ties();
        for matching in literal::matchings(&market) {
            let chosen = matching.iter().map(|pair| (pair, choices.below(2) as i32)).collect();
            let claim = Certificate::new(
                Rule::Popular,
                Side::Left,
                popular::Levels::new(2).unwrap(),
                chosen,
            );
            assert_eq!(
                claim.check(&market).is_ok(),
                claim.check(&favouring(&market, &matching)).is_ok()
            );
        }
    }
    check(1000, 8, property as fn(_, _));
}

#[test]
fn votes_and_verdicts_with_ties_equal_the_definitions() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let market = market.keep_ties();
        let among = [Rivals::All, Rivals::Largest, Rivals::LeastShortfall, Rivals::Best(aims)]
            [choices.below(4)];
        let rivals = literal::rivals(&market, among);
        for _ in 0..4 {
            let [i, j] = [(); 2].map(|()| &rivals[choices.below(rivals.len())]);
            assert_eq!(
                Election::new(&market, i, j, Voting::Feasible).unwrap().total(),
                vote(&market, i, j, 0)
            );
            for (notion, tie) in [(Notion::Popular, 0), (Notion::WeaklyPopular, 1)] {
                match decide_among(&market, i, notion, among, &mut Budget::unlimited()).unwrap() {
                    Verdict::Fails(rival) => {
                        assert!(rivals.contains(rival.matching()));
                        assert_eq!(rival.margin(), -vote(&market, i, rival.matching(), tie));
                    }
                    Verdict::Holds(_) => {
                        assert!(rivals.iter().all(|j| vote(&market, i, j, tie) >= 0))
                    }
                    other => panic!("{other:?}"),
                }
            }
        }
    }
    check(2000, 9, property as fn(_, _));
}

/// A market with ties in which each left agent has one seat, and often the same tastes as the others.
fn one_seat_each(pair: AnyPair, choices: &mut Choices) -> Market {
    let (size, right) = (market(pair.clone()).size(), pair.into_parts().1);
    let mut lists = vec![Vec::new(); 1 + choices.below(4)];
    let order = if choices.below(2) == 0 { right.order().to_vec() } else { choices.order(size) };
    let (count, in_turn) = (lists.len(), choices.below(2) == 0);
    for (at, pair) in order.into_iter().enumerate() {
        lists[if in_turn { at % count } else { choices.below(count) }].push(pair);
    }
    let mut left = OrderedMatroid::builder(size);
    lists
        .into_iter()
        .for_each(|list| _ = left.add_capacity(list, usize::from(choices.below(20) > 0)).unwrap());
    let market = Market::new(left.build().unwrap(), right).unwrap();
    if choices.below(2) == 0 { market } else { with_aims(&market, choices).0.without_minimums() }
}

/// The left side's votes for J against I.
fn left_margin(market: &Market, i: &ElementSet, j: &ElementSet) -> i64 {
    let vote = |agent: matroid_core::Agent| {
        let rank = |set: &ElementSet| {
            agent
                .list()
                .iter()
                .find(|&&pair| set.contains(pair))
                .map_or(usize::MAX, |&pair| market.rank(Side::Left, pair))
        };
        rank(i).cmp(&rank(j)) as i64
    };
    market.side(Side::Left).agents().map(vote).sum()
}

#[test]
fn the_left_side_alone_gets_the_largest_popular_matching_or_a_crowd() {
    let (mut choices, mut without, mut forged) = (Choices::new(5), 0, 0);
    for round in 0..5500 {
        let pair = AnyPair::draw(12, &mut |bound| choices.below(bound));
        let mut market = one_seat_each(pair, &mut choices);
        if round >= 4000 {
            market = with_fixed(market, &mut choices);
        }
        let all = literal::matchings(&market);
        let best_margin =
            |set| all.iter().map(|rival| left_margin(&market, set, rival)).max().unwrap();
        let popular = Vec::from_iter(all.iter().filter(|set| best_margin(set) == 0));
        let largest = popular.iter().map(|set| set.len()).max();
        match solve(&market, Rule::OneSided, Side::BOTH[choices.below(2)]) {
            Ok(answer) => {
                assert_eq!(answer.check(&market), Ok(()));
                assert!(
                    popular.contains(&answer.matching())
                        && Some(answer.matching().len()) == largest
                );
            }
            Err(Error::NonePopular(crowd)) => {
                assert!(popular.is_empty() && crowd.seats() < crowd.agents().len(), "{crowd:?}");
                without += 1;
            }
            Err(other) => panic!("{other}"),
        }
        for _ in 0..6 {
            let set = &all[choices.below(all.len())];
            match one_sided::decide(&market, set, &mut Budget::unlimited()).unwrap() {
                Verdict::Fails(rival) => assert_eq!(
                    [rival.margin(), left_margin(&market, set, rival.matching())],
                    [best_margin(set); 2]
                ),
                verdict => assert!(matches!(verdict, Verdict::Holds(_)) && best_margin(set) == 0),
            }
            let chosen = set.iter().map(|pair| (pair, choices.below(2) as i32)).collect();
            let claim = Certificate::new(
                Rule::OneSided,
                Side::Left,
                popular::Levels::new(2).unwrap(),
                chosen,
            );
            if claim.with_size_witness(choices.subset(market.size())).check(&market).is_ok() {
                assert!(popular.contains(&set) && Some(set.len()) == largest);
                forged += 1;
            }
        }
    }
    assert!(without >= 10 && forged >= 100, "{without} without, {forged} passed by chance");
}

#[test]
fn what_the_models_do_not_cover_is_refused() {
    let path = crate::common::path(2);
    let tied = path.clone().with_ranks(Side::Left, vec![1; 3]).unwrap().keep_ties();
    let verdict = decide_among(
        &tied,
        &ElementSet::new(),
        Notion::Defendable,
        Rivals::All,
        &mut Budget::unlimited(),
    );
    assert_eq!(verdict, Err(Error::Ties));
    let needy = path.with_minimums(Side::Right, [1, 0]).unwrap();
    assert_eq!(solve(&needy, Rule::OneSided, Side::Left), Err(Error::Minimums(Rule::OneSided)));
    let two = || OrderedMatroid::new(matroid_core::families::Uniform::new(2, 2), [0, 1]).unwrap();
    let refusal = solve(&Market::new(two(), two()).unwrap(), Rule::OneSided, Side::Left);
    assert!(matches!(refusal, Err(Error::SeveralSeats(_))));
}

#[test]
fn many_levels_give_what_the_engine_gives_with_all_of_them_in_the_steps_of_a_few() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let strict = market(pair);
        let tied = with_aims(&strict, &mut choices).0.without_minimums().keep_ties();
        let (side, count) = (Side::BOTH[choices.below(2)], 5 + choices.below(40) as u32);
        let mut engine = kernel::Engine::new(&strict, side, kernel::Levels::new(count).unwrap());
        engine.run(&mut Budget::unlimited()).unwrap();
        let answer = solve(&strict, Rule::Levels(count), side).unwrap();
        let [own, all] = [answer.chosen().to_vec(), engine.held()].map(BTreeSet::from_iter);
        assert_eq!(own, all);
        for market in [strict.clone(), tied] {
            let few = &mut Budget::unlimited().with_steps(100_000);
            let answer =
                popular::solve_within(&market, Rule::Levels(100_000_000), side, few).unwrap();
            assert_eq!(answer.check(&market), Ok(()));
            let largest = solve(&market, Rule::Largest, side).unwrap();
            assert_eq!(answer.matching().len(), largest.matching().len());
        }
    }
    check(1500, 9, property as fn(_, _));
}
