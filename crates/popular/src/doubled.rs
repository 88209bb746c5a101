//! The paper's extended instance, with two real copies of each element.

use matroid_core::ops::ParallelCopies;
use matroid_core::{Element, ElementSet, OrderedMatroid};

use crate::{Error, Level, Market, Side};

/// A market with an x-copy and a y-copy of each element. The proposing side prefers every x-copy
/// to every y-copy, and the other side the reverse.
///
/// Any kernel of it [projects](Self::project) to a maximum popular matching. [`solve`](crate::solve)
/// finds the same one without making the copies.
#[derive(Clone, Debug)]
pub struct Doubled {
    market: Market,
}

impl Doubled {
    /// Doubles the market, in linear time. Minimums are not carried over.
    ///
    /// # Errors
    /// If the copies cannot be numbered in 32 bits.
    pub fn new(market: &Market, proposer: Side) -> Result<Self, Error> {
        let size = market.size();
        let double = |side: Side| -> Result<OrderedMatroid, matroid_core::Error> {
            let original = market.side(side);
            ParallelCopies::new(original, 2)?;
            let mut builder = OrderedMatroid::builder(2 * size);
            let offsets = if side == proposer { [0, size] } else { [size, 0] };
            for agent in original.agents() {
                let copies =
                    |offset| agent.list().iter().map(move |e| Element::new(offset + e.index()));
                let matroid = ParallelCopies::new(agent.shared_matroid(), 2)?;
                builder.add_matroid(offsets.into_iter().flat_map(copies), matroid)?;
            }
            builder.build()
        };
        Ok(Self { market: Market::new(double(Side::Left)?, double(Side::Right)?)? })
    }

    /// The doubled market.
    pub fn market(&self) -> &Market {
        &self.market
    }

    /// The x-copy of an element of the original market.
    pub fn x(&self, element: Element) -> Element {
        element
    }

    /// The y-copy of an element of the original market.
    pub fn y(&self, element: Element) -> Element {
        Element::new(self.market.size() / 2 + element.index())
    }

    /// The element that a copy stands for, with level 0 for an x-copy and 1 for a y-copy.
    pub fn original(&self, copy: Element) -> (Element, Level) {
        copy.index()
            .checked_sub(self.market.size() / 2)
            .map_or((copy, 0), |index| (Element::new(index), 1))
    }

    /// The elements that have a copy in the set.
    pub fn project(&self, copies: &ElementSet) -> ElementSet {
        copies.iter().map(|copy| self.original(copy).0).collect()
    }
}
