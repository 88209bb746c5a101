//! One order on the whole ground set, which may interleave the agents' lists.

use std::sync::Arc;

use super::OrderedMatroid;
use super::builder::capacity_of;
use crate::ops::Restriction;
use crate::{Element, Error, Matroid};

#[derive(Clone, Debug)]
pub(super) struct Overall {
    pub(super) order: Vec<Element>,
    /// The position of each element in `order`.
    pub(super) places: Vec<u32>,
}

impl OrderedMatroid {
    /// A direct sum in which each summand is an agent, with one order of all the elements, best first.
    /// The elements of each summand follow those of the one before, and the order may interleave them.
    ///
    /// Only the weak vote compares elements of different agents. To mix families, box them as
    /// `Box<dyn Matroid + Send + Sync>`.
    ///
    /// ```
    /// use matroid_core::{OrderedMatroid, families::Uniform};
    ///
    /// // The first agent owns 0 and 1, and the second 2, 3 and 4.
    /// let side = OrderedMatroid::from_summands([Uniform::new(2, 1), Uniform::new(3, 2)], [4, 1, 2, 0, 3])?;
    /// assert_eq!(side.agents().len(), 2);
    /// assert_eq!(side.optimal_base(), [1, 2, 4].into());
    /// # Ok::<(), matroid_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the order lists each element exactly once.
    pub fn from_summands(
        summands: impl IntoIterator<Item: Matroid + Send + Sync + 'static>,
        order: impl IntoIterator<Item: Into<Element>>,
    ) -> Result<Self, Error> {
        let summands = Vec::from_iter(summands);
        let overall = Overall::new(order, summands.iter().map(Matroid::size).sum())?;
        let (mut builder, mut start) = (Self::builder(overall.order.len()), 0);
        for summand in summands {
            let mut list = Vec::from_iter(start..start + summand.size());
            list.sort_unstable_by_key(|&element| overall.places[element]);
            let own = Vec::from_iter(list.iter().map(|element| element - start));
            start += summand.size();
            match capacity_of(&summand) {
                Some(capacity) => builder.add_capacity(list, capacity)?,
                None => builder.add_matroid(list, Restriction::new(summand, own)?)?,
            };
        }
        builder.build()?.with_order(overall.order)
    }

    /// The same agents, with this order on the whole ground set.
    ///
    /// # Errors
    /// Unless it lists each element exactly once, and agrees with every agent's list.
    #[doc(hidden)]
    pub fn with_order(
        mut self,
        order: impl IntoIterator<Item: Into<Element>>,
    ) -> Result<Self, Error> {
        let order = Vec::from_iter(order.into_iter().map(Into::into));
        if order == self.order() {
            return Ok(self);
        }
        let overall = Overall::new(order, self.size())?;
        let place = |element: Element| overall.places[element.index()];
        let mut neighbours = self.agents().flat_map(|agent| agent.list().windows(2));
        if let Some(pair) = neighbours.find(|pair| place(pair[0]) > place(pair[1])) {
            return Err(Error::Misplaced(pair[1]));
        }
        drop(neighbours);
        Arc::make_mut(&mut self.lists).overall = Some(overall);
        Ok(self)
    }

    /// Whether the order is any other than the agents' lists one after another.
    #[doc(hidden)]
    pub fn is_interleaved(&self) -> bool {
        self.lists.overall.as_ref().is_some_and(|overall| overall.order != self.lists.order)
    }
}

impl Overall {
    fn new(order: impl IntoIterator<Item: Into<Element>>, size: usize) -> Result<Self, Error> {
        let order = Error::check_list(order, size)?;
        let mut places = vec![None; size];
        order.iter().zip(0..).for_each(|(element, place)| places[element.index()] = Some(place));
        let places =
            Element::all(size).zip(places).map(|(e, place)| place.ok_or(Error::Missing(e)));
        Ok(Self { order, places: places.collect::<Result<_, _>>()? })
    }
}
