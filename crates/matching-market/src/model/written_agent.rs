//! Looking into a description.

use std::fmt;

use crate::base::limits::finite;
use crate::{Constraint, Description, Side, Weight};

/// One agent of a [`Description`], as it was written.
#[derive(Clone, Copy)]
pub struct WrittenAgent<'a> {
    market: &'a Description,
    side: Side,
    at: usize,
}

impl Description {
    /// The agents of a side, in file order.
    pub fn agents(&self, side: Side) -> impl ExactSizeIterator<Item = WrittenAgent<'_>> + Clone {
        (0..self.sides[side].names.len()).map(move |at| WrittenAgent { market: self, side, at })
    }

    /// The agent with exactly this name.
    pub fn agent(&self, side: Side, name: &str) -> Option<WrittenAgent<'_>> {
        let at = self.sides[side].names.find(name)? as usize;
        Some(WrittenAgent { market: self, side, at })
    }

    /// The name of each contract, with those of its left and right agents. If there are any, lists
    /// and constraints name contracts. Projects with supervisors are contracts too.
    pub fn contracts(&self) -> impl Iterator<Item = (&str, [&str; 2])> {
        let all = self.contracts.iter().flat_map(|all| all.names.iter().zip(&all.ends));
        all.map(|(name, ends)| (name, Side::BOTH.map(|side| self.name(side, ends[side]))))
    }
}

impl<'a> WrittenAgent<'a> {
    /// The agent's name.
    pub fn name(self) -> &'a str {
        self.market.sides[self.side].names.get(self.at as u32)
    }

    /// The list in groups that are tied, best first.
    pub fn tiers(self) -> impl Iterator<Item = Vec<&'a str>> {
        let lists = &self.market.sides[self.side].lists;
        let names = move |items: &[u32]| items.iter().map(|&item| self.item(item)).collect();
        lists.tiers(self.at).map(move |tier| names(&lists.items[tier]))
    }

    /// Each entry of the list after its rank, from 1.
    pub(super) fn ranked(self) -> impl Iterator<Item = (u32, &'a str)> {
        let lists = &self.market.sides[self.side].lists;
        lists.with_ranks(self.at).map(move |(rank, item)| (rank, self.item(item)))
    }

    /// The capacity, or `None` if it is unlimited.
    pub fn capacity(self) -> Option<usize> {
        finite(self.market.sides[self.side].capacities[self.at])
    }

    /// The minimum, or 0.
    pub fn minimum(self) -> usize {
        self.market.sides[self.side].minimums[self.at] as usize
    }

    /// The entries that the agent gives a weight.
    pub fn weights(self) -> impl Iterator<Item = (&'a str, Weight)> {
        let entries = self.market.weights[self.side].of(self.at);
        entries.iter().map(move |entry| (self.item(entry.item), entry.weight))
    }

    /// The constraint beyond the capacity.
    pub fn constraint(self) -> Option<Constraint> {
        let kind = self.market.sides[self.side].constraints.get(&(self.at as u32))?.clone();
        let names =
            |items: &[u32]| Ok(items.iter().map(|&item| self.item(item).to_owned()).collect());
        kind.translate(names).ok().map(Constraint)
    }

    fn item(self, item: u32) -> &'a str {
        self.market.items(self.side).get(item)
    }
}

impl fmt::Debug for WrittenAgent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WrittenAgent")
            .field("name", &self.name())
            .field("tiers", &Vec::from_iter(self.tiers()))
            .finish_non_exhaustive()
    }
}
