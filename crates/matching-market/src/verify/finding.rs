//! The answer to a question about a matching.

use std::ops::RangeInclusive;

use super::verdict::{Extra, Fault, Verdict};
use crate::{ElementSet, Note, Setting};

/// How a question about a matching ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The property holds.
    Yes,
    /// It does not.
    No,
    /// The budget ended first.
    Undecided,
}

/// A verdict, with the matching that shows a "no". It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) verdict: Verdict,
    /// What else was checked, on a "yes".
    pub(super) extras: Vec<Extra>,
    /// What the user may have meant to ask, on a "no".
    pub(super) hints: Vec<Note>,
    pub(super) witness: Option<ElementSet>,
    pub(super) margin: Option<RangeInclusive<i64>>,
    pub(super) notes: Vec<Note>,
}

impl From<Verdict> for Finding {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            extras: Vec::new(),
            hints: Vec::new(),
            witness: None,
            margin: None,
            notes: Vec::new(),
        }
    }
}

impl Finding {
    pub(super) fn with_witness(verdict: Verdict, witness: ElementSet) -> Self {
        Self { witness: Some(witness), ..verdict.into() }
    }

    /// Adds to a "yes", and leaves any other answer alone.
    pub(super) fn and_also(mut self, extra: Extra) -> Self {
        if self.answer() == Answer::Yes {
            self.extras.push(extra);
        }
        self
    }

    /// The votes by which its rival wins, or 0 on a "yes".
    fn votes_against(&self) -> Option<i64> {
        match self.verdict {
            Verdict::Holds(_) => Some(0),
            Verdict::Fails(Fault::Beaten(_, margin, _)) => Some(margin),
            _ => None,
        }
    }

    /// For a finding whose rival, if it has one, is known to be the best.
    pub(super) fn with_plain_margin(self) -> Self {
        Self { margin: self.votes_against().map(|votes| votes..=votes), ..self }
    }

    pub(super) fn with_margin_up_to(self, most: i64) -> Self {
        Self { margin: self.votes_against().map(|votes| votes..=most), ..self }
    }

    /// If the request asked for the best rival: the range in which the unpopularity margin lies. It is
    /// one number unless the time limit ended the search.
    pub fn margin(&self) -> Option<RangeInclusive<i64>> {
        self.margin.clone()
    }

    /// The answer.
    pub fn answer(&self) -> Answer {
        match self.verdict {
            Verdict::Holds(_) => Answer::Yes,
            Verdict::Fails(_) => Answer::No,
            Verdict::Undecided => Answer::Undecided,
        }
    }

    /// The answer with its reason.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// On a "no": a matching that beats this one, or that takes in a blocking pair.
    pub fn witness(&self) -> Option<&ElementSet> {
        self.witness.as_ref()
    }

    /// What [`Market::verify`](crate::Market::verify) met on the way, such as filled pairs or missed minimums.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The same finding with each setting that it advises in the caller's spelling.
    #[must_use]
    pub fn worded(mut self, spell: impl Fn(&Setting) -> String) -> Self {
        self.hints = self.hints.iter().map(|hint| hint.worded(&spell)).collect();
        self
    }
}
