//! Which rows are headings, and whether the table runs across or down.

use std::collections::HashSet;

use market_files::cells::Row;
use market_files::remedy::Remedy;
use market_files::roster::Roster;
use market_files::statement::{Role, Statement};
use market_files::{Error, Key, Question};

use crate::headings::{Header, Heading};
use crate::labels;
use crate::sampling::{COLUMNS, is_most};
use crate::table::Table;
use crate::values::whole;
use crate::vocabulary::{CHOICE, LIST, SCORE, Words};

/// How many rows or columns, from the first, show what kind they all are.
const NEAR: usize = 20;

pub(super) fn says_what_it_is(heading: &str) -> bool {
    Words::of(heading).says_what_it_is()
}

/// Whether the first row is already a list of known partners, like the rows below it.
pub(super) fn starts_with_a_list(table: &Table, partners: &Roster) -> bool {
    let (grid, first) = (&table.grid, Header::absent(&table.grid).end);
    let row = grid.row(first);
    let is_headed = row.get(0).is_empty() || says_what_it_is(row.get(0));
    let is_numbered = |row: Row| whole(row.get(0)).is_some();
    let (next, knows) = (grid.rows(first + 1).take(NEAR), |cell: &str| partners.knows(cell));
    let heads_numbers =
        !is_numbered(row) && first + 1 < grid.len() && next.clone().all(is_numbered);
    let is_a_list = row.len() > 1 && row.cells().skip(1).take(NEAR).all(knows);
    let below = next.flat_map(|row| row.cells().skip(1).take(NEAR)).filter(|cell| !cell.is_empty());
    let others_are_too = !is_most(below.clone().filter(|cell| !knows(cell)).count(), below.count());
    is_a_list && others_are_too && !is_headed && !heads_numbers
}

/// Stops at a table of one column that is really several, with spaces between them.
pub(super) fn check_delimiter(table: &Table) -> Result<(), Error> {
    let has_spaces =
        table.grid.rows(0).take(50).all(|row| row.len() == 1 && row.get(0).contains(' '));
    if table.grid.sheet.is_none() && has_spaces && table.width() == 1 {
        let answer = Remedy::by_setting("spaces stand between its cells", Key::Delimiter.to(" "));
        return Err(table
            .grid
            .blame(Error::ask(Question::Oddity, "it has only one column").with_remedy(answer)));
    }
    Ok(())
}

/// Asks which rows are headings, unless that is stated or plain.
pub(super) fn check_header(table: &Table, partners: &Roster) -> Result<(), Error> {
    if table.has_stated_header || !table.has_header() || says_what_it_is(table.heading(0)) {
        return Ok(());
    }
    let doubt = match table.states_preferences() || is_plainly_headed(table, partners) {
        _ if is_like_the_data(table) => {
            "this row was taken for headings, but looks like the data below it"
        }
        true => return Ok(()),
        false => "nothing shows that this row is headings",
    };
    Err(header_in_doubt(table, doubt))
}

/// Whether the headings have plain words or declared names, or are of another kind than every row below.
fn is_plainly_headed(table: &Table, partners: &Roster) -> bool {
    let is_plain = |column: usize| {
        let (words, heading) = (table.words(column), table.heading(column));
        let is_of_a_form = !labels::apparent(table, column).question.is_empty();
        words.says_what_it_is()
            || [CHOICE, LIST, SCORE].iter().any(|list| words.has(list))
            || is_of_a_form
            || partners.knows(heading)
    };
    let is_above_others = |column: usize| {
        let is_data =
            |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit()) || partners.knows(cell);
        !table.heading(column).is_empty()
            && !is_data(table.heading(column))
            && table.mostly(column, is_data)
    };
    let numbers = || table.headings.iter().skip(1).map(|heading| whole(&heading.text));
    let counts = numbers().all(|it| it.is_some()) && numbers().is_sorted_by(|a, b| a < b);
    let cells = table.sample_rows().flat_map(|row| row.cells().skip(1).take(COLUMNS));
    let (cells, all) = (cells.clone().filter(|it| !it.is_empty()), HashSet::<_>::from_iter(cells));
    let is_unlike_the_rows = table.rows().len() > 2
        && 3 * all.len() <= 2 * cells.count()
        && table.headings.iter().skip(1).all(|heading| !all.contains(&heading.text[..]));
    let has_a_plain_one =
        (0..table.width().min(COLUMNS)).any(|it| is_plain(it) || is_above_others(it));
    table.heading(0).is_empty() || counts || is_unlike_the_rows || has_a_plain_one
}

fn is_like_the_data(table: &Table) -> bool {
    let headings =
        Vec::from_iter((0..table.width().min(COLUMNS)).map(|column| table.heading(column)));
    let cells: HashSet<&str> =
        table.rows().take(100).flat_map(|row| row.cells().skip(1).take(COLUMNS)).collect();
    let texts =
        Vec::from_iter(headings.iter().skip(1).filter(|text| text.contains(char::is_alphabetic)));
    let recurring = texts.iter().filter(|text| cells.contains(**text)).count();
    // A column that holds "Yes" or its own heading is a checkbox, and recurs in no other.
    let is_box = |column: usize| table.sample(column).all(|cell| cell == table.heading(column));
    let recurs = is_most(recurring, texts.len()) && !(1..headings.len()).all(is_box);
    let is_number = |text: &str| text.parse::<f64>().is_ok();
    let starts_with_a_number = is_number(headings[0]) && table.mostly(0, is_number);
    // Places may be numbered 1, 2, 3 in the headings, but other numbers that recur below are data.
    let numbers = Vec::from_iter(headings.iter().skip(1).filter(|text| whole(text).is_some()));
    let numbers_recur = !headings[0].is_empty()
        && !numbers.iter().zip(1..).all(|(text, at)| whole(text) == Some(at))
        && is_most(numbers.iter().filter(|text| cells.contains(**text)).count(), numbers.len());
    recurs || starts_with_a_number || numbers_recur
}

/// Asks about a row that was skipped as a title, above headings that say nothing.
pub(super) fn check_titles(table: &Table) -> Result<(), Error> {
    let first = table.first_row_like_data();
    let is_headed = (0..table.width()).any(|column| table.words(column).says_what_it_is());
    if first == table.header.titles || is_headed || table.has_stated_header {
        return Ok(());
    }
    let error = table
        .ask(Question::Headings, "this row was skipped, and looks like data")
        .or_if("it is data", [table.state_header(first)])
        .or_if("it is a title", [table.state_header(table.header.end)]);
    Err(table.grid.row(first).blame(error))
}

pub(super) fn header_in_doubt(table: &Table, doubt: &str) -> Error {
    let error = table
        .ask(Question::Headings, doubt)
        .or_if("it is data", [table.state_header(table.first_row_like_data())])
        .or_if("it is headings", [table.state_header(table.header.end)]);
    table.grid.row(table.header.titles).blame(error)
}

/// Asks if each list seems to run down a column, under its owner's name.
pub(super) fn check_direction(table: &Table) -> Result<(), Error> {
    let is_a_position = |cell: &str| {
        let words = Words::of(cell);
        words.has(CHOICE) && words.ordinal().is_some_and(|it| it as usize <= table.grid.len())
    };
    let error = table
        .ask(Question::Headings, "each list seems to run down a column, under its owner's name")
        .or_if("each column is a list", [Statement::Transpose(table.id)]);
    let others =
        HashSet::<_>::from_iter((1..table.width().min(NEAR)).flat_map(|it| table.sample(it)));
    let is_a_name = |heading: &Heading| {
        let is_worded = heading.words.says_what_it_is() || heading.words.has(CHOICE);
        heading.text.contains(char::is_alphabetic)
            && !is_worded
            && !others.contains(&heading.text[..])
    };
    match table.sample(0).next() {
        _ if table.has_stated_header || table.grid.is_transposed() => Ok(()),
        Some(first) if is_a_position(first) && table.mostly(0, is_a_position) => Err(error),
        _ if table.headings.iter().all(is_a_name)
            && table.mostly(0, |cell| whole(cell).is_none() && others.contains(cell)) =>
        {
            Err(error.or_if("each row is a list", [table.state_header(table.header.end)]))
        }
        _ => Ok(()),
    }
}

/// A cell beyond the last heading means that the cells of its row have slipped.
pub(super) fn check_unheaded(table: &Table) -> Result<(), Error> {
    let last = (0..table.width()).rfind(|&column| !table.heading(column).is_empty()).unwrap_or(0);
    let Some(column) = table.free().find(|&column| column > last && table.has_header()) else {
        return Ok(());
    };
    let Some(row) = table.rows().find(|row| row.len() > column) else { return Ok(()) };
    let cause = "this cell has no heading";
    let beyond = Vec::from_iter(table.free().filter(|&other| other >= column));
    let error = Error::invalid(cause)
        .asking(Question::Oddity)
        .advise(
            "add one, or put quotation marks around a cell that holds the character between cells",
        )
        .or_if("such cells are only remarks", table.state(Role::Ignore, &beyond));
    Err(row.blame_cell(row.len() - 1, error))
}
