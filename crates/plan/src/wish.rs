//! What can be wished for.

use std::borrow::Borrow;

use popular::matroid_core::{AgentId, Element};
use popular::{Market, Side};
use smallvec::SmallVec;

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
/// That of a right agent holds in each period apart, and may be shared by several of them unless it is
/// [`Demand::AllOrNone`]. A left agent can only have limits. They count all periods together, unless they
/// hold [only in some](Self::only_in).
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

    /// The same side constraint, in each of the periods that pass the test.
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
            let is_of_one_agent = || this.agents(wish, wish.side).len() == 1;
            let suits_its_side = || match (wish.side, wish.demand) {
                (Side::Left, Demand::AtMost(_)) => is_of_one_agent(),
                (Side::Left, _) => false,
                (Side::Right, Demand::AllOrNone) => is_of_one_agent(),
                (Side::Right, _) => true,
            };
            if !wish.pairs.iter().all(&mut is_new) || !suits_its_side() {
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

    /// The agents on this side who have any of its pairs.
    pub(crate) fn agents(self, wish: &Wish, side: Side) -> SmallVec<[AgentId; 4]> {
        let mut agents = SmallVec::new();
        for &pair in &wish.pairs {
            let agent = self.market.side(side).locate(pair).0;
            if agents.last() != Some(&agent) {
                agents.push(agent);
            }
        }
        agents.sort_unstable();
        agents.dedup();
        agents
    }

    /// A bit for each period.
    pub(crate) fn every_period(self) -> u64 {
        u64::MAX >> (MOST_PERIODS - self.periods)
    }

    /// A bit for each period in which the side constraint holds, or `None` if it counts them together.
    pub(crate) fn periods_of(self, wish: &Wish) -> Option<u64> {
        let counts_together = wish.side == Side::Left && wish.periods == u64::MAX;
        (!counts_together).then_some(wish.periods & self.every_period())
    }

    /// Each span in which the side constraint holds.
    pub(crate) fn spans(self, wish: &Wish) -> impl Iterator<Item = Span> + use<> {
        spans(self.periods_of(wish))
    }
}

/// Each of the periods that have a bit, or else the one span of all periods.
pub(crate) fn spans(in_each_of: Option<u64>) -> impl Iterator<Item = Span> {
    let bits = in_each_of.unwrap_or(0);
    let up_to_the_last = 0..(u64::BITS - bits.leading_zeros()) as usize;
    let periods = up_to_the_last.filter(move |period| bits >> period & 1 == 1).map(Some);
    periods.chain(in_each_of.is_none().then_some(None))
}
