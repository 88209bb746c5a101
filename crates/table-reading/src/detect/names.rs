//! Which column names the agents.

use std::collections::HashSet;

use kernel::Side;
use market_files::names::Names;
use market_files::roster::Roster;
use market_files::statement::{Role, Statement};
use market_files::{Error, Question};

use super::candidate::Form;
use super::profile::{Content, TableProfile};
use crate::labels;
use crate::sampling::{COLUMNS, SAMPLE, is_most};
use crate::settings::Settings;
use crate::table::Table;
use crate::values::whole;
use crate::vocabulary::{
    APPLICANT, CAPACITY, CHOICE, EMAIL, FIRST_NAME, ID, LAST_NAME, LIST, MINIMUM, NAME,
    PART_OF_NAME, PERSON, PLACE, REMARK, SCORE, SUPERVISOR, TIME, Words,
};

/// Why a column might name the agents, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    ComesFirst,
    PersonsNumber,
    Name,
    Code,
    Email,
    AnyText,
    /// It only counts the rows, is the same in all of them, or is the column of an order or a quota.
    LastResort,
}

fn says_who(words: &Words) -> bool {
    [NAME, EMAIL, ID, PERSON, "title who"].iter().any(|list| words.has(list))
}

fn asks_who(words: &Words) -> bool {
    let asks = [NAME, PERSON, "who"];
    words.is_only(&[NAME, PERSON, "who are you your full what is"])
        && asks.iter().any(|list| words.has(list))
}

/// Whether a heading says that its column has the names, or is the blank corner of a grid.
fn is_plain(table: &Table, column: usize) -> bool {
    let words = table.words(column);
    says_who(words)
        || words.is_only(&[APPLICANT, PART_OF_NAME])
        || table.has_header() && words.all().is_empty()
}

fn variety(table: &Table, column: usize) -> usize {
    HashSet::<_>::from_iter(table.sample(column)).len()
}

fn is_filled(table: &Table, column: usize) -> bool {
    // Abandoned responses have no name, so many rows may lack one.
    let rows = table.rows().take(SAMPLE);
    is_most(table.sample(column).count(), rows.filter(|row| row.len() > column).count())
        || table.words(column).is("left")
        || column == 0 && asks_who(table.words(column)) && table.sample(column).next().is_some()
}

fn is_distinct(table: &Table, column: usize) -> bool {
    is_filled(table, column) && variety(table, column) == table.sample(column).count()
}

/// The columns of a first name and a last one, if there are both.
fn full_name(table: &Table) -> Option<[usize; 2]> {
    let find = |headings: &[&str]| {
        let is_meant = |&column: &usize| headings.contains(&table.words(column).joined().as_str());
        table.free().take(COLUMNS).find(is_meant)
    };
    Some([find(&FIRST_NAME)?, find(&LAST_NAME)?])
}

fn counts_rows(table: &Table, column: usize) -> bool {
    let mut numbered = table.sample(column).zip(0..);
    numbered.all(|(cell, at)| whole(cell).is_some_and(|n| n == at || n == at + 1))
}

/// Some forms start with their own "ID" and the times, and some exports with a row number.
fn is_serial(table: &Table, column: usize) -> bool {
    let next = table.headings.get(column + 1).map(|next| next.words.clone()).unwrap_or_default();
    let words = table.words(column);
    words.is_response_id()
        || (words.is(ID) || words.is("response")) && (next.is_about(TIME) || next.is_tools_own())
        || words.all().is_empty()
            && [NAME, PERSON, PLACE].iter().any(|list| next.has(list))
            && counts_rows(table, column)
}

/// Whether another column plainly asks who answered. A table of pairs may start with its places all the same.
fn is_outdone(table: &Table, first: usize) -> bool {
    let is_of_places = table.words(first).has(PLACE);
    let outdoes = |other: usize| {
        let asks =
            asks_who(table.words(other)) || full_name(table).is_some_and(|it| it[0] == other);
        asks && is_filled(table, other)
            && (!is_of_places || variety(table, other) > variety(table, first))
    };
    table.side == Side::Left && !is_plain(table, first) && table.free().take(COLUMNS).any(outdoes)
}

fn claim(table: &Table, column: usize, is_first: bool, settings: &Settings) -> Option<Claim> {
    let words = table.words(column);
    let has = |lists: &[&str]| lists.iter().any(|list| words.has(list));
    let is_text = table.mostly(column, |cell| !cell.starts_with(|c: char| c.is_ascii_digit()));
    let has_moments = !is_text && table.mostly(column, |cell| cell.matches(':').count() == 2);
    let is_constant = variety(table, column) == 1 && table.sample(column).nth(1).is_some();
    let is_an_attribute = table.attribute_columns(settings).contains(&column) && !says_who(words);
    let is_a_part = words.is_about(PART_OF_NAME) && words.has(NAME) && !words.has("and");
    Some(match () {
        _ if is_serial(table, column) || is_an_attribute => Claim::LastResort,
        _ if words.is_tools_own() || words.has(CHOICE) => return None,
        _ if has(&[SCORE, CAPACITY, MINIMUM]) && !(is_first && is_text) => return None,
        _ if is_constant && !has(&[NAME, PERSON]) && (!is_first || words.is_aside()) => {
            Claim::LastResort
        }
        _ if has_moments && table.side == Side::Left => Claim::LastResort,
        _ if full_name(table).is_some_and(|parts| parts[0] == column) => Claim::Name,
        _ if is_a_part || words.is(PART_OF_NAME) || is_first && is_outdone(table, column) => {
            Claim::AnyText
        }
        _ if words.is_about(EMAIL) => Claim::Email,
        _ if is_first && (!words.is_aside() || has(&[ID, NAME])) => Claim::ComesFirst,
        _ if !labels::apparent(table, column).question.is_empty() && !words.has(NAME) => {
            return None;
        }
        _ if words.is_about(SUPERVISOR) => Claim::AnyText,
        _ if words.is_about(PERSON) && words.has(ID) => Claim::PersonsNumber,
        _ if words.has(NAME) && words.has(PLACE) && table.side == Side::Left => Claim::Code,
        _ if words.has(NAME) && !words.has(REMARK) || words.is_about(PERSON) || asks_who(words) => {
            Claim::Name
        }
        _ if words.is_about(ID) || words.is(PLACE) => Claim::Code,
        _ if words.is_aside() || words.has(LIST) || !is_text && !says_who(words) => return None,
        _ => Claim::AnyText,
    })
}

/// The free columns that may hold the agents' names, likeliest first.
pub(super) fn candidates(table: &Table, settings: &Settings) -> Vec<usize> {
    let columns = table.free().take(COLUMNS).filter(|&column| is_filled(table, column));
    let claimed = |(at, column)| Some((claim(table, column, at == 0, settings)?, column));
    let mut claims = Vec::from_iter(columns.enumerate().filter_map(claimed));
    claims.sort_unstable();
    claims.into_iter().map(|claim| claim.1).collect()
}

/// The other columns by which other tables may know the same agents, such as a title beside a code.
pub(super) fn alternatives(table: &Table, settings: &Settings) -> Vec<usize> {
    if table.is_stated(Role::Name) {
        return Vec::new();
    }
    let names_them = |&column: &usize| {
        let words = table.words(column);
        (says_who(words) || words.is(PLACE)) && !words.has(SUPERVISOR)
    };
    candidates(table, settings).into_iter().filter(names_them).collect()
}

fn assign(table: &mut Table, column: usize) {
    match full_name(table).filter(|parts| parts.contains(&column)) {
        Some(parts) => table.assign(Role::Name, parts),
        None => table.assign(Role::Name, [column]),
    }
}

/// Gives the table its likeliest names, unless it has them. The checks below confirm them, or ask.
pub(super) fn choose(table: &mut Table, settings: &Settings) -> Result<(), Error> {
    if table.has_names() {
        return Ok(());
    }
    let blank_table = table.free().next().filter(|_| table.rows().len() == 0);
    let Some(column) = candidates(table, settings).first().copied().or(blank_table) else {
        return Err(ask(table, "no column seems to hold the names", telling_apart(table)));
    };
    assign(table, column);
    Ok(())
}

/// Moves to another column of names if the other tables use that one, and not this one.
pub(super) fn match_with(table: &mut Table, mentions: &Names, settings: &Settings) {
    let roster = settings.roster(mentions, "");
    let is_mentioned = |mut names: &mut dyn Iterator<Item = &str>| {
        (&mut names).take(SAMPLE).any(|name| roster.knows(name))
            || (&mut names).any(|name| mentions.find(name).is_some())
    };
    if table.is_stated(Role::Name)
        || !table.has_header()
        || roster.is_empty()
        || is_mentioned(&mut table.names(Role::Name))
    {
        return;
    }
    let others = alternatives(table, settings);
    let earlier = table.withdraw(Role::Name);
    for column in others {
        assign(table, column);
        if is_mentioned(&mut table.names(Role::Name)) {
            return;
        }
        table.withdraw(Role::Name);
    }
    table.assign(Role::Name, earlier);
}

/// The question for the names, with an answer for each way. No columns at all stand for numbering the rows.
pub(super) fn ask(table: &Table, doubt: &str, ways: Vec<Vec<usize>>) -> Error {
    let offer = |error: Error, columns: Vec<usize>| {
        let titles = Vec::from_iter(columns.iter().map(|&it| table.title(it))).join(" and ");
        match columns.is_empty() {
            true => error.or_to(
                "number the rows",
                [Statement::Column(table.id, Role::Name, "#".to_owned())],
            ),
            false => error
                .or_if(format!("the names are under {titles}"), table.state(Role::Name, &columns)),
        }
    };
    ways.into_iter().fold(table.ask(Question::Names, doubt), offer)
}

/// The ways to name the rows so that no two are alike.
fn telling_apart(table: &Table) -> Vec<Vec<usize>> {
    let free = table.free().take(COLUMNS);
    let is_a_name = |&it: &usize| says_who(table.words(it)) || !table.words(it).is_aside();
    let mut alone =
        Vec::from_iter(free.clone().filter(|&it| is_distinct(table, it)).filter(is_a_name));
    alone.sort_by_key(|&column| !says_who(table.words(column)));
    // Someone may have a row for each day, or a namesake in another class.
    let completes_the_name = |&column: &usize| {
        let keys = table.sample_rows().map(|row| (table.name(Role::Name, row), row.get(column)));
        !is_distinct(table, column)
            && 10 * HashSet::<_>::from_iter(keys.clone()).len() > 9 * keys.count()
    };
    let next = free.filter(|&it| Some(it) > table.column(Role::Name)).find(completes_the_name);
    let joined = next.map(|column| [table.columns(Role::Name), vec![column]].concat());
    alone.into_iter().take(3).map(|it| vec![it]).chain(joined).chain([Vec::new()]).collect()
}

/// The column that was taken for the names, if neither the user nor its heading says so.
fn guessed(table: &Table) -> Option<usize> {
    table.column(Role::Name).filter(|&it| !table.is_stated(Role::Name) && !is_plain(table, it))
}

/// Asks if the lists use none of a table's names, and do use the cells of another of its columns.
pub(super) fn check_are_mentioned(table: &Table, mentions: &Roster) -> Result<(), Error> {
    if table.is_stated(Role::Name) || table.names(Role::Name).any(|name| mentions.knows(name)) {
        return Ok(());
    }
    let is_mentioned = |&column: &usize| {
        let is_open = table.role(column).is_none() || !table.has_header();
        is_open && is_distinct(table, column) && table.mostly(column, |cell| mentions.knows(cell))
    };
    let Some(column) = (0..table.width().min(COLUMNS)).find(is_mentioned) else { return Ok(()) };
    let cause = format!("no list has any of the names under {}", table.names_title(Role::Name));
    Err(ask(table, &cause, vec![vec![column]]))
}

/// Asks if the column that was taken for the names looks like one more of the preferences.
pub(super) fn check_against(profile: &TableProfile, form: &Form) -> Result<(), Error> {
    let (table, columns) = (profile.table, form.columns());
    let Some(name) = guessed(table).filter(|_| !matches!(form, Form::Pairs { .. })) else {
        return Ok(());
    };
    let is_like_the_others = if profile.content(name) == Content::Text {
        let others = columns.iter().take(COLUMNS).flat_map(|&it| table.sample(it));
        let others = HashSet::<_>::from_iter(others);
        !is_distinct(table, name) && table.mostly(name, |cell| others.contains(cell))
    } else {
        let (own, reach) = (profile.numbers(&[name]).concat(), profile.reach(&columns));
        let is_on_the_scale = own.iter().all(|&it| it <= reach) && !own.is_sorted_by(|a, b| a < b);
        table.side == Side::Left && profile.known_label(name).is_some()
            || profile.has_values(columns[0]) && is_on_the_scale
    };
    let doubt =
        format!("no column holds names, since {} looks like those after it", table.title(name));
    if is_like_the_others { Err(ask(table, &doubt, vec![Vec::new(), vec![name]])) } else { Ok(()) }
}

/// Whether a heading has more words than the applicant's own name needs, as "Parent's name" has.
fn may_be_anothers_name(table: &Table, column: usize) -> bool {
    let words = table.words(column);
    let is_own = words.has("your") || words.is_only(&[NAME, PERSON, PART_OF_NAME, "s of full and"]);
    !table.is_stated(Role::Name) && words.has(NAME) && !is_own
}

/// Asks about a second column that is headed like the names, and has other people.
pub(super) fn check_for_a_second_block(table: &Table) -> Result<(), Error> {
    let Some(name) = table.column(Role::Name).filter(|&it| says_who(table.words(it))) else {
        return Ok(());
    };
    let has_others = |&it: &usize| {
        table.heading(it) == table.heading(name)
            && table.sample_rows().any(|row| !["", row.get(name)].contains(&row.get(it)))
    };
    let Some(second) = table.free().find(has_others) else { return Ok(()) };
    let doubt = format!("there is a second column {}, with other names", table.title(second));
    let answers = [("is about something else", Role::Ignore, vec![second])];
    Err(table
        .ask_about(second, Question::Oddity, &doubt, answers)
        .advise("if two tables stand side by side, put the rows of one below the other"))
}

/// Asks which column has the names, unless its heading says so or no other column could.
pub(super) fn confirm(table: &Table, settings: &Settings) -> Result<(), Error> {
    let qualified = || table.column(Role::Name).filter(|&it| may_be_anothers_name(table, it));
    let Some(name) = guessed(table).or_else(qualified) else { return Ok(()) };
    let is_a_rival = |&it: &usize| {
        let only_counts = is_serial(table, it) || it > name && counts_rows(table, it);
        !table.words(it).has(EMAIL) && !only_counts && variety(table, it) >= variety(table, name)
    };
    let rivals = Vec::from_iter(candidates(table, settings).into_iter().filter(is_a_rival).take(4));
    let Some(&first) = rivals.first() else { return Ok(()) };
    let joined = (first == name + 1).then(|| vec![name, first]);
    let ways = [name].into_iter().chain(rivals).map(|it| vec![it]).chain(joined);
    Err(ask(table, "nothing says which column has the names", ways.collect()))
}

/// Asks unless the names tell the rows apart, but for a few repeated submissions.
pub(super) fn check_distinct(table: &Table, settings: &Settings) -> Result<(), Error> {
    let role = table.row_role();
    let Some(column) = table.column(role) else { return Ok(()) };
    let all = table.names(role).filter(|name| !name.is_empty());
    // If names repeated much, two of so many would be alike.
    let (mut some, mut seen) = (all.clone().step_by(1 + table.rows().len() / 4000), HashSet::new());
    let are_distinct = some.all(|name| seen.insert(name))
        && all.clone().take(SAMPLE).collect::<HashSet<_>>().len()
            == all.clone().take(SAMPLE).count();
    if are_distinct || table.is_stated(role) || settings.options.repeats.is_some() {
        return Ok(());
    }
    let (rows, names) = (all.clone().count(), Names::gather(all)?.len());
    if rows < 3
        || is_most(names, rows) && (guessed(table).is_none() || table.free().all(|it| it > column))
    {
        return Ok(());
    }
    let title = table.names_title(role);
    let doubt = format!(
        "{title} was taken for the names, but its {rows} rows hold only {names} different ones"
    );
    let as_found = table.state(role, &table.columns(role));
    let error = ask(table, &doubt, telling_apart(table));
    Err(table.blame_heading(
        column,
        error.or_if("they are repeated submissions, of which one counts", as_found),
    ))
}
