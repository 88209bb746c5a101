//! What a user can set, as data. Each program has its own way to spell it.

use std::fmt;

use crate::Key;

impl Key {
    /// This key with a value.
    pub fn to(self, value: impl fmt::Display) -> Setting {
        Setting { key: self, value: Some(value.to_string()) }
    }
}

/// A key, with a value or left open. Messages advise these, and a `Source` takes them.
///
/// It displays as `ties=keep`. A program puts its own spelling into a message with
/// [`Error::worded`](crate::Error::worded).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Setting {
    key: Key,
    value: Option<String>,
}

impl Setting {
    /// What it is about.
    pub fn key(&self) -> Key {
        self.key
    }

    /// The value, unless that is the user's to choose.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// As a file of options has it, such as `--ties keep`, quoted so that a shell changes nothing.
    pub fn to_option(&self) -> String {
        let key = self.key;
        let Some(value) = &self.value else { return format!("--{key}") };
        let is_safe = |c: char| c.is_alphanumeric() || "._-=:,/+".contains(c);
        // A value with a dash first would pass for the next option.
        let gap = if value.starts_with('-') { '=' } else { ' ' };
        // A market file is an operand, which has no name before it.
        let name = if key == Key::Market { String::new() } else { format!("--{key}{gap}") };
        if !value.is_empty() && value.chars().all(is_safe) {
            format!("{name}{value}")
        } else if value.contains(['"', '$', '`', '\\', '!']) {
            format!("{name}'{}'", value.replace('\'', r"'\''"))
        } else {
            format!("{name}\"{value}\"")
        }
    }
}

impl From<Key> for Setting {
    fn from(key: Key) -> Self {
        Self { key, value: None }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(f, "{}={value}", self.key),
            None => write!(f, "{}", self.key),
        }
    }
}

/// The words of a file of options, unless a quotation mark is never closed.
///
/// They are split as a shell would, which is how [`Setting::to_option`] quotes them. But a backslash
/// before what needs no escape stays, since it is part of a path such as `data\form.csv`.
pub fn split_options(text: &str) -> Option<Vec<String>> {
    /// No text holds this noncharacter. It carries a backslash past the splitting.
    const KEPT: char = '\u{fdd0}';
    let needs_no_escape = |next: &char| next.is_alphanumeric() || "._-".contains(*next);
    let (text, mut marked) = (text.replace("\r\n", "\n"), String::new());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' if characters.peek().is_some_and(needs_no_escape) => marked.push(KEPT),
            '\\' => marked.extend([character].into_iter().chain(characters.next())),
            _ => marked.push(character),
        }
    }
    Some(shlex::split(&marked)?.iter().map(|word| word.replace(KEPT, "\\")).collect())
}
