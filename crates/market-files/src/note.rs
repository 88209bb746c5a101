//! Remarks that do not stop a run.

use std::fmt;

use crate::messages::Message;
use crate::{Diagnostic, Setting};

/// A remark on the input or the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    is_warning: bool,
    diagnostic: Diagnostic,
}

impl Note {
    /// A note that says what was done.
    pub fn info(cause: impl Into<Message>) -> Self {
        Self { is_warning: false, diagnostic: Diagnostic::new(cause.into()) }
    }

    /// A note that deserves a second look.
    pub fn warning(cause: impl Into<Message>) -> Self {
        Self::warning_of(Diagnostic::new(cause.into()))
    }

    pub(crate) fn warning_of(diagnostic: Diagnostic) -> Self {
        Self { is_warning: true, diagnostic }
    }

    /// Says what to do about it.
    #[must_use]
    pub fn advise(mut self, advice: impl Into<Message>) -> Self {
        self.diagnostic.set_advice(Some(advice.into()));
        self
    }

    /// Names the file that it is about.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        self.diagnostic.set_file(file);
        self
    }

    /// Whether something was dropped or guessed, so that the input deserves a second look.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// Its file, cause and advice.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The settings that it names, in order.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> + Clone {
        self.diagnostic.settings()
    }

    /// The same note with each setting in the caller's spelling.
    #[must_use]
    pub fn worded(&self, spell: impl Fn(&Setting) -> String) -> Self {
        Self { is_warning: self.is_warning, diagnostic: self.diagnostic.worded(&spell) }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}
