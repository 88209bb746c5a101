//! Narrowing a face to the matchings that are optimal for one more objective.
//!
//! Under the prices of a proof, a matching is optimal exactly when it uses tight elements alone and
//! each layer's part is optimal for that layer. So each layer is cut by price. What is dearer than
//! its threshold must be filled, and what costs just that may have any count that the gains allow.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use matroid_core::numbering::Numbering;
use matroid_core::{Agent, AgentId, Element, ElementSet, OrderedBuilder, OrderedMatroid};

use super::face::{Face, Layer};
use super::objective::Objective;
use super::prices::{Prices, Proof};
use crate::{Error, Market, Side};

impl Face {
    /// The face of the matchings that are as good as this one, which the proof shows to be optimal.
    pub(super) fn narrow(
        &self,
        objective: &Objective,
        matching: &ElementSet,
        proof: &Proof,
    ) -> Result<Self, Error> {
        let originals: Vec<Element> =
            proof.tight.iter().map(|element| self.original(element)).collect();
        let [left, right] = Side::BOTH.map(|side| {
            let pricing = Pricing { face: self, objective, side, prices: &proof.prices[side] };
            if pricing.cuts_nothing(&proof.tight) {
                Ok(pricing.recount(matching))
            } else {
                Cutter::new(pricing, matching, &proof.tight).cut_all()
            }
        });
        let (left, right) = (left?, right?);
        let market = Market::new(left.matroid, right.matroid)?
            .with_minimums(Side::Left, left.minimums)?
            .with_minimums(Side::Right, right.minimums)?;
        Ok(Self { market, originals, layers: [left.layers, right.layers] })
    }
}

/// One side of the narrower face.
struct Narrowed {
    matroid: OrderedMatroid,
    layers: Vec<Layer>,
    minimums: Vec<usize>,
}

/// One side of the wider face, with its prices.
#[derive(Clone, Copy)]
struct Pricing<'a> {
    face: &'a Face,
    objective: &'a Objective<'a>,
    side: Side,
    prices: &'a Prices,
}

impl Pricing<'_> {
    /// Whether every element stays, and costs its layer's threshold. That is usual for the aim
    /// `size`, which sees the largest face.
    fn cuts_nothing(self, tight: &ElementSet) -> bool {
        let layers = self.face.market.side(self.side);
        let is_at_threshold = |element: Element| {
            let (layer, _) = layers.locate(element);
            self.prices.of_elements[element.index()] == self.prices.thresholds[layer.index()]
        };
        tight.len() == self.face.market.size() && tight.iter().all(is_at_threshold)
    }

    /// The same layers, with new bounds on their counts. They share their lists with the old ones.
    fn recount(self, matching: &ElementSet) -> Narrowed {
        let matroid = self.face.market.side(self.side);
        let (mut layers, mut minimums) = (self.face.layers[self.side].clone(), Vec::new());
        for (layer, held) in matroid.agents().zip(matroid.counts(matching)) {
            let counts = self.equally_good_counts(layer, held, 0..=layer.list().len());
            minimums.push(*counts.start());
            layers[layer.id().index()].most = *counts.end() as u32;
        }
        // A bound that stands already is not laid on again, or a matroid would gain a wrapper each time.
        let limit = |layer: AgentId| {
            let [old, new] =
                [&self.face.layers[self.side], &layers].map(|all| all[layer.index()].most);
            if new < old { new as usize } else { usize::MAX }
        };
        let matroid = matroid.truncate_agents(limit);
        Narrowed { matroid, layers, minimums }
    }

    /// The counts around `held`, and within `bounds`, that the layer likes as much when each
    /// element that it takes or drops costs its threshold.
    fn equally_good_counts(
        self,
        layer: Agent,
        held: usize,
        bounds: RangeInclusive<usize>,
    ) -> RangeInclusive<usize> {
        let threshold = self.prices.thresholds[layer.id().index()];
        let breaks_even =
            |held| self.face.gain(self.objective, self.side, layer.id(), held) == -threshold;
        let floor = self.face.market.minimum(self.side, layer.id()).max(*bounds.start());
        let ceiling = self.face.most(self.side, layer).min(*bounds.end());
        let (mut least, mut most) = (held, held);
        while least > floor && breaks_even(least - 1) {
            least -= 1;
        }
        while most < ceiling && breaks_even(most) {
            most += 1;
        }
        least..=most
    }
}

/// Builds one side's new layers, agent by agent and dearest first.
struct Cutter<'a> {
    pricing: Pricing<'a>,
    matching: &'a ElementSet,
    tight: &'a ElementSet,
    /// Of the tight elements.
    numbering: Numbering,
    builder: OrderedBuilder,
    layers: Vec<Layer>,
    minimums: Vec<usize>,
    /// How many pairs the owner at hand holds in its new layers so far.
    earlier: usize,
    /// Their positions in its whole list, if it has more than a capacity.
    contracted: Vec<Element>,
}

/// A tight element of the layer that is being cut.
#[derive(Clone, Copy)]
struct Entry {
    element: Element,
    price: i64,
    is_held: bool,
}

impl<'a> Cutter<'a> {
    fn new(pricing: Pricing<'a>, matching: &'a ElementSet, tight: &'a ElementSet) -> Self {
        Self {
            pricing,
            matching,
            tight,
            numbering: Numbering::new(pricing.face.market.size(), tight),
            builder: OrderedMatroid::builder(tight.len()),
            layers: Vec::new(),
            minimums: Vec::new(),
            earlier: 0,
            contracted: Vec::new(),
        }
    }

    fn cut_all(mut self) -> Result<Narrowed, Error> {
        let mut entries = Vec::new();
        for layer in self.pricing.face.market.side(self.pricing.side).agents() {
            self.cut(layer, &mut entries)?;
        }
        Ok(Narrowed {
            matroid: self.builder.build()?,
            layers: self.layers,
            minimums: self.minimums,
        })
    }

    fn cut(&mut self, layer: Agent, entries: &mut Vec<Entry>) -> Result<(), Error> {
        let Pricing { face, side, prices, .. } = self.pricing;
        let owner = face.owner(side, layer.id());
        if self.layers.last().is_none_or(|last| last.owner != owner) {
            self.earlier = 0;
            self.contracted.clear();
        }
        let threshold = prices.thresholds[layer.id().index()];
        // Under a capacity only members are dearer than the threshold, and one layer holds them all.
        let ceiling =
            if layer.plain_capacity().is_some() { threshold.saturating_add(1) } else { i64::MAX };
        entries.clear();
        let tight = layer.list().iter().filter(|&&element| self.tight.contains(element));
        entries.extend(tight.map(|&element| Entry { element, price: 0, is_held: false }));
        // A loop without a branch, so that its cache misses overlap.
        for entry in entries.iter_mut() {
            entry.price = prices.of_elements[entry.element.index()].min(ceiling);
            entry.is_held = self.matching.contains(entry.element);
        }
        // The sort is stable, so each new layer keeps the order of the list.
        entries.sort_by_key(|entry| Reverse(entry.price));

        let mut dearer = 0;
        for group in entries.chunk_by(|a, b| a.price == b.price) {
            let held = group.iter().filter(|entry| entry.is_held).count();
            let counts = if group[0].price == threshold {
                let all = self.pricing.equally_good_counts(
                    layer,
                    dearer + held,
                    dearer..=dearer + group.len(),
                );
                all.start() - dearer..=all.end() - dearer
            } else {
                held..=held
            };
            self.add(owner, group, held, counts)?;
            dearer += held;
        }
        Ok(())
    }

    /// Adds a layer of these entries, of which the matching has `held`.
    fn add(
        &mut self,
        owner: AgentId,
        group: &[Entry],
        held: usize,
        counts: RangeInclusive<usize>,
    ) -> Result<(), Error> {
        let (least, most) = counts.into_inner();
        self.layers.push(Layer { owner, earlier: self.earlier as u32, most: most as u32 });
        self.minimums.push(least);
        self.earlier += held;

        let Pricing { face, objective, side, .. } = self.pricing;
        let whole = objective.market.side(side);
        let list = group.iter().map(|entry| self.numbering.number(entry.element));
        if whole.agent(owner).plain_capacity().is_some() {
            self.builder.add_capacity(list, most)?;
            return Ok(());
        }
        let position = |entry: &Entry| Element::new(whole.locate(face.original(entry.element)).1);
        // No tight element is a loop, so any one of them is allowed, and so are all the members.
        if most == 1 || held == group.len() {
            self.builder.add_capacity(list, most)?;
        } else {
            let kept: Vec<Element> = group.iter().map(position).collect();
            self.builder.add_minor(list, whole.agent(owner), &self.contracted, &kept, most)?;
        }
        self.contracted.extend(group.iter().filter(|entry| entry.is_held).map(position));
        Ok(())
    }
}
