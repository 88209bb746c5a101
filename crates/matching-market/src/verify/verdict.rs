//! What verifying can find, as data. `wording` puts it into sentences.

use popular::verify::{Notion, Reason, Rivals};

use super::tally::Tally;
use crate::market::PairLabel;
use crate::matching::aim_values::{AimValue, Improvement};
use crate::matching::plan_facts::PlanStanding;
use crate::waiting::audit::LaterFault;
use crate::{Aim, Error, Rule};

/// An answer with its reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The matching has the property.
    Holds(Evidence),
    /// It does not.
    Fails(Fault),
    /// The budget ended first.
    Undecided,
}

/// Why a matching has a property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// No pair blocks it.
    Stable,
    /// It loses no vote, for this reason.
    Popular(Popularity, Reason),
    /// An exact search found no rival that wins lexicographically.
    LexicographicallyPopular,
    /// Its own certificate proves the claim.
    Certified(Claim),
    /// Solving gives this very matching, with a certificate of the claim.
    SameAsSolved(Claim),
    /// Its certificate proves that it reaches these values, and is optimal under its plan.
    CertifiedForItsPlan(Vec<AimValue>, PlanStanding),
    /// It meets the side constraints, and its values are as good as those that solving reaches.
    AsGoodAsPlanned(Vec<AimValue>, PlanStanding),
    /// Under reserves: it reaches these values, and no matching does better.
    Optimal(Vec<AimValue>),
    /// It has the share of the largest size that its levels promise.
    LargeEnough(Share),
    /// In a later round: nobody lost a seat that is still there, and nobody was passed over.
    FollowsTheWaitingLists,
}

/// Why a matching lacks a property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The pairs are not a matching of the market.
    NotAMatching(Error),
    /// The certificate is for another matching.
    OtherMatching,
    /// The certificate fails its check.
    FlawedCertificate(Error),
    /// So many pairs block it, of which these are the first.
    Blocked(usize, Vec<PairLabel>),
    /// A rival wins by this margin.
    Beaten(Popularity, i64, Tally),
    /// It is not one of these rivals itself.
    NotAmong(Rivals, Improvement),
    /// It is stable, but another stable one does better on an aim.
    BetterStable(Improvement),
    /// This rule has one result, in which so many applicants have other seats.
    NotTheResult(Rule, usize),
    /// It loses no vote, but has fewer pairs than the rule makes.
    TooFewPairs {
        /// Its own.
        pairs: usize,
        /// The rule's.
        possible: usize,
    },
    /// It lacks the share of the largest size that its levels promise.
    TooSmall(Share),
    /// Another plan, with these values, does better on this aim.
    BetterPlan(Aim, Vec<AimValue>),
    /// The same pairs in other periods would miss the minimums by less.
    BadlySpread {
        /// Its shortfall.
        missed: usize,
        /// The least shortfall.
        possible: usize,
    },
    /// It keeps the rule's promise, but its free seats were filled wrongly.
    BadlyFilled(FillingFault),
    /// It does not follow from the announcement.
    AfterTheAnnouncement(LaterFault),
}

/// What is wrong with the seats that were filled in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillingFault {
    /// Another filling misses the minimums by less.
    Minimums {
        /// Its shortfall.
        missed: usize,
        /// The least shortfall.
        possible: usize,
    },
    /// More seats can be filled.
    TooFew {
        /// Those that it fills.
        filled: usize,
        /// Those that can be filled.
        possible: usize,
    },
    /// This unplaced applicant had priority over the one who got this seat.
    PassedOver(String, PairLabel),
}

/// A way to hold the vote between matchings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Popularity {
    /// Applicants and places vote, against these rivals.
    Among(Notion, Rivals),
    /// Only the applicants vote.
    ForApplicants,
    /// Each voter has one voice, decided by their best change.
    Lexicographic,
}

/// What the certificate of a rule proves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The rule.
    pub rule: Rule,
    /// Under `best`, what the matching reaches.
    pub values: Vec<AimValue>,
    /// Whether the market has minimums.
    pub has_minimums: bool,
    /// Whether it has reserves.
    pub has_reserves: bool,
    /// Whether some applicants waive no priority.
    pub has_kept_priorities: bool,
    /// Whether it is about the lists with each tie broken in the matching's favour.
    pub breaks_ties: bool,
}

/// A matching's size against the share of the largest size that some levels promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    /// Its pairs.
    pub pairs: usize,
    /// The pairs of a largest matching.
    pub largest: usize,
    /// The levels.
    pub levels: u32,
}

/// A further check that a matching has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extra {
    NoneIsLarger,
    SamePromise,
    FilledAlike,
    FilledAsWell,
}
