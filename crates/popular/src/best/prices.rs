//! Checking that shares of the weights prove a matching optimal. None of the solver is used.
//!
//! The proof gives the left side's share of each *matched* pair's weight, and the rest is the right
//! side's. That is a pair's *price* on that side. An unmatched pair's price is the most that it
//! could be worth to its agent without improving on what the agent holds. If the two prices of
//! every unmatched pair cover its weight, then the weights can be split so that each agent's part
//! is optimal for it alone, and so the matching is optimal for all. Those are the conditions D and E of
//! docs/proofs.md: the prices are made to meet E, and the sweep tests D.

use std::cmp::Reverse;
use std::ops::Range;

use matroid_core::weighted::LIMIT;
use matroid_core::{Agent, Element, ElementSet, parallel};

use super::face::{Entry, Face};
use super::layered::{Order, Split};
use super::objective::Objective;
use crate::Side;

/// The price of an element that its agent can never take.
const PRICELESS: i64 = i64::MAX;

/// The entries that a sweep takes at a time: one word of bits.
pub(super) const BLOCK: usize = usize::BITS as usize;

/// The shares do not prove what they should.
pub(super) struct Unproven;

/// A matched pair, by its place among the face's entries, with its price on each side.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) at: usize,
    pub(super) entry: Entry,
    pub(super) prices: [i64; 2],
}

/// What each pair of a face costs on each side, beside one matching.
pub(super) struct Prices {
    pub(super) matching: ElementSet,
    pub(super) members: Vec<Member>,
    /// For each layer, the price at which it would just take one more element, or give one up.
    pub(super) thresholds: [Vec<i64>; 2],
    /// By entry. Empty for a side of capacities, where every unmatched pair costs its layer's threshold.
    of_entries: [Vec<i64>; 2],
}

/// Prices that cover the weight of every pair of the face.
pub(super) struct Proof {
    pub(super) prices: Prices,
    /// The positions of the entries whose weight they cover exactly. No other is in an optimal matching.
    pub(super) tight: ElementSet,
}

/// These bounds keep every price far from `PRICELESS`, and from overflow.
fn bounded(number: i64, limit: i64) -> Result<i64, Unproven> {
    (-limit..=limit).contains(&number).then_some(number).ok_or(Unproven)
}

impl Prices {
    /// The split's matching must be within the face, and suit its layers.
    pub(super) fn new(face: &Face, objective: &Objective, split: Split) -> Result<Self, Unproven> {
        let Split { matching, shares } = split;
        let mut members = Vec::with_capacity(shares.len());
        for (at, share) in face.positions_of(&matching).into_iter().zip(shares) {
            let entry = face.entries[at];
            let (weight, share) =
                (bounded(objective.weight(entry), LIMIT)?, bounded(share, 4 * LIMIT)?);
            members.push(Member { at, entry, prices: [share, weight - share] });
        }
        let price = |side| {
            let thresholds = thresholds(face, objective, side, &members)?;
            let of_entries = price_entries(face, side, &members, &thresholds)?;
            Ok((thresholds, of_entries))
        };
        let (left, right) =
            parallel::join(face.entries.len(), || price(Side::Left), || price(Side::Right));
        let (left, right) = (left?, right?);
        Ok(Self { matching, members, thresholds: [left.0, right.0], of_entries: [left.1, right.1] })
    }

    /// The price of an unmatched entry, which has this place in the face.
    #[inline]
    pub(super) fn of_outsider(&self, side: Side, at: usize, entry: Entry) -> i64 {
        match self.of_entries[side].get(at) {
            Some(&price) => price,
            None => self.thresholds[side][entry.layer(side)],
        }
    }

    /// Both prices of each entry together, as if none were matched. The first has this place in the face.
    #[inline]
    pub(super) fn cover(&self, first: usize, entries: &[Entry], covers: &mut [i64]) {
        if self.of_entries.iter().all(Vec::is_empty) {
            let [left, right] = &self.thresholds;
            for (cover, entry) in covers.iter_mut().zip(entries) {
                *cover =
                    left[entry.layer(Side::Left)].saturating_add(right[entry.layer(Side::Right)]);
            }
            return;
        }
        for ((cover, &entry), at) in covers.iter_mut().zip(entries).zip(first..) {
            let [left, right] = Side::BOTH.map(|side| self.of_outsider(side, at, entry));
            *cover = left.saturating_add(right);
        }
    }

    /// Compares every unmatched pair with its weight. If one is not covered, the prices come back.
    pub(super) fn prove(self, face: &Face, objective: &Objective) -> Result<Proof, Box<Self>> {
        let size = face.entries.len();
        let sweep = |blocks: Range<usize>| {
            let (mut weights, mut covers) = ([0; BLOCK], [0; BLOCK]);
            let sweep_block = |block: usize| {
                let entries = &face.entries[BLOCK * block..size.min(BLOCK * (block + 1))];
                objective.weigh(entries, &mut weights);
                self.cover(BLOCK * block, entries, &mut covers);
                let mut tight = 0;
                for (bit, entry) in entries.iter().enumerate() {
                    let (cover, weight) = (covers[bit], bounded(weights[bit], LIMIT).ok()?);
                    if cover < weight && !self.matching.contains(entry.pair) {
                        return None;
                    }
                    tight |= usize::from(cover == weight) << bit;
                }
                Some(tight)
            };
            blocks.map(sweep_block).collect::<Option<Vec<usize>>>()
        };
        let pieces = parallel::map(size, parallel::pieces(size, size.div_ceil(BLOCK)), sweep);
        let Some(pieces) = pieces.into_iter().collect::<Option<Vec<_>>>() else {
            return Err(Box::new(self));
        };
        let mut tight = ElementSet::from_words(pieces.concat());
        tight.extend(self.members.iter().map(|member| Element::new(member.at)));
        Ok(Proof { prices: self, tight })
    }
}

impl Proof {
    /// Checks that the split's matching is optimal in the face.
    pub(super) fn check(
        face: &Face,
        objective: &Objective,
        split: Split,
    ) -> Result<Self, Unproven> {
        Prices::new(face, objective, split)?.prove(face, objective).or(Err(Unproven))
    }
}

fn thresholds(
    face: &Face,
    objective: &Objective,
    side: Side,
    members: &[Member],
) -> Result<Vec<i64>, Unproven> {
    let layers = &face.layers[side];
    let (mut counts, mut thresholds) = (vec![0; layers.len()], vec![PRICELESS; layers.len()]);
    for member in members {
        let layer = member.entry.layer(side);
        counts[layer] += 1;
        thresholds[layer] = thresholds[layer].min(member.prices[side]);
    }
    for ((layer, count), threshold) in layers.iter().zip(counts).zip(&mut thresholds) {
        let cheapest = *threshold;
        // A layer that may shrink must not gain by dropping its cheapest member.
        if count > layer.least && cheapest + objective.gain(side, *layer, count - 1) < 0 {
            return Err(Unproven);
        }
        // An element that fits must not be worth a swap, nor an addition.
        if count < layer.most {
            *threshold = cheapest.min(-objective.gain(side, *layer, count));
        }
    }
    Ok(thresholds)
}

/// The price of every entry on a side that has more than capacities, and otherwise nothing.
fn price_entries(
    face: &Face,
    side: Side,
    members: &[Member],
    thresholds: &[i64],
) -> Result<Vec<i64>, Unproven> {
    if face.is_plain(side) {
        return Ok(Vec::new());
    }
    let mut prices = Vec::from_iter(face.entries.iter().map(|entry| thresholds[entry.layer(side)]));
    members.iter().for_each(|member| prices[member.at] = member.prices[side]);
    let held = members.iter().map(|member| Element::new(member.at)).collect();
    let agents = face.side(side, &face.entries, Order::OfMatroids).or(Err(Unproven))?;
    for (agent, _) in agents.agents().zip(&face.layers[side]).filter(|(_, layer)| !layer.is_plain) {
        price_spanned(agent, &held, &mut prices);
    }
    Ok(prices)
}

/// An outsider, and the range in which the number of highest-priced members that span it is known to lie.
struct Outsider {
    position: Element,
    fewest: usize,
    most: usize,
}

/// Gives each outsider that the members span the price of the cheapest one that it could replace.
///
/// That member ends the shortest prefix of the members, by falling price, that spans it. All the
/// outsiders look for their prefixes together, by bisection, with one sweep for each halving.
fn price_spanned(layer: Agent, matching: &ElementSet, prices: &mut [i64]) {
    let at = |position: Element| layer.list()[position.index()].index();
    let (mut members, outsiders): (Vec<_>, Vec<_>) = Element::all(layer.list().len())
        .partition(|position| matching.contains(layer.list()[position.index()]));
    members.sort_by_key(|&member| Reverse(prices[at(member)]));
    let groups: Vec<&[Element]> =
        members.chunk_by(|&a, &b| prices[at(a)] == prices[at(b)]).collect();

    let unspanned = groups.len() + 1;
    let search = |position| Outsider { position, fewest: 0, most: unspanned };
    let mut open: Vec<Outsider> = outsiders.into_iter().map(search).collect();
    while !open.is_empty() {
        open.sort_by_key(|outsider| outsider.fewest);
        let (mut prefix, mut added) = (layer.matroid().empty_set(), 0);
        open.retain_mut(|outsider| {
            let middle = outsider.fewest.midpoint(outsider.most);
            groups[added..middle].iter().copied().flatten().for_each(|&e| _ = prefix.add(e));
            added = middle;
            if prefix.can_add(outsider.position) {
                outsider.fewest = middle + 1;
            } else {
                outsider.most = middle;
            }
            if outsider.fewest == outsider.most && outsider.most < unspanned {
                let last = outsider.most.checked_sub(1).map(|last| groups[last][0]);
                prices[at(outsider.position)] = last.map_or(PRICELESS, |last| prices[at(last)]);
            }
            outsider.fewest < outsider.most
        });
    }
}
