//! Everything that the user has said about the tables, beside the tables themselves.

use std::fmt;

use crate::base::{Aliases, DateOrder, Names, Reading, Roster, Statement, fold, message, quoted};
use crate::model::Most;
use crate::{Description, Error, Side};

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
    /// The latest by the form's timestamps. Where they do not tell, the last in the file.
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
pub(crate) struct Order {
    pub(crate) headings: Vec<String>,
    pub(crate) highest_first: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Quota {
    pub(crate) heading: String,
    pub(crate) value: Option<String>,
    pub(crate) most: Most,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub(crate) reading: Reading,
    pub(crate) layout: Option<Layout>,
    pub(crate) layouts: [Option<Layout>; 2],
    pub(crate) right_rows: Option<Side>,
    pub(crate) id_columns: Vec<String>,
    pub(crate) ignored: Vec<String>,
    pub(crate) repeats: Option<Repeats>,
    pub(crate) capacity: [Option<u32>; 2],
    pub(crate) minimum: [Option<u32>; 2],
    pub(crate) order: Option<Order>,
    pub(crate) quotas: Vec<Quota>,
    pub(crate) open_to: Vec<String>,
    pub(crate) unlisted_last: [bool; 2],
    /// The user has said that a place does not accept those whom it did not rank.
    pub(crate) unlisted_never: bool,
    /// Whether those who sent no preferences accept every place. Unset, it follows the left side.
    pub(crate) unanswered_last: Option<bool>,
    /// A word for "no" only leaves a pair off a list, and does not forbid it.
    pub(crate) refusals_are_unlisted: bool,
    /// A word's rank is its position in each list, and not its number.
    pub(crate) words_rank_by_position: bool,
    pub(crate) periods: Option<Vec<String>>,
}

impl Options {
    /// Gives the market any periods. A capacity that was set for the left side stays, even if it is 1.
    pub(crate) fn add_periods(&self, market: Description) -> Result<Description, Error> {
        match &self.periods {
            Some(names) if self.capacity[Side::Left].is_some() => market.name_periods(names),
            Some(names) => market.with_periods(names),
            None => Ok(market),
        }
    }

    /// The headings of the master order, the quotas and the openings.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = &String> {
        let order = self.order.iter().flat_map(|order| &order.headings);
        order.chain(self.quotas.iter().map(|quota| &quota.heading)).chain(&self.open_to)
    }
}

/// The options, with the statements about all tables ready to be looked up. Words are folded.
#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) aliases: Aliases,
    pub(crate) unacceptable: Vec<String>,
    pub(crate) acceptable: Vec<f64>,
    pub(crate) dates: Option<DateOrder>,
    values: Vec<(String, f64)>,
    cutoffs: Vec<String>,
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
        (Dates(one), Dates(other)) => one != other,
        _ => false,
    }
}

impl Settings {
    pub(crate) fn new(options: Options) -> Result<Self, Error> {
        let mut this = Self::default();
        let statements = options.reading.statements();
        for statement in statements {
            if let Some(other) = statements.iter().find(|other| contradict(statement, other)) {
                return Err(
                    Error::invalid(message![statement, " goes against ", other]).advise("keep one")
                );
            }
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
                _ => {}
            }
        }
        Ok(Self { options, ..this })
    }

    pub(crate) fn roster<'a>(&'a self, names: &'a Names, noun: &'a str) -> Roster<'a> {
        Roster::new(names, noun).with_aliases(&self.aliases)
    }

    /// Whether words stand for numbers, which they keep as ranks.
    pub(crate) fn has_levels(&self) -> bool {
        !self.values.is_empty() && !self.options.words_rank_by_position
    }

    /// The number that a word was said to stand for.
    #[inline]
    pub(crate) fn value_of(&self, word: &str) -> Option<f64> {
        if self.values.is_empty() {
            return None;
        }
        let word = fold(word);
        self.values.iter().find(|value| value.0 == word).map(|value| value.1)
    }

    #[inline]
    pub(crate) fn is_cutoff(&self, option: &str) -> bool {
        !self.cutoffs.is_empty() && self.cutoffs.contains(&fold(option))
    }
}
