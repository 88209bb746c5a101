//! What the judge looks at, and what it finds.

use market_files::Error;
use market_files::roster::Roster;
use market_model::Written;
use table_reading::profile::TableProfile;
use table_reading::table::{Shape, Table};

/// Something that speaks against a reading.
pub struct Objection {
    pub error: Error,
    /// Whether it is about what the user has stated, which stops no run.
    pub(crate) is_about_a_statement: bool,
}

/// A table of preferences, and what came of it.
pub(super) struct JudgedTable<'a> {
    pub(super) profile: TableProfile<'a>,
    pub(super) table: &'a Table,
    pub(super) shape: Shape,
    pub(super) market: &'a Written,
    /// The partners that the market has.
    pub(super) partners: &'a Roster<'a>,
    /// Whether they are known from this table alone.
    pub(super) is_blind: bool,
}
