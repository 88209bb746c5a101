//! What a cell says: nothing, a number, or a position.

use market_files::cell_text::{fold, whole_part};
use market_files::cells::{Grid, Row};
use market_files::limits::saturate;
use market_files::phrases::quoted;
use market_files::statement::{Role, Statement};
use market_files::{Error, ErrorKind, Question};

use crate::sampling::{COLUMNS, SAMPLE};
use crate::settings::Settings;
use crate::vocabulary::Words;

/// What a cell of ranks or scores holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// A blank, or a word for "no".
    Unacceptable,
    /// A rank or a score.
    Number(f64),
    /// "1st choice" and the like, which can only be a rank.
    Ordinal(u32),
    /// A checkbox.
    Tick(bool),
    /// Anything else.
    Text,
}

/// Reads the cells of one table as ranks or scores.
#[derive(Debug)]
pub struct Values<'a> {
    settings: &'a Settings,
    grid: &'a Grid,
    decimal_comma: std::sync::OnceLock<bool>,
    has_only_yes_or_no: std::sync::OnceLock<bool>,
}

/// The number and the label of a cell such as "1 (best)" or "5 - keen".
pub fn labelled(text: &str) -> Option<(&str, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if text.as_bytes().get(digits) != Some(&b' ') {
        return None;
    }
    let label =
        [" (", " - ", " – ", " = "].iter().find_map(|mark| text[digits..].strip_prefix(mark));
    Some((&text[..digits], label.filter(|_| (1..=2).contains(&digits))?))
}

/// Whether "1,234" could be a thousand and more, or one and a bit.
fn could_be_thousands(text: &str) -> bool {
    text.split_once(',').is_some_and(|(whole, part)| {
        part.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0"
    })
}

fn number(text: &str) -> Option<f64> {
    if let Some(percent) = text.strip_suffix('%') {
        return number(percent.trim_end_matches([' ', '\u{a0}', '%'])).map(|number| number / 100.0);
    }
    let text = labelled(text).map_or(text, |split| split.0);
    let parsed = text
        .parse()
        .ok()
        .or_else(|| text.contains(',').then(|| text.replacen(',', ".", 1).parse().ok())?);
    parsed.filter(|number: &f64| number.is_finite()).map(|number| number + 0.0)
}

impl<'a> Values<'a> {
    /// For the cells of this grid.
    pub fn new(settings: &'a Settings, grid: &'a Grid) -> Self {
        Self {
            settings,
            grid,
            decimal_comma: Default::default(),
            has_only_yes_or_no: Default::default(),
        }
    }

    /// Whether the user has declared this to mean "unacceptable".
    #[inline]
    pub fn is_declared_unacceptable(&self, text: &str) -> bool {
        let words = &self.settings.unacceptable;
        !words.is_empty() && words.contains(&fold(text))
    }

    /// Whether a cell is blank, or means "no".
    pub fn is_unacceptable(&self, text: &str) -> bool {
        let usual = ["", "-", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "none", "null"];
        usual.iter().any(|word| word.eq_ignore_ascii_case(text))
            || self.is_declared_unacceptable(text)
    }

    /// What a cell holds.
    pub fn of(&self, text: &str) -> Value {
        if let Some(stated) = self.settings.value_of(text) {
            return Value::Number(stated);
        }
        match number(text) {
            _ if self.is_unacceptable(text) => Value::Unacceptable,
            Some(number) => Value::Number(number),
            None if text.eq_ignore_ascii_case("true") => Value::Tick(true),
            None if text.eq_ignore_ascii_case("false") => Value::Tick(false),
            None => match yes_or_no(text) {
                Some(answer) if self.has_only_yes_or_no() => Value::Tick(answer),
                _ => Words::of(text).ordinal().map_or(Value::Text, Value::Ordinal),
            },
        }
    }

    /// Whether the table is a grid of "yes" and "no", beside names and the like. Among other answers,
    /// those words may be about anything, or steps of a scale that only the user knows.
    fn has_only_yes_or_no(&self) -> bool {
        *self.has_only_yes_or_no.get_or_init(|| {
            let answers = |row: &Row| row.cells().any(|cell| yes_or_no(cell).is_some());
            let rows = self.grid.rows(0).take(SAMPLE).filter(answers);
            let fits = |column: usize| {
                let mut cells = rows.clone().map(|row| row.get(column)).filter(|it| !it.is_empty());
                Words::of(self.grid.row(0).get(column)).is_aside()
                    || cells.all(|it| yes_or_no(it).is_some())
            };
            !self.settings.has_values() && (1..self.grid.width().min(COLUMNS)).all(fits)
        })
    }

    /// The number in a cell, or `None` if it is unacceptable.
    pub fn number(&self, row: Row, column: usize) -> Result<Option<f64>, Error> {
        let text = row.get(column);
        let is_decimal =
            |cell: &str| cell.contains(',') && !could_be_thousands(cell) && number(cell).is_some();
        let decimal_comma = || {
            *self
                .decimal_comma
                .get_or_init(|| self.grid.rows(0).any(|row| row.cells().any(is_decimal)))
        };
        let error = match self.of(text) {
            Value::Unacceptable | Value::Tick(false) => return Ok(None),
            Value::Tick(true) => return Ok(Some(1.0)),
            Value::Ordinal(position) => return Ok(Some(position.into())),
            Value::Number(number) if !could_be_thousands(text) || decimal_comma() => {
                return Ok(Some(number));
            }
            Value::Number(_) => Error::new(
                ErrorKind::Ambiguous,
                format!("the comma in {} may mark decimals or thousands", quoted(text)),
            )
            .advise("use a point, or leave it out"),
            Value::Text => no_number(text),
        };
        Err(row.blame_cell(column, error))
    }

    /// A key that sorts better cells first, or `None` for an unacceptable one. The role says whether
    /// the cell is a rank, a score or a cost.
    pub fn preference(&self, row: Row, column: usize, role: Role) -> Result<Option<f64>, Error> {
        if role == Role::Costs && is_infinite(row.get(column)) {
            return Ok(None);
        }
        let Some(number) = self.number(row, column)? else { return Ok(None) };
        let (scores, accepts_all) =
            (role == Role::Scores, role == Role::Costs || self.settings.accepts_all);
        // A box that is not ticked has no number, so it stays a "no".
        if number > 0.0 || accepts_all || self.settings.acceptable.contains(&number) {
            return Ok(Some(if scores { -number } else { number }));
        }
        if number == 0.0 && scores {
            return Ok(None);
        }
        let text = row.get(column);
        let counted =
            if number == 0.0 { Statement::Acceptable(0.into()) } else { Statement::AllAcceptable };
        let problem = if scores { "scores are not negative" } else { "ranks start at 1" };
        let error = Error::invalid(format!("{problem} unless you say so, and this is {text}"))
            .asking(Question::Meaning(Vec::new()))
            .or_if("it counts like any other", [counted])
            .or_if("it means \"not this one\"", [Statement::Unacceptable(text.to_owned())]);
        Err(row.blame_cell(column, error))
    }
}

pub(crate) fn is_infinite(text: &str) -> bool {
    text == "∞" || text.parse().is_ok_and(f64::is_infinite)
}

/// What a word says, if it is an answer to a question of yes or no.
fn yes_or_no(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    is_among(["yes", "ja", "oui"])
        .then_some(true)
        .or(is_among(["no", "nein", "non"]).then_some(false))
}

/// For a grade or a weight. The words among preferences are asked about [as a scale](crate::scale).
fn no_number(word: &str) -> Error {
    Error::invalid(format!("{} is not a number", quoted(word)))
        .asking(Question::Meaning(vec![word.to_owned()]))
        .or_if("it stands for 2", [Statement::Value(word.to_owned(), 2.into())])
}

/// A whole number, such as "3" or "3.0".
pub fn whole(text: &str) -> Option<u32> {
    let digits = whole_part(text).unwrap_or(text);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| saturate(digits.parse().unwrap_or(u64::MAX)))
}

/// A whole number, also in the scientific form that a spreadsheet may give it.
pub fn amount(text: &str) -> Option<u32> {
    let scientific = || {
        text.parse::<f64>()
            .ok()
            .filter(|number| text.contains(['e', 'E']) && *number >= 0.0 && number.fract() == 0.0)
    };
    whole(text).or_else(|| scientific().map(|number| number as u32))
}

/// The capacity or minimum in a cell, or `None` if it is blank.
pub fn count(row: Row, column: usize) -> Result<Option<u32>, Error> {
    let text = row.get(column);
    let invalid = || {
        row.blame_cell(
            column,
            Error::invalid(format!("{} is not a whole number", quoted(text)))
                .advise("write digits alone, such as 3"),
        )
    };
    (!text.is_empty()).then(|| amount(text).ok_or_else(invalid)).transpose()
}

/// The two ends of a range such as "2-4" or "2 to 4".
pub fn range(text: &str) -> Option<[u32; 2]> {
    let (low, high) = ["-", "–", "..", " to "].iter().find_map(|mark| text.split_once(mark))?;
    Some([whole(low.trim())?, whole(high.trim())?])
}
