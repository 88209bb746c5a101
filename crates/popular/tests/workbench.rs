//! The best rival, the best stable matching, and what can be printed and stored.

use matroid_core::arbitrary::{AnyMatroid, Choices, check};
use matroid_core::{Budget, Matroid, OrderedMatroid};
use popular::best::{Aim, Aims};
use popular::verify::{Notion, Reason, Verdict, best_rival, decide, exchange_graph_dot};
use popular::{
    Certificate, Error, Flaw, Lattice, Levels, Market, Rule, Side, counterexample, solve,
};

use crate::common::{self, literal, theorems};

fn one_to_one(size: usize, choices: &mut Choices) -> Market {
    let mut list = |_| Vec::from_iter(choices.order(size).into_iter().map(usize::from));
    let [left, right] = [(); 2].map(|()| Vec::from_iter((0..size).map(&mut list)));
    Market::from_lists(left, right).unwrap()
}

#[test]
fn the_margin_of_a_one_to_one_market_needs_no_branching() {
    let mut choices = Choices::new(1);
    let market = one_to_one(4, &mut choices);
    let all = literal::matchings(&market);
    for i in &all {
        let most = all.iter().map(|j| literal::margin(&market, i, j, Notion::Popular)).max();
        assert_eq!(
            best_rival(&market, i, Notion::Popular, &mut Budget::unlimited()).unwrap().exact(),
            most
        );
    }
    // Each cycle gains at least one of at most 4n votes, and then one node settles it.
    let market = one_to_one(60, &mut choices);
    let i = market.matching((0..50).map(|at| (at, at))).unwrap();
    let budget = &mut Budget::unlimited().with_steps(4 * 60 + 1);
    assert!(best_rival(&market, &i, Notion::Popular, budget).unwrap().exact() > Some(60));
}

#[test]
fn the_weak_vote_follows_an_interleaved_order() {
    let mut choices = Choices::new(2);
    for _ in 0..300 {
        let mut side = || {
            let summands =
                [3, 1, 3].map(|size| AnyMatroid::draw(size, &mut |bound| choices.below(bound)));
            OrderedMatroid::from_summands(summands, choices.order(7)).unwrap()
        };
        let market = Market::new(side(), side()).unwrap();
        theorems::votes_form_the_chain(&market, &mut choices);
        theorems::deciders_equal_exhaustive_search(&market, &mut choices);
        theorems::the_output_is_super_popular_and_nothing_larger_is_weakly_defendable(
            &market,
            &mut choices,
        );
    }
}

#[test]
fn the_best_stable_matching_is_best_among_all_the_stable_ones() {
    let (mut choices, mut rejected) = (Choices::new(3), 0);
    for _ in 0..400 {
        let (market, aims) = theorems::with_aims(&one_to_one(6, &mut choices), &mut choices);
        let aims = Aims::new(aims.iter().filter(|aim| aim.suits_stable())).unwrap();
        let merit =
            |set: &_| Vec::from_iter(aims.iter().map(|aim| literal::merit(&market, aim, set)));
        let (rule, all) =
            (Rule::BestStable(aims), Vec::from_iter(Lattice::new(&market).unwrap().kernels()));
        let best = all.iter().map(merit).max().unwrap();
        let answer = solve(&market, rule, Side::BOTH[choices.below(2)]).unwrap();
        assert!(all.contains(answer.matching()) && merit(answer.matching()) == best);
        for kernel in &all {
            let claim = Certificate::new(
                rule,
                Side::Left,
                Levels::ONE,
                kernel.iter().map(|it| (it, 0)).collect(),
            );
            assert_eq!(claim.check(&market).is_ok(), merit(kernel) == best);
            rejected += usize::from(matches!(claim.check(&market), Err(Flaw::Aim(_))));
        }
    }
    assert!(rejected > 100);
    let greedy = solve(&common::path(2), "stable greedy".parse().unwrap(), Side::Left);
    assert_eq!(greedy, Err(Error::StableAim(Aim::Greedy)));
}

#[test]
fn a_verdict_says_that_its_rivals_hold_the_fixed_pairs() {
    let market = Market::from_lists([[0, 1]], [[0], [0]]).unwrap();
    let second = market.matching([(0, 1)]).unwrap();
    let market = market.with_fixed(second.clone()).unwrap();
    let verdict = decide(&market, &second, Notion::Popular, &mut Budget::unlimited()).unwrap();
    assert_eq!(verdict, Verdict::Holds(Reason::FixedPairs));
}

#[test]
fn certificates_and_verdicts_are_read_back_equal() {
    fn read_back<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> T {
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
    }
    fn property(market: Market, mut choices: Choices) {
        let (needy, aims) = theorems::with_aims(&market, &mut choices);
        for (market, rule, _) in common::promises(&needy, aims) {
            // A rule without any aim has no name.
            let rule = if aims.iter().next().is_none() { Rule::Stable } else { rule };
            let certificate = solve(&market, rule, Side::Right).unwrap();
            assert_eq!(read_back(&certificate), certificate);
            assert_eq!(read_back(&certificate).check(&read_back(&market)), Ok(()));
        }
        let matching = choices.independent(&[market.side(Side::Left), market.side(Side::Right)]);
        let margin =
            best_rival(&market, &matching, Notion::Defendable, &mut Budget::unlimited()).unwrap();
        assert_eq!(read_back(&margin), margin);
    }
    check(200, 8, property as fn(_, _));
    assert!(serde_json::from_str::<Levels>(r#"{"count":0,"below":0,"above":0}"#).is_err());
}

#[test]
fn verdicts_and_certificates_print_their_reasons() {
    let market = Market::from_lists([vec![0, 1], vec![0]], [vec![0, 1], vec![0]]).unwrap();
    assert_eq!(
        solve(&market, Rule::Popular, Side::Left).unwrap().to_string(),
        "rule popular, left side proposing: {1, 2}\n  level 0: #1\n  level 1: #2"
    );
    let alone = market.matching([(1, 0)]).unwrap();
    assert_eq!(
        best_rival(&market, &alone, Notion::Popular, &mut Budget::unlimited()).unwrap().to_string(),
        "margin 2; fails: the rival {1, 2} wins by 2\nwith + for the matching: -2 in all\n  \
         left: -1 (votes: l0 -1; pairing: none)\n  right: -1 (votes: r1 -1; pairing: none)"
    );
    let dot = exchange_graph_dot(&market, &alone).unwrap();
    assert!(
        dot.contains(r#"0 -> 2 [label="-1", style=dashed"#) && dot.matches("->").count() == 1,
        "{dot}"
    );
}

#[test]
fn random_markets_often_have_a_popular_matching_larger_than_the_stable_ones() {
    let (mut larger, mut with_matroids) = (0, 0);
    let unrefuted = counterexample(1, 1000, |market| {
        let [stable, popular] =
            [Rule::Stable, Rule::Popular].map(|it| solve(market, it, Side::Left).unwrap());
        let is_larger = popular.matching().len() > stable.matching().len();
        let is_general =
            |side: &OrderedMatroid| side.agents().any(|it| it.plain_capacity().is_none());
        larger += usize::from(is_larger);
        with_matroids += usize::from(is_larger && market.sides().iter().any(is_general));
        popular.matching().len() <= market.side(Side::Left).rank()
    });
    assert_eq!(unrefuted, None);
    assert!((280..420).contains(&larger) && with_matroids > 100, "{larger}, {with_matroids}");
}
