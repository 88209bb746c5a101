//! Settings, errors and notes in the page's words.

use std::collections::BTreeMap;
use std::fmt::Display;

use matching_market::reading::{Remedy, Statement};
use matching_market::{Error, Key, Note, ParseError, Setting};
use serde::Serialize;
use tsify::Tsify;

use crate::glossary::translate;
use crate::said::Said;

/// What the page's control for a setting is called. Messages use the same words.
fn label(key: Key) -> &'static str {
    key.spec().label.unwrap_or(key.name())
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
            Label { text: label(key), repeats: key.is_repeatable(), example: key.spec().example },
        )
    };
    Key::ALL.iter().map(entry).collect()
}

fn plain(setting: &Setting) -> String {
    match setting.value().filter(|_| !setting.key().is_file()) {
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
    format!("“{}”", plain(setting))
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Each line of a message of the library as a whole sentence, in plain words.
pub(crate) fn sentence(text: &str) -> String {
    let one = |line: &str| {
        let line = capitalised(&translate(line.trim().trim_start_matches("note: ")));
        if line.ends_with(['.', '?']) { line } else { line + "." }
    };
    Vec::from_iter(text.lines().map(one)).join("\n")
}

/// A remedy's case as what the user says by pressing its button.
fn statement(case: &str) -> String {
    let starts = [("only if ", ""), ("if ", ""), ("to ", ""), ("for ", "use ")];
    let restated =
        starts.iter().find_map(|(start, new)| Some(format!("{new}{}", case.strip_prefix(start)?)));
    sentence(restated.as_deref().unwrap_or(case))
}

/// Settings that one click adds.
#[derive(Serialize, Tsify)]
struct Button {
    text: String,
    /// What came of trying them.
    preview: Option<String>,
    settings: Vec<Said>,
}

/// A button for each setting that a message advises in full. Others are examples, or need a value.
fn buttons<'a>(settings: impl Iterator<Item = &'a Setting>) -> Vec<Button> {
    use Key::{Alias, Delimiter, Glasgow, Layout, LeftUnlisted, Quotes, Repeats, RightRows, Rule};
    let is_complete = |setting: &&Setting| {
        let keys =
            [Alias, Delimiter, Glasgow, Layout, LeftUnlisted, Quotes, Repeats, RightRows, Rule];
        setting.value().is_some() && keys.contains(&setting.key())
    };
    let button =
        |setting| Button { text: plain(setting), preview: None, settings: vec![setting.into()] };
    settings.filter(is_complete).map(button).collect()
}

/// An error or a warning, with what can be done about it.
#[derive(Serialize, Tsify)]
pub(crate) struct Problem {
    file: Option<String>,
    place: Option<String>,
    text: String,
    buttons: Vec<Button>,
    /// A word for which the user is to give a number.
    word: Option<String>,
}

impl Problem {
    pub(crate) fn plain(text: impl Display) -> Self {
        Self { file: None, place: None, text: text.to_string(), buttons: Vec::new(), word: None }
    }

    /// A note starts with its file, if it is about one of these.
    pub(crate) fn warnings(notes: &[Note], files: &[&str]) -> Vec<Self> {
        let warning = |note: &Note| {
            let whole = note.worded(spell).to_string();
            let of_file = |file: &&str| {
                Some((file.to_string(), whole.strip_prefix(file)?.strip_prefix(": ")?))
            };
            let (file, text) =
                files.iter().find_map(of_file).map_or((None, &*whole), |it| (Some(it.0), it.1));
            Self { file, buttons: buttons(note.settings()), ..Self::plain(sentence(text)) }
        };
        notes.iter().filter(|note| note.is_warning()).map(warning).collect()
    }

    /// A round without applicants has nothing to decide.
    pub(crate) fn nobody() -> Self {
        Self::plain(
            "The table of choices has no applicants. Is it the right file, and are there answers below its headings?",
        )
    }
}

/// The word of a remedy whose number is only an example.
fn word_to_number(remedy: &Remedy) -> Option<&str> {
    match remedy.reading().statements() {
        [Statement::Value(word, _)] => Some(word),
        _ => None,
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let error = error.worded(spell);
        let word = error.remedies().iter().find_map(word_to_number).map(str::to_owned);
        let complete = error.remedies().iter().filter(|remedy| word_to_number(remedy).is_none());
        let remedies = complete.map(|remedy| Button {
            text: statement(remedy.case()),
            preview: Some(format!("This {}.", remedy.preview().replacen("; ", ". ", 1))),
            settings: remedy.settings().map(|setting| Said::from(&setting)).collect(),
        });
        let mut offered = Vec::from_iter(remedies);
        // A remedy that states columns says the same as a layout, in plainer words.
        let is_new =
            |setting: &&Setting| error.remedies().is_empty() || setting.key() != Key::Layout;
        offered.extend(buttons(error.settings().filter(is_new)));
        Self {
            file: error.file().map(str::to_owned),
            place: error.place().map(str::to_owned),
            text: sentence(error.summary()),
            buttons: offered,
            word,
        }
    }
}

impl From<ParseError> for Problem {
    fn from(error: ParseError) -> Self {
        Self::plain(error)
    }
}
