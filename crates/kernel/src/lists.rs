//! From plain preference lists to a market, and from its elements back to pairs of agents.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use matroid_core::ops::{Restriction, Truncation};
use matroid_core::{AgentId, Element, ElementSet, Matroid, OrderedBuilder, OrderedMatroid};

use crate::{Error, Market, Side};

/// One agent's list of partners, best first, and its constraint. A vector or an array of indices
/// converts to an agent with one seat.
#[derive(Clone, Default)]
pub struct Preferences {
    partners: Vec<usize>,
    capacity: Option<usize>,
    matroid: Option<(Arc<dyn Matroid + Send + Sync>, Ground)>,
}

/// What the elements of an agent's matroid stand for.
#[derive(Clone, Copy)]
enum Ground {
    Partners,
    Entries,
}

impl Preferences {
    /// The list of these agents of the other side, by their indices.
    pub fn new(partners: impl IntoIterator<Item = usize>) -> Self {
        Self { partners: partners.into_iter().collect(), ..Self::default() }
    }

    /// Sets the most partners. It is 1 by default, or unlimited with a matroid.
    #[must_use]
    pub fn with_capacity(mut self, capacity: usize) -> Self {
        self.capacity = Some(capacity);
        self
    }

    /// Sets a matroid whose element i stands for agent i of the other side, whether or not the list has
    /// that agent. So the constraint stays the same when the list changes.
    #[must_use]
    pub fn with_matroid_on_partners(
        mut self,
        matroid: impl Matroid + Send + Sync + 'static,
    ) -> Self {
        self.matroid = Some((Arc::new(matroid), Ground::Partners));
        self
    }

    /// Sets a matroid whose element i stands for the i-th entry of the list. Reordering the list then
    /// changes the constraint, so you most likely want [`with_matroid_on_partners`](Self::with_matroid_on_partners).
    #[must_use]
    pub fn with_matroid(mut self, matroid: impl Matroid + Send + Sync + 'static) -> Self {
        self.matroid = Some((Arc::new(matroid), Ground::Entries));
        self
    }

    fn check_size(&self, side: Side, agent: AgentId, others: usize) -> Result<(), Error> {
        let Some((matroid, ground)) = &self.matroid else { return Ok(()) };
        let (expected, per) = match ground {
            Ground::Partners => (others, "agent of the other side"),
            Ground::Entries => (self.partners.len(), "entry of its list"),
        };
        match matroid.size() {
            found if found == expected => Ok(()),
            found => Err(Error::MatroidSize { side, agent, expected, found, per }),
        }
    }

    /// Adds the agent, given the element of each entry that the partner returns.
    fn add_to(
        self,
        builder: &mut OrderedBuilder,
        entries: &[Option<Element>],
    ) -> Result<(), Error> {
        let list = entries.iter().flatten();
        let Some((matroid, ground)) = self.matroid else {
            builder.add_capacity(list, self.capacity.unwrap_or(1))?;
            return Ok(());
        };
        let returned = (0..entries.len()).filter(|&at| entries[at].is_some());
        let in_the_matroid = |at: usize| match ground {
            Ground::Partners => self.partners[at],
            Ground::Entries => at,
        };
        let matroid = Restriction::new(matroid, returned.map(in_the_matroid))?;
        match self.capacity {
            Some(capacity) => builder.add_matroid(list, Truncation::new(matroid, capacity))?,
            None => builder.add_matroid(list, matroid)?,
        };
        Ok(())
    }
}

impl From<Vec<usize>> for Preferences {
    fn from(partners: Vec<usize>) -> Self {
        Self { partners, ..Self::default() }
    }
}

impl<const N: usize> From<[usize; N]> for Preferences {
    fn from(partners: [usize; N]) -> Self {
        Self::new(partners)
    }
}

impl fmt::Debug for Preferences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Preferences")
            .field("partners", &self.partners)
            .field("capacity", &self.capacity)
            .finish_non_exhaustive()
    }
}

impl Market {
    /// The market in which the i-th agent of each side has the i-th list. A pair is possible if each
    /// lists the other. Other entries are dropped, but still count in the [ranks](Self::rank).
    ///
    /// Takes linear time.
    ///
    /// # Errors
    /// If a list repeats a partner or names one that does not exist, or a matroid has the wrong size.
    pub fn from_lists(
        left: impl IntoIterator<Item: Into<Preferences>>,
        right: impl IntoIterator<Item: Into<Preferences>>,
    ) -> Result<Self, Error> {
        let agents: [Vec<Preferences>; 2] = [
            left.into_iter().map(Into::into).collect(),
            right.into_iter().map(Into::into).collect(),
        ];
        check_partners(&agents)?;
        let (size, entries) = number_pairs(&agents);
        let [left, right] = agents;
        let (left, left_ranks) = build_side(left, &entries[Side::Left], size)?;
        let (right, right_ranks) = build_side(right, &entries[Side::Right], size)?;
        Self::new(left, right)?
            .with_ranks(Side::Left, left_ranks)?
            .with_ranks(Side::Right, right_ranks)
    }

    /// The indices of an element's left and right agents.
    ///
    /// # Panics
    /// If the element is out of range.
    pub fn pair(&self, element: Element) -> (usize, usize) {
        Side::BOTH.map(|side| self.side(side).locate(element).0.index()).into()
    }

    /// The [pair](Self::pair) of each element of a set, in increasing order.
    ///
    /// # Panics
    /// If an element is out of range.
    pub fn pairs(&self, set: &ElementSet) -> Vec<(usize, usize)> {
        let mut pairs = Vec::from_iter(set.iter().map(|element| self.pair(element)));
        pairs.sort_unstable();
        pairs
    }

    /// The matching of these pairs, each as the indices of a left and a right agent. It takes the
    /// [element](Self::element) of each.
    ///
    /// # Errors
    /// [`Error::NoPair`] if one is not possible, or else why the pairs are [no matching](Self::check_matching).
    pub fn matching(
        &self,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<ElementSet, Error> {
        let element = |(left, right)| self.element(left, right).ok_or(Error::NoPair(left, right));
        let set = pairs.into_iter().map(element).collect::<Result<_, _>>()?;
        self.check_matching(&set).map(|()| set)
    }

    /// The element between two agents, or the left one's favourite if there are several. Linear in
    /// that agent's list.
    pub fn element(&self, left: usize, right: usize) -> Option<Element> {
        let side = self.side(Side::Left);
        let agent = (left < side.agents().len()).then(|| side.agent(AgentId::new(left)))?;
        agent.list().iter().copied().find(|&element| self.pair(element).1 == right)
    }
}

fn check_partners(agents: &[Vec<Preferences>; 2]) -> Result<(), Error> {
    for side in Side::BOTH {
        let mut last_listed_by = vec![None; agents[side.other()].len()];
        for (agent, preferences) in agents[side].iter().enumerate() {
            preferences.check_size(side, AgentId::new(agent), last_listed_by.len())?;
            for &partner in &preferences.partners {
                match last_listed_by.get_mut(partner) {
                    Some(last) if *last != Some(agent) => *last = Some(agent),
                    _ => return Err(Error::Partner(side, AgentId::new(agent), partner)),
                }
            }
        }
    }
    Ok(())
}

/// For each agent of a side, the element of each entry of its list, if the partner returns it.
type Entries = Vec<Vec<Option<Element>>>;

/// Numbers the mutual entries down the left side's lists, and counts them.
fn number_pairs(agents: &[Vec<Preferences>; 2]) -> (usize, [Entries; 2]) {
    let mut position_at_right = HashMap::new();
    for (right, preferences) in agents[Side::Right].iter().enumerate() {
        for (position, &left) in preferences.partners.iter().enumerate() {
            position_at_right.insert((left, right), position);
        }
    }
    let mut entries: [Entries; 2] = Side::BOTH
        .map(|side| agents[side].iter().map(|agent| vec![None; agent.partners.len()]).collect());
    let mut size = 0;
    for (left, preferences) in agents[Side::Left].iter().enumerate() {
        for (position, &right) in preferences.partners.iter().enumerate() {
            if let Some(&returned) = position_at_right.get(&(left, right)) {
                entries[Side::Left][left][position] = Some(Element::new(size));
                entries[Side::Right][right][returned] = Some(Element::new(size));
                size += 1;
            }
        }
    }
    (size, entries)
}

/// One side's ordered matroid, and the rank of each element there.
fn build_side(
    agents: Vec<Preferences>,
    entries: &Entries,
    size: usize,
) -> Result<(OrderedMatroid, Vec<u32>), Error> {
    let (mut builder, mut ranks) = (OrderedMatroid::builder(size), vec![0; size]);
    for (agent, entries) in agents.into_iter().zip(entries) {
        agent.add_to(&mut builder, entries)?;
        for (entry, rank) in entries.iter().zip(1..) {
            if let Some(element) = entry {
                ranks[element.index()] = rank;
            }
        }
    }
    Ok((builder.build()?, ranks))
}
