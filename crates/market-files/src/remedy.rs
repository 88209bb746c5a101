//! The answers that an error offers.

use crate::messages::Message;
use crate::statement::{Reading, Statement};
use crate::{Setting, message};

/// When a [`Remedy`] is the right one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Case {
    /// A fact that only the user knows, such as "1 is best".
    If(Message),
    /// What the user may want, such as "number the rows".
    To(Message),
}

/// One way to settle an [`Error`](crate::Error): some settings, and the case in which they are right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy {
    case: Case,
    reading: Reading,
    /// A setting that is not about how a table is read.
    other: Option<Setting>,
    preview: String,
}

impl Remedy {
    pub(crate) fn by_statements(case: Case, all: impl IntoIterator<Item = Statement>) -> Self {
        Self { case, reading: all.into_iter().collect(), other: None, preview: String::new() }
    }

    /// Offers a setting, which is right if the fact holds.
    pub fn by_setting(fact: impl Into<Message>, setting: Setting) -> Self {
        Self { other: Some(setting), ..Self::by_statements(Case::If(fact.into()), []) }
    }

    /// Says what came of trying it.
    #[must_use]
    pub fn with_preview(self, preview: impl Into<String>) -> Self {
        Self { preview: preview.into(), ..self }
    }

    pub(crate) fn worded(&self, spell: &impl Fn(&Setting) -> String) -> Self {
        let case = match &self.case {
            Case::If(fact) => Case::If(fact.worded(spell)),
            Case::To(purpose) => Case::To(purpose.worded(spell)),
        };
        Self { case, ..self.clone() }
    }

    /// Its case and its settings on one line, with its preview below.
    pub fn lines(&self) -> Message {
        let start = match &self.case {
            Case::If(fact) => message!["\n  if ", fact, ":"],
            Case::To(purpose) => message!["\n  to ", purpose, ":"],
        };
        let line = self.settings().fold(start, |line, setting| message![&line, " ", setting]);
        match self.preview.as_str() {
            "" => line,
            preview => message![&line, format!("\n    {preview}")],
        }
    }

    /// When to use it, such as "if 1 is best".
    pub fn case(&self) -> String {
        match self.case {
            Case::If(_) => format!("if {}", self.answer()),
            Case::To(_) => format!("to {}", self.answer()),
        }
    }

    /// What the user says by choosing it, such as "1 is best".
    pub fn answer(&self) -> &str {
        let (Case::If(words) | Case::To(words)) = &self.case;
        words.text()
    }

    /// What came of trying it, such as "gives 2 places; Ada: Kiln > Loom".
    pub fn preview(&self) -> &str {
        &self.preview
    }

    /// All that it sets.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.reading.statements().iter().map(Setting::from).chain(self.other.clone())
    }

    /// Those of its settings that say how a table is read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }
}
