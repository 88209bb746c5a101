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
use table_reading::split::between_semicolons;
use table_reading::vocabulary::{PERSON, PLACE, REMARK, Words};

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
        let is_unknown = |name: &str| !Side::BOTH.into_iter().any(|side| table.knows(side, name));
        for names in [&mut applicants, &mut places] {
            let unknown = names.extract_if(.., |it| drops_unknown && is_unknown(it.1));
            dropped.extend(unknown.map(|(_, name)| name.to_owned()));
        }
        let blame = |column, name, error: Error| match is_unknown(name) {
            true => row
                .blame_cell(column, error.or_to("leave out every name that takes no part", [DROP])),
            false => row.blame_cell(
                column,
                error.advise("it is of the other side; give each side its own columns"),
            ),
        };
        for &(column, name) in &applicants {
            let applicant = table.known.left(name).map_err(|error| blame(column, name, error))?;
            for &(column, name) in &places {
                let place = table.known.place(name).map_err(|error| blame(column, name, error))?;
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
        // Where both sides have numbers for names, only the headings tell.
        let is_headed_by_places = this.heading(0).has(PLACE)
            && !this.heading(0).has(PERSON)
            && this.has_names(0, Side::Right);
        if (is_headed_by_places || !this.has_names(0, Side::Left)) && this.has_names(1, Side::Left)
        {
            this.side = Side::Right;
        }
        this
    }

    fn heading(&self, column: usize) -> Words {
        Words::of(self.headings.checked_sub(1).map_or("", |at| self.grid.row(at).get(column)))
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
            let names = between_semicolons(row.get(column), |name| self.knows(side, name));
            names.into_iter().map(move |name| (column, name))
        };
        let present = columns.iter().take_while(|&&column| column < row.len());
        present.flat_map(of_cell).collect()
    }

    fn names_one(&self, row: Row<'a>, column: usize, side: Side) -> bool {
        self.names(row, &[column], side).iter().any(|it| self.knows(side, it.1))
    }

    fn has_names(&self, column: usize, side: Side) -> bool {
        self.grid.rows(self.headings).any(|row| self.names_one(row, column, side))
    }

    /// The first column of partners, and each later one that is headed like it or names a partner.
    /// A heading of its own leaves that in doubt.
    fn partner_columns(&self) -> Result<Vec<usize>, Error> {
        let stem = |column: usize| {
            let words = self.heading(column);
            words.numbered().map_or(words, |(_, rest)| rest).joined()
        };
        let first = 1 + usize::from(self.heading(1).has(REMARK));
        let is_headed_alike =
            |&column: &usize| !stem(first).is_empty() && stem(column) == stem(first);
        let mut columns = BTreeSet::from_iter((first..self.grid.width()).filter(is_headed_alike));
        columns.insert(first);
        for row in self.grid.rows(self.headings) {
            columns.extend(
                (first..row.len()).filter(|&it| self.names_one(row, it, self.side.other())),
            );
        }
        let Some(&other) =
            columns.iter().find(|&&it| !stem(it).is_empty() && stem(it) != stem(first))
        else {
            return Ok(Vec::from_iter(columns));
        };
        let first = column_letters(first);
        let error = Error::ambiguous(format!(
            "this column names partners, and is not headed like column {first}"
        ))
        .advise(format!(
            "if they are forbidden too, give it the heading of column {first}; if not, delete it"
        ));
        Err(self.grid.row(self.headings - 1).blame_cell(other, error))
    }
}
