//! Whom each entry of the proposers' lists goes to.

use matroid_core::{AgentId, Element, OrderedMatroid, parallel};

use crate::{Market, Side};

/// Lists of this length on average are worth a table.
const LONG: usize = 32;

/// For each place in the proposers' order: the holder, and the position in its list.
///
/// A cursor in a long list passes many entries, and each would be a cache miss of its own. Looked up
/// beforehand, the misses overlap. The elements of a short list mostly lie together anyway.
/// When places propose, the engine takes 1.3 times as long without the table.
pub(super) struct Targets<'a> {
    holding: &'a OrderedMatroid,
    way: Way<'a>,
}

enum Way<'a> {
    /// Each element's number is its place, as on the left side of a market with names.
    Direct,
    Through(&'a [Element]),
    Table(Vec<(AgentId, u32)>),
}

impl<'a> Targets<'a> {
    pub(super) fn new(market: &'a Market, proposer: Side) -> Self {
        let (proposing, holding) = (market.side(proposer), market.side(proposer.other()));
        let order = proposing.lists();
        if order.iter().copied().eq(Element::all(order.len())) {
            return Self { holding, way: Way::Direct };
        }
        let mut this = Self { holding, way: Way::Through(order) };
        if order.len() >= LONG * proposing.agents().len() {
            this.way = Way::Table(parallel::tabulate(order.len(), |place| this.of(place as u32)));
        }
        this
    }

    #[inline]
    pub(super) fn of(&self, place: u32) -> (AgentId, u32) {
        let (holder, position) = match &self.way {
            Way::Direct => self.holding.locate(place.into()),
            Way::Through(order) => self.holding.locate(order[place as usize]),
            Way::Table(table) => return table[place as usize],
        };
        (holder, position as u32)
    }

    /// The first read that [`of`](Self::of) makes.
    #[inline]
    pub(super) fn touch(&self, place: u32) -> usize {
        match self.way {
            Way::Through(order) => order[place as usize].index(),
            _ => self.of(place).0.index(),
        }
    }
}
