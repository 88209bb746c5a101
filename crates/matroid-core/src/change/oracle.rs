//! The structures that need nothing but the independence oracle.

use super::{Cost, Holder, IndependentSet, Shrink};
use crate::{Circuit, Element, ElementSet, Matroid};

pub(crate) struct OracleSet<'a, M: ?Sized> {
    matroid: &'a M,
    set: ElementSet,
}

impl<'a, M: Matroid + ?Sized> OracleSet<'a, M> {
    pub(crate) fn new(matroid: &'a M) -> Self {
        Self { matroid, set: ElementSet::new() }
    }
}

impl<M: Matroid + ?Sized> IndependentSet for OracleSet<'_, M> {
    fn can_add(&mut self, element: Element) -> bool {
        self.add(element) && self.set.remove(element)
    }

    fn add(&mut self, element: Element) -> bool {
        self.set.insert(element);
        let fits = self.matroid.is_independent(&self.set);
        if !fits {
            self.set.remove(element);
        }
        fits
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        if self.can_add(element) {
            return None;
        }
        let mut trial = self.set.with(element);
        let breaks_it = |&member: &Element| {
            trial.remove(member);
            let independent = self.matroid.is_independent(&trial);
            trial.insert(member);
            independent
        };
        Some(self.set.iter().filter(breaks_it).chain([element]).collect())
    }

    fn try_remove(&mut self, element: Element) -> bool {
        self.set.remove(element)
    }
}

impl<M: Matroid + ?Sized> Shrink for OracleSet<'_, M> {
    fn remove(&mut self, element: Element) {
        self.set.remove(element);
    }
}

/// The worst element of the one circuit ends the shortest dependent prefix, best first, and a
/// binary search finds that prefix.
pub(crate) struct OracleHolder<'a, M: ?Sized> {
    matroid: &'a M,
    held: Vec<(Cost, Element)>,
}

impl<'a, M: Matroid + ?Sized> OracleHolder<'a, M> {
    pub(crate) fn new(matroid: &'a M) -> Self {
        Self { matroid, held: Vec::new() }
    }

    fn independent_through(&self, last: usize) -> bool {
        self.matroid.is_independent(&self.held[..=last].iter().map(|held| held.1).collect())
    }
}

impl<M: Matroid + ?Sized> Holder for OracleHolder<'_, M> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let mut low = self.held.partition_point(|held| held.0 < cost);
        self.held.insert(low, (cost, element));
        let mut high = self.held.len() - 1;
        if self.independent_through(high) {
            return None;
        }
        while low < high {
            let middle = low.midpoint(high);
            if self.independent_through(middle) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Some(self.held.remove(low).1)
    }

    fn drop_worst(&mut self, _: Element) {
        self.held.pop();
    }
}
