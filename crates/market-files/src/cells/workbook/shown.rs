//! A stored value as the text that its cell shows.
//!
//! A format may add zeros to a number, but never takes digits away: a grade of 7.26 that is shown
//! as 7.3 still ranks below 7.31.

use calamine::{Data, ExcelDateTime};

use crate::cells::is_fault;
use ssfmt::{DateSystem, FormatOptions, NumberFormat};

/// How a cell shows a number or a date.
pub(super) enum CellFormat {
    Plain,
    Format {
        code: String,
        format: NumberFormat,
        options: Box<FormatOptions>,
    },
    /// The file holds the text itself.
    Text(String),
}

impl CellFormat {
    pub(super) fn of_format(id: Option<u32>, code: &str, from_1904: bool) -> Self {
        // The two usual date formats follow the reader's country, so no one text is theirs.
        let is_local = matches!(id, Some(14 | 22)) || code.contains("[$-F");
        let format = NumberFormat::parse(code).ok().filter(|_| !is_local && code.len() <= 80);
        let date_system = if from_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        let options = Box::new(FormatOptions { date_system, ..FormatOptions::default() });
        format.map_or(Self::Plain, |format| Self::Format { code: code.to_owned(), format, options })
    }
}

#[derive(Clone, Default)]
pub(super) struct Shown {
    pub(super) text: String,
    /// A date in full, if the text is anything else.
    pub(super) moment: Option<String>,
}

impl Shown {
    pub(super) fn text(text: String) -> Self {
        Self { text, moment: None }
    }

    pub(super) fn of(value: &Data, look: &CellFormat) -> Self {
        match value {
            Data::Empty => Self::default(),
            Data::Bool(ticked) => Self::text(if *ticked { "TRUE" } else { "FALSE" }.to_owned()),
            &Data::Int(number) => Self::text(show_number(number as f64, look)),
            &Data::Float(number) => Self::text(show_number(number, look)),
            Data::DateTime(date) => show_date(&in_full(date), Some(date.as_f64()), look),
            Data::DateTimeIso(full) => show_date(&full.replacen('T', " ", 1), None, look),
            Data::DurationIso(span) => {
                let full =
                    span.trim_start_matches("PT").trim_end_matches('S').replace(['H', 'M'], ":");
                show_date(&full, None, look)
            }
            Data::Error(fault) if !is_fault(&fault.to_string()) => Self::text("#ERROR!".to_owned()),
            other => Self::text(other.to_string()),
        }
    }
}

/// A date from the year down, or the hours of a time or a duration, to the millisecond.
fn in_full(value: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, milli) = value.to_ymd_hms_milli();
    let start = match value.is_duration() || value.as_f64() < 1.0 {
        true => format!("{:02}", (value.as_f64() * 86_400_000.0).round() as u64 / 3_600_000),
        false => format!("{year:04}-{month:02}-{day:02} {hour:02}"),
    };
    let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
    format!("{start}:{minute:02}:{second:02}{fraction}")
}

/// Spreadsheets keep 15 digits, and what lies beyond is the noise of their arithmetic.
fn fifteen_digits(number: f64) -> f64 {
    if number.fract() == 0.0 { number } else { format!("{number:.14e}").parse().unwrap_or(number) }
}

fn show_number(number: f64, look: &CellFormat) -> String {
    let number = fifteen_digits(number);
    // "1.000" could be read as a thousand.
    let is_padded = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && text.parse() == Ok(number)
            && !(number.fract() == 0.0 && text.contains(".000"))
    };
    match look {
        CellFormat::Text(text) if is_padded(text) => text.clone(),
        CellFormat::Format { code, format, options }
            if (0.0..1e15).contains(&number) && code.contains('0') =>
        {
            let text = format.format(number, options);
            // A mask such as "P"000 or 000-000 makes a whole number a code.
            let is_code = number.fract() == 0.0
                && code.contains("00")
                && !code.contains(['.', ',', '%', '/', ';', '$', 'E']);
            if is_code || is_padded(&text) { text } else { number.to_string() }
        }
        _ => number.to_string(),
    }
}

/// `full` is the date from the year down, or a time alone.
fn show_date(full: &str, serial: Option<f64>, look: &CellFormat) -> Shown {
    let text = match (look, serial) {
        (CellFormat::Text(text), _) => text.clone(),
        (CellFormat::Format { format, options, .. }, Some(serial @ 0.0..2_958_466.0))
            if format.is_date_format() =>
        {
            format.format(serial, options)
        }
        _ => {
            let whole = full.split_once('.').map_or(full, |parts| parts.0);
            whole
                .strip_suffix(" 00:00:00")
                .or(whole.strip_suffix(":00"))
                .unwrap_or(whole)
                .to_owned()
        }
    };
    Shown { moment: (text != full).then(|| full.to_owned()), text }
}
