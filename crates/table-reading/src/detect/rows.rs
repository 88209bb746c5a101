//! What the rows are: whether the first is headings, and which are no agent's.

use std::collections::HashSet;

use market_files::cells::Row;
use market_files::phrases::{count, quoted};
use market_files::roster::Roster;
use market_files::statement::{Role, Statement};
use market_files::{Error, Note, message};

use crate::headings::Header;
use crate::sampling::{COLUMNS, is_most};
use crate::settings::Settings;
use crate::table::Table;
use crate::values::{Value, Values, whole};
use crate::vocabulary::{CHOICE, Words};

/// How many rows or columns, from the first, show what kind they all are.
const NEAR: usize = 20;

const TOTALS: &str = "total totals totaal gesamt summe average";
const CAPACITIES: &str = "capacity capacities seats places";
const MINIMUMS: &str = "minimum minimums";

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
        let cause = "it has only one column";
        return Err(table.grid.blame(
            Error::ambiguous(cause)
                .advise(message!["if spaces stand between its cells, use `delimiter= `"]),
        ));
    }
    Ok(())
}

/// Stops if the row that was taken for headings is like the rows below it.
pub(super) fn check_header(table: &Table) -> Result<(), Error> {
    if table.has_stated_header || !table.has_header() {
        return Ok(());
    }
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
    if says_what_it_is(headings[0]) || !recurs && !starts_with_a_number && !numbers_recur {
        return Ok(());
    }
    Err(header_in_doubt(table, "this row was taken for headings, but looks like the data below it"))
}

pub(super) fn header_in_doubt(table: &Table, doubt: &str) -> Error {
    let error = Error::ambiguous(doubt)
        .or_if("it is data", [table.state_header(table.first_row_like_data())])
        .or_if("it is headings", [table.state_header(table.header.end)]);
    table.grid.row(table.header.titles).blame(error)
}

/// Stops if each list seems to run down a column, under its owner's name.
pub(super) fn check_direction(
    table: &Table,
    right: Option<&Table>,
    partners: &Roster,
) -> Result<(), Error> {
    let is_a_position =
        |cell: &str| Words::of(cell).has(CHOICE) && Words::of(cell).ordinal().is_some();
    if table.has_stated_header || table.grid.is_transposed() {
        return Ok(());
    }
    if table.sample(0).next().is_some_and(is_a_position) && table.mostly(0, is_a_position) {
        return Err(runs_down(table, None));
    }
    let heads_the_right = |cell: &str| {
        right.is_some_and(|right| {
            right.headings.iter().take(500).any(|heading| heading.text == cell)
        })
    };
    let is_partner = |cell: &str| {
        whole(cell).is_none() && (partners.names.find(cell).is_some() || heads_the_right(cell))
    };
    let is_a_list = |column: usize| {
        let heading = table.heading(column);
        !heading.is_empty()
            && !says_what_it_is(heading)
            && !heads_the_right(heading)
            && table.mostly(column, is_partner)
            && !table.sample(column).any(|cell| cell == heading)
    };
    let names_recur = || {
        table.sample(0).any(|name| {
            (1..table.width().min(NEAR)).any(|column| table.sample(column).any(|cell| cell == name))
        })
    };
    let is_counted = table.headings.iter().any(|heading| heading.words.ordinal().is_some());
    let has_only_lists = || table.width() > 1 && (0..table.width().min(NEAR)).all(is_a_list);
    if is_counted || !has_only_lists() || !names_recur() {
        return Ok(());
    }
    let also =
        right.filter(|right| !right.grid.is_transposed() && table.mostly(0, heads_the_right));
    Err(runs_down(table, also))
}

fn runs_down(table: &Table, also: Option<&Table>) -> Error {
    let transposed = [table].into_iter().chain(also).map(|table| Statement::Transpose(table.id));
    let error = Error::ambiguous("each list seems to run down a column, under its owner's name")
        .or_if("each column is a list", transposed)
        .or_if("each row is a list", [table.state_header(table.header.end)]);
    table.grid.blame(error)
}

/// The first or the last row, if its name is one of these words and no other table's agent.
fn edge_row<'a>(table: &'a Table, list: &str, is_agent: &dyn Fn(&str) -> bool) -> Option<Row<'a>> {
    let ends = [table.rows().next(), table.rows().next_back()];
    ends.into_iter().flatten().find(|&row| {
        let name = table.name(table.row_role(), row);
        Words::of(name).is(list) && !is_agent(name)
    })
}

fn take(table: &mut Table, role: Role, index: u32) {
    let name = table.name(table.row_role(), table.grid.row(index as usize)).to_owned();
    table.take_rows(role, |other| other == name);
}

/// Takes a grid's rows of capacities and minimums out of the data.
pub(super) fn take_limits(table: &mut Table, is_agent: &dyn Fn(&str) -> bool) {
    for (role, list) in
        [(Role::Minimum, MINIMUMS), (Role::Capacity, CAPACITIES), (Role::Minimum, MINIMUMS)]
    {
        let Some((index, number)) =
            edge_row(table, list, is_agent).map(|row| (row.index, row.number))
        else {
            continue;
        };
        if !table.has_stated_header {
            take(table, role, index);
        } else if role == Role::Capacity {
            table.warn(
                Note::warning(format!("row {number} was read as a list of preferences"))
                    .advise(message!["if it holds the options' limits, use `row`"]),
            );
        }
    }
}

/// Drops a row that sums up the others.
pub(super) fn take_totals(
    table: &mut Table,
    is_agent: &dyn Fn(&str) -> bool,
    settings: &Settings,
) -> Result<(), Error> {
    let Some(row) = edge_row(table, TOTALS, is_agent) else { return Ok(()) };
    let (name, values) = (table.name(table.row_role(), row), Values::new(settings, &table.grid));
    let ignore = Statement::Row(table.id, Role::Ignore, name.to_owned());
    let (index, number, shown) = (row.index, row.number, quoted(name));
    if table.has_stated_header {
        table.warn(
            Note::warning(format!("row {number}, {shown}, was read as data"))
                .advise(message!["if it is a total, use ", &ignore]),
        );
        return Ok(());
    }
    let value = |row: Row, column| match values.of(row.get(column)) {
        Value::Number(number) => Some(number),
        _ => None,
    };
    let sums_up = |column: usize| {
        let Some(given) = value(row, column) else { return true };
        let others = Vec::from_iter(
            table
                .rows()
                .filter(|other| other.index != index)
                .filter_map(|other| value(other, column)),
        );
        let (sum, count) = (others.iter().sum::<f64>(), others.len() as f64);
        // A figure may be rounded to one decimal.
        let is_near = |exact: f64| (given - exact).abs() < 0.051;
        let is_mean = Words::of(name).is("average") && is_near(sum / count);
        is_mean || given == count || is_near(sum) || others.iter().all(|&other| other < given)
    };
    if !(0..row.len().min(COLUMNS)).all(sums_up) {
        let error = Error::ambiguous(format!("{shown} does not sum up the other rows"))
            .or_if("it is a total all the same", [ignore])
            .or_if("it is data", [table.state_header(table.header.end)]);
        return Err(row.blame(error));
    }
    table.warn(Note::warning(format!("ignored row {number}, {shown}")));
    take(table, Role::Ignore, index);
    Ok(())
}

/// Drops a last row that counts the choices above it, if those are no numbers themselves.
pub(super) fn take_footer(
    table: &mut Table,
    columns: &[usize],
    settings: &Settings,
) -> Result<(), Error> {
    let Some((row, &first)) = edge_row(table, TOTALS, &|_| false).zip(columns.first()) else {
        return Ok(());
    };
    let counts = whole(row.get(first)).is_some()
        && table.sample(first).filter(|cell| whole(cell).is_some()).count() <= 1;
    if counts && table.rows().len() > 1 { take_totals(table, &|_| false, settings) } else { Ok(()) }
}

/// Stops at a row that is no one's answer: a title merged across the table, or a survey's trial run.
pub(super) fn check_for_strays(table: &Table) -> Result<(), Error> {
    let own =
        Vec::from_iter(table.free().take(10).filter(|&column| table.words(column).is_tools_own()));
    if table.has_stated_header || own.is_empty() && table.grid.sheet.is_none() {
        return Ok(());
    }
    let is_stray = |row: &Row| {
        let name = table.name(table.row_role(), *row);
        let is_a_title =
            row.len() >= 2 && whole(name).is_none() && row.cells().all(|cell| cell == name);
        !name.is_empty()
            && (is_a_title || own.iter().any(|&column| row.get(column) == "Survey Preview"))
    };
    let Some(first) = table.rows().find(is_stray) else { return Ok(()) };
    let ignore = |row: Row| {
        Statement::Row(table.id, Role::Ignore, table.name(table.row_role(), row).to_owned())
    };
    let error =
        Error::ambiguous("this row looks like a title or a trial run, and not like an answer")
            .or_to(
                "leave out every row with such a name",
                table.rows().filter(is_stray).take(50).map(ignore),
            )
            .or_if("it is an answer", [table.state_header(table.header.end)]);
    Err(first.blame(error))
}

/// Drops the responses that were begun and left, with neither a name nor a choice.
pub(super) fn skip_abandoned(table: &mut Table) {
    let is_an_answer = |&column: &usize| {
        !matches!(table.role(column), None | Some(Role::Ignore | Role::Attribute))
    };
    let answers = Vec::from_iter((0..table.width()).filter(is_an_answer));
    let is_abandoned = |row: &Row| {
        table.name(table.row_role(), *row).is_empty()
            && answers.iter().all(|&column| row.get(column).is_empty())
    };
    let abandoned = Vec::from_iter(table.rows().filter(is_abandoned).map(|row| row.index));
    if let Some(&first) = abandoned.first() {
        let (responses, row) =
            (count(abandoned.len(), "abandoned response"), table.grid.row(first as usize).number);
        table.notes.push(
            Note::info(format!(
                "skipped {responses} with neither a name nor choices (the first is row {row})"
            ))
            .in_file(&table.grid.source),
        );
        table.body.retain(|at| abandoned.binary_search(at).is_err());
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
        .advise(
            "add one, or put quotation marks around a cell that holds the character between cells",
        )
        .or_if("such cells are only remarks", table.state(Role::Ignore, &beyond));
    Err(row.blame_cell(row.len() - 1, error))
}

/// Where both sides answered one form, a row that has only the other side's answers is the other side's.
pub(super) fn share_out(tables: [&mut Table; 2]) {
    let [left, right] = [&*tables[0], &*tables[1]];
    if left.grid.source != right.grid.source
        || left.grid.source.is_empty()
        || left.body != right.body
    {
        return;
    }
    let own_rows = |own: &Table, other: &Table| {
        let both = own.rows().zip(other.rows());
        let kept = both.filter(|&(a, b)| own.has_an_answer(a) || !other.has_an_answer(b));
        Vec::from_iter(kept.map(|(row, _)| row.index))
    };
    let is_one_form = left.column(Role::Partner).is_none()
        && left.columns(Role::Name) == right.columns(Role::Name);
    if is_one_form {
        let bodies = [own_rows(left, right), own_rows(right, left)];
        tables.into_iter().zip(bodies).for_each(|(table, body)| table.body = body);
    }
}
