//! A contraction and a restriction in one, which keeps the fast structures of its operand.
//!
//! The contracted set is independent. Each structure takes it in first, as better than all else, so
//! it is never evicted and never rejected.

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::families::Slots;
use crate::{Circuit, Element, ElementSet, Matroid};

pub(crate) struct Minor<M> {
    inner: M,
    contracted: Vec<Element>,
    /// The old number of each element, in increasing order.
    kept: Vec<Element>,
}

impl<M: Matroid> Minor<M> {
    pub(crate) fn new(inner: M, contracted: &[Element], kept: &[Element]) -> Self {
        debug_assert!(kept.is_sorted());
        Self { inner, contracted: contracted.to_vec(), kept: kept.to_vec() }
    }

    fn view<S: ?Sized>(&self, inner: Box<S>) -> View<'_, S> {
        View { inner, kept: &self.kept, offset: self.contracted.len() as Cost }
    }
}

impl<M: Matroid> Matroid for Minor<M> {
    fn size(&self) -> usize {
        self.kept.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        let originals = set.iter().map(|e| &self.kept[e.index()]).chain(&self.contracted);
        set.fits(self.size()) && self.inner.is_independent(&originals.collect())
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        let mut set = self.inner.empty_set();
        self.contracted.iter().for_each(|&element| _ = set.add(element));
        Box::new(self.view(set))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        let mut holder = self.inner.holder();
        self.contracted
            .iter()
            .zip(0..)
            .for_each(|(&element, cost)| _ = holder.offer(element, cost));
        Box::new(self.view(holder))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        let offset = self.contracted.len() as Cost;
        let kept = costs.iter().map(|&(e, cost)| (self.kept[e.index()], cost + offset));
        let all: Vec<_> = self.contracted.iter().copied().zip(0..).chain(kept).collect();
        Box::new(self.view(self.inner.proposer(&all)))
    }

    fn as_slots(&self) -> Option<Slots> {
        Some(self.inner.as_slots()?.minor(&self.contracted, &self.kept))
    }
}

/// A structure of the operand, seen through the kept elements.
struct View<'a, S: ?Sized> {
    inner: Box<S>,
    kept: &'a [Element],
    /// The costs below this one belong to the contracted elements.
    offset: Cost,
}

impl<S: ?Sized> View<'_, S> {
    /// The new number of an element, unless it is contracted.
    fn renumber(&self, old: Element) -> Option<Element> {
        self.kept.binary_search(&old).ok().map(Element::new)
    }
}

impl<S: IndependentSet + ?Sized> IndependentSet for View<'_, S> {
    fn can_add(&mut self, element: Element) -> bool {
        self.inner.can_add(self.kept[element.index()])
    }

    fn add(&mut self, element: Element) -> bool {
        self.inner.add(self.kept[element.index()])
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        let circuit = self.inner.circuit(self.kept[element.index()])?;
        Some(circuit.iter().filter_map(|&old| self.renumber(old)).collect())
    }

    fn try_remove(&mut self, element: Element) -> bool {
        self.inner.try_remove(self.kept[element.index()])
    }
}

impl<S: Holder + ?Sized> Holder for View<'_, S> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let evicted = self.inner.offer(self.kept[element.index()], cost + self.offset)?;
        // Only a broken oracle evicts a contracted element.
        Some(self.renumber(evicted).unwrap_or(element))
    }

    fn drop_worst(&mut self, element: Element) {
        self.inner.drop_worst(self.kept[element.index()]);
    }

    fn bar(&self) -> Option<Cost> {
        self.inner.bar().map(|bar| bar.saturating_sub(self.offset))
    }
}

impl<S: Proposer + ?Sized> Proposer for View<'_, S> {
    fn propose(&mut self) -> Option<Element> {
        loop {
            let proposed = self.inner.propose()?;
            if let Some(element) = self.renumber(proposed) {
                return Some(element);
            }
        }
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        self.inner.reject(self.kept[element.index()], cost + self.offset);
    }
}
