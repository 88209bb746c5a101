//! The rows that may be nobody's answer: totals, limits, titles, remarks and abandoned responses.

use kernel::Side;
use market_files::cells::Row;
use market_files::phrases::{count, quoted};
use market_files::statement::{Role, Statement};
use market_files::{Error, Note, Question};

use super::profile::TableProfile;
use crate::sampling::COLUMNS;
use crate::settings::Settings;
use crate::table::Table;
use crate::values::{Value, Values, whole};
use crate::vocabulary::{CLASS, MEANS, Words};

const TOTALS: &str = "total totals totaal gesamt sum summe";
const CAPACITIES: &str = "capacity capacities seats places";
const MINIMUMS: &str = "minimum minimums";

/// No name has so many words.
const A_SENTENCE: usize = 7;

/// One answer covers no more rows than these.
const MOST_ROWS: usize = 50;

fn name<'a>(table: &'a Table, row: Row<'a>) -> &'a str {
    table.name(table.row_role(), row)
}

/// The rows that the user has not said to be answers.
fn unconfirmed(table: &Table) -> impl Iterator<Item = Row<'_>> + Clone {
    table.rows().filter(|&row| !table.is_stated_answer(name(table, row)))
}

fn state(table: &Table, role: Role, rows: &[Row]) -> Vec<Statement> {
    rows.iter().map(|&row| Statement::Row(table.id, role, name(table, row).to_owned())).collect()
}

/// Asks whether these rows are answers, if there are any. The doubt is about the first.
fn ask<'a>(table: &Table, rows: impl Iterator<Item = Row<'a>>, doubt: &str) -> Result<(), Error> {
    let rows = Vec::from_iter(rows.take(MOST_ROWS));
    let Some(&first) = rows.first() else { return Ok(()) };
    let error = Error::ask(Question::Oddity, format!("{} {doubt}", quoted(name(table, first))))
        .or_to("leave out such rows", state(table, Role::Ignore, &rows))
        .or_if("such rows are answers", state(table, Role::Name, &rows));
    Err(first.blame(error))
}

/// The first or the last row, if its name is one of these words and no agent's.
fn edge_row<'a>(table: &'a Table, list: &str, is_agent: &dyn Fn(&str) -> bool) -> Option<Row<'a>> {
    let ends = [table.rows().next(), table.rows().next_back()];
    ends.into_iter().flatten().find(|&row| {
        let name = name(table, row);
        Words::of(name).is(list) && !is_agent(name) && !table.is_stated_answer(name)
    })
}

/// Takes a grid's rows of capacities and minimums out of the data.
pub(super) fn take_limits(table: &mut Table, is_agent: &dyn Fn(&str) -> bool) {
    for (role, list) in
        [(Role::Minimum, MINIMUMS), (Role::Capacity, CAPACITIES), (Role::Minimum, MINIMUMS)]
    {
        if let Some(found) = edge_row(table, list, is_agent).map(|row| name(table, row).to_owned())
        {
            table.take_rows(role, |other| other == found);
        }
    }
}

/// Drops a row that sums up the others.
pub(super) fn take_totals(
    table: &mut Table,
    is_agent: &dyn Fn(&str) -> bool,
    settings: &Settings,
) -> Result<(), Error> {
    let found = [TOTALS, MEANS].into_iter().find_map(|list| edge_row(table, list, is_agent));
    let Some(row) = found else { return Ok(()) };
    let (name, values) = (name(table, row).to_owned(), Values::new(settings, &table.grid));
    let value = |row: Row, column| match values.of(row.get(column)) {
        Value::Number(number) => Some(number),
        _ => None,
    };
    let sums_up = |column: usize| {
        let Some(given) = value(row, column) else { return true };
        let others = Vec::from_iter(
            table
                .rows()
                .filter(|other| other.index != row.index)
                .filter_map(|other| value(other, column)),
        );
        let (sum, count) = (others.iter().sum::<f64>(), others.len() as f64);
        // A figure may be rounded to one decimal.
        let is_near = |exact: f64| (given - exact).abs() < 0.051;
        let is_mean = Words::of(&name).is(MEANS) && is_near(sum / count);
        is_mean || given == count || is_near(sum) || others.iter().all(|&other| other < given)
    };
    if !(0..row.len().min(COLUMNS)).all(sums_up) {
        return ask(table, [row].into_iter(), "does not sum up the other rows");
    }
    table.warn(Note::warning(format!("ignored row {}, {}", row.number, quoted(&name))));
    table.take_rows(Role::Ignore, |other| other == name);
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

/// Asks about a title that is merged across the table, or a survey's trial run.
pub(super) fn check_for_strays(table: &Table) -> Result<(), Error> {
    let own =
        Vec::from_iter(table.free().take(10).filter(|&column| table.words(column).is_tools_own()));
    if own.is_empty() && table.grid.sheet.is_none() {
        return Ok(());
    }
    let is_stray = |row: &Row| {
        let name = name(table, *row);
        let is_a_title =
            row.len() >= 2 && whole(name).is_none() && row.cells().all(|cell| cell == name);
        !name.is_empty()
            && (is_a_title || own.iter().any(|&column| row.get(column) == "Survey Preview"))
    };
    ask(
        table,
        unconfirmed(table).filter(is_stray),
        "looks like a title or a trial run, and not like an answer",
    )
}

/// Asks about a row with one cell, which reads like a comment, or heads a block after an empty row.
pub(super) fn check_for_remarks(table: &Table) -> Result<(), Error> {
    // Some programs put an empty row after every row.
    let is_compact =
        3 * table.grid.len() > 2 * table.grid.row(table.grid.len() - 1).number as usize;
    let is_remark = |row: &Row| {
        let (at, name) = (row.index as usize, name(table, *row));
        let is_marked = || ["# ", "//", "##", "* ", "--"].iter().any(|mark| name.starts_with(mark));
        let follows_a_gap = || {
            is_compact
                && at > 0
                && at + 1 < table.grid.len()
                && table.grid.row(at - 1).number + 1 < row.number
        };
        let is_worded_so = || {
            let words = Words::of(name);
            words.all().len() >= A_SENTENCE || words.has(CLASS) && name.contains(char::is_numeric)
        };
        row.filled().nth(1).is_none() && (follows_a_gap() || is_marked() || is_worded_so())
    };
    // A place may have a long title, and rank nobody.
    let remarks = table.rows().filter(|row| {
        table.side == Side::Left && is_remark(row) && !table.is_stated_answer(name(table, *row))
    });
    ask(table, remarks, "was read as an applicant, and looks like a remark")
}

/// Asks about rows with larger numbers at the top of a grid of 0 and 1, such as the places' seats.
pub(super) fn check_for_seats(profile: &TableProfile, columns: &[usize]) -> Result<(), Error> {
    let (table, numbers) = (profile.table, profile.numbers(columns));
    let odd = numbers.iter().take_while(|row| row.iter().any(|&number| number > 1.0)).count();
    let others = numbers[odd..].concat();
    let are_ticks = others.contains(&0.0) && others.iter().all(|&it| it == 0.0 || it == 1.0);
    let rows = Vec::from_iter(table.rows().take(odd));
    if odd == 0
        || 3 * odd > numbers.len()
        || !are_ticks
        || table.is_stated_answer(name(table, rows[0]))
    {
        return Ok(());
    }
    let doubt =
        format!("{} has numbers above 1, in a grid of 0 and 1", quoted(name(table, rows[0])));
    let mut error = Error::ask(Question::Oddity, doubt);
    for (at, &row) in rows.iter().enumerate().rev() {
        let others = [&rows[..at], &rows[at + 1..]].concat();
        let statements =
            [state(table, Role::Ignore, &others), state(table, Role::Capacity, &[row])];
        error = error
            .or_if(format!("{} gives the seats", quoted(name(table, row))), statements.concat());
    }
    let error = error
        .or_to("leave out such rows", state(table, Role::Ignore, &rows))
        .or_if("they are answers", state(table, Role::Name, &rows));
    Err(rows[0].blame(error))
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
