//! What can go wrong, each case with its witness.

use crate::{AgentId, Element, ElementSet, Stopped};

/// Why a matroid could not be built or a query could not be answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An element lies outside the ground set.
    #[error("element {element} lies outside the ground set of {size} elements")]
    OutOfRange {
        /// The element.
        element: Element,
        /// The size of the ground set.
        size: usize,
    },
    /// A list that may hold each element once holds this one twice.
    #[error("element {0} is listed twice")]
    Repeated(Element),
    /// An order leaves this element out.
    #[error("element {0} is not listed")]
    Missing(Element),
    /// Two sizes that must agree do not.
    #[error("expected {expected} elements, found {found}")]
    SizeMismatch {
        /// The size called for.
        expected: usize,
        /// The size given.
        found: usize,
    },
    /// An agent's matroid differs from its list in size.
    #[error("agent {agent} lists {listed} elements, but its matroid has {size}")]
    AgentSize {
        /// The agent.
        agent: AgentId,
        /// The length of its list.
        listed: usize,
        /// The size of its matroid.
        size: usize,
    },
    /// The classes with these indices overlap, and neither holds the other.
    #[error("classes {0} and {1} overlap, and neither holds the other")]
    CrossingClasses(usize, usize),
    /// The order of a finite field must be a prime.
    #[error("{0} is not a prime")]
    NotPrime(u32),
    /// This element's vector is not as long as the first one.
    #[error("the vector of element {0} is not as long as the first")]
    VectorLength(Element),
    /// The query needs an independent set.
    #[error("{0} is dependent")]
    Dependent(ElementSet),
    /// The query needs a base.
    #[error("{0} is not a base")]
    NotABase(ElementSet),
    /// The query needs a circuit.
    #[error("{0} is not a circuit")]
    NotACircuit(ElementSet),
    /// The element is in a set that must lack it, or not in one that must hold it.
    #[error("element {0} is in a set that must lack it, or missing from one that must hold it")]
    Misplaced(Element),
    /// The ground set is too large for what was asked.
    #[error("{size} elements are too many; the limit here is {limit}")]
    TooLarge {
        /// The size of the ground set.
        size: usize,
        /// The largest size allowed.
        limit: usize,
    },
    /// A matroid of none of the families is stored as its bases, and this one has too many.
    #[error("a matroid of no built-in family has more than {} bases", crate::form::MOST_BASES)]
    TooManyBases,
    /// The set system is not a matroid.
    #[error(transparent)]
    Axiom(#[from] Violation),
    /// An oracle gave answers that no matroid gives. [`check_axioms`](crate::Matroid::check_axioms)
    /// finds the sets on a small ground set.
    #[error("the oracle's answers break the matroid axioms")]
    BrokenOracle,
    /// A weight, or a price that follows from the weights, is beyond
    /// [`weighted::LIMIT`](crate::weighted::LIMIT).
    #[error("the weights are too large to be added up exactly")]
    Overflow,
    /// This agent gains more from a later element than from an earlier one.
    #[error("the gains of agent {0} rise")]
    RisingGain(AgentId),
    /// The agents' least counts are not met, or cannot be.
    #[error("the least counts cannot all be met")]
    Unmet,
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// Sets that break a matroid axiom.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// Not even the empty set is independent.
    #[error("no set is independent, not even the empty one")]
    Empty,
    /// An independent set has a dependent subset.
    #[error("{set} is independent, but its subset {subset} is not")]
    Heredity {
        /// The independent set.
        set: ElementSet,
        /// Its dependent subset.
        subset: ElementSet,
    },
    /// No element of the larger independent set extends the smaller.
    #[error("{smaller} and {larger} are independent, but nothing in the second extends the first")]
    Augmentation {
        /// The smaller set.
        smaller: ElementSet,
        /// The larger set.
        larger: ElementSet,
    },
    /// Two bases differ in size.
    #[error("the bases {smaller} and {larger} differ in size")]
    UnequalBases {
        /// The smaller base.
        smaller: ElementSet,
        /// The larger base.
        larger: ElementSet,
    },
    /// No element of `other` can take the place of `element` in `base`.
    #[error("nothing in the base {other} can replace {element} in the base {base}")]
    Exchange {
        /// The base that loses an element.
        base: ElementSet,
        /// The element that it loses.
        element: Element,
        /// The base that should supply a replacement.
        other: ElementSet,
    },
}

impl Error {
    pub(crate) fn check_element(element: Element, size: usize) -> Result<Element, Self> {
        if element.index() < size { Ok(element) } else { Err(Self::OutOfRange { element, size }) }
    }

    pub(crate) fn check_set(set: &ElementSet, size: usize) -> Result<(), Self> {
        set.last().map_or(Ok(()), |last| Self::check_element(last, size).map(drop))
    }

    pub(crate) fn check_size(expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::SizeMismatch { expected, found }) }
    }

    /// The elements as a list, if they are distinct and within the ground set.
    pub(crate) fn check_list(
        elements: impl IntoIterator<Item: Into<Element>>,
        size: usize,
    ) -> Result<Vec<Element>, Self> {
        let list: Vec<Element> = elements.into_iter().map(Into::into).collect();
        let mut sorted = list.clone();
        sorted.sort_unstable();
        if let Some(&last) = sorted.last() {
            Self::check_element(last, size)?;
        }
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(Self::Repeated(pair[0])),
            None => Ok(list),
        }
    }
}
