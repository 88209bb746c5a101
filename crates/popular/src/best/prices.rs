//! Checking that shares of the weights prove a matching optimal. None of the solver is used.
//!
//! The proof gives the left side's share of each *matched* pair's weight, and the rest is the right
//! side's. That is a pair's *price* on that side. An unmatched pair's price is the most that it
//! could be worth to its agent without improving on what the agent holds. If the two prices of
//! every unmatched pair cover its weight, then the weights can be split so that each agent's part
//! is optimal for it alone, and so the matching is optimal for all.

use std::cmp::Reverse;

use matroid_core::weighted::LIMIT;
use matroid_core::{Agent, Element, ElementSet};

use super::face::Face;
use super::objective::Objective;
use crate::Side;

/// The price of an element that its agent can never take.
const PRICELESS: i64 = i64::MAX;

/// The shares do not prove what they should.
pub(super) struct Unproven;

/// One side's prices.
pub(super) struct Prices {
    pub(super) of_elements: Vec<i64>,
    /// For each layer, the price at which it would just take one more element, or give one up.
    pub(super) thresholds: Vec<i64>,
}

/// A matching of a face with the prices that prove it optimal there.
pub(super) struct Proof {
    pub(super) prices: [Prices; 2],
    /// The matching, and the elements whose prices cover their weight exactly. No other element is
    /// in an optimal matching.
    pub(super) tight: ElementSet,
}

impl Proof {
    /// Checks the left side's shares of the weights of a matching that meets the face's minimums.
    pub(super) fn check(
        face: &Face,
        objective: &Objective,
        matching: &ElementSet,
        shares: impl Iterator<Item = i64>,
    ) -> Result<Self, Unproven> {
        // These bounds keep every price far from `PRICELESS`, and from overflow.
        let bounded = |number: i64, limit: i64| {
            (-limit..=limit).contains(&number).then_some(number).ok_or(Unproven)
        };
        let weight = |element| bounded(objective.weight(face.original(element)), LIMIT);

        let mut prices = [(); 2].map(|()| vec![PRICELESS; face.market.size()]);
        for (element, share) in matching.iter().zip(shares) {
            prices[Side::Left][element.index()] = bounded(share, 4 * LIMIT)?;
            prices[Side::Right][element.index()] = weight(element)? - share;
        }
        let [left, right] = prices;
        let left = Prices::complete(face, objective, Side::Left, matching, left)?;
        let right = Prices::complete(face, objective, Side::Right, matching, right)?;

        let mut tight = ElementSet::new();
        for element in Element::all(face.market.size()) {
            let [left, right] = [&left, &right].map(|side| side.of_elements[element.index()]);
            match left.saturating_add(right).cmp(&weight(element)?) {
                std::cmp::Ordering::Less => return Err(Unproven),
                std::cmp::Ordering::Equal => _ = tight.insert(element),
                std::cmp::Ordering::Greater => {}
            }
        }
        Ok(Self { prices: [left, right], tight })
    }
}

impl Prices {
    /// Adds the prices of the unmatched elements to those of the matched ones.
    fn complete(
        face: &Face,
        objective: &Objective,
        side: Side,
        matching: &ElementSet,
        mut prices: Vec<i64>,
    ) -> Result<Self, Unproven> {
        let layers = face.market.side(side);
        let mut holdings = vec![(0, PRICELESS); layers.agents().len()];
        for member in matching.iter() {
            let (count, cheapest) = &mut holdings[layers.locate(member).0.index()];
            (*count, *cheapest) = (*count + 1, prices[member.index()].min(*cheapest));
        }

        let mut thresholds = Vec::with_capacity(face.layers[side].len());
        for layer in layers.agents() {
            let (count, cheapest) = holdings[layer.id().index()];
            let gain = |held| face.gain(objective, side, layer.id(), held);

            // A layer that may shrink must not gain by dropping its cheapest member.
            if count > face.market.minimum(side, layer.id()) && cheapest + gain(count - 1) < 0 {
                return Err(Unproven);
            }
            // An element that fits must not be worth a swap, nor an addition.
            let may_grow = count < face.most(side, layer);
            thresholds.push(if may_grow { cheapest.min(-gain(count)) } else { cheapest });
        }
        for outsider in Element::all(prices.len()).filter(|&e| !matching.contains(e)) {
            prices[outsider.index()] = thresholds[layers.locate(outsider).0.index()];
        }
        for layer in layers.agents().filter(|layer| layer.plain_capacity().is_none()) {
            price_spanned(layer, matching, &mut prices);
        }
        Ok(Self { of_elements: prices, thresholds })
    }
}

/// An outsider, and the range in which the number of dearest members that span it is known to lie.
struct Outsider {
    position: Element,
    fewest: usize,
    most: usize,
}

/// Gives each outsider that the members span the price of the cheapest one that it could replace.
///
/// That member ends the shortest prefix of the members, dearest first, that spans it. All the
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
