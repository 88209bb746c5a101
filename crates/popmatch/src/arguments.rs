//! The words of the command line, where `@FILE` stands for the options in that file.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use matching_market::options::{Repeat, split_options};
use matching_market::{Input, Key};

use crate::outcome::Failure;

/// Whether an option on the command line adds to the same one in a file. Any other replaces the
/// file's, so that a saved reading can be used for next year's `--left`.
fn is_additive(name: &str) -> bool {
    name.parse::<Key>().is_ok_and(|key| key.spec().repeat == Repeat::Adding)
}

/// The name of a long option, and whether its value is in the same word.
fn option(word: &str) -> Option<(&str, bool)> {
    let rest = word.strip_prefix("--").filter(|rest| !rest.is_empty())?;
    Some(rest.split_once('=').map_or((rest, false), |split| (split.0, true)))
}

fn takes_value(command: &clap::Command, name: &str) -> bool {
    let is_it = |argument: &clap::Arg| match name.strip_prefix('-') {
        Some(short) => argument.get_short().is_some_and(|letter| short == letter.to_string()),
        None => argument.get_long() == Some(name),
    };
    command.get_arguments().any(|argument| is_it(argument) && argument.get_action().takes_values())
        || command.get_subcommands().any(|command| takes_value(command, name))
}

/// Whether the word after this one is its value.
fn awaits_value(command: &clap::Command, word: &str) -> bool {
    match option(word) {
        Some((name, has_value)) => !has_value && takes_value(command, name),
        None => word.starts_with('-') && takes_value(command, word),
    }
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

fn types_a_rule_without_aims(typed: &[OsString]) -> bool {
    let words = Vec::from_iter(typed.iter().map(|word| word.to_str().unwrap_or("")));
    let value_of = |name: &str| {
        let at = words.iter().position(|word| option(word).is_some_and(|found| found.0 == name))?;
        words[at].split_once('=').map(|split| split.1).or(words.get(at + 1).copied())
    };
    let has_other_rule = value_of(Key::Rule.name()).is_some_and(|rule| rule != "best");
    (has_other_rule || value_of(Key::Levels.name()).is_some()) && words.get(1) != Some(&"report")
}

/// The words with each file of options put in, and those files.
pub fn expanded(
    command: &clap::Command,
    typed: &[OsString],
) -> Result<(Vec<OsString>, Vec<PathBuf>), Failure> {
    let is_typed = |name: &str| {
        typed.iter().any(|word| word.to_str().and_then(option).is_some_and(|found| found.0 == name))
    };
    let is_replaced = |name: &str| match name.parse() {
        Ok(Key::Rule | Key::Levels) => is_typed(Key::Rule.name()) || is_typed(Key::Levels.name()),
        // Saved aims go with the saved rule, except in a report, which has `best` beside any rule.
        Ok(Key::Aims) if types_a_rule_without_aims(typed) => true,
        _ => is_typed(name) && !is_additive(name),
    };
    let (mut words, mut files) = (Vec::new(), Vec::new());
    let (mut is_value, mut has_ended) = (false, false);
    for word in typed {
        let Some(path) = file_of_options(word).filter(|_| !is_value && !has_ended) else {
            let text = word.to_str().unwrap_or("");
            has_ended |= text == "--";
            is_value = !is_value && awaits_value(command, text);
            words.push(word.clone());
            continue;
        };
        files.push(path.to_owned());
        let mut saved = words_in(path)?.into_iter();
        while let Some(word) = saved.next() {
            let value = if awaits_value(command, &word) { saved.next() } else { None };
            if !option(&word).is_some_and(|(name, _)| is_replaced(name)) {
                words.extend([word].into_iter().chain(value).map(OsString::from));
            }
        }
    }
    Ok((words, files))
}
