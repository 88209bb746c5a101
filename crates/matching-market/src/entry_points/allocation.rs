//! What can be done with an [`Allocation`].

use std::io::Write;

use crate::allocation::allocate::no_certificate;
use crate::allocation::choice::rationale;
use crate::announce::{write_allocation, write_changes, write_people, write_waiting};
use crate::explain::{Explainer, explainer_of};
use crate::matching::certificate::write_proof;
use crate::{Allocation, Budget, Error, MatchingFormat, Note};

impl Allocation {
    /// Writes the pairs, as [`Matching::write`](crate::Matching::write) does. A
    /// workbook also has the [people](Self::write_people), the [waiting lists](Self::write_waiting),
    /// any [changes](Self::write_changes), a page to print for each place, the [settings](Self::settings) of the run,
    /// and the reasons, which a later round reads back.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        write_allocation(self, format, &mut out)
    }

    /// Writes a row for each applicant, placed or not, for a mail merge: the name, any e-mail address
    /// and columns to show, each place with its rank and period, the
    /// [message](crate::explain::Explanation::message), and the position in the lottery. CSV always
    /// starts with a byte-order mark, without which Excel garbles the accents.
    ///
    /// # Errors
    /// If writing fails, or the format is JSON.
    pub fn write_people(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        write_people(self, format, &mut out)
    }

    /// Writes a row for each of the [changes](Self::changes): what the applicant had, what they have, and a message.
    ///
    /// # Errors
    /// If writing fails, the format is JSON, or there is no earlier allocation.
    pub fn write_changes(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        write_changes(self, format, &mut out)
    }

    /// Writes each place's waiting list: those who could be paired there and would rather be, by the
    /// place's order, and then as ties are broken. In a later round the published order comes first.
    ///
    /// # Errors
    /// If writing fails, or the format is JSON.
    pub fn write_waiting(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        write_waiting(self, format, &mut out)
    }

    /// Writes the certificate as JSON.
    ///
    /// # Errors
    /// If writing fails, or it is of a later round.
    pub fn write_certificate(&self, mut out: impl Write) -> Result<(), Error> {
        let filled = self.fills.then(|| self.filled().len());
        Ok(write_proof(self.market(), self.proof().ok_or_else(no_certificate)?, filled, &mut out)?)
    }

    /// Prepares to explain it. Under `best`, the first call costs about twice the certificate's check.
    ///
    /// # Errors
    /// If an oracle turns out to break the axioms.
    pub fn explainer(&self) -> Result<Explainer<'_>, Error> {
        explainer_of(self)
    }

    /// One line on the rule: why it is the default for this round, if no rule was named, and under
    /// `stable` how many more applicants `popular` would place. That takes another solve.
    ///
    /// # Errors
    /// If an oracle turns out to break the axioms.
    pub fn rationale(&self, budget: &mut Budget) -> Result<Option<Note>, Error> {
        rationale(self, budget)
    }
}
