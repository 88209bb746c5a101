//! The words of the command line, where `@FILE` stands for the options in that file.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::Command;
use matching_market::options::split_options;
use matching_market::{Input, Job, Key};

use crate::options::MarketOptions;
use crate::outcome::Failure;

/// The command line, with each file of options read.
#[derive(Default)]
pub struct Arguments {
    /// What was typed, and the files' other words, such as an output's name.
    pub words: Vec<OsString>,
    /// The job that the files hold. What was typed is laid over it.
    pub saved: Job,
    pub files: Vec<PathBuf>,
}

/// The name of a long option, and whether its value is in the same word.
fn option(word: &str) -> Option<(&str, bool)> {
    let rest = word.strip_prefix("--").filter(|rest| !rest.is_empty())?;
    Some(rest.split_once('=').map_or((rest, false), |split| (split.0, true)))
}

fn takes_value(command: &Command, name: &str) -> bool {
    let is_it = |argument: &clap::Arg| match name.strip_prefix('-') {
        Some(short) => argument.get_short().is_some_and(|letter| short == letter.to_string()),
        None => argument.get_long() == Some(name),
    };
    command.get_arguments().any(|argument| is_it(argument) && argument.get_action().takes_values())
}

/// Whether the word after this one is its value.
fn awaits_value(command: &Command, word: &str) -> bool {
    match option(word) {
        Some((name, has_value)) => !has_value && takes_value(command, name),
        None => word.starts_with('-') && takes_value(command, word),
    }
}

/// Whether this option of the command belongs to a job. `generate` has a `--seed` of its own.
fn is_of_a_job(command: &Command, name: &str) -> bool {
    name.parse::<Key>().is_ok_and(MarketOptions::offers)
        && command.get_arguments().any(|argument| argument.get_id() == Key::Left.name())
}

fn words_in(path: &Path) -> Result<Vec<String>, Failure> {
    split_options(&Input::open(path)?.into_string()?).ok_or_else(|| {
        Failure::Usage(format!("{}: a quotation mark is never closed", path.display()))
    })
}

/// The file of options that a word names. A market may be called `@home.json` too.
fn file_of_options(word: &OsStr) -> Option<&Path> {
    word.to_str()?.strip_prefix('@').filter(|_| !Path::new(word).exists()).map(Path::new)
}

impl Arguments {
    pub fn read(mut command: &Command, typed: &[OsString]) -> Result<Self, Failure> {
        let (mut this, mut is_value, mut has_ended) = (Self::default(), false, false);
        for word in typed {
            if let Some(path) = file_of_options(word).filter(|_| !is_value && !has_ended) {
                this.add_file(path, &mut command, typed)?;
                continue;
            }
            let text = word.to_str().unwrap_or("");
            has_ended |= text == "--";
            is_value = !is_value && awaits_value(command, text);
            command = command.find_subcommand(text).unwrap_or(command);
            this.words.push(word.clone());
        }
        Ok(this)
    }

    fn add_file(
        &mut self,
        path: &Path,
        command: &mut &Command,
        typed: &[OsString],
    ) -> Result<(), Failure> {
        let is_typed = |name: &str| {
            typed.iter().any(|word| word.to_str().and_then(option).is_some_and(|it| it.0 == name))
        };
        let (mut words, mut of_the_job) = (words_in(path)?.into_iter(), Vec::new());
        while let Some(word) = words.next() {
            *command = command.find_subcommand(&word).unwrap_or(command);
            let value = if awaits_value(command, &word) { words.next() } else { None };
            let destination = match option(&word) {
                Some((name, _)) if is_of_a_job(command, name) => &mut of_the_job,
                Some((name, _)) if is_typed(name) => continue,
                _ => &mut self.words,
            };
            destination.extend([word].into_iter().chain(value).map(OsString::from));
        }
        self.saved = std::mem::take(&mut self.saved).merge(MarketOptions::parse(of_the_job)?.job);
        self.files.push(path.to_owned());
        Ok(())
    }
}
