//! A matroid written out as one of the families, so that it can be stored and compared. It is shared
//! by the crates of this project, and is no part of the stable interface.

use std::sync::Arc;

use crate::families::{ExplicitBases, Graphic, Laminar, Linear, Transversal};
use crate::ops::Truncation;
use crate::{Element, Error, Matroid};

/// No more bases than these are written out.
pub const MOST_BASES: usize = 10_000;

/// Some elements, in increasing order, and their quota or their seats.
pub type Group = (Vec<Element>, usize);

/// The arguments of a family's constructor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Family {
    Laminar(Vec<Group>),
    Transversal(Vec<Group>),
    Graphic(Vec<(usize, usize)>),
    /// Without a prime, it is over the rationals.
    Linear(Option<u32>, Vec<Vec<i64>>),
    Bases(Vec<Vec<Element>>),
}

/// A matroid of a family, perhaps truncated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub family: Family,
    pub capacity: Option<usize>,
}

impl From<Family> for Form {
    fn from(family: Family) -> Self {
        Self { family, capacity: None }
    }
}

impl Form {
    /// The form of any matroid: that of its family if it has one, and else its bases.
    ///
    /// # Errors
    /// If it has more than [`MOST_BASES`] bases, and no family.
    pub fn of(matroid: &dyn Matroid) -> Result<Self, Error> {
        Self::of_family(matroid).map_or_else(|| Self::of_bases(matroid), Ok)
    }

    /// The form that lists the bases.
    ///
    /// # Errors
    /// If they are more than [`MOST_BASES`].
    pub fn of_bases(matroid: &dyn Matroid) -> Result<Self, Error> {
        let bases = matroid.bases().take(MOST_BASES + 1).map(|base| base.iter().collect());
        let bases = Vec::from_iter(bases);
        if bases.len() > MOST_BASES {
            return Err(Error::TooManyBases);
        }
        Ok(Family::Bases(bases).into())
    }

    /// The constructors renumber vertices, merge classes and shorten vectors. After one pass through
    /// them, building a form and taking it again gives the same form.
    pub(crate) fn of_family(matroid: &dyn Matroid) -> Option<Self> {
        matroid.form()?.build(matroid.size()).ok()?.form()
    }

    /// The matroid on so many elements.
    ///
    /// # Errors
    /// Those of the family's constructor.
    pub fn build(self, size: usize) -> Result<Arc<dyn Matroid + Send + Sync>, Error> {
        let matroid: Arc<dyn Matroid + Send + Sync> = match self.family {
            Family::Laminar(classes) => Arc::new(Laminar::new(size, classes)?),
            Family::Transversal(slots) => Arc::new(Transversal::new(size, slots)?),
            Family::Graphic(edges) => Arc::new(Graphic::new(edges)),
            Family::Linear(Some(prime), vectors) => Arc::new(Linear::over_prime(prime, vectors)?),
            Family::Linear(None, vectors) => Arc::new(Linear::over_rationals(vectors)?),
            Family::Bases(bases) => Arc::new(ExplicitBases::new(size, bases)?),
        };
        Ok(match self.capacity {
            Some(capacity) => Arc::new(Truncation::new(matroid, capacity)),
            None => matroid,
        })
    }

    pub(crate) fn of_laminar(laminar: &Laminar) -> Self {
        let all = laminar.classes().into_iter().map(|(set, quota)| (set.iter().collect(), quota));
        let mut classes: Vec<Group> = all.collect();
        // The first class is the whole ground set.
        let (_, quota) = classes.remove(0);
        classes.sort_unstable();
        Self::from(Family::Laminar(classes)).truncated(quota)
    }

    pub(crate) fn truncated(self, capacity: usize) -> Self {
        let capacity = self.capacity.unwrap_or(usize::MAX).min(capacity);
        Self { capacity: (capacity < usize::MAX).then_some(capacity), ..self }
    }

    /// The form on the `kept` ones of so many elements, which are renumbered in that order.
    pub(crate) fn restricted(self, size: usize, kept: &[Element]) -> Option<Self> {
        let mut numbers = vec![None; size];
        kept.iter().enumerate().for_each(|(at, e)| numbers[e.index()] = Some(Element::new(at)));
        let renumber = |(members, limit): Group| {
            let mut members = Vec::from_iter(members.iter().filter_map(|e| numbers[e.index()]));
            members.sort_unstable();
            (members, limit)
        };
        let kept = kept.iter().map(|element| element.index());
        let family = match self.family {
            Family::Laminar(all) => Family::Laminar(all.into_iter().map(renumber).collect()),
            Family::Transversal(all) => {
                Family::Transversal(all.into_iter().map(renumber).collect())
            }
            Family::Graphic(edges) => Family::Graphic(kept.map(|at| edges[at]).collect()),
            Family::Linear(prime, all) => {
                Family::Linear(prime, kept.map(|at| all[at].clone()).collect())
            }
            Family::Bases(_) => return None,
        };
        Some(Self { family, ..self })
    }
}
