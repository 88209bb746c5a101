//! The exhaustive check of the independence axioms, in O(2ⁿ n) time.
//!
//! Augmentation fails for an independent set exactly when the elements that cannot extend it,
//! together with it, hold a larger independent set. A table of largest independent subsets
//! answers that at once.

use crate::{Element, ElementSet, Error, Matroid, Violation};

const LIMIT: usize = 24;

pub(crate) fn check<M: Matroid + ?Sized>(matroid: &M) -> Result<(), Error> {
    let size = matroid.size();
    if size > LIMIT {
        return Err(Error::TooLarge { size, limit: LIMIT });
    }
    let set = |mask: u32| -> ElementSet {
        Element::all(size).filter(|e| mask >> e.index() & 1 == 1).collect()
    };
    let bits = || (0..size).map(|index| 1u32 << index);
    if !matroid.is_independent(&ElementSet::new()) {
        return Err(Violation::Empty.into());
    }
    let mut largest = vec![0u32; 1 << size];
    for mask in 1..1u32 << size {
        let mut subsets = bits().filter(|bit| mask & bit != 0).map(|bit| mask ^ bit);
        largest[mask as usize] = if matroid.is_independent(&set(mask)) {
            if let Some(subset) = subsets.find(|&subset| largest[subset as usize] != subset) {
                return Err(Violation::Heredity { set: set(mask), subset: set(subset) }.into());
            }
            mask
        } else {
            subsets
                .map(|subset| largest[subset as usize])
                .max_by_key(|best| best.count_ones())
                .unwrap_or(0)
        };
    }
    let independent = |mask: u32| largest[mask as usize] == mask;
    for mask in (0..1u32 << size).filter(|&mask| independent(mask)) {
        let span = bits().filter(|bit| !independent(mask | bit)).fold(mask, |span, bit| span | bit);
        let larger = largest[span as usize];
        if larger.count_ones() > mask.count_ones() {
            return Err(Violation::Augmentation { smaller: set(mask), larger: set(larger) }.into());
        }
    }
    Ok(())
}
