//! A grid with its reading: which rows are data, and the role of each column.

use std::collections::HashSet;
use std::sync::Arc;

use kernel::Side;
use market_files::cell_text::fold;
use market_files::cells::{Grid, Row, column_letters};
use market_files::names::Names;
use market_files::phrases::quoted;
use market_files::statement::{Role, TableId, TableKind};
use market_files::{Error, Note, Question};

use crate::headings::{Header, Heading};
use crate::sampling::{COLUMNS, SAMPLE, is_most};
use crate::vocabulary::Words;

/// The roles that say where a table's preferences are.
pub const PREFERENCES: [Role; 5] =
    [Role::Choices, Role::Ranking, Role::Ranks, Role::Scores, Role::Costs];

/// Those of them whose cells are numbers.
pub const NUMBERS: [Role; 3] = [Role::Ranks, Role::Scores, Role::Costs];

/// Every role that puts a number on a pair, for either side.
pub const NUMBERS_OF_PAIRS: [Role; 6] =
    [Role::Ranks, Role::Scores, Role::Costs, Role::PartnerRanks, Role::PartnerScores, Role::Weight];

/// A grid with its reading.
#[derive(Debug)]
pub struct Table {
    /// What statements call it.
    pub id: TableId,
    /// Its cells.
    pub grid: Arc<Grid>,
    /// The side whose preferences or facts it holds.
    pub side: Side,
    /// Which rows are titles and headings.
    pub header: Header,
    /// The heading of each column.
    pub headings: Vec<Heading>,
    /// The rows of the grid that are data.
    pub(crate) body: Vec<u32>,
    /// The rows of the grid that were taken out of the data, each with its role and its name.
    pub special_rows: Vec<(Role, u32, String)>,
    roles: Vec<Option<Role>>,
    /// The columns that have a role, in the order in which they got it.
    assigned: Vec<usize>,
    /// The columns to show, which may have another role too.
    pub shown: Vec<usize>,
    /// The columns that an option names by a letter, each with the option's text.
    pub(crate) lettered: Vec<(String, usize)>,
    /// The roles that the user has stated.
    pub stated: Vec<Role>,
    /// Whether the user has said how many rows are headings.
    pub has_stated_header: bool,
    pub(crate) has_stated_side: bool,
    /// Whether the user has stated its headings and every column, as saved options do.
    pub(crate) is_stated_in_full: bool,
    /// The folded names of the rows that the user has said to be answers.
    pub(crate) stated_answers: HashSet<String>,
    /// Where the agents' names are, and the partners'.
    keys: [Key; 2],
    /// What was noticed while it was read.
    pub notes: Vec<Note>,
}

#[derive(Debug, Default)]
enum Key {
    #[default]
    Missing,
    Column(usize),
    /// The name in each row of the grid, made of several columns, or of none if rows are numbered.
    Made(Vec<String>),
}

/// How a table holds preferences, as its roles have it.
#[derive(Clone, Debug)]
pub enum Shape {
    /// The columns of the choices, best first.
    Choices(Vec<usize>),
    /// The column that holds each whole list.
    Ranking(usize),
    /// A column for each option.
    Grid {
        /// Those columns.
        columns: Vec<usize>,
        /// Which of [`NUMBERS`] they hold.
        role: Role,
    },
    /// A row for each pair.
    Pairs,
}

/// All the tables of one market.
#[derive(Debug)]
pub struct Tableset {
    /// The applicants' preferences. Without them, there is a roster.
    pub left: Option<Table>,
    /// The places' rankings.
    pub right: Option<Table>,
    /// The tables of capacities, of supervisors, of attributes, and any roster.
    pub facts: Vec<Table>,
}

impl Tableset {
    /// Every table.
    pub fn all(&self) -> impl Iterator<Item = &Table> + Clone {
        self.left.iter().chain(&self.right).chain(&self.facts)
    }

    /// Whether another table than the left side's says which places there are.
    pub fn declares_places(&self) -> bool {
        self.right.is_some()
            || self.facts.iter().any(|it| it.side == Side::Right && it.is_of_limits())
    }

    /// The first table of facts of this kind.
    pub fn of_kind(&self, kind: TableKind) -> Option<&Table> {
        self.facts.iter().find(|table| table.id.kind() == kind)
    }
}

impl Table {
    pub(crate) fn new(id: TableId, grid: Arc<Grid>, header: Header) -> Self {
        let side = match id.kind() {
            TableKind::Left
            | TableKind::LeftCapacities
            | TableKind::Attributes
            | TableKind::Roster => Side::Left,
            _ => Side::Right,
        };
        let mut table = Self {
            id,
            grid,
            side,
            header,
            headings: Vec::new(),
            body: Vec::new(),
            special_rows: Vec::new(),
            roles: Vec::new(),
            assigned: Vec::new(),
            shown: Vec::new(),
            lettered: Vec::new(),
            stated: Vec::new(),
            has_stated_header: false,
            has_stated_side: false,
            is_stated_in_full: false,
            stated_answers: HashSet::new(),
            keys: Default::default(),
            notes: Vec::new(),
        };
        table.set_header(header);
        table
    }

    /// Lays the table out afresh. No column may have a role yet.
    pub(crate) fn set_header(&mut self, header: Header) {
        let grid = &self.grid;
        let width = grid.rows(header.titles).map(Row::len).max().unwrap_or(0).max(1);
        // Exports that were pasted together have their headings again further down.
        let heading_rows = Vec::from_iter((header.titles..header.end).map(|at| grid.row(at)));
        let is_data = |row: &Row| !heading_rows.iter().any(|other| row.cells().eq(other.cells()));
        self.body = grid.rows(header.end).filter(is_data).map(|row| row.index).collect();
        (self.header, self.headings) = (header, header.headings(grid, width));
        self.roles = vec![None; width];
    }

    /// Whether any row is headings.
    pub fn has_header(&self) -> bool {
        self.header.titles < self.header.end
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// A column's heading, which may be blank.
    pub fn heading(&self, column: usize) -> &str {
        &self.headings[column].text
    }

    /// The words of a column's heading.
    pub fn words(&self, column: usize) -> &Words {
        &self.headings[column].words
    }

    /// A column as a message names it.
    pub fn title(&self, column: usize) -> String {
        match self.heading(column) {
            "" => column_letters(column),
            heading => quoted(heading),
        }
    }

    /// A question about this table.
    pub fn ask(&self, question: fn(TableId) -> Question, doubt: &str) -> Error {
        self.grid.blame(Error::ask(question(self.id), doubt))
    }

    /// A question about one column. Each answer says something of it, and gives some columns a role.
    pub(crate) fn ask_about<'a>(
        &self,
        column: usize,
        question: Question,
        doubt: &str,
        answers: impl IntoIterator<Item = (&'a str, Role, Vec<usize>)>,
    ) -> Error {
        let offer = |error: Error, (fact, role, columns): (&str, Role, Vec<usize>)| {
            error.or_if(format!("{} {fact}", self.title(column)), self.state(role, &columns))
        };
        self.blame_heading(column, answers.into_iter().fold(Error::ask(question, doubt), offer))
    }

    /// Places an error at a column's heading.
    pub fn blame_heading(&self, column: usize, error: Error) -> Error {
        let mut rows = (self.header.titles..self.header.end).map(|at| self.grid.row(at));
        let row = rows.find(|row| row.get(column) == self.heading(column));
        row.unwrap_or(self.grid.row(self.header.titles)).blame_cell(column, error)
    }

    pub(crate) fn warn(&mut self, warning: Note) {
        self.notes.push(warning.in_file(&self.grid.source));
    }

    /// The rows of data.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.body.iter().map(|&at| self.grid.row(at as usize))
    }

    pub(crate) fn sample_rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows().take(SAMPLE)
    }

    /// The first row of the grid from which on all the titles look like the data: after a name, most
    /// of their cells are found below. Without such titles, it is the first row of headings.
    pub fn first_row_like_data(&self) -> usize {
        if self.header.titles == 0 {
            return 0;
        }
        let below = HashSet::<_>::from_iter(
            self.sample_rows().flat_map(|row| row.cells().skip(1).take(COLUMNS)),
        );
        let is_like_data = |&at: &usize| {
            let (row, own) = (self.grid.row(at), self.grid.row(at).filled().skip(1).count());
            !row.get(0).is_empty()
                && is_most(row.filled().skip(1).filter(|it| below.contains(it)).count(), own)
        };
        (0..self.header.titles).rev().take_while(is_like_data).last().unwrap_or(self.header.titles)
    }

    /// The first cells of a column that are not blank.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample_rows().map(move |row| row.get(column)).filter(|cell| !cell.is_empty())
    }

    /// Whether more than half of a column's sample passes the test.
    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        is_most(self.sample(column).filter(|cell| test(cell)).count(), self.sample(column).count())
    }

    /// Some cells from the first rows and columns, as a hint at the names that the table uses.
    pub fn corner(&self) -> Result<Names, Error> {
        Names::gather(self.grid.rows(0).take(60).flat_map(|row| row.cells().take(60)))
    }

    /// A column's role, if it has one yet.
    pub fn role(&self, column: usize) -> Option<Role> {
        self.roles[column]
    }

    /// Whether the user has stated the columns of this role.
    pub fn is_stated(&self, role: Role) -> bool {
        self.stated.contains(&role)
    }

    /// Whether the user has left no doubt that the row with this name is someone's answer.
    pub(crate) fn is_stated_answer(&self, name: &str) -> bool {
        self.is_stated_in_full
            || !self.stated_answers.is_empty() && self.stated_answers.contains(&fold(name))
    }

    /// Whether the user has said where its preferences are.
    pub fn states_preferences(&self) -> bool {
        PREFERENCES.iter().chain([&Role::Partner]).any(|&role| self.is_stated(role))
    }

    /// The columns without a role.
    pub fn free(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.width()).filter(|&column| self.roles[column].is_none())
    }

    /// The columns with this role, in the order in which they got it.
    pub fn columns(&self, role: Role) -> Vec<usize> {
        self.assigned.iter().copied().filter(|&column| self.roles[column] == Some(role)).collect()
    }

    /// The first column with this role.
    pub fn column(&self, role: Role) -> Option<usize> {
        self.assigned.iter().copied().find(|&column| self.roles[column] == Some(role))
    }

    /// Gives a role to those of these columns that have none.
    pub(crate) fn assign(&mut self, role: Role, columns: impl IntoIterator<Item = usize>) {
        for column in columns {
            if self.roles[column].is_none() {
                self.roles[column] = Some(role);
                self.assigned.push(column);
            }
        }
        if matches!(role, Role::Name | Role::Partner) {
            self.keys[usize::from(role == Role::Partner)] = self.key(&self.columns(role));
        }
    }

    /// Takes a role from its columns, and returns them.
    pub fn withdraw(&mut self, role: Role) -> Vec<usize> {
        let columns = self.columns(role);
        self.assigned.retain(|&column| self.roles[column] != Some(role));
        columns.iter().for_each(|&column| self.roles[column] = None);
        self.assign(role, []);
        columns
    }

    fn key(&self, columns: &[usize]) -> Key {
        let join = |row: Row| {
            let parts = columns.iter().map(|&column| row.get(column));
            Vec::from_iter(parts.filter(|part| !part.is_empty())).join(" ")
        };
        match columns {
            [] => Key::Missing,
            &[column] => Key::Column(column),
            _ => Key::Made(self.grid.rows(0).map(join).collect()),
        }
    }

    /// Names each row by its number among the data.
    pub(crate) fn number_rows(&mut self) {
        let mut names = vec![String::new(); self.grid.len()];
        for (&at, number) in self.body.iter().zip(1u32..) {
            names[at as usize] = number.to_string();
        }
        self.keys[0] = Key::Made(names);
    }

    /// Whether it is known where the names of its own agents are.
    pub fn has_names(&self) -> bool {
        !matches!(self.keys[0], Key::Missing)
    }

    /// The role that says whom a row is about. Only a grid's rows can be the partners.
    pub fn row_role(&self) -> Role {
        if self.has_names() { Role::Name } else { Role::Partner }
    }

    /// The role of the column that names this side's agents.
    pub fn role_of(&self, side: Side) -> Role {
        if side == self.side { Role::Name } else { Role::Partner }
    }

    /// The name of a row's agent, or of its partner. It is blank if there is none.
    #[inline]
    pub fn name<'a>(&'a self, role: Role, row: Row<'a>) -> &'a str {
        match &self.keys[usize::from(role == Role::Partner)] {
            Key::Missing => "",
            &Key::Column(column) => row.get(column),
            Key::Made(names) => &names[row.index as usize],
        }
    }

    /// The [name](Self::name) in each row of data.
    pub fn names(&self, role: Role) -> impl Iterator<Item = &str> + Clone {
        self.rows().map(move |row| self.name(role, row))
    }

    /// The columns of the names, or of the partners, as a message names them.
    pub fn names_title(&self, role: Role) -> String {
        match self.columns(role)[..] {
            [] => "#".to_owned(),
            [column] => self.title(column),
            ref columns => {
                Vec::from_iter(columns.iter().map(|&column| self.title(column))).join(" + ")
            }
        }
    }

    /// Places an error at the name in a row.
    pub fn blame_name(&self, role: Role, row: Row, error: Error) -> Error {
        match self.column(role) {
            Some(column) => row.blame_cell(column, error),
            None => row.blame(error),
        }
    }

    /// How it holds preferences.
    pub fn shape(&self) -> Shape {
        if self.has_names() && self.column(Role::Partner).is_some() {
            return Shape::Pairs;
        }
        if let Some(column) = self.column(Role::Ranking) {
            return Shape::Ranking(column);
        }
        match NUMBERS.into_iter().find(|&role| self.column(role).is_some()) {
            Some(role) => Shape::Grid { columns: self.columns(role), role },
            None => Shape::Choices(self.columns(Role::Choices)),
        }
    }

    /// Whether a row has anything in the columns of preferences.
    pub fn has_an_answer(&self, row: Row) -> bool {
        let is_of_preferences =
            |column| self.role(column).is_some_and(|it| PREFERENCES.contains(&it));
        (0..row.len().min(self.width()))
            .any(|column| is_of_preferences(column) && !row.get(column).is_empty())
    }

    /// Whether it is the applicants' or the places' table of preferences.
    pub fn is_of_preferences(&self) -> bool {
        matches!(self.id.kind(), TableKind::Left | TableKind::Right)
    }

    /// Whether its kind is one that gives capacities.
    pub fn is_of_limits(&self) -> bool {
        use TableKind::{Capacities, LeftCapacities, Supervisors};
        matches!(self.id.kind(), Capacities | LeftCapacities | Supervisors)
    }
}
