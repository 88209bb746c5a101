#![doc = include_str!("../README.md")]

mod allocation;
mod builder;
mod constraint;
mod description;
mod error;
pub mod explain;
mod formats;
mod generate;
mod input;
#[cfg(feature = "lex")]
mod lex;
pub mod limits;
mod lists;
mod market;
mod matching;
mod message;
mod named;
mod names;
mod output;
mod parallel;
mod projects;
mod random;
#[cfg(feature = "report")]
mod report;
mod roster;
mod round;
mod setting;
mod source;
mod statement;
mod tables;
mod text;
mod ties;
mod unlisted;
mod weights;
mod words;
mod written;

/// How tables are read, as data: what a user states, and what [`Tables::inspect`] finds.
pub mod reading {
    pub use crate::statement::{DateOrder, Reading, Remedy, Role, Statement, TableId, TableKind};
    pub use crate::tables::guess::Guess;
    pub use crate::tables::inspect::{AgentSeen, ColumnSeen, Inspection, RowSeen, TableSeen};
}

pub use allocation::{Allocation, Request};
pub use builder::{AgentBuilder, Builder};
pub use constraint::{Constraint, Group};
pub use description::Description;
pub use error::{Error, ErrorKind};
pub use formats::{Glasgow, MarketFormat};
pub use generate::{Family, Generator, Tastes};
pub use input::{Input, Quotes};
#[cfg(feature = "lex")]
pub use lexpop;
pub use market::{
    Among, Answer, Comparison, Filled, Finding, Market, Move, Shortfall, SideSummary, Summary,
};
pub use matching::{MatchingFormat, Placement};
pub use message::Note;
pub use named::ParseError;
pub use output::OutputFile;
pub use popular::best::{Aim, Aims};
pub use popular::matroid_core::{AgentId, Budget, Element, ElementSet};
pub use popular::{self, Certificate, Rule, Side};
#[cfg(feature = "report")]
pub use report::Report;
pub use round::Place;
pub use setting::{Key, Setting};
pub use source::Source;
pub use tables::{Layout, Repeats, Tables};
pub use ties::Ties;
pub use weights::Weight;
pub use written::WrittenAgent;
