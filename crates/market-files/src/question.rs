//! The few things that popmatch asks about a table.

use strum::IntoStaticStr;

use crate::message;
use crate::messages::Message;
use crate::statement::TableId;

/// What an [`Error`](crate::Error) asks. Its remedies are the likely answers, and any other can be stated too.
#[derive(Clone, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Question {
    /// Which rows of this table are headings.
    Headings(TableId),
    /// Which of its columns name the agents.
    Names(TableId),
    /// Which of its columns hold the preferences, and of what kind.
    Preferences(TableId),
    /// What a word or a number means. It has the words that need a rank or a score, if any do.
    Meaning(Vec<String>),
    /// What to do with an odd row, column or name.
    Oddity,
}

impl Question {
    /// One of `headings`, `names`, `preferences`, `meaning` and `oddity`.
    pub fn kind(&self) -> &'static str {
        self.into()
    }

    /// The table whose headings or columns the answer states.
    pub fn table(&self) -> Option<TableId> {
        match *self {
            Self::Headings(table) | Self::Names(table) | Self::Preferences(table) => Some(table),
            Self::Meaning(_) | Self::Oddity => None,
        }
    }

    /// The words for which the answer gives numbers.
    pub fn words(&self) -> &[String] {
        match self {
            Self::Meaning(words) => words,
            _ => &[],
        }
    }

    /// How to give an answer that is not among the remedies.
    pub(crate) fn other_answers(&self) -> Option<Message> {
        match self {
            Self::Headings(_) => Some(message!["`header-rows` takes any number of rows"]),
            Self::Names(_) => Some(message!["`column` gives any columns the role name"]),
            Self::Preferences(_) => Some(message![
                "`column` gives any columns the role choices, ranking, ranks, scores, costs or partner"
            ]),
            Self::Meaning(words) if !words.is_empty() => Some(message![
                "`value` gives a word any number, and `unacceptable` makes it a \"no\""
            ]),
            Self::Meaning(_) | Self::Oddity => None,
        }
    }
}
