//! What can be wished for.

use std::borrow::Borrow;

use popular::matroid_core::{AgentId, Element};
use popular::{Market, Side};

use crate::{Error, WishId};

/// The most periods that there can be.
pub const MOST_PERIODS: usize = 64;

/// What a [`Wish`] asks of its pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Demand {
    /// No more than so many. Such limits may cross.
    AtMost(usize),
    /// None, or at least so many.
    NoneOrAtLeast(usize),
    /// A minimum that can be missed. It counts towards the aim of the minimums.
    AtLeast(usize),
    /// All of them, or none.
    AllOrNone,
    /// They were in the side constraint's periods before, and count for the aim `keep` only there.
    HeldBefore,
}

/// A demand on some pairs of one agent.
///
/// That of a right agent holds in each period apart. A left agent can only have limits, which hold
/// for all periods together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wish {
    pub(crate) side: Side,
    pub(crate) pairs: Vec<Element>,
    pub(crate) demand: Demand,
    /// A bit for each period in which it holds.
    pub(crate) periods: u64,
}

impl Wish {
    /// A side constraint for every period.
    pub fn new(
        side: Side,
        pairs: impl IntoIterator<Item: Borrow<Element>>,
        demand: Demand,
    ) -> Self {
        let pairs = pairs.into_iter().map(|pair| *pair.borrow()).collect();
        Self { side, pairs, demand, periods: u64::MAX }
    }

    /// The same side constraint of a right agent, for the periods that pass the test.
    #[must_use]
    pub fn only_in(self, holds: impl Fn(usize) -> bool) -> Self {
        let periods = (0..MOST_PERIODS).filter(|&at| holds(at)).map(|at| 1u64 << at).sum();
        Self { periods, ..self }
    }

    /// The same side constraint in a market whose pairs have other numbers.
    #[must_use]
    pub fn renumbered(&self, number: impl Fn(Element) -> Element) -> Self {
        Self { pairs: self.pairs.iter().map(|&pair| number(pair)).collect(), ..*self }
    }

    /// The pairs that it is about.
    pub fn pairs(&self) -> &[Element] {
        &self.pairs
    }

    /// What it asks of them.
    pub fn demand(&self) -> Demand {
        self.demand
    }
}

/// A market, and what is wished of its matchings.
///
/// With several periods each pair of a matching is in one of them, and a left agent has at most one
/// pair in each. The market then has the limits for all periods together. The right side's minimums
/// there are only a bound, and those that count are the side constraints [`Demand::AtLeast`].
#[derive(Clone, Copy, Debug)]
pub struct Wishes<'a> {
    pub(crate) market: &'a Market,
    all: &'a [Wish],
    pub(crate) periods: usize,
}

/// The periods whose pairs a side constraint counts together: one, or `None` for all.
pub(crate) type Span = Option<usize>;

impl<'a> Wishes<'a> {
    /// Checks the side constraints against the market, in linear time. A round without periods has one.
    ///
    /// # Errors
    /// [`Error::Wish`] or [`Error::Periods`].
    pub fn new(market: &'a Market, all: &'a [Wish], periods: usize) -> Result<Self, Error> {
        if !(1..=MOST_PERIODS).contains(&periods) {
            return Err(Error::Periods(periods));
        }
        let this = Self { market, all, periods };
        let mut last_wish = vec![u32::MAX; market.size()];
        for (id, wish) in this.iter() {
            let mut is_new = |pair: &Element| {
                let last = last_wish.get_mut(pair.index());
                last.is_some_and(|last| std::mem::replace(last, id.0 as u32) != id.0 as u32)
            };
            let is_own =
                |&pair: &Element| market.side(wish.side).locate(pair).0 == this.owner(wish);
            let suits_its_side = wish.side == Side::Right
                || matches!(wish.demand, Demand::AtMost(_)) && wish.periods == u64::MAX;
            if !suits_its_side || !wish.pairs.iter().all(|pair| is_new(pair) && is_own(pair)) {
                return Err(Error::Wish(id));
            }
        }
        Ok(this)
    }

    /// The side constraints that are about any pair.
    pub(crate) fn iter(self) -> impl Iterator<Item = (WishId, &'a Wish)> {
        let numbered = self.all.iter().enumerate().map(|(at, wish)| (WishId(at), wish));
        numbered.filter(|(_, wish)| !wish.pairs.is_empty())
    }

    pub(crate) fn owner(self, wish: &Wish) -> AgentId {
        self.market.side(wish.side).locate(wish.pairs[0]).0
    }

    /// Each span in which the side constraint holds.
    pub(crate) fn spans(self, wish: &Wish) -> Vec<Span> {
        match wish.side {
            Side::Left => vec![None],
            Side::Right => {
                (0..self.periods).filter(|at| wish.periods >> at & 1 == 1).map(Some).collect()
            }
        }
    }
}
