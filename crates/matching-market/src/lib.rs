#![doc = include_str!("../README.md")]

// Each module builds only on those in the groups before it.
mod unnamed;

mod market;

mod fill;
#[cfg(feature = "lex")]
pub mod lex;

mod matching;

mod request;
mod waiting;

mod allocation;

pub mod explain;
mod stable_matchings;
mod verify;

mod announce;
#[cfg(feature = "report")]
mod report;

mod entry_points;

mod job;
mod odds;

/// The table of options, from which a program makes its own.
#[doc(hidden)]
pub mod options {
    pub use market_files::setting::split_options;
    pub use market_options::{Dash, Kind, Repeat, Spec, Topic, Vocabulary, spec};
}

/// How tables are read, as data: what a user states, and what [`Tables::inspect`] finds.
pub mod reading {
    pub use market_description::guess::{Doubt, Guess};
    pub use market_description::inspect::{AgentSeen, ColumnSeen, Inspection, RowSeen, TableSeen};
    pub use market_files::Question;
    pub use market_files::remedy::Remedy;
    pub use market_files::statement::{
        DateOrder, Reading, Role, Statement, TableId, TableKind, UnknownChoices, WithinCell,
    };
}

/// The facts behind the sentences of a [`Summary`] and a [`Finding`].
pub mod facts {
    pub use crate::market::{PairLabel, PlanNeed};
    pub use crate::matching::aim_values::{AimValue, Amount, Improvement, Measure};
    pub use crate::matching::changes::Session;
    pub use crate::matching::plan_facts::{PlanCost, PlanStanding};
    pub use crate::matching::remark::Remark;
    pub use crate::verify::tally::Tally;
    pub use crate::verify::verdict::{
        Claim, Evidence, Fault, FillingFault, Popularity, Share, Verdict,
    };
    pub use crate::waiting::audit::LaterFault;
}

/// The largest inputs that are read. Anything beyond them is an [`ErrorKind::Limit`].
///
/// A later release may raise a limit, and will not lower one.
pub mod limits {
    pub use market_files::limits::{
        AGENTS, BASES, CELL_VALUES, FILE_BYTES, NAME_BYTES, NESTING, PAIRS, PERIODS,
        RECTANGLE_CELLS, VECTOR_LENGTH, WORKBOOK_BYTES, WORKBOOK_CELLS,
    };
}

pub use allocation::answer::Allocation;
pub use fill::Filled;
pub use job::Job;
#[cfg(feature = "lex")]
pub use lexpop;
pub use market::Market;
pub use market_description::Description;
pub use market_description::builder::{AgentBuilder, Builder};
pub use market_description::constraint::{Constraint, Group};
pub use market_description::generator::{Family, Generator, Tastes};
pub use market_description::market_format::MarketFormat;
pub use market_description::tables::Tables;
pub use market_description::written_agent::WrittenAgent;
pub use market_description::{Layout, Repeats};
pub use market_files::input::{Glasgow, Quotes};
pub use market_files::output::OutputFile;
pub use market_files::{
    Diagnostic, Error, ErrorKind, Input, Key, Note, ParseError, Setting, Weight,
};
pub use market_letters::{Language, Wording};
pub use market_model::announcement::Announcement;
pub use market_model::constraint::Label;
pub use market_model::lottery::Lottery;
pub use market_model::matrix::Scores;
pub use market_model::named_pairs::NamedPairs;
pub use market_model::pair_names::{PairNames, PlacedBy};
pub use market_model::place::Place;
pub use market_model::ties::Ties;
pub use market_options::Source;
pub use matching::changes::{Change, Move};
pub use matching::format::MatchingFormat;
pub use matching::pairs::Matching;
pub use matching::placement::Placement;
pub use matching::shortfall::Shortfall;
pub use matching::stored_certificate::StoredCertificate;
pub use matching::summary::{SideSummary, Summary};
pub use matching_plan::{Gap, Optimality};
pub use odds::{Chance, Odds};
pub use popular::best::{Aim, Aims};
pub use popular::matroid_core::{AgentId, Budget, Element, ElementSet};
pub use popular::{self, Certificate, Rule, Side};
#[cfg(feature = "report")]
pub use report::Report;
pub use request::Request;
pub use stable_matchings::StableMatchings;
pub use unnamed::describe;
pub use verify::comparison::Comparison;
pub use verify::finding::{Answer, Finding};
