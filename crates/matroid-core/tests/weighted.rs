//! Weighted intersection and its checker against exhaustive search.

use matroid_core::arbitrary::{AnyMatroid, AnyPair, Choices, check};
use matroid_core::families::{Graphic, Laminar, Uniform};
use matroid_core::weighted::{self, LIMIT, Valuation};
use matroid_core::{
    AgentId, Budget, Element, ElementSet, Error, Matroid, OrderedMatroid, from_fn,
    largest_common_independent_within,
};

/// Weights of both signs: with many ties, or of so many bits that they are scaled.
fn weights(size: usize, choices: &mut Choices) -> Vec<i64> {
    let range = [2, 4, 40, 1 << 30][choices.below(4)];
    (0..size).map(|_| choices.below(range) as i64 - range as i64 / 4).collect()
}

fn common_sets(first: &dyn Matroid, second: &dyn Matroid) -> Vec<ElementSet> {
    first.independent_sets().filter(|set| second.is_independent(set)).collect()
}

fn weigh(set: &ElementSet, weights: &[i64]) -> i128 {
    set.iter().map(|e| i128::from(weights[e.index()])).sum()
}

fn heaviest(sides: &[Valuation; 2], weights: &[i64]) -> Result<weighted::Heaviest, Error> {
    let found = weighted::heaviest(&sides[0], &sides[1], weights, &mut Budget::unlimited())?;
    assert_eq!(weighted::check(&sides[0], &sides[1], weights, found.set(), found.shares()), Ok(()));
    Ok(found)
}

#[test]
fn no_common_independent_set_is_heavier_in_any_family_or_through_the_bare_oracle() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (first, second) = pair.into_parts();
        let weights = weights(first.size(), &mut choices);
        let sets = common_sets(&first, &second);
        let best = sets.iter().map(|set| weigh(set, &weights)).max();
        let bare = [&first, &second].map(|m| from_fn(m.size(), |set| m.is_independent(set)));
        for sides in [
            [Valuation::of_agents(&first), Valuation::of_agents(&second)],
            [Valuation::new(&first), Valuation::new(&second)],
            [Valuation::new(&bare[0]), Valuation::new(&bare[1])],
        ] {
            let found = heaviest(&sides, &weights).unwrap();
            assert!(sets.contains(found.set()));
            assert_eq!(Some(weigh(found.set(), &weights)), best);
            assert_eq!(Some(found.weight()), best);
        }
    }
    check(1500, 10, property as fn(_, _));
}

/// Each agent's least count, and its gain from each element.
struct Demands(Vec<(usize, Vec<i64>)>);

impl Demands {
    fn draw(side: &OrderedMatroid, choices: &mut Choices) -> Self {
        let (needy, range) = (choices.below(2), [1, 3, 100][choices.below(3)]);
        let demand = |_| {
            let mut gains =
                Vec::from_iter((0..side.size()).map(|_| choices.below(range) as i64 - 1));
            gains.sort_by(|a, b| b.cmp(a));
            (needy * [0, 0, 1, 1, 2][choices.below(5)], gains)
        };
        Self(side.agents().map(demand).collect())
    }

    fn valuation<'a>(&self, side: &'a OrderedMatroid) -> Valuation<'a> {
        let valuation = Valuation::of_agents(side).with_least(|agent| self.0[agent.index()].0);
        valuation.with_gains(|agent, held| self.0[agent.index()].1[held]).unwrap()
    }

    /// The total gain, unless a least count is missed.
    fn gain(&self, side: &OrderedMatroid, set: &ElementSet) -> Option<i128> {
        let gain = |((least, gains), count): (&(usize, Vec<i64>), usize)| {
            (count >= *least).then(|| i128::from(gains[..count].iter().sum::<i64>()))
        };
        self.0.iter().zip(side.counts(set)).map(gain).sum()
    }
}

#[test]
fn least_counts_and_falling_gains_are_optimised_too() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (first, second) = pair.into_parts();
        let weights = weights(first.size(), &mut choices);
        let demands = [&first, &second].map(|side| Demands::draw(side, &mut choices));
        let value = |set: &ElementSet| {
            Some(
                weigh(set, &weights)
                    + demands[0].gain(&first, set)?
                    + demands[1].gain(&second, set)?,
            )
        };
        let best = common_sets(&first, &second).iter().filter_map(value).max();
        match heaviest(&[demands[0].valuation(&first), demands[1].valuation(&second)], &weights) {
            Ok(found) => assert_eq!((value(found.set()), Some(found.weight())), (best, best)),
            Err(error) => assert_eq!((error, best), (Error::Unmet, None)),
        }
    }
    check(3000, 10, property as fn(_, _));
}

#[test]
fn larger_problems_end_with_a_splitting_that_passes() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (first, second) = pair.into_parts();
        let weights = weights(first.size(), &mut choices);
        let by_agent = heaviest(&[&first, &second].map(Valuation::of_agents), &weights).unwrap();
        let whole = heaviest(&[Valuation::new(&second), Valuation::new(&first)], &weights).unwrap();
        assert_eq!(by_agent.weight(), whole.weight());
    }
    check(200, 60, property as fn(_, _));
}

#[test]
fn fine_weights_on_a_full_grid_end_with_a_splitting_that_passes() {
    const SIDE: usize = 24;
    fn property(mut choices: Choices) {
        let [rows, columns] = [[SIDE, 1], [1, SIDE]].map(|[stride, step]| {
            let mut side = OrderedMatroid::builder(SIDE * SIDE);
            for line in 0..SIDE {
                let cells = (0..SIDE).map(|at| Element::new(line * stride + at * step));
                side.add_capacity(cells, 1).unwrap();
            }
            side.build().unwrap()
        });
        // Columns that all rows like make the prices move far, so that dull cells come to matter.
        let liked: Vec<usize> = (0..SIDE).map(|_| choices.below(1 << 30)).collect();
        let weigh = |cell: usize| (liked[cell % SIDE] + choices.below(1 << 26)) as i64;
        let weights: Vec<i64> = (0..SIDE * SIDE).map(weigh).collect();
        let sides = [Valuation::of_agents(&rows).with_least(|_| 1), Valuation::of_agents(&columns)];
        assert_eq!(heaviest(&sides, &weights).unwrap().set().len(), SIDE);
    }
    check(50, 60, property as fn(_));
}

#[test]
fn the_checker_accepts_exactly_the_splittings_under_which_each_side_is_heaviest() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (first, second) = pair.into_parts();
        let mut weights = weights(first.size(), &mut choices);
        let sides = [&first, &second].map(Valuation::of_agents);
        let found = heaviest(&sides, &weights).unwrap();
        let (mut set, mut shares) = (found.set().clone(), found.shares().to_vec());
        for element in Element::all(first.size()) {
            match choices.below(3) {
                0 => weights[element.index()] += [-1, 1][choices.below(2)],
                1 => shares[element.index()] += [-1, 1][choices.below(2)],
                _ => set = set.symmetric_difference(&ElementSet::new().with(element)),
            }
            let rest = Vec::from_iter(weights.iter().zip(&shares).map(|(all, own)| all - own));
            let is_true = [(&first, &shares), (&second, &rest)].iter().all(|(side, shares)| {
                side.is_independent(&set)
                    && side.independent_sets().all(|it| weigh(&it, shares) <= weigh(&set, shares))
            });
            let passes = weighted::check(&sides[0], &sides[1], &weights, &set, &shares).is_ok();
            assert_eq!(passes, is_true);
        }
    }
    check(500, 8, property as fn(_, _));
}

#[test]
fn strict_shares_prove_every_feasible_set_heaviest() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (first, second) = pair.into_parts();
        let set = choices.independent(&[&first, &second]);
        let least = [&first, &second].map(|side| side.counts(&set));
        let sides = [
            Valuation::of_agents(&first).with_least(|agent| least[0][agent.index()]),
            Valuation::of_agents(&second).with_least(|agent| least[1][agent.index()] / 2),
        ];
        let shares = weighted::strict_shares(&sides[0], &sides[1], &set).unwrap();
        let zeros = vec![0; shares.len()];
        for other in common_sets(&first, &second) {
            let held = [&first, &second].map(|side| side.counts(&other));
            let is_feasible = held[0].iter().zip(&least[0]).all(|(held, least)| held >= least)
                && held[1].iter().zip(&least[1]).all(|(&held, least)| held >= least / 2);
            let checked = weighted::check(&sides[0], &sides[1], &zeros, &other, &shares);
            assert_eq!(checked.is_ok(), is_feasible);
        }
    }
    check(500, 8, property as fn(_, _));
}

#[test]
fn a_matroid_that_claims_to_be_laminar_is_that_one() {
    fn property(matroid: AnyMatroid) {
        if let Some(laminar) = matroid.as_laminar() {
            assert!(laminar.independent_sets().eq(matroid.independent_sets()));
        } else {
            assert!(!["uniform", "partition", "laminar"].contains(&matroid.kind()));
        }
    }
    check(1000, 8, property as fn(_));
}

#[test]
fn a_minor_of_an_agent_allows_what_the_agent_allows_beside_the_contracted_set() {
    fn property(matroid: AnyMatroid, mut choices: Choices) {
        let whole = OrderedMatroid::new(matroid.clone(), Element::all(matroid.size())).unwrap();
        let contracted =
            choices.independent(&[&matroid]).intersection(&choices.subset(matroid.size()));
        let kept = Vec::from_iter(matroid.ground_set().difference(&contracted).iter().skip(1));
        let (capacity, mut builder) = (1 + choices.below(5), OrderedMatroid::builder(kept.len()));
        let (agent, taken) = (whole.agent(AgentId::new(0)), Vec::from_iter(contracted.iter()));
        builder.add_minor(Element::all(kept.len()), agent, &taken, &kept, capacity).unwrap();
        let minor = builder.build().unwrap();
        let literal = from_fn(kept.len(), |set| {
            let originals = set.iter().map(|e| kept[e.index()]).chain(contracted.iter());
            set.len() <= capacity && matroid.is_independent(&originals.collect())
        });
        assert!(minor.independent_sets().eq(literal.independent_sets()));

        let costs: Vec<_> = choices.order(kept.len()).into_iter().zip(0..).collect();
        let [mut fast, mut slow] = [minor.holder(), literal.holder()];
        for &(element, cost) in costs.iter().rev() {
            assert_eq!(fast.offer(element, cost), slow.offer(element, cost));
        }
        let [fast, slow] = [minor.proposer(&costs), literal.proposer(&costs)]
            .map(|mut proposer| ElementSet::from_iter(std::iter::from_fn(|| proposer.propose())));
        assert_eq!(fast, slow);
    }
    check(1000, 8, property as fn(_, _));
}

#[test]
fn numbers_that_would_overflow_are_an_error() {
    // Along a path that must be matched perfectly, each price adds a weight to the one before.
    let pairs = |first: u32| {
        (0..8).map(move |at| (2 * at + first).saturating_sub(1)..(2 * at + first + 1).min(15))
    };
    let [left, right] = [0, 1].map(|first| {
        let mut side = OrderedMatroid::builder(15);
        pairs(first).for_each(|list| _ = side.add_capacity(list, 1).unwrap());
        side.build().unwrap()
    });
    let sides = [&left, &right].map(|side| Valuation::of_agents(side).with_least(|_| 1));
    let weights = |odd: i64| Vec::from_iter((0..15).map(|at| odd * (at % 2)));
    assert_eq!(heaviest(&sides, &weights(LIMIT / 64)).unwrap().set().len(), 8);
    for odd in [LIMIT, i64::MAX, i64::MIN] {
        assert_eq!(heaviest(&sides, &weights(odd)), Err(Error::Overflow));
    }
}

#[test]
fn gains_that_rise_are_refused() {
    let three = Uniform::new(3, 3);
    let rising = Valuation::new(&three).with_gains(|_, held| held as i64);
    assert_eq!(rising.unwrap_err(), Error::RisingGain(AgentId::new(0)));
}

#[test]
fn both_kinds_of_intersection_answer_to_their_budget() {
    let graph = Graphic::new((0..60).map(|at| (at % 7, at % 11)));
    let classes = Laminar::partition(60, (0..6).map(|at| (10 * at..10 * at + 10, 1))).unwrap();
    let (few, short) = (Uniform::new(60, 4), || Budget::unlimited().with_steps(3));
    for second in [&graph as &dyn Matroid, &few] {
        let (first, second) = (Valuation::new(&classes), Valuation::new(second));
        let stopped = weighted::heaviest(&first, &second, &Vec::from_iter(1..=60), &mut short());
        assert!(matches!(stopped, Err(Error::Stopped(_))));
    }
    let stopped = largest_common_independent_within(&classes, &graph, &mut short());
    assert!(matches!(stopped, Err(Error::Stopped(_))));
}

#[test]
fn an_oracle_that_is_no_matroid_ends_without_a_panic_and_is_often_caught() {
    let (mut choices, mut caught) = (Choices::new(1), 0);
    for seed in 0..500 {
        let [first, second] = [seed, seed + 1000].map(|seed| {
            from_fn(7, move |set| {
                Choices::new(set.iter().fold(seed, |h, e| h * 31 + e.index() as u64)).below(3) > 0
            })
        });
        let (first, second) = (Valuation::new(&first), Valuation::new(&second));
        let weights = weights(7, &mut choices);
        let found = weighted::heaviest(&first, &second, &weights, &mut Budget::unlimited());
        let passes = |found: weighted::Heaviest| {
            weighted::check(&first, &second, &weights, found.set(), found.shares()).is_ok()
        };
        caught += usize::from(!found.is_ok_and(passes));
    }
    assert!(caught > 100, "{caught}");
}
