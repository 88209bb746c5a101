//! A table of pairs that must not be matched, whatever the lists say.

use std::collections::BTreeSet;

use kernel::Side;
use market_files::Question;
use market_files::cell_text::trim;
use market_files::cells::{Grid, Row, column_letters};
use market_files::statement::{Reading, Role, Statement, TableId, TableKind, UnknownChoices};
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
    id: TableId,
    stated: Vec<&'a Statement>,
    known: Directory<'a>,
    /// The number of rows before the data.
    headings: usize,
    /// The side of the first column.
    side: Side,
}

/// Forbids the pairs in some tables. Either side may come first, and headings are optional.
pub fn forbid_grids(market: &mut Written, grids: &[Grid], reading: &Reading) -> Result<(), Error> {
    let id = |earlier| TableId::new(TableKind::Forbid, earlier);
    grids.iter().enumerate().try_for_each(|(at, grid)| forbid_grid(market, grid, id(at), reading))
}

fn forbid_grid(
    market: &mut Written,
    grid: &Grid,
    id: TableId,
    reading: &Reading,
) -> Result<(), Error> {
    let table = Conflicts::new(market, grid, id, reading)?;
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
        let blame = |side: Side, column, name, error: Error| match is_unknown(name) {
            false if table.knows(side, name) => row.blame_cell(column, error),
            true => row.blame_cell(
                column,
                error
                    .asking(Question::Oddity)
                    .or_to("leave out every name that takes no part", [DROP]),
            ),
            false => row.blame_cell(
                column,
                error.advise("it is of the other side; give each side its own columns"),
            ),
        };
        for &(column, name) in &applicants {
            let applicant =
                table.known.left(name).map_err(|error| blame(Side::Left, column, name, error))?;
            for &(column, name) in &places {
                let place = table
                    .known
                    .place(name)
                    .map_err(|error| blame(Side::Right, column, name, error))?;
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
    fn new(
        market: &'a Written,
        grid: &'a Grid,
        id: TableId,
        reading: &'a Reading,
    ) -> Result<Self, Error> {
        let stated =
            reading.statements().iter().filter(|it| it.list_of_names() == Some(id)).collect();
        let mut this =
            Self { grid, id, stated, known: Directory::new(market), headings: 0, side: Side::Left };
        this.headings = this.rows_of_headings()?;
        // Where both sides have numbers for names, only the headings tell.
        let is_headed_by_places = this.heading(0).has(PLACE)
            && !this.heading(0).has(PERSON)
            && this.has_names(0, Side::Right);
        if (is_headed_by_places || !this.has_names(0, Side::Left)) && this.has_names(1, Side::Left)
        {
            this.side = Side::Right;
        }
        Ok(this)
    }

    /// The rows before the first that names anyone. Names with digits, such as "S99", may be nobody's by mistake.
    fn rows_of_headings(&self) -> Result<usize, Error> {
        let (grid, top) = (self.grid, self.grid.row(0).number);
        for statement in &self.stated {
            if let Statement::HeaderRows(_, rows) = statement {
                return Ok(grid
                    .rows(0)
                    .take_while(|row| ((row.number - top) as usize) < *rows)
                    .count());
            }
        }
        let names_someone = |cell: &str| {
            let mut parts = cell.split([';', ',']).chain([cell]);
            parts.any(|part| Side::BOTH.into_iter().any(|side| self.knows(side, trim(part))))
        };
        let mut unknown = grid.rows(0).take_while(|row| !row.cells().any(names_someone));
        let Some(row) = unknown.find(|row| row.len() > 1) else { return Ok(0) };
        if !row.get(0).contains(char::is_numeric) {
            return Ok(row.index as usize + 1);
        }
        let rows = (row.number - top) as usize;
        let error = Error::ask(Question::Headings(self.id), "this row names nobody who takes part")
            .or_if("it is headings", [Statement::HeaderRows(self.id, rows + 1)])
            .or_if("it is a pair", [Statement::HeaderRows(self.id, rows)]);
        Err(row.blame(error))
    }

    fn is_stated(&self, role: Role, column: usize) -> bool {
        let is_meant =
            |text: &str| text.trim_start_matches('$').eq_ignore_ascii_case(&column_letters(column));
        self.stated.iter().any(|it| matches!(it, Statement::Column(_, given, text) if *given == role && is_meant(text)))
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
        columns.extend((1..self.grid.width()).filter(|&it| self.is_stated(Role::Veto, it)));
        columns.retain(|&column| !self.is_stated(Role::Ignore, column));
        let is_in_doubt = |&&it: &&usize| {
            !stem(it).is_empty() && stem(it) != stem(first) && !self.is_stated(Role::Veto, it)
        };
        let Some(&other) = columns.iter().find(is_in_doubt) else {
            return Ok(Vec::from_iter(columns));
        };
        let state = |role| [Statement::Column(self.id, role, column_letters(other))];
        let doubt = format!(
            "this column names partners, and is not headed like column {}",
            column_letters(first)
        );
        let error = Error::ask(Question::Oddity, doubt)
            .or_if("they are forbidden too", state(Role::Veto))
            .or_if("it is about something else", state(Role::Ignore));
        Err(self.grid.row(self.headings - 1).blame_cell(other, error))
    }
}
