//! The cheapest kernel, and its proof.
//!
//! Each rotation changes the cost by some amount. The proof moves amounts from rotations to their
//! predecessors. A kernel that has had a rotation has had its predecessors, so no such transfer makes
//! it seem dearer than it is. No kernel therefore saves more than all the negative amounts that remain.

use matroid_core::{Element, ElementSet};

use super::{Lattice, Rotation, cut};
use crate::{Error, Side};

/// Sums of costs stay below this in size, so that no flow overflows.
const LIMIT: u128 = 1 << 120;

/// A kernel of least cost, with the proof. It is a claim until [`Lattice::check_cheapest`] accepts it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cheapest {
    kernel: ElementSet,
    cost: i128,
    transfers: Vec<(usize, usize, i128)>,
}

impl Cheapest {
    /// The kernel.
    pub fn kernel(&self) -> &ElementSet {
        &self.kernel
    }

    /// The sum of its elements' costs.
    pub fn cost(&self) -> i128 {
        self.cost
    }

    /// The proof, which is a flow. Each entry is a rotation, one that precedes it, and the saving that the
    /// first spends on the second. After all of them, the savings that remain add up to this kernel's.
    pub fn transfers(&self) -> &[(usize, usize, i128)] {
        &self.transfers
    }
}

impl Lattice {
    /// A kernel whose elements' costs have the least sum. Among those, it is the one that the `favoured`
    /// side likes best. It takes one minimum cut in the order of the rotations.
    ///
    /// # Errors
    /// [`Overflow`](matroid_core::Error::Overflow) if the stable pairs' costs add up to 2¹²⁰ in size.
    pub fn cheapest<C: TryInto<i128>>(
        &self,
        favoured: Side,
        cost: impl Fn(Element) -> C,
    ) -> Result<Cheapest, Error> {
        let cost = |element| cost(element).try_into().unwrap_or(i128::MAX);
        let cut = cut::cheapest_closure(&self.before, self.changes(&cost)?, favoured);
        let mut kernel = self.best_for(Side::Left).clone();
        let applied = self.rotations.iter().zip(&cut.is_chosen).filter(|it| *it.1);
        applied.for_each(|(rotation, _)| rotation.apply(&mut kernel));
        Ok(Cheapest { cost: kernel.iter().map(cost).sum(), kernel, transfers: cut.transfers })
    }

    /// Checks that the claim is a kernel with the cost that it states, and that no kernel is cheaper. The
    /// check relies on the rotations and their order, and shares nothing with the search for the cut.
    ///
    /// # Errors
    /// [`Error::NotCheapest`], why the set is no kernel, or as for [`cheapest`](Self::cheapest).
    pub fn check_cheapest<C: TryInto<i128>>(
        &self,
        claim: &Cheapest,
        cost: impl Fn(Element) -> C,
    ) -> Result<(), Error> {
        let cost = |element| cost(element).try_into().unwrap_or(i128::MAX);
        self.market.check_matching(&claim.kernel)?;
        crate::check(&self.market.contracted().bare(), &claim.kernel)?;
        let bound = self.lower_bound(self.changes(&cost)?, &claim.transfers);
        let total = |kernel: &ElementSet| kernel.iter().map(cost).sum::<i128>();
        let saving = total(&claim.kernel) - total(self.best_for(Side::Left));
        let is_proved = total(&claim.kernel) == claim.cost && bound == Some(saving);
        if is_proved { Ok(()) } else { Err(Error::NotCheapest) }
    }

    /// The least change of cost that the transfers leave possible, unless one of them is not allowed.
    fn lower_bound(
        &self,
        mut changes: Vec<i128>,
        transfers: &[(usize, usize, i128)],
    ) -> Option<i128> {
        for &(later, earlier, amount) in transfers {
            self.before.get(later)?.binary_search(&earlier.try_into().ok()?).ok()?;
            if amount < 0 {
                return None;
            }
            changes[later] = changes[later].checked_add(amount)?;
            changes[earlier] = changes[earlier].checked_sub(amount)?;
        }
        changes.into_iter().try_fold(0i128, |sum, change| sum.checked_add(change.min(0)))
    }

    /// What each rotation adds to the cost.
    fn changes(&self, cost: &impl Fn(Element) -> i128) -> Result<Vec<i128>, Error> {
        let sizes = self.stable_pairs().into_iter().map(|pair| cost(pair).unsigned_abs());
        if sizes.fold(0, u128::saturating_add) >= LIMIT {
            return Err(matroid_core::Error::Overflow.into());
        }
        let sum = |pairs: &[Element]| pairs.iter().map(|&pair| cost(pair)).sum::<i128>();
        let change = |rotation: &Rotation| sum(&rotation.entering) - sum(&rotation.leaving);
        Ok(self.rotations.iter().map(change).collect())
    }
}
