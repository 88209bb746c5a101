//! Judging the market that a reading gives, whatever proposed it: detection, a layout or a remedy.

mod columns;
mod guesses;
pub(crate) mod judged;
mod leftovers;
mod rows;

use std::collections::BTreeSet;

use kernel::Side;
use market_files::Note;
use market_files::names::Names;
use market_files::roster::Roster;
use market_files::statement::TableId;
use market_model::Written;
use table_reading::profile::{Content, TableProfile};
use table_reading::settings::Settings;
use table_reading::table::{Shape, Tableset};
use table_reading::vocabulary::{CHOICE, LIST};

use judged::{JudgedTable, Objection};

pub use guesses::outline;

/// Columns that look like preferences, and were left out on purpose.
pub type Excused = BTreeSet<(TableId, usize)>;

/// The objections to a market, gravest first. Lesser doubts and all guesses go into its notes.
///
/// Beside stated columns, those left over are the user's own choice, unless this is the `trial` of a remedy.
pub(crate) fn judge(
    tables: &Tableset,
    market: &mut Written,
    settings: &Settings,
    trial: Option<&Excused>,
) -> Vec<Objection> {
    let mut objections = Vec::from_iter(tables.all().filter_map(rows::skipped_data));
    let (mut notes, nobody) = (Vec::new(), Names::default());
    let (projects, nobody) = (market.projects.as_ref(), Roster::new(&nobody, ""));
    let [applicants, right] = Side::BOTH.map(|side| settings.roster(&market.sides[side].names, ""));
    let projects = projects.map(|all| settings.roster(&all.names, ""));
    for table in tables.all().filter(|table| table.is_of_preferences()) {
        let is_blind = !tables.declares_places();
        let (partners, own) = match table.side {
            Side::Left => (projects.as_ref().unwrap_or(&right), None),
            Side::Right => (&applicants, Some(&right)),
        };
        let profile =
            TableProfile::new(table, if is_blind { &nobody } else { partners }, own, settings);
        let judged =
            JudgedTable { profile, table, shape: table.shape(), market, partners, is_blind };
        objections.extend(judged.objections(trial, &mut notes));
        notes.extend(is_blind.then(|| guesses::places(table, market)));
    }
    market.origin.notes.append(&mut notes);
    objections
}

impl JudgedTable<'_> {
    fn objections(&self, trial: Option<&Excused>, notes: &mut Vec<Note>) -> Vec<Objection> {
        let is_about_a_statement = self.table.states_preferences();
        let mut errors = Vec::from_iter(self.cutoff().filter(|_| !is_about_a_statement));
        if !is_about_a_statement || trial.is_some() {
            let is_excused = |column: usize| {
                self.table.excused.contains(&column)
                    || trial.is_some_and(|all| all.contains(&(self.table.id, column)))
            };
            errors.extend(self.left_over(&is_excused, notes));
        }
        let thin = [self.mostly_repeats(), self.mostly_empty()].into_iter().flatten();
        match self.is_vouched_for() {
            true => notes.extend(thin.map(|error| error.to_warning())),
            false => errors.extend(
                [self.too_few_places(), self.no_names(), self.no_rivals()]
                    .into_iter()
                    .flatten()
                    .chain(thin),
            ),
        }
        if is_about_a_statement {
            // Only one wrong column is worth mending in a reading that was stated.
            errors.iter_mut().for_each(|error| _ = error.take_remedies());
        }
        let of_columns =
            self.odd_place().or_else(|| self.missing_choice()).into_iter().chain(errors);
        let of_columns = of_columns.map(|error| Objection {
            error: self.profile.offer_layouts(error),
            is_about_a_statement,
        });
        let of_rows = [
            self.remark_among_names(),
            self.rows_about_places(),
            self.positions_as_names(),
            self.rows_dropped(),
        ];
        of_rows.into_iter().flatten().chain(of_columns).collect()
    }

    /// Whether the headings ask for preferences in so many words. A round may then really be thin.
    fn is_vouched_for(&self) -> bool {
        let asks = |column: usize| [CHOICE, LIST].iter().any(|it| self.table.words(column).has(it));
        let is_first_choice =
            |column: usize| self.table.words(column).ordinal().is_some_and(|it| it <= 1);
        match &self.shape {
            Shape::Choices(columns) => {
                match (&columns[..], columns.first().map(|&it| self.profile.content(it))) {
                    ([first, second, ..], Some(Content::Numbers)) => {
                        let stem = |column: usize| {
                            self.table.words(column).numbered().map(|it| it.1.joined())
                        };
                        is_first_choice(*first)
                            || stem(*first).is_some() && stem(*first) == stem(*second)
                    }
                    ([first, ..], Some(Content::Text)) => asks(*first),
                    ([first, ..], _) => is_first_choice(*first),
                    ([], _) => true,
                }
            }
            Shape::Ranking(column) => {
                asks(*column) && self.profile.content(*column) != Content::Blank
            }
            Shape::Grid { columns, .. } => {
                !self.is_blind || self.profile.heading_says(columns).is_some()
            }
            Shape::Pairs => !self.is_blind,
        }
    }
}
