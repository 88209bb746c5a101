//! What a decider is asked, and what it answers.

use std::fmt;

use matroid_core::ElementSet;

use crate::best::Aims;
use crate::vote::Election;
use crate::{Rule, Side};

/// A sense in which a matching I loses no vote. Each of the paper's four implies the next.
///
/// With [ties kept](crate::Market::keep_ties), only `Popular` and `WeaklyPopular` apply.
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Rivals {
    /// Every matching, whatever the minimums.
    #[default]
    All,
    /// The matchings of the largest possible size.
    Largest,
    /// The matchings that miss the minimums by the least possible total.
    LeastShortfall,
    /// The matchings that are optimal for any minimums, and then for these aims.
    Best(Aims),
}

/// The answer of a decider.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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

impl Verdict {
    /// Whether it is known that no rival beats the matching. An undecided verdict does not hold.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds(_))
    }

    /// The rival that beats the matching, if one was found.
    pub fn rival(&self) -> Option<&Rival> {
        if let Self::Fails(rival) = self { Some(rival) } else { None }
    }

    /// The same verdict for a market with these fixed pairs, which every rival holds.
    pub(crate) fn among_holders_of(self, fixed: &ElementSet) -> Self {
        if self.holds() && !fixed.is_empty() { Self::Holds(Reason::FixedPairs) } else { self }
    }
}

/// Why no rival beats a matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
    /// The market has fixed pairs, and no rival that holds them all beats the matching. One without them may.
    FixedPairs,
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
            Self::FixedPairs => f.write_str("no rival that holds the fixed pairs beats it"),
            Self::Search => f.write_str("an exact search ruled out every rival"),
        }
    }
}

/// A matching that beats the given one, with the vote recounted from the definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rival {
    pub(super) matching: ElementSet,
    pub(super) margin: i64,
    pub(super) election: Election,
    /// The factor that turns the election's votes into votes for the rival.
    pub(super) sign: i64,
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

    /// The votes by which this rival wins: at least 1. Another may win by more, unless this one comes from
    /// [`best_rival`](super::best_rival).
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
