//! Weighted matroid intersection, with a weight splitting as its proof.
//!
//! Split each weight into a share for the first matroid and one for the second. A common
//! independent set that is heaviest for each matroid alone, under its own shares, is heaviest for
//! both. Frank (1981) showed that such a splitting always exists, in integers.
//!
//! ```
//! use matroid_core::families::{Graphic, Uniform};
//! use matroid_core::weighted::{self, Valuation};
//! use matroid_core::{Budget, ElementSet};
//!
//! // At most three edges without a cycle. Edges 0, 1 and 2 form a triangle.
//! let graph = Graphic::new([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "e")]);
//! let three = Uniform::new(5, 3);
//! let weights = [9, 8, 7, 2, -1];
//!
//! let (first, second) = (Valuation::new(&graph), Valuation::new(&three));
//! let best = weighted::heaviest(&first, &second, &weights, &mut Budget::unlimited())?;
//! assert_eq!((best.set(), best.weight()), (&ElementSet::from([0, 1, 3]), 19));
//! weighted::check(&first, &second, &weights, best.set(), best.shares())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod circuits;
mod components;
mod exchange;
mod layers;
mod network;
mod paths;
mod valuation;

pub use check::{Flaw, check};
use exchange::Exchanges;
use network::Network;
pub use paths::LIMIT;
pub use valuation::Valuation;

use crate::{Budget, ElementSet, Error};

/// A heaviest common independent set, with the splitting that proves it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Heaviest {
    set: ElementSet,
    shares: Vec<i64>,
    weight: i128,
}

impl Heaviest {
    /// The common independent set.
    pub fn set(&self) -> &ElementSet {
        &self.set
    }

    /// The first matroid's share of each element's weight. The rest is the second's.
    pub fn shares(&self) -> &[i64] {
        &self.shares
    }

    /// The weights of the set, plus the agents' gains.
    pub fn weight(&self) -> i128 {
        self.weight
    }
}

/// A common independent set of the greatest weight, given a weight for each element.
///
/// If all agents have capacities, laminar quotas or slots, this is a minimum-cost flow, and takes a few
/// dozen passes over the elements in practice. Any other matroid is asked for fundamental
/// circuits, through its own [`IndependentSet`](crate::change::IndependentSet) or its bare oracle.
/// A step of the budget is one node of a search.
///
/// # Errors
/// [`Error::Overflow`] if a weight or a price is beyond [`LIMIT`], [`Error::Unmet`] if no set has
/// the least counts, and [`Error::Stopped`]. Also if the sizes differ, or an oracle turns out to
/// break the axioms.
pub fn heaviest(
    first: &Valuation,
    second: &Valuation,
    weights: &[i64],
    budget: &mut Budget,
) -> Result<Heaviest, Error> {
    Error::check_size(first.size(), second.size())?;
    Error::check_size(first.size(), weights.len())?;
    let numbers = weights.iter().chain(first.all_gains()).chain(second.all_gains());
    let magnitude = numbers.map(|number| number.unsigned_abs()).max().unwrap_or(0);
    if magnitude > LIMIT.unsigned_abs() {
        return Err(Error::Overflow);
    }

    let (set, shares) = if let Some(mut network) = Network::new([first, second], weights)? {
        let prices = paths::balance(&mut network, magnitude, budget)?;
        (network.set(), network.shares(&prices))
    } else if first.general_elements() <= second.general_elements() {
        by_exchanges([first, second], weights, magnitude, budget)?
    } else {
        // The search asks more of its first side, so the simpler one goes there.
        let (set, theirs) = by_exchanges([second, first], weights, magnitude, budget)?;
        (set, weights.iter().zip(theirs).map(|(weight, theirs)| weight - theirs).collect())
    };

    let weight: i128 = set.iter().map(|e| i128::from(weights[e.index()])).sum();
    let weight = weight + first.gain_of(&set) + second.gain_of(&set);
    Ok(Heaviest { set, shares, weight })
}

fn by_exchanges(
    sides: [&Valuation; 2],
    weights: &[i64],
    magnitude: u64,
    budget: &mut Budget,
) -> Result<(ElementSet, Vec<i64>), Error> {
    let mut exchanges = Exchanges::new(sides, weights)?;
    let prices = paths::balance(&mut exchanges, magnitude, budget)?;
    Ok((exchanges.set(), exchanges.shares(&prices)))
}

/// The finest splitting of weights that are all 0, as the first side's shares. Gains play no part.
///
/// Every common independent set with the least counts is heaviest under it, as the given one is.
/// It is *strict*: an element that is in no such set, or in all of them, cannot change places on
/// equal terms on both sides. That is the Dulmage–Mendelsohn decomposition, as prices. It takes
/// linear time for capacities and laminar quotas, one flow for slots, and a circuit for each element otherwise.
///
/// # Errors
/// If the sizes differ, the set is dependent, or it misses a least count.
pub fn strict_shares(
    first: &Valuation,
    second: &Valuation,
    set: &ElementSet,
) -> Result<Vec<i64>, Error> {
    Error::check_size(first.size(), second.size())?;
    first.check_feasible(set)?;
    second.check_feasible(set)?;
    let zeros = vec![0; first.size()];
    if let Some(mut network) = Network::new([first, second], &zeros)? {
        network.hold(set)?;
        let order = components::order(&mut network);
        return Ok(network.strict_shares(&order));
    }
    let mut exchanges = Exchanges::new([first, second], &zeros)?;
    exchanges.hold(set)?;
    let order = components::order(&mut exchanges);
    Ok(exchanges.shares(&order))
}
