//! Two sides with any matroids, and the lexicographic vote.

use std::collections::BTreeMap;

use matroid_core::{Agent, AgentId, ElementSet, Matroid, OrderedMatroid};

use crate::Error;

/// An agent of either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Voter {
    /// An agent of the left side.
    Left(AgentId),
    /// An agent of the right side.
    Right(AgentId),
}

/// Two ordered matroids on one ground set, whose agents vote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    left: OrderedMatroid,
    right: OrderedMatroid,
}

/// From the two sides of a market, as `Market::sides` of the crate `kernel` gives them.
impl TryFrom<[OrderedMatroid; 2]> for Instance {
    type Error = Error;

    fn try_from([left, right]: [OrderedMatroid; 2]) -> Result<Self, Error> {
        Self::new(left, right)
    }
}

/// The two sides, from which `Market::try_from` makes a market.
impl From<Instance> for [OrderedMatroid; 2] {
    fn from(instance: Instance) -> Self {
        [instance.left, instance.right]
    }
}

impl Instance {
    /// The instance with these two sides.
    ///
    /// # Errors
    /// If their ground sets differ in size.
    pub fn new(left: OrderedMatroid, right: OrderedMatroid) -> Result<Self, Error> {
        match (left.size(), right.size()) {
            (expected, found) if expected != found => {
                Err(matroid_core::Error::SizeMismatch { expected, found }.into())
            }
            _ => Ok(Self { left, right }),
        }
    }

    /// The left side.
    pub fn left(&self) -> &OrderedMatroid {
        &self.left
    }

    /// The right side.
    pub fn right(&self) -> &OrderedMatroid {
        &self.right
    }

    /// The agents of the left side, and then those of the right.
    pub fn voters(&self) -> impl Iterator<Item = Voter> + Clone {
        self.left
            .agents()
            .map(|agent| Voter::Left(agent.id()))
            .chain(self.right.agents().map(|agent| Voter::Right(agent.id())))
    }

    /// A voter's list and matroid.
    ///
    /// # Panics
    /// If there is no such voter.
    pub fn agent(&self, voter: Voter) -> Agent<'_> {
        match voter {
            Voter::Left(id) => self.left.agent(id),
            Voter::Right(id) => self.right.agent(id),
        }
    }

    /// Whether the set is independent on both sides. At most one oracle call for each agent.
    pub fn is_matching(&self, set: &ElementSet) -> bool {
        self.left.is_independent(set) && self.right.is_independent(set)
    }

    /// The vote of each agent for whom the sets differ, in order: +1 if its best element that only
    /// one of them holds is in `a`, and −1 if it is in `b`. Costs a sort of the differences.
    pub fn votes(&self, a: &ElementSet, b: &ElementSet) -> Vec<(Voter, i64)> {
        let mut best = BTreeMap::new();
        for element in a
            .symmetric_difference(b)
            .iter()
            .take_while(|element| element.index() < self.left.size())
        {
            let (left, right) = (self.left.locate(element), self.right.locate(element));
            for (voter, position) in
                [(Voter::Left(left.0), left.1), (Voter::Right(right.0), right.1)]
            {
                let change = (position, if a.contains(element) { 1 } else { -1 });
                best.entry(voter).and_modify(|best| *best = change.min(*best)).or_insert(change);
            }
        }
        best.into_iter().map(|(voter, (_, vote))| (voter, vote)).collect()
    }

    /// The sum of the [`votes`](Self::votes) for `a` against `b`.
    pub fn vote(&self, a: &ElementSet, b: &ElementSet) -> i64 {
        self.votes(a, b).iter().map(|vote| vote.1).sum()
    }

    /// Whether `rival` is a matching that gets more votes than `matching`.
    pub fn dominates(&self, rival: &ElementSet, matching: &ElementSet) -> bool {
        self.is_matching(rival) && self.vote(rival, matching) > 0
    }
}
