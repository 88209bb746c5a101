//! A reading as plain data: what the user states, and what detection proposes.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use crate::messages::{Message, Piece};
use crate::setting::split_options;
use crate::{Key, ParseError, Setting, Weight};

/// What a table is for.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
#[non_exhaustive]
pub enum TableKind {
    /// The left side's preferences.
    Left,
    /// The right side's preferences.
    Right,
    /// Capacities and minimums of the side whose names it uses, or the projects of supervisors.
    Capacities,
    /// Capacities and minimums of the left side.
    LeftCapacities,
    /// The supervisors' loads.
    Supervisors,
    /// More columns about the side whose names it uses.
    Attributes,
    /// More columns about the right side.
    RightAttributes,
    /// Everyone on the left side, whether or not they sent preferences.
    Roster,
    /// Groups to keep together. Only its rows of headings can be stated.
    Together,
    /// Groups to keep apart. Only its rows of headings can be stated.
    Apart,
    /// Forbidden pairs. Its rows of headings can be stated, and a column by its letter as `veto` or `ignore`.
    Forbid,
}

/// What a column holds.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
#[non_exhaustive]
pub enum Role {
    /// The agent. Several columns are joined with a space.
    Name,
    /// One choice each, best first. Several in a cell are a tie.
    Choices,
    /// The whole list in one cell.
    Ranking,
    /// One option each, where 1 is best. With a partner, the pair's rank.
    Ranks,
    /// One option each, where higher is better. With a partner, the pair's score.
    Scores,
    /// In a row for each pair, the other agent. Without a name, the rows of the right side's
    /// grid are the partners, and its columns the agents.
    Partner,
    /// The rank that the partner gives the pair.
    PartnerRanks,
    /// The score that the partner gives the pair.
    PartnerScores,
    /// The pair's weight.
    Weight,
    /// Partners that are forbidden.
    Veto,
    /// The agent's capacity, or a range such as 2-4 that gives its minimum too. With periods, places may
    /// have a column for each, headed by its name.
    Capacity,
    /// The agent's minimum.
    Minimum,
    /// The partner's capacity.
    PartnerCapacity,
    /// The partner's minimum.
    PartnerMinimum,
    /// A project's supervisors, in several columns or with ";" between them. The first ranks.
    Supervisor,
    /// A fact for an order or a quota, which is nothing else.
    Attribute,
    /// Text to copy into the result, beside the agent's name.
    Show,
    /// Nothing of use.
    Ignore,
    /// The periods in which a place runs or that an applicant attends, with ";" between them. A blank stands for all.
    Periods,
    /// The applicant's own e-mail address, which goes beside its letter.
    Email,
    /// The title of a place whose name is a code, for the letters.
    Title,
    /// One option each, where lower is better and the total counts. With a partner, the pair's cost.
    Costs,
}

/// What several names in one cell are.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
pub enum WithinCell {
    /// They are equally good.
    Tie,
    /// The first is best.
    Order,
}

/// What becomes of a name in a list that no table declares.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
pub enum UnknownChoices {
    /// It is left out, with a warning.
    Drop,
    /// It is an error.
    Refuse,
}

/// How a date such as 01/02/2026 is meant.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
pub enum DateOrder {
    /// The first of February.
    DayFirst,
    /// January the second.
    MonthFirst,
}

/// One table among those given. It is written as its kind, such as `capacities`, and a later table
/// of the same kind as `capacities2`, `capacities3` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TableId {
    kind: TableKind,
    earlier: usize,
}

impl TableId {
    /// The table of this kind that comes after so many earlier ones.
    pub fn new(kind: TableKind, earlier: usize) -> Self {
        Self { kind, earlier }
    }

    /// What the table is for.
    pub fn kind(self) -> TableKind {
        self.kind
    }
}

impl From<TableKind> for TableId {
    fn from(kind: TableKind) -> Self {
        Self::new(kind, 0)
    }
}

impl fmt::Display for TableId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.earlier {
            0 => write!(f, "{}", self.kind),
            earlier => write!(f, "{}{}", self.kind, earlier as u128 + 1),
        }
    }
}

impl FromStr for TableId {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let name = text.trim_end_matches(|c: char| c.is_ascii_digit());
        match text[name.len()..].parse::<usize>() {
            Ok(number @ 1..) => Ok(Self::new(name.parse()?, number - 1)),
            _ => text.parse::<TableKind>().map(Self::from),
        }
    }
}

/// One fact about how tables are read. It converts to the [`Setting`] that states it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Statement {
    /// The role of some columns. They are given as a heading, a letter, a range `FROM:TO` of either,
    /// or a pattern with `*`. A heading wins over a letter, unless that has a `$` before it. As a
    /// name, `#` is the row's number among the data.
    Column(TableId, Role, String),
    /// The role of the row with this name: capacities or minimums of a grid's options, or nothing.
    Row(TableId, Role, String),
    /// How many rows are headings, from the first that is not blank. All later rows are data.
    HeaderRows(TableId, usize),
    /// Each agent has a column, not a row.
    Transpose(TableId),
    /// The rank or score that a word stands for.
    Value(String, Weight),
    /// A rank or score, such as 0, that does not mean "no".
    Acceptable(Weight),
    /// A word that means "no".
    Unacceptable(String),
    /// Each list ends at this option, which is no place.
    Cutoff(String),
    /// The first name is another spelling of the second.
    Alias(String, String),
    /// How the dates of a master order are written.
    Dates(DateOrder),
    /// Every number is a rank or a score, also 0 and negative ones.
    AllAcceptable,
    /// What divides the names within one cell.
    Separator(String),
    /// What several names in one cell are.
    WithinCell(WithinCell),
    /// What becomes of a name that no table declares.
    UnknownChoices(UnknownChoices),
}

impl Statement {
    /// The statement that a setting makes.
    ///
    /// # Errors
    /// If the key is not of a statement, or the value has the wrong form.
    pub fn parse(key: Key, value: &str) -> Result<Self, ParseError> {
        let expected = ParseError::expected;
        let number = |text: &str| {
            text.trim().replacen(',', ".", 1).parse().map_err(|_| expected("a number"))
        };
        let role_of = |what: &str| {
            let form = || expected(&format!("TABLE.ROLE={what}, such as left.name=Student"));
            let (target, text) = value.split_once('=').ok_or_else(form)?;
            let (table, role) = target.split_once('.').ok_or_else(form)?;
            Ok((table.trim().parse()?, role.trim().parse()?, text.to_owned()))
        };
        match key {
            Key::Column => {
                role_of("COLUMNS").map(|(table, role, text)| Self::Column(table, role, text))
            }
            Key::Row => role_of("NAME").map(|(table, role, text)| Self::Row(table, role, text)),
            Key::HeaderRows => {
                let form = || expected("TABLE=N, such as left=2");
                let (table, rows) = value.split_once('=').ok_or_else(form)?;
                Ok(Self::HeaderRows(
                    table.trim().parse()?,
                    rows.trim().parse().map_err(|_| form())?,
                ))
            }
            Key::Transpose => Ok(Self::Transpose(value.parse()?)),
            Key::Value => {
                let (word, value) =
                    value.rsplit_once('=').ok_or_else(|| expected("WORD=NUMBER"))?;
                Ok(Self::Value(word.to_owned(), number(value)?))
            }
            Key::Acceptable if value == "all" => Ok(Self::AllAcceptable),
            Key::Acceptable => Ok(Self::Acceptable(number(value)?)),
            Key::Unacceptable => Ok(Self::Unacceptable(value.to_owned())),
            Key::Cutoff => Ok(Self::Cutoff(value.to_owned())),
            Key::Alias => {
                let (other, name) = value.rsplit_once('=').ok_or_else(|| expected("NAME=NAME"))?;
                Ok(Self::Alias(other.to_owned(), name.to_owned()))
            }
            Key::Dates => Ok(Self::Dates(value.parse()?)),
            Key::Separator if value.is_empty() => Err(expected("at least one character")),
            Key::Separator => Ok(Self::Separator(value.to_owned())),
            Key::WithinCell => Ok(Self::WithinCell(value.parse()?)),
            Key::UnknownChoices => Ok(Self::UnknownChoices(value.parse()?)),
            _ => Err(ParseError::new(format!("{key} does not say how a market is read"))),
        }
    }

    /// The table whose columns and rows it gives roles, if it is about one. Tables of groups have no roles.
    pub fn table(&self) -> Option<TableId> {
        match *self {
            _ if self.list_of_names().is_some() => None,
            Self::Column(table, ..) | Self::Row(table, ..) => Some(table),
            Self::HeaderRows(table, _) | Self::Transpose(table) => Some(table),
            _ => None,
        }
    }
}

impl Statement {
    /// The table of groups or of forbidden pairs that it is about. Those go with any market, and are no part of its reading.
    pub fn list_of_names(&self) -> Option<TableId> {
        use TableKind::{Apart, Forbid, Together};
        match *self {
            Self::HeaderRows(table @ TableId { kind: Together | Apart | Forbid, .. }, _) => {
                Some(table)
            }
            Self::Column(table @ TableId { kind: Forbid, .. }, Role::Veto | Role::Ignore, _) => {
                Some(table)
            }
            _ => None,
        }
    }
}

impl From<&Statement> for Setting {
    /// [`Statement::parse`] takes its key and value back.
    fn from(statement: &Statement) -> Self {
        match statement {
            Statement::Column(table, role, text) => {
                Key::Column.to(format!("{table}.{role}={text}"))
            }
            Statement::Row(table, role, name) => Key::Row.to(format!("{table}.{role}={name}")),
            Statement::HeaderRows(table, rows) => Key::HeaderRows.to(format!("{table}={rows}")),
            Statement::Transpose(table) => Key::Transpose.to(table),
            Statement::Value(word, number) => Key::Value.to(format!("{word}={number}")),
            Statement::Acceptable(number) => Key::Acceptable.to(number),
            Statement::Unacceptable(word) => Key::Unacceptable.to(word),
            Statement::Cutoff(option) => Key::Cutoff.to(option),
            Statement::Alias(other, name) => Key::Alias.to(format!("{other}={name}")),
            Statement::Dates(order) => Key::Dates.to(order),
            Statement::AllAcceptable => Key::Acceptable.to("all"),
            Statement::Separator(text) => Key::Separator.to(text),
            Statement::WithinCell(meaning) => Key::WithinCell.to(meaning),
            Statement::UnknownChoices(fate) => Key::UnknownChoices.to(fate),
        }
    }
}

impl Piece for &Statement {
    fn add_to(self, message: &mut Message) {
        Setting::from(self).add_to(message);
    }
}

/// How tables are read, in whole or in part. Detection proposes what it leaves open.
///
/// To save one, write what it displays as: an option on each line. Parsing that text loads it.
///
/// ```
/// use matching_market::reading::{Reading, Role, TableKind};
///
/// let reading = Reading::new().column(TableKind::Left, Role::Ranks, "Morning *");
/// assert_eq!(reading.to_string(), "--column \"left.ranks=Morning *\"\n");
/// assert_eq!(reading.to_string().parse(), Ok(reading));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reading(Vec<Statement>);

impl Reading {
    /// A reading that states nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a statement.
    #[must_use]
    pub fn with(mut self, statement: Statement) -> Self {
        self.extend([statement]);
        self
    }

    /// Adds a [`Statement::Column`].
    #[must_use]
    pub fn column(self, table: impl Into<TableId>, role: Role, columns: impl Into<String>) -> Self {
        self.with(Statement::Column(table.into(), role, columns.into()))
    }

    /// The statements, in order and each once.
    pub fn statements(&self) -> &[Statement] {
        &self.0
    }
}

impl Extend<Statement> for Reading {
    fn extend<I: IntoIterator<Item = Statement>>(&mut self, statements: I) {
        let mut known = HashSet::<_>::from_iter(self.0.iter().cloned());
        self.0.extend(statements.into_iter().filter(|it| known.insert(it.clone())));
    }
}

impl FromIterator<Statement> for Reading {
    fn from_iter<I: IntoIterator<Item = Statement>>(statements: I) -> Self {
        let mut reading = Self::new();
        reading.extend(statements);
        reading
    }
}

impl IntoIterator for Reading {
    type Item = Statement;
    type IntoIter = std::vec::IntoIter<Statement>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .try_for_each(|statement| writeln!(f, "{}", Setting::from(statement).to_option()))
    }
}

impl FromStr for Reading {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let fail = |message: &str| ParseError::new(message.to_owned());
        let mut words = split_options(text)
            .ok_or_else(|| fail("a quotation mark is never closed"))?
            .into_iter();
        let mut statements = Vec::new();
        while let Some(word) = words.next() {
            let option = word
                .strip_prefix("--")
                .ok_or_else(|| fail(&format!("{word:?} is not an option")))?;
            statements.push(match option.split_once('=') {
                Some((option, value)) => Statement::parse(option.parse()?, value)?,
                None => Statement::parse(
                    option.parse()?,
                    &words.next().ok_or_else(|| fail(&format!("{word} needs a value")))?,
                )?,
            });
        }
        Ok(Self::from_iter(statements))
    }
}
