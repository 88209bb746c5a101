//! Which pairings are allowed, and what one exchange counts for.

use matroid_core::{Element, ElementSet, Matroid, OrderedMatroid};

use crate::{Error, Market, Side};

/// Which of the paper's conditions a pairing must meet. [`Breach`](super::Breach) lists them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Voting {
    /// All five: the paper's vote(I, J).
    #[default]
    Feasible,
    /// All but (3), as in Kamiyama's model.
    Kamiyama,
    /// Only (1) and (2): the weak vote. It may pair across agents, and compares by the
    /// side's whole [order](OrderedMatroid::order).
    Weak,
}

/// How one side votes on an exchange.
#[derive(Clone, Copy)]
pub(crate) struct Ballot<'a> {
    pub(super) matroid: &'a OrderedMatroid,
    /// The market and the side whose equal ranks are ties, and a tie's vote for I.
    pub(super) ties: Option<(&'a Market, Side, Tie)>,
}

/// What an exchange within a tie counts for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tie {
    Abstains = 0,
    /// It votes for the first of the two matchings.
    Stays = 1,
}

impl<'a> Ballot<'a> {
    pub(super) fn strict(matroid: &'a OrderedMatroid) -> Self {
        Self { matroid, ties: None }
    }

    pub(crate) fn of(market: &'a Market, side: Side, tie: Tie) -> Self {
        Self {
            matroid: market.side(side),
            ties: market.keeps_ties().then_some((market, side, tie)),
        }
    }

    /// The vote for keeping `u` in place of `v`.
    #[inline]
    pub(crate) fn vote(self, u: Element, v: Element) -> i8 {
        match self.ties {
            Some((market, side, tie)) if market.rank(side, u) == market.rank(side, v) => tie as i8,
            _ if self.matroid.prefers(u, v) => 1,
            _ => -1,
        }
    }

    pub(crate) fn can_abstain(self) -> bool {
        self.ties.is_some_and(|ties| ties.2 == Tie::Abstains)
    }
}

pub(super) fn require_independent(
    matroid: &OrderedMatroid,
    sets: [&ElementSet; 2],
) -> Result<(), Error> {
    match sets.into_iter().find(|set| !matroid.is_independent(set)) {
        Some(set) => Err(matroid_core::Error::Dependent(set.clone()).into()),
        None => Ok(()),
    }
}
