//! A grid with its heading row, its column of names, and a record of which columns were read.

use std::collections::{HashMap, HashSet};

use super::cell::{fold, tidy, whole_part};
use super::full_name::join_names;
use super::grid::{Grid, Row, column_letters};
use super::roster::Roster;
use super::values::{amount, whole};
use super::vocabulary::{self as vocabulary, Words};
use super::{Options, Repeats};
use crate::names::{GROUP, Names};
use crate::words::{count, quoted, some};
use crate::{Error, ErrorKind, Note};

/// How far down the headings may be, and how many rows a guess looks at.
const TITLE_ROWS: usize = 12;
pub(super) const SAMPLE: usize = 300;

pub(super) struct Table {
    pub(super) grid: Grid,
    header: Option<usize>,
    /// The rows that hold data.
    body: Vec<u32>,
    pub(super) words: Vec<Words>,
    /// The columns that have been given a meaning, and those that the user wants ignored.
    taken: Vec<bool>,
    ignored: Vec<usize>,
    pub(super) id: usize,
    id_given: bool,
    /// The column that joins a first name and a last one.
    full_name: Option<usize>,
}

/// The agents that a table declares, each with its row.
pub(super) struct Declared {
    pub(super) names: Names,
    pub(super) rows: Vec<u32>,
}

impl Table {
    /// `is_data` says whether the first row with two cells is already data, and not headings.
    pub(super) fn new(
        grid: Grid,
        options: &Options,
        is_data: impl FnOnce(&Grid, usize) -> bool,
    ) -> Self {
        let filled = |at: &usize| grid.row(*at).cells().filter(|cell| !cell.is_empty()).count();
        let mut candidates = (0..grid.len().min(TITLE_ROWS)).filter(|at| {
            filled(at) >= 2 || grid.row(*at).len() >= 2 && grid.row(*at).get(0).is_empty()
        });
        let first = candidates.clone().next().unwrap_or(0);
        // A title may have two cells too, but the rows below it are wider.
        let heads_the_rest = |&at: &usize| {
            let names_a_choice = |cell| {
                Words::of(cell).numbered().is_some_and(|(_, rest)| rest.has(vocabulary::CHOICE))
            };
            let wider =
                grid.rows(at + 1).take(20).filter(|row| row.len() > grid.row(at).len()).count();
            let next_is_wider =
                grid.rows(at + 1).next().is_some_and(|next| next.len() > grid.row(at).len());
            grid.row(at).cells().take(50).any(names_a_choice) || !next_is_wider && wider <= 2
        };
        let header =
            (!is_data(&grid, first)).then(|| candidates.find(heads_the_rest).unwrap_or(first));
        let (grid, full_name) = join_names(grid, header, options);
        let is_repeated_header =
            |row: Row| header.is_some_and(|at| row.cells().eq(grid.row(at).cells()));
        let body: Vec<u32> = (header.map_or(first, |at| at + 1)..grid.len())
            .filter(|&at| !is_repeated_header(grid.row(at)))
            .map(|at| at as u32)
            .collect();
        let width = grid.rows(header.unwrap_or(first)).map(Row::len).max().unwrap_or(0).max(1);
        let words = (0..width)
            .map(|column| header.map(|at| Words::of(grid.row(at).get(column))).unwrap_or_default())
            .collect();
        let mut table = Self {
            grid,
            header,
            body,
            words,
            taken: vec![false; width],
            ignored: Vec::new(),
            id: 0,
            id_given: false,
            full_name,
        };
        table.ignored = options.ignored.iter().flat_map(|heading| table.headed(heading)).collect();
        table.ignored.clone().into_iter().for_each(|column| table.take(column));
        let given = options.id_columns.iter().find_map(|heading| table.headed(heading).next());
        table.id_given = given.is_some();
        table.id = given.or_else(|| table.id_candidates().first().copied()).unwrap_or(0);
        table.take(table.id);
        table
    }

    pub(super) fn has_header(&self) -> bool {
        self.header.is_some()
    }

    pub(super) fn heading(&self, column: usize) -> &str {
        self.header.map_or("", |at| self.grid.row(at).get(column))
    }

    /// A column as a message names it.
    pub(super) fn title(&self, column: usize) -> String {
        Some(self.heading(column))
            .filter(|heading| !heading.is_empty())
            .map_or_else(|| column_letters(column), quoted)
    }

    pub(super) fn headed<'a>(&'a self, heading: &str) -> impl Iterator<Item = usize> + use<'a> {
        let wanted = fold(heading);
        (0..self.words.len()).filter(move |&column| fold(self.heading(column)) == wanted)
    }

    pub(super) fn headings(&self) -> impl Iterator<Item = &str> {
        (0..self.words.len())
            .map(|column| self.heading(column))
            .filter(|heading| !heading.is_empty())
    }

    /// The columns without a meaning yet.
    pub(super) fn free(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.words.len()).filter(|&column| !self.taken[column])
    }

    pub(super) fn take(&mut self, column: usize) {
        self.taken[column] = true;
    }

    pub(super) fn release(&mut self, column: usize) {
        self.taken[column] = false;
    }

    pub(super) fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.body.iter().map(|&at| self.grid.row(at as usize))
    }

    pub(super) fn row(&self, at: u32) -> Row<'_> {
        self.grid.row(self.body[at as usize] as usize)
    }

    /// The first cells of a column that are not blank.
    pub(super) fn sample(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows().take(SAMPLE).map(move |row| row.get(column)).filter(|cell| !cell.is_empty())
    }

    /// The share of a column's sample that the roster knows.
    pub(super) fn known(&self, column: usize, roster: &Roster) -> f64 {
        self.sample(column).filter(|cell| roster.knows(cell)).count() as f64
            / self.sample(column).count().max(1) as f64
    }

    pub(super) fn blame_heading(&self, column: usize, error: Error) -> Error {
        self.grid.row(self.header.unwrap_or(0)).blame_cell(column, error)
    }

    /// Takes a row out of the data if its name is one of these words.
    pub(super) fn take_row(&mut self, list: &str) -> Option<usize> {
        let ends = [0, self.body.len().checked_sub(1)?];
        let at =
            ends.into_iter().find(|&at| Words::of(self.row(at as u32).get(self.id)).is(list))?;
        Some(self.body.remove(at) as usize)
    }

    /// Drops a last row that sums up the others.
    pub(super) fn drop_totals(&mut self, notes: &mut Vec<Note>) {
        if let Some(row) =
            self.take_row("total totals totaal gesamt summe average").map(|at| self.grid.row(at))
        {
            notes.push(Note::warning(format!(
                "{}: ignored row {}, {}",
                self.grid.source,
                row.number,
                quoted(row.get(self.id))
            )));
        }
    }

    /// The columns that may hold the agents' names, likeliest first.
    fn id_candidates(&self) -> Vec<usize> {
        use vocabulary::{
            CAPACITY, CHOICE, EMAIL, ID, MINIMUM, NAME, PART_OF_NAME, PERSON, SCORE, SUPERVISOR,
        };
        let is_filled = |&column: &usize| {
            2 * self.sample(column).count() > self.rows().len().min(SAMPLE)
                || self.words[column].is("left")
        };
        let mut columns = self.free().take(40).filter(is_filled).peekable();
        let first = columns.peek().copied();
        // Some forms start with their own "ID" and the times, and some exports with a row number.
        let counts_rows = |column: usize| {
            self.sample(column)
                .zip(0..)
                .all(|(cell, at)| whole(cell).is_some_and(|n| n == at || n == at + 1))
        };
        let is_serial = |column: usize| {
            let next = self.words.get(column + 1).cloned().unwrap_or_default();
            (self.words[column].is(ID) && next.is_about(vocabulary::TIME))
                || self.words[column].joined().is_empty()
                    && counts_rows(column)
                    && [NAME, PERSON, vocabulary::PLACE].iter().any(|list| next.has(list))
        };
        let likelihood = |column: usize| match &self.words[column] {
            words
                if [CHOICE, SCORE, CAPACITY, MINIMUM].iter().any(|list| words.has(list))
                    && (Some(column) != first
                        || words.has(CHOICE)
                        || self.sample(column).all(|cell| amount(cell).is_some())) =>
            {
                None
            }
            _ if is_serial(column) => Some(7),
            _ if Some(column) == self.full_name => Some(2),
            words if words.is_about(PART_OF_NAME) && words.has(NAME) || words.is(PART_OF_NAME) => {
                Some(6)
            }
            words if words.is_about(EMAIL) => Some(4),
            words
                if Some(column) == first
                    && (!words.is_aside() || words.has(ID) || words.has(NAME))
                    && !words.has(CHOICE) =>
            {
                Some(0)
            }
            words if words.is_about(SUPERVISOR) => Some(5),
            words if words.is_about(PERSON) && words.has(ID) => Some(1),
            words
                if words.has(NAME) && !words.has(vocabulary::REMARK) || words.is_about(PERSON) =>
            {
                Some(2)
            }
            words if words.is_about(ID) || words.is(vocabulary::PLACE) => Some(3),
            words => (!words.is_aside()).then_some(5),
        };
        let mut ranked: Vec<_> =
            columns.filter_map(|column| Some((likelihood(column)?, column))).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|ranked| ranked.1).collect()
    }

    pub(super) fn set_id(&mut self, column: usize) {
        self.release(self.id);
        self.id = column;
        self.take(column);
    }

    /// Moves to another column of names if the other tables use that one, and not this one.
    pub(super) fn match_id(&mut self, mentions: &Names) {
        let roster = Roster::new(mentions, "");
        let mentioned = |column: usize| {
            self.rows().map(|row| row.get(column)).any(|cell| mentions.find(cell).is_some())
                || self.known(column, &roster) > 0.0
        };
        if !self.id_given && self.has_header() && mentions.len() > 0 && !mentioned(self.id) {
            let names_people = |&column: &usize| {
                let words = &self.words[column];
                [vocabulary::NAME, vocabulary::EMAIL, vocabulary::ID, vocabulary::PERSON, "title"]
                    .iter()
                    .any(|list| words.has(list))
            };
            if let Some(column) = self
                .id_candidates()
                .into_iter()
                .filter(names_people)
                .find(|&column| mentioned(column))
            {
                self.set_id(column);
            }
        }
    }

    /// The name in a row's id column, which must be there.
    pub(super) fn name_in<'a>(&self, row: Row<'a>) -> Result<&'a str, Error> {
        let missing = || {
            Error::invalid(format!(
                "the name in column {} is missing; fill it in, or pass --id-column",
                self.title(self.id)
            ))
        };
        Some(row.get(self.id))
            .filter(|name| !name.is_empty())
            .ok_or_else(|| row.blame_cell(self.id, missing()))
    }

    /// A column by which two rows with one name seem to be of two people.
    fn tells_apart(&self, a: Row, b: Row) -> Option<usize> {
        use vocabulary::{EMAIL, ID, NAME, PERSON};
        self.free().take_while(|&column| !self.id_given && column < a.len().min(b.len())).find(
            |&column| {
                let (words, cells) = (&self.words[column], [a, b].map(|row| row.get(column)));
                let is_own = words.is_about(EMAIL)
                    || words.is_about(PERSON) && words.has(ID)
                    || words.is("username surname")
                    || words.is_about(NAME) && words.has("last family full");
                is_own && !cells.contains(&"") && fold(cells[0]) != fold(cells[1])
            },
        )
    }

    /// One agent for each name in the id column.
    pub(super) fn declare(
        &self,
        repeats: Repeats,
        notes: &mut Vec<Note>,
    ) -> Result<Declared, Error> {
        let spell = Spelling::new(self.rows().map(|row| row.get(self.id)));
        let mut declared =
            Declared { names: Names::with_capacity(self.body.len()), rows: Vec::new() };
        let mut repeated = Vec::new();
        for (row, at) in self.rows().zip(0..) {
            if (at as usize).is_multiple_of(GROUP) {
                declared
                    .names
                    .expect((at..self.body.len() as u32).map(|at| self.row(at).get(self.id)));
            }
            let name = spell.of(self.name_in(row)?);
            let (agent, false) = declared.names.intern(&name).map_err(|error| row.blame(error))?
            else {
                declared.rows.push(at);
                continue;
            };
            let earlier = self.row(declared.rows[agent as usize]);
            let (name, number) = (quoted(&name), earlier.number);
            if earlier.raw(self.id) != row.raw(self.id) {
                let message = format!(
                    "{name} is also in row {number}, but for spaces, accents or \".0\"; write both alike if they are one, or rename one"
                );
                return Err(row.blame_cell(self.id, Error::new(ErrorKind::Ambiguous, message)));
            }
            if let Some(column) = self.tells_apart(earlier, row) {
                let title = self.title(column);
                let message = format!(
                    "{name} is also in row {number}, with another {title}; pass --id-column {title} if they are two people, \
                     or --ignore-column {title} if they are one"
                );
                return Err(row.blame_cell(self.id, Error::new(ErrorKind::Ambiguous, message)));
            }
            match repeats {
                Repeats::Refuse => {
                    return Err(row.blame(Error::invalid(format!(
                        "{name} already has row {number}; keep one"
                    ))));
                }
                Repeats::Last => declared.rows[agent as usize] = at,
                Repeats::First => {}
            }
            repeated.push(format!("{name} in rows {number} and {}", row.number));
        }
        if !repeated.is_empty() {
            let (source, kept) =
                (&self.grid.source, if repeats == Repeats::Last { "last" } else { "first" });
            let total = count(repeated.len(), "repeated submission");
            notes.push(Note::warning(format!(
                "{source}: {total}; kept the {kept} of each (see --repeats): {}",
                some(repeated)
            )));
        }
        warn_of_look_alikes(&self.grid.source, &declared.names, notes);
        Ok(declared)
    }

    /// Says how the table was read, and what was not.
    pub(super) fn report(&self, how: &str, notes: &mut Vec<Note>) {
        let mut text =
            format!("{}: {how}; names from column {}", self.grid.source, self.title(self.id));
        let has_content = |&column: &usize| {
            !self.heading(column).is_empty() || self.rows().any(|row| !row.get(column).is_empty())
        };
        let ignored = self
            .free()
            .chain(self.ignored.iter().copied())
            .filter(has_content)
            .map(|column| self.title(column));
        let ignored = ignored.take(1000).collect::<Vec<_>>();
        if !ignored.is_empty() {
            text +=
                &format!("; ignored {}: {}", count(ignored.len(), "column"), ignored.join(", "));
        }
        if let titles @ 1.. = self.header.or(self.body.first().map(|&at| at as usize)).unwrap_or(0)
        {
            text += &format!(
                "; skipped {}: {}",
                count(titles, "title row"),
                some(
                    self.grid
                        .rows(0)
                        .take(titles)
                        .filter_map(|row| row.cells().find(|cell| !cell.is_empty()))
                        .map(quoted)
                )
            );
        }
        notes.push(Note::info(text));
        let may_be_a_limit = |&column: &usize| {
            [vocabulary::CAPACITY, vocabulary::MINIMUM]
                .iter()
                .any(|list| self.words[column].has(list))
                && self.sample(column).any(|cell| amount(cell).is_some())
        };
        notes.extend(self.free().filter(may_be_a_limit).take(10).map(|column| {
            Note::warning(format!(
                "{}: ignored the numbers under {}; if they limit how many are matched, head them \"Capacity\" or \"Minimum\" in a table for --capacities",
                self.grid.source,
                self.title(column)
            ))
        }));
    }
}

/// How declared names are shown: tidied, and "1.0" as "1" unless there is a "1.1" as well.
pub(super) struct Spelling {
    keep_decimals: bool,
}

impl Spelling {
    pub(super) fn new<'a>(mut names: impl Iterator<Item = &'a str>) -> Self {
        let is_decimal = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_digit())
                && whole(name).is_none()
                && name.parse::<f64>().is_ok()
        };
        Self { keep_decimals: names.any(is_decimal) }
    }

    pub(super) fn of<'a>(&self, name: &'a str) -> std::borrow::Cow<'a, str> {
        tidy(whole_part(name).filter(|_| !self.keep_decimals).unwrap_or(name))
    }
}

pub(super) fn warn_of_look_alikes(source: &str, names: &Names, notes: &mut Vec<Note>) {
    let is_own_fold =
        |name: &&str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    let (mut folded, mut alike) = (HashMap::new(), Vec::new());
    for name in names.iter().filter(|name| !is_own_fold(name)) {
        let fold = fold(name);
        let plain = names.find(&fold).map(|other| names.get(other)).filter(is_own_fold);
        alike.extend(
            folded
                .insert(fold, name)
                .or(plain)
                .map(|other| format!("{} and {}", quoted(other), quoted(name))),
        );
    }
    if !alike.is_empty() {
        notes.push(Note::warning(format!(
            "{source}: these names look alike, and were kept apart: {}",
            some(alike)
        )));
    }
}

/// Whether many of a column's first cells repeat an earlier one.
pub(super) fn repeats_often(table: &Table, column: usize) -> bool {
    5 * table.sample(column).collect::<HashSet<_>>().len() <= 4 * table.sample(column).count()
}
