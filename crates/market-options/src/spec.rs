//! What a program needs to know about an option.

use super::words::Vocabulary;

/// All that a program needs to offer an option.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the methods that set the fields describe them")]
pub struct Spec {
    pub topic: Topic,
    pub kind: Kind,
    pub help: &'static str,
    pub more_help: Option<&'static str>,
    pub default: Option<&'static str>,
    pub repeat: Repeat,
    pub dash: Dash,
    pub is_common: bool,
    pub is_of_reading: bool,
    pub label: Option<&'static str>,
    pub example: Option<&'static str>,
}

/// What an option is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// What is asked of a market.
    Request,
    /// What is done with ties, and the lottery.
    Ties,
    /// Any market.
    Market,
    /// A market from tables.
    Tables,
    /// A statement of how a table is read.
    Statement,
    /// Each program takes it in a way of its own.
    Operand,
}

/// What an option's value is.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// It has none.
    Flag,
    /// A file.
    File,
    /// Text of this form.
    Text(&'static str),
    /// One of some words, after what the help calls it.
    Word(&'static str, &'static dyn Vocabulary),
}

/// What it means to give an option again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// It has one value.
    Never,
    /// It has many, which replace those of a saved file together.
    Together,
    /// It has many, which add to those of a saved file.
    Adding,
}

/// Which values may start with a dash, as an option does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    /// None.
    Never,
    /// Negative numbers.
    Number,
    /// Any.
    Any,
}

impl Spec {
    /// Whether it names one of a market's files, for [`Source::add_file`](crate::Source::add_file).
    pub fn is_market_file(&self) -> bool {
        matches!(self.kind, Kind::File) && self.topic != Topic::Request
    }

    /// Whether it may be given many times. Any other option has one value.
    pub fn is_repeatable(&self) -> bool {
        self.repeat != Repeat::Never
    }

    pub(super) fn new(topic: Topic, kind: Kind, help: &'static str) -> Self {
        Self {
            topic,
            kind,
            help,
            more_help: None,
            default: None,
            repeat: Repeat::Never,
            dash: Dash::Never,
            is_common: false,
            is_of_reading: matches!(topic, Topic::Statement),
            label: None,
            example: None,
        }
    }

    /// A table or a legend, for the long help.
    pub(super) fn more(self, help: &'static str) -> Self {
        Self { more_help: Some(help), ..self }
    }

    /// What holds without it, in words.
    pub(super) fn default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    pub(super) fn repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    pub(super) fn dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// The short help has it too.
    pub(super) fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    /// An inspection's statements replace it, so it is not saved beside them.
    pub(super) fn of_reading(self) -> Self {
        Self { is_of_reading: true, ..self }
    }

    /// What the page calls it.
    pub(super) fn label(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    /// Offers it among the page's other settings, with this example of a value.
    pub(super) fn example(self, example: &'static str) -> Self {
        Self { example: Some(example), ..self }
    }
}
