//! Building an ordered matroid agent by agent, so that an invalid one cannot exist.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::{Agent, AgentId, Lists, OrderedMatroid, Rule};
use crate::families::Uniform;
use crate::numbering::Numbering;
use crate::ops::{Minor, Restriction, Truncation};
use crate::{Element, ElementSet, Error, Matroid};

pub(super) const UNOWNED: u32 = u32::MAX;

/// Collects the agents of an [`OrderedMatroid`]. Each element must go to exactly one of them.
/// Takes time linear in the lists. A call that fails leaves the builder as it was.
#[derive(Clone)]
pub struct OrderedBuilder {
    lists: Lists,
    rules: Vec<Rule>,
}

/// The capacity of a uniform matroid, which the algorithms treat more quickly than others.
pub(super) fn capacity_of(matroid: &dyn Any) -> Option<usize> {
    matroid.downcast_ref().map(Uniform::capacity)
}

impl OrderedBuilder {
    pub(super) fn new(size: usize) -> Self {
        let homes = vec![(AgentId::default(), UNOWNED); size];
        Self {
            lists: Lists { starts: vec![0], order: Vec::with_capacity(size), homes, overall: None },
            rules: Vec::new(),
        }
    }

    /// Adds an agent that may hold any `capacity` elements of its list, given best first.
    ///
    /// # Errors
    /// If an element is out of range, or was listed before.
    pub fn add_capacity(
        &mut self,
        list: impl IntoIterator<Item: Into<Element>>,
        capacity: usize,
    ) -> Result<AgentId, Error> {
        self.add(list, |size| Ok(Rule::Capacity(Uniform::new(size, capacity))))
    }

    /// Adds an agent with a list, best first, and a matroid whose element i stands for the i-th
    /// entry of the list. [`OrderedMatroid::new`] differs: its matroid is on the elements themselves.
    ///
    /// # Errors
    /// If an element is out of range or was listed before, or the matroid has another size.
    pub fn add_matroid(
        &mut self,
        list: impl IntoIterator<Item: Into<Element>>,
        matroid: impl Matroid + Send + Sync + 'static,
    ) -> Result<AgentId, Error> {
        let agent = AgentId::new(self.rules.len());
        self.add(list, |size| {
            if size != matroid.size() {
                return Err(Error::AgentSize { agent, listed: size, size: matroid.size() });
            }
            Ok(match capacity_of(&matroid) {
                Some(capacity) => Rule::Capacity(Uniform::new(size, capacity)),
                None => Rule::Matroid(Arc::new(matroid)),
            })
        })
    }

    /// Adds an agent whose matroid is a minor of another agent's: that one's `kept` positions, once
    /// its `contracted` ones are taken, and no more than `capacity` of them. The i-th entry of the
    /// list stands for the i-th kept position.
    ///
    /// The contracted positions must be independent, which is not checked. The minor keeps the fast
    /// structures of the original, and becomes a plain capacity where nested quotas allow.
    ///
    /// # Errors
    /// As for [`add_matroid`](Self::add_matroid), or if a position is out of range, or the kept
    /// ones do not increase.
    #[doc(hidden)]
    pub fn add_minor(
        &mut self,
        list: impl IntoIterator<Item: Into<Element>>,
        of: Agent<'_>,
        contracted: &[Element],
        kept: &[Element],
        capacity: usize,
    ) -> Result<AgentId, Error> {
        for &position in contracted.iter().chain(kept) {
            Error::check_element(position, of.list().len())?;
        }
        if let Some(pair) = kept.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Error::Misplaced(pair[1]));
        }
        if let Some(laminar) = of.matroid().as_laminar() {
            let minor = laminar.minor(contracted, kept).with_capacity(capacity);
            return match minor.only_quota() {
                Some(quota) => self.add_matroid(list, Uniform::new(kept.len(), quota)),
                None => self.add_matroid(list, minor),
            };
        }
        let minor = Minor::new(of.shared_matroid(), contracted, kept);
        if capacity < kept.len() {
            self.add_matroid(list, Truncation::new(minor, capacity))
        } else {
            self.add_matroid(list, minor)
        }
    }

    fn add(
        &mut self,
        list: impl IntoIterator<Item: Into<Element>>,
        rule: impl FnOnce(usize) -> Result<Rule, Error>,
    ) -> Result<AgentId, Error> {
        let Lists { starts, order, homes, .. } = &mut self.lists;
        let (id, start, size) = (AgentId::new(self.rules.len()), order.len(), homes.len());
        order.extend(list.into_iter().map(Into::into));
        let (list, mut claimed) = (&order[start..], 0);
        let listed = list.iter().try_for_each(|&element| {
            match homes.get_mut(element.index()) {
                Some(home) if home.1 == UNOWNED => *home = (id, claimed),
                Some(_) => return Err(Error::Repeated(element)),
                None => return Err(Error::OutOfRange { element, size }),
            }
            claimed += 1;
            Ok(())
        });
        let rule = listed.and_then(|()| rule(list.len()));
        self.rules.push(rule.inspect_err(|_| {
            order.drain(start..).take(claimed as usize).for_each(|e| homes[e.index()].1 = UNOWNED)
        })?);
        starts.push(order.len() as u32);
        Ok(id)
    }

    /// The ordered matroid.
    ///
    /// # Errors
    /// [`Error::Missing`] if no agent lists some element.
    pub fn build(self) -> Result<OrderedMatroid, Error> {
        let Lists { order, homes, .. } = &self.lists;
        if order.len() < homes.len() {
            let missing = homes.iter().take_while(|home| home.1 != UNOWNED).count();
            return Err(Error::Missing(Element::new(missing)));
        }
        Ok(OrderedMatroid { lists: Arc::new(self.lists), rules: Arc::new(self.rules) })
    }
}

impl fmt::Debug for OrderedBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OrderedBuilder").field("order", &self.lists.order).finish_non_exhaustive()
    }
}

impl OrderedMatroid {
    /// One agent with this matroid and this order of all its elements, best first.
    ///
    /// That holds for a [`DirectSum`](crate::ops::DirectSum) too, whose summands then vote as one. To make
    /// each summand an agent, use [`from_summands`](Self::from_summands).
    ///
    /// # Errors
    /// Unless the order lists each element exactly once.
    pub fn new(
        matroid: impl Matroid + Send + Sync + 'static,
        order: impl IntoIterator<Item: Into<Element>>,
    ) -> Result<Self, Error> {
        let order: Vec<Element> = order.into_iter().map(Into::into).collect();
        let mut builder = Self::builder(matroid.size());
        match capacity_of(&matroid) {
            Some(capacity) => builder.add_capacity(&order, capacity)?,
            None => builder.add_matroid(&order, Restriction::new(matroid, &order)?)?,
        };
        builder.build()
    }

    /// The same agents on the elements of the set alone, renumbered in increasing order.
    /// Takes linear time.
    ///
    /// # Errors
    /// If an element is out of range.
    pub fn restrict(&self, set: &ElementSet) -> Result<Self, Error> {
        Error::check_set(set, self.size())?;
        let numbering = Numbering::new(self.size(), set);
        let mut builder = Self::builder(set.len());
        for (agent, rule) in self.agents().zip(self.rules.iter()) {
            let list =
                agent.list().iter().filter(|&&e| set.contains(e)).map(|&e| numbering.number(e));
            match rule {
                Rule::Capacity(uniform) => builder.add_capacity(list, uniform.capacity())?,
                Rule::Matroid(inner) => {
                    builder.add_matroid(list, Restriction::new(inner.clone(), agent.share(set))?)?
                }
            };
        }
        let kept = self.order().iter().filter(|&&e| set.contains(e));
        builder.build()?.with_order(kept.map(|&e| numbering.number(e)))
    }

    /// Starts a direct sum of agents on a ground set of this size.
    pub fn builder(size: usize) -> OrderedBuilder {
        OrderedBuilder::new(size)
    }
}
