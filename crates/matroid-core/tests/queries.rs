//! The provided queries and the fast structures against the bare oracle.

use matroid_core::arbitrary::{AnyMatroid, AnyPair, Choices, check};
use matroid_core::change::Cost;
use matroid_core::families::{Graphic, Laminar, Transversal, Uniform};
use matroid_core::{
    Element, ElementSet, Matroid, OrderedMatroid, from_fn, largest_common_independent,
    min_max_witness,
};

#[test]
fn queries_meet_their_definitions() {
    fn property(m: AnyMatroid, mut choices: Choices) {
        let all: Vec<_> = Uniform::new(m.size(), m.size()).independent_sets().collect();
        assert_eq!(all.len(), 1 << m.size());
        let independent: Vec<_> = all.iter().filter(|set| m.is_independent(set)).cloned().collect();
        let rank = |set: &ElementSet| {
            independent.iter().filter(|i| i.is_subset(set)).map(ElementSet::len).max().unwrap()
        };
        let set = choices.subset(m.size());
        assert_eq!(m.independent_sets().collect::<Vec<_>>(), independent);
        assert_eq!(m.rank_of(&set), rank(&set));
        assert_eq!(
            m.span(&set),
            Element::all(m.size()).filter(|&e| rank(&set.with(e)) == rank(&set)).collect()
        );
        let bases: Vec<_> =
            independent.iter().filter(|i| i.len() == rank(&m.ground_set())).cloned().collect();
        assert_eq!(m.bases().collect::<Vec<_>>(), bases);
        let mut circuits: Vec<_> = m.circuits().map(|circuit| circuit.to_set()).collect();
        circuits.sort();
        let minimal = |c: &&ElementSet| {
            rank(c) < c.len() && c.iter().all(|e| independent.contains(&c.without(e)))
        };
        assert_eq!(circuits, all.iter().filter(minimal).cloned().collect::<Vec<_>>());

        let held = choices.independent(&[&m]);
        let exchanges = m.exchanges(&held, &m.ground_set()).unwrap();
        for v in m.ground_set().difference(&held).iter() {
            let circuit = m.fundamental_circuit(&held, v).unwrap().map(|circuit| circuit.to_set());
            assert_eq!(circuit.as_ref(), circuits.iter().find(|c| c.is_subset(&held.with(v))));
            for u in held.iter() {
                let fits = independent.contains(&held.without(u).with(v));
                assert_eq!(
                    (m.can_exchange(&held, u, v), exchanges.contains(&(u, v))),
                    (fits, fits)
                );
            }
        }
        let base = &bases[choices.below(bases.len())];
        for u in base.iter() {
            let replacements =
                Element::all(m.size()).filter(|&v| bases.contains(&base.without(u).with(v)));
            assert_eq!(m.fundamental_cocircuit(base, u).unwrap(), replacements.collect());
        }
    }
    check(400, 7, property as fn(_, _));
}

#[test]
fn elimination_meets_the_strong_circuit_axiom() {
    fn property(m: AnyMatroid) {
        let circuits: Vec<_> = m.circuits().take(8).collect();
        for (a, b) in circuits.iter().flat_map(|a| circuits.iter().map(move |b| (a, b))) {
            for (&keep, &drop) in a.iter().flat_map(|keep| a.iter().map(move |drop| (keep, drop))) {
                let found = m.eliminate(a, b, keep, drop).map(|circuit| circuit.to_set());
                assert_eq!(found.is_ok(), !b.contains(&keep) && b.contains(&drop));
                let within = a.to_set().union(&b.to_set()).without(drop);
                assert!(
                    found
                        .iter()
                        .all(|c| m.is_circuit(c) && c.contains(keep) && c.is_subset(&within))
                );
            }
        }
    }
    check(150, 7, property as fn(_));
}

#[test]
fn no_exchange_improves_the_optimal_base() {
    fn property(m: OrderedMatroid) -> bool {
        let base = m.optimal_base();
        m.is_base(&base)
            && m.exchanges(&base, &m.ground_set()).unwrap().iter().all(|&(u, v)| m.prefers(u, v))
    }
    check(500, 10, property as fn(_) -> _);
}

fn greedy(m: &dyn Matroid, elements: &ElementSet, costs: &[Cost]) -> ElementSet {
    let mut order: Vec<_> = elements.iter().collect();
    order.sort_by_key(|e| costs[e.index()]);
    order.iter().fold(ElementSet::new(), |set, &e| {
        if m.is_independent(&set.with(e)) { set.with(e) } else { set }
    })
}

/// Runs the test on the family's own structures, on the oracle's, and on those of a sum of agents.
fn on_every_route(test: fn(&dyn Matroid, Choices)) {
    let mut choices = Choices::new(7);
    for case in 0..1500 {
        let size = 1 + choices.below(if case % 10 == 0 { 40 } else { 12 });
        let m = AnyMatroid::draw(size, &mut |n| choices.below(n));
        test(&m, choices.clone());
        if case % 10 == 1 {
            test(&from_fn(size, |set| m.is_independent(set)), choices.clone());
            test(&AnyPair::draw(size, &mut |n| choices.below(n)).into_parts().0, choices.clone());
        }
    }
}

#[test]
fn a_holder_keeps_the_best_base_of_its_offers() {
    on_every_route(|m, mut choices| {
        let (mut holder, mut held, mut costs) = (m.holder(), ElementSet::new(), vec![0; m.size()]);
        for _ in 0..4 * m.size() {
            let e = Element::new(choices.below(m.size()));
            if held.insert(e) {
                costs[e.index()] = (choices.below(50) * m.size() + e.index()) as Cost;
                let best = greedy(m, &held, &costs);
                assert!(
                    holder.bar().is_none_or(|bar| costs[e.index()] <= bar || !best.contains(e))
                );
                assert_eq!(holder.offer(e, costs[e.index()]), held.difference(&best).last());
                held = best;
            } else if choices.below(4) == 0 {
                let worst = held.iter().max_by_key(|e| costs[e.index()]).unwrap();
                holder.drop_worst(worst);
                held.remove(worst);
            }
        }
    });
}

#[test]
fn a_proposer_names_the_best_base_as_costs_rise() {
    on_every_route(|m, mut choices| {
        let mut costs: Vec<Cost> =
            choices.order(m.size()).iter().map(|e| e.index() as Cost).collect();
        let elements = choices
            .subset(m.size())
            .union(&choices.subset(m.size()))
            .union(&choices.subset(m.size()));
        let mut proposer =
            m.proposer(&elements.iter().map(|e| (e, costs[e.index()])).collect::<Vec<_>>());
        let mut proposed = ElementSet::new();
        for _ in 0..3 * m.size() {
            let best = greedy(m, &elements, &costs);
            let is_drained = choices.below(4) > 0;
            if !is_drained {
                proposed.extend(proposer.propose());
                assert!(proposed.is_subset(&best));
            } else {
                while let Some(e) = proposer.propose() {
                    assert!(proposed.insert(e));
                }
                assert_eq!(proposed, best);
            }
            for _ in 0..[1, 1, 2, 5][choices.below(4)].min(proposed.len()) {
                let e = proposed.iter().nth(choices.below(proposed.len())).unwrap();
                proposed.remove(e);
                costs[e.index()] += ((1 + choices.below(2)) * m.size()) as Cost;
                proposer.reject(e, costs[e.index()]);
            }
            if is_drained && proposer.can_postpone() {
                for e in elements.difference(&proposed).iter().filter(|_| choices.below(6) == 0) {
                    costs[e.index()] += m.size() as Cost;
                    proposer.postpone(e, costs[e.index()]);
                }
            }
        }
    });
}

#[test]
fn the_largest_common_independent_set_meets_its_witness() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (a, b) = pair.into_parts();
        let bound = |witness: &ElementSet| {
            a.rank_of(witness) + b.rank_of(&a.ground_set().difference(witness))
        };
        let largest = largest_common_independent(&a, &b).unwrap();
        assert!(a.is_independent(largest.set()) && b.is_independent(largest.set()));
        assert_eq!(bound(largest.witness()), largest.set().len());
        let any = choices.independent(&[&a, &b]);
        let witness = min_max_witness(&a, &b, &any).unwrap();
        assert_eq!(
            witness.as_ref().map(bound),
            (any.len() == largest.set().len()).then_some(any.len())
        );
    }
    check(1500, 20, property as fn(_, _));
}

/// [`greedy`] in linear time.
fn grown(m: &dyn Matroid, elements: &ElementSet, costs: &[Cost]) -> ElementSet {
    let (mut order, mut set) = (Vec::from_iter(elements.iter()), m.empty_set());
    order.sort_by_key(|e| costs[e.index()]);
    order.into_iter().filter(|&e| set.add(e)).collect()
}

/// The structures of a large matroid, whose searches and rebuilds small ones never reach.
#[test]
fn large_families_hold_and_propose_as_the_greedy_algorithm_does() {
    let mut choices = Choices::new(8);
    let mut graph = |vertices: usize, reach: usize| {
        let edge = |_| {
            let from = choices.below(vertices);
            (from, (from + choices.below(reach)) % vertices)
        };
        Box::new(Graphic::new((0..2500).map(edge))) as Box<dyn Matroid>
    };
    let mut families =
        vec![graph(60, 60), graph(900, 900), graph(2400, 2400), graph(400, 4), graph(1500, 3)];
    families.push(Box::new(Graphic::new((0..2500).map(|at| (at, (at + 1) % 2500)))));
    for (count, seats) in [(60, 1), (12, 9)] {
        let slots = (0..count).map(|_| {
            (Vec::from_iter(Element::all(400).filter(|_| choices.below(count) < 2)), seats)
        });
        families.push(Box::new(Transversal::new(400, slots).unwrap()));
    }
    // Too many classes for a short list, and too many seats.
    let order = choices.order(1200);
    for (smallest, count) in [(3, 7), (8, 2)] {
        let classes = (smallest..smallest + count).flat_map(|depth| order.chunks(1 << depth));
        let quotas = classes.map(|class| (class, class.len() / 3 + choices.below(3)));
        families.push(Box::new(Laminar::new(1200, quotas).unwrap().with_capacity(350)));
    }
    for m in families {
        let size = m.size();
        let best = |elements: &ElementSet, costs: &[Cost]| grown(&*m, elements, costs);
        let mut costs: Vec<Cost> = choices.order(size).iter().map(|e| e.index() as Cost).collect();
        let (mut holder, mut held) = (m.holder(), ElementSet::new());
        for e in Element::all(size) {
            held.insert(e);
            holder.offer(e, costs[e.index()]).map(|evicted| held.remove(evicted));
        }
        assert_eq!(held, best(&m.ground_set(), &costs));
        let mut proposer =
            m.proposer(&Element::all(size).zip(costs.iter().copied()).collect::<Vec<_>>());
        let mut proposed = Vec::new();
        for round in 0..1500 {
            proposed.extend(std::iter::from_fn(|| proposer.propose()));
            if round % 25 == 0 {
                assert_eq!(
                    (proposed.iter().collect::<ElementSet>(), proposed.len()),
                    (best(&m.ground_set(), &costs), held.len())
                );
            }
            for _ in 0..if round % 300 == 0 { 40 } else { 1 + choices.below(2) } {
                let e = proposed.swap_remove(choices.below(proposed.len()));
                costs[e.index()] += size as Cost;
                proposer.reject(e, costs[e.index()]);
            }
        }
    }
}

/// Large enough for the structures to read ahead. The batches shrink, as those of the engine do.
#[test]
fn batches_keep_the_best_base_of_very_large_families() {
    const SIZE: usize = 40_000;
    let mut choices = Choices::new(9);
    let order = choices.order(SIZE);
    let classes = (3..15).flat_map(|depth| order.chunks(1 << depth));
    let laminar = Laminar::new(SIZE, classes.map(|class| (class, class.len() / 3 + 1))).unwrap();
    let graphic = Graphic::new((0..SIZE).map(|_| (choices.below(10_000), choices.below(10_000))));
    for m in [&laminar as &dyn Matroid, &graphic] {
        let best = |elements: &ElementSet, costs: &[Cost]| grown(m, elements, costs);
        let mut costs = Vec::from_iter(choices.order(SIZE).iter().map(|e| e.index() as Cost));
        let all = Vec::from_iter(Element::all(SIZE).zip(costs.iter().copied()));
        let (mut holder, mut evicted, mut offered) = (m.holder(), Vec::new(), 0);
        for batch in [30_000, 5000, 200, 40, 1, 4759] {
            let mut offers = all[offered..offered + batch].to_vec();
            offers.sort_by_key(|&(_, cost)| cost);
            holder.offer_all(&offers, &mut evicted);
            offered += batch;
            let so_far = ElementSet::full(offered);
            assert_eq!(so_far.difference(&evicted.iter().collect()), best(&so_far, &costs));
        }
        let (mut proposer, mut proposed) = (m.proposer(&all), Vec::new());
        for batch in [3000, 30, 1, 25, 17, 0] {
            proposed.extend(std::iter::from_fn(|| proposer.propose()));
            assert_eq!(ElementSet::from_iter(&proposed), best(&m.ground_set(), &costs));
            for _ in 0..batch {
                let e = proposed.swap_remove(choices.below(proposed.len()));
                costs[e.index()] += SIZE as Cost;
                proposer.reject(e, costs[e.index()]);
            }
        }
    }
}
