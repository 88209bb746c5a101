//! The options that say where a market comes from, and what is asked of it. Every command takes them
//! all, so that one file of options serves each.
//!
//! This file only names them and gives their help. [`Source`] and [`Request`] know what they mean.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};
use matching_market::{Key, Request, Setting, Source};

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

const AIMS_HELP: &str = "What the rule 'best' optimises after any minimums, most important first \
[default: size,ranks, or size,keep,ranks with --keep]

  size                   the most pairs
  ranks, right-ranks     the least sum of that side's ranks
  greedy                 the most first choices on the left, then second choices, and so on
  generous               the fewest pairs at the left side's worst rank, then at the next, and so on
  weights                the greatest total weight, or score
  even-left, even-right  the most even numbers of pairs on that side
  keep                   the most pairs of --keep";

/// The options of a request that solving uses.
pub const FOR_SOLVING: &[Key] = &[
    Key::Rule,
    Key::Aims,
    Key::Keep,
    Key::Levels,
    Key::Proposer,
    Key::Voters,
    Key::Fill,
    Key::TimeLimit,
];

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
const RULES: Values = &[
    ("popular", "The largest matching that loses no head-to-head vote; it honours minimums"),
    ("stable", "No two agents would rather be together"),
    ("largest", "As many pairs as possible, and popular among such matchings"),
    (
        "best",
        "The best for the aims of --aims, and popular among such matchings; it honours minimums",
    ),
];
const VOTERS: Values = &[
    ("both", "Every agent has a vote for each seat"),
    ("left", "Only the left side votes, by its lists as written; each of its agents has one seat"),
];
const NOTIONS: Values = &[
    ("super-popular", "It loses no vote, even when agents compare across one another"),
    ("popular", "It loses no vote against any rival"),
    ("defendable", "No rival wins a vote, however agents pair up their changes"),
    ("weakly-defendable", "The same, even when agents compare across one another"),
    (
        "weakly-popular",
        "With --ties keep: it loses no vote in which an exchange within a tie is for it",
    ),
    ("stable", "No pair blocks it"),
    (
        "lexicographic",
        "It loses no vote in which each agent has one voice, and looks at its best change",
    ),
];
const RIVALS: Values = &[
    ("all", "Every matching"),
    ("largest", "The matchings with the most pairs, as for --rule largest"),
    ("minimums", "The matchings that miss the minimums by the least total"),
    ("best", "The matchings that are optimal for --aims, as for --rule best"),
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

/// Keeps the options of a request out of the help of a command that has no use for them.
pub fn showing(used: &[Key]) -> impl Fn(Arg) -> Arg {
    move |option| match option.get_id().as_str().parse::<Key>() {
        Ok(key) if key.is_of_request() => option.hide(!used.contains(&key)),
        _ => option,
    }
}

#[rustfmt::skip]
fn request() -> Vec<Arg> {
    vec![
        choice(Key::Rule, "RULE", RULES, "Which matching to find [default: popular]"),
        option(Key::Aims, "AIM,...",
            "For the rule 'best', in order: size, ranks, right-ranks, greedy, generous, weights, even-left, even-right, keep [default: size,ranks]")
            .long_help(AIMS_HELP),
        file(Key::Keep, "For the rule 'best': an earlier matching, of which to keep the most pairs"),
        option(Key::Levels, "K",
            "In place of a rule: K levels, for at least K/(K+1) of the largest size (1 is stable, 2 popular)"),
        choice(Key::Proposer, "SIDE", &[("left", ""), ("right", "")],
            "The side that makes the offers, and does better for it [default: left]"),
        choice(Key::Voters, "SIDE", VOTERS, "Who votes [default: both]"),
        Arg::new(Key::Fill.name()).long(Key::Fill.name()).action(ArgAction::SetTrue).help(
            "After the rule, give free seats to those without a place: unmet minimums first, then the emptiest places"),
        choice(Key::Notion, "NOTION", NOTIONS,
            "The property [default: what --rule promises or the certificate claims, or else popular]"),
        choice(Key::Among, "RIVALS", RIVALS,
            "The rivals to consider [default: those of --rule, or minimums if the market has any, or else all]"),
        option(Key::TimeLimit, "SECONDS", "Give up after this long, with exit code 3"),
    ]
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
        ("What is asked", request()),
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
    pub request: Request,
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
            if typed.value_source(key.name()) != Some(ValueSource::CommandLine) {
                continue;
            }
            for value in typed.get_raw(key.name()).into_iter().flatten() {
                let setting = if key == Key::Fill { key.into() } else { key.to(value.display()) };
                let taken = if key.is_file() || key == Key::Keep {
                    self.files.push((key, value.into()));
                    Ok(())
                } else if key.is_of_request() {
                    self.request.set(&setting)
                } else {
                    self.source.set(&setting)
                };
                taken.map_err(|error| {
                    let line = error.worded(Setting::to_option);
                    clap::Error::raw(clap::error::ErrorKind::ValueValidation, line)
                })?;
                self.given.push(setting);
            }
        }
        Ok(())
    }
}
