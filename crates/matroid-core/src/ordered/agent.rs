//! One summand of an ordered matroid.

use std::fmt;
use std::sync::Arc;

use super::AgentId;
use super::rule::Rule;
use crate::form::Form;
use crate::{Element, ElementSet, Matroid};

/// One agent of an [`OrderedMatroid`](crate::OrderedMatroid): a list, and a matroid on it.
#[derive(Clone, Copy)]
pub struct Agent<'a> {
    id: AgentId,
    list: &'a [Element],
    rule: &'a Rule,
}

impl<'a> Agent<'a> {
    #[inline]
    pub(super) fn new(id: AgentId, list: &'a [Element], rule: &'a Rule) -> Self {
        Self { id, list, rule }
    }

    /// The agent's id.
    #[inline]
    pub fn id(self) -> AgentId {
        self.id
    }

    /// The agent's elements, best first.
    #[inline]
    pub fn list(self) -> &'a [Element] {
        self.list
    }

    /// The capacity, if the agent has no other constraint.
    #[inline]
    pub fn plain_capacity(self) -> Option<usize> {
        match self.rule {
            Rule::Capacity(uniform) => Some(uniform.capacity()),
            Rule::Matroid(_) => None,
        }
    }

    /// The most elements that it can hold. Constant time for a plain capacity.
    pub fn rank(self) -> usize {
        self.plain_capacity()
            .map_or_else(|| self.matroid().rank(), |most| most.min(self.list().len()))
    }

    /// The agent's matroid. Its element i stands for position i of the list.
    pub fn matroid(self) -> &'a (dyn Matroid + Send + Sync) {
        match self.rule {
            Rule::Capacity(uniform) => uniform,
            Rule::Matroid(matroid) => matroid.as_ref(),
        }
    }

    /// The same [`matroid`](Self::matroid), as a value that can outlive the agent.
    pub fn shared_matroid(self) -> Arc<dyn Matroid + Send + Sync> {
        match self.rule {
            Rule::Capacity(uniform) => Arc::new(*uniform),
            Rule::Matroid(matroid) => matroid.clone(),
        }
    }

    /// The agent's part of a set, as elements of its own matroid, best first. Linear in the list.
    pub fn share(self, set: &ElementSet) -> impl Iterator<Item = Element> + Clone {
        Element::all(self.list.len())
            .filter(move |position| set.contains(self.list[position.index()]))
    }
}

/// The same list and the same independent sets. That is quick for one family given in one way, and
/// otherwise compares the bases, of which there may be exponentially many.
impl PartialEq for Agent<'_> {
    fn eq(&self, other: &Self) -> bool {
        let has_the_same_sets = || match (self.rule, other.rule) {
            (Rule::Capacity(own), Rule::Capacity(other)) => own.rank() == other.rank(),
            (Rule::Matroid(own), Rule::Matroid(other)) if Arc::ptr_eq(own, other) => true,
            _ => {
                let [own, other] = [self, other].map(|agent| agent.matroid());
                Form::of_family(own).is_some_and(|form| Some(form) == Form::of_family(other))
                    || own.bases().eq(other.bases())
            }
        };
        self.list == other.list && has_the_same_sets()
    }
}

impl fmt::Debug for Agent<'_> {
    /// Shows the bases of a small matroid too, so that a failing test can be reproduced.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut agent = f.debug_struct("Agent");
        agent.field("list", &self.list);
        if let Some(capacity) = self.plain_capacity() {
            agent.field("capacity", &capacity);
        } else if self.list.len() <= 10 {
            let named = |base: ElementSet| {
                base.iter().map(|e| self.list[e.index()]).collect::<ElementSet>()
            };
            agent.field("bases", &self.matroid().bases().map(named).collect::<Vec<_>>());
        }
        agent.finish()
    }
}
