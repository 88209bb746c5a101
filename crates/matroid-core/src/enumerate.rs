//! Enumeration of independent sets, bases and circuits by depth-first search.

use crate::{Circuit, Element, ElementSet, Matroid};

/// The sets reached from the empty one by adding elements in increasing order, while `accept`
/// holds for the new set and its last element.
pub(crate) struct Walk<F> {
    size: usize,
    accept: F,
    set: ElementSet,
    /// The first index still to try, or `None` before the empty set has been returned.
    next: Option<usize>,
}

impl<F: FnMut(&ElementSet, Element) -> bool> Walk<F> {
    pub(crate) fn new(size: usize, accept: F) -> Self {
        Self { size, accept, set: ElementSet::new(), next: None }
    }
}

impl<F: FnMut(&ElementSet, Element) -> bool> Iterator for Walk<F> {
    type Item = ElementSet;

    fn next(&mut self) -> Option<ElementSet> {
        let Some(next) = &mut self.next else {
            self.next = Some(0);
            return Some(ElementSet::new());
        };
        loop {
            if *next == self.size {
                let last = self.set.last()?;
                self.set.remove(last);
                *next = last.index() + 1;
                continue;
            }
            let element = Element::new(*next);
            *next += 1;
            self.set.insert(element);
            if (self.accept)(&self.set, element) {
                return Some(self.set.clone());
            }
            self.set.remove(element);
        }
    }
}

pub(crate) fn bases<M: Matroid + ?Sized>(matroid: &M) -> impl Iterator<Item = ElementSet> {
    let (size, rank) = (matroid.size(), matroid.rank());
    // Entering only sets that later elements can complete keeps the delay polynomial.
    let completes = move |set: &ElementSet, last: Element| {
        let reach = || set.iter().chain(Element::all(size).skip(last.index() + 1)).collect();
        matroid.is_independent(set) && matroid.rank_of(&reach()) == rank
    };
    Walk::new(size, completes).filter(move |set| set.len() == rank)
}

pub(crate) fn circuits<M: Matroid + ?Sized>(matroid: &M) -> impl Iterator<Item = Circuit> {
    matroid.independent_sets().flat_map(move |set| {
        let later = Element::all(matroid.size()).skip(set.last().map_or(0, |e| e.index() + 1));
        later
            .map(move |e| set.with(e))
            .filter(|set| matroid.is_circuit(set))
            .map(|set| set.iter().collect())
    })
}
