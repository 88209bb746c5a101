//! What a user can set, as data. Each program has its own way to spell it.

use std::fmt;

use crate::named::named;

named! {
    /// What a [`Setting`] is about. Its name is that of the command line's option.
    Key, "setting" {
        /// A file: a whole market, as for [`Tables::market`](crate::Tables::market).
        Market = "market",
        /// A file: the left side's preferences.
        Left = "left",
        /// A file: the right side's preferences.
        Right = "right",
        /// A file: capacities and minimums of the side whose names it uses.
        Capacities = "capacities",
        /// A file: capacities and minimums of the left side.
        LeftCapacities = "left-capacities",
        /// A file: the supervisors' loads.
        Supervisors = "supervisors",
        /// A file: everyone on the left side.
        Roster = "roster",
        /// A file: more columns about the side whose names it uses.
        Attributes = "attributes",
        /// A file: more columns about the right side.
        RightAttributes = "right-attributes",
        /// A file: pairs that must not be matched.
        Forbid = "forbid",
        /// A file: pairs that must be matched.
        Fix = "fix",
        /// A file: those who have withdrawn.
        WithoutFile = "without-file",
        /// The name of someone who has withdrawn.
        Without = "without",
        /// `LEFT=RIGHT`: one pair that must be matched.
        FixPair = "fix-pair",
        /// `NAME=N`: a capacity in place of the one that the files give.
        CapacityOf = "capacity-of",
        /// `NAME=N`: the same for a minimum.
        MinimumOf = "minimum-of",
        /// `listed`, `lottery`, `refuse` or `keep`: see [`Ties`](crate::Ties).
        Ties = "ties",
        /// The seed of the lottery.
        Seed = "seed",
        /// `never` or `last`: whether the right side accepts those whom it did not rank.
        Unlisted = "unlisted",
        /// The same for the left side.
        LeftUnlisted = "left-unlisted",
        /// The code page of files that are not Unicode.
        Encoding = "encoding",
        /// The character between the cells of text tables, or `tab`.
        Delimiter = "delimiter",
        /// `paired` or `literal`: see [`Quotes`](crate::Quotes).
        Quotes = "quotes",
        /// `marriage` or `hospitals`: see [`Glasgow`](crate::Glasgow).
        Glasgow = "glasgow",
        /// The capacity of each right agent that no table gives one.
        Capacity = "capacity",
        /// The same for the left side.
        LeftCapacity = "left-capacity",
        /// The minimum of each right agent that no table gives one.
        Minimum = "minimum",
        /// The same for the left side.
        LeftMinimum = "left-minimum",
        /// `last`, `first` or `refuse`: see [`Repeats`](crate::Repeats).
        Repeats = "repeats",
        /// The column by which the right side ranks everyone, lowest first.
        RankBy = "rank-by",
        /// The same, highest first.
        GradeBy = "grade-by",
        /// `COLUMN=N` or `COLUMN:VALUE=N`: see [`Tables::quota`](crate::Tables::quota).
        Quota = "quota",
        /// `lists`, `ranks`, `scores` or `pairs`, for each table that is in doubt.
        Layout = "layout",
        /// The layout of the left side's table.
        LeftLayout = "left-layout",
        /// The layout of the right side's table.
        RightLayout = "right-layout",
        /// The side that the rows of the right side's matrix are.
        RightRows = "right-rows",
        /// The heading of the column that names the agents.
        IdColumn = "id-column",
        /// The heading of a column to ignore.
        IgnoreColumn = "ignore-column",
        /// `TABLE.ROLE=COLUMNS`: this and the next nine are [statements](crate::reading::Statement).
        Column = "column",
        /// `TABLE.ROLE=NAME`.
        Row = "row",
        /// `TABLE=N`.
        HeaderRows = "header-rows",
        /// A table in which each agent has a column.
        Transpose = "transpose",
        /// `WORD=NUMBER`.
        Value = "value",
        /// A number that does not mean "no".
        Acceptable = "acceptable",
        /// A word that means "no".
        Unacceptable = "unacceptable",
        /// The option at which each list ends.
        Cutoff = "cutoff",
        /// `NAME=NAME`.
        Alias = "alias",
        /// `day-first` or `month-first`.
        Dates = "dates",
        /// The [`Rule`](crate::Rule). This and the rest are about what is asked of a market.
        Rule = "rule",
        /// The [`Aims`](crate::Aims) of the rule `best`.
        Aims = "aims",
        /// The earlier matching to [keep](crate::Market::keep).
        Keep = "keep",
        /// Whether to [fill](crate::Market::fill) the free seats.
        Fill = "fill",
        /// `both`, or `left` for [`Rule::OneSided`](crate::Rule::OneSided).
        Voters = "voters",
        /// The side on which to [look for a name](crate::Market::identify).
        Side = "side",
        /// The property to verify.
        Notion = "notion",
        /// The rivals to verify it [among](crate::Among).
        Among = "among",
        /// A number of [levels](crate::Rule::Levels), in place of a rule.
        Levels = "levels",
        /// The side that makes the offers.
        Proposer = "proposer",
        /// The seconds after which solving or verifying stops.
        TimeLimit = "time-limit",
    }
}

impl Key {
    /// Whether it names one of a market's files, for [`Source::add_file`](crate::Source::add_file).
    pub fn is_file(self) -> bool {
        (Self::Market..=Self::WithoutFile).contains(&self)
    }

    /// Whether [`Inspection::reading`](crate::reading::Inspection::reading) states all that it says,
    /// so that it need not be saved beside that.
    pub fn is_of_reading(self) -> bool {
        (Self::Layout..=Self::Dates).contains(&self)
    }

    /// Whether it belongs in a [`Request`](crate::Request), and not in a [`Source`](crate::Source).
    pub fn is_of_request(self) -> bool {
        self >= Self::Rule && self != Self::Side
    }

    /// Whether it may be given many times. Any other has one value.
    pub fn is_repeatable(self) -> bool {
        (Self::IdColumn..=Self::Alias).contains(&self)
            || (Self::Attributes..=Self::MinimumOf).contains(&self)
            || matches!(self, Self::Capacities | Self::LeftCapacities | Self::Quota)
    }

    /// This key with a value.
    pub fn to(self, value: impl fmt::Display) -> Setting {
        Setting { key: self, value: Some(value.to_string()) }
    }
}

/// A key, with a value or left open. Messages advise these, and a [`Source`](crate::Source) takes them.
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
        let Self { key, value: Some(value) } = self else { return format!("--{}", self.key) };
        let is_safe = |c: char| c.is_alphanumeric() || "._-=:,/+".contains(c);
        // A value with a dash first would pass for the next option.
        let gap = if value.starts_with('-') { '=' } else { ' ' };
        if !value.is_empty() && value.chars().all(is_safe) {
            format!("--{key}{gap}{value}")
        } else if value.contains(['"', '$', '`', '\\', '!']) {
            format!("--{key}{gap}'{}'", value.replace('\'', r"'\''"))
        } else {
            format!("--{key}{gap}\"{value}\"")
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
