//! Errors and warnings, with the buttons that settle them.

use std::fmt::Display;

use matching_market::reading::{Question, Remedy};
use matching_market::{Diagnostic, Error, Key, Note, ParseError, Setting};
use serde::Serialize;
use tsify::Tsify;

use crate::labels::{caption, sentence, spell};
use crate::setting::PageSetting;

/// Settings that one click adds.
#[derive(Serialize, Tsify)]
struct Button {
    text: String,
    /// What came of trying them.
    preview: Option<String>,
    settings: Vec<PageSetting>,
}

impl Button {
    fn of_remedy(remedy: &Remedy) -> Self {
        Self {
            text: sentence(remedy.answer()),
            preview: (!remedy.preview().is_empty()).then(|| format!("This {}.", remedy.preview())),
            settings: remedy.settings().map(|setting| PageSetting::from(&setting)).collect(),
        }
    }

    /// Only some settings are advised in full. The others are examples, or need a value.
    fn of_advised(setting: &Setting) -> Option<Self> {
        use Key::{Alias, Glasgow, Layout, LeftUnlisted, Repeats, Rule};
        let keys = [Alias, Glasgow, Layout, LeftUnlisted, Repeats, Rule];
        let is_complete = setting.value().is_some() && keys.contains(&setting.key());
        is_complete.then(|| Self {
            text: caption(setting),
            preview: None,
            settings: vec![setting.into()],
        })
    }
}

/// An error or a warning, with what can be done about it.
#[derive(Serialize, Tsify)]
pub(crate) struct Problem {
    file: Option<Box<str>>,
    place: Option<Box<str>>,
    text: String,
    buttons: Vec<Button>,
    /// The words for which the user can give numbers.
    words: Box<[String]>,
    /// A name or a heading that was not found. The settings that have it can be dropped.
    missing: Option<Box<str>>,
}

impl Problem {
    pub(crate) fn plain(text: impl Display) -> Self {
        Self {
            file: None,
            place: None,
            text: text.to_string(),
            buttons: Vec::new(),
            words: Box::default(),
            missing: None,
        }
    }

    /// The settings must be spelled for the page already.
    fn of(diagnostic: &Diagnostic) -> Self {
        Self {
            file: diagnostic.file().map(Box::from),
            place: diagnostic.place().map(Box::from),
            text: sentences(diagnostic),
            buttons: diagnostic.settings().filter_map(Button::of_advised).collect(),
            words: Box::default(),
            missing: None,
        }
    }

    pub(crate) fn warnings(notes: &[Note]) -> Vec<Self> {
        let warnings = notes.iter().filter(|note| note.is_warning());
        warnings.map(|note| Self::of(note.worded(spell).diagnostic())).collect()
    }

    /// A round without applicants has nothing to decide.
    pub(crate) fn nobody() -> Self {
        Self::plain(
            "The table of choices has no applicants. Is it the right file, and are there answers below its headings?",
        )
    }
}

/// The cause and the advice, as a sentence each.
pub(crate) fn sentences(diagnostic: &Diagnostic) -> String {
    let parts = [diagnostic.cause()].into_iter().chain(diagnostic.advice());
    Vec::from_iter(parts.map(sentence)).join(" ")
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let error = error.worded(spell);
        let (diagnostic, remedies) = (error.diagnostic(), error.remedies());
        let mut problem = Self::of(diagnostic);
        // The remedies say the same as any advice to name a layout, in plainer words.
        if !remedies.is_empty() && diagnostic.settings().any(|it| it.key() == Key::Layout) {
            (problem.text, problem.buttons) = (sentence(diagnostic.cause()), Vec::new());
        }
        problem.buttons.splice(..0, remedies.iter().map(Button::of_remedy));
        problem.words = error.question().map(Question::words).unwrap_or_default().into();
        problem.missing = error.missing().map(Box::from);
        if let Some(guess) = error.guess() {
            problem.text += &format!("\n{}", sentences(guess.diagnostic()));
        }
        problem
    }
}

impl From<ParseError> for Problem {
    fn from(error: ParseError) -> Self {
        Self::plain(error)
    }
}
