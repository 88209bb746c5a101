//! The library's table of options, as the command line's. Every command that reads a market takes them
//! all, so that one file of options serves each.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, Resettable, StyledStr};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use matching_market::options::{Dash, Kind, Topic, spec};
use matching_market::{Job, Key, Setting};

/// The options of a request that solving uses.
pub const FOR_SOLVING: &[Key] = &[
    Key::Rule,
    Key::Aims,
    Key::Keep,
    Key::After,
    Key::AfterWaiting,
    Key::Returning,
    Key::Wording,
    Key::FixedInKeep,
    Key::Levels,
    Key::Proposer,
    Key::Voters,
    Key::Fill,
    Key::TimeLimit,
];

const SECTIONS: [(Topic, &str); 5] = [
    (Topic::Request, "What is asked"),
    (Topic::Ties, "Ties and the lottery"),
    (Topic::Market, "Reading the market"),
    (Topic::Tables, "Tables (CSV, TSV, xlsx, xls or ods; FILE#SHEET picks a sheet)"),
    (Topic::Statement, "Stating how a table is read (popmatch inspect shows these)"),
];

/// Every key with the heading of its section, in the order of the help.
fn keys() -> impl Iterator<Item = (Key, &'static str)> {
    SECTIONS.into_iter().flat_map(|(topic, heading)| {
        let keys = Key::ALL.iter().filter(move |key| spec(**key).topic == topic);
        keys.map(move |&key| (key, heading))
    })
}

/// Help in which each setting between backquotes has become an option.
fn spelled(help: &str) -> String {
    let spell = |(at, part): (usize, &str)| match at % 2 {
        0 => part.to_owned(),
        _ => format!("--{}", part.replace('=', " ")),
    };
    help.split('`').enumerate().map(spell).collect()
}

fn option(key: Key) -> Arg {
    let spec = spec(key);
    let default = spec.default.map(|default| format!(" [default: {default}]"));
    let help = spelled(&format!("{}{}", spec.help, default.unwrap_or_default()));
    let long_help = spec.more_help.map(|more| format!("{help}\n\n{}", spelled(more)).into());
    let option = Arg::new(key.name())
        .long(key.name())
        .long_help(Resettable::<StyledStr>::from(long_help))
        .help(help)
        .hide_short_help(!spec.is_common)
        .action(if spec.is_repeatable() { ArgAction::Append } else { ArgAction::Set })
        .allow_negative_numbers(spec.dash == Dash::Number)
        .allow_hyphen_values(spec.dash == Dash::Any);
    match spec.kind {
        Kind::Flag => option.action(ArgAction::SetTrue),
        Kind::File => option.value_name("FILE").value_parser(clap::value_parser!(PathBuf)),
        Kind::Text(form) => option.value_name(form),
        Kind::Word(form, words) => {
            let value = |(word, help): (&'static str, &str)| match help {
                "" => PossibleValue::new(word),
                _ => PossibleValue::new(word).help(spelled(help)),
            };
            option
                .value_name(form)
                .value_parser(PossibleValuesParser::new(words.words().into_iter().map(value)))
        }
    }
}

/// Keeps the options of a request out of the help of a command that has no use for them.
pub fn showing(used: &[Key]) -> impl Fn(Arg) -> Arg {
    move |option| match option.get_id().as_str().parse::<Key>() {
        Ok(key) if spec(key).topic == Topic::Request => option.hide(!used.contains(&key)),
        _ => option,
    }
}

/// The options that were given.
#[derive(Default)]
pub struct MarketOptions {
    /// In the order of the help. No file is opened yet.
    pub job: Job,
}

impl MarketOptions {
    /// Whether a key is one of these options. The others are operands, or a command's own.
    pub fn offers(key: Key) -> bool {
        spec(key).topic != Topic::Operand
    }

    /// Parses words that hold no other options.
    pub fn parse(words: Vec<OsString>) -> Result<Self, clap::Error> {
        let command = Self::augment_args(Command::new("popmatch").no_binary_name(true));
        Self::from_arg_matches(&command.try_get_matches_from(words)?)
    }
}

impl Args for MarketOptions {
    fn augment_args(command: Command) -> Command {
        command.args(keys().map(|(key, heading)| option(key).help_heading(heading)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for MarketOptions {
    fn from_arg_matches(typed: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self::default();
        options.update_from_arg_matches(typed)?;
        Ok(options)
    }

    fn update_from_arg_matches(&mut self, typed: &ArgMatches) -> Result<(), clap::Error> {
        let is_typed = |key: &Key| typed.value_source(key.name()) == Some(ValueSource::CommandLine);
        for key in keys().map(|found| found.0).filter(is_typed) {
            for value in typed.get_raw(key.name()).into_iter().flatten() {
                let taken = match spec(key).kind {
                    Kind::File => self.job.add_path(key, value),
                    Kind::Flag => self.job.set(key.into()),
                    Kind::Text(_) | Kind::Word(..) => self.job.set(key.to(value.display())),
                };
                taken.map_err(|error| {
                    let line = error.worded(Setting::to_option);
                    clap::Error::raw(clap::error::ErrorKind::ValueValidation, line)
                })?;
            }
        }
        Ok(())
    }
}
