//! The columns about periods: when a place runs, its seats in each, and when an applicant attends.

use market_files::cell_text::fold;
use market_files::phrases::quoted;
use market_files::statement::Role;
use market_files::{Error, Question};

use super::limits;
use crate::settings::Settings;
use crate::split::periods_in;
use crate::table::Table;
use crate::values::whole;
use crate::vocabulary::VETO;

const PERIODS: &str = "period periods";
const ATTENDS: &str = "attend attends attending attendance available availability present";
const DAYS: &str = "day days";

fn periods(settings: &Settings) -> &[String] {
    settings.options.periods.as_deref().unwrap_or_default()
}

/// A number could be anything, even if it is the name of a period.
fn names_a_period(name: &str, settings: &Settings) -> bool {
    whole(name).is_none() && periods(settings).iter().any(|period| fold(period) == fold(name))
}

/// Finds the column that is headed like the periods in which places run, or else has their names.
pub(super) fn of_places(table: &mut Table, settings: &Settings) {
    if periods(settings).is_empty() || table.is_stated(Role::Periods) {
        return;
    }
    let names_one = |cell: &str| periods_in(cell).iter().any(|name| names_a_period(name, settings));
    let headed = table.free().find(|&column| table.words(column).is(PERIODS));
    let column = headed.or_else(|| table.free().skip(1).find(|&it| table.mostly(it, names_one)));
    table.assign(Role::Periods, column);
}

/// Whether the first row names every period, as headings do even where those names are numbers.
pub(super) fn head_the_columns(table: &Table, settings: &Settings) -> bool {
    let is_a_heading =
        |period: &String| table.grid.row(0).cells().any(|it| fold(it) == fold(period));
    periods(settings).len() > 1 && periods(settings).iter().all(is_a_heading)
}

/// Finds a column of seats for each period.
pub(super) fn seats(table: &mut Table, settings: &Settings) -> Result<(), Error> {
    // A word among the numbers is reported at its cell, once the seats are read.
    let has_counts = |&it: &usize| {
        table.sample(it).next().is_none() || table.sample(it).any(|cell| whole(cell).is_some())
    };
    let of_period = |period: &String| {
        table.free().filter(has_counts).find(|&it| table.is_headed_by(it, period))
    };
    let columns = Vec::from_iter(periods(settings).iter().filter_map(of_period));
    if columns.is_empty() || table.is_stated(Role::Capacity) {
        return Ok(());
    }
    let is_for_all = |column: &usize| {
        !columns.contains(column) && limits::headed(table, *column) == Some(Role::Capacity)
    };
    let missing = periods(settings).iter().find(|period| of_period(period).is_none());
    let for_all = table.free().find(is_for_all);
    let doubt = match (missing, for_all) {
        (None, None) => {
            table.assign(Role::Capacity, columns);
            return Ok(());
        }
        (Some(period), _) => Error::ask(
            Question::Meaning(Vec::new()),
            format!("some periods have a column of seats, and {} has none", quoted(period)),
        )
        .advise("add one, with blanks where a place does not run"),
        (None, Some(other)) => Error::ask(
            Question::Meaning(Vec::new()),
            format!(
                "the seats could be in {}, or in the column of each period",
                table.title(other)
            ),
        )
        .or_if("each period has its own", table.state(Role::Capacity, &columns)),
    };
    let error =
        doubt.or_if("the periods' columns are not seats", table.state(Role::Ignore, &columns));
    Err(table.blame_heading(columns[0], error))
}

/// Finds the column whose heading says that it has the periods which applicants attend.
pub(super) fn of_applicants(table: &mut Table, settings: &Settings) {
    if periods(settings).is_empty()
        || table.is_stated(Role::Periods)
        || table.column(Role::Periods).is_some()
    {
        return;
    }
    let says_so = |&column: &usize| {
        let words = table.words(column);
        let is_of_attending =
            words.is(DAYS) || words.has(ATTENDS) && !words.has(VETO) && !words.has_a_refusal();
        words.is(PERIODS) || is_of_attending && holds_only_periods(table, column, settings)
    };
    let column = table.free().find(says_so);
    table.assign(Role::Periods, column);
}

fn holds_only_periods(table: &Table, column: usize, settings: &Settings) -> bool {
    table.mostly(column, |cell| {
        let names = periods_in(cell);
        !names.is_empty() && names.iter().all(|name| names_a_period(name, settings))
    })
}

/// Any other column of periods about the applicants may say when they attend, when they do not, or what they prefer.
pub(super) fn check_for_others(table: &Table, settings: &Settings) -> Result<(), Error> {
    let other = table.free().find(|&column| holds_only_periods(table, column, settings));
    let Some(column) = other.filter(|_| table.column(Role::Periods).is_none()) else {
        return Ok(());
    };
    let doubt = format!("the column {} names periods", table.title(column));
    let answers = [
        ("has the only periods that each attends", Role::Periods, vec![column]),
        ("is about something else", Role::Ignore, vec![column]),
    ];
    let error = table.ask_about(column, Question::Oddity, &doubt, answers);
    Err(error.advise("if applicants are absent then, list the periods that they attend instead"))
}
