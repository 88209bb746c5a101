//! The trait: one oracle, and every query that follows from it.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use crate::change::{self, Cost, Holder, IndependentSet, Proposer};
use crate::families::{Laminar, Slots};
use crate::form::Form;
use crate::{Circuit, Element, ElementSet, Error, axioms, enumerate};

/// A matroid on the elements 0 to [`size`](Matroid::size) − 1, given by its independence oracle.
///
/// Implement `size` and `is_independent`; the rest follows. Costs are in oracle calls, for n
/// elements and rank r. The last four methods are where a family supplies faster structures, and
/// the other queries use them.
///
/// ```
/// use matroid_core::{ElementSet, Matroid};
///
/// struct AtMostTwo;
///
/// impl Matroid for AtMostTwo {
///     fn size(&self) -> usize { 4 }
///     fn is_independent(&self, set: &ElementSet) -> bool { set.len() <= 2 }
/// }
///
/// let matroid: &dyn Matroid = &AtMostTwo;
/// assert_eq!((matroid.rank(), matroid.bases().count(), matroid.circuits().count()), (2, 6, 4));
/// ```
pub trait Matroid {
    /// The number of elements in the ground set.
    fn size(&self) -> usize;

    /// Whether the set is independent. The provided methods ask only about subsets of the ground
    /// set; this crate's own matroids call every other set dependent.
    fn is_independent(&self, set: &ElementSet) -> bool;

    /// All the elements.
    fn ground_set(&self) -> ElementSet {
        ElementSet::full(self.size())
    }

    /// The size of a base. n calls.
    fn rank(&self) -> usize {
        self.rank_of(&self.ground_set())
    }

    /// The size of a largest independent subset. One call for each element of the set.
    fn rank_of(&self, set: &ElementSet) -> usize {
        self.base_of(set).len()
    }

    /// The largest independent subset that favours low indices. One call for each element.
    fn base_of(&self, set: &ElementSet) -> ElementSet {
        let mut grown = self.empty_set();
        set.iter().filter(|&e| e.index() < self.size() && grown.add(e)).collect()
    }

    /// The elements that do not raise the rank of the set. n calls.
    fn span(&self, set: &ElementSet) -> ElementSet {
        let mut grown = self.empty_set();
        for e in set.iter().filter(|e| e.index() < self.size()) {
            grown.add(e);
        }
        Element::all(self.size()).filter(|&e| set.contains(e) || !grown.can_add(e)).collect()
    }

    /// Whether the set is independent and spans everything. n + 1 calls.
    fn is_base(&self, set: &ElementSet) -> bool {
        set.fits(self.size()) && self.is_independent(set) && set.len() == self.rank()
    }

    /// Whether the set is dependent and its proper subsets are not. One call for each element.
    fn is_circuit(&self, set: &ElementSet) -> bool {
        set.fits(self.size())
            && !self.is_independent(set)
            && set.iter().all(|e| self.is_independent(&set.without(e)))
    }

    /// The one circuit in `set` + `element`, or `None` if that is independent. O(r) calls.
    ///
    /// # Errors
    /// If the set is dependent or holds the element, or an element is out of range.
    fn fundamental_circuit(
        &self,
        set: &ElementSet,
        element: Element,
    ) -> Result<Option<Circuit>, Error> {
        Error::check_element(element, self.size())?;
        if set.contains(element) {
            return Err(Error::Misplaced(element));
        }
        Ok(self.independent_set(set)?.circuit(element))
    }

    /// The element and all those that can take its place in the base. O(n) calls.
    ///
    /// # Errors
    /// If the set is not a base, or lacks the element.
    fn fundamental_cocircuit(&self, base: &ElementSet, element: Element) -> Result<Circuit, Error> {
        if !self.is_base(base) {
            return Err(Error::NotABase(base.clone()));
        }
        if !base.contains(element) {
            return Err(Error::Misplaced(element));
        }
        Ok(self.ground_set().difference(&self.span(&base.without(element))).iter().collect())
    }

    /// Whether the set holds `leaving`, lacks `entering`, and is independent once they are
    /// swapped. One call.
    fn can_exchange(&self, set: &ElementSet, leaving: Element, entering: Element) -> bool {
        let mut swapped = set.clone();
        swapped.insert(entering)
            && set.contains(leaving)
            && swapped.remove(leaving)
            && swapped.fits(self.size())
            && self.is_independent(&swapped)
    }

    /// Every pair (u, v), with u in the set and v among the candidates outside it, for which
    /// `set` − u + v is independent. O(r) calls for each candidate.
    ///
    /// # Errors
    /// If the set is dependent, or an element is out of range.
    fn exchanges(
        &self,
        set: &ElementSet,
        candidates: &ElementSet,
    ) -> Result<Vec<(Element, Element)>, Error> {
        Error::check_set(candidates, self.size())?;
        let mut grown = self.independent_set(set)?;
        let mut pairs = Vec::new();
        for v in candidates.difference(set).iter() {
            match grown.circuit(v) {
                Some(circuit) => pairs.extend(circuit.iter().filter(|&&u| u != v).map(|&u| (u, v))),
                None => pairs.extend(set.iter().map(|u| (u, v))),
            }
        }
        Ok(pairs)
    }

    /// The strong circuit axiom: a circuit within the two that holds `keep` and lacks `drop`.
    /// O(r) calls.
    ///
    /// # Errors
    /// Unless both are circuits, both hold `drop`, and only the first holds `keep`.
    fn eliminate(
        &self,
        first: &Circuit,
        second: &Circuit,
        keep: Element,
        drop: Element,
    ) -> Result<Circuit, Error> {
        let (first, second) = (first.to_set(), second.to_set());
        if let Some(other) = [&first, &second].into_iter().find(|set| !self.is_circuit(set)) {
            return Err(Error::NotACircuit(other.clone()));
        }
        if !first.contains(keep) || second.contains(keep) {
            return Err(Error::Misplaced(keep));
        }
        if !first.contains(drop) || !second.contains(drop) {
            return Err(Error::Misplaced(drop));
        }
        let rest = self.base_of(&first.union(&second).without(keep).without(drop));
        self.fundamental_circuit(&rest, keep)?.ok_or(Error::BrokenOracle)
    }

    /// Every independent set, in sorted order. At most n calls for each.
    fn independent_sets(&self) -> Box<dyn Iterator<Item = ElementSet> + '_> {
        Box::new(enumerate::Walk::new(self.size(), |set, _| self.is_independent(set)))
    }

    /// Every base, in sorted order. O(r n²) calls for each.
    fn bases(&self) -> Box<dyn Iterator<Item = ElementSet> + '_> {
        Box::new(enumerate::bases(self))
    }

    /// Every circuit. O(r n) calls for each independent set.
    fn circuits(&self) -> Box<dyn Iterator<Item = Circuit> + '_> {
        Box::new(enumerate::circuits(self))
    }

    /// Checks that the oracle describes a matroid, by asking about all 2ⁿ sets.
    ///
    /// # Errors
    /// [`Error::Axiom`] with the violating sets, or [`Error::TooLarge`] above 24 elements.
    fn check_axioms(&self) -> Result<(), Error> {
        axioms::check(self)
    }

    /// The given set in the form that answers many queries quickly. One call for each element.
    ///
    /// # Errors
    /// If the set is dependent, or an element is out of range.
    fn independent_set(&self, set: &ElementSet) -> Result<Box<dyn IndependentSet + '_>, Error> {
        Error::check_set(set, self.size())?;
        let mut grown = self.empty_set();
        if set.iter().all(|e| grown.add(e)) {
            Ok(grown)
        } else {
            Err(Error::Dependent(set.clone()))
        }
    }

    /// An independent set that starts empty. One call for each addition.
    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(change::OracleSet::new(self))
    }

    /// The best base of a growing set of offers. O(log r) calls for each offer.
    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(change::OracleHolder::new(self))
    }

    /// The best base of the given distinct elements, as their costs rise. O(n) calls at first and
    /// for each rejection.
    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(change::ScanProposer::new(change::OracleSet::new(self), costs))
    }

    /// The same matroid as nested quotas, if it is known to have that form. Weighted intersection
    /// is then a flow problem.
    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        None
    }

    /// The same matroid as slots, if it is known to have that form, which is a flow too. It is no
    /// part of the stable interface.
    #[doc(hidden)]
    fn as_slots(&self) -> Option<Slots> {
        None
    }

    /// The same matroid as one of the families, if it is known to be one. It is no part of the stable
    /// interface.
    #[doc(hidden)]
    fn form(&self) -> Option<Form> {
        self.as_laminar().map(|laminar| Form::of_laminar(&laminar))
    }
}

macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<M: Matroid + ?Sized> Matroid for $pointer {
            fn size(&self) -> usize {
                (**self).size()
            }
            fn is_independent(&self, set: &ElementSet) -> bool {
                (**self).is_independent(set)
            }
            fn rank_of(&self, set: &ElementSet) -> usize {
                (**self).rank_of(set)
            }
            fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
                (**self).empty_set()
            }
            fn holder(&self) -> Box<dyn Holder + '_> {
                (**self).holder()
            }
            fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
                (**self).proposer(costs)
            }
            fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
                (**self).as_laminar()
            }
            fn as_slots(&self) -> Option<Slots> {
                (**self).as_slots()
            }
            fn form(&self) -> Option<Form> {
                (**self).form()
            }
        }
    )*};
}

forward!(&M, Box<M>, Rc<M>, Arc<M>);

/// The matroid of `size` elements whose independent sets the closure accepts.
///
/// Nothing checks the axioms unless you call [`Matroid::check_axioms`].
pub fn from_fn<F: Fn(&ElementSet) -> bool>(size: usize, oracle: F) -> FromFn<F> {
    FromFn { size, oracle }
}

/// A matroid given by a closure: see [`from_fn`].
#[derive(Clone)]
pub struct FromFn<F> {
    size: usize,
    oracle: F,
}

impl<F: Fn(&ElementSet) -> bool> Matroid for FromFn<F> {
    fn size(&self) -> usize {
        self.size
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        set.fits(self.size) && (self.oracle)(set)
    }
}

impl<F> fmt::Debug for FromFn<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromFn").field("size", &self.size).finish_non_exhaustive()
    }
}

/// The oracle of a matroid that has its own [`IndependentSet`].
pub(crate) fn grows(matroid: &impl Matroid, set: &ElementSet) -> bool {
    let mut grown = matroid.empty_set();
    set.fits(matroid.size()) && set.iter().all(|e| grown.add(e))
}
