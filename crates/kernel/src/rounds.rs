//! Fleiner's algorithm in rounds: the reference that the engine is tested against.

use matroid_core::{ElementSet, Matroid, OrderedMatroid};

use crate::{Market, Side};

/// The same kernel as [`find`](crate::find), by the algorithm as published: the proposing side
/// offers the optimal base of what has not been rejected, the other side keeps the optimal base of
/// the offers, and they repeat until nothing is rejected.
///
/// It uses the independence oracles and nothing else, O(n²) times for n elements.
pub fn rounds(market: &Market, proposer: Side) -> ElementSet {
    let mut available = ElementSet::full(market.size());
    loop {
        let offers = greedy(market.side(proposer), &available);
        let kept = greedy(market.side(proposer.other()), &offers);
        if kept == offers {
            return kept;
        }
        available = available.difference(&offers.difference(&kept));
    }
}

fn greedy(matroid: &OrderedMatroid, within: &ElementSet) -> ElementSet {
    let mut base = ElementSet::new();
    for &element in matroid.order().iter().filter(|&&e| within.contains(e)) {
        base.insert(element);
        if !matroid.is_independent(&base) {
            base.remove(element);
        }
    }
    base
}
