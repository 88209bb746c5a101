//! All the kernels of a market, from its rotations.
//!
//! A *rotation* takes some pairs out of a kernel and puts as many in, and gives a kernel that the
//! right side likes better. Some rotations must come before others. The kernels are exactly what the
//! sets of rotations that hold all their predecessors make of the left side's best kernel.
//!
//! ```
//! use kernel::{Lattice, Market, Side};
//!
//! // Everyone is liked least by their first choice.
//! let market = Market::from_lists([[0, 1, 2], [1, 2, 0], [2, 0, 1]], [[1, 2, 0], [2, 0, 1], [0, 1, 2]])?;
//! let lattice = Lattice::new(&market)?;
//! assert_eq!((lattice.rotations().len(), lattice.kernels().count()), (2, 3));
//! assert!(lattice.precedes(0, 1));
//!
//! let squares = |pair| Side::BOTH.iter().map(|&side| market.rank(side, pair).pow(2) as i64).sum::<i64>();
//! let fairest = lattice.cheapest(Side::Left, squares)?;
//! assert_eq!(market.pairs(fairest.kernel()), [(0, 1), (1, 2), (2, 0)]);
//! lattice.check_cheapest(&fairest, squares)?;
//! # Ok::<(), kernel::Error>(())
//! ```

mod cheapest;
mod cut;
mod kernels;
mod precedence;
mod walk;

use std::borrow::Cow;
use std::fmt::{self, Write};

pub use cheapest::Cheapest;
pub use kernels::Kernels;
use matroid_core::{Budget, Element, ElementSet};

use crate::{Error, Market, Side, find};

/// One step from a kernel to one that the right side likes better, with no kernel between them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rotation {
    leaving: Vec<Element>,
    entering: Vec<Element>,
}

impl Rotation {
    /// The elements that it takes out, in increasing order.
    pub fn leaving(&self) -> &[Element] {
        &self.leaving
    }

    /// The elements that it puts in, in increasing order. They are as many.
    pub fn entering(&self) -> &[Element] {
        &self.entering
    }

    fn apply(&self, kernel: &mut ElementSet) {
        self.leaving.iter().for_each(|&element| _ = kernel.remove(element));
        kernel.extend(&self.entering);
    }

    fn undo(&self, kernel: &mut ElementSet) {
        self.entering.iter().for_each(|&element| _ = kernel.remove(element));
        kernel.extend(&self.leaving);
    }
}

/// Such as `out {0, 3}, in {1, 2}`.
impl fmt::Display for Rotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [out, into] = [&self.leaving, &self.entering].map(ElementSet::from_iter);
        write!(f, "out {out}, in {into}")
    }
}

/// The kernels of a market, as its rotations and their order.
///
/// Each list counts in its own order, so ties are broken even if the market [keeps](Market::keep_ties)
/// them. Every kernel holds the fixed pairs, and minimums play no part.
#[derive(Clone, Debug)]
pub struct Lattice {
    market: Market,
    /// The best kernel for each side.
    ends: [ElementSet; 2],
    rotations: Vec<Rotation>,
    /// For each rotation, some that come before it, in increasing order. The whole order follows from these.
    before: Vec<Vec<u32>>,
}

impl Lattice {
    /// Finds the rotations and their order.
    ///
    /// With n elements and capacities alone, it takes O(n log n) time. Any other agent costs a circuit for
    /// each of its elements and each of its pairs in a kernel, and a pass over its list for each of its rotations.
    ///
    /// # Errors
    /// If an oracle turns out to break the axioms.
    pub fn new(market: &Market) -> Result<Self, Error> {
        Self::within(market, &mut Budget::unlimited())
    }

    /// [`new`](Self::new), for a caller who wants to watch or limit it. A step of the budget is one
    /// rotation, or one agent's list.
    ///
    /// # Errors
    /// As for `new`, and [`Stopped`](matroid_core::Error::Stopped).
    pub fn within(market: &Market, budget: &mut Budget) -> Result<Self, Error> {
        let strict = market.contracted().bare();
        let ends = Side::BOTH.map(|side| find(&strict, side));
        let rotations = walk::rotations(&strict, &ends, budget)?;
        let before = precedence::predecessors(&strict, &ends[Side::Left], &rotations, budget)?;
        Ok(Self { market: market.clone(), ends, rotations, before })
    }

    /// The kernel that every agent of this side likes best.
    pub fn best_for(&self, side: Side) -> &ElementSet {
        &self.ends[side]
    }

    /// The rotations. Each comes after all those that [precede](Self::precedes) it.
    pub fn rotations(&self) -> &[Rotation] {
        &self.rotations
    }

    /// Whether every kernel that has had the `later` rotation has had the `earlier` one, which is another.
    /// Linear in the order.
    ///
    /// # Panics
    /// If either is not the index of a rotation.
    pub fn precedes(&self, earlier: usize, later: usize) -> bool {
        self.reached_from(&self.before[later])[earlier]
    }

    /// The rotations that precede this one with none between, in increasing order. Linear in the order.
    ///
    /// # Panics
    /// If there is no such rotation.
    pub fn predecessors(&self, rotation: usize) -> Vec<usize> {
        let own = self.before[rotation].iter().map(|&earlier| earlier as usize);
        let further = Vec::from_iter(own.clone().flat_map(|it| self.before[it].iter().copied()));
        let is_implied = self.reached_from(&further);
        own.filter(|&earlier| !is_implied[earlier]).collect()
    }

    /// Marks these rotations, and all that precede them.
    fn reached_from(&self, rotations: &[u32]) -> Vec<bool> {
        let (mut is_reached, mut open) = (vec![false; self.rotations.len()], rotations.to_vec());
        while let Some(rotation) = open.pop() {
            if !std::mem::replace(&mut is_reached[rotation as usize], true) {
                open.extend(&self.before[rotation as usize]);
            }
        }
        is_reached
    }

    /// Every kernel once, from the left side's best to the right side's. There may be exponentially many,
    /// and each takes time linear in the market and the order.
    pub fn kernels(&self) -> Kernels<'_> {
        Kernels::new(Cow::Borrowed(self))
    }

    /// The same, from an iterator that owns the lattice.
    pub fn into_kernels(self) -> Kernels<'static> {
        Kernels::new(Cow::Owned(self))
    }

    /// The elements that some kernel holds.
    pub fn stable_pairs(&self) -> ElementSet {
        let mut pairs = self.ends[Side::Left].clone();
        pairs.extend(self.rotations.iter().flat_map(Rotation::entering));
        pairs
    }

    /// The elements that every kernel holds.
    pub fn common_pairs(&self) -> ElementSet {
        self.ends[Side::Left].intersection(&self.ends[Side::Right])
    }

    /// The order of the rotations in the Graphviz language. Each box has the pairs that leave and those
    /// that enter, and an arrow comes from each of its [predecessors](Self::predecessors).
    pub fn to_dot(&self) -> String {
        let mut dot = "digraph {\n  node [shape=box];\n".to_owned();
        for (index, rotation) in self.rotations.iter().enumerate() {
            let lines = |sign: char, pairs: &[Element]| {
                let line = |&pair: &Element| format!("{sign} {}\\l", self.market.label(pair));
                String::from_iter(pairs.iter().map(line))
            };
            let (out, into) = (lines('−', &rotation.leaving), lines('+', &rotation.entering));
            let _ = writeln!(dot, "  {index} [label=\"rotation {index}\\n{out}{into}\"];");
            for earlier in self.predecessors(index) {
                let _ = writeln!(dot, "  {earlier} -> {index};");
            }
        }
        dot + "}\n"
    }
}
