//! Narrowing a face to the matchings that are optimal for one more objective.
//!
//! Under the prices of a proof, a matching is optimal exactly when it uses tight elements alone and
//! each layer's part is optimal for that layer. So each layer is cut by price. What is dearer than
//! its threshold must be filled, and moves to new layers. What costs just that stays, and may have
//! any count that the gains allow.

use std::cmp::Reverse;

use matroid_core::Element;

use super::face::{Face, Layer};
use super::objective::Objective;
use super::prices::Proof;
use crate::Side;

/// A tight pair that costs more than its layer's threshold.
#[derive(Clone, Copy)]
struct Dear {
    /// Its place among the face's entries.
    at: usize,
    layer: usize,
    price: i64,
    is_held: bool,
}

/// One side's price of every pair that was tight for an objective. Those prices are the same for every
/// optimal matching, so they prove whichever is chosen later.
pub(super) struct PriceList {
    thresholds: Vec<i64>,
    /// The pairs that cost more, in increasing order, each with its price and its new layer.
    moved: Vec<(Element, i64, usize)>,
}

impl PriceList {
    /// The price of a pair that was in this layer, and the layer that it was in afterwards.
    pub(super) fn follow(&self, pair: Element, layer: usize) -> (i64, usize) {
        match self.moved.binary_search_by_key(&pair, |moved| moved.0) {
            Ok(at) => (self.moved[at].1, self.moved[at].2),
            Err(_) => (self.thresholds[layer], layer),
        }
    }
}

impl Face<'_> {
    /// Keeps the matchings that are as good as the proof's. Returns the left side's prices.
    pub(super) fn narrow(&mut self, objective: &Objective, proof: Proof) -> PriceList {
        let [mut moved, _] = Side::BOTH.map(|side| {
            let dear = self.dear_pairs(side, &proof);
            let moved = self.cut_off(side, dear);
            self.bound_counts(side, objective, &proof);
            moved
        });
        for (kept, at) in proof.tight.iter().map(Element::index).enumerate() {
            if kept < at {
                self.entries[kept] = self.entries[at];
            }
        }
        self.entries.truncate(proof.tight.len());
        self.matching = proof.prices.matching;
        let [thresholds, _] = proof.prices.thresholds;
        moved.sort_unstable();
        PriceList { thresholds, moved }
    }

    fn dear_pairs(&self, side: Side, proof: &Proof) -> Vec<Dear> {
        let prices = &proof.prices;
        let mut dear = Vec::new();
        let mut consider = |pair: Dear| {
            if pair.price > prices.thresholds[side][pair.layer] {
                dear.push(pair);
            }
        };
        for member in &prices.members {
            let (at, layer) = (member.at, member.entry.layer(side));
            consider(Dear { at, layer, price: member.prices[side], is_held: true });
        }
        // Under a capacity only members are dear.
        if !self.is_plain(side) {
            for at in proof.tight.iter().map(Element::index) {
                let entry = self.entries[at];
                if !prices.matching.contains(entry.pair) {
                    let price = prices.of_outsider(side, at, entry);
                    consider(Dear { at, layer: entry.layer(side), price, is_held: false });
                }
            }
        }
        dear
    }

    /// Gives the dear pairs new layers, one for each price and the dearest first.
    fn cut_off(&mut self, side: Side, mut dear: Vec<Dear>) -> Vec<(Element, i64, usize)> {
        let layers = &mut self.layers[side];
        // Under a capacity all of them must be held, so one layer will do.
        let plain = Vec::from_iter(layers.iter().map(|layer| layer.is_plain));
        let group =
            |pair: &Dear| (pair.layer, Reverse(if plain[pair.layer] { 0 } else { pair.price }));
        dear.sort_unstable_by_key(group);

        let mut moved = Vec::with_capacity(dear.len());
        for pairs in dear.chunk_by(|a, b| group(a) == group(b)) {
            let held = pairs.iter().filter(|pair| pair.is_held).count() as u32;
            let rest = &mut layers[pairs[0].layer];
            let is_plain = held == 1 || held as usize == pairs.len();
            let new = Layer { least: held, most: held, is_plain, ..*rest };
            rest.earlier += held;
            (rest.least, rest.most) = (rest.least.saturating_sub(held), rest.most - held);
            for pair in pairs {
                let entry = &mut self.entries[pair.at];
                entry.layers[side] = layers.len() as u32;
                moved.push((entry.pair, pair.price, layers.len()));
            }
            layers.push(new);
        }
        moved
    }

    /// Leaves each old layer the counts, around its own, that it likes as much when each element
    /// that it takes or drops costs its threshold.
    fn bound_counts(&mut self, side: Side, objective: &Objective, proof: &Proof) {
        let (layers, thresholds) = (&mut self.layers[side], &proof.prices.thresholds[side]);
        let mut counts = vec![0; layers.len()];
        for member in &proof.prices.members {
            counts[self.entries[member.at].layer(side)] += 1;
        }
        for ((layer, held), &threshold) in layers.iter_mut().zip(counts).zip(thresholds) {
            let breaks_even = |held| objective.gain(side, *layer, held) == -threshold;
            let (mut least, mut most) = (held, held);
            while least > layer.least && breaks_even(least - 1) {
                least -= 1;
            }
            while most < layer.most && breaks_even(most) {
                most += 1;
            }
            (layer.least, layer.most) = (least, most);
            // No tight element is a loop, so any one of them is allowed.
            layer.is_plain |= most <= 1;
        }
    }
}
