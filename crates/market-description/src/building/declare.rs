//! Declaring agents: one for each name, however many rows or mentions it has.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use kernel::Side;
use market_files::Question;
use market_files::cell_text::{fold, is_own_fold, tidy, whole_part};
use market_files::cells::Row;
use market_files::names::{Names, nearest};
use market_files::phrases::{count, quoted, some};
use market_files::roster::Roster;
use market_files::statement::{Role, Statement, TableKind};
use market_files::{Error, Note, message};
use table_reading::settings::{Repeats, Settings};
use table_reading::table::Table;
use table_reading::values::whole;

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
    let error = roster.names.unknown(name, roster.noun).asking(Question::Oddity);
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

/// Says which unknown names were left out of a table, if any were.
pub(super) fn note_of_dropped(names: &BTreeSet<String>, source: &str) -> Option<Note> {
    let (total, all) = (count(names.len(), "name"), some(names.iter().map(|name| quoted(name))));
    let text = format!("left out {total} that no table declares: {all}");
    (!names.is_empty()).then(|| Note::warning(text).in_file(source))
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

/// When the names of two rows are one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sameness {
    /// An organiser's names differ as soon as a letter does.
    Exact,
    /// Names that people typed are one in any case, and keep their first spelling.
    Folded,
}

/// Declares the rows' agents. When one has a second row, `repeated` says whether that replaces the first.
pub(super) fn declare<'a>(
    table: &'a Table,
    settings: &Settings,
    sameness: Sameness,
    mut repeated: impl FnMut(&str, [Row<'a>; 2]) -> Result<bool, Error>,
) -> Result<Declared, Error> {
    let spell = Spelling::new(table.names(table.row_role()));
    let room = || Names::with_capacity(table.rows().len());
    // Each agent has the same number among the keys as among the names.
    let (mut keys, mut declared) = (room(), Declared { names: room(), rows: Vec::new() });
    for row in table.rows() {
        let name = spell.of(settings.aliases.resolve(name_in(table, row)?));
        // "1.0" beside "1.1" is not "1", which its fold would make it.
        let is_folded =
            sameness == Sameness::Folded && !is_own_fold(&name) && whole_part(&name).is_none();
        let key = if is_folded { Cow::Owned(fold(&name)) } else { Cow::Borrowed(&*name) };
        let (agent, is_new) = keys.intern(&key).map_err(|error| row.blame(error))?;
        if is_new {
            declared.names.intern(&name)?;
            declared.rows.push(row.index);
            continue;
        }
        let earlier = table.grid.row(declared.rows[agent as usize] as usize);
        if repeated(declared.names.get(agent), [earlier, row])? {
            declared.rows[agent as usize] = row.index;
        }
    }
    Ok(declared)
}

/// The rows of a table of facts that count. Unless the user says which, an agent's rows must agree.
pub(super) fn fact_rows(table: &Table, settings: &Settings) -> Result<Declared, Error> {
    declare(table, settings, Sameness::Exact, |name, [earlier, row]| {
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
                    Error::ask(Question::Oddity, cause)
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
        .asking(Question::Oddity)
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
