//! The templates of the sentences, built in or from an organiser's file.

use std::collections::HashSet;
use std::fmt;
use std::sync::OnceLock;

use market_files::names::nearest;
use market_files::phrases::{quoted, some};
use market_files::{Error, Input};
use minijinja::{AutoEscape, Environment, UndefinedBehavior, context};
use serde::Serialize;

use crate::phrases::{Holdback, Loss};

/// A language whose wording is built in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// English.
    #[default]
    English,
    /// German.
    German,
}

impl Language {
    /// Its wording, as a file to start from.
    pub fn file(self) -> &'static str {
        match self {
            Self::English => include_str!("../wording/en.txt"),
            Self::German => include_str!("../wording/de.txt"),
        }
    }
}

/// A template for each sentence of a letter.
#[derive(Clone)]
pub struct Wording {
    source: String,
    templates: Environment<'static>,
}

/// One line of a file: its number, and the two sides of its `=`.
struct Line<'a> {
    number: usize,
    key: &'a str,
    template: Option<&'a str>,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let all = text.lines().map(str::trim).zip(1..);
    all.filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).map(|(line, number)| {
        match line.split_once('=') {
            Some((key, template)) => {
                Line { number, key: key.trim(), template: Some(template.trim()) }
            }
            None => Line { number, key: line, template: None },
        }
    })
}

impl Wording {
    /// One that is built in.
    pub fn built_in(language: Language) -> &'static Self {
        static PARSED: [OnceLock<Wording>; 2] = [OnceLock::new(), OnceLock::new()];
        PARSED[language as usize].get_or_init(|| {
            let mut templates = Environment::new();
            templates.set_auto_escape_callback(|_| AutoEscape::None);
            templates.set_undefined_behavior(UndefinedBehavior::Strict);
            for Line { key, template, .. } in lines(language.file()) {
                let added = templates.add_template(key, template.unwrap_or_default());
                added.expect("a test reads each built-in wording");
            }
            Self { source: "the built-in wording".to_owned(), templates }
        })
    }

    /// Reads a file with a line `key = template` for each sentence. Those that it lacks stay in
    /// English, so the file still serves when a later release has more.
    pub fn read(input: Input) -> Result<Self, Error> {
        let source = input.name.clone();
        let mut wording = Self { source, ..Self::built_in(Language::English).clone() };
        let (text, mut seen) = (input.into_string()?, HashSet::new());
        for line in lines(&text) {
            let replaced = match seen.insert(line.key) {
                true => wording.replace(&line),
                false => Err(Error::invalid(format!("{} appears twice", quoted(line.key)))
                    .advise("keep one")),
            };
            replaced.map_err(|error| {
                error.at(format!("line {}", line.number)).in_file(&wording.source)
            })?;
        }
        Ok(wording)
    }

    fn replace(&mut self, &Line { key, template, .. }: &Line) -> Result<(), Error> {
        let Some(template) = template else {
            return Err(Error::invalid("this line is not of the form key = sentence")
                .advise("keep each sentence on one line, and start a comment with #"));
        };
        let Some(offered) = self.variables(key) else {
            let keys = lines(Language::English.file()).map(|line| line.key);
            let error = Error::invalid(format!("there is no sentence named {}", quoted(key)));
            return Err(error.suggest(nearest(key, keys)));
        };
        let added = self.templates.add_template_owned(key.to_owned(), template.to_owned());
        added.map_err(|error| Error::invalid(describe(&error)))?;
        let used = self.variables(key).unwrap_or_default();
        match used.iter().find(|variable| !offered.contains(variable)) {
            None => Ok(()),
            Some(unknown) => {
                let cause = format!("{} has no variable {}", quoted(key), quoted(unknown));
                let known = some(offered.iter().map(|variable| quoted(variable)));
                Err(Error::invalid(cause).advise(match offered.len() {
                    0 => "it has none at all".to_owned(),
                    _ => format!("it has {known}"),
                }))
            }
        }
    }

    /// The variables that a template uses, in order. The English one uses all that there are.
    fn variables(&self, key: &str) -> Option<Vec<String>> {
        let template = self.templates.get_template(key).ok()?;
        let mut variables = Vec::from_iter(template.undeclared_variables(false));
        variables.sort_unstable();
        Some(variables)
    }

    pub(crate) fn say(&self, key: &str, variables: impl Serialize) -> Result<String, Error> {
        let text = self.templates.get_template(key).and_then(|template| template.render(variables));
        text.map_err(|error| Error::invalid(describe(&error)).at(quoted(key)).in_file(&self.source))
    }

    /// What a waiting list says of an applicant who is held back.
    pub fn note(&self, holdback: Holdback) -> Result<String, Error> {
        self.say(holdback.into(), context!())
    }

    /// A clause that says what a seat would have cost.
    pub fn loss(&self, loss: Loss) -> Result<String, Error> {
        self.say(loss.into(), context!())
    }
}

fn describe(error: &minijinja::Error) -> String {
    error
        .detail()
        .map_or_else(|| error.kind().to_string(), |detail| format!("{}: {detail}", error.kind()))
}

impl fmt::Debug for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Wording").field(&self.source).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use strum::VariantNames;

    use super::*;
    use crate::phrases::{Cause, NotFilled, Phrase, State};

    fn read(text: &str) -> Result<Wording, Error> {
        Wording::read(Input::new("wording.txt", text))
    }

    #[test]
    fn each_language_has_every_sentence_with_all_its_variables() {
        let all = [
            Phrase::VARIANTS,
            State::VARIANTS,
            Cause::VARIANTS,
            Loss::VARIANTS,
            Holdback::VARIANTS,
            NotFilled::VARIANTS,
        ];
        let keys = BTreeSet::from_iter(all.concat());
        let english = Wording::built_in(Language::English);
        for language in [Language::English, Language::German] {
            assert_eq!(BTreeSet::from_iter(lines(language.file()).map(|line| line.key)), keys);
            let own = read(language.file()).unwrap();
            keys.iter()
                .for_each(|key| assert_eq!(own.variables(key), english.variables(key), "{key}"));
        }
        let templates =
            |language: Language| BTreeSet::from_iter(lines(language.file()).map(|it| it.template));
        assert!(templates(Language::English).is_disjoint(&templates(Language::German)));
    }

    #[test]
    fn a_fault_is_told_with_its_line() {
        for (line, cause) in [
            ("no-saet = Sorry.", "did you mean \"no-seat\""),
            ("seat = Welcome to {{ plaec }}.", "no variable \"plaec\"; it has \"place\""),
            ("seat = Welcome to {{ place .", "syntax error"),
            ("and so on.", "key = sentence"),
            ("changed = Again.", "appears twice"),
        ] {
            let error = read(&format!("# mine\nchanged = News!\n{line}")).unwrap_err().to_string();
            assert!(error.starts_with("wording.txt: line 3: ") && error.contains(cause), "{error}");
        }
    }
}
