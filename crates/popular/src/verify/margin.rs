//! The rival that wins by the most, which gives a matching's unpopularity margin.

use std::ops::RangeInclusive;

use matroid_core::{Budget, ElementSet, Matroid};

use super::budget_check::BudgetCheck;
use super::graph::ExchangeGraph;
use super::question::Question;
use super::verdict::{Notion, Rival, Rivals, Verdict};
use super::{decide_among, search};
use crate::best::Optimum;
use crate::{Error, Market, Side};

/// What is known of the most votes by which any rival beats a matching.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Margin {
    verdict: Verdict,
    at_most: i64,
}

impl Margin {
    /// The verdict. If it fails, it has the best rival that was found.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The range in which the margin lies. It starts at the margin of the rival, or at 0 if there is none.
    pub fn bounds(&self) -> RangeInclusive<i64> {
        self.verdict.rival().map_or(0, Rival::margin)..=self.at_most
    }

    /// The margin, unless the budget ended first or the matching is [ineligible](Verdict::Ineligible). It is 0
    /// if the notion holds.
    pub fn exact(&self) -> Option<i64> {
        let is_settled = matches!(self.verdict, Verdict::Holds(_) | Verdict::Fails(_));
        Some(self.at_most).filter(|at_most| is_settled && at_most == self.bounds().start())
    }
}

/// The rival that beats the matching by the most votes, among all that hold the fixed pairs.
///
/// For [`Notion::Popular`] in a one-to-one market it takes polynomial time: one cheapest circulation. In
/// general it is an exact search, which can take exponential time. A step of the budget is one cycle of
/// that circulation, or one node. If the budget ends, the result has the best rival so far and a bound.
///
/// ```
/// use popular::matroid_core::Budget;
/// use popular::verify::{Notion, best_rival};
///
/// let market = popular::Market::from_lists([[0], [1]], [[0], [1]])?;
/// let margin = best_rival(&market, &market.matching([])?, Notion::Popular, &mut Budget::unlimited())?;
/// assert_eq!(margin.exact(), Some(4));
/// # Ok::<(), popular::Error>(())
/// ```
///
/// # Errors
/// As for [`decide`](super::decide).
pub fn best_rival(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    budget: &mut Budget,
) -> Result<Margin, Error> {
    best_rival_among(market, matching, notion, Rivals::All, budget)
}

/// [`best_rival`], among some of the rivals only.
///
/// # Errors
/// As for [`decide_among`].
pub fn best_rival_among(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    rivals: Rivals,
    budget: &mut Budget,
) -> Result<Margin, Error> {
    let mut verdict = decide_among(market, matching, notion, rivals, budget)?;
    let market = &*market.contracted();
    // Each pair of a rival wins at most one vote on each side.
    let most_pairs = market.side(Side::Left).rank().min(market.side(Side::Right).rank());
    let mut at_most = if verdict.holds() { 0 } else { 2 * most_pairs as i64 };
    if let Verdict::Fails(rival) = &mut verdict {
        match Question::new(market, matching, notion, rivals)?.maximise(rival, &mut at_most, budget)
        {
            Ok(()) | Err(Error::Stopped(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Margin { verdict, at_most })
}

impl Question<'_> {
    /// Improves the rival and the bound, both of which stay valid if the budget ends.
    fn maximise(self, best: &mut Rival, bound: &mut i64, budget: &mut Budget) -> Result<(), Error> {
        let Rivals::Best(aims) = self.rivals else {
            return self.maximise_without(&ElementSet::new(), best, bound, budget);
        };
        let layered = Optimum::find(self.market, aims, budget)?.layered;
        if !matches!(self.notion, Notion::Popular | Notion::Defendable) {
            let possible = layered.outside(&ElementSet::full(layered.market().size()));
            let excluded = ElementSet::full(self.market.size()).difference(&possible);
            return self.maximise_without(&excluded, best, bound, budget);
        }
        // Feasible pairings between optimal matchings stay within the layers, so the votes are the same there.
        let (market, matching) = (layered.market(), &layered.inside(self.matching));
        let within = Question { market, matching, rivals: Rivals::LeastShortfall, ..self };
        let same = |rival: Option<Rival>| rival.ok_or(matroid_core::Error::BrokenOracle);
        let mut inner = same(within.recount(layered.inside(best.matching()))?)?;
        let outcome = within.maximise(&mut inner, bound, budget);
        *best = same(self.recount(layered.outside(inner.matching()))?)?;
        outcome
    }

    fn maximise_without(
        self,
        excluded: &ElementSet,
        best: &mut Rival,
        bound: &mut i64,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (counted, check) = (self.notion.min(Notion::Popular), &mut BudgetCheck::new(budget));
        let graph = ExchangeGraph::new(self.market, self.matching, counted, self.tie, check)?;
        search::maximise(self, &graph, excluded, (best, bound), budget)
    }
}
