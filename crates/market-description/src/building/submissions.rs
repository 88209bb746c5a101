//! Whose answer each row of a form is, and which of one person's answers counts.

use std::collections::HashMap;

use market_files::Question;
use market_files::cell_text::fold;
use market_files::cells::Row;
use market_files::names::may_be_one_person;
use market_files::phrases::{count, quoted, some};
use market_files::statement::{DateOrder, Role, Statement};
use market_files::{Error, Note, message};
use strum::VariantArray;
use table_reading::moments;
use table_reading::settings::{Repeats, Settings};
use table_reading::table::Table;
use table_reading::vocabulary::{CLASS, EMAIL, ID, NAME, PART_OF_NAME, PERSON, SENT, SUPERVISOR};

use super::declare::{Declared, Sameness, declare};

/// One address is compared with so many of its earlier answers at most.
const FAMILY: usize = 10;

/// One agent for each name in a table of preferences.
pub(super) fn submissions(
    table: &Table,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<Declared, Error> {
    let (repeats, mut repeated) = (settings.options.repeats.unwrap_or_default(), Vec::new());
    let mut has_blank_repeats = false;
    let declared = declare(table, settings, Sameness::Folded, |name, rows @ [earlier, row]| {
        check_is_one_person(table, name, rows)?;
        let (name, number) = (quoted(name), earlier.number);
        repeated.push(format!("{name} in rows {number} and {}", row.number));
        match (repeats, rows.map(|row| table.has_an_answer(row))) {
            (Repeats::Refuse, _) => Err(row.blame(
                Error::invalid(format!("{name} already has row {number}")).advise("keep one"),
            )),
            (Repeats::Latest, [had_one, has_one]) if had_one != has_one => {
                has_blank_repeats = true;
                Ok(has_one)
            }
            (Repeats::Latest, _) => Ok(!was_sent_before(table, settings, [row, earlier])),
            _ => Ok(repeats == Repeats::Last),
        }
    })?;
    check_addresses(table, &declared, settings)?;
    if !repeated.is_empty() {
        let kept = match repeats {
            Repeats::Latest if has_blank_repeats => "latest of each that is not blank",
            Repeats::Latest => "latest of each",
            Repeats::Last => "last of each",
            _ => "first of each",
        };
        let total = count(repeated.len(), "repeated submission");
        let text =
            message![format!("{total}; kept the {kept} (see "), "`repeats`): ", some(repeated)];
        notes.push(Note::warning(text).in_file(&table.grid.source));
    }
    Ok(declared)
}

/// Whether the form's timestamps put the first row before the second, however their dates can be read.
fn was_sent_before(table: &Table, settings: &Settings, rows: [Row; 2]) -> bool {
    let Some(column) = (0..table.width()).find(|&column| table.words(column).has(SENT)) else {
        return false;
    };
    let is_before = |&order: &DateOrder| {
        let [one, other] = rows.map(|row| moments::seconds(row.moment(column), order));
        Some(one? < other?)
    };
    let orders = settings.dates.as_ref().map_or(DateOrder::VARIANTS, std::slice::from_ref);
    let answers = Vec::from_iter(orders.iter().filter_map(is_before));
    answers.contains(&true) && !answers.contains(&false)
}

/// Stops if two rows with one name may be of two people.
fn check_is_one_person(
    table: &Table,
    name: &str,
    rows @ [earlier, row]: [Row; 2],
) -> Result<(), Error> {
    let also = format!("{} is also in row {}", quoted(name), earlier.number);
    let error = match tells_apart(table, rows) {
        Some(column) => {
            let mut error = Error::ask(
                Question::Oddity,
                format!("{also}, with another {}", table.title(column)),
            );
            if !table.words(column).has(CLASS) && !table.is_stated(Role::Name) {
                error = error.or_if("they are two people", table.state(Role::Name, &[column]));
            }
            let both = [table.columns(Role::Name), vec![column]].concat();
            error
                .or_if(
                    "they are two, and the two columns make one name",
                    table.state(Role::Name, &both),
                )
                .or_if("they are one", table.state(Role::Ignore, &[column]))
        }
        None if name.contains("E+") && name.replacen(',', ".", 1).parse::<f64>().is_ok() => {
            Error::invalid(format!(
                "{also}, and looks like a long number that a spreadsheet rounded"
            ))
            .advise("export the table again, with that column as text")
        }
        None => return Ok(()),
    };
    Err(table.blame_name(table.row_role(), row, error))
}

/// A column by which two rows with one name seem to be of two people.
fn tells_apart(table: &Table, rows: [Row; 2]) -> Option<usize> {
    let own = table.columns(Role::Name);
    let is_a_key =
        own.iter().any(|&column| table.words(column).has(EMAIL) || table.words(column).has(ID));
    let is_their_own = |column: usize| {
        let words = table.words(column);
        let is_a_name = (words.is_about(NAME) || words.is(PART_OF_NAME)) && !words.has(SUPERVISOR);
        // In any language, a surname stands right after the first name.
        let follows = own.last().is_some_and(|&last| last + 1 == column)
            && !words.is_aside()
            && rows.iter().all(|row| !row.get(column).contains(char::is_numeric));
        words.is_about(EMAIL)
            || words.is_about(PERSON) && words.has(ID)
            || words.is("username surname")
            || is_a_name && words.has("last family full")
            || !is_a_key && (is_a_name || follows && own.len() == 1)
    };
    // Stated names settle what else may name a person. A class names nobody, and is still asked about.
    let tells = |&column: &usize| {
        let cells = rows.map(|row| row.get(column));
        let is_a_class = !is_a_key && table.words(column).has(CLASS);
        (is_a_class || !table.is_stated(Role::Name) && is_their_own(column))
            && !cells.contains(&"")
            && fold(cells[0]) != fold(cells[1])
    };
    let roles = [Role::Email, Role::Title, Role::Attribute].into_iter();
    roles.flat_map(|role| table.columns(role)).chain(table.free()).find(tells)
}

/// Stops if one address has answered under two spellings of a name. Siblings may share one.
fn check_addresses(table: &Table, declared: &Declared, settings: &Settings) -> Result<(), Error> {
    let Some(column) = table.column(Role::Email) else {
        return Ok(());
    };
    let mut names_at = HashMap::<_, Vec<_>>::new();
    for (name, &at) in declared.names.iter().zip(&declared.rows) {
        let row = table.grid.row(at as usize);
        let address = row.get(column);
        let earlier = names_at.entry(fold(address)).or_default();
        let mut family = earlier
            .iter()
            .take(FAMILY)
            .filter(|_| !address.is_empty() && !settings.aliases.has(name));
        if let Some(&first) = family.find(|&&other| may_be_one_person([other, name])) {
            let [address, one, other] = [address, first, name].map(quoted);
            let alias = |to: &str| [Statement::Alias(name.to_owned(), to.to_owned())];
            let error =
                Error::ask(Question::Oddity, format!("{address} answered as {one} and as {other}"))
                    .or_if("they are one person", alias(first))
                    .or_if("they are two", alias(name));
            return Err(table.blame_name(Role::Name, row, error));
        }
        earlier.push(name);
    }
    Ok(())
}
