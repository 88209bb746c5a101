//! What each step of building reads from.

use kernel::Side;
use market_files::roster::Roster;
use market_files::statement::TableKind;
use table_reading::settings::Settings;
use table_reading::table::{Table, Tableset};

use super::preferences::Preferences;

/// The tables, with the agents of those that hold preferences declared.
pub(super) struct Parts<'a> {
    pub(super) tables: &'a Tableset,
    pub(super) settings: &'a Settings,
    pub(super) left: Option<Preferences<'a>>,
    pub(super) right: Option<Preferences<'a>>,
    pub(super) supervisors: Option<&'a Table>,
}

/// Everyone's names.
pub(super) struct Rosters<'a> {
    /// The left agents, and what they list: the right agents, or the projects.
    pub(super) sides: [&'a Roster<'a>; 2],
    pub(super) supervisors: Option<&'a Roster<'a>>,
}

impl<'a> Rosters<'a> {
    /// The agents whom one side's table is about: its own and their partners, by side.
    pub(super) fn for_table(&self, side: Side) -> [&'a Roster<'a>; 2] {
        [self.sides[0], self.supervisors.filter(|_| side == Side::Right).unwrap_or(self.sides[1])]
    }
}

impl<'a> Parts<'a> {
    pub(super) fn preferences(&self) -> impl Iterator<Item = &Preferences<'a>> {
        self.left.iter().chain(&self.right)
    }

    /// The tables of facts about one side. With supervisors, the right side's are about the projects.
    pub(super) fn facts(&self, side: Side) -> impl DoubleEndedIterator<Item = &'a Table> + use<'a> {
        self.tables
            .facts
            .iter()
            .filter(move |table| table.side == side && table.id.kind() != TableKind::Supervisors)
    }
}
