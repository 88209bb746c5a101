//! Which column names the agents.

use std::collections::HashSet;

use kernel::Side;
use market_files::names::Names;
use market_files::roster::Roster;
use market_files::statement::{Role, Statement};
use market_files::{Error, Question};

use super::attributes::attribute_columns;
use super::candidate::Form;
use super::profile::{Content, TableProfile};
use crate::labels;
use crate::sampling::{COLUMNS, SAMPLE, is_most};
use crate::settings::Settings;
use crate::table::Table;
use crate::values::{Value, Values, amount, whole};
use crate::vocabulary::{
    CAPACITY, CHOICE, EMAIL, FALLBACK, FAVOURITE, ID, LIST, MINIMUM, NAME, PART_OF_NAME, PERSON,
    PLACE, REMARK, SCORE, SUPERVISOR, TIME, Words,
};

/// What a first column may call those who choose, beside the words of [`PERSON`].
const APPLICANT: &str = "person people member child kid camper tutor teacher reviewer reader referee employee worker staff \
    volunteer helper doctor nurse intern trainee player mentee mentor team user agent";
const FIRST_NAME: [&str; 7] =
    ["first name", "firstname", "given name", "forename", "voornaam", "vorname", "prenom"];
const LAST_NAME: [&str; 7] =
    ["last name", "lastname", "family name", "surname", "achternaam", "nachname", "nom"];

/// Why a column might name the agents, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    ComesFirst,
    PersonsNumber,
    Name,
    Code,
    Email,
    AnyText,
    PartOfName,
    SerialNumber,
    /// It is the same in every row, or is the column of an order or a quota.
    LastResort,
}

pub(super) fn says_who(words: &Words) -> bool {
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

fn is_a_moment(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.contains(':')
        && cell.contains(['/', '-', '.'])
}

fn is_filled(table: &Table, column: usize) -> bool {
    // Abandoned responses have no name, so many rows may lack one.
    let rows = table.rows().take(SAMPLE);
    is_most(table.sample(column).count(), rows.filter(|row| row.len() > column).count())
        || table.words(column).is("left")
        || column == 0 && asks_who(table.words(column)) && table.sample(column).next().is_some()
}

/// The columns of a first name and a last one, if there are both.
fn full_name(table: &Table) -> Option<[usize; 2]> {
    let find = |headings: &[&str]| {
        let is_meant = |&column: &usize| headings.contains(&table.words(column).joined().as_str());
        table.free().take(COLUMNS).find(is_meant)
    };
    Some([find(&FIRST_NAME)?, find(&LAST_NAME)?])
}

/// Some forms start with their own "ID" and the times, and some exports with a row number.
fn is_serial(table: &Table, column: usize) -> bool {
    let next = table.headings.get(column + 1).map(|next| next.words.clone()).unwrap_or_default();
    let counts_rows = || {
        let mut numbered = table.sample(column).zip(0..);
        numbered.all(|(cell, at)| whole(cell).is_some_and(|n| n == at || n == at + 1))
    };
    let words = table.words(column);
    words.is_response_id()
        || (words.is(ID) || words.is("response")) && (next.is_about(TIME) || next.is_tools_own())
        || words.all().is_empty()
            && [NAME, PERSON, PLACE].iter().any(|list| next.has(list))
            && counts_rows()
}

struct Claims<'a> {
    table: &'a Table,
    values: Values<'a>,
    partners: Option<&'a Roster<'a>>,
    first: Option<usize>,
    full_name: Option<usize>,
    attributes: Vec<usize>,
}

impl Claims<'_> {
    fn claim(&self, column: usize) -> Option<Claim> {
        let (table, words) = (self.table, self.table.words(column));
        let is_first = Some(column) == self.first;
        let is_numeric = || table.sample(column).all(|cell| amount(cell).is_some());
        let is_a_wish_or_a_limit =
            [CHOICE, SCORE, CAPACITY, MINIMUM].iter().any(|list| words.has(list))
                && (!is_first || words.has(CHOICE) || is_numeric());
        let is_constant = || {
            let mut cells = table.sample(column);
            let first = cells.next();
            cells.clone().next().is_some() && cells.all(|cell| Some(cell) == first)
        };
        let is_about_the_agent =
            [NAME, PERSON, PLACE, SUPERVISOR].iter().any(|list| words.has(list));
        Some(match words {
            _ if is_serial(table, column) => Claim::SerialNumber,
            _ if table.mostly(column, is_a_moment)
                && table.width() > 3
                && !is_about_the_agent
                && table.side == Side::Left =>
            {
                return None;
            }
            _ if is_a_wish_or_a_limit || words.is_tools_own() => return None,
            _ if !is_about_the_agent
                && is_constant()
                && (!is_first || table.free().any(|other| table.words(other).is(NAME))) =>
            {
                Claim::LastResort
            }
            _ if self.attributes.contains(&column) && !says_who(words) => Claim::LastResort,
            _ if Some(column) == self.full_name => Claim::Name,
            _ if words.is_about(PART_OF_NAME) && words.has(NAME) && !words.has("and")
                || words.is(PART_OF_NAME) =>
            {
                Claim::PartOfName
            }
            _ if words.is_about(EMAIL) => Claim::Email,
            _ if is_first
                && !is_plain(table, column)
                && table.side == Side::Left
                && self.is_outdone(column) =>
            {
                Claim::AnyText
            }
            _ if is_first && (!words.is_aside() || words.has(ID) || words.has(NAME)) => {
                Claim::ComesFirst
            }
            _ if !labels::apparent(table, column).question.is_empty() && !words.has(NAME) => {
                return None;
            }
            _ if self.holds_partners(column) => return None,
            _ if words.is_about(SUPERVISOR) => Claim::AnyText,
            _ if words.is_about(PERSON) && words.has(ID) => Claim::PersonsNumber,
            _ if words.has(NAME) && !words.has(REMARK)
                || words.is_about(PERSON)
                || asks_who(words) =>
            {
                Claim::Name
            }
            _ if words.is_about(ID) || words.is(PLACE) => Claim::Code,
            _ if words.is_aside()
                || [LIST, FAVOURITE, FALLBACK].iter().any(|list| words.has(list)) =>
            {
                return None;
            }
            _ if !says_who(words)
                && table.mostly(column, |cell| self.values.of(cell) != Value::Text) =>
            {
                return None;
            }
            _ => Claim::AnyText,
        })
    }

    /// Whether another column plainly asks who answered. A table of pairs may start with its places all the same.
    fn is_outdone(&self, column: usize) -> bool {
        let table = self.table;
        let outdoes = |other: usize| {
            (asks_who(table.words(other)) || Some(other) == self.full_name)
                && is_filled(table, other)
                && (!table.words(column).has(PLACE)
                    || variety(table, other) > variety(table, column))
        };
        table.free().take(COLUMNS).any(outdoes)
    }

    /// Whether it is an option's column, or has the partners' names in it.
    fn holds_partners(&self, column: usize) -> bool {
        self.partners.is_some_and(|partners| {
            let is_partner =
                |cell: &str| whole(cell).is_none() && partners.names.find(cell).is_some();
            let is_option = partners.names.find(self.table.heading(column)).is_some()
                && self.table.mostly(column, |cell| self.values.of(cell) != Value::Text);
            is_option || self.table.mostly(column, is_partner)
        })
    }
}

/// The free columns that may hold the agents' names, likeliest first.
pub(super) fn candidates(
    table: &Table,
    partners: Option<&Roster>,
    settings: &Settings,
) -> Vec<usize> {
    let columns =
        Vec::from_iter(table.free().take(COLUMNS).filter(|&column| is_filled(table, column)));
    let all = Claims {
        table,
        values: Values::new(settings, &table.grid),
        partners,
        first: columns.first().copied(),
        full_name: full_name(table).map(|parts| parts[0]),
        attributes: attribute_columns(table, settings),
    };
    let mut claims =
        Vec::from_iter(columns.into_iter().filter_map(|column| Some((all.claim(column)?, column))));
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
    candidates(table, None, settings).into_iter().filter(names_them).collect()
}

fn assign(table: &mut Table, column: usize) {
    match full_name(table).filter(|parts| parts.contains(&column)) {
        Some(parts) => table.assign(Role::Name, parts),
        None => table.assign(Role::Name, [column]),
    }
}

/// Gives the table its names, unless it has them.
pub(super) fn choose(
    table: &mut Table,
    partners: Option<&Roster>,
    settings: &Settings,
) -> Result<(), Error> {
    if table.has_names() {
        return Ok(());
    }
    let candidates = candidates(table, partners, settings);
    // A table of pairs may have the place first.
    let is_person = |&&column: &&usize| table.words(column).is_about(PERSON);
    let place_is_first = table.side == Side::Left
        && partners.zip(candidates.first()).is_some_and(|(partners, &first)| {
            table.words(first).is_about(PLACE)
                && table.mostly(first, |cell| partners.names.find(cell).is_some())
        });
    let person = candidates.iter().find(is_person).filter(|_| place_is_first);
    let blank_table = table.free().next().filter(|_| table.rows().len() == 0);
    match person.or(candidates.first()).copied().or(blank_table) {
        Some(column) => assign(table, column),
        None => {
            return Err(table.grid.blame(offer_names(
                table,
                Error::ask(Question::Names(table.id), "no column seems to hold the names"),
            )));
        }
    }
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

/// Stops if the lists use none of a table's names, and do use the cells of another of its columns.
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
    let case = format!("the names are under {}", table.title(column));
    Err(table.grid.blame(
        Error::ask(Question::Names(table.id), cause)
            .or_if(case, table.state(Role::Name, &[column])),
    ))
}

/// Asks if the column that was taken for the names looks like one more of the preferences.
pub(super) fn check_against(profile: &TableProfile, form: &Form) -> Result<(), Error> {
    let (table, columns) = (profile.table, form.columns());
    let Some(name) =
        table.column(Role::Name).filter(|&it| !table.is_stated(Role::Name) && !is_plain(table, it))
    else {
        return Ok(());
    };
    let is_like_the_others = match profile.content(name) {
        _ if matches!(form, Form::Pairs { .. }) || columns.is_empty() => false,
        Content::Text => {
            let others = HashSet::<_>::from_iter(
                columns.iter().take(COLUMNS).flat_map(|&it| table.sample(it)),
            );
            !is_distinct(table, name) && table.mostly(name, |cell| others.contains(cell))
        }
        _ => {
            let (own, reach) = (profile.numbers(&[name]).concat(), profile.reach(&columns));
            let is_an_option = table.side == Side::Left && profile.known_label(name).is_some();
            is_an_option
                || profile.has_values(columns[0])
                    && own.iter().all(|&it| it <= reach)
                    && !own.is_sorted_by(|a, b| a < b)
        }
    };
    if !is_like_the_others {
        return Ok(());
    }
    let doubt =
        format!("no column holds names, since {} looks like those after it", table.title(name));
    let error = Error::ask(Question::Names(table.id), doubt)
        .or_to("number the rows", [Statement::Column(table.id, Role::Name, "#".to_owned())])
        .or_if("these are the names", table.state(Role::Name, &[name]));
    Err(table.blame_heading(name, error))
}

/// Asks which column has the names, unless its heading says so or no other column could.
pub(super) fn confirm(table: &Table, settings: &Settings) -> Result<(), Error> {
    let Some(name) =
        table.column(Role::Name).filter(|&it| !table.is_stated(Role::Name) && !is_plain(table, it))
    else {
        return Ok(());
    };
    let is_a_rival = |&column: &usize| {
        let is_worded =
            table.mostly(column, |cell| cell.contains(char::is_alphabetic) && !cell.contains('@'));
        (is_worded || says_who(table.words(column)) && !is_serial(table, column))
            && variety(table, column) >= variety(table, name)
    };
    let mut rivals = candidates(table, None, settings);
    rivals.retain(|column| is_a_rival(column) && !table.words(*column).has(EMAIL));
    let Some(&first) = rivals.first() else { return Ok(()) };
    let mut ways =
        Vec::from_iter([name].into_iter().chain(rivals.iter().copied().take(4)).map(|it| vec![it]));
    ways.extend((first == name + 1).then(|| vec![name, first]));
    let offer = |error: Error, columns: &Vec<usize>| {
        let titles = Vec::from_iter(columns.iter().map(|&column| table.title(column)));
        error.or_if(
            format!("the names are under {}", titles.join(" and ")),
            table.state(Role::Name, columns),
        )
    };
    let error = Error::ask(Question::Names(table.id), "nothing says which column has the names");
    Err(table.grid.blame(ways.iter().fold(error, offer)))
}

fn is_distinct(table: &Table, column: usize) -> bool {
    let cells = table.sample(column);
    is_filled(table, column) && cells.clone().collect::<HashSet<_>>().len() == cells.count()
}

/// Adds to an error the ways to name the rows so that no two are alike.
fn offer_names(table: &Table, error: Error) -> Error {
    let is_distinct = |&column: &usize| is_distinct(table, column);
    let mut columns = Vec::from_iter(table.free().take(COLUMNS).filter(is_distinct));
    columns.retain(|&column| says_who(table.words(column)) || !table.words(column).is_aside());
    columns.sort_by_key(|&column| !says_who(table.words(column)));
    let offer = |error: Error, &column: &usize| {
        error.or_if(
            format!("the names are under {}", table.title(column)),
            table.state(Role::Name, &[column]),
        )
    };
    let numbered = Statement::Column(table.id, Role::Name, "#".to_owned());
    let mut error = columns.iter().take(3).fold(error, offer);
    // Someone may have a row for each day.
    let completes_the_name = |&column: &usize| {
        let keys = table.sample_rows().map(|row| (table.name(Role::Name, row), row.get(column)));
        !is_distinct(&column) && HashSet::<_>::from_iter(keys.clone()).len() == keys.count()
    };
    let name = table.column(Role::Name);
    let next = table.free().take(COLUMNS).filter(|&it| Some(it) > name).find(completes_the_name);
    if let Some(both) = name.zip(next).map(<[usize; 2]>::from) {
        let case = format!(
            "there is a row for each {} and {}",
            table.title(both[0]),
            table.title(both[1])
        );
        error = error.or_if(case, table.state(Role::Name, &both));
    }
    error.or_to("number the rows", [numbered])
}

/// Stops unless the names tell the rows apart, but for a few repeated submissions.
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
    let words = table.words(column);
    let is_a_guess =
        !says_who(words) && !words.is_about(PLACE) && table.free().any(|other| other < column);
    if !is_a_guess && (rows < 3 || is_most(names, rows)) {
        return Ok(());
    }
    let title = table.names_title(table.row_role());
    let error = Error::ask(
        Question::Names(table.id),
        format!(
            "{title} was taken for the names, but its {rows} rows hold only {names} different ones"
        ),
    );
    let as_found = table.state(table.row_role(), &table.columns(table.row_role()));
    let error = offer_names(table, error)
        .or_if("they are repeated submissions, of which one counts", as_found);
    Err(table.blame_heading(column, error))
}
