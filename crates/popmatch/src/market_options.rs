//! The options that say where a market comes from. Every command shares them.
//!
//! This file only names them and gives their help. [`matching_market::Source`] knows what they mean.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};
use matching_market::{Key, Setting, Source};

const COLUMN_HELP: &str = "The role of some columns

TABLE    left, right, capacities, left-capacities, supervisors, attributes, right-attributes, roster
COLUMNS  a heading, a letter, a range FROM:TO of either, or a pattern with *
ROLE     name             the agent; several columns are joined, and # numbers the rows
         choices          one choice each, best first
         ranking          the whole list in one cell
         ranks, scores    one option each; with partner, the pair's rank or score
         partner, weight  in a row for each pair, the other agent and the pair's weight
         veto             partners that are forbidden
         show             text to copy into the result
         capacity, minimum, supervisor, attribute, ignore
         partner-ranks, partner-scores, partner-capacity, partner-minimum";

/// Values, each with its help or with none.
type Values = &'static [(&'static str, &'static str)];

const TIES: Values = &[
    ("listed", "The entry written first wins"),
    ("lottery", "A seeded lottery decides"),
    ("refuse", "A tie is an error"),
    ("keep", "Ties stay ties, which often places more"),
];
const UNLISTED: Values =
    &[("never", "They are unacceptable"), ("last", "They are acceptable, tied behind the others")];
const QUOTES: Values = &[
    ("paired", "A quoted cell may run over several lines"),
    ("literal", "They are text like any other"),
];
const LAYOUTS: Values = &[
    ("lists", "A column for each choice, or the whole ranking in one cell"),
    ("ranks", "A column for each option; 1 is best"),
    ("scores", "A column for each option; higher is better, and 0 is unacceptable"),
    ("pairs", "A row for each pair"),
];

fn option(key: Key, value_name: &'static str, help: &'static str) -> Arg {
    let action = if key.is_repeatable() { ArgAction::Append } else { ArgAction::Set };
    Arg::new(key.name()).long(key.name()).value_name(value_name).help(help).action(action)
}

fn file(key: Key, help: &'static str) -> Arg {
    option(key, "FILE", help).value_parser(clap::value_parser!(PathBuf))
}

fn choice(key: Key, value_name: &'static str, values: Values, help: &'static str) -> Arg {
    let value = |&(name, help): &(&'static str, &'static str)| match help {
        "" => PossibleValue::new(name),
        _ => PossibleValue::new(name).help(help),
    };
    option(key, value_name, help).value_parser(PossibleValuesParser::new(values.iter().map(value)))
}

/// Keeps an option out of the short help.
fn rare(option: Arg) -> Arg {
    option.hide_short_help(true)
}

#[rustfmt::skip]
fn general() -> Vec<Arg> {
    vec![
        choice(Key::Ties, "TIES", TIES, "What to do with ties [default: listed]"),
        option(Key::Seed, "N", "The seed of the lottery, also for --ties keep [default: 0]"),
        file(Key::Forbid, "A table of pairs that must not be matched"),
        file(Key::Fix, "A matching whose pairs are in the result, whatever the lists say"),
        option(Key::Without, "NAME",
            "Someone who has withdrawn, on either side; left:NAME or right:NAME if both have the name"),
        file(Key::WithoutFile, "A list of those who have withdrawn"),
        option(Key::FixPair, "LEFT=RIGHT", "One pair that is in the result, as with --fix"),
        option(Key::CapacityOf, "NAME=N", "Another capacity for one agent or project than the files give"),
        rare(option(Key::MinimumOf, "NAME=N", "The same for an agent's minimum")),
        choice(Key::Unlisted, "WHEN", UNLISTED,
            "Whether the right side accepts those whom it did not rank [default: never]"),
        rare(choice(Key::LeftUnlisted, "WHEN", UNLISTED, "The same for the left side"))
            .hide_possible_values(true),
        option(Key::Encoding, "NAME",
            "The code page of files that are not Unicode, such as windows-1252 [default: detected]"),
        option(Key::Delimiter, "CHAR",
            "The character between the cells of text tables, or \"tab\" [default: detected]"),
        rare(choice(Key::Quotes, "MEANING", QUOTES,
            "What the quotation marks of text tables mean [default: detected]")),
        choice(Key::Glasgow, "FORMAT", &[("marriage", ""), ("hospitals", "")],
            "Which Glasgow format a file is in [default: detected]"),
    ]
}

#[rustfmt::skip]
fn tables() -> Vec<Arg> {
    vec![
        file(Key::Left, "The left side's preferences, in place of MARKET"),
        file(Key::Right, "The right side's preferences"),
        file(Key::Capacities, "Capacities, and any minimums, of the side whose names it uses"),
        rare(file(Key::LeftCapacities, "The same for the left side, where the names do not tell")),
        option(Key::Capacity, "N", "The capacity of each right agent that no table gives one"),
        option(Key::LeftCapacity, "N", "The same for the left side"),
        option(Key::Minimum, "N", "The minimum of each right agent that no table gives one"),
        rare(option(Key::LeftMinimum, "N", "The same for the left side")),
        choice(Key::Layout, "LAYOUT", LAYOUTS,
            "Settles each table that can be read in more than one way"),
        rare(choice(Key::LeftLayout, "LAYOUT", LAYOUTS, "Fixes the layout of the left side's table"))
            .hide_possible_values(true),
        rare(choice(Key::RightLayout, "LAYOUT", LAYOUTS, "Fixes the layout of the right side's table"))
            .hide_possible_values(true),
        rare(choice(Key::RightRows, "SIDE", &[("left", ""), ("right", "")],
            "Which side the rows of the right side's matrix are [default: detected]")),
        option(Key::IdColumn, "COLUMN",
            "The heading of the column that names the agents [default: detected]"),
        rare(option(Key::IgnoreColumn, "COLUMN", "The heading of a column to ignore")),
        option(Key::Unacceptable, "WORD",
            "A word that means \"unacceptable\", beside a blank, NA, N/A, none and -")
            .allow_negative_numbers(true),
        rare(choice(Key::Repeats, "WHICH", &[("last", ""), ("first", ""), ("refuse", "")],
            "Which row counts when someone has several [default: last]")),
        option(Key::RankBy, "COLUMN", "The right side ranks everyone by this column, lowest first"),
        option(Key::GradeBy, "COLUMN", "The right side ranks everyone by this column, highest first"),
        file(Key::Supervisors,
            "Supervisors' total loads; --capacities then gives each project's supervisor too"),
        file(Key::Roster, "Everyone on the left side, also those who sent no preferences"),
        file(Key::Attributes,
            "More columns about the side whose names it uses, for --quota, --rank-by and --grade-by"),
        rare(file(Key::RightAttributes, "The same for the right side, where the names do not tell")),
        option(Key::Quota, "COLUMN[:VALUE]=N",
            "Everyone takes at most N partners who share a value in COLUMN, or who have VALUE there"),
    ]
}

#[rustfmt::skip]
fn statements() -> Vec<Arg> {
    vec![
        option(Key::Column, "TABLE.ROLE=COLUMNS",
            "The role of some columns, as in left.name=Student or left.ranks=C:H")
            .long_help(COLUMN_HELP),
        rare(option(Key::Row, "TABLE.ROLE=NAME",
            "The row with this name holds a grid's capacity or minimum, or is to ignore")),
        option(Key::HeaderRows, "TABLE=N", "How many rows are headings; 0 for none"),
        option(Key::Transpose, "TABLE", "Each agent has a column, not a row"),
        option(Key::Value, "WORD=NUMBER", "The rank or score that a word stands for")
            .allow_hyphen_values(true),
        option(Key::Acceptable, "VALUE", "A score, such as 0, that does not mean \"no\"")
            .allow_negative_numbers(true),
        option(Key::Cutoff, "OPTION", "Each list ends at this option, which is no place"),
        option(Key::Alias, "NAME=NAME", "The first is another spelling of the second"),
        rare(option(Key::Dates, "ORDER",
            "How the dates of --rank-by are written: day-first or month-first")),
    ]
}

/// Every option, in the order of the help.
fn all() -> impl Iterator<Item = Arg> {
    let sections = [
        ("Reading the market", general()),
        ("Tables (CSV, TSV, xlsx, xls or ods; FILE#SHEET picks a sheet)", tables()),
        ("Stating how a table is read (popmatch inspect shows these)", statements()),
    ];
    sections.into_iter().flat_map(|(heading, options)| {
        options.into_iter().map(move |option| option.help_heading(heading))
    })
}

/// The options that were given.
#[derive(Default)]
pub struct MarketOptions {
    /// The settings, checked. No file is opened yet.
    pub source: Source,
    pub files: Vec<(Key, PathBuf)>,
    /// Settings and files alike, in the order of the help.
    pub given: Vec<Setting>,
}

impl clap::Args for MarketOptions {
    fn augment_args(command: Command) -> Command {
        command.args(all())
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
        for option in all() {
            let key: Key = option.get_id().as_str().parse().expect("each is named by its key");
            for value in typed.get_raw(key.name()).into_iter().flatten() {
                let setting = key.to(value.display());
                if key.is_file() {
                    self.files.push((key, value.into()));
                } else if let Err(error) = self.source.set(&setting) {
                    let line = error.worded(Setting::to_option);
                    return Err(clap::Error::raw(clap::error::ErrorKind::ValueValidation, line));
                }
                self.given.push(setting);
            }
        }
        Ok(())
    }
}
