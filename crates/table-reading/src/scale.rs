//! The question what the words in a grid mean. It is asked once for all of them.

use std::collections::HashSet;

use market_files::cell_text::fold;
use market_files::phrases::{quoted, some};
use market_files::statement::{Role, Statement};
use market_files::{Error, Question};

use crate::table::{Shape, Table};
use crate::values::{Value, Values, is_infinite};
use crate::vocabulary::Words;

/// More words than these are no scale.
const MOST_WORDS: usize = 9;

/// Words of a scale, from the keenest. They only put the likeliest answer first.
const KEENNESS: [&str; 4] = [
    "very strongly love eager great excellent best top ideal favourite favorite preferred definitely sehr tres",
    "yes high like want prefer good keen willing interested ja oui si gern gerne",
    "maybe medium neutral ok okay fine fair somewhat possible available can vielleicht misschien",
    "but low pinch need necessary rather reluctant dislike bad poor notfalls",
];

const CROSSES: [&str; 5] = ["✗", "✘", "✕", "×", "❌"];

/// The position of a word's step in [`KEENNESS`]. "Very low" is low, and "very good" is keenest.
fn coolness(word: &str) -> Option<usize> {
    let words = Words::of(word);
    let has = |&step: &usize| words.has(KEENNESS[step]);
    [3, 0, 2, 1].into_iter().find(has)
}

/// Whether a cell is a known word of a scale.
pub(crate) fn is_a_step(cell: &str) -> bool {
    coolness(cell).is_some() || refuses(cell)
}

/// Whether a word turns an option down. Dropping its cells loses data, so that is offered for no other.
fn refuses(word: &str) -> bool {
    let words = Words::of(word);
    words.has_a_refusal() && !words.has("but") || is_infinite(word) || CROSSES.contains(&word)
}

/// The cells in some columns that are neither blank nor numbers.
struct Scale<'a> {
    table: &'a Table,
    columns: Vec<usize>,
    role: Role,
    /// The largest number beside the words.
    largest: f64,
}

/// Asks about a word in a column of ranks, scores or costs, and about the other words of its scale.
pub fn question(table: &Table, values: &Values, column: usize, role: Role, word: &str) -> Error {
    let columns = match table.shape() {
        Shape::Grid { columns, .. } => columns,
        _ => vec![column],
    };
    let (mut words, mut seen, mut largest) = (vec![word], HashSet::from([fold(word)]), 0.0f64);
    for cell in columns.iter().flat_map(|&column| table.sample(column)) {
        match values.of(cell) {
            Value::Text if seen.insert(fold(cell)) => words.push(cell),
            Value::Number(number) => largest = largest.max(number),
            Value::Ordinal(position) => largest = largest.max(position.into()),
            _ => {}
        }
    }
    if words.len() > MOST_WORDS {
        words.truncate(1);
    }
    words.sort_by_key(|word| (refuses(word), coolness(word).unwrap_or(2)));
    Scale { table, columns, role, largest }.ask(&words)
}

impl Scale<'_> {
    /// The words come from the keenest, with any refusals last.
    fn ask(&self, words: &[&str]) -> Error {
        let verb = if words.len() == 1 { "is not a number" } else { "are not numbers" };
        let question = Question::Meaning(words.iter().map(|&word| word.to_owned()).collect());
        let mut error =
            Error::invalid(format!("{} {verb}", some(words.iter().map(|it| quoted(it)))))
                .asking(question);
        let (wanted, refusals) = words.split_at(words.partition_point(|word| !refuses(word)));
        error = self.offer(error, wanted, refusals);
        if !refusals.is_empty() {
            error = self.offer(error, words, &[]);
        }
        match wanted {
            [mark] if mark.chars().count() == 1 && refusals.is_empty() => {
                self.offer(error, &[], words)
            }
            [_, _, ..] if wanted.iter().any(|word| coolness(word).is_none()) => {
                self.offer(error, &Vec::from_iter(wanted.iter().rev().copied()), refusals)
            }
            _ => error,
        }
    }

    fn offer(&self, error: Error, best_first: &[&str], refusals: &[&str]) -> Error {
        let table = self.table;
        // Words that differ only in their punctuation are one step.
        let is_alike = |a: &&str, b: &&str| {
            let [a, b] = [a, b].map(|word| word.trim_end_matches([';', '.', ',']));
            a == b
        };
        let steps = Vec::from_iter(best_first.chunk_by(is_alike));
        let number = |at: usize| match self.role {
            Role::Scores => (steps.len() - at) as i64,
            _ => self.largest as i64 + 1 + at as i64,
        };
        let values = steps.iter().enumerate().flat_map(|(at, &step)| {
            step.iter().map(move |&word| Statement::Value(word.to_owned(), number(at).into()))
        });
        let mut statements = Vec::from_iter(
            values.chain(refusals.iter().map(|&it| Statement::Unacceptable(it.to_owned()))),
        );
        // These numbers are for this role, so it must not be asked about again.
        if best_first.len() > 1
            && !table.states_preferences()
            && table.role(self.columns[0]) == Some(self.role)
        {
            statements.extend(table.state(Role::Partner, &table.columns(Role::Partner)));
            statements.extend(table.state(self.role, &self.columns));
        }
        let listed =
            |words: &[&str], joint| Vec::from_iter(words.iter().map(|it| quoted(it))).join(joint);
        let order = match best_first {
            [] => None,
            [only] => Some(format!("{} stands for {}", quoted(only), number(0))),
            _ => {
                let steps = Vec::from_iter(steps.iter().map(|step| listed(step, " = ")));
                Some(format!("the order is {}", steps.join(" > ")))
            }
        };
        let refused = (!refusals.is_empty())
            .then(|| format!("{} means \"not this one\"", listed(refusals, " or ")));
        error.or_if(Vec::from_iter(order.into_iter().chain(refused)).join(", and "), statements)
    }
}
