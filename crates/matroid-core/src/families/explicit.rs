//! Matroids given by a list of their bases.
//!
//! The list is stored by element: one bit for each base. The exchange axiom says that every base
//! meets the set of replacements for x in B, x included, which is a union of such bit rows.

use std::collections::HashSet;

use crate::{Element, ElementSet, Error, Matroid, Violation};

/// The matroid with exactly the listed bases. A query takes O(r b) bit operations for b bases.
#[derive(Clone, Debug)]
pub struct ExplicitBases {
    /// For each element, the indices of the bases that hold it.
    rows: Vec<ElementSet>,
    all: ElementSet,
}

impl ExplicitBases {
    /// The matroid of `size` elements with these bases. Checking the exchange axiom takes about
    /// r b² bit operations.
    ///
    /// # Errors
    /// [`Error::Axiom`] with the offending bases, or a member that is out of range or repeated.
    pub fn new<B>(size: usize, bases: impl IntoIterator<Item = B>) -> Result<Self, Error>
    where
        B: IntoIterator<Item: Into<Element>>,
    {
        let bases = bases.into_iter().map(|base| Error::check_list(base, size));
        let mut bases = bases.collect::<Result<Vec<_>, _>>()?;
        bases.iter_mut().for_each(|base| base.sort_unstable());
        bases.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        bases.dedup();
        let (Some(smallest), Some(largest)) = (bases.first(), bases.last()) else {
            return Err(Violation::Empty.into());
        };
        if smallest.len() != largest.len() {
            let (smaller, larger) = (smallest.iter().collect(), largest.iter().collect());
            return Err(Violation::UnequalBases { smaller, larger }.into());
        }
        let mut rows = vec![ElementSet::new(); size];
        for (index, base) in Element::all(bases.len()).zip(&bases) {
            base.iter().for_each(|e| rows[e.index()].extend([index]));
        }
        let matroid = Self { rows, all: ElementSet::full(bases.len()) };
        matroid.check_exchange(&bases)?;
        Ok(matroid)
    }

    fn check_exchange(&self, bases: &[Vec<Element>]) -> Result<(), Violation> {
        let sums: Vec<usize> =
            bases.iter().map(|base| base.iter().map(|e| e.index()).sum()).collect();
        let mut checked = HashSet::new();
        for (base, sum) in bases.iter().zip(&sums) {
            let (mut miss_one, mut miss_two) = (ElementSet::new(), ElementSet::new());
            for x in base {
                let missing = self.all.difference(&self.rows[x.index()]);
                miss_two = miss_two.union(&miss_one.intersection(&missing));
                miss_one = miss_one.union(&missing);
            }
            let neighbours = miss_one.difference(&miss_two);
            for &x in base {
                // A neighbour without x is B − x + y, and the sums of the indices tell which y.
                let others = neighbours.difference(&self.rows[x.index()]);
                let replacements =
                    others.iter().map(|other| Element::new(sums[other.index()] + x.index() - sum));
                let mut cocircuit: Vec<Element> = replacements.chain([x]).collect();
                cocircuit.sort();
                if checked.contains(&cocircuit) {
                    continue;
                }
                let unmet = cocircuit
                    .iter()
                    .fold(self.all.clone(), |rest, y| rest.difference(&self.rows[y.index()]));
                if let Some(other) = unmet.iter().next() {
                    let other = bases[other.index()].iter().collect();
                    return Err(Violation::Exchange {
                        base: base.iter().collect(),
                        element: x,
                        other,
                    });
                }
                checked.insert(cocircuit);
            }
        }
        Ok(())
    }
}

impl Matroid for ExplicitBases {
    fn size(&self) -> usize {
        self.rows.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        let narrow = |bases: ElementSet, e: Element| bases.intersection(&self.rows[e.index()]);
        set.fits(self.size()) && !set.iter().fold(self.all.clone(), narrow).is_empty()
    }
}
