//! The proof that comes with every answer.

mod check;
mod flaw;

pub use flaw::Flaw;
use matroid_core::{Element, ElementSet};

use crate::{Level, Levels, Rule, Side};

/// A matching, with the proof that it is what a [`Rule`] promises.
///
/// The proof is the level of each chosen element: together they form a kernel of the market with
/// one copy of each element for each level. Claims about size and minimums add a min-max witness,
/// and claims about aims add [shares](Self::shares) of weights.
/// A value is only a claim until [`check`](Self::check) accepts it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(from = "Stored"))]
pub struct Certificate {
    rule: Rule,
    proposer: Side,
    levels: Levels,
    chosen: Vec<(Element, Level)>,
    #[cfg_attr(feature = "serde", serde(skip))]
    matching: ElementSet,
    size_witness: Option<ElementSet>,
    bottlenecks: [Option<ElementSet>; 2],
    shares: Vec<i64>,
    reserved: ElementSet,
}

impl Certificate {
    /// The claim that these elements, at these levels, are an answer under the rule.
    pub fn new(
        rule: Rule,
        proposer: Side,
        levels: Levels,
        mut chosen: Vec<(Element, Level)>,
    ) -> Self {
        chosen.sort_unstable();
        let matching = chosen.iter().rev().map(|chosen| chosen.0).collect();
        Self {
            rule,
            proposer,
            levels,
            chosen,
            matching,
            size_witness: None,
            bottlenecks: [None, None],
            shares: Vec::new(),
            reserved: ElementSet::new(),
        }
    }

    /// Adds the [`size_witness`](Self::size_witness).
    #[must_use]
    pub fn with_size_witness(mut self, witness: ElementSet) -> Self {
        self.size_witness = Some(witness);
        self
    }

    /// Adds one side's [`bottleneck`](Self::bottleneck).
    #[must_use]
    pub fn with_bottleneck(mut self, side: Side, bottleneck: ElementSet) -> Self {
        self.bottlenecks[side] = Some(bottleneck);
        self
    }

    /// Adds the [`shares`](Self::shares).
    #[must_use]
    pub fn with_shares(mut self, shares: Vec<i64>) -> Self {
        self.shares = shares;
        self
    }

    /// Adds the pairs that are [`reserved`](Self::reserved).
    #[must_use]
    pub fn with_reserved(mut self, pairs: ElementSet) -> Self {
        self.reserved = pairs;
        self
    }

    /// Under [reserves](crate::reserves): the pairs of the matching that fill a reserved seat.
    pub fn reserved(&self) -> &ElementSet {
        &self.reserved
    }

    /// For [`Rule::Best`]: a row for each chosen element, in increasing order, with the left side's
    /// share of its weight under each objective.
    ///
    /// The objectives are any minimums and any reserves, then the aims, and last one without
    /// weights, which cuts the agents into the layers whose kernel the levels describe. `greedy` has
    /// an objective for each rank in the market. `generous` has one for all ranks beyond the
    /// matching's worst, and one for each other.
    pub fn shares(&self) -> &[i64] {
        &self.shares
    }

    /// The matching.
    pub fn matching(&self) -> &ElementSet {
        &self.matching
    }

    /// The rule whose promise is claimed.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The side that prefers low levels.
    pub fn proposer(&self) -> Side {
        self.proposer
    }

    /// The range of levels.
    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// The elements of the matching with their levels, in increasing order. Under the
    /// [`efficient`](crate::efficient) rules, a level is the step at which its pair was settled.
    pub fn chosen(&self) -> &[(Element, Level)] {
        &self.chosen
    }

    /// The level of an element of the matching. Takes logarithmic time.
    pub fn level(&self, element: Element) -> Option<Level> {
        self.chosen
            .binary_search_by_key(&element, |chosen| chosen.0)
            .ok()
            .map(|at| self.chosen[at].1)
    }

    /// For [`Rule::Largest`]: a set whose rank on the left, plus the rank of its complement on the
    /// right, is the size of the matching. No matching is larger than that sum. For
    /// [`Rule::OneSided`]: pairs of the matching that give such a set among the pairs that a popular
    /// matching can have.
    pub fn size_witness(&self) -> Option<&ElementSet> {
        self.size_witness.as_ref()
    }

    /// For a side that misses its minimums under [`Rule::Popular`] or [`Rule::Best`]: a set of elements
    /// that the other side cannot supply more of. Its rank there, plus all that the remaining elements
    /// could add towards the minimums, is what the matching achieves.
    pub fn bottleneck(&self, side: Side) -> Option<&ElementSet> {
        self.bottlenecks[side].as_ref()
    }
}

/// A certificate without its matching, which must follow from `chosen`.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    rule: Rule,
    proposer: Side,
    levels: Levels,
    chosen: Vec<(Element, Level)>,
    size_witness: Option<ElementSet>,
    bottlenecks: [Option<ElementSet>; 2],
    shares: Vec<i64>,
    #[serde(default)]
    reserved: ElementSet,
}

#[cfg(feature = "serde")]
impl From<Stored> for Certificate {
    fn from(stored: Stored) -> Self {
        let Stored { rule, proposer, levels, chosen, size_witness, bottlenecks, shares, reserved } =
            stored;
        Self {
            size_witness,
            bottlenecks,
            shares,
            reserved,
            ..Self::new(rule, proposer, levels, chosen)
        }
    }
}
