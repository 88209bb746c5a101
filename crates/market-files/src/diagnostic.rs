//! What an error and a note have in common.

use std::fmt;

use crate::Setting;
use crate::messages::Message;

/// What was found, where, and what to do about it. Each program may lay the parts out in its own way.
///
/// It displays as `file: place: cause; advice`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    file: Option<String>,
    place: Option<String>,
    cause: Message,
    advice: Option<Message>,
}

impl Diagnostic {
    pub(crate) fn new(cause: Message) -> Self {
        Self { file: None, place: None, cause, advice: None }
    }

    /// The innermost caller knows the file best, so the first name stays.
    pub(crate) fn set_file(&mut self, file: &str) {
        if !file.is_empty() {
            self.file.get_or_insert_with(|| file.to_owned());
        }
    }

    /// As with the file, the first place stays.
    pub(crate) fn set_place(&mut self, place: impl fmt::Display) {
        self.place.get_or_insert_with(|| place.to_string());
    }

    pub(crate) fn set_advice(&mut self, advice: Option<Message>) {
        self.advice = advice;
    }

    pub(crate) fn worded(&self, spell: &impl Fn(&Setting) -> String) -> Self {
        let advice = self.advice.as_ref().map(|advice| advice.worded(spell));
        Self { cause: self.cause.worded(spell), advice, ..self.clone() }
    }

    /// The file, with the sheet for a workbook.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The place in the file: a line, a cell or a name.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// What was found.
    pub fn cause(&self) -> &str {
        self.cause.text()
    }

    /// What to do about it.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_ref().map(Message::text)
    }

    /// The settings that the cause and the advice name, in order.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> + Clone {
        self.cause.settings().chain(self.advice.iter().flat_map(Message::settings))
    }

    /// The cause and the advice as one line.
    pub fn text(&self) -> String {
        match self.advice() {
            Some(advice) => format!("{}; {advice}", self.cause()),
            None => self.cause().to_owned(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in self.file.iter().chain(&self.place) {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.text())
    }
}
