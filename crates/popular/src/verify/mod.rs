//! Deciding whether a given matching is popular, in any of the paper's four senses.
//!
//! A polynomial test on the exchange graph comes first. Among all rivals, it confirms every notion
//! for a stable or popular answer of [`solve`](crate::solve) without minimums, and it decides
//! [`Notion::Popular`] where agents have capacities alone. What it leaves open goes to an exact
//! search, which can take exponential time.

mod all;
mod among_best;
mod budget_check;
mod drawing;
mod graph;
mod labels;
mod margin;
mod network;
mod question;
mod relaxation;
mod search;
mod verdict;

pub use all::all;
use budget_check::BudgetCheck;
pub use drawing::exchange_graph_dot;
use graph::ExchangeGraph;
pub use margin::{Margin, best_rival, best_rival_among};
use matroid_core::{Budget, ElementSet};
use question::Question;
pub use verdict::{Notion, Reason, Rival, Rivals, Verdict};

use crate::vote::Tie;
use crate::{Error, Market, Rule, Side, solve_within};

/// Decides the notion against all rivals, whatever the minimums. In a market that has some, you
/// most likely want [`decide_among`] with [`Rivals::LeastShortfall`].
///
/// Only matchings that hold the market's [fixed pairs](Market::with_fixed) are rivals. If it has any, a
/// verdict that holds says so with [`Reason::FixedPairs`].
///
/// A verdict that fails has the first rival that was found. [`best_rival`] finds the one that wins by the most.
///
/// A step of the budget is one node of the exact search. The test before it spends none, but a time
/// limit or an observer can end it. Its graph is linear in size for capacities, and has one circuit
/// for each element otherwise.
///
/// # Errors
/// If the set is not a matching, the notion does not apply to kept ties, or an oracle turns out to break the axioms.
pub fn decide(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    decide_among(market, matching, notion, Rivals::All, budget)
}

/// [`decide`], against some of the rivals only. This also solves the market, within the budget, to
/// see whether the matching is one of them.
///
/// # Errors
/// As for [`decide`], or if the weights of an aim overflow.
pub fn decide_among(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    rivals: Rivals,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    market.check_matching(matching)?;
    let market = &*market.contracted();
    let verdict = match Question::new(market, matching, notion, rivals)?.answer(budget) {
        Err(Error::Stopped(_)) => Verdict::Undecided,
        Ok(Verdict::Holds(Reason::NoWinningExchange(_))) if notion == Notion::WeaklyPopular => {
            Verdict::Holds(Reason::NoWinningExchange(notion))
        }
        answer => answer?,
    };
    Ok(verdict.among_holders_of(market.fixed()))
}

impl Question<'_> {
    fn answer(self, budget: &mut Budget) -> Result<Verdict, Error> {
        if let Rivals::Best(aims) = self.rivals {
            return self.answer_among_best(aims, budget);
        }
        match self.compare_with_rule(budget)? {
            Some(verdict) => Ok(verdict),
            None => self.look_for_a_rival(&ElementSet::new(), budget),
        }
    }

    /// Settles the question for a matching that is itself among the rivals. No rival has a pair
    /// that is `excluded`.
    fn look_for_a_rival(
        self,
        excluded: &ElementSet,
        budget: &mut Budget,
    ) -> Result<Verdict, Error> {
        let proves = self.notion.min(Notion::Popular);
        let budget_check = &mut BudgetCheck::new(budget);
        let graph = ExchangeGraph::new(self.market, self.matching, proves, self.tie, budget_check)?;
        let Some(change) = labels::winning_exchange(&graph, budget_check)? else {
            return Ok(Verdict::Holds(Reason::NoWinningExchange(proves)));
        };
        if let Some(rival) = self.recount(self.matching.symmetric_difference(&change))? {
            return Ok(Verdict::Fails(rival));
        }
        // What beats a matching in the ordinary vote does so in the weak one, and is easier to find.
        if self.notion == Notion::SuperPopular {
            let ordinary = ExchangeGraph::new(
                self.market,
                self.matching,
                Notion::Popular,
                self.tie,
                budget_check,
            )?;
            if let Some(change) = labels::winning_exchange(&ordinary, budget_check)?
                && let Some(rival) = self.recount(self.matching.symmetric_difference(&change))?
            {
                return Ok(Verdict::Fails(rival));
            }
        }
        Ok(search::run(self, &graph, excluded, budget)?
            .map_or(Verdict::Holds(Reason::Search), Verdict::Fails))
    }

    /// Settles the question for a matching that is not among the rivals, or that the rule for those
    /// rivals returns.
    fn compare_with_rule(self, budget: &mut Budget) -> Result<Option<Verdict>, Error> {
        let (market, rule) = match self.rivals {
            Rivals::Largest => (self.market.without_minimums(), Rule::Largest),
            Rivals::LeastShortfall if self.market.has_minimums() => {
                (self.market.clone(), Rule::Popular)
            }
            _ => return Ok(None),
        };
        for proposer in Side::BOTH {
            let answer = solve_within(&market, rule, proposer, budget)?;
            answer.check(&market).map_err(|_| matroid_core::Error::BrokenOracle)?;
            if !self.is_level_with(answer.matching()) {
                return Ok(Some(Verdict::Ineligible(answer.matching().clone())));
            }
            let is_promised = (self.notion != Notion::SuperPopular || rule == Rule::Largest)
                && (self.tie == Tie::Stays || !market.keeps_ties());
            if answer.matching() == self.matching && is_promised {
                return Ok(Some(Verdict::Holds(Reason::Certified(rule))));
            }
        }
        Ok(None)
    }
}
