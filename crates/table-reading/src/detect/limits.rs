//! Which columns hold capacities and minimums.

use market_files::phrases::some;
use market_files::statement::{Role, TableKind};
use market_files::{Error, Key, Question, message};

use crate::settings::Settings;
use crate::table::Table;
use crate::values::{amount, range};
use crate::vocabulary::{CAPACITY, MEASURE, MINIMUM, OPENINGS, PERSON};

/// The limit that a column's heading names, if any of its cells starts like a number.
pub(super) fn headed(table: &Table, column: usize) -> Option<Role> {
    let words = table.words(column);
    if !words.has(CAPACITY) && !words.has(MINIMUM) {
        return None;
    }
    let mut cells = table.sample(column).peekable();
    if cells.peek().is_some()
        && !cells.any(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || c == '#'))
    {
        return None;
    }
    if words.is_limit(MINIMUM) {
        Some(Role::Minimum)
    } else {
        words.is_limit(CAPACITY).then_some(Role::Capacity)
    }
}

pub(super) fn holds_counts(table: &Table, column: usize) -> bool {
    table.mostly(column, |cell| amount(cell).is_some() || range(cell).is_some())
}

/// Whether it is headed like "Slots" or "Number of students", which is a capacity if nothing else is.
pub(super) fn has_openings(table: &Table, column: usize) -> bool {
    let words = table.words(column);
    let counts_people = words.has("students applicants participants") && words.all().len() > 1;
    words.is_only(&[
        OPENINGS,
        "students applicants participants number no of open available max wanted needed",
    ]) && (words.has(OPENINGS) || counts_people)
        && holds_counts(table, column)
}

fn offer(table: &Table, doubt: &str, columns: &[usize]) -> Error {
    let titles = some(columns.iter().map(|&column| table.title(column)));
    let one = |error: Error, &column: &usize| {
        error
            .or_if(format!("it is {}", table.title(column)), table.state(Role::Capacity, &[column]))
    };
    let key = [Key::LeftCapacity, Key::Capacity][table.side];
    let mut error = Error::ask(Question::Meaning(Vec::new()), format!("{doubt}: {titles}"));
    if let [a, b] = *columns
        && !columns.iter().any(|&column| table.words(column).has(MEASURE))
        && let Some([least, most]) =
            [[a, b], [b, a]].into_iter().find(|it| table.is_never_above(it[0], it[1]))
    {
        let case =
            format!("it is {}, and {} is the minimum", table.title(most), table.title(least));
        error = error.or_if(
            case,
            [table.state(Role::Capacity, &[most]), table.state(Role::Minimum, &[least])].concat(),
        );
    }
    let error = columns.iter().take(6).fold(error, one);
    table.grid.blame(error.or_if(
        message!["there is none, and ", key, " gives it"],
        table.state(Role::Ignore, columns),
    ))
}

/// Finds the limits in a table that is all about them. There are at most `applicants` to seat.
pub(super) fn of_facts(
    table: &mut Table,
    applicants: usize,
    settings: &Settings,
) -> Result<(), Error> {
    const SEVERAL: &str = "several columns could be the capacity";
    for role in [Role::Minimum, Role::Capacity] {
        let found =
            Vec::from_iter(table.free().filter(|&column| headed(table, column) == Some(role)));
        match found[..] {
            _ if table.is_stated(role) || table.column(role).is_some() => {}
            [_, _, ..] if role == Role::Capacity => return Err(offer(table, SEVERAL, &found)),
            _ => table.assign(role, found.first().copied()),
        }
    }
    if table.column(Role::Capacity).is_some() {
        return Ok(());
    }
    let attributes = table.attribute_columns(settings);
    let is_count = |&column: &usize| {
        holds_counts(table, column)
            && !table.words(column).has(MINIMUM)
            && !attributes.contains(&column)
    };
    let counts = Vec::from_iter(table.free().filter(is_count));
    let openings =
        Vec::from_iter(counts.iter().copied().filter(|&column| has_openings(table, column)));
    let capacity = match counts[..] {
        _ if openings.len() == 1 => openings[0],
        _ if table.column(Role::Minimum).is_some() => return beside_a_minimum(table, &counts),
        [] => return without_counts(table, settings),
        [only] if is_plausible(table, only, applicants) => only,
        [_] => {
            return Err(offer(table, "the only numbers do not look like capacities", &counts));
        }
        _ => return Err(offer(table, SEVERAL, &counts)),
    };
    table.assign(Role::Capacity, [capacity]);
    Ok(())
}

impl Table {
    /// Whether no row has a larger number in one column than in another.
    pub fn is_never_above(&self, column: usize, other: usize) -> bool {
        let mut amounts =
            self.rows().filter_map(|row| amount(row.get(column)).zip(amount(row.get(other))));
        amounts.all(|(own, others)| own <= others)
    }
}

fn beside_a_minimum(table: &mut Table, counts: &[usize]) -> Result<(), Error> {
    let people = counts.iter().copied().find(|&column| table.words(column).is_limit(PERSON));
    let worded =
        Vec::from_iter(counts.iter().copied().filter(|&column| table.words(column).has(CAPACITY)));
    if people.is_none() && !worded.is_empty() {
        return Err(offer(table, "there is a minimum, and the capacity is in doubt", &worded));
    }
    table.assign(Role::Capacity, people);
    Ok(())
}

/// Whether the only numbers of a table that was given as the capacities are those, with nothing against it.
fn is_plausible(table: &Table, column: usize, applicants: usize) -> bool {
    let words = table.words(column);
    let is_plain = words.all().is_empty()
        || words.is_limit(PERSON)
        || words.is_only(&["number no nr n count size total"]);
    let is_huge = |cell: &str| amount(cell).is_some_and(|it| it >= 100 && it as usize > applicants);
    let is_of_something_else = words.is_aside() || words.has(MEASURE) || words.has(CAPACITY);
    is_plain || !is_of_something_else && !table.sample(column).all(is_huge)
}

/// A table of names alone will do if an option gives the capacity.
fn without_counts(table: &Table, settings: &Settings) -> Result<(), Error> {
    if settings.options.capacity[table.side].is_some() && table.id.kind() != TableKind::Supervisors
    {
        return Ok(());
    }
    let cause = "found no column of whole numbers";
    Err(table.grid.blame(
        Error::invalid(cause).advise(message!["add one headed \"Capacity\", or use `capacity`"]),
    ))
}
