//! Looking into a description.

use std::fmt;

use kernel::Side;
use market_files::Weight;
use market_files::limits::finite;
use market_model::Written;

use crate::constraint::Constraint;

/// One agent of a [`Description`](crate::Description), as it was written.
#[derive(Clone, Copy)]
pub struct WrittenAgent<'a> {
    market: &'a Written,
    side: Side,
    at: usize,
}

impl<'a> WrittenAgent<'a> {
    pub(crate) fn new(market: &'a Written, side: Side, at: usize) -> Self {
        Self { market, side, at }
    }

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
    pub fn ranked(self) -> impl Iterator<Item = (u32, &'a str)> {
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
        entries.map(move |(item, weight)| (self.item(item), weight))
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
