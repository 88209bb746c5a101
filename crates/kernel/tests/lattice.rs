//! Rotations, their order, and the cheapest kernel.

use std::collections::BTreeSet;

use kernel::lattice::Cheapest;
use kernel::matroid_core::arbitrary::Choices;
use kernel::matroid_core::{self, Budget, Element, ElementSet, OrderedMatroid, from_fn};
use kernel::{Error, Lattice, Market, Preferences, Side};

use crate::common::lattice::{equals_exhaustive_search, opposed};

#[test]
fn the_lattice_equals_exhaustive_search_on_every_family() {
    let (mut choices, mut rich) = (Choices::new(1), 0);
    for case in 0..3000 {
        let mut market = opposed(8 + case % 6, &mut |bound| choices.below(bound));
        if case % 5 == 0 {
            let matching =
                choices.independent(&[market.side(Side::Left), market.side(Side::Right)]);
            let fixed = matching.iter().take(1).collect();
            market = market.with_fixed(fixed).unwrap();
        }
        rich += usize::from(equals_exhaustive_search(&market, &mut choices) > 3);
    }
    assert!(rich > 200, "only {rich} markets had more than three kernels");
}

/// Irving and Leather's family, in which agent i ranks agent j by i XOR j.
fn irving_leather(size: usize, seats: usize) -> Market {
    let list = |agent: usize, flip: usize| {
        Preferences::new((0..size).map(move |rank| agent ^ rank ^ flip)).with_capacity(seats)
    };
    let side = |flip| (0..size).map(move |agent| list(agent, flip));
    Market::from_lists(side(0), side(size - 1)).unwrap()
}

#[test]
fn the_family_with_the_most_stable_matchings_has_its_known_counts() {
    for (size, count) in [(2, 2), (4, 10), (8, 268), (16, 195_472)] {
        let lattice = Lattice::new(&irving_leather(size, 1)).unwrap();
        assert_eq!(lattice.rotations().len(), size * (size - 1) / 2);
        assert_eq!(lattice.kernels().count(), count);
    }
}

#[test]
fn capacities_give_the_lattice_of_the_same_matroids_as_oracles() {
    let mut choices = Choices::new(2);
    for seats in [1, 2, 3] {
        let market = irving_leather(8, seats);
        let as_oracles = market.sides().map(|side| {
            let mut builder = OrderedMatroid::builder(64);
            for agent in side.agents() {
                builder
                    .add_matroid(agent.list(), from_fn(8, move |set| set.len() <= seats))
                    .unwrap();
            }
            builder.build().unwrap()
        });
        let lattice = Lattice::new(&market).unwrap();
        let all = BTreeSet::from_iter(lattice.kernels());
        assert_eq!(
            Lattice::new(&as_oracles.try_into().unwrap())
                .unwrap()
                .kernels()
                .collect::<BTreeSet<_>>(),
            all
        );
        all.iter().for_each(|kernel| kernel::check(&market, kernel).unwrap());
        for _ in 0..50 {
            let costs = Vec::from_iter((0..64).map(|_| choices.below(100) as i64));
            let cost = |element: Element| costs[element.index()];
            let least =
                all.iter().map(|kernel| kernel.iter().map(cost).sum::<i64>()).min().unwrap();
            let cheapest = lattice.cheapest(Side::Left, cost).unwrap();
            assert_eq!(
                (cheapest.cost(), lattice.check_cheapest(&cheapest, cost)),
                (least.into(), Ok(()))
            );
        }
    }
}

#[test]
fn a_forged_flow_proves_nothing() {
    // Two rotations in a row: the first saves 1, and the second costs 5.
    let market =
        Market::from_lists([[0, 1, 2], [1, 2, 0], [2, 0, 1]], [[1, 2, 0], [2, 0, 1], [0, 1, 2]])
            .unwrap();
    let lattice = Lattice::new(&market).unwrap();
    let cost = |element: Element| [0, -1, 4].get(element.index()).copied().unwrap_or(0);
    for transfers in ["[]", "[[0,1,1]]", "[[1,0,-1]]", "[[7,0,1]]"] {
        let claim = format!(r#"{{"kernel":[0,3,6],"cost":0,"transfers":{transfers}}}"#);
        let claim: Cheapest = serde_json::from_str(&claim).unwrap();
        assert_eq!(lattice.check_cheapest(&claim, cost), Err(Error::NotCheapest));
    }
    let overflow = Err(matroid_core::Error::Overflow.into());
    assert_eq!(lattice.cheapest(Side::Left, |_| i128::MAX), overflow);
    let stopped = Lattice::within(&market, &mut Budget::unlimited().with_steps(1));
    assert!(matches!(stopped, Err(Error::Matroid(matroid_core::Error::Stopped(_)))));
    assert!(lattice.to_dot().contains("0 -> 1;"));
}

#[test]
fn a_broken_oracle_never_makes_it_panic_or_loop() {
    let mut choices = Choices::new(3);
    let mut refused = 0;
    for _ in 0..2000 {
        let mut side = || {
            let tops = Vec::from_iter((0..4).map(|_| choices.subset(7)));
            let oracle = move |set: &ElementSet| tops.iter().any(|top| set.is_subset(top));
            OrderedMatroid::new(from_fn(7, oracle), choices.order(7)).unwrap()
        };
        match Lattice::new(&Market::new(side(), side()).unwrap()) {
            Ok(lattice) => assert!(lattice.kernels().count() <= 1 << lattice.rotations().len()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 0);
}
