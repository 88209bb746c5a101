//! The names of the options, which messages use in their advice.

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use crate::ParseError;

/// What a [`Setting`](crate::Setting) is about. Its name is that of the command line's option, and
/// `popmatch solve --help` says what each one means.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
#[allow(missing_docs, reason = "the table of options has the help of each")]
pub enum Key {
    Market,
    Left,
    Right,
    Capacities,
    LeftCapacities,
    Supervisors,
    Roster,
    Attributes,
    RightAttributes,
    Forbid,
    Fix,
    WithoutFile,
    NoWaiver,
    Without,
    FixPair,
    CapacityOf,
    MinimumOf,
    Ties,
    Seed,
    Unlisted,
    LeftUnlisted,
    Encoding,
    Delimiter,
    Quotes,
    Glasgow,
    Capacity,
    LeftCapacity,
    Minimum,
    LeftMinimum,
    Repeats,
    RankBy,
    GradeBy,
    Priority,
    Chances,
    Quota,
    Reserve,
    By,
    Layout,
    LeftLayout,
    RightLayout,
    RightRows,
    IdColumn,
    IgnoreColumn,
    Column,
    Row,
    HeaderRows,
    Transpose,
    Value,
    Acceptable,
    Unacceptable,
    Cutoff,
    Alias,
    Dates,
    Separator,
    WithinCell,
    UnknownChoices,
    Rule,
    Aims,
    Keep,
    After,
    AfterWaiting,
    Returning,
    Wording,
    Fill,
    Voters,
    Side,
    Notion,
    Among,
    BestRival,
    Levels,
    Proposer,
    TimeLimit,
    CloseBelowMinimum,
    Together,
    Apart,
    Periods,
    OpenTo,
    Conflict,
    Draw,
    Unanswered,
    Refusals,
    WordRanks,
    ProjectTies,
    FixedInKeep,
}

impl Key {
    /// Every key, in the order of the help.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// What it displays as, and parses from.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
