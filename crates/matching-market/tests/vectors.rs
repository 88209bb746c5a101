//! The reference vectors: small markets with answers from exhaustive search.

use matching_market::{
    Aims, Budget, Element, ElementSet, Lottery, Market, Rule, Side, StableMatchings, Ties,
};
use matroid_core::Matroid;
use popular::efficient::Rights;
use popular::verify::{Notion, Rivals, Verdict, all, decide_among};
use popular::vote::{Election, Voting};
use serde_json::Value;

struct Vector {
    market: Market,
    answers: Value,
}

fn vectors(files: &[&str]) -> Vec<Vector> {
    with_ties(files, Ties::Listed)
}

fn with_ties(files: &[&str], ties: Ties) -> Vec<Vector> {
    #[derive(serde::Deserialize)]
    struct Line<'a> {
        #[serde(borrow)]
        market: &'a serde_json::value::RawValue,
    }
    let text: String = files
        .iter()
        .map(|file| std::fs::read_to_string(crate::common::data("vectors").join(file)).unwrap())
        .collect();
    let market = |line: Line| {
        Market::new(crate::common::description(line.market.get()).unwrap(), ties.clone()).unwrap()
    };
    let read = |line| Vector {
        market: market(serde_json::from_str(line).unwrap()),
        answers: serde_json::from_str(line).unwrap(),
    };
    let vectors: Vec<_> = text.lines().map(read).collect();
    assert!(vectors.len() >= 80, "{}", vectors.len());
    vectors
}

fn markets() -> Vec<Vector> {
    vectors(&["markets.jsonl", "unrealisable-cycles.jsonl"])
}

impl Vector {
    fn set(&self, contracts: &Value) -> ElementSet {
        let pair = |name: &Value| {
            Element::all(self.market.core().size())
                .find(|&e| self.market.contract(e) == name.as_str())
        };
        contracts.as_array().unwrap().iter().map(|name| pair(name).unwrap()).collect()
    }

    fn sets(&self, key: &str) -> Vec<ElementSet> {
        let mut sets: Vec<_> =
            self.answers[key].as_array().unwrap().iter().map(|set| self.set(set)).collect();
        sets.sort();
        sets
    }

    /// All the matchings that pass a test, in order.
    fn those(&self, passes: impl Fn(&ElementSet) -> bool) -> Vec<ElementSet> {
        let core = self.market.core();
        let matchings =
            core.side(Side::Left).independent_sets().filter(|set| core.check_matching(set).is_ok());
        let mut those = Vec::from_iter(matchings.filter(passes));
        those.sort();
        those
    }

    fn solve(&self, rule: Rule, side: Side) -> ElementSet {
        self.market.solve(rule, side).unwrap().matching().clone()
    }
}

#[test]
fn the_four_exact_results_are_reproduced() {
    for vector in markets() {
        for (rule, side) in [Rule::Stable, Rule::Popular]
            .into_iter()
            .flat_map(|rule| Side::BOTH.map(|side| (rule, side)))
        {
            assert_eq!(
                vector.solve(rule, side),
                vector.set(&vector.answers[format!("{rule}_{side}")]),
                "{}",
                vector.answers
            );
        }
    }
}

#[test]
fn largest_is_popular_among_the_largest() {
    for (vector, side) in markets().iter().flat_map(|vector| Side::BOTH.map(|side| (vector, side)))
    {
        assert!(
            vector.sets("popular_among_largest").contains(&vector.solve(Rule::Largest, side)),
            "{}",
            vector.answers
        );
    }
}

#[test]
fn minimums_get_a_right_answer() {
    for (vector, side) in
        vectors(&["minimums.jsonl"]).iter().flat_map(|vector| Side::BOTH.map(|side| (vector, side)))
    {
        let allocation = crate::common::allocated(&vector.market, Rule::Popular, side);
        assert!(
            vector.sets("right_answers").contains(allocation.matching().pairs()),
            "{}",
            vector.answers
        );
        assert_eq!(
            allocation.shortfall().map_or(0, |short| short.total()),
            vector.answers["shortfall"]
        );
    }
}

#[test]
fn best_gets_a_right_answer_and_the_verifier_knows_the_optimal_matchings() {
    for vector in vectors(&["best.jsonl"]) {
        let aims = vector.answers["aims"].as_array().unwrap().iter();
        let aims = Aims::new(aims.map(|aim| aim.as_str().unwrap().parse().unwrap())).unwrap();
        let (core, optimal, right) =
            (vector.market.core(), vector.sets("optimal"), vector.sets("right_answers"));
        for side in Side::BOTH {
            assert!(right.contains(&vector.solve(Rule::Best(aims), side)), "{}", vector.answers);
        }
        for set in
            core.side(Side::Left).independent_sets().filter(|set| core.check_matching(set).is_ok())
        {
            let verdict = decide_among(
                core,
                &set,
                Notion::Popular,
                Rivals::Best(aims),
                &mut Budget::unlimited(),
            )
            .unwrap();
            assert_eq!(matches!(verdict, Verdict::Ineligible(_)), !optimal.contains(&set));
            if set.len() >= right[0].len() {
                assert_eq!(
                    matches!(verdict, Verdict::Holds(_)),
                    right.contains(&set),
                    "{}",
                    vector.answers
                );
            }
        }
    }
}

#[test]
fn every_vote_is_reproduced() {
    for vector in markets() {
        for vote in vector.answers["votes"].as_array().unwrap() {
            let election = Election::new(
                vector.market.core(),
                &vector.set(&vote[0]),
                &vector.set(&vote[1]),
                Voting::Feasible,
            );
            assert_eq!(election.unwrap().total(), vote[2], "{}", vector.answers);
        }
    }
}

#[test]
fn every_list_of_popular_and_defendable_matchings_is_reproduced() {
    for vector in markets() {
        let core = vector.market.core();
        for (notion, key) in
            [(Notion::Popular, "all_popular"), (Notion::Defendable, "all_defendable")]
        {
            assert_eq!(
                all(core, notion, &mut matching_market::Budget::unlimited())
                    .map(Result::unwrap)
                    .collect::<Vec<_>>(),
                vector.sets(key),
                "{}",
                vector.answers
            );
        }
        let holds = |set: &ElementSet| {
            matches!(
                decide_among(core, set, Notion::Popular, Rivals::Largest, &mut Budget::unlimited()),
                Ok(Verdict::Holds(_))
            )
        };
        let found: Vec<_> = core.side(Side::Left).independent_sets().filter(holds).collect();
        assert_eq!(found, vector.sets("popular_among_largest"), "{}", vector.answers);
    }
}

#[test]
fn every_list_of_lexicographically_popular_matchings_is_reproduced() {
    for vector in markets() {
        let (instance, expected) = (
            matching_market::lex::instance(&vector.market).unwrap(),
            vector.sets("all_lex_popular"),
        );
        let is_popular = |set: &ElementSet| {
            lexpop::verify(&instance, set, &mut Budget::unlimited()) == Ok(lexpop::Verdict::Popular)
        };
        assert_eq!(
            instance.left().independent_sets().filter(is_popular).collect::<Vec<_>>(),
            expected,
            "{}",
            vector.answers
        );
        match lexpop::find(&instance, &mut Budget::unlimited()).unwrap() {
            lexpop::Search::Found(matching) => assert!(expected.contains(&matching)),
            other => assert_eq!((other, expected.len()), (lexpop::Search::NoneExists, 0)),
        }
    }
}

#[test]
fn every_matching_is_judged_rightly_with_ties_kept() {
    for vector in with_ties(&["ties.jsonl"], Ties::Keep(Lottery::Seed(3))) {
        let core = vector.market.core();
        let stable = vector.those(|set| popular::kernel::check(core, set).is_ok());
        assert_eq!(stable, vector.sets("all_weakly_stable"), "{}", vector.answers);
        for (key, notion) in
            [("all_popular", Notion::Popular), ("all_weakly_popular", Notion::WeaklyPopular)]
        {
            let verdict = |set: &ElementSet| {
                decide_among(core, set, notion, Rivals::All, &mut Budget::unlimited())
            };
            let popular = vector.those(|set| matches!(verdict(set).unwrap(), Verdict::Holds(_)));
            assert_eq!(popular, vector.sets(key), "{key}: {}", vector.answers);
        }
        for side in Side::BOTH {
            assert!(stable.contains(&vector.solve(Rule::Stable, side)));
            assert!(vector.sets("all_weakly_popular").contains(&vector.solve(Rule::Popular, side)));
        }
    }
}

#[test]
fn every_matching_is_judged_rightly_by_the_left_side_alone() {
    for vector in with_ties(&["one-sided.jsonl"], Ties::Keep(Lottery::Seed(0))) {
        let (market, expected) = (&vector.market, vector.sets("all_popular"));
        let verdict = |set: &ElementSet| {
            popular::one_sided::decide(market.core(), set, &mut Budget::unlimited())
        };
        let popular = vector.those(|set| matches!(verdict(set).unwrap(), Verdict::Holds(_)));
        assert_eq!(popular, expected, "{}", vector.answers);
        match market.solve(Rule::OneSided, Side::Left) {
            Ok(answer) => {
                assert!(expected.contains(answer.matching()));
                assert_eq!(
                    Some(answer.matching().len()),
                    expected.iter().map(ElementSet::len).max()
                );
            }
            Err(error) => {
                assert!(expected.is_empty() && error.message().contains("compete"), "{error}")
            }
        }
    }
}

#[test]
fn the_lattice_has_every_stable_matching() {
    for vector in vectors(&["all-stable.jsonl"]) {
        let stable = StableMatchings::of(&vector.market, &mut Budget::unlimited()).unwrap();
        let mut found = Vec::from_iter(stable.lattice().kernels());
        found.sort();
        assert_eq!(found, vector.sets("all_stable"));
    }
}

#[test]
fn the_efficient_rules_give_the_reference_matchings() {
    for vector in vectors(&["efficient.jsonl"]) {
        let Vector { market, answers } = &vector;
        for (key, rule) in [("eadam", Rule::Eadam), ("ttc", Rule::Ttc)] {
            assert_eq!(
                market.solve(rule, Side::Left).unwrap().matching(),
                &vector.set(&answers[key])
            );
        }
        let names = answers["no_waiver"].as_array().unwrap().iter();
        let no_waiver = names.map(|name| market.find(Side::Left, name.as_str().unwrap()).unwrap());
        let rights = Rights { no_waiver: no_waiver.collect(), ..Rights::default() };
        let answer = rights.solve(market.core(), Rule::Eadam, Side::Left, &mut Budget::unlimited());
        assert_eq!(answer.unwrap().matching(), &vector.set(&answers["eadam_with_no_waiver"]));
    }
}
