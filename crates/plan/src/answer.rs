//! What solving returns.

use popular::Certificate;
use popular::best::Aim;

use crate::{Plan, Share, Timetable};

/// A plan, and the best matching that it leaves.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) plan: Plan,
    pub(crate) certificate: Certificate,
    pub(crate) timetable: Timetable,
}

impl Answer {
    /// The plan.
    pub fn plan(&self) -> &[Share] {
        &self.plan
    }

    /// The proof of the rule `best`, in the [planned](crate::Wishes::planned) market.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The certificate's matching, with its periods.
    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }
}

/// What shows that no other plan is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// It equals the best matching under the part of the side constraints that is a matroid, whose
    /// certificate has passed its check.
    Certified,
    /// It meets a bound that was found in floating point, with tolerances that cannot hide a whole unit.
    Solver,
    /// Nothing: it is the best that was found. The aims before this one are at their optimum.
    Open(Gap),
}

impl Optimality {
    /// Whether the time limit ended the search, and left a [`Gap`].
    pub fn is_cut_short(self) -> bool {
        matches!(self, Self::Open(Gap { is_cut_short: true, .. }))
    }
}

/// How much better another plan might be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The first aim that is not settled.
    pub aim: Aim,
    /// For `greedy` and `generous`: the rank whose pairs are counted.
    pub rank: Option<usize>,
    /// The most by which its value could improve, unless no bound was found in time.
    pub at_most: Option<i128>,
    /// Whether the time limit ended the search before its own count of steps did. Only then can
    /// another machine give another answer.
    pub is_cut_short: bool,
}
