//! Independent sets and best bases that are kept up to date under change.
//!
//! Every [`Matroid`](crate::Matroid) supplies all three through its oracle, and the families
//! supply faster ones. They are the inner loop of the algorithms, so they trust their caller:
//! an element outside the ground set, or a call that a method's documentation rules out, may
//! panic or give a wrong answer.

mod oracle;
mod scan;

pub(crate) use oracle::{OracleHolder, OracleSet};
pub(crate) use scan::{CircuitHolder, ScanProposer, Shrink};

use crate::{Circuit, Element};

/// How bad an element is: lower is better. Elements in play together need distinct costs, each
/// below 2⁶³.
pub type Cost = u64;

/// An independent set that grows. The required methods take an element that is not in the set.
pub trait IndependentSet {
    /// Whether the set stays independent with the element.
    fn can_add(&mut self, element: Element) -> bool;

    /// Adds the element if the set stays independent, and says whether it did.
    fn add(&mut self, element: Element) -> bool;

    /// The circuit that the element would close, itself included, or `None` if it can be added.
    fn circuit(&mut self, element: Element) -> Option<Circuit>;

    /// Removes a member, if this structure can, and says whether it did. If not, the set is as it
    /// was, and the caller builds a new one.
    fn try_remove(&mut self, _member: Element) -> bool {
        false
    }
}

/// The best base of everything offered so far.
pub trait Holder {
    /// Adds an element that is not held. If that closes a circuit, evicts and returns the
    /// circuit's worst element, which may be the new one.
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element>;

    /// [`offer`](Self::offer) for each of several, best first. It appends what they evict, in any
    /// order. A family overrides it if it can do a batch more cheaply.
    fn offer_all(&mut self, offers: &[(Element, Cost)], evicted: &mut Vec<Element>) {
        evicted.extend(offers.iter().filter_map(|&(element, cost)| self.offer(element, cost)));
    }

    /// Drops `element`, which must be the worst one held. Truncations need this.
    fn drop_worst(&mut self, element: Element);

    /// Reads what an offer of this element will need, and returns any number that depends on it. Called
    /// for many holders in a row, it lets their cache misses overlap.
    #[doc(hidden)]
    fn touch(&self, _element: Element) -> u64 {
        0
    }

    /// A cost above which every offer is now sure to be evicted itself, if one is known cheaply.
    fn bar(&self) -> Option<Cost> {
        None
    }
}

/// The best base of a fixed set of elements whose costs only rise.
///
/// An element stays in the best base until its own cost rises, so a proposal is never withdrawn.
pub trait Proposer {
    /// An element of the best base that is not yet proposed, or `None` if all of them are.
    fn propose(&mut self) -> Option<Element>;

    /// Takes back a proposed element and raises its cost. It may be its own replacement.
    fn reject(&mut self, element: Element, cost: Cost);

    /// Whether [`postpone`](Self::postpone) works, and pays: a batch of rejections may cost a pass
    /// over the elements however small it is, so each batch that is spared counts.
    fn can_postpone(&self) -> bool {
        false
    }

    /// Raises the cost of an element that is not proposed, which may be one that was just rejected.
    /// It needs [`can_postpone`](Self::can_postpone), and that the last call of
    /// [`propose`](Self::propose) returned `None`.
    fn postpone(&mut self, element: Element, _cost: Cost) {
        unreachable!("this proposer cannot postpone element {element}")
    }
}
