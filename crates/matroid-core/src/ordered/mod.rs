//! Ordered matroids, as direct sums of agents in flat arrays.

mod agent;
mod agent_id;
mod builder;
mod bulk;
mod overall;
mod rule;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::families::{Laminar, Uniform};
use crate::ops::{SumHolder, SumProposer, SumSet, Summands, Truncation};
use crate::{Element, ElementSet, Matroid};
use overall::Overall;
use rule::Rule;

pub use agent::Agent;
pub use agent_id::AgentId;
pub use builder::OrderedBuilder;
pub use bulk::Limit;

/// A matroid with a linear order on its elements, given as a direct sum of *agents*.
///
/// Each agent owns a list of elements, best first, and a matroid on them. The order on the whole
/// ground set is the agents' lists one after another, unless it is [given](Self::from_summands). Values are immutable, `Sync`, and cheap to
/// clone. They take 12 bytes for each element.
///
/// ```
/// use matroid_core::{ElementSet, OrderedMatroid, catalogue};
///
/// let mut side = OrderedMatroid::builder(8);
/// side.add_capacity([7, 6], 1)?;
/// side.add_matroid([0, 1, 2, 3, 4, 5], catalogue::k4())?;
/// assert_eq!(side.build()?.optimal_base(), ElementSet::from([0, 1, 2, 7]));
/// # Ok::<(), matroid_core::Error>(())
/// ```
#[derive(Clone)]
pub struct OrderedMatroid {
    lists: Arc<Lists>,
    rules: Arc<Vec<Rule>>,
}

#[derive(Clone, Debug)]
struct Lists {
    /// Where each agent's list starts in `order`, and where the last one ends.
    starts: Vec<u32>,
    order: Vec<Element>,
    /// The agent of each element, and its position in that agent's list.
    homes: Vec<(AgentId, u32)>,
    /// Only where the order interleaves the agents' lists.
    overall: Option<Overall>,
}

impl OrderedMatroid {
    /// The agents, in order.
    pub fn agents(&self) -> impl DoubleEndedIterator<Item = Agent<'_>> + ExactSizeIterator + Clone {
        (0..self.rules.len()).map(|index| self.agent(AgentId::new(index)))
    }

    /// The agent with this id.
    ///
    /// # Panics
    /// If there is no such agent.
    #[inline]
    pub fn agent(&self, id: AgentId) -> Agent<'_> {
        let (start, end) = (self.lists.starts[id.index()], self.lists.starts[id.index() + 1]);
        Agent::new(id, &self.lists.order[start as usize..end as usize], &self.rules[id.index()])
    }

    /// The agent that owns the element, and the element's position in its list, from 0.
    ///
    /// # Panics
    /// If the element is out of range.
    #[inline]
    pub fn locate(&self, element: Element) -> (AgentId, usize) {
        let (agent, position) = self.lists.homes[element.index()];
        (agent, position as usize)
    }

    /// All the elements, best first.
    #[inline]
    pub fn order(&self) -> &[Element] {
        self.lists.overall.as_ref().map_or(&self.lists.order, |overall| &overall.order)
    }

    /// The agents' lists, one after another.
    #[doc(hidden)]
    #[inline]
    pub fn lists(&self) -> &[Element] {
        &self.lists.order
    }

    /// Whether `a` comes before `b` in the order.
    ///
    /// # Panics
    /// If an element is out of range.
    #[inline]
    pub fn prefers(&self, a: Element, b: Element) -> bool {
        match &self.lists.overall {
            Some(overall) => overall.places[a.index()] < overall.places[b.index()],
            None => self.locate(a) < self.locate(b),
        }
    }

    /// The base that the greedy algorithm picks: no element outside it can replace a worse one.
    /// One addition for each element.
    pub fn optimal_base(&self) -> ElementSet {
        self.optimal_base_of(&self.ground_set())
    }

    /// The optimal base of the restriction to a set. One addition for each element of the set.
    pub fn optimal_base_of(&self, set: &ElementSet) -> ElementSet {
        let mut grown = SumSet::new(self);
        self.order().iter().filter(|&&e| set.contains(e) && grown.add(e)).collect()
    }

    /// How many elements of the set each agent owns. Linear in the set and the agents.
    pub fn counts(&self, set: &ElementSet) -> Vec<usize> {
        let mut counts = vec![0; self.rules.len()];
        set.iter()
            .filter_map(|e| self.lists.homes.get(e.index()))
            .for_each(|home| counts[home.0.index()] += 1);
        counts
    }

    /// The first agent whose part of the set is dependent. At most one oracle call for each agent.
    pub fn overfull_agent(&self, set: &ElementSet) -> Option<AgentId> {
        let overfull = |(agent, count): &(Agent<'_>, usize)| match agent.plain_capacity() {
            Some(capacity) => *count > capacity,
            None => *count > 0 && !agent.matroid().is_independent(&agent.share(set).collect()),
        };
        self.agents().zip(self.counts(set)).find(overfull).map(|(agent, _)| agent.id())
    }

    /// The same agents, each truncated to the given size. The lists are shared, not copied.
    #[must_use]
    pub fn truncate_agents(&self, mut limit: impl FnMut(AgentId) -> usize) -> Self {
        let truncate = |(agent, rule): (Agent<'_>, &Rule)| match rule {
            Rule::Capacity(uniform) => Rule::Capacity(Uniform::new(
                uniform.size(),
                uniform.capacity().min(limit(agent.id())),
            )),
            Rule::Matroid(inner) => match limit(agent.id()) {
                limit if limit >= inner.size() => rule.clone(),
                limit => Rule::Matroid(Arc::new(Truncation::new(inner.clone(), limit))),
            },
        };
        let rules = self.agents().zip(self.rules.iter()).map(truncate).collect();
        Self { lists: self.lists.clone(), rules: Arc::new(rules) }
    }
}

impl Summands for OrderedMatroid {
    fn count(&self) -> usize {
        self.rules.len()
    }

    fn summand(&self, index: usize) -> &dyn Matroid {
        self.agent(AgentId::new(index)).matroid()
    }

    fn split(&self, element: Element) -> (usize, Element) {
        let (agent, position) = self.locate(element);
        (agent.index(), Element::new(position))
    }

    fn join(&self, index: usize, local: Element) -> Element {
        self.lists.order[self.lists.starts[index] as usize + local.index()]
    }
}

impl Matroid for OrderedMatroid {
    #[inline]
    fn size(&self) -> usize {
        self.lists.order.len()
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        set.fits(self.size()) && self.overfull_agent(set).is_none()
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(SumSet::new(self))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(SumHolder::new(self))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(SumProposer::new(self, costs))
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        Laminar::sum(self, self.size()).map(Cow::Owned)
    }
}

/// The same order, and agents that are equal.
impl PartialEq for OrderedMatroid {
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order() && self.agents().eq(other.agents())
    }
}

impl Eq for OrderedMatroid {}

impl fmt::Debug for OrderedMatroid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let overall = self.lists.overall.iter().map(|overall| &overall.order);
        f.debug_list().entries(self.agents()).entries(overall).finish()
    }
}
