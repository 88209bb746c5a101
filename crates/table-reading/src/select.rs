//! From a text such as `Choice 1:Choice 3` to columns, and back.

use market_files::Error;
use market_files::Question;
use market_files::cell_text::fold;
use market_files::cells::column_letters;
use market_files::names::nearest;
use market_files::phrases::{quoted, some};
use market_files::statement::{Role, Statement};

use crate::table::Table;

/// The columns that a text stands for.
#[derive(Debug)]
pub enum Selection {
    /// This column.
    One(usize),
    /// A range or a pattern, which gives way to a column that is stated on its own.
    Several(Vec<usize>),
}

/// The column with these letters, if they are letters.
pub(crate) fn lettered(text: &str) -> Option<usize> {
    let letters = text.strip_prefix('$').unwrap_or(text).as_bytes();
    let fits = (1..=4).contains(&letters.len()) && letters.iter().all(u8::is_ascii_uppercase);
    let number =
        || letters.iter().fold(0, |sum, &letter| 26 * sum + usize::from(letter - b'A') + 1);
    fits.then(|| number() - 1)
}

/// Whether a text matches a pattern, in which `*` stands for anything.
fn matches(pattern: &str, text: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(mut rest) = parts.next().and_then(|start| text.strip_prefix(start)) else {
        return false;
    };
    let Some(end) = parts.next_back() else { return rest.is_empty() };
    for part in parts {
        match rest.split_once(part) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    rest.ends_with(end)
}

impl Table {
    /// The columns with this heading, in the row that names them or else in another.
    pub fn headed(&self, heading: &str) -> Vec<usize> {
        if let Some(named) = self.lettered.iter().find(|it| it.0 == heading && it.1 < self.width())
        {
            return vec![named.1];
        }
        let (wanted, all) = (fold(heading), 0..self.width());
        let named =
            Vec::from_iter(all.clone().filter(|&column| fold(self.heading(column)) == wanted));
        if !named.is_empty() {
            return named;
        }
        let is_called = |&column: &usize| {
            let heading = &self.headings[column];
            heading.others.iter().chain(&heading.above).any(|other| fold(other) == wanted)
        };
        all.filter(is_called).collect()
    }

    /// An option's text for a column, with the heading in place of a letter.
    pub fn spelled_out<'a>(&'a self, text: &'a str) -> &'a str {
        let heading = self.lettered.iter().find(|it| it.0 == text).map(|it| self.heading(it.1));
        heading.filter(|heading| !heading.is_empty()).unwrap_or(text)
    }

    /// The columns with a heading, or else the one with a letter, which may be beyond the last.
    fn called(&self, text: &str) -> Vec<usize> {
        let headed = if text.is_empty() { Vec::new() } else { self.headed(text) };
        let exact =
            Vec::from_iter(headed.iter().copied().filter(|&column| self.heading(column) == text));
        match lettered(text.trim()) {
            _ if !exact.is_empty() => exact,
            _ if !headed.is_empty() => headed,
            letter => Vec::from_iter(letter),
        }
    }

    fn range(&self, text: &str) -> Option<Vec<usize>> {
        text.match_indices(':').find_map(|(at, _)| {
            let (from, to) = (self.called(&text[..at]), self.called(&text[at + 1..]));
            let (&[from], &[to]) = (&from[..], &to[..]) else { return None };
            // Blank columns at the end are not in the grid, though the user sees them.
            let mut columns = Vec::from_iter(from.min(to)..self.width().min(from.max(to) + 1));
            if from > to {
                columns.reverse();
            }
            Some(columns).filter(|columns| !columns.is_empty())
        })
    }

    fn matching(&self, pattern: &str) -> Vec<usize> {
        let pattern = fold(pattern);
        let is_match = |&column: &usize| {
            let heading = &self.headings[column];
            let mut names =
                [&heading.text].into_iter().chain(&heading.above).chain(&heading.others);
            names.any(|name| !name.is_empty() && matches(&pattern, &fold(name)))
        };
        (0..self.width()).filter(is_match).collect()
    }

    pub(crate) fn select(&self, role: Role, text: &str) -> Result<Selection, Error> {
        let called = self.called(text);
        match called[..] {
            [column] if column < self.width() => return Ok(Selection::One(column)),
            [first, _, ..] if role == Role::Ignore || self.headings[first].above.is_some() => {
                return Ok(Selection::Several(called));
            }
            [_, _, ..] => {
                let error = Error::ask(
                    Question::Oddity,
                    format!("several columns are headed {}", quoted(text)),
                );
                return Err(self.grid.blame(called.iter().take(8).fold(
                    error,
                    |error, &column| {
                        error.or_to(
                            format!("read column {}", column_letters(column)),
                            self.state(role, &[column]),
                        )
                    },
                )));
            }
            _ => {}
        }
        if let Some(columns) = self.range(text) {
            return Ok(Selection::Several(columns));
        }
        let mut columns = if text.contains('*') { self.matching(text) } else { Vec::new() };
        let number = |&column: &usize| self.words(column).numbered().map(|found| found.0);
        if role == Role::Choices && columns.iter().all(|column| number(column).is_some()) {
            // A pattern has no order of its own, and an export may put 10 before 2.
            columns.sort_by_key(number);
        }
        if columns.is_empty() { Err(self.no_column(text)) } else { Ok(Selection::Several(columns)) }
    }

    /// The columns that a statement's text stands for, or none if it is unclear.
    pub fn selected(&self, role: Role, text: &str) -> Vec<usize> {
        match self.select(role, text) {
            Ok(Selection::One(column)) => vec![column],
            Ok(Selection::Several(columns)) => columns,
            Err(_) => Vec::new(),
        }
    }

    fn no_column(&self, text: &str) -> Error {
        let headings =
            (0..self.width()).map(|column| self.heading(column)).filter(|text| !text.is_empty());
        let last = column_letters(self.width() - 1);
        let advice = match nearest(text, headings.clone()) {
            Some(near) if !text.contains([':', '*']) => format!("did you mean {}?", quoted(near)),
            _ if self.has_header() => {
                format!("the columns A to {last} are {}", some(headings.map(quoted)))
            }
            _ => format!("it has no headings, and the columns A to {last}"),
        };
        self.grid.blame(
            Error::invalid(format!("there is no column {}", quoted(text)))
                .lacking(text)
                .advise(advice),
        )
    }

    /// The text for one column: its heading if that is short and its alone, and else its letter.
    fn spell(&self, column: usize) -> String {
        let (heading, letters) = (self.heading(column), column_letters(column));
        let is_handy = heading.chars().count() <= 30 && !heading.contains([':', '\n', '\r', '#']);
        let options = [is_handy.then(|| heading.to_owned()), Some(letters.clone())];
        let mut fitting =
            options.into_iter().flatten().filter(|text| self.called(text) == [column]);
        fitting.next().unwrap_or(format!("${letters}"))
    }

    /// The statements that give these columns a role, in this order.
    pub fn state(&self, role: Role, columns: &[usize]) -> Vec<Statement> {
        let statement = |run: &[usize]| {
            let text = match *run {
                [first, .., last] => format!("{}:{}", self.spell(first), self.spell(last)),
                _ => self.spell(run[0]),
            };
            Statement::Column(self.id, role, text)
        };
        columns.chunk_by(|&a, &b| a + 1 == b).map(statement).collect()
    }
}
