//! One matching, one notion and its rivals, and the recount of a candidate from the definition.

use matroid_core::ElementSet;

use super::verdict::{Notion, Rival, Rivals};
use crate::vote::{Election, Tie, Voting};
use crate::{Error, Market, Side};

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub(super) market: &'a Market,
    pub(super) matching: &'a ElementSet,
    /// One of the paper's four.
    pub(super) notion: Notion,
    pub(super) rivals: Rivals,
    pub(super) tie: Tie,
}

impl<'a> Question<'a> {
    pub(super) fn new(
        market: &'a Market,
        matching: &'a ElementSet,
        notion: Notion,
        rivals: Rivals,
    ) -> Result<Self, Error> {
        let (notion, tie) = match notion {
            Notion::WeaklyPopular => (Notion::Popular, Tie::Stays),
            _ if notion != Notion::Popular && market.keeps_ties() => return Err(Error::Ties),
            _ => (notion, Tie::Abstains),
        };
        Ok(Self { market, matching, notion, rivals, tie })
    }

    /// Whether the other matching is as good as this one at what all the rivals have in common.
    pub(super) fn is_level_with(self, other: &ElementSet) -> bool {
        let shortfalls = |set| Side::BOTH.map(|side| self.market.shortfall(side, set));
        match self.rivals {
            Rivals::All => true,
            Rivals::Largest => other.len() == self.matching.len(),
            Rivals::LeastShortfall => shortfalls(other) == shortfalls(self.matching),
            Rivals::Best(aims) => aims.difference(self.market, self.matching, other).is_none(),
        }
    }

    /// The candidate as a rival, if it is one and wins.
    pub(super) fn recount(self, candidate: ElementSet) -> Result<Option<Rival>, Error> {
        let candidate = candidate.union(self.market.fixed());
        if self.market.check_matching(&candidate).is_err() || !self.is_level_with(&candidate) {
            return Ok(None);
        }
        let (election, sign) = self.elect(self.notion, &candidate)?;
        let margin = sign * election.total();
        Ok((margin > 0).then_some(Rival { matching: candidate, margin, election, sign }))
    }

    /// The election that a notion calls for, and the factor that makes its votes the candidate's.
    pub(super) fn elect(
        self,
        notion: Notion,
        candidate: &ElementSet,
    ) -> Result<(Election, i64), Error> {
        let voting = if matches!(notion, Notion::Popular | Notion::Defendable) {
            Voting::Feasible
        } else {
            Voting::Weak
        };
        let (i, j, sign) = if notion <= Notion::Popular {
            (self.matching, candidate, -1)
        } else {
            (candidate, self.matching, 1)
        };
        Ok((Election::with_ties(self.market, [i, j], voting, self.tie)?, sign))
    }
}
