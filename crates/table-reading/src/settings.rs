//! Everything that the user has said about the tables, beside the tables themselves.

use std::collections::HashMap;
use std::fmt;

use kernel::Side;
use market_files::cell_text::fold;
use market_files::names::Names;
use market_files::phrases::quoted;
use market_files::roster::{Aliases, Roster};
use market_files::statement::{DateOrder, Reading, Statement, UnknownChoices, WithinCell};
use market_files::{Error, message};

/// How a table holds preferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// A column for each choice, or the whole ranking in one cell.
    Lists,
    /// A column for each option, holding its rank: 1 is best.
    Ranks,
    /// A column for each option, holding a score: higher is better, and 0 is unacceptable.
    Scores,
    /// A row for each pair, with one side's rank or both.
    Pairs,
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["lists", "ranks", "scores", "pairs"][*self as usize])
    }
}

/// Which row counts when an agent has several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeats {
    /// The latest with any choices, by the form's timestamps. Where they do not tell, the last in the file.
    #[default]
    Latest,
    /// The last in the file.
    Last,
    /// The first in the file.
    First,
    /// None: it is an error.
    Refuse,
}

/// The columns by which every right agent ranks the left side. Each settles the ties of those before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    /// The columns, most important first.
    pub headings: Vec<String>,
    /// Whether a higher value comes first, as with grades.
    pub highest_first: bool,
}

/// How many of a group a quota allows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QuotaSize {
    /// So many.
    Count(u32),
    /// So many percent of the capacity.
    Percent(u32),
}

/// A quota or a reserve on the values of a column.
#[derive(Clone, Debug, PartialEq)]
pub struct ColumnQuota {
    /// The column.
    pub heading: String,
    /// The one value that is limited, or none for each value.
    pub value: Option<String>,
    /// How many.
    pub most: QuotaSize,
}

/// All that the user has said about the tables. The methods of `Tables` describe the fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Options {
    pub reading: Reading,
    pub layout: Option<Layout>,
    pub layouts: [Option<Layout>; 2],
    pub right_rows: Option<Side>,
    pub id_columns: Vec<String>,
    pub ignored: Vec<String>,
    pub repeats: Option<Repeats>,
    pub capacity: [Option<u32>; 2],
    pub minimum: [Option<u32>; 2],
    pub order: Option<Order>,
    pub quotas: Vec<ColumnQuota>,
    pub reserves: Vec<ColumnQuota>,
    pub report_by: Vec<String>,
    pub open_to: Vec<String>,
    pub conflicts: Vec<String>,
    pub priorities: Vec<String>,
    pub chances: Option<String>,
    pub unlisted_last: [bool; 2],
    /// The user has said that a place does not accept those whom it did not rank.
    pub unlisted_never: bool,
    /// Whether those who sent no preferences accept every place. Unset, it follows the left side.
    pub unanswered_last: Option<bool>,
    /// A word for "no" only leaves a pair off a list, and does not forbid it.
    pub refusals_are_unlisted: bool,
    /// A word's rank is its position in each list, and not its number.
    pub words_rank_by_position: bool,
    pub periods: Option<Vec<String>>,
}

impl Options {
    /// The headings of all the columns that an option names as facts about agents.
    pub fn attributes(&self) -> impl Iterator<Item = &String> {
        let order = self.order.iter().flat_map(|order| &order.headings);
        let quotas = self.quotas.iter().chain(&self.reserves).map(|quota| &quota.heading);
        order
            .chain(quotas)
            .chain(&self.priorities)
            .chain(&self.chances)
            .chain(&self.report_by)
            .chain(self.attributes_of_both())
    }

    /// Those of them that both sides have.
    pub fn attributes_of_both(&self) -> impl Iterator<Item = &String> {
        self.open_to.iter().chain(&self.conflicts)
    }
}

/// The options, with the statements about all tables ready to be looked up. Words are folded.
#[derive(Debug, Default)]
pub struct Settings {
    /// The options as they were given.
    pub options: Options,
    /// Other spellings of names.
    pub aliases: Aliases,
    /// The words that mean "no".
    pub unacceptable: Vec<String>,
    /// The scores that do not mean "no".
    pub acceptable: Vec<f64>,
    /// Whether no number means "no".
    pub accepts_all: bool,
    /// What divides the names within one cell, if that is stated.
    pub separator: Option<String>,
    /// What several names in one cell are, if that is stated.
    pub within_cell: Option<WithinCell>,
    /// Whether a name that no table declares is left out of a list.
    pub drops_unknown: bool,
    /// How dates are written.
    pub dates: Option<DateOrder>,
    values: Vec<(String, f64)>,
    cutoffs: Vec<String>,
}

/// The word or the name that a statement gives a meaning.
fn subject(statement: &Statement) -> Option<String> {
    match statement {
        Statement::Value(word, _) | Statement::Unacceptable(word) | Statement::Alias(word, _) => {
            Some(fold(word))
        }
        Statement::Acceptable(number) => Some(number.to_string()),
        Statement::HeaderRows(table, _) => Some(table.to_string()),
        _ => None,
    }
}

/// Refuses the first statement that goes against another.
fn check_agreement(statements: &[Statement]) -> Result<(), Error> {
    let mut about = HashMap::<_, Vec<_>>::new();
    for statement in statements {
        about.entry(subject(statement)).or_default().push(statement);
    }
    for statement in statements {
        let subjects = match statement {
            Statement::Column(..) | Statement::Row(..) => continue,
            Statement::Alias(_, name) => vec![subject(statement), Some(fold(name))],
            _ => vec![subject(statement)],
        };
        let mut others = subjects.iter().filter_map(|subject| about.get(subject)).flatten();
        if let Some(&other) = others.find(|other| contradict(statement, other)) {
            let cause = message![statement, " goes against ", other];
            return Err(Error::invalid(cause).advise("keep one"));
        }
    }
    Ok(())
}

/// Whether two statements say different things about the same.
fn contradict(a: &Statement, b: &Statement) -> bool {
    use Statement::{Acceptable, Alias, Dates, HeaderRows, Unacceptable, Value};
    match (a, b) {
        (Value(a, one), Value(b, other)) => fold(a) == fold(b) && one != other,
        (Value(a, _), Unacceptable(b)) => fold(a) == fold(b),
        (Acceptable(a), Unacceptable(b)) => a.to_string() == fold(b),
        (Alias(a, one), Alias(b, other)) => {
            fold(a) == fold(b) && one != other || fold(one) == fold(b) && fold(b) != fold(other)
        }
        (HeaderRows(a, one), HeaderRows(b, other)) => a == b && one != other,
        (Dates(_), Dates(_))
        | (Statement::Separator(_), Statement::Separator(_))
        | (Statement::WithinCell(_), Statement::WithinCell(_))
        | (Statement::UnknownChoices(_), Statement::UnknownChoices(_)) => a != b,
        _ => false,
    }
}

impl Settings {
    /// Refuses statements that contradict each other.
    pub fn new(options: Options) -> Result<Self, Error> {
        let mut this = Self::default();
        let statements = options.reading.statements();
        check_agreement(statements)?;
        for statement in statements {
            match statement {
                Statement::Value(word, number) => this.values.push((fold(word), number.to_f64())),
                Statement::Acceptable(number) => this.acceptable.push(number.to_f64()),
                Statement::Unacceptable(word) => this.unacceptable.push(fold(word)),
                Statement::Cutoff(option) => this.cutoffs.push(fold(option)),
                Statement::Alias(_, name) if name.trim().is_empty() => {
                    return Err(Error::invalid(format!("{} is not a name", quoted(name))));
                }
                Statement::Alias(spelling, name) => this.aliases.add(spelling, name),
                Statement::Dates(order) => this.dates = Some(*order),
                Statement::AllAcceptable => this.accepts_all = true,
                Statement::Separator(text) if text.is_empty() => {
                    return Err(Error::invalid("a separator needs at least one character"));
                }
                Statement::Separator(text) => this.separator = Some(text.clone()),
                Statement::WithinCell(meaning) => this.within_cell = Some(*meaning),
                Statement::UnknownChoices(fate) => {
                    this.drops_unknown = *fate == UnknownChoices::Drop
                }
                _ => {}
            }
        }
        Ok(Self { options, ..this })
    }

    /// Looks among these names, and accepts their other spellings.
    pub fn roster<'a>(&'a self, names: &'a Names, noun: &'a str) -> Roster<'a> {
        Roster::new(names, noun).with_aliases(&self.aliases)
    }

    /// Whether any word stands for a number.
    pub(crate) fn has_values(&self) -> bool {
        !self.values.is_empty()
    }

    /// Whether words stand for numbers, which they keep as ranks.
    pub fn has_levels(&self) -> bool {
        !self.values.is_empty() && !self.options.words_rank_by_position
    }

    /// The number that a word was said to stand for.
    #[inline]
    pub fn value_of(&self, word: &str) -> Option<f64> {
        if self.values.is_empty() {
            return None;
        }
        let word = fold(word);
        self.values.iter().find(|value| value.0 == word).map(|value| value.1)
    }

    /// Whether each list ends at this option.
    #[inline]
    pub fn is_cutoff(&self, option: &str) -> bool {
        !self.cutoffs.is_empty() && self.cutoffs.contains(&fold(option))
    }
}
