//! Generators of small matroids for property tests. Needs the `quickcheck` feature.
//!
//! They draw on every family, the catalogue and every operation, with loops and parallel elements,
//! and shrink by deleting elements. The size of the [`Gen`] bounds the ground set. Each also has a
//! `draw` function, so that a fuzzer can steer it.
//!
//! ```
//! use matroid_core::arbitrary::{AnyMatroid, check};
//! use matroid_core::{Matroid, ops::Dual};
//!
//! fn ranks_add_up(matroid: AnyMatroid) -> bool {
//!     matroid.rank() + Dual::new(&matroid).rank() == matroid.size()
//! }
//! check(100, 8, ranks_add_up as fn(_) -> _);
//! ```

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::families::{ExplicitBases, Graphic, Laminar, Linear, Transversal, Uniform};
use crate::form::Form;
use crate::ops::{Contraction, DirectSum, Dual, ParallelCopies, Restriction, Truncation};
use crate::{Element, ElementSet, Error, Matroid, OrderedMatroid, catalogue};

/// A source of choices: given n ≥ 1, it returns a number below n.
pub type Pick<'a> = dyn FnMut(usize) -> usize + 'a;

type Shared = Arc<dyn Matroid + Send + Sync>;

/// Runs a quickcheck property on this many cases of up to `size` elements, from a fixed seed.
///
/// # Panics
/// With a shrunk counterexample, if the property fails.
pub fn check(cases: u64, size: usize, property: impl Testable) {
    let seeded = Gen::from_size_and_seed(size, 0x706f_706d_6174_6368);
    QuickCheck::new()
        .rng(seeded)
        .tests(cases)
        .max_tests(cases.saturating_mul(100))
        .quickcheck(property);
}

fn pick_from(g: &mut Gen) -> impl FnMut(usize) -> usize + use<> {
    let mut choices = Choices::arbitrary(g);
    move |bound| choices.below(bound)
}

/// Ground sets near the bound are the interesting ones, so they are the likeliest.
fn draw_size(bound: usize, pick: &mut Pick) -> usize {
    (0..3).map(|_| pick(bound + 1)).max().unwrap_or(0)
}

fn shuffled(size: usize, pick: &mut Pick) -> Vec<Element> {
    let mut order: Vec<Element> = Element::all(size).collect();
    (1..size).for_each(|at| order.swap(at, pick(at + 1)));
    order
}

/// A matroid of any kind.
#[derive(Clone)]
pub struct AnyMatroid {
    kind: &'static str,
    matroid: Shared,
}

impl AnyMatroid {
    /// A matroid with exactly `size` elements.
    pub fn draw(size: usize, pick: &mut Pick) -> Self {
        Self::try_draw(size, 2, pick).expect("the generators build valid input")
    }

    /// The family or the outermost operation, such as `"graphic"` or `"dual"`.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    fn of(kind: &'static str, matroid: impl Matroid + Send + Sync + 'static) -> Self {
        Self { kind, matroid: Arc::new(matroid) }
    }

    fn try_draw(size: usize, depth: usize, pick: &mut Pick) -> Result<Self, Error> {
        let inner = |size, pick: &mut Pick| Self::try_draw(size, depth - 1, pick);
        Ok(match pick(if depth == 0 { 11 } else { 18 }) {
            0 => Self::of("uniform", Uniform::new(size, pick(size + 2))),
            1 => {
                let mut classes = vec![(Vec::new(), 0); 1 + pick(size / 2 + 1)];
                let count = classes.len();
                classes.iter_mut().for_each(|class| class.1 = pick(3) + pick(2));
                Element::all(size).for_each(|e| classes[pick(count)].0.push(e));
                Self::of("partition", Laminar::partition(size, classes)?)
            }
            2 | 3 => Self::of("laminar", laminar(size, pick)?),
            4 | 5 => {
                let vertices = 2 + size / 3 + pick(size / 3 + 1);
                let edge = |_| {
                    let from = pick(vertices);
                    (
                        from,
                        if pick(12) == 0 {
                            from
                        } else {
                            (from + 1 + pick(vertices - 1)) % vertices
                        },
                    )
                };
                Self::of("graphic", Graphic::new((0..size).map(edge)))
            }
            6 => {
                let count = 1 + pick(size / 2 + 2);
                let slot = |_| {
                    let members: Vec<_> =
                        Element::all(size).filter(|_| pick(count + 1) < 2).collect();
                    (members, [1, 1, 1, 2, 3, 0][pick(6)])
                };
                Self::of("transversal", Transversal::new(size, (0..count).map(slot))?)
            }
            kind @ (7 | 8) => {
                let length = 1 + pick(size.min(12) / 2 + 3);
                let prime = [2, 2, 3, 5, 4_294_967_291][pick(5)];
                let vectors = (0..size)
                    .map(|_| Vec::from_iter((0..length).map(|_| [0, 0, 1, 1, -1, 2][pick(6)])));
                match kind {
                    7 => Self::of("linear", Linear::over_prime(prime, vectors)?),
                    _ => Self::of("rational", Linear::over_rationals(vectors)?),
                }
            }
            9 | 10 => {
                let named: Shared = match pick(6) {
                    0 => Arc::new(catalogue::fano()),
                    1 => Arc::new(catalogue::non_fano()),
                    2 => Arc::new(catalogue::vamos()),
                    3 => Arc::new(catalogue::whirl()),
                    _ => Arc::new(catalogue::k4()),
                };
                let copies = size.div_ceil(named.size());
                Self::of("catalogue", resize(ParallelCopies::new(named, copies)?, size, pick)?)
            }
            11 if size <= 10 => {
                let bases: Vec<_> =
                    inner(size, pick)?.bases().map(|base| Vec::from_iter(base.iter())).collect();
                Self::of("bases", ExplicitBases::new(size, bases)?)
            }
            11 | 12 => {
                Self::of("truncation", Truncation::new(inner(size, pick)?, pick(size / 2 + 2)))
            }
            13 => Self::of("dual", Dual::new(inner(size, pick)?)),
            14 => {
                let first = pick(size + 1);
                Self::of("sum", DirectSum::new([inner(first, pick)?, inner(size - first, pick)?]))
            }
            15 => Self::of("restriction", resize(inner(size + 2, pick)?, size, pick)?),
            16 => {
                let contracted = ElementSet::from([pick(size + 1) as u32]);
                Self::of("contraction", Contraction::new(inner(size + 1, pick)?, &contracted)?)
            }
            _ => Self::of(
                "parallel",
                resize(ParallelCopies::new(inner(size.div_ceil(2), pick)?, 2)?, size, pick)?,
            ),
        })
    }
}

fn resize<M: Matroid>(matroid: M, size: usize, pick: &mut Pick) -> Result<Restriction<M>, Error> {
    let kept = shuffled(matroid.size(), pick).into_iter().take(size);
    Restriction::new(matroid, kept)
}

/// Splits a shuffled ground set again and again, and puts quotas on some of the pieces.
fn laminar(size: usize, pick: &mut Pick) -> Result<Laminar, Error> {
    let order = shuffled(size, pick);
    let (mut pieces, mut classes) = (vec![&order[..]], Vec::new());
    while let Some(piece) = pieces.pop() {
        for _ in 0..[0, 1, 1, 2][pick(4)] {
            classes.push((
                piece,
                piece.len().div_ceil(2) + pick(2) - usize::from(!piece.is_empty() && pick(8) == 0),
            ));
        }
        if piece.len() > 1 {
            pieces.extend(<[_; 2]>::from(piece.split_at(1 + pick(piece.len() - 1))));
        }
    }
    Laminar::new(size, classes)
}

impl Matroid for AnyMatroid {
    fn size(&self) -> usize {
        self.matroid.size()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        self.matroid.is_independent(set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        self.matroid.empty_set()
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        self.matroid.holder()
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        self.matroid.proposer(costs)
    }

    fn form(&self) -> Option<Form> {
        self.matroid.form()
    }

    fn as_slots(&self) -> Option<crate::families::Slots> {
        self.matroid.as_slots()
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        self.matroid.as_laminar()
    }
}

impl fmt::Debug for AnyMatroid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bases: Vec<_> = self.bases().take(200).collect();
        write!(f, "{} matroid of {} elements with the bases {bases:?}", self.kind, self.size())
    }
}

/// The ground set with each element left out in turn.
fn deletions(size: usize) -> impl Iterator<Item = ElementSet> {
    Element::all(size).map(move |e| ElementSet::full(size).without(e))
}

impl Arbitrary for AnyMatroid {
    fn arbitrary(g: &mut Gen) -> Self {
        let (bound, pick) = (g.size(), &mut pick_from(g));
        Self::draw(draw_size(bound, pick), pick)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let Self { kind, matroid } = self.clone();
        let smaller = move |kept: ElementSet| {
            Some(Self::of(kind, Restriction::new(matroid.clone(), kept.iter()).ok()?))
        };
        Box::new(deletions(self.size()).filter_map(smaller))
    }
}

/// An ordered matroid of `size` elements, split among agents with capacities alone or of any kind.
fn draw_ordered(size: usize, plain: bool, pick: &mut Pick) -> OrderedMatroid {
    let most = if plain { size } else { [1, 1, 2, size / 2 + 1][pick(4)] };
    let mut lists = vec![Vec::new(); 1 + pick(most.max(1))];
    let count = lists.len();
    shuffled(size, pick).into_iter().for_each(|e| lists[pick(count)].push(e));
    let mut builder = OrderedMatroid::builder(size);
    for list in lists {
        let added = if plain || count > 1 && pick(3) == 0 {
            builder.add_capacity(&list, [1, 1, 1, 1, 2, 2, 3, 0][pick(8)])
        } else {
            builder.add_matroid(&list, AnyMatroid::draw(list.len(), pick))
        };
        added.expect("the lists are disjoint");
    }
    builder.build().expect("the lists cover the ground set")
}

impl Arbitrary for OrderedMatroid {
    fn arbitrary(g: &mut Gen) -> Self {
        let (bound, pick) = (g.size(), &mut pick_from(g));
        draw_ordered(draw_size(bound, pick), false, pick)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let this = self.clone();
        Box::new(deletions(self.size()).filter_map(move |kept| this.restrict(&kept).ok()))
    }
}

/// Two ordered matroids on one ground set. About a quarter of them have capacities alone.
#[derive(Clone, Debug)]
pub struct AnyPair(OrderedMatroid, OrderedMatroid);

impl AnyPair {
    /// A pair with exactly `size` elements.
    pub fn draw(size: usize, pick: &mut Pick) -> Self {
        let [first, second] = [[true, true], [true, true], [true, false], [false, true]]
            .get(pick(8))
            .copied()
            .unwrap_or_default();
        Self(draw_ordered(size, first, pick), draw_ordered(size, second, pick))
    }

    /// The two ordered matroids.
    pub fn into_parts(self) -> (OrderedMatroid, OrderedMatroid) {
        (self.0, self.1)
    }
}

impl Arbitrary for AnyPair {
    fn arbitrary(g: &mut Gen) -> Self {
        let (bound, pick) = (g.size(), &mut pick_from(g));
        Self::draw(draw_size(bound, pick), pick)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().zip(self.1.shrink()).map(|(first, second)| Self(first, second)))
    }
}

/// An endless, repeatable supply of choices, for what a property needs beside its matroids: a
/// subset, an order, a sequence of operations.
#[derive(Clone, Debug)]
pub struct Choices(u64);

impl Choices {
    /// The choices that follow from this seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number below `bound`, which must be at least 1.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    /// The elements of a ground set in any order.
    pub fn order(&mut self, size: usize) -> Vec<Element> {
        shuffled(size, &mut |bound| self.below(bound))
    }

    /// Any subset of a ground set.
    pub fn subset(&mut self, size: usize) -> ElementSet {
        Element::all(size).filter(|_| self.below(2) == 0).collect()
    }

    /// Any set that is independent in all the matroids, most often a maximal one.
    pub fn independent(&mut self, matroids: &[&dyn Matroid]) -> ElementSet {
        let size = matroids.iter().map(|matroid| matroid.size()).min().unwrap_or(0);
        let tried = if self.below(3) == 0 { self.below(size + 1) } else { size };
        self.order(size).into_iter().take(tried).fold(ElementSet::new(), |set, e| {
            let larger = set.with(e);
            if matroids.iter().all(|matroid| matroid.is_independent(&larger)) {
                larger
            } else {
                set
            }
        })
    }
}

impl Arbitrary for Choices {
    fn arbitrary(g: &mut Gen) -> Self {
        // Quickcheck favours extreme integers, so one alone would often repeat.
        Self(
            u64::arbitrary(g)
                ^ u64::arbitrary(g).rotate_left(21)
                ^ u64::arbitrary(g).rotate_left(42),
        )
    }
}
