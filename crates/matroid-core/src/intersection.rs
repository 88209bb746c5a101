//! Matroid intersection by shortest augmenting paths, with Edmonds' min-max witness.
//!
//! The search goes in layers and never builds the exchange graph. An outside element is reached
//! when the unreached members no longer span it in the first matroid. It then reaches the members
//! of its circuit in the second, or ends a path if it has none. If the search dies out, the
//! unreached elements A give r₁(A) + r₂(S − A) = |I|, and no common independent set is larger.
//! A layer visits only the summands that lost a member in the layer before.

use crate::change::IndependentSet;
use crate::ops::{DirectSum, SumSet, Summands};
use crate::{Budget, Element, ElementSet, Error, Matroid, OrderedMatroid};

/// A largest common independent set, with the proof that it is largest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Intersection {
    set: ElementSet,
    witness: ElementSet,
}

impl Intersection {
    /// The common independent set.
    pub fn set(&self) -> &ElementSet {
        &self.set
    }

    /// A set whose rank in the first matroid, plus the rank of its complement in the second, is
    /// the size of [`set`](Self::set). That sum bounds every common independent set.
    pub fn witness(&self) -> &ElementSet {
        &self.witness
    }
}

/// A largest set that is independent in both matroids. Takes O(r² n) oracle calls at worst, for
/// rank r.
///
/// # Errors
/// If the ground sets differ in size, or an oracle turns out to break the axioms.
pub fn largest_common_independent(
    first: &dyn Matroid,
    second: &dyn Matroid,
) -> Result<Intersection, Error> {
    largest_common_independent_within(first, second, &mut Budget::unlimited())
}

/// [`largest_common_independent`], for a caller who wants to watch or limit it. A step of the
/// budget is one element that is tried or reached.
///
/// # Errors
/// As for `largest_common_independent`, and [`Error::Stopped`].
pub fn largest_common_independent_within(
    first: &dyn Matroid,
    second: &dyn Matroid,
    budget: &mut Budget,
) -> Result<Intersection, Error> {
    Error::check_size(first.size(), second.size())?;
    let (mut in_first, mut in_second) = (first.empty_set(), second.empty_set());
    let mut set = ElementSet::new();
    for element in Element::all(first.size()) {
        budget.spend(1)?;
        if in_first.can_add(element) && in_second.add(element) && in_first.add(element) {
            set.insert(element);
        }
    }
    let sums = (DirectSum::new([first]), DirectSum::new([second]));
    loop {
        let mut search = Search::new(&set, first.size());
        let Some(end) = search.run(&sums.0, &sums.1, budget)? else {
            return Ok(Intersection { witness: search.unreached(), set });
        };
        let larger = search.augment(first, end)?;
        if larger.len() <= set.len()
            || !first.is_independent(&larger)
            || !second.is_independent(&larger)
        {
            return Err(Error::BrokenOracle);
        }
        set = larger;
    }
}

/// The [witness](Intersection::witness) that a common independent set is largest, or `None` if it
/// is not. The orders play no part. Takes about linear time when the agents are small.
///
/// # Errors
/// If the ground sets differ in size, or the set is not independent in both.
pub fn min_max_witness(
    first: &OrderedMatroid,
    second: &OrderedMatroid,
    set: &ElementSet,
) -> Result<Option<ElementSet>, Error> {
    Error::check_size(first.size(), second.size())?;
    Error::check_set(set, first.size())?;
    if !first.is_independent(set) {
        return Err(Error::Dependent(set.clone()));
    }
    let mut search = Search::new(set, first.size());
    Ok(search.run(first, second, &mut Budget::unlimited())?.is_none().then(|| search.unreached()))
}

const UNREACHED: u32 = u32::MAX;

struct Search<'a> {
    set: &'a ElementSet,
    layers: Vec<u32>,
    /// Each reached member, with the outside element that reached it.
    parents: Vec<(Element, Element)>,
}

impl<'a> Search<'a> {
    fn new(set: &'a ElementSet, size: usize) -> Self {
        Self { set, layers: vec![UNREACHED; size], parents: Vec::new() }
    }

    /// The last element of a shortest augmenting path, if there is one.
    fn run(
        &mut self,
        first: &impl Summands,
        second: &impl Summands,
        budget: &mut Budget,
    ) -> Result<Option<Element>, Error> {
        let (mut members, mut reached_members) = (SumSet::new(second), SumSet::new(second));
        if !self.set.iter().all(|e| members.add(e)) {
            return Err(Error::Dependent(self.set.clone()));
        }
        let mut changed: Vec<usize> = (0..first.count()).collect();
        let (mut layer, mut fresh) = (0, Vec::new());
        while !changed.is_empty() {
            changed.sort_unstable();
            changed.dedup();
            for index in std::mem::take(&mut changed) {
                self.unspanned(first, index, layer, &mut fresh);
                for v in fresh.drain(..) {
                    budget.spend(1)?;
                    self.layers[v.index()] = layer;
                    if !reached_members.can_add(v) {
                        continue;
                    }
                    let Some(circuit) = members.circuit(v) else { return Ok(Some(v)) };
                    for &u in circuit.iter() {
                        if self.layers[u.index()] == UNREACHED {
                            self.layers[u.index()] = layer;
                            self.parents.push((u, v));
                            reached_members.add(u);
                            changed.push(first.split(u).0);
                        }
                    }
                }
            }
            layer += 1;
        }
        Ok(None)
    }

    /// Collects the summand's unreached outside elements that its members no longer span, once
    /// those of earlier layers are gone.
    fn unspanned(&self, first: &impl Summands, index: usize, layer: u32, fresh: &mut Vec<Element>) {
        let summand = first.summand(index);
        let elements = Element::all(summand.size()).map(|local| (local, first.join(index, local)));
        let mut rest = summand.empty_set();
        for (local, _) in elements
            .clone()
            .filter(|&(_, e)| self.set.contains(e) && self.layers[e.index()] >= layer)
        {
            rest.add(local);
        }
        let outside =
            elements.filter(|&(_, e)| !self.set.contains(e) && self.layers[e.index()] == UNREACHED);
        fresh.extend(outside.filter(|&(local, _)| rest.can_add(local)).map(|(_, e)| e));
    }

    fn unreached(&self) -> ElementSet {
        Element::all(self.layers.len()).filter(|e| self.layers[e.index()] == UNREACHED).collect()
    }

    /// The set with the path to `end` swapped in.
    fn augment(&self, first: &dyn Matroid, mut end: Element) -> Result<ElementSet, Error> {
        let mut members = first.independent_set(self.set)?;
        let mut larger = self.set.with(end);
        while let Some(layer) = self.layers[end.index()].checked_sub(1) {
            let circuit = members.circuit(end).ok_or(Error::BrokenOracle)?;
            let step = |(u, _): &&(Element, Element)| {
                self.layers[u.index()] == layer && circuit.binary_search(u).is_ok()
            };
            let &(member, parent) = self.parents.iter().find(step).ok_or(Error::BrokenOracle)?;
            larger.remove(member);
            larger.insert(parent);
            end = parent;
        }
        Ok(larger)
    }
}
