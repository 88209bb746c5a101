//! The matchings that are optimal so far, as a market of their own.
//!
//! Each agent is cut into *layers*, from the one that it values most. A layer is an agent of the
//! new market. Its matroid is what the original allows once the earlier layers are full, and its
//! minimum is a count that it must reach. Only an agent's last layer can have a range of counts.
//! The optimal matchings are exactly those of the new market that meet all its minimums.

use matroid_core::weighted::Valuation;
use matroid_core::{Agent, AgentId, Element, ElementSet};

use super::objective::Objective;
use crate::{Error, Market, Side};

#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub(super) owner: AgentId,
    /// How many pairs the owner holds in its earlier layers.
    pub(super) earlier: u32,
    /// A bound on the layer's count, beside its matroid.
    pub(super) most: u32,
}

pub(crate) struct Face {
    pub(super) market: Market,
    /// What the whole market calls each element, in increasing order.
    pub(super) originals: Vec<Element>,
    pub(super) layers: [Vec<Layer>; 2],
}

impl Face {
    /// All the matchings: each agent is one layer, which has a minimum only if it stands for a fixed pair.
    pub(super) fn whole(market: &Market) -> Self {
        let layers = Side::BOTH.map(|side| {
            let layer = |agent: Agent| Layer {
                owner: agent.id(),
                earlier: 0,
                most: agent.list().len() as u32,
            };
            market.side(side).agents().map(layer).collect()
        });
        let mut bare = market.bare();
        for side in Side::BOTH.into_iter().filter(|_| !market.fixed().is_empty()) {
            let least = market.side(side).counts(market.fixed());
            bare = bare.with_minimums(side, least).expect("the fixed pairs are a matching");
        }
        Self { market: bare, originals: Element::all(market.size()).collect(), layers }
    }

    /// Gives the layers the ties that the whole market keeps.
    pub(super) fn inherit_ties(&mut self, whole: &Market) -> Result<(), Error> {
        for side in Side::BOTH.into_iter().filter(|_| whole.keeps_ties()) {
            let ranks = self.originals.iter().map(|&pair| whole.rank(side, pair) as u32).collect();
            self.market = self.market.clone().with_ranks(side, ranks)?.keep_ties();
        }
        Ok(())
    }

    /// The market of the layers.
    pub(crate) fn market(&self) -> &Market {
        &self.market
    }

    pub(crate) fn original(&self, element: Element) -> Element {
        self.originals[element.index()]
    }

    pub(crate) fn owner(&self, side: Side, layer: AgentId) -> AgentId {
        self.layers[side][layer.index()].owner
    }

    /// The pairs of the whole market as elements of this one, without those that it lacks.
    pub(crate) fn inside(&self, pairs: &ElementSet) -> ElementSet {
        Element::all(self.originals.len()).filter(|&e| pairs.contains(self.original(e))).collect()
    }

    pub(crate) fn outside(&self, elements: &ElementSet) -> ElementSet {
        elements.iter().map(|element| self.original(element)).collect()
    }

    /// A bound on a layer's count. It is exact for a plain capacity.
    pub(super) fn most(&self, side: Side, layer: Agent) -> usize {
        let most = self.layers[side][layer.id().index()].most as usize;
        layer.plain_capacity().map_or(most, |capacity| capacity.min(most))
    }

    /// What a layer gains from one more element, when it holds `held`.
    #[inline]
    pub(super) fn gain(&self, objective: &Objective, side: Side, id: AgentId, held: usize) -> i64 {
        let layer = self.layers[side][id.index()];
        objective.gain(side, layer.owner, layer.earlier as usize + held)
    }

    pub(super) fn valuation(
        &self,
        objective: &Objective,
        side: Side,
    ) -> Result<Valuation<'_>, Error> {
        let valuation = Valuation::of_agents(self.market.side(side))
            .with_least(|layer| self.market.minimum(side, layer));
        if !objective.has_gains(side) {
            return Ok(valuation);
        }
        Ok(valuation.with_gains(|layer, held| self.gain(objective, side, layer, held))?)
    }
}
