//! Families and operations against their definitions, evaluated by exhaustive search.

use std::collections::BTreeSet;

use matroid_core::arbitrary::{AnyMatroid, Choices, check};
use matroid_core::families::{ExplicitBases, Graphic, Laminar, Linear, Transversal, Uniform};
use matroid_core::ops::{Contraction, DirectSum, Dual, ParallelCopies, Restriction, Truncation};
use matroid_core::{
    Element, ElementSet, Error, Matroid, OrderedMatroid, Violation, catalogue, from_fn,
};

fn subsets(size: usize) -> Vec<ElementSet> {
    Uniform::new(size, size).independent_sets().collect()
}

fn agrees(matroid: &dyn Matroid, definition: impl Fn(&ElementSet) -> bool) {
    for set in subsets(matroid.size()) {
        assert_eq!(matroid.is_independent(&set), definition(&set), "{set}");
    }
    assert!(!matroid.is_independent(&ElementSet::from([matroid.size() as u32])));
}

fn lists(size: usize, count: usize, choices: &mut Choices) -> Vec<(Vec<Element>, usize)> {
    (0..count).map(|_| (Vec::from_iter(choices.subset(size).iter()), choices.below(3))).collect()
}

#[test]
fn every_generated_matroid_meets_the_axioms() {
    check(600, 8, (|m: AnyMatroid| m.check_axioms().is_ok()) as fn(_) -> _);
}

#[test]
fn the_generator_draws_on_every_kind() {
    let mut choices = Choices::new(1);
    let kinds: BTreeSet<_> =
        (0..300).map(|_| AnyMatroid::draw(6, &mut |n| choices.below(n)).kind()).collect();
    assert_eq!(kinds.len(), 15, "{kinds:?}");
}

#[test]
fn laminar_classes_are_quotas_or_are_refused_as_crossing() {
    let mut choices = Choices::new(2);
    for _ in 0..2000 {
        let classes = lists(4, 3, &mut choices);
        let set = |at: usize| classes[at].0.iter().collect::<ElementSet>();
        let cross = |a, b| {
            !set(a).is_subset(&set(b))
                && !set(b).is_subset(&set(a))
                && !set(a).intersection(&set(b)).is_empty()
        };
        match Laminar::new(4, classes.clone()) {
            Ok(laminar) => {
                assert!(!cross(0, 1) && !cross(0, 2) && !cross(1, 2));
                agrees(&laminar, |s| {
                    (0..3).all(|at| s.intersection(&set(at)).len() <= classes[at].1)
                });
            }
            Err(Error::CrossingClasses(a, b)) => assert!(cross(a, b)),
            Err(other) => panic!("{other}"),
        }
    }
}

#[test]
fn transversal_sets_are_those_that_meet_halls_condition() {
    let mut choices = Choices::new(3);
    for _ in 0..200 {
        let slots = lists(6, 3, &mut choices);
        let seats = |part: &ElementSet| {
            slots.iter().filter(|s| s.0.iter().any(|&e| part.contains(e))).map(|s| s.1).sum()
        };
        let hall = |set: &ElementSet| {
            subsets(6)
                .iter()
                .filter(|part| part.is_subset(set))
                .all(|part| part.len() <= seats(part))
        };
        agrees(&Transversal::new(6, slots.clone()).unwrap(), hall);
    }
}

#[test]
fn a_graph_and_its_incidence_vectors_give_one_matroid_over_every_field() {
    let mut choices = Choices::new(4);
    for vertices in [3, 5, 9].repeat(30) {
        let edges: Vec<_> =
            (0..7).map(|_| (choices.below(vertices), choices.below(vertices))).collect();
        let column = |&(a, b): &(usize, usize)| {
            Vec::from_iter((0..vertices).map(|v| i64::from(v == a) - i64::from(v == b)))
        };
        let graph = Graphic::new(edges.clone());
        for prime in [2, 3, 4_294_967_291] {
            agrees(&Linear::over_prime(prime, edges.iter().map(column)).unwrap(), |set| {
                graph.is_independent(set)
            });
        }
        agrees(&Linear::over_rationals(edges.iter().map(column)).unwrap(), |set| {
            graph.is_independent(set)
        });
    }
}

#[test]
fn three_vectors_are_independent_when_their_determinant_is_not_zero() {
    let mut choices = Choices::new(5);
    for _ in 0..2000 {
        let m = [(); 3].map(|()| [(); 3].map(|()| choices.below(9) as i64 - 4));
        let det: i64 = (0..3)
            .map(|i| {
                m[0][i]
                    * (m[1][(i + 1) % 3] * m[2][(i + 2) % 3]
                        - m[1][(i + 2) % 3] * m[2][(i + 1) % 3])
            })
            .sum();
        assert_eq!(Linear::over_rationals(m).unwrap().rank() == 3, det != 0);
        for prime in [2, 7, 4_294_967_291] {
            assert_eq!(
                Linear::over_prime(prime, m).unwrap().rank() == 3,
                det % i64::from(prime) != 0
            );
        }
    }
    let big = i64::MAX;
    assert_eq!(Linear::over_rationals([[big, big - 1], [big - 1, big - 2]]).unwrap().rank(), 2);
}

#[test]
fn listed_bases_are_accepted_exactly_when_they_form_a_matroid() {
    let mut choices = Choices::new(6);
    let mut accepted = 0;
    for _ in 0..1500 {
        let bases: Vec<_> = Uniform::new(5, 2 + choices.below(2))
            .bases()
            .filter(|_| choices.below(4) > 0)
            .collect();
        let closure = from_fn(5, |set| bases.iter().any(|base| set.is_subset(base)));
        match ExplicitBases::new(5, bases.iter().map(ElementSet::iter)) {
            Ok(matroid) => {
                accepted += 1;
                closure.check_axioms().unwrap();
                agrees(&matroid, |set| closure.is_independent(set));
            }
            Err(Error::Axiom(Violation::Exchange { base, element, other })) => {
                assert!(
                    other
                        .difference(&base)
                        .iter()
                        .all(|y| !bases.contains(&base.without(element).with(y)))
                );
                assert!(closure.check_axioms().is_err());
            }
            Err(other) => assert!(bases.is_empty(), "{other}"),
        }
    }
    assert!((100..1400).contains(&accepted));
}

#[test]
fn operations_meet_their_definitions() {
    fn property(m: AnyMatroid, mut choices: Choices) {
        let (size, bases) = (m.size(), m.bases().collect::<Vec<_>>());
        let part = choices.subset(size);
        let back = |names: &[Element], set: &ElementSet| {
            set.iter().map(|e| names[e.index()]).collect::<ElementSet>()
        };
        agrees(&Dual::new(&m), |set| bases.iter().any(|base| base.intersection(set).is_empty()));
        agrees(&Truncation::new(&m, 2), |set| set.len() <= 2 && m.is_independent(set));
        let restricted = Restriction::new(&m, part.iter()).unwrap();
        agrees(&restricted, |set| m.is_independent(&back(restricted.originals(), set)));
        let contracted = Contraction::new(&m, &part).unwrap();
        agrees(&contracted, |set| {
            m.rank_of(&back(contracted.originals(), set).union(&part))
                == set.len() + m.rank_of(&part)
        });
        let half = |set: &ElementSet, at| {
            Element::all(size)
                .filter(|e| set.contains(Element::new(at * size + e.index())))
                .collect()
        };
        agrees(&DirectSum::new([&m, &m]), |set| {
            m.is_independent(&half(set, 0)) && m.is_independent(&half(set, 1))
        });
        agrees(&ParallelCopies::new(&m, 2).unwrap(), |set| {
            m.rank_of(&half(set, 0).union(&half(set, 1))) == set.len()
        });
    }
    check(150, 5, property as fn(_, _));
}

#[test]
fn the_catalogue_has_the_known_numbers_of_bases_and_circuits() {
    let counts = |m: &dyn Matroid| (m.bases().count(), m.circuits().count());
    assert_eq!(counts(&catalogue::k4()), (16, 7));
    assert_eq!(counts(&catalogue::whirl()), (17, 9));
    assert_eq!(counts(&catalogue::fano()), (28, 14));
    assert_eq!(counts(&catalogue::non_fano()), (29, 17));
    assert_eq!(counts(&catalogue::vamos()), (65, 41));
}

#[test]
fn the_axiom_check_returns_the_violating_sets() {
    assert_eq!(from_fn(2, |_| false).check_axioms(), Err(Violation::Empty.into()));
    let heredity = Violation::Heredity { set: [0, 1].into(), subset: [1].into() };
    assert_eq!(from_fn(2, |set| set.len() != 1).check_axioms(), Err(heredity.into()));
    let couple = from_fn(3, |set| set.len() <= 1 || *set == [1, 2].into());
    assert_eq!(
        couple.check_axioms(),
        Err(Violation::Augmentation { smaller: [0].into(), larger: [1, 2].into() }.into())
    );
    assert!(matches!(Uniform::new(99, 1).check_axioms(), Err(Error::TooLarge { .. })));
}

#[test]
fn invalid_input_is_refused() {
    let e = Element::new;
    assert_eq!(Linear::over_prime(9, [[1]]).unwrap_err(), Error::NotPrime(9));
    assert_eq!(Linear::over_rationals([vec![1], vec![]]).unwrap_err(), Error::VectorLength(e(1)));
    assert_eq!(Laminar::partition(2, [([0], 1), ([0], 1)]).unwrap_err(), Error::Repeated(e(0)));
    assert_eq!(
        Transversal::new(2, [([2], 1)]).unwrap_err(),
        Error::OutOfRange { element: e(2), size: 2 }
    );
    assert_eq!(
        OrderedMatroid::new(catalogue::k4(), [0, 1, 2, 3, 5]).unwrap_err(),
        Error::Missing(e(4))
    );
    let mut builder = OrderedMatroid::builder(2);
    assert_eq!(builder.add_capacity([1, 1], 1), Err(Error::Repeated(e(1))));
    assert!(builder.add_matroid([1, 0], catalogue::k4()).is_err());
    builder.add_capacity([1, 0], 1).unwrap();
    assert_eq!(builder.build().unwrap().optimal_base(), [1].into());
}
