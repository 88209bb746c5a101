//! Laminar and partition matroids: quotas on nested or disjoint classes.

mod counts;
mod holder;
mod proposer;
mod reshape;
mod tournaments;

use std::borrow::Cow;
use std::cmp::Reverse;

use super::NONE;
use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::{Element, ElementSet, Error, Matroid, matroid};

/// The matroid in which a set is independent when no class is over its quota. Any two classes are
/// nested or disjoint; with disjoint ones alone it is a partition matroid.
///
/// Holding and proposing take O(d log n) time at most, for classes nested d deep.
///
/// ```
/// use matroid_core::{ElementSet, Matroid, families::Laminar};
///
/// // Two of the first three elements, but only one of the first two.
/// let quotas = Laminar::new(4, [(vec![0, 1, 2], 2), (vec![0, 1], 1)])?;
/// assert!(quotas.is_independent(&ElementSet::from([0, 2, 3])));
/// assert!(!quotas.is_independent(&ElementSet::from([0, 1])));
/// # Ok::<(), matroid_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Laminar {
    /// The smallest class of each element.
    class_of: Vec<u32>,
    /// Class 0 is the ground set, and each class comes after its parent.
    classes: Vec<Class>,
}

#[derive(Clone, Copy, Debug)]
struct Class {
    parent: u32,
    quota: usize,
}

impl Class {
    /// The quota in 32 bits, which is enough for any number of elements.
    fn room(self) -> u32 {
        self.quota.try_into().unwrap_or(u32::MAX)
    }
}

impl Laminar {
    /// The matroid of `size` elements with these classes, each as its members and its quota.
    /// Classes may be equal or empty, and an element in none is free. Takes time linear in the
    /// input, and a sort of the classes.
    ///
    /// # Errors
    /// [`Error::CrossingClasses`], or a member that is out of range or repeated in its class.
    pub fn new<C>(size: usize, classes: impl IntoIterator<Item = (C, usize)>) -> Result<Self, Error>
    where
        C: IntoIterator<Item: Into<Element>>,
    {
        let mut members = Vec::new();
        let mut given = Vec::new();
        for (index, (class, quota)) in classes.into_iter().enumerate() {
            let start = members.len();
            members.extend(class.into_iter().map(Into::<Element>::into));
            given.push((index, start..members.len(), quota));
        }
        let mut last_in = vec![usize::MAX; size];
        for (index, range, _) in &given {
            for &e in &members[range.clone()] {
                if std::mem::replace(&mut last_in[Error::check_element(e, size)?.index()], *index)
                    == *index
                {
                    return Err(Error::Repeated(e));
                }
            }
        }
        // Taken from large to small, the members of a class must share their smallest class so far.
        given.sort_by_key(|(_, range, _)| Reverse(range.len()));
        let mut laminar = Self::uniform(size, usize::MAX);
        let mut origins = vec![(usize::MAX, size)];
        for (index, range, quota) in given {
            let class = &members[range];
            let homes = class.iter().map(|e| laminar.class_of[e.index()]);
            let Some(home) = homes.clone().max() else { continue };
            let (origin, home_size) = origins[home as usize];
            if homes.clone().any(|other| other != home) {
                return Err(Error::CrossingClasses(origin.min(index), origin.max(index)));
            }
            if home_size == class.len() {
                let same = &mut laminar.classes[home as usize];
                same.quota = same.quota.min(quota);
            } else {
                class
                    .iter()
                    .for_each(|e| laminar.class_of[e.index()] = laminar.classes.len() as u32);
                laminar.classes.push(Class { parent: home, quota });
                origins.push((index, class.len()));
            }
        }
        Ok(laminar)
    }

    /// The partition matroid with these disjoint classes, each as its members and its quota.
    ///
    /// # Errors
    /// If a member is out of range, or appears twice.
    pub fn partition<C>(
        size: usize,
        classes: impl IntoIterator<Item = (C, usize)>,
    ) -> Result<Self, Error>
    where
        C: IntoIterator<Item: Into<Element>>,
    {
        let listed =
            |(class, quota): (C, usize)| (class.into_iter().map(Into::into).collect(), quota);
        let classes: Vec<(Vec<Element>, usize)> = classes.into_iter().map(listed).collect();
        Error::check_list(classes.iter().flat_map(|class| &class.0), size)?;
        Self::new(size, classes)
    }

    /// The same matroid with a quota on all the elements together. It equals a
    /// [`Truncation`](crate::ops::Truncation), and is faster.
    #[must_use]
    pub fn with_capacity(mut self, capacity: usize) -> Self {
        self.classes[0].quota = self.classes[0].quota.min(capacity);
        self
    }

    /// Each class as its members and its quota. The first is the ground set, and equal ones are one.
    pub fn classes(&self) -> Vec<(ElementSet, usize)> {
        let mut all = Vec::from_iter(self.classes.iter().map(|it| (ElementSet::new(), it.quota)));
        for element in Element::all(self.class_of.len()) {
            self.path(element).for_each(|class| _ = all[class].0.insert(element));
        }
        all
    }

    /// The classes of the element, from the smallest to the ground set.
    #[inline]
    fn path(&self, element: Element) -> impl Iterator<Item = usize> + '_ {
        let parent =
            |&class: &u32| Some(self.classes[class as usize].parent).filter(|&up| up != NONE);
        std::iter::successors(Some(self.class_of[element.index()]), parent)
            .map(|class| class as usize)
    }
}

impl Matroid for Laminar {
    fn size(&self) -> usize {
        self.class_of.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        matroid::grows(self, set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(counts::Counts::new(self))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        holder::new(self)
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(proposer::BestAvailable::new(self, costs))
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        Some(Cow::Borrowed(self))
    }
}
