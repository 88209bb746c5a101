//! A table of pairs that must not be matched, whatever the lists say.

use std::collections::BTreeSet;

use kernel::Side;
use market_files::cell_text::trim;
use market_files::cells::{Grid, Row, column_letters};
use market_files::statement::{Reading, Statement, UnknownChoices};
use market_files::{Error, Note};
use market_model::Written;
use market_model::changes::forbid::forbid;
use market_model::directory::Directory;
use table_reading::vocabulary::Words;

use super::declare::note_of_dropped;

const DROP: Statement = Statement::UnknownChoices(UnknownChoices::Drop);

/// Each row names some of one side in its first cell, and some of the other in the cells after it.
struct Conflicts<'a> {
    grid: &'a Grid,
    known: Directory<'a>,
    /// The number of rows before the data.
    headings: usize,
    /// The side of the first column.
    side: Side,
}

/// Forbids the pairs in a table. Either side may come first, and headings are optional.
pub fn forbid_grid(market: &mut Written, grid: &Grid, reading: &Reading) -> Result<(), Error> {
    let table = Conflicts::new(market, grid);
    let (columns, drops_unknown) = (table.partner_columns()?, reading.statements().contains(&DROP));
    let (mut pairs, mut dropped) = (Vec::new(), BTreeSet::new());
    for row in grid.rows(table.headings) {
        let cells = |side| if side == table.side { &[0][..] } else { &columns };
        let [mut applicants, mut places] =
            Side::BOTH.map(|side| table.names(row, cells(side), side));
        if applicants.is_empty() || places.is_empty() {
            return Err(row.blame(Error::invalid("a forbidden pair needs two names")));
        }
        for (side, names) in Side::BOTH.into_iter().zip([&mut applicants, &mut places]) {
            let unknown = names.extract_if(.., |it| drops_unknown && !table.knows(side, it.1));
            dropped.extend(unknown.map(|(_, name)| name.to_owned()));
        }
        let blame = |column, error: Error| {
            row.blame_cell(column, error.or_to("leave out every name that takes no part", [DROP]))
        };
        for &(column, name) in &applicants {
            let applicant = table.known.left(name).map_err(|error| blame(column, error))?;
            for &(column, name) in &places {
                let place = table.known.place(name).map_err(|error| blame(column, error))?;
                pairs.push((applicant, place.id()));
            }
        }
    }
    let last_heading = table.headings.checked_sub(1).map(|at| grid.row(at).number);
    let mut text = forbid(market, pairs);
    text.extend(last_heading.map(|row| format!("; read row {row} as headings")));
    let unread = (1..grid.width()).filter(|column| !columns.contains(column));
    text.extend(
        unread.take(10).map(|column| format!("; ignored column {}", column_letters(column))),
    );
    market.origin.notes.push(Note::info(text).in_file(&grid.source));
    market.origin.notes.extend(note_of_dropped(&dropped, &grid.source));
    Ok(())
}

impl<'a> Conflicts<'a> {
    fn new(market: &'a Written, grid: &'a Grid) -> Self {
        let mut this = Self { grid, known: Directory::new(market), headings: 0, side: Side::Left };
        let is_heading = |row: &Row| {
            let is_data = |column: usize| {
                let mut parts = row.get(column).split([';', ',']).chain([row.get(column)]);
                parts.any(|part| Side::BOTH.into_iter().any(|side| this.knows(side, trim(part))))
                    || row.len() > 1 && column < 2 && row.get(column).starts_with(char::is_numeric)
            };
            !(0..row.len()).any(is_data)
        };
        let first_wide = grid.rows(0).take_while(is_heading).position(|row| row.len() > 1);
        this.headings = first_wide.map_or(0, |at| at + 1);
        if !this.has_names(0, Side::Left) && this.has_names(1, Side::Left) {
            this.side = Side::Right;
        }
        this
    }

    fn knows(&self, side: Side, name: &str) -> bool {
        match side {
            Side::Left => self.known.knows_left(name),
            Side::Right => self.known.knows_right(name),
        }
    }

    /// The names in some cells of a row, each with its column. A cell may hold several, with ";" between them.
    fn names(&self, row: Row<'a>, columns: &[usize], side: Side) -> Vec<(usize, &'a str)> {
        let of_cell = |&column: &usize| {
            let is_one_name = self.knows(side, row.get(column));
            row.get(column)
                .split(move |it| it == ';' && !is_one_name)
                .map(move |it| (column, trim(it)))
        };
        let present = columns.iter().take_while(|&&column| column < row.len());
        present.flat_map(of_cell).filter(|it| !it.1.is_empty()).collect()
    }

    fn names_one(&self, row: Row<'a>, column: usize, side: Side) -> bool {
        self.names(row, &[column], side).iter().any(|it| self.knows(side, it.1))
    }

    fn has_names(&self, column: usize, side: Side) -> bool {
        self.grid.rows(self.headings).any(|row| self.names_one(row, column, side))
    }

    /// The second column, and each later one that names a partner. A heading of its own leaves that in doubt.
    fn partner_columns(&self) -> Result<Vec<usize>, Error> {
        let mut columns = BTreeSet::from([1]);
        for row in self.grid.rows(self.headings) {
            columns.extend((2..row.len()).filter(|&it| self.names_one(row, it, self.side.other())));
        }
        let Some(headings) = self.headings.checked_sub(1).map(|at| self.grid.row(at)) else {
            return Ok(Vec::from_iter(columns));
        };
        let stem = |column: usize| {
            let words = Words::of(headings.get(column));
            words.numbered().map_or(words, |(_, rest)| rest).joined()
        };
        match columns.iter().find(|&&it| !stem(it).is_empty() && stem(it) != stem(1)) {
            None => Ok(Vec::from_iter(columns)),
            Some(&other) => {
                let error = Error::ambiguous(
                    "this column has names like those of column B, under another heading",
                )
                .advise(
                    "if they are forbidden too, give it the heading of column B; if not, delete it",
                );
                Err(headings.blame_cell(other, error))
            }
        }
    }
}
