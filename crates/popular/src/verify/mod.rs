//! Deciding whether a given matching is popular, in any of the paper's four senses.
//!
//! A polynomial test on the exchange graph comes first. Among all rivals, it confirms every notion
//! for a stable or popular answer of [`solve`](crate::solve) without minimums, and it decides
//! [`Notion::Popular`] where agents have capacities alone. What it leaves open goes to an exact
//! search, which can take exponential time.

mod all;
mod among_best;
mod graph;
mod labels;
mod network;
mod pace;
mod relaxation;
mod search;

use std::fmt;

pub use all::all;
use graph::ExchangeGraph;
use matroid_core::{Budget, ElementSet};
use pace::Pace;

use crate::best::Aims;
use crate::vote::{Election, Tie, Voting};
use crate::{Error, Market, Rule, Side, solve_within};

/// A sense in which a matching I loses no vote. Each of the paper's four implies the next.
///
/// With [ties kept](Market::keep_ties), only `Popular` and `WeaklyPopular` apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Notion {
    /// The weak vote of I against every J is at least 0.
    SuperPopular,
    /// The vote of I against every J is at least 0. An exchange within a kept tie abstains.
    #[default]
    Popular,
    /// The vote of every J against I is at most 0.
    Defendable,
    /// The weak vote of every J against I is at most 0.
    WeaklyDefendable,
    /// As `Popular`, but an exchange within a kept tie votes for I.
    WeaklyPopular,
}

impl fmt::Display for Notion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            ["super popular", "popular", "defendable", "weakly defendable", "weakly popular"]
                [*self as usize],
        )
    }
}

/// The matchings that may stand against the given one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rivals {
    /// Every matching, whatever the minimums.
    #[default]
    All,
    /// The matchings of the largest possible size.
    Largest,
    /// The matchings that miss the minimums by the least possible total.
    LeastShortfall,
}

/// The rivals of either entry point. [`Rivals`] has no variant with data, so that callers can cast it.
#[derive(Clone, Copy)]
enum Field {
    Plain(Rivals),
    Best(Aims),
}

/// The answer of a decider.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// No rival beats the matching.
    Holds(Reason),
    /// This rival beats it.
    Fails(Rival),
    /// The matching is not itself among the rivals: this one is larger, misses less, or
    /// does better on an aim, which [`Aims::difference`] names.
    Ineligible(ElementSet),
    /// The budget ended first. Nothing follows from that.
    Undecided,
}

/// Why no rival beats a matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// No chain or cycle of exchanges wins votes, which proves this notion: the one that was asked
    /// about, or one that implies it.
    NoWinningExchange(Notion),
    /// It is what this rule gives, and its certificate was checked.
    Certified(Rule),
    /// An exact search ruled out every rival.
    Search,
    /// The best rival, which a weighted intersection finds, does not win.
    BestRival,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoWinningExchange(notion) => {
                write!(f, "no chain or cycle of exchanges wins votes, so it is {notion}")
            }
            Self::Certified(rule) => {
                write!(f, "it is what the rule '{rule}' gives, and the certificate was checked")
            }
            Self::BestRival => f.write_str("the best rival wins no more votes than it loses"),
            Self::Search => f.write_str("an exact search ruled out every rival"),
        }
    }
}

/// A matching that beats the given one, with the vote recounted from the definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rival {
    matching: ElementSet,
    margin: i64,
    election: Election,
    /// The factor that turns the election's votes into votes for the rival.
    sign: i64,
}

impl Rival {
    /// The rival that wins this election of the given matching against it, if it does.
    pub(crate) fn against(matching: ElementSet, election: Election) -> Option<Self> {
        (election.total() < 0).then(|| Self {
            matching,
            margin: -election.total(),
            election,
            sign: -1,
        })
    }

    /// The rival matching.
    pub fn matching(&self) -> &ElementSet {
        &self.matching
    }

    /// The votes by which it wins: at least 1.
    pub fn margin(&self) -> i64 {
        self.margin
    }

    /// The election that the notion calls for: of the given matching against the rival for the two
    /// kinds of popularity, and the other way round for defendability.
    pub fn election(&self) -> &Election {
        &self.election
    }

    /// The net votes for the rival of each agent on a side whose pairs change.
    pub fn votes(&self, side: Side) -> impl Iterator<Item = (matroid_core::AgentId, i64)> + Clone {
        self.election.side(side).by_agent().iter().map(|&(agent, votes)| (agent, self.sign * votes))
    }
}

/// Decides the notion against all rivals, whatever the minimums. In a market that has some, you
/// most likely want [`decide_among`] with [`Rivals::LeastShortfall`].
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
/// As for [`decide`].
pub fn decide_among(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    rivals: Rivals,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    decide_in(market, matching, notion, Field::Plain(rivals), budget)
}

/// [`decide_among`] the matchings that are optimal for any minimums, and then for these aims.
///
/// # Errors
/// As for [`decide`], or if the weights overflow.
pub fn decide_among_best(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    aims: Aims,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    decide_in(market, matching, notion, Field::Best(aims), budget)
}

fn decide_in(
    market: &Market,
    matching: &ElementSet,
    notion: Notion,
    rivals: Field,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    market.check_matching(matching)?;
    let market = &*market.contracted();
    match Question::new(market, matching, notion, rivals)?.answer(budget) {
        Err(Error::Stopped(_)) => Ok(Verdict::Undecided),
        Ok(Verdict::Holds(Reason::NoWinningExchange(_))) if notion == Notion::WeaklyPopular => {
            Ok(Verdict::Holds(Reason::NoWinningExchange(notion)))
        }
        answer => answer,
    }
}

#[derive(Clone, Copy)]
struct Question<'a> {
    market: &'a Market,
    matching: &'a ElementSet,
    /// One of the paper's four.
    notion: Notion,
    rivals: Field,
    tie: Tie,
}

impl<'a> Question<'a> {
    fn new(
        market: &'a Market,
        matching: &'a ElementSet,
        notion: Notion,
        rivals: Field,
    ) -> Result<Self, Error> {
        let (notion, tie) = match notion {
            Notion::WeaklyPopular => (Notion::Popular, Tie::Stays),
            _ if notion != Notion::Popular && market.keeps_ties() => return Err(Error::Ties),
            _ => (notion, Tie::Abstains),
        };
        Ok(Self { market, matching, notion, rivals, tie })
    }

    fn answer(self, budget: &mut Budget) -> Result<Verdict, Error> {
        if let Field::Best(aims) = self.rivals {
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
        let pace = &mut Pace::new(budget);
        let graph = ExchangeGraph::new(self.market, self.matching, proves, self.tie, pace)?;
        let Some(change) = labels::winning_exchange(&graph, pace)? else {
            return Ok(Verdict::Holds(Reason::NoWinningExchange(proves)));
        };
        if let Some(rival) = self.recount(self.matching.symmetric_difference(&change))? {
            return Ok(Verdict::Fails(rival));
        }
        // What beats a matching in the ordinary vote does so in the weak one, and is easier to find.
        if self.notion == Notion::SuperPopular {
            let ordinary =
                ExchangeGraph::new(self.market, self.matching, Notion::Popular, self.tie, pace)?;
            if let Some(change) = labels::winning_exchange(&ordinary, pace)?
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
            Field::Plain(Rivals::Largest) => (self.market.without_minimums(), Rule::Largest),
            Field::Plain(Rivals::LeastShortfall) if self.market.has_minimums() => {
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
            let is_promised = self.notion != Notion::SuperPopular
                && (self.tie == Tie::Stays || !market.keeps_ties());
            if answer.matching() == self.matching && is_promised {
                return Ok(Some(Verdict::Holds(Reason::Certified(rule))));
            }
        }
        Ok(None)
    }

    /// Whether the other matching is as good as this one at what all the rivals have in common.
    fn is_level_with(self, other: &ElementSet) -> bool {
        let shortfalls = |set| Side::BOTH.map(|side| self.market.shortfall(side, set));
        match self.rivals {
            Field::Plain(Rivals::All) => true,
            Field::Plain(Rivals::Largest) => other.len() == self.matching.len(),
            Field::Plain(Rivals::LeastShortfall) => shortfalls(other) == shortfalls(self.matching),
            Field::Best(aims) => aims.difference(self.market, self.matching, other).is_none(),
        }
    }

    /// The candidate as a rival, if it is one and wins.
    fn recount(self, candidate: ElementSet) -> Result<Option<Rival>, Error> {
        let candidate = candidate.union(self.market.fixed());
        if self.market.check_matching(&candidate).is_err() || !self.is_level_with(&candidate) {
            return Ok(None);
        }
        let (election, sign) = self.elect(self.notion, &candidate)?;
        let margin = sign * election.total();
        Ok((margin > 0).then_some(Rival { matching: candidate, margin, election, sign }))
    }

    /// The election that a notion calls for, and the factor that makes its votes the candidate's.
    fn elect(self, notion: Notion, candidate: &ElementSet) -> Result<(Election, i64), Error> {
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
