//! What a cell says: nothing, a number, or a position.

use super::cell::{fold, whole_part};
use super::grid::{Grid, Row};
use super::vocabulary::Words;
use crate::description::saturate;
use crate::words::quoted;
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Value {
    Unacceptable,
    Number(f64),
    /// "1st choice" and the like, which can only be a rank.
    Ordinal(u32),
    Text,
}

pub(super) struct Values<'a> {
    unacceptable: &'a [String],
    grid: &'a Grid,
    decimal_comma: std::sync::OnceLock<bool>,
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
    // Forms label the ends of a scale: "1 (best)", "5 - keen".
    let text = text
        .split_once(" (")
        .or_else(|| text.split_once(" - "))
        .filter(|split| split.0.len() <= 2)
        .map_or(text, |split| split.0);
    let parsed = text
        .parse()
        .ok()
        .or_else(|| text.contains(',').then(|| text.replacen(',', ".", 1).parse().ok())?);
    parsed.filter(|number: &f64| number.is_finite()).map(|number| number + 0.0)
}

impl<'a> Values<'a> {
    pub(super) fn new(unacceptable: &'a [String], grid: &'a Grid) -> Self {
        Self { unacceptable, grid, decimal_comma: Default::default() }
    }

    /// Whether the user has declared this to mean "unacceptable".
    #[inline]
    pub(super) fn is_declared_unacceptable(&self, text: &str) -> bool {
        !self.unacceptable.is_empty() && self.unacceptable.contains(&fold(text))
    }

    pub(super) fn is_unacceptable(&self, text: &str) -> bool {
        let usual = ["", "-", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "none", "null"];
        usual.iter().any(|word| word.eq_ignore_ascii_case(text))
            || self.is_declared_unacceptable(text)
    }

    pub(super) fn of(&self, text: &str) -> Value {
        match number(text) {
            _ if self.is_unacceptable(text) => Value::Unacceptable,
            Some(number) => Value::Number(number),
            None => Words::of(text).ordinal().map_or(Value::Text, Value::Ordinal),
        }
    }

    /// The number in a cell, or `None` if it is unacceptable.
    pub(super) fn number(&self, row: Row, column: usize) -> Result<Option<f64>, Error> {
        let text = row.get(column);
        let is_decimal =
            |cell: &str| cell.contains(',') && !could_be_thousands(cell) && number(cell).is_some();
        let decimal_comma = || {
            *self
                .decimal_comma
                .get_or_init(|| self.grid.rows(0).any(|row| row.cells().any(is_decimal)))
        };
        let error = match self.of(text) {
            Value::Unacceptable => return Ok(None),
            Value::Ordinal(position) => return Ok(Some(position.into())),
            Value::Number(number) if !could_be_thousands(text) || decimal_comma() => {
                return Ok(Some(number));
            }
            Value::Number(_) => Error::new(
                ErrorKind::Ambiguous,
                format!(
                    "the comma in {} may mark decimals or thousands; use a point, or leave it out",
                    quoted(text)
                ),
            ),
            Value::Text => Error::invalid(format!(
                "{0} is not a number; put one in its place, or if it means \"not this one\" pass --unacceptable {0}",
                quoted(text)
            )),
        };
        Err(row.blame_cell(column, error))
    }

    /// A key that sorts better cells first, or `None` for an unacceptable one.
    pub(super) fn preference(
        &self,
        row: Row,
        column: usize,
        scores: bool,
    ) -> Result<Option<f64>, Error> {
        let problem = match self.number(row, column)? {
            None => return Ok(None),
            Some(0.0) if scores => return Ok(None),
            Some(number) if number > 0.0 => return Ok(Some(if scores { -number } else { number })),
            Some(_) if scores => "scores cannot be negative",
            Some(_) => "ranks start at 1",
        };
        let text = row.get(column);
        Err(row.blame_cell(
            column,
            Error::invalid(format!(
                "{problem}; if {text} means \"not this one\", pass --unacceptable={text}"
            )),
        ))
    }
}

/// A whole number, such as "3" or "3.0".
pub(super) fn whole(text: &str) -> Option<u32> {
    let digits = whole_part(text).unwrap_or(text);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| saturate(digits.parse().unwrap_or(u64::MAX)))
}

/// A whole number, also in the scientific form that a spreadsheet may give it.
pub(super) fn amount(text: &str) -> Option<u32> {
    let scientific = || {
        text.parse::<f64>()
            .ok()
            .filter(|number| text.contains(['e', 'E']) && *number >= 0.0 && number.fract() == 0.0)
    };
    whole(text).or_else(|| scientific().map(|number| number as u32))
}

/// The capacity or minimum in a cell, or `None` if it is blank.
pub(super) fn count(row: Row, column: usize) -> Result<Option<u32>, Error> {
    let text = row.get(column);
    let invalid = || {
        row.blame_cell(
            column,
            Error::invalid(format!(
                "{} is not a whole number; write digits alone, such as 3",
                quoted(text)
            )),
        )
    };
    (!text.is_empty()).then(|| amount(text).ok_or_else(invalid)).transpose()
}
