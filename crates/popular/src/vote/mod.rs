//! Votes between two independent sets I and J.
//!
//! A [`Pairing`] matches elements of I ∖ J with elements of J ∖ I. Each pair is a vote for the
//! better one's set, and each element that a set has in excess is a vote for it. The vote of I
//! against J takes the allowed pairing that is worst for I.
//!
//! ```
//! use popular::matroid_core::{OrderedMatroid, families::Uniform};
//! use popular::vote::{Voting, vote};
//!
//! // With room for two, each of these sets can be made to draw with the other, and one to win.
//! let agent = OrderedMatroid::new(Uniform::new(4, 2), [0, 1, 2, 3])?;
//! let (i, j) = ([0, 2].into(), [1, 3].into());
//! assert_eq!(vote(&agent, &i, &j, Voting::Feasible)?.total(), 0);
//! assert_eq!(vote(&agent, &j, &i, Voting::Feasible)?.total(), -2);
//! # Ok::<(), popular::Error>(())
//! ```

mod ballot;
mod minor;
mod pairing;
mod worst;

use std::collections::BTreeMap;

pub use ballot::Voting;
use ballot::require_independent;
pub(crate) use ballot::{Ballot, Tie};
use matroid_core::{AgentId, ElementSet, OrderedMatroid};
pub use minor::Minor;
pub use pairing::{Breach, Pairing};

use crate::{Error, Market, Rule, Side};

/// The vote of I against J in one ordered matroid, with the pairing that gives it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Vote {
    pairing: Pairing,
    by_agent: Vec<(AgentId, i64)>,
}

impl Vote {
    /// The votes for I less the votes for J.
    pub fn total(&self) -> i64 {
        self.by_agent.iter().map(|agent| agent.1).sum()
    }

    /// An allowed pairing that is worst for I.
    pub fn pairing(&self) -> &Pairing {
        &self.pairing
    }

    /// The net vote of each agent for whom the sets differ, in order. A pair across agents counts
    /// for the owner of its element of I.
    pub fn by_agent(&self) -> &[(AgentId, i64)] {
        &self.by_agent
    }

    /// The net vote of one agent. Takes logarithmic time.
    pub fn of(&self, agent: AgentId) -> i64 {
        self.by_agent
            .binary_search_by_key(&agent, |entry| entry.0)
            .map_or(0, |at| self.by_agent[at].1)
    }
}

/// The vote of `i` against `j`.
///
/// An agent with a capacity costs a sort of its differences. Any other costs its fundamental
/// circuits and one assignment problem. The weak vote is one assignment problem for all agents.
///
/// # Errors
/// If a set is dependent or out of range, or an oracle turns out to break the axioms.
pub fn vote(
    matroid: &OrderedMatroid,
    i: &ElementSet,
    j: &ElementSet,
    voting: Voting,
) -> Result<Vote, Error> {
    require_independent(matroid, [i, j])?;
    tally(Ballot::strict(matroid), i, j, voting)
}

/// [`vote`], for sets that are known to be independent.
fn tally(ballot: Ballot, i: &ElementSet, j: &ElementSet, voting: Voting) -> Result<Vote, Error> {
    let (matroid, pairing) = (ballot.matroid, worst::pairing(ballot, i, j, voting)?);
    let mut by_agent = BTreeMap::new();
    let mut cast =
        |element, votes| *by_agent.entry(matroid.locate(element).0).or_insert(0) += votes;
    i.symmetric_difference(j)
        .iter()
        .for_each(|element| cast(element, if i.contains(element) { 1 } else { -1 }));
    pairing.pairs().iter().for_each(|&(u, v)| cast(u, ballot.vote(u, v).into()));
    Ok(Vote { pairing, by_agent: by_agent.into_iter().collect() })
}

/// The votes of both sides of a market, for one matching against another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Election([Vote; 2]);

impl Election {
    /// The election of `i` against `j`, at the cost of two [`vote`]s. With
    /// [ties kept](Market::keep_ties), an exchange within a tie abstains.
    ///
    /// # Errors
    /// If a set is not a matching, or the vote is the weak one and ties are kept.
    pub fn new(
        market: &Market,
        i: &ElementSet,
        j: &ElementSet,
        voting: Voting,
    ) -> Result<Self, Error> {
        Self::with_ties(market, [i, j], voting, Tie::Abstains)
    }

    pub(crate) fn with_ties(
        market: &Market,
        [i, j]: [&ElementSet; 2],
        voting: Voting,
        tie: Tie,
    ) -> Result<Self, Error> {
        market.check_matching(i)?;
        market.check_matching(j)?;
        if voting == Voting::Weak && market.keeps_ties() {
            return Err(Error::Ties);
        }
        let side = |side| tally(Ballot::of(market, side, tie), i, j, voting);
        Ok(Self([side(Side::Left)?, side(Side::Right)?]))
    }

    /// The election of `i` against `j` in which only the left side votes, by its
    /// [ranks](Market::rank). Equal ones abstain.
    ///
    /// # Errors
    /// If a set is not a matching, or the market is not fit for [`one_sided`](crate::one_sided).
    pub fn of_left(market: &Market, i: &ElementSet, j: &ElementSet) -> Result<Self, Error> {
        require_fit(market)?;
        market.check_matching(i)?;
        market.check_matching(j)?;
        let ballot = Ballot {
            matroid: market.side(Side::Left),
            ties: Some((market, Side::Left, Tie::Abstains)),
        };
        let silent = Vote { pairing: Pairing::from_iter([]), by_agent: Vec::new() };
        Ok(Self([tally(ballot, i, j, Voting::Feasible)?, silent]))
    }

    /// The sum of the two sides' votes.
    pub fn total(&self) -> i64 {
        self.0.iter().map(Vote::total).sum()
    }

    /// One side's vote.
    pub fn side(&self, side: Side) -> &Vote {
        &self.0[side]
    }
}

/// Refuses a market on which the left side cannot vote alone.
pub(crate) fn require_fit(market: &Market) -> Result<(), Error> {
    if market.has_minimums() {
        return Err(Error::Minimums(Rule::OneSided));
    }
    let mut agents = market.side(Side::Left).agents();
    agents
        .find(|agent| agent.matroid().rank() > 1)
        .map_or(Ok(()), |agent| Err(Error::SeveralSeats(agent.id())))
}
