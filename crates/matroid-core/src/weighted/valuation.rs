//! One side of a weighted intersection: its agents, and what their counts are worth.

use std::fmt;

use crate::{AgentId, Element, ElementSet, Error, Matroid, OrderedMatroid};

/// A matroid as one side of a weighted intersection.
///
/// Beside the weights of its elements, an agent may need a least number of them, and may gain from
/// each further one. Gains that fall express minimum sizes and even loads.
#[derive(Clone)]
pub struct Valuation<'a> {
    agents: Agents<'a>,
    /// Empty if all are 0.
    least: Vec<usize>,
    /// Where each agent's gains start, and where the last one's end. Empty without gains.
    starts: Vec<usize>,
    gains: Vec<i64>,
}

#[derive(Clone, Copy)]
enum Agents<'a> {
    One(&'a dyn Matroid),
    Many(&'a OrderedMatroid),
}

/// One agent. Its matroid is on *positions*, which stand for elements.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) matroid: &'a dyn Matroid,
    /// Whether any [`most`](Self::most) positions are independent.
    pub(super) is_plain: bool,
    pub(super) least: usize,
    /// A bound on the count.
    pub(super) most: usize,
    /// The gain from the first element, the second, and so on. Empty if all are 0.
    pub(super) gains: &'a [i64],
    list: Option<&'a [Element]>,
}

impl Part<'_> {
    #[inline]
    pub(super) fn element(&self, position: Element) -> Element {
        self.list.map_or(position, |list| list[position.index()])
    }

    pub(super) fn positions(&self) -> impl Iterator<Item = Element> + use<> {
        Element::all(self.matroid.size())
    }

    /// The gain from one more element, when `held` are held.
    pub(super) fn next_gain(&self, held: usize) -> i64 {
        self.gains.get(held).copied().unwrap_or(0)
    }

    /// The positions of the set's elements.
    pub(super) fn share(&self, set: &ElementSet) -> ElementSet {
        self.positions().filter(|&position| set.contains(self.element(position))).collect()
    }
}

impl<'a> Valuation<'a> {
    /// Any matroid, as a single agent.
    pub fn new(matroid: &'a dyn Matroid) -> Self {
        Self::of(Agents::One(matroid))
    }

    /// The agents of an ordered matroid. Their orders play no part.
    pub fn of_agents(matroid: &'a OrderedMatroid) -> Self {
        Self::of(Agents::Many(matroid))
    }

    fn of(agents: Agents<'a>) -> Self {
        Self { agents, least: Vec::new(), starts: Vec::new(), gains: Vec::new() }
    }

    /// Makes each agent hold at least this many elements.
    #[must_use]
    pub fn with_least(mut self, least: impl FnMut(AgentId) -> usize) -> Self {
        self.least = (0..self.count()).map(AgentId::new).map(least).collect();
        self
    }

    /// Sets what an agent gains from one more element, given how many it holds already.
    ///
    /// # Errors
    /// [`Error::RisingGain`] if an agent gains more from a later element than from an earlier one.
    pub fn with_gains(
        mut self,
        mut gain: impl FnMut(AgentId, usize) -> i64,
    ) -> Result<Self, Error> {
        let (mut starts, mut gains) = (vec![0], Vec::new());
        for (index, part) in self.parts().enumerate() {
            let agent = AgentId::new(index);
            gains.extend((0..part.most).map(|held| gain(agent, held)));
            if !gains[starts[index]..].is_sorted_by(|earlier, later| earlier >= later) {
                return Err(Error::RisingGain(agent));
            }
            starts.push(gains.len());
        }
        (self.starts, self.gains) = (starts, gains);
        Ok(self)
    }

    pub(super) fn size(&self) -> usize {
        match self.agents {
            Agents::One(matroid) => matroid.size(),
            Agents::Many(matroid) => matroid.size(),
        }
    }

    /// The number of agents.
    pub(super) fn count(&self) -> usize {
        match self.agents {
            Agents::One(_) => 1,
            Agents::Many(matroid) => matroid.agents().len(),
        }
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        (0..self.count()).map(|index| {
            let (matroid, capacity, list): (&dyn Matroid, _, _) = match self.agents {
                Agents::One(matroid) => (matroid, None, None),
                Agents::Many(matroid) => {
                    let agent = matroid.agent(AgentId::new(index));
                    (agent.matroid(), agent.plain_capacity(), Some(agent.list()))
                }
            };
            let gains = match self.starts.get(index..index + 2) {
                Some(&[start, end]) => &self.gains[start..end],
                _ => &[],
            };
            Part {
                matroid,
                is_plain: capacity.is_some(),
                least: self.least.get(index).copied().unwrap_or(0),
                most: capacity.unwrap_or(usize::MAX).min(matroid.size()),
                gains,
                list,
            }
        })
    }

    /// The index of an element's agent, and the element's position there.
    #[inline]
    pub(super) fn locate(&self, element: Element) -> (usize, Element) {
        match self.agents {
            Agents::One(_) => (0, element),
            Agents::Many(matroid) => {
                let (agent, position) = matroid.locate(element);
                (agent.index(), Element::new(position))
            }
        }
    }

    pub(super) fn all_gains(&self) -> &[i64] {
        &self.gains
    }

    /// How many elements belong to agents with more than a capacity.
    pub(super) fn general_elements(&self) -> usize {
        self.parts().filter(|part| !part.is_plain).map(|part| part.matroid.size()).sum()
    }

    fn counts(&self, set: &ElementSet) -> Vec<usize> {
        match self.agents {
            Agents::One(_) => vec![set.len()],
            Agents::Many(matroid) => matroid.counts(set),
        }
    }

    /// What the agents gain from their counts in the set.
    pub(super) fn gain_of(&self, set: &ElementSet) -> i128 {
        let gains = self.parts().zip(self.counts(set));
        gains.flat_map(|(part, count)| part.gains.iter().take(count)).map(|&n| i128::from(n)).sum()
    }

    pub(super) fn check_feasible(&self, set: &ElementSet) -> Result<(), Error> {
        Error::check_set(set, self.size())?;
        let is_independent = match self.agents {
            Agents::One(matroid) => matroid.is_independent(set),
            Agents::Many(matroid) => matroid.is_independent(set),
        };
        if !is_independent {
            return Err(Error::Dependent(set.clone()));
        }
        if self.least.iter().zip(self.counts(set)).any(|(&least, count)| count < least) {
            return Err(Error::Unmet);
        }
        Ok(())
    }
}

impl fmt::Debug for Valuation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Valuation")
            .field("size", &self.size())
            .field("least", &self.least)
            .field("gains", &self.gains)
            .finish_non_exhaustive()
    }
}
