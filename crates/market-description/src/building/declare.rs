//! Declaring agents: one for each name, however many rows or mentions it has.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;

use kernel::Side;
use market_files::cell_text::{fold, is_own_fold, tidy, whole_part};
use market_files::cells::Row;
use market_files::names::{GROUP, Names, nearest};
use market_files::phrases::{count, quoted, some};
use market_files::roster::Roster;
use market_files::statement::{DateOrder, Role, Statement, TableKind};
use market_files::{Error, Note, message};
use strum::VariantArray;
use table_reading::moments;
use table_reading::settings::{Repeats, Settings};
use table_reading::table::Table;
use table_reading::values::whole;
use table_reading::vocabulary::{EMAIL, ID, NAME, PART_OF_NAME, PERSON, SENT, SUPERVISOR};

/// The agents that a table declares, each with the index of its row in the grid.
#[derive(Default)]
pub(super) struct Declared {
    pub(super) names: Names,
    pub(super) rows: Vec<u32>,
}

/// How declared names are shown: tidied, and "1.0" as "1" unless there is a "1.1" as well.
pub(super) struct Spelling {
    keep_decimals: bool,
}

impl Spelling {
    pub(super) fn new<'a>(mut names: impl Iterator<Item = &'a str>) -> Self {
        let is_decimal = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_digit())
                && whole(name).is_none()
                && name.parse::<f64>().is_ok()
        };
        Self { keep_decimals: names.any(is_decimal) }
    }

    pub(super) fn of<'a>(&self, name: &'a str) -> Cow<'a, str> {
        tidy(whole_part(name).filter(|_| !self.keep_decimals).unwrap_or(name))
    }
}

/// The error for a name that no table declares, with the statement that makes it another spelling.
pub(super) fn unknown(roster: &Roster, name: &str) -> Error {
    let error = roster.names.unknown(name, roster.noun);
    match nearest(name, roster.names.iter()) {
        Some(near) => error.or_if(
            format!("it is {}", quoted(near)),
            [Statement::Alias(name.to_owned(), near.to_owned())],
        ),
        None if roster.is_empty() => error,
        None => error.advise(message![
            format!("the known ones are {}", some(roster.names.iter().map(quoted))),
            ", and `alias` gives one of them another spelling"
        ]),
    }
}

/// The number of a name that must be known.
#[inline]
pub(super) fn require(roster: &Roster, name: &str) -> Result<u32, Error> {
    roster.find(name)?.ok_or_else(|| unknown(roster, name))
}

/// The name of the agent whom a row is about, which must be there.
pub(super) fn name_in<'a>(table: &'a Table, row: Row<'a>) -> Result<&'a str, Error> {
    let role = table.row_role();
    match table.name(role, row) {
        "" => {
            let cause = format!("the name in column {} is missing", table.names_title(role));
            Err(table.blame_name(
                role,
                row,
                Error::invalid(cause).advise(message!["fill it in, or use `id-column`"]),
            ))
        }
        name => Ok(name),
    }
}

/// Declares the rows' agents. When one has a second row, `repeated` says whether that replaces the first.
fn declare<'a>(
    table: &'a Table,
    settings: &Settings,
    mut repeated: impl FnMut(&str, [Row<'a>; 2]) -> Result<bool, Error>,
) -> Result<Declared, Error> {
    let role = table.row_role();
    let (spell, mut ahead) = (Spelling::new(table.names(role)), table.names(role));
    let mut declared =
        Declared { names: Names::with_capacity(table.rows().len()), rows: Vec::new() };
    for (at, row) in table.rows().enumerate() {
        if at.is_multiple_of(GROUP) {
            declared.names.expect(ahead.by_ref().take(GROUP));
        }
        let written = name_in(table, row)?;
        let name = spell.of(settings.aliases.resolve(written));
        let (agent, false) = declared.names.intern(&name).map_err(|error| row.blame(error))? else {
            declared.rows.push(row.index);
            continue;
        };
        let earlier = table.grid.row(declared.rows[agent as usize] as usize);
        let is_written_alike =
            table.columns(role).into_iter().all(|column| earlier.raw(column) == row.raw(column));
        if !is_written_alike && fold(written) == fold(table.name(role, earlier)) {
            let cause = format!(
                "{} is also in row {}, but for spaces, accents or \".0\"",
                quoted(&name),
                earlier.number
            );
            return Err(table.blame_name(
                role,
                row,
                Error::ambiguous(cause).advise("write both alike if they are one, or rename one"),
            ));
        }
        if repeated(&name, [earlier, row])? {
            declared.rows[agent as usize] = row.index;
        }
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

/// A column by which two rows with one name seem to be of two people.
fn tells_apart(table: &Table, rows: [Row; 2]) -> Option<usize> {
    let own = table.columns(Role::Name);
    let is_a_key =
        own.iter().any(|&column| table.words(column).has(EMAIL) || table.words(column).has(ID));
    let is_their_own = |&column: &usize| {
        let (words, cells) = (table.words(column), rows.map(|row| row.get(column)));
        let is_a_name = (words.is_about(NAME) || words.is(PART_OF_NAME)) && !words.has(SUPERVISOR);
        // In any language, a surname stands right after the first name.
        let follows = own.last().is_some_and(|&last| last + 1 == column)
            && !words.is_aside()
            && cells.iter().all(|cell| !cell.contains(char::is_numeric));
        let says_who = words.is_about(EMAIL)
            || words.is_about(PERSON) && words.has(ID)
            || words.is("username surname")
            || is_a_name && words.has("last family full")
            || !is_a_key && (is_a_name || follows && own.len() == 1);
        says_who && !cells.contains(&"") && fold(cells[0]) != fold(cells[1])
    };
    let others = [Role::Email, Role::Title]
        .into_iter()
        .filter_map(|role| table.column(role))
        .chain(table.free());
    others.filter(|_| !table.is_stated(Role::Name)).find(is_their_own)
}

/// One agent for each name in a table of preferences.
pub(super) fn submissions(
    table: &Table,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<Declared, Error> {
    let (repeats, mut repeated) = (settings.options.repeats.unwrap_or_default(), Vec::new());
    let declared = declare(table, settings, |name, [earlier, row]| {
        let (name, number) = (quoted(name), earlier.number);
        if let Some(column) = tells_apart(table, [earlier, row]) {
            let error = Error::ambiguous(format!(
                "{name} is also in row {number}, with another {}",
                table.title(column)
            ))
            .or_if("they are two people", table.state(Role::Name, &[column]))
            .or_if(
                "the two columns make one name",
                table.state(Role::Name, &[table.columns(Role::Name), vec![column]].concat()),
            )
            .or_if("they are one", table.state(Role::Ignore, &[column]));
            return Err(table.blame_name(table.row_role(), row, error));
        }
        if repeats == Repeats::Refuse {
            return Err(row.blame(
                Error::invalid(format!("{name} already has row {number}")).advise("keep one"),
            ));
        }
        repeated.push(format!("{name} in rows {number} and {}", row.number));
        Ok(match repeats {
            Repeats::Latest => !was_sent_before(table, settings, [row, earlier]),
            _ => repeats == Repeats::Last,
        })
    })?;
    if !repeated.is_empty() {
        let kept = match repeats {
            Repeats::Latest => "latest",
            Repeats::Last => "last",
            _ => "first",
        };
        let source = &table.grid.source;
        let total = count(repeated.len(), "repeated submission");
        notes.push(
            Note::warning(message![
                format!("{total}; kept the {kept} of each (see "),
                "`repeats`): ",
                some(repeated)
            ])
            .in_file(source),
        );
    }
    warn_of_look_alikes(&table.grid.source, &declared.names, notes);
    Ok(declared)
}

/// The rows of a table of facts that count. Unless the user says which, an agent's rows must agree.
pub(super) fn fact_rows(table: &Table, settings: &Settings) -> Result<Declared, Error> {
    declare(table, settings, |name, [earlier, row]| {
        match settings.options.repeats {
            Some(Repeats::Last) => return Ok(true),
            Some(Repeats::First) => return Ok(false),
            _ => {}
        }
        let differs = |&column: &usize| fold(earlier.get(column)) != fold(row.get(column));
        let is_given =
            |&column: &usize| !earlier.get(column).is_empty() && !row.get(column).is_empty();
        let limits = [Role::Capacity, Role::Minimum].map(|role| table.column(role));
        if let Some(column) = limits.into_iter().flatten().filter(is_given).find(differs) {
            let (new, old) = (row.get(column), earlier.get(column));
            let cause = format!("{} is given {new} here, and {old} before", quoted(name));
            return Err(row.blame_cell(
                column,
                Error::invalid(cause)
                    .advise(message!["keep one, or use `repeats=first` or `repeats=last`"]),
            ));
        }
        // Two rows of a place may be two sections, each with its own seats. A person has one load.
        let is_of_places = table.side == Side::Right && table.id.kind() == TableKind::Capacities;
        let mut others = (0..table.width())
            .filter(|&column| matches!(table.role(column), None | Some(Role::Attribute)));
        match others.find(differs).filter(|_| is_of_places) {
            Some(column) => {
                let (number, title) = (earlier.number, table.title(column));
                let cause =
                    format!("{} is also in row {number}, with another {title}", quoted(name));
                let advice = message![
                    "add up their seats in one row, or use `repeats=first` if they are the same seats"
                ];
                let joined =
                    table.state(Role::Name, &[table.columns(Role::Name), vec![column]].concat());
                Err(row.blame(
                    Error::ambiguous(cause)
                        .advise(advice)
                        .or_if("they are two places, and the lists name both parts", joined),
                ))
            }
            None => Ok(limits
                .into_iter()
                .flatten()
                .any(|column| earlier.get(column).is_empty() && !row.get(column).is_empty())),
        }
    })
}

/// One agent for each name in a table of facts.
pub(super) fn facts(
    table: &Table,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let names = fact_rows(table, settings)?.names;
    warn_of_look_alikes(&table.grid.source, &names, notes);
    Ok(names)
}

/// Those who answered, and after them the others on the roster.
pub(super) fn with_roster(
    answered: &Names,
    table: &Table,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let listed = facts(table, settings, notes)?;
    let (has_answered, is_listed) = (Roster::new(answered, ""), Roster::new(&listed, ""));
    let silent = Vec::from_iter(listed.iter().filter(|name| !has_answered.knows(name)));
    let unlisted = Vec::from_iter(answered.iter().filter(|name| !is_listed.knows(name)));
    if let Some(&name) = unlisted.first() {
        // Left alone, a slip would give one person two places.
        let mut error = Error::invalid(format!(
            "{} answered, and the roster lacks them: {}",
            count(unlisted.len(), "left agent"),
            some(unlisted.iter().map(|name| quoted(name)))
        ))
        .advise("add them to it, or correct the spelling");
        if let Some(near) = nearest(name, silent.iter().copied()) {
            error = error.or_if(
                format!("{} is {}", quoted(name), quoted(near)),
                [Statement::Alias(name.to_owned(), near.to_owned())],
            );
        }
        return Err(table.grid.blame(error));
    }
    let mut everyone = answered.clone();
    silent.into_iter().try_for_each(|name| everyone.intern(name).map(drop))?;
    Ok(everyone)
}

pub(super) fn warn_of_look_alikes(source: &str, names: &Names, notes: &mut Vec<Note>) {
    let (mut folded, mut alike) = (HashMap::new(), Vec::new());
    for name in names.iter().filter(|name| !is_own_fold(name)) {
        let fold = fold(name);
        let plain =
            names.find(&fold).map(|other| names.get(other)).filter(|other| is_own_fold(other));
        alike.extend(
            folded
                .insert(fold, name)
                .or(plain)
                .map(|other| format!("{} and {}", quoted(other), quoted(name))),
        );
    }
    if !alike.is_empty() {
        notes.push(
            Note::warning(format!("these names look alike, and were kept apart: {}", some(alike)))
                .in_file(source),
        );
    }
}

/// One name for each fold among the mentions, in order of appearance.
pub(super) fn most_usual_spellings<'a>(
    mentions: impl Iterator<Item = &'a str> + Clone,
) -> Result<Names, Error> {
    let spell = Spelling::new(mentions.clone());
    let (mut spellings, mut uses) = (Names::default(), Vec::new());
    for mention in mentions {
        let (spelling, _) = spellings.intern(&spell.of(mention))?;
        uses.resize(spellings.len(), 0usize);
        uses[spelling as usize] += 1;
    }
    let (mut groups, mut best) = (HashMap::new(), Vec::new());
    for (spelling, name) in spellings.iter().enumerate() {
        let group = *groups.entry(fold(name)).or_insert(best.len());
        best.resize(groups.len(), spelling);
        // Between equally usual spellings the alphabet decides, so that the order of the rows does not.
        let claim = |it: usize| (Reverse(uses[it]), spellings.get(it as u32));
        if claim(spelling) < claim(best[group]) {
            best[group] = spelling;
        }
    }
    let mut names = Names::with_capacity(best.len());
    best.into_iter()
        .try_for_each(|spelling| names.intern(spellings.get(spelling as u32)).map(drop))?;
    Ok(names)
}
