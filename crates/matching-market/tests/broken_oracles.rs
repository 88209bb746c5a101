//! Every algorithm ends, without a panic, on oracles that break the axioms.

use matching_market::lexpop::{self, Instance};
use matroid_core::arbitrary::Choices;
use matroid_core::{
    Budget, ElementSet, Matroid, OrderedMatroid, from_fn, largest_common_independent,
};
use popular::verify::{Notion, Rivals, decide_among};
use popular::vote::{Minor, Voting, vote};

/// Random answers, or random circuits, which at least keep the subsets of what they allow.
fn no_matroid(choices: &mut Choices) -> OrderedMatroid {
    let (seed, hereditary) = (choices.below(1 << 20) as u64, choices.below(2) == 0);
    let circuits = [2, 2, 3, 3].map(|size| ElementSet::from_iter(&choices.order(7)[..size]));
    let oracle = move |set: &ElementSet| match hereditary {
        true => !circuits.iter().any(|circuit| circuit.is_subset(set)),
        false => {
            Choices::new(set.iter().fold(seed, |hash, e| hash * 31 + e.index() as u64)).below(4) > 0
        }
    };
    OrderedMatroid::new(from_fn(7, oracle), choices.order(7)).unwrap()
}

#[test]
fn votes_deciders_and_searches_come_to_an_end() {
    let (choices, mut errors) = (&mut Choices::new(1), 0);
    // Far more steps than any of them needs here, so that a loop fails the test and does not hang it.
    let budget = || Budget::unlimited().with_steps(1_000_000);
    for _ in 0..1000 {
        let (left, right) = (no_matroid(choices), no_matroid(choices));
        let [i, j] = [(); 2].map(|()| choices.independent(&[&left, &right]));
        let market = popular::Market::new(left.clone(), right.clone()).unwrap();
        for notion in
            [Notion::SuperPopular, Notion::Popular, Notion::Defendable, Notion::WeaklyDefendable]
        {
            for rivals in [Rivals::All, Rivals::Largest] {
                match decide_among(&market, &i, notion, rivals, &mut budget()) {
                    Ok(verdict) => assert_ne!(verdict, popular::verify::Verdict::Undecided),
                    Err(_) => errors += 1,
                }
            }
        }
        for voting in [Voting::Feasible, Voting::Kamiyama, Voting::Weak] {
            errors += usize::from(vote(&left, &i, &j, voting).is_err());
        }
        errors += usize::from(Minor::new(&left, &i, &j).is_err());
        if let Ok(largest) = largest_common_independent(&left, &right) {
            assert!(largest.set().is_empty() || left.is_independent(largest.set()));
        }
        let instance = Instance::new(left, right).unwrap();
        assert_ne!(lexpop::verify(&instance, &i, &mut budget()), Ok(lexpop::Verdict::Undecided));
        assert_ne!(lexpop::find(&instance, &mut budget()), Ok(lexpop::Search::Undecided));
    }
    assert!(errors > 1000, "{errors}");
}
