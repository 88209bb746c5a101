//! The matchings that are optimal so far.
//!
//! Each agent is cut into *layers*, from the one that it values most. A layer's matroid is what the
//! agent allows once the earlier layers are full, and its count has bounds. Only an agent's last layer
//! can have a range of counts. The optimal matchings are exactly the sets of the face's pairs that suit
//! every layer. A face is one flat list, so narrowing it is a sweep that builds nothing.

use matroid_core::{Agent, AgentId, Element, ElementSet, parallel};

use crate::{Market, Side};

/// A pair of the whole market, with the number of its layer on each side.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) pair: Element,
    pub(super) layers: [u32; 2],
    /// On the left. `greedy` and `generous` read it in a sweep for each rank.
    pub(super) rank: u32,
}

impl Entry {
    #[inline]
    pub(super) fn layer(self, side: Side) -> usize {
        self.layers[side] as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub(super) owner: AgentId,
    /// How many pairs the owner holds in its earlier layers.
    pub(super) earlier: u32,
    pub(super) least: u32,
    pub(super) most: u32,
    /// Whether nothing but `most` is known to limit it.
    pub(super) is_plain: bool,
}

pub(super) struct Face<'a> {
    pub(super) whole: &'a Market,
    /// In increasing order of their pairs.
    pub(super) entries: Vec<Entry>,
    /// An agent's last layer has the agent's own number. A layer may be empty.
    pub(super) layers: [Vec<Layer>; 2],
    /// One matching of the face.
    pub(super) matching: ElementSet,
}

impl<'a> Face<'a> {
    /// All the matchings: each agent is one layer, which has a least count only if it stands for a fixed pair.
    pub(super) fn whole(market: &'a Market) -> Self {
        let layers = Side::BOTH.map(|side| {
            let layer = |(agent, fixed): (Agent, usize)| Layer {
                owner: agent.id(),
                earlier: 0,
                least: fixed as u32,
                most: agent.list().len().min(agent.plain_capacity().unwrap_or(usize::MAX)) as u32,
                is_plain: agent.plain_capacity().is_some(),
            };
            let agents = market.side(side);
            agents.agents().zip(agents.counts(market.fixed())).map(layer).collect()
        });
        let entries = parallel::tabulate(market.size(), |at| {
            let pair = Element::new(at);
            let owner = |side| market.side(side).locate(pair).0.index() as u32;
            let rank = market.rank(Side::Left, pair) as u32;
            Entry { pair, layers: [owner(Side::Left), owner(Side::Right)], rank }
        });
        Self { whole: market, entries, layers, matching: market.fixed().clone() }
    }

    /// Whether all the layers of a side are plain.
    pub(super) fn is_plain(&self, side: Side) -> bool {
        self.layers[side].iter().all(|layer| layer.is_plain)
    }

    pub(super) fn pairs(&self) -> ElementSet {
        self.entries.iter().map(|entry| entry.pair).collect()
    }

    /// Where those pairs stand among the entries that the face has, in increasing order.
    pub(super) fn positions_of(&self, pairs: &ElementSet) -> Vec<usize> {
        if self.entries.len() == self.whole.size() {
            return pairs.iter().map(Element::index).collect();
        }
        (0..self.entries.len()).filter(|&at| pairs.contains(self.entries[at].pair)).collect()
    }

    /// Their entries.
    pub(super) fn entries_of(&self, pairs: &ElementSet) -> Vec<Entry> {
        self.positions_of(pairs).into_iter().map(|at| self.entries[at]).collect()
    }
}
