//! Narrowing a face to the matchings that are optimal for one more objective.
//!
//! Under the prices of a proof, a matching is optimal exactly when it uses tight elements alone and
//! each layer's part is optimal for that layer. So each layer is cut by price. What is dearer than
//! its threshold must be filled, and what costs just that may have any count that the gains allow.

use std::cmp::Reverse;

use matroid_core::{Agent, Element, ElementSet, OrderedBuilder, OrderedMatroid};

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
        let mut numbers = vec![Element::default(); self.originals.len()];
        let mut originals = Vec::with_capacity(proof.tight.len());
        for element in proof.tight.iter() {
            numbers[element.index()] = Element::new(originals.len());
            originals.push(self.original(element));
        }
        let cut = |side: Side| {
            let mut cutter = Cutter {
                face: self,
                objective,
                side,
                matching,
                tight: &proof.tight,
                prices: &proof.prices[side],
                numbers: &numbers,
                builder: OrderedMatroid::builder(originals.len()),
                layers: Vec::new(),
                minimums: Vec::new(),
                contracted: Vec::new(),
            };
            let mut elements = Vec::new();
            for layer in self.market.side(side).agents() {
                cutter.cut(layer, &mut elements)?;
            }
            Ok::<_, Error>((cutter.builder.build()?, cutter.layers, cutter.minimums))
        };
        let (left, left_layers, left_minimums) = cut(Side::Left)?;
        let (right, right_layers, right_minimums) = cut(Side::Right)?;
        let market = Market::new(left, right)?
            .with_minimums(Side::Left, left_minimums)?
            .with_minimums(Side::Right, right_minimums)?;
        Ok(Self { market, originals, layers: [left_layers, right_layers] })
    }
}

/// Builds one side's new layers, agent by agent and dearest first.
struct Cutter<'a> {
    face: &'a Face,
    objective: &'a Objective<'a>,
    side: Side,
    matching: &'a ElementSet,
    tight: &'a ElementSet,
    prices: &'a Prices,
    /// The new number of each tight element.
    numbers: &'a [Element],
    builder: OrderedBuilder,
    layers: Vec<Layer>,
    minimums: Vec<usize>,
    /// The positions, in its whole list, that the owner at hand holds in its new layers so far.
    contracted: Vec<Element>,
}

impl Cutter<'_> {
    fn cut(&mut self, layer: Agent, elements: &mut Vec<Element>) -> Result<(), Error> {
        let old = self.face.layers[self.side][layer.id().index()];
        if self.layers.last().is_none_or(|last| last.owner != old.owner) {
            self.contracted.clear();
        }
        let (prices, threshold) = (self.prices, self.prices.thresholds[layer.id().index()]);
        // Under a capacity only members are dearer than the threshold, and one layer holds them all.
        let ceiling =
            if layer.plain_capacity().is_some() { threshold.saturating_add(1) } else { i64::MAX };
        let price = |element: &Element| prices.of_elements[element.index()].min(ceiling);
        elements.clear();
        elements.extend(layer.list().iter().filter(|&&e| self.tight.contains(e)));
        // The sort is stable, so each new layer keeps the order of the list.
        elements.sort_by_key(|element| Reverse(price(element)));

        let mut dearer = 0;
        for group in elements.chunk_by(|a, b| price(a) == price(b)) {
            let held = group.iter().filter(|&&e| self.matching.contains(e)).count();
            let (mut least, mut most) = (held, held);
            if price(&group[0]) == threshold {
                let is_even = |held: usize| {
                    self.face.gain(self.objective, self.side, layer.id(), dearer + held)
                        == -threshold
                };
                let minimum = self.face.market.minimum(self.side, layer.id());
                let bound = self.face.most(self.side, layer);
                while least > 0 && dearer + least > minimum && is_even(least - 1) {
                    least -= 1;
                }
                while most < group.len() && dearer + most < bound && is_even(most) {
                    most += 1;
                }
            }
            self.add(old, group, least, most)?;
            dearer += held;
        }
        Ok(())
    }

    /// Adds a layer that holds between `least` and `most` of these elements.
    fn add(
        &mut self,
        old: Layer,
        group: &[Element],
        least: usize,
        most: usize,
    ) -> Result<(), Error> {
        let whole = self.objective.market.side(self.side);
        let owner = whole.agent(old.owner);
        let position =
            |&element: &Element| Element::new(whole.locate(self.face.original(element)).1);
        let list = group.iter().map(|element| self.numbers[element.index()]);
        let held = group.iter().filter(|&&e| self.matching.contains(e));

        // No tight element is a loop, so any one of them is allowed, and so are all the members.
        if owner.plain_capacity().is_some() || most == 1 || held.clone().count() == group.len() {
            self.builder.add_capacity(list, most)?;
        } else {
            let kept: Vec<Element> = group.iter().map(position).collect();
            self.builder.add_minor(list, owner, &self.contracted, &kept, most)?;
        }
        let earlier = self.contracted.len() as u32;
        self.layers.push(Layer { owner: old.owner, earlier, most: most as u32 });
        self.minimums.push(least);
        self.contracted.extend(held.map(position));
        Ok(())
    }
}
