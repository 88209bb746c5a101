#![doc = include_str!("../README.md")]

// Each of these groups uses only those above it. `cargo xtask layers` holds them to that.
mod base;

mod io;

mod model;

mod formats;

mod tables;

mod market;

mod matching;

mod allocation;

pub mod explain;

mod announce;
#[cfg(feature = "lex")]
mod lex;
#[cfg(feature = "report")]
mod report;
mod source;

mod job;

/// How tables are read, as data: what a user states, and what [`Tables::inspect`] finds.
pub mod reading {
    pub use crate::base::remedy::Remedy;
    pub use crate::base::statement::{DateOrder, Reading, Role, Statement, TableId, TableKind};
    pub use crate::tables::guess::Guess;
    pub use crate::tables::inspect::{AgentSeen, ColumnSeen, Inspection, RowSeen, TableSeen};
}

#[doc(hidden)]
pub mod options;

pub use allocation::{Allocation, Request};
pub use base::diagnostic::Diagnostic;
pub use base::error::{Error, ErrorKind};
pub use base::key::Key;
pub use base::limits;
pub use base::note::Note;
pub use base::parse_error::ParseError;
pub use base::setting::Setting;
pub use base::weights::Weight;
pub use formats::MarketFormat;
pub use io::input::{Glasgow, Input, Quotes};
pub use io::output::OutputFile;
pub use job::Job;
#[cfg(feature = "lex")]
pub use lexpop;
pub use market::{
    Answer, Comparison, Filled, Finding, Market, Matching, Move, Shortfall, SideSummary, Summary,
};
pub use matching::{MatchingFormat, Placement};
pub use matching_plan::{Gap, Optimality};
pub use model::builder::{AgentBuilder, Builder};
pub use model::constraint::{Constraint, Group};
pub use model::description::Description;
pub use model::generator::{Family, Generator, Tastes};
pub use model::lottery::Lottery;
pub use model::matrix::Scores;
pub use model::round::Place;
pub use model::ties::Ties;
pub use model::written_agent::WrittenAgent;
pub use popular::best::{Aim, Aims};
pub use popular::matroid_core::{AgentId, Budget, Element, ElementSet};
pub use popular::{self, Certificate, Rule, Side};
#[cfg(feature = "report")]
pub use report::Report;
pub use source::Source;
pub use tables::{Layout, Repeats, Tables};
