//! The lattice against exhaustive search. The fuzz target uses it too.

use std::collections::BTreeSet;

use kernel::matroid_core::arbitrary::{AnyMatroid, Choices, Pick};
use kernel::matroid_core::ops::Truncation;
use kernel::matroid_core::{Element, ElementSet, Matroid, OrderedMatroid};
use kernel::{Lattice, Market, Side};

/// A market whose sides mostly disagree, since those that agree have one kernel.
pub fn opposed(size: usize, pick: &mut Pick) -> Market {
    let noise = [1, 1, 1, 2, 4, size + 1][pick(6)];
    let count = [1, 1, 2, 2, 3, 4][pick(6)];
    let mut side = |sign: isize| {
        let mut lists = vec![Vec::new(); count];
        let are_plain = pick(3) == 0;
        (0..size).for_each(|at| {
            lists[pick(count)].push((sign * at as isize + pick(noise) as isize, at))
        });
        let mut builder = OrderedMatroid::builder(size);
        for mut list in lists {
            list.sort_unstable();
            let list = list.iter().map(|entry| entry.1);
            match are_plain || pick(5) == 0 {
                true => builder.add_capacity(list, [1, 1, 1, 1, 1, 2, 2, 2, 3, 0][pick(10)]),
                false => {
                    // An agent that takes nearly everything leaves nothing to disagree about.
                    let most = list.len().div_ceil(2) + pick(3) / 2;
                    builder.add_matroid(
                        list.clone(),
                        Truncation::new(AnyMatroid::draw(list.len(), pick), most),
                    )
                }
            }
            .unwrap();
        }
        builder.build().unwrap()
    };
    Market::new(side(1), side(-1)).unwrap()
}

/// The kernels by their definition, from the oracles alone.
fn every_kernel(market: &Market) -> BTreeSet<ElementSet> {
    let [left, right] = market.sides();
    let dominates = |side: &OrderedMatroid, set: &ElementSet, outsider| {
        let better =
            set.difference(market.fixed()).into_iter().filter(|&it| side.prefers(it, outsider));
        !side.is_independent(&ElementSet::from_iter(better).union(market.fixed()).with(outsider))
    };
    let is_kernel = |set: &ElementSet| {
        let mut outsiders = Element::all(market.size()).filter(|&it| !set.contains(it));
        market.fixed().is_subset(set)
            && right.is_independent(set)
            && outsiders.all(|it| dominates(&left, set, it) || dominates(&right, set, it))
    };
    left.independent_sets().filter(is_kernel).collect()
}

/// Returns the number of kernels.
pub fn equals_exhaustive_search(market: &Market, choices: &mut Choices) -> usize {
    let (lattice, truth) = (Lattice::new(market).unwrap(), every_kernel(market));
    let found = Vec::from_iter(lattice.kernels());
    assert_eq!(BTreeSet::from_iter(found.clone()), truth, "{market}");
    assert_eq!(found.len(), truth.len());
    assert_eq!([&found[0], &found[found.len() - 1]], Side::BOTH.map(|it| lattice.best_for(it)));
    assert_eq!(lattice.stable_pairs(), truth.iter().flatten().collect());
    let common = truth.iter().fold(found[0].clone(), |all, kernel| all.intersection(kernel));
    assert_eq!(lattice.common_pairs(), common);

    // A kernel has had a rotation if, on the right, it holds or dominates what the rotation brings.
    let rotations = lattice.rotations();
    let right = market.contracted().side(Side::Right).clone();
    let has_had = |kernel: &ElementSet, rotation: usize| {
        let reached = kernel.union(&kernel::dominated(&right, kernel));
        rotations[rotation].entering().iter().all(|&it| reached.contains(it))
    };
    for (earlier, later) in
        (0..rotations.len()).flat_map(|a| (0..rotations.len()).map(move |b| (a, b)))
    {
        let always = truth.iter().all(|it| !has_had(it, later) || has_had(it, earlier));
        assert_eq!(lattice.precedes(earlier, later), earlier != later && always, "{market}");
        let between =
            (0..later).any(|it| lattice.precedes(earlier, it) && lattice.precedes(it, later));
        let is_direct = lattice.predecessors(later).contains(&earlier);
        assert_eq!(is_direct, lattice.precedes(earlier, later) && !between);
    }

    let range = [2, 5, 1000][choices.below(3)];
    let costs = Vec::from_iter((0..market.size()).map(|_| choices.below(range) as i128 - 1));
    let cost = |element: Element| costs[element.index()];
    let total = |kernel: &ElementSet| kernel.iter().map(cost).sum::<i128>();
    let least = truth.iter().map(total).min().unwrap();
    for side in Side::BOTH {
        let cheapest = lattice.cheapest(side, cost).unwrap();
        assert_eq!((cheapest.cost(), total(cheapest.kernel())), (least, least));
        assert_eq!(lattice.check_cheapest(&cheapest, cost), Ok(()));
        let favoured = market.contracted().side(side).clone();
        for other in truth.iter().filter(|it| total(it) == least) {
            assert_eq!(
                &favoured.optimal_base_of(&other.union(cheapest.kernel())),
                cheapest.kernel()
            );
        }
        let dearest = lattice.cheapest(side, |it| -cost(it)).unwrap();
        assert!(
            total(dearest.kernel()) == least || lattice.check_cheapest(&dearest, cost).is_err()
        );
    }
    truth.len()
}
