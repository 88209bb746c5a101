//! What there is to see in a table of preferences.

use std::cell::OnceCell;
use std::collections::HashSet;

use market_files::cells::is_fault;
use market_files::roster::Roster;
use market_files::statement::Role;

use crate::labels::{self, Label};
use crate::sampling::{COLUMNS, is_most};
use crate::settings::{Layout, Settings};
use crate::split::pieces;
use crate::table::Table;
use crate::values::{Value, Values};
use crate::vocabulary::{
    CHOICE, COST, EMAIL, GROUPING, HISTORY, ID, NAME, PERSON, PERSONAL, RANK, REMARK, SCORE,
    SUPERVISOR, TIME, VETO,
};

/// Cells with no more different words than these may be a scale.
const STEPS_OF_A_SCALE: usize = 7;

/// What most of a column's first cells are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Content {
    /// Nothing, or words for "no".
    Blank,
    /// Plain numbers.
    Numbers,
    /// Positions such as "2nd choice".
    Ordinals,
    /// Check marks.
    Ticks,
    /// Anything else.
    Text,
}

impl Content {
    /// Looks at the first cells of a column.
    pub(super) fn of(table: &Table, column: usize, values: &Values) -> Self {
        let mut counts =
            [(0, Self::Blank), (0, Self::Ticks), (0, Self::Numbers), (0, Self::Ordinals)];
        let mut texts = 0;
        for cell in table.sample(column).filter(|cell| !is_fault(cell)) {
            match values.of(cell) {
                Value::Unacceptable => {}
                Value::Tick(_) => counts[1].0 += 1,
                Value::Number(_) => counts[2].0 += 1,
                // "Choice 101" is a course.
                Value::Ordinal(position) if position as usize <= table.width().max(50) => {
                    counts[3].0 += 1
                }
                Value::Ordinal(_) | Value::Text => texts += 1,
            }
            // Telling text from an ordinal is slow, and a run of it settles the matter.
            if texts >= 20 && counts.iter().all(|count| count.0 == 0) {
                break;
            }
        }
        match counts.iter().map(|count| count.0).sum::<usize>() {
            values if texts > values => Self::Text,
            0 => Self::Blank,
            _ => {
                counts.into_iter().max_by_key(|count| count.0).map_or(Self::Blank, |count| count.1)
            }
        }
    }

    /// Whether it can be ranks or scores. A blank column can.
    pub(super) fn is_values(self) -> bool {
        self != Self::Text
    }
}

/// A table of preferences with what is known around it, and what its columns hold.
#[derive(Debug)]
pub(super) struct TableProfile<'a> {
    /// The table.
    pub(super) table: &'a Table,
    /// What the user has said.
    pub(super) settings: &'a Settings,
    /// How its cells are read as numbers.
    pub(super) values: Values<'a>,
    /// What the other tables call the partners. It may be empty.
    pub(super) partners: &'a Roster<'a>,
    /// What they call this side's own agents, who head the columns if a grid's rows are the partners.
    pub(super) own: Option<&'a Roster<'a>>,
    contents: Vec<OnceCell<Content>>,
}

impl<'a> TableProfile<'a> {
    /// No column is looked at until it is needed.
    pub(super) fn new(
        table: &'a Table,
        partners: &'a Roster<'a>,
        own: Option<&'a Roster<'a>>,
        settings: &'a Settings,
    ) -> Self {
        let (values, contents) =
            (Values::new(settings, &table.grid), vec![OnceCell::new(); table.width()]);
        Self { table, settings, values, partners, own, contents }
    }

    /// The layout that the user has fixed for this table.
    pub(super) fn forced(&self) -> Option<Layout> {
        self.settings.options.layouts[self.table.side]
    }

    /// The same, or else the one that settles any table.
    pub(super) fn preferred(&self) -> Option<Layout> {
        self.forced().or(self.settings.options.layout)
    }

    /// What a column holds.
    pub(super) fn content(&self, column: usize) -> Content {
        // A long list has hundreds of columns, whose first cells settle it.
        let is_a_name = |cell: &str| {
            cell.starts_with(char::is_alphabetic) && self.partners.names.find(cell).is_some()
        };
        *self.contents[column].get_or_init(|| {
            match self.table.sample(column).take(3).filter(|cell| is_a_name(cell)).count() {
                3 if self.table.words(column).has(CHOICE) => Content::Text,
                _ => Content::of(self.table, column, &self.values),
            }
        })
    }

    pub(super) fn holds_values(&self, column: usize) -> bool {
        self.content(column).is_values()
    }

    /// Whether it holds ranks or scores, and is not blank.
    pub(super) fn has_values(&self, column: usize) -> bool {
        !matches!(self.content(column), Content::Text | Content::Blank)
    }

    /// Whether some cell of a column holds several names.
    pub(super) fn has_lists(&self, column: usize) -> bool {
        self.content(column) == Content::Text
            && self.table.sample(column).any(|cell| self.is_list(cell))
    }

    /// Whether a heading says no more than "rank", "score" or "cost", and is no option's.
    pub(super) fn is_only_of_a_pair(&self, column: usize) -> bool {
        self.table.words(column).is_only(&[RANK, SCORE, COST]) && self.known_label(column).is_none()
    }

    /// Whether most of a column's cells are a known partner, or a list with one.
    pub(super) fn holds_partners(&self, column: usize) -> bool {
        let (table, knows) = (self.table, |name: &str| self.partners.knows(name));
        let answers =
            table.sample(column).filter(|cell| !self.values.is_unacceptable(cell)).take(40);
        let has_partner =
            |cell: &&str| knows(cell) || pieces(cell, self.settings).into_iter().any(knows);
        !self.partners.is_empty()
            && is_most(answers.clone().filter(has_partner).count(), answers.count())
    }

    /// Whether a cell holds several names.
    pub(super) fn is_list(&self, cell: &str) -> bool {
        pieces(cell, self.settings).len() > 1 && !self.partners.knows(cell)
    }

    /// The parts of a heading, if its option is an agent that another table names.
    pub(super) fn known_label(&self, column: usize) -> Option<Label<'a>> {
        let knows =
            |name: &str| self.partners.knows(name) || self.own.is_some_and(|own| own.knows(name));
        labels::known(self.table, column, &knows)
    }

    /// Whether a heading is about a rank or a score as such, as in a table of pairs.
    pub(super) fn is_rank_heading(&self, column: usize) -> bool {
        let words = self.table.words(column);
        words.is_about(RANK) || words.is_about(SCORE)
    }

    /// Whether its heading is only about a fact such as a name, a time or an address.
    pub(super) fn is_plainly_a_fact(&self, column: usize) -> bool {
        let facts = [EMAIL, TIME, PERSONAL, ID, NAME, PERSON, REMARK, "of study your"];
        self.table.words(column).is_only(&facts)
    }

    /// Whether it holds text, under a heading that does not rule out places that are wanted.
    pub(super) fn may_name_places(&self, column: usize) -> bool {
        let words = self.table.words(column);
        let is_about_more =
            [GROUPING, HISTORY, VETO, SUPERVISOR].iter().any(|list| words.has(list));
        !words.is_aside() && !is_about_more && self.content(column) == Content::Text
    }

    /// The names in a column's first cells, with each list taken apart.
    pub(super) fn names_in(&self, column: usize) -> impl Iterator<Item = &'a str> {
        let parts = |cell: &'a str| match self.partners.knows(cell) {
            true => vec![cell],
            false => pieces(cell, self.settings),
        };
        self.table.sample(column).flat_map(parts).filter(|name| !self.values.is_unacceptable(name))
    }

    /// How many different things stand in the first rows of these columns.
    pub(super) fn different_answers(&self, columns: &[usize]) -> usize {
        let cells = columns.iter().take(COLUMNS).flat_map(|&column| self.table.sample(column));
        HashSet::<_>::from_iter(cells.filter(|cell| !self.values.is_unacceptable(cell))).len()
    }

    pub(super) fn is_a_scale(&self, columns: &[usize]) -> bool {
        self.different_answers(columns) <= STEPS_OF_A_SCALE
    }

    /// These columns, and those without a heading after them: rows may run on beyond the last heading.
    pub(super) fn with_unheaded(&self, mut columns: Vec<usize>) -> Vec<usize> {
        let (table, last) = (self.table, columns.iter().copied().max().unwrap_or(0));
        let is_unheaded =
            |&column: &usize| table.heading(column).is_empty() && table.role(column).is_none();
        columns.extend((last + 1..table.width()).take_while(is_unheaded));
        columns
    }

    /// Whether most of the first rows have one cell twice in these columns.
    pub(super) fn rows_repeat(&self, columns: &[usize]) -> bool {
        let repeating = self.table.sample_rows().filter(|row| {
            let (cells, mut seen) =
                (columns.iter().take(COLUMNS).map(|&it| row.get(it)), HashSet::new());
            cells.filter(|cell| !self.values.is_unacceptable(cell)).any(|cell| !seen.insert(cell))
        });
        is_most(repeating.count(), self.table.sample_rows().count())
    }

    /// How many of the first rows differ in their name or in these columns.
    pub(super) fn answers(&self, columns: &[usize]) -> usize {
        let answer = |row| {
            (
                self.table.name(Role::Name, row),
                Vec::from_iter(columns.iter().map(|&it| row.get(it))),
            )
        };
        HashSet::<_>::from_iter(self.table.sample_rows().map(answer)).len()
    }

    /// A number beyond this is not on the scale of these columns.
    pub(super) fn reach(&self, columns: &[usize]) -> f64 {
        2.0 * self.numbers(columns).into_iter().flatten().fold(columns.len() as f64 + 1.0, f64::max)
    }

    /// The numbers in these columns, row by row, for the first rows.
    pub(super) fn numbers(&self, columns: &[usize]) -> Vec<Vec<f64>> {
        let number = |cell| match self.values.of(cell) {
            Value::Number(number) => Some(number),
            Value::Ordinal(position) => Some(position.into()),
            _ => None,
        };
        let rows = self.table.rows().take(100);
        rows.map(|row| columns.iter().filter_map(|&column| number(row.get(column))).collect())
            .collect()
    }
}
