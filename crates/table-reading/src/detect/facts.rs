//! Reading the tables that state facts about agents: capacities, loads, attributes and rosters.

use kernel::Side;
use market_files::cells::Row;
use market_files::names::Names;
use market_files::roster::Roster;
use market_files::statement::{Role, TableKind};
use market_files::{Error, Key, Question, message};

use super::periods;
use super::{first_rows, limits, names, odd_rows};
use crate::headings::Header;
use crate::sampling::{COLUMNS, SAMPLE};
use crate::settings::Settings;
use crate::split::{between_semicolons, pieces};
use crate::table::Table;
use crate::values::{amount, whole};
use crate::vocabulary::{
    APPLICANT, CAPACITY, CHOICE, CO_SUPERVISOR, FAVOURITE, FURTHER, HISTORY, KIND_OF_PLACE, LIST,
    PERSON, SUPERVISOR, Words,
};

/// Whether the first row of a table of capacities holds a number, and so is no heading.
fn starts_with_data(table: &Table) -> bool {
    let (grid, first) = (&table.grid, Header::absent(&table.grid).end);
    let has_number = |row: Row| row.cells().any(|cell| amount(cell).is_some());
    let names_a_limit =
        |row: Row| !has_number(row) && row.cells().any(|cell| Words::of(cell).is_about(CAPACITY));
    has_number(grid.row(first))
        && !grid.rows(first).take(5).skip(1).any(|row| row.len() > 1 && names_a_limit(row))
}

/// The part of the reading that needs no other table.
pub(super) fn read(
    table: &mut Table,
    left: Option<&Table>,
    settings: &Settings,
) -> Result<(), Error> {
    if table.is_of_limits() {
        let first = table.grid.row(0).get(0);
        let is_chosen = |row: Row| row.cells().skip(1).take(COLUMNS).any(|cell| cell == first);
        let is_a_list_of_places =
            table.width() == 1 && left.is_some_and(|left| left.sample_rows().any(is_chosen));
        if !is_a_list_of_places {
            first_rows::check_delimiter(table)?;
        }
        if !table.has_stated_header
            && (is_a_list_of_places || starts_with_data(table))
            && !periods::head_the_columns(table, settings)
        {
            table.set_header(Header::absent(&table.grid));
        }
        let words = table.words(0);
        let is_headed = words.says_what_it_is() || words.is_about(KIND_OF_PLACE);
        if table.width() == 1 && table.has_header() && !table.has_stated_header && !is_headed {
            return Err(first_rows::header_in_doubt(
                table,
                "this row may be a heading, or the first name",
            ));
        }
    }
    first_rows::check_titles(table)?;
    table.apply(settings)?;
    if table.id.kind() == TableKind::Capacities {
        periods::of_places(table, settings);
        periods::seats(table, settings)?;
    }
    // Without headings, the only column of numbers is the capacity, even if it comes first.
    let (counts, texts): (Vec<_>, Vec<_>) =
        table.free().take(40).partition(|&column| limits::holds_counts(table, column));
    let is_bare = !table.has_header() && !table.has_names() && !table.is_stated(Role::Capacity);
    if table.is_of_limits() && is_bare && counts.len() == 1 {
        table.assign(Role::Name, texts.first().copied());
    }
    names::choose(table, settings)?;
    table.apply_rows(settings)?;
    table.take_rows(Role::Ignore, |name| settings.is_cutoff(name));
    if table.is_of_limits() {
        odd_rows::take_totals(table, &|_| false, settings)?;
        limits::of_facts(table, left.map_or(0, |left| left.rows().len()), settings)?;
    }
    Ok(())
}

/// A roster is often a bare list of names, so the names of those who answered tell its first row.
pub(super) fn read_roster(
    table: &mut Table,
    students: &Roster,
    settings: &Settings,
) -> Result<(), Error> {
    let first = table.grid.row(table.header.titles);
    let is_a_heading = |cell: &str| {
        first_rows::says_what_it_is(cell)
            || APPLICANT.split(' ').any(|it| it.eq_ignore_ascii_case(cell))
    };
    if !table.has_stated_header && first.filled().any(|cell| students.knows(cell)) {
        table.set_header(Header::absent(&table.grid));
    } else if !table.has_stated_header && !first.filled().any(is_a_heading) {
        return Err(first_rows::header_in_doubt(
            table,
            "this row may be headings, or someone who did not answer",
        ));
    }
    read(table, None, settings)
}

/// The share of a table's first names that a roster knows.
fn known(table: &Table, roster: &Roster) -> f64 {
    let names = table.names(Role::Name).take(SAMPLE);
    names.clone().filter(|name| roster.knows(name)).count() as f64 / names.count().max(1) as f64
}

/// Whose facts these are, by whose names they use. Where both sides' names fit, capacities are the
/// right side's and attributes the left side's.
fn side(table: &Table, [students, places]: [&Roster; 2]) -> Side {
    let right = known(table, places);
    let is_left = if table.is_of_limits() {
        // Numbers may be anyone's, unless the heading says whose.
        let is_numbered =
            table.column(Role::Name).is_none_or(|column| !table.words(column).has(PERSON))
                && table.names(Role::Name).take(SAMPLE).all(|name| whole(name).is_some());
        !is_numbered && right < 1.0 && known(table, students) > right.max(0.5)
    } else {
        known(table, students) >= right
    };
    if is_left { Side::Left } else { Side::Right }
}

/// The rest of the reading, once the left side's table is read.
pub(super) fn settle(
    table: &mut Table,
    rosters: [&Roster; 2],
    supervisors: Option<&Names>,
    settings: &Settings,
) -> Result<(), Error> {
    if !table.has_stated_side {
        table.side = side(table, rosters);
    }
    if table.id.kind() != TableKind::Supervisors {
        names::match_with(table, rosters[table.side].names, settings);
        names::check_are_mentioned(table, rosters[table.side])?;
    }
    match supervisors {
        Some(names)
            if table.side == Side::Right
                && table.id.kind() != TableKind::Supervisors
                && !table.is_stated(Role::Supervisor) =>
        {
            table.assign(Role::Supervisor, supervisor_columns(table, &settings.roster(names, "")));
        }
        None if table.is_stated(Role::Supervisor) => {
            return Err(table.grid.blame(
                Error::invalid("a column of supervisors needs their loads")
                    .advise(message!["use `supervisors`"]),
            ));
        }
        _ => {}
    }
    table.assign(Role::Attribute, table.attribute_columns(settings));
    if table.side == Side::Left {
        periods::of_applicants(table, settings);
    }
    Ok(())
}

/// The column that most likely names the first supervisor, and then any that are headed like further ones.
fn supervisor_columns(table: &Table, supervisors: &Roster) -> Vec<usize> {
    let names_one = |cell: &str| {
        between_semicolons(cell, |name| supervisors.knows(name))
            .iter()
            .any(|it| supervisors.knows(it))
    };
    let is_headed =
        |column| table.words(column).has(SUPERVISOR) || table.words(column).has(CO_SUPERVISOR);
    let is_further =
        |column| table.words(column).has(CO_SUPERVISOR) || table.words(column).has(FURTHER);
    let evidence =
        |&column: &usize| (table.mostly(column, names_one), is_headed(column), !is_further(column));
    let likely =
        table.free().filter(|&column| is_headed(column) || table.mostly(column, names_one));
    let first = likely.rev().max_by_key(evidence);
    let names_another = |&column: &usize| {
        Some(column) != first
            && is_headed(column)
            && !table.words(column).has(HISTORY)
            && table.rows().any(|row| names_one(row.get(column)))
    };
    first.into_iter().chain(table.free().filter(names_another)).collect()
}

/// Stops at rankings in a table of capacities, when nothing else ranks for the right side.
pub(super) fn check_for_rankings(
    table: &Table,
    students: &Roster,
    settings: &Settings,
) -> Result<(), Error> {
    let names_one =
        |cell: &str| pieces(cell, settings).into_iter().any(|part| students.knows(part));
    let asks =
        |column: usize| [CHOICE, LIST, FAVOURITE].iter().any(|list| table.words(column).has(list));
    let names_students = |&column: &usize| {
        (asks(column) || table.mostly(column, |cell| whole(cell).is_none()))
            && table.mostly(column, names_one)
    };
    let mut columns = Vec::from_iter(table.free().take(60).filter(names_students));
    // One name in one column may be anything, such as who proposed a project.
    if let [only] = columns[..]
        && !asks(only)
        && table.sample(only).all(|cell| students.knows(cell))
    {
        columns.clear();
    }
    let Some(&first) =
        columns.first().filter(|_| table.is_of_limits() && table.side == Side::Right)
    else {
        return Ok(());
    };
    let file = if table.grid.sheet.is_some() { "FILE#SHEET" } else { &table.grid.source };
    let cause = format!("the column {} names applicants", table.title(first));
    Err(table.blame_heading(
        first,
        Error::ask(Question::Oddity, cause)
            .advise(message![
                "if it ranks them, give this table once more, as ",
                Key::Right.to(file)
            ])
            .or_if("it does not", table.state(Role::Ignore, &columns)),
    ))
}
