//! The exchange theorem, computed for two given bases.

use matroid_core::{Element, ElementSet, Matroid, OrderedMatroid};

use crate::{Error, Goal, Graph, Method, Optimum};

/// A perfect matching between two bases A and B.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WeightedPairs {
    pairs: Vec<(Element, Element)>,
    weight: usize,
}

impl WeightedPairs {
    /// The pairs (a, b), in increasing order of a.
    pub fn pairs(&self) -> &[(Element, Element)] {
        &self.pairs
    }

    /// The number of pairs in which b is the better element.
    pub fn weight(&self) -> usize {
        self.weight
    }
}

/// Both sides of Theorem 1, for disjoint bases A and B of an ordered matroid.
///
/// E_A holds the pairs (a, b) for which A − a + b is a base, and E_B those for which B + a − b is.
/// A pair weighs 1 if b is better than a, and 0 otherwise. The theorem says that the
/// [`maximum`](Self::maximum) over E_A is at least the [`minimum`](Self::minimum) over E_B. The two
/// are computed independently, so comparing them tests it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exchange {
    edges: [Vec<(Element, Element)>; 2],
    maximum: WeightedPairs,
    minimum: WeightedPairs,
    cover: Vec<(Element, i64)>,
    paid: Option<WeightedPairs>,
}

impl Exchange {
    /// Builds E_A and E_B with O(r²) oracle calls for rank r, and solves three matching problems.
    ///
    /// # Errors
    /// Unless the sets are disjoint bases. [`Error::Hall`] means that the oracle is not a matroid.
    pub fn new(
        matroid: &OrderedMatroid,
        a: &ElementSet,
        b: &ElementSet,
        method: Method,
    ) -> Result<Self, Error> {
        if let Some(other) = [a, b].into_iter().find(|set| !matroid.is_base(set)) {
            return Err(matroid_core::Error::NotABase(other.clone()).into());
        }
        if let Some(shared) = a.intersection(b).last() {
            return Err(matroid_core::Error::Misplaced(shared).into());
        }
        let edges = [
            matroid.exchanges(a, b)?,
            matroid.exchanges(b, a)?.into_iter().map(|(b, a)| (a, b)).collect(),
        ];
        let (a, b) = (Vec::from_iter(a.iter()), Vec::from_iter(b.iter()));
        let number = |base: &[Element], element| base.partition_point(|&other| other < element);
        let weighted = |&(x, y): &(Element, Element)| {
            (number(&a, x), number(&b, y), i32::from(matroid.prefers(y, x)))
        };
        let named = |optimum: &Optimum| WeightedPairs {
            pairs: a.iter().zip(optimum.partners()).map(|(&x, &partner)| (x, b[partner])).collect(),
            weight: optimum.weight() as usize,
        };
        let [from_a, from_b] =
            edges.each_ref().map(|edges| Graph::new(a.len(), b.len(), edges.iter().map(weighted)));
        let (from_a, from_b) = (from_a?, from_b?);
        let maximum = from_a.perfect_matching(Goal::Maximum, method)?;
        let minimum = from_b.perfect_matching(Goal::Minimum, method)?;
        let is_paid = |&(x, y, weight): &(usize, usize, i32)| {
            maximum.left[x] + maximum.right[y] >= weight.into()
        };
        let paid = match Graph::new(a.len(), b.len(), from_b.edges().filter(is_paid))?
            .perfect_matching(Goal::Minimum, method)
        {
            Err(Error::Hall(_)) => None,
            found => Some(named(&found?)),
        };
        let values = maximum.left.iter().chain(&maximum.right).copied();
        let mut cover: Vec<_> = a.iter().chain(&b).copied().zip(values).collect();
        cover.sort_unstable();
        Ok(Self { edges, maximum: named(&maximum), minimum: named(&minimum), cover, paid })
    }

    /// E_A, as pairs (a, b).
    pub fn edges_from_a(&self) -> &[(Element, Element)] {
        &self.edges[0]
    }

    /// E_B, as pairs (a, b).
    pub fn edges_from_b(&self) -> &[(Element, Element)] {
        &self.edges[1]
    }

    /// A heaviest perfect matching of E_A.
    pub fn maximum(&self) -> &WeightedPairs {
        &self.maximum
    }

    /// A lightest perfect matching of E_B.
    pub fn minimum(&self) -> &WeightedPairs {
        &self.minimum
    }

    /// A least cover π of E_A, in increasing order of the elements. It sums to the maximum.
    pub fn cover(&self) -> &[(Element, i64)] {
        &self.cover
    }

    /// The step of the proof: a perfect matching of E_B among the pairs that the cover pays for,
    /// those with π(a) + π(b) at least their weight. The paper's lemma says that there is one.
    pub fn paid(&self) -> Option<&WeightedPairs> {
        self.paid.as_ref()
    }
}
