//! The question and the option in the heading of a grid's column.

use market_files::roster::Roster;

use crate::table::Table;
use crate::vocabulary::{CHOICE, RANK, SCORE, Words};

/// What forms put between a question and an option, beside brackets.
const JOINTS: [&str; 6] = ["->", " - ", " – ", ": ", ".", "_"];

/// A heading of a grid, taken apart into its question and its option.
#[derive(Clone, Copy, Debug)]
pub struct Label<'a> {
    /// Empty if the heading is the option alone.
    pub question: &'a str,
    /// The place or the applicant that the column is about.
    pub option: &'a str,
}

/// The parts of a heading such as "Rank the labs [Optics]".
fn bracketed(heading: &str) -> Option<Label<'_>> {
    let inner = heading.strip_suffix(']')?;
    let mut depth = 0;
    let opens = |c| {
        depth += i32::from(c == ']') - i32::from(c == '[');
        depth < 0
    };
    let open = inner.rfind(opens)?;
    Some(Label { question: inner[..open].trim(), option: inner[open + 1..].trim() })
}

fn split_at<'a>(heading: &'a str, at: usize, joint: &str) -> Label<'a> {
    Label { question: heading[..at].trim(), option: heading[at + joint.len()..].trim() }
}

/// Whether a text reads like a question, and not like the first part of a name.
pub(crate) fn is_question(text: &str) -> bool {
    let words = Words::of(text);
    text.contains('?')
        || words.all().len() >= 3
        || [RANK, SCORE, CHOICE].iter().any(|list| words.has(list))
}

/// The parts of a heading whose option is a known name.
pub(crate) fn known<'a>(
    table: &'a Table,
    column: usize,
    knows: &dyn Fn(&str) -> bool,
) -> Option<Label<'a>> {
    let heading = table.heading(column);
    if knows(heading) {
        return Some(Label {
            question: table.headings[column].above.as_deref().unwrap_or(""),
            option: heading,
        });
    }
    let splits = JOINTS.iter().flat_map(|joint| {
        heading.match_indices(joint).take(8).map(|(at, _)| split_at(heading, at, joint))
    });
    // "Choice_1" and "Q2.1" count their columns, though 1 may be a name.
    let splits = splits.filter(|label| {
        label.option.contains(char::is_alphabetic)
            || is_question(label.question) && label.question.contains(' ')
    });
    let all = bracketed(heading).into_iter().chain(splits);
    all.filter(|label| knows(label.option)).max_by_key(|label| label.option.len())
}

/// The parts of a heading, as far as its own form tells. A dash may be part of a name, so it
/// divides only a question from its option.
pub fn apparent(table: &Table, column: usize) -> Label<'_> {
    let heading = table.heading(column);
    if let Some(question) = &table.headings[column].above {
        return Label { question, option: heading };
    }
    let arrow = || heading.find("->").map(|at| split_at(heading, at, "->"));
    let dash = || {
        let shared = |other: Option<usize>| {
            let other = table.headings.get(other?)?.text.as_str();
            let dashes = heading.rmatch_indices(" - ").map(|found| found.0);
            dashes.into_iter().find(|&at| other.get(..at + 3) == Some(&heading[..at + 3]))
        };
        let at = shared(column.checked_sub(1)).into_iter().chain(shared(Some(column + 1))).max()?;
        Some(split_at(heading, at, " - ")).filter(|label| is_question(label.question))
    };
    // The option after a dash may end in brackets of its own.
    let asks_alike = |label: &Label| {
        let neighbours = [column.wrapping_sub(1), column + 1]
            .into_iter()
            .filter_map(|other| table.headings.get(other));
        neighbours
            .filter_map(|other| bracketed(&other.text))
            .any(|other| other.question == label.question)
    };
    let shared = bracketed(heading).filter(asks_alike);
    shared
        .or_else(arrow)
        .or_else(dash)
        .or(bracketed(heading))
        .unwrap_or(Label { question: "", option: heading })
}

/// The option of each column of one grid. Where the names are not known, a question is taken off
/// only if every column has one. Without headings, the options go by their letters.
pub fn options<'a>(table: &'a Table, columns: &[usize], roster: &Roster) -> Vec<&'a str> {
    if !table.has_header() {
        return columns.iter().map(|&column| table.headings[column].letters.as_str()).collect();
    }
    let apparent = Vec::from_iter(columns.iter().map(|&column| apparent(table, column)));
    let all_ask = columns.iter().zip(&apparent).all(|(&column, label)| {
        label.option != table.heading(column) || !label.question.is_empty()
    });
    let all_ask =
        all_ask && (columns.len() > 1 || apparent.iter().all(|label| is_question(label.question)));
    // Neighbours may share more than the question, as in "Rank - Art - Kiln" and "Rank - Art - Loom".
    let question =
        apparent.iter().map(|label| label.question).min_by_key(|text| text.len()).unwrap_or("");
    let option = |(&column, label): (&usize, &Label<'a>)| {
        let heading = table.heading(column);
        let after_dash = heading.strip_prefix(question).and_then(|rest| rest.strip_prefix(" - "));
        match known(table, column, &|name| roster.knows(name)) {
            Some(label) => label.option,
            None if all_ask => after_dash.unwrap_or(label.option),
            None => heading,
        }
    };
    columns.iter().zip(&apparent).map(option).collect()
}
