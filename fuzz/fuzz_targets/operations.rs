//! Chains of matroid operations, against the axioms and the rank formula of each.
#![no_main]

use std::rc::Rc;

use matroid_core::arbitrary::{AnyMatroid, Pick};
use matroid_core::ops::{Contraction, DirectSum, Dual, ParallelCopies, Restriction, Truncation};
use matroid_core::{Element, ElementSet, Matroid, from_fn};

type Shared = Rc<dyn Matroid>;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(&mut fuzz::picks(bytes)));

fn subset(size: usize, pick: &mut Pick) -> ElementSet {
    Element::all(size).filter(|_| pick(2) == 0).collect()
}

/// The rank by the oracle alone.
fn rank(matroid: &Shared, set: &ElementSet) -> usize {
    from_fn(matroid.size(), |set| matroid.is_independent(set)).rank_of(set)
}

fn run(pick: &mut Pick) {
    let mut m: Shared = Rc::new(AnyMatroid::draw(pick(9), pick));
    for _ in 0..3 {
        let (size, part, most) = (m.size(), subset(m.size(), pick), pick(5));
        let rest = m.ground_set().difference(&part);
        let within = |names: &ElementSet, set: &ElementSet| -> ElementSet {
            names
                .iter()
                .zip(Element::all(size))
                .filter(|(_, at)| set.contains(*at))
                .map(|(e, _)| e)
                .collect()
        };
        let half = |set: &ElementSet, at: usize| -> ElementSet {
            Element::all(size)
                .filter(|e| set.contains(Element::new(at * size + e.index())))
                .collect()
        };
        let (next, formula): (Shared, &dyn Fn(&ElementSet) -> usize) =
            match pick(if size <= 4 { 6 } else { 4 }) {
                0 => (Rc::new(Dual::new(m.clone())), &|set| {
                    set.len() + rank(&m, &m.ground_set().difference(set))
                        - rank(&m, &m.ground_set())
                }),
                1 => (Rc::new(Truncation::new(m.clone(), most)), &|set| rank(&m, set).min(most)),
                2 => (Rc::new(Restriction::new(m.clone(), part.iter()).unwrap()), &|set| {
                    rank(&m, &within(&part, set))
                }),
                3 => (Rc::new(Contraction::new(m.clone(), &part).unwrap()), &|set| {
                    rank(&m, &within(&rest, set).union(&part)) - rank(&m, &part)
                }),
                4 => (Rc::new(DirectSum::new([m.clone(), m.clone()])), &|set| {
                    rank(&m, &half(set, 0)) + rank(&m, &half(set, 1))
                }),
                _ => (Rc::new(ParallelCopies::new(m.clone(), 2).unwrap()), &|set| {
                    rank(&m, &half(set, 0).union(&half(set, 1)))
                }),
            };
        next.check_axioms().unwrap();
        let set = subset(next.size(), pick);
        assert_eq!([next.rank_of(&set), rank(&next, &set)], [formula(&set); 2]);
        let base = next.base_of(&set);
        for element in next.span(&set).difference(&base).iter() {
            let circuit = next.fundamental_circuit(&base, element).unwrap().unwrap().to_set();
            assert!(next.is_circuit(&circuit) && circuit.is_subset(&base.with(element)));
        }
        m = next;
    }
}
