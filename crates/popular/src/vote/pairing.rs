//! Pairings, and the five conditions on them.

use matroid_core::{AgentId, Element, ElementSet, Matroid, OrderedMatroid};

use super::ballot::Voting;

/// Pairs (u, v), each of an element u of I ∖ J and an element v of J ∖ I.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Pairing(Vec<(Element, Element)>);

/// The condition that a pairing fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Breach {
    /// It is no pairing: this element is used twice, or is not in the difference that it should be.
    #[error("element {0} is paired twice, or does not belong to its set alone")]
    NotAPairing(Element),
    /// (1): I − u + v must be independent for each pair.
    #[error("condition (1): {1} cannot replace {0}")]
    NoExchange(Element, Element),
    /// (2): an element of J that cannot be added to I must be paired.
    #[error("condition (2): {0} cannot be added to I, and is not paired")]
    UnpairedInJ(Element),
    /// (3): an element of I that cannot be added to J must be paired.
    #[error("condition (3): {0} cannot be added to J, and is not paired")]
    UnpairedInI(Element),
    /// (4): both elements of a pair must belong to one agent.
    #[error("condition (4): {0} and {1} belong to different agents")]
    AcrossAgents(Element, Element),
    /// (5): each agent must pair all of the smaller of its two differences.
    #[error("condition (5): agent {0} leaves elements of both sets unpaired")]
    TooFewPairs(AgentId),
}

impl Breach {
    /// The number of the condition in the paper, or `None` if it is no pairing at all.
    pub fn condition(self) -> Option<u8> {
        match self {
            Self::NotAPairing(_) => None,
            Self::NoExchange(..) => Some(1),
            Self::UnpairedInJ(_) => Some(2),
            Self::UnpairedInI(_) => Some(3),
            Self::AcrossAgents(..) => Some(4),
            Self::TooFewPairs(_) => Some(5),
        }
    }
}

impl FromIterator<(Element, Element)> for Pairing {
    fn from_iter<I: IntoIterator<Item = (Element, Element)>>(pairs: I) -> Self {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        Self(pairs)
    }
}

impl IntoIterator for Pairing {
    type Item = (Element, Element);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Pairing {
    type Item = &'a (Element, Element);
    type IntoIter = std::slice::Iter<'a, (Element, Element)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Pairing {
    /// The pairs, in increasing order.
    pub fn iter(&self) -> std::slice::Iter<'_, (Element, Element)> {
        self.0.iter()
    }

    /// The pairs, in increasing order.
    pub fn pairs(&self) -> &[(Element, Element)] {
        &self.0
    }

    /// The paper's vote(I, J, N) for this pairing N. It costs a [`check`](Self::check).
    ///
    /// # Errors
    /// The first condition that the pairing fails, of those that the voting requires.
    pub fn vote(
        &self,
        matroid: &OrderedMatroid,
        i: &ElementSet,
        j: &ElementSet,
        voting: Voting,
    ) -> Result<i64, Breach> {
        self.check(matroid, i, j, voting)?;
        let pairs: i64 =
            self.0.iter().map(|&(u, v)| if matroid.prefers(u, v) { 1 } else { -1 }).sum();
        Ok(pairs + i.len() as i64 - j.len() as i64)
    }

    /// Checks the pairing for the independent sets (I, J). Each differing element costs one test of a
    /// whole set, so the time is quadratic.
    ///
    /// # Errors
    /// The first condition that it fails, of those that the voting requires.
    pub fn check(
        &self,
        matroid: &OrderedMatroid,
        i: &ElementSet,
        j: &ElementSet,
        voting: Voting,
    ) -> Result<(), Breach> {
        fn first<T>(
            mut items: impl Iterator<Item = T>,
            breach: impl FnOnce(T) -> Breach,
        ) -> Result<(), Breach> {
            items.next().map(breach).map_or(Ok(()), Err)
        }
        first(
            i.union(j).last().into_iter().filter(|last| last.index() >= matroid.size()),
            Breach::NotAPairing,
        )?;
        let (mut only_i, mut only_j) = (i.difference(j), j.difference(i));
        first(
            self.0.iter().map(|pair| pair.0).filter(|&u| !only_i.remove(u)),
            Breach::NotAPairing,
        )?;
        first(
            self.0.iter().map(|pair| pair.1).filter(|&v| !only_j.remove(v)),
            Breach::NotAPairing,
        )?;
        first(self.0.iter().filter(|&&(u, v)| !matroid.can_exchange(i, u, v)), |&(u, v)| {
            Breach::NoExchange(u, v)
        })?;
        first(only_j.iter().filter(|&v| !matroid.is_independent(&i.with(v))), Breach::UnpairedInJ)?;
        if voting == Voting::Feasible {
            first(
                only_i.iter().filter(|&u| !matroid.is_independent(&j.with(u))),
                Breach::UnpairedInI,
            )?;
        }
        if voting != Voting::Weak {
            let agent = |element| matroid.locate(element).0;
            first(self.0.iter().filter(|&&(u, v)| agent(u) != agent(v)), |&(u, v)| {
                Breach::AcrossAgents(u, v)
            })?;
            let in_j = matroid.counts(&only_j);
            first(
                only_i.iter().map(agent).filter(|agent| in_j[agent.index()] > 0),
                Breach::TooFewPairs,
            )?;
        }
        Ok(())
    }
}
