//! Some pairs of a face as a market of their own, whose agents are the layers.

use matroid_core::grouping::group_by_key;
use matroid_core::weighted::{self, Valuation};
use matroid_core::{AgentId, Budget, Element, ElementSet, OrderedMatroid, parallel};

use super::face::{Entry, Face, Layer};
use super::objective::Objective;
use crate::{Error, Market, Side};

/// A matching of a face, with the left side's share of each of its pairs' weights, in increasing order.
pub(super) struct Split {
    pub(super) matching: ElementSet,
    pub(super) shares: Vec<i64>,
}

/// Which lists must be in their owners' order. A matroid's always is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    OfEveryList,
    OfMatroids,
}

impl Face<'_> {
    /// One side's layers as agents. Element i stands for the i-th of the entries.
    pub(super) fn side(
        &self,
        side: Side,
        entries: &[Entry],
        order: Order,
    ) -> Result<OrderedMatroid, Error> {
        let (whole, layers) = (self.whole.side(side), &self.layers[side]);
        // After the aim `size` it is common that nothing has been cut off.
        if entries.len() == self.whole.size() && layers.len() == whole.agents().len() {
            return Ok(whole.truncate_agents(|id| layers[id.index()].most as usize));
        }
        let by_layer =
            entries.iter().map(|entry| entry.layers[side]).zip(Element::all(entries.len()));
        let (starts, mut lists) = group_by_key(layers.len(), by_layer);
        let position =
            |element: &Element| Element::new(whole.locate(entries[element.index()].pair).1);
        let held = self.held_by_owner(side);

        let mut builder = OrderedMatroid::builder(entries.len());
        for (layer, ends) in layers.iter().zip(starts.windows(2)) {
            let list = &mut lists[ends[0] as usize..ends[1] as usize];
            if order == Order::OfEveryList || !layer.is_plain {
                list.sort_by_cached_key(position);
            }
            let is_held = |element: &Element| self.matching.contains(entries[element.index()].pair);
            if layer.is_plain || list.iter().all(is_held) {
                builder.add_capacity(&*list, layer.most as usize)?;
                continue;
            }
            let own = &held[held.partition_point(|held| held.0 < layer.owner)..];
            let contracted =
                Vec::from_iter(own[..layer.earlier as usize].iter().map(|held| held.2));
            let kept = Vec::from_iter(list.iter().map(position));
            let owner = whole.agent(layer.owner);
            builder.add_minor(&*list, owner, &contracted, &kept, layer.most as usize)?;
        }
        Ok(builder.build()?)
    }

    /// The matching's pairs, each as its agent, the pairs of its earlier layers, and its position in the
    /// list. They are sorted, so the earlier layers come first. Empty for a plain side, which contracts nothing.
    fn held_by_owner(&self, side: Side) -> Vec<(AgentId, u32, Element)> {
        if self.is_plain(side) {
            return Vec::new();
        }
        let place = |entry: Entry| {
            let (owner, position) = self.whole.side(side).locate(entry.pair);
            (owner, self.layers[side][entry.layer(side)].earlier, Element::new(position))
        };
        let mut held = Vec::from_iter(self.entries_of(&self.matching).into_iter().map(place));
        held.sort_unstable();
        held
    }

    fn sides(&self, entries: &[Entry], order: Order) -> Result<[OrderedMatroid; 2], Error> {
        let side = |side| self.side(side, entries, order);
        let (left, right) =
            parallel::join(entries.len(), || side(Side::Left), || side(Side::Right));
        Ok([left?, right?])
    }

    fn valuations<'s>(
        &self,
        sides: &'s [OrderedMatroid; 2],
        objective: &Objective,
    ) -> Result<[Valuation<'s>; 2], Error> {
        let [left, right] = Side::BOTH.map(|side| {
            let layer = |id: AgentId| self.layers[side][id.index()];
            let valuation =
                Valuation::of_agents(&sides[side]).with_least(|id| layer(id).least as usize);
            if !objective.has_gains(side) {
                return Ok(valuation);
            }
            valuation.with_gains(|id, held| objective.gain(side, layer(id), held as u32))
        });
        Ok([left?, right?])
    }

    /// The best matching of the face among those within these entries, which must hold one.
    pub(super) fn heaviest_within(
        &self,
        entries: &[Entry],
        objective: &Objective,
        budget: &mut Budget,
    ) -> Result<Split, Error> {
        let sides = self.sides(entries, Order::OfMatroids)?;
        let [left, right] = self.valuations(&sides, objective)?;
        let mut weights = vec![0; entries.len()];
        objective.weigh(entries, &mut weights);
        let best = weighted::heaviest(&left, &right, &weights, budget)?;
        Ok(Split::new(entries, best.set(), best.shares()))
    }

    /// The face's matching, with its shares of no weight at all under which the layers are as fine as can be.
    pub(super) fn strict_split(&self) -> Result<Split, Error> {
        let sides = self.sides(&self.entries, Order::OfMatroids)?;
        let [left, right] = self.valuations(&sides, &Objective::zero(self.whole))?;
        let is_held =
            |element: &Element| self.matching.contains(self.entries[element.index()].pair);
        let held = Element::all(self.entries.len()).filter(is_held).collect();
        Ok(Split::new(&self.entries, &held, &weighted::strict_shares(&left, &right, &held)?))
    }

    /// The market of the layers, with any ties that the whole market keeps.
    pub(super) fn into_layered(self) -> Result<Layered, Error> {
        let [left, right] = self.sides(&self.entries, Order::OfEveryList)?;
        let originals = Vec::from_iter(self.entries.iter().map(|entry| entry.pair));
        let mut market = Market::new(left, right)?;
        for side in Side::BOTH {
            let minimums = self.layers[side].iter().map(|layer| layer.least as usize);
            market = market.with_minimums(side, minimums)?;
            if self.whole.keeps_ties() {
                let ranks = originals.iter().map(|&pair| self.whole.rank(side, pair) as u32);
                market = market.with_ranks(side, ranks.collect())?.keep_ties();
            }
        }
        Ok(Layered { market, originals, layers: self.layers })
    }
}

impl Split {
    fn new(entries: &[Entry], set: &ElementSet, shares: &[i64]) -> Self {
        Self {
            matching: set.iter().map(|element| entries[element.index()].pair).collect(),
            shares: set.iter().map(|element| shares[element.index()]).collect(),
        }
    }
}

/// A market whose matchings that meet all its minimums are exactly the optimal ones of another.
#[derive(Debug)]
pub struct Layered {
    market: Market,
    /// What the whole market calls each element, in increasing order.
    originals: Vec<Element>,
    layers: [Vec<Layer>; 2],
}

impl Layered {
    /// The layers are its agents, and their least counts its minimums.
    pub fn market(&self) -> &Market {
        &self.market
    }

    pub(crate) fn original(&self, element: Element) -> Element {
        self.originals[element.index()]
    }

    pub(crate) fn owner(&self, side: Side, layer: AgentId) -> AgentId {
        self.layers[side][layer.index()].owner
    }

    /// The pairs of the whole market as elements of this one, without those that it lacks.
    pub fn inside(&self, pairs: &ElementSet) -> ElementSet {
        Element::all(self.originals.len()).filter(|&e| pairs.contains(self.original(e))).collect()
    }

    /// The other way round.
    pub fn outside(&self, elements: &ElementSet) -> ElementSet {
        elements.iter().map(|element| self.original(element)).collect()
    }
}
