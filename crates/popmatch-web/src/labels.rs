//! What the page calls each setting.

use std::collections::BTreeMap;

use matching_market::options::spec;
use matching_market::{Key, Setting};
use serde::Serialize;
use tsify::Tsify;

/// What the page's control for a setting is called. Messages use the same words.
fn label(key: Key) -> &'static str {
    spec(key).label.unwrap_or(key.name())
}

#[derive(Serialize, Tsify)]
pub(crate) struct Label {
    text: &'static str,
    repeats: bool,
    /// An example of a value, if the page offers it among the other settings.
    example: Option<&'static str>,
}

pub(crate) fn labels() -> BTreeMap<&'static str, Label> {
    let entry = |&key: &Key| {
        (
            key.name(),
            Label {
                text: label(key),
                repeats: spec(key).is_repeatable(),
                example: spec(key).example,
            },
        )
    };
    Key::ALL.iter().map(entry).collect()
}

/// A setting as its control shows it.
pub(crate) fn caption(setting: &Setting) -> String {
    match setting.value().filter(|_| !spec(setting.key()).is_market_file()) {
        Some(both) if setting.key() == Key::Alias => both.replacen('=', " means ", 1),
        Some(aims) if setting.key() == Key::Aims && aims.contains("even-left") => {
            "Share the seats evenly".to_owned()
        }
        Some(" ") => format!("{}: a space", label(setting.key())),
        Some(value) => format!("{}: {value}", label(setting.key())),
        None => label(setting.key()).to_owned(),
    }
}

pub(crate) fn spell(setting: &Setting) -> String {
    format!("“{}”", caption(setting))
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A message of the library, with a capital letter and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    capitalised(text) + if text.ends_with(['.', '?']) { "" } else { "." }
}
