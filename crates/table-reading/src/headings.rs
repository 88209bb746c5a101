//! Where a table's headings end, and what each column is called when they take several rows.

use market_files::cell_text::{whole_part, words};
use market_files::cells::{Grid, Row, column_letters};

use crate::vocabulary::{CHOICE, Words};

/// How far down the headings may start.
const TITLE_ROWS: usize = 12;

/// The heading of one column.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// As it is written, joined from all the rows of headings.
    pub text: String,
    /// The letters of its column.
    pub letters: String,
    /// Its words.
    pub words: Words,
    /// The question that stands above it and its neighbours.
    pub above: Option<String>,
    /// What else the rows of headings call it, such as a question's code.
    pub others: Vec<String>,
}

/// The rows before the data: any titles, and then any headings.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// The number of rows before the headings.
    pub titles: usize,
    /// The number of rows before the data.
    pub end: usize,
}

/// Whether a row has cells side by side. A title that is merged across the table has not.
fn is_wide(row: Row) -> bool {
    let first = row.filled().next();
    let is_no_title = row.get(0).is_empty() || is_number(row.get(0));
    row.filled().any(|cell| Some(cell) != first) || row.len() >= 2 && is_no_title
}

fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok()
}

/// Whether the row at `at` heads a grid of numbers, and has no cell above the names, as R writes it.
fn lacks_a_corner(grid: &Grid, at: usize) -> bool {
    let (row, mut below) = (grid.row(at), grid.rows(at + 1).take(TITLE_ROWS).peekable());
    let is_one_longer =
        |other: Row| other.len() == row.len() + 1 && other.cells().skip(1).all(is_number);
    let heads_names = |cell: &str| Words::of(cell).says_what_it_is() || Words::of(cell).has("who");
    row.len() > 1
        && below.peek().is_some()
        && below.all(is_one_longer)
        && !row.cells().any(|cell| cell.is_empty() || is_number(cell))
        && !heads_names(row.get(0))
}

/// Whether a cell gives the kind of an answer, as SurveyMonkey's second row does.
fn is_kind_of_answer(cell: &str) -> bool {
    matches!(cell, "Response" | "Open-Ended Response")
}

/// Whether it is Qualtrics' row of ids for importing the file again.
fn holds_import_ids(row: Row) -> bool {
    row.get(0).starts_with("{\"ImportId\"") || row.get(0).starts_with("{'ImportId'")
}

/// Whether the lower row gives in words what the upper one gives as codes, as "Start Date" for
/// "StartDate".
fn spells_out(upper: Row, lower: Row) -> bool {
    let pairs = upper.cells().zip(lower.cells()).take(20);
    let is_alike = |&(a, b): &(&str, &str)| {
        a.contains(char::is_alphabetic) && words(a).concat() == words(b).concat()
    };
    let alike = Vec::from_iter(pairs.filter(is_alike));
    alike.len() >= 2 && alike.iter().any(|(a, b)| a != b && Words::of(a).is_tools_own())
}

/// Whether the upper cell of a column belongs to a neighbour too: left blank, or merged.
fn is_shared(upper: Row, column: usize) -> bool {
    let with_next = |column: usize| {
        let next = upper.get(column + 1);
        next.is_empty() || next == upper.get(column)
    };
    with_next(column) || column.checked_sub(1).is_some_and(with_next)
}

/// Whether the row at `at` has only the parts of the questions in the row above it.
fn subdivides(grid: &Grid, at: usize) -> bool {
    let (upper, lower) = (grid.row(at - 1), grid.row(at));
    let is_part = |&column: &usize| !["", upper.get(column)].contains(&lower.get(column));
    let parts = Vec::from_iter((0..lower.len()).filter(is_part));
    if parts.is_empty() || parts[0] == 0 || !is_wide(upper) {
        return false;
    }
    if parts.iter().any(|&column| is_kind_of_answer(lower.get(column))) {
        return true;
    }
    // A response without a name has the same shape, but others give the same answers.
    let recurs = |&column: &usize| {
        let mut below = grid.rows(at + 1).take(50);
        below.any(|row| parts.iter().take(50).any(|&other| row.get(other) == lower.get(column)))
    };
    let recurring = parts.iter().take(50).filter(|column| recurs(column)).count();
    parts.len() >= 2
        && parts.iter().all(|&column| is_shared(upper, column))
        && 2 * recurring < parts.len().min(50)
}

/// Whether the row at `at` goes on with the headings of the row above it.
fn continues(grid: &Grid, at: usize) -> bool {
    let (upper, lower) = (grid.row(at - 1), grid.row(at));
    let ids_follow = at + 1 < grid.len() && holds_import_ids(grid.row(at + 1));
    holds_import_ids(lower) || ids_follow || spells_out(upper, lower) || subdivides(grid, at)
}

impl Header {
    /// The first row that has cells side by side.
    fn first_wide_row(grid: &Grid) -> usize {
        (0..grid.len().min(TITLE_ROWS)).find(|&at| is_wide(grid.row(at))).unwrap_or(0)
    }

    /// For a table without headings.
    pub(crate) fn absent(grid: &Grid) -> Self {
        let titles = Self::first_wide_row(grid);
        Self { titles, end: titles }
    }

    /// For a table whose data starts at this row of the grid.
    pub(crate) fn ending_at(grid: &Grid, end: usize) -> Self {
        let mut titles = end.saturating_sub(1);
        while titles > 0 && continues(grid, titles) {
            titles -= 1;
        }
        Self { titles, end }
    }

    /// For a table that has headings.
    pub fn find(grid: &Grid) -> Self {
        let is_continued = |at: usize| at + 1 < grid.len() && continues(grid, at + 1);
        // A title may have two cells too, but the rows below it are wider.
        let heads_the_rest = |&at: &usize| {
            let row = grid.row(at);
            let names_a_choice =
                |cell| Words::of(cell).numbered().is_some_and(|(_, rest)| rest.has(CHOICE));
            let mut wider = grid.rows(at + 1).take(20).map(|below| below.len() > row.len());
            let is_widest = wider.next() != Some(true) && wider.filter(|&wider| wider).count() <= 2;
            is_wide(row)
                && (is_widest
                    || is_continued(at)
                    || lacks_a_corner(grid, at)
                    || row.cells().take(50).any(names_a_choice))
        };
        let first = (0..grid.len().min(TITLE_ROWS)).find(heads_the_rest);
        let mut last = first.unwrap_or_else(|| Self::first_wide_row(grid));
        while is_continued(last) {
            last += 1;
        }
        Self::ending_at(grid, last + 1)
    }

    /// The heading of each column: the lowest cell that says what it holds.
    pub fn headings(self, grid: &Grid, width: usize) -> Vec<Heading> {
        let lettered = |column| Heading { letters: column_letters(column), ..Heading::default() };
        let mut headings = Vec::from_iter((0..width).map(lettered));
        if self.titles == self.end {
            return headings;
        }
        for at in self.end.saturating_sub(TITLE_ROWS)..self.end {
            let row = grid.row(at);
            if holds_import_ids(row) || at < self.titles && !is_wide(row) {
                continue;
            }
            let upper = (at > self.titles && subdivides(grid, at)).then(|| grid.row(at - 1));
            let mut question = "";
            for (column, heading) in headings.iter_mut().enumerate() {
                let (cell, over) = (row.get(column), upper.map_or("", |upper| upper.get(column)));
                question = if over.is_empty() { question } else { over };
                if cell.is_empty()
                    || cell == heading.text
                    || is_kind_of_answer(cell) && upper.is_some()
                {
                    continue;
                }
                let earlier = std::mem::replace(&mut heading.text, cell.to_owned());
                heading.others.extend(Some(earlier).filter(|earlier| !earlier.is_empty()));
                if upper.is_some_and(|upper| is_shared(upper, column)) && !question.is_empty() {
                    heading.above = Some(question.to_owned());
                }
            }
        }
        if width == grid.row(self.end - 1).len() + 1 && lacks_a_corner(grid, self.end - 1) {
            headings.rotate_right(1);
        }
        for heading in &mut headings {
            heading.words = Words::of(whole_part(&heading.text).unwrap_or(&heading.text));
        }
        headings
    }
}
