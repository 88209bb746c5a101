//! Dates and times, as numbers that sort them.

use jiff::SignedDuration;
use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use market_files::statement::DateOrder;

/// The time of day that a text starts with, and its offset from UTC in seconds.
fn time_of_day(text: &str) -> Option<(Time, i32)> {
    let text =
        text.trim_start_matches([' ', ',', 'T']).to_ascii_uppercase().replace('\u{202f}', " ");
    if text.is_empty() {
        return Some((Time::midnight(), 0));
    }
    let (clock, rest) =
        text.split_at(text.find(|c: char| !"0123456789:.".contains(c)).unwrap_or(text.len()));
    let (mut time, mut rest) = (
        ["%H:%M:%S%.f", "%H:%M"].iter().find_map(|form| Time::strptime(form, clock).ok())?,
        rest.trim(),
    );
    for (half, hours) in [("AM", 0), ("PM", 12)] {
        if let Some(after) = rest.strip_prefix(half) {
            (time, rest) = (time.with().hour(time.hour() % 12 + hours).build().ok()?, after.trim());
        }
    }
    let offset = rest.trim_start_matches("GMT").trim_start_matches("UTC").trim_start_matches('Z');
    let Some(digits) = offset.strip_prefix(['+', '-']) else {
        // The rows of one export are in one zone, whatever its name, whose summer is an hour ahead.
        let is_summer =
            offset.ends_with("DT") || ["BST", "CEST", "EEST", "WEST", "MESZ"].contains(&offset);
        let ahead = if is_summer { 3600 } else { 0 };
        return offset.chars().all(|c| c.is_ascii_alphabetic()).then_some((time, ahead));
    };
    let split = digits.split_once(':').or(digits.split_at_checked(2).filter(|_| digits.len() == 4));
    let (hours, minutes) = split.unwrap_or((digits, "0"));
    let seconds =
        3600 * i32::from(hours.parse::<u8>().ok()?) + 60 * i32::from(minutes.parse::<u8>().ok()?);
    Some((time, if offset.starts_with('-') { -seconds } else { seconds }))
}

/// The date that a text starts with, and the rest.
fn date(text: &str, order: DateOrder) -> Option<(Date, &str)> {
    let (digits, rest) = text.split_at(text.find([' ', 'T', ',']).unwrap_or(text.len()));
    let [a, b, c] = Vec::from_iter(digits.split(['-', '/', '.']))[..] else {
        // "Monday, 5 October 2026, 9:00 AM", with or without the day of the week.
        let after_weekday = text.split_once(", ").filter(|split| split.0.ends_with("day"));
        let text = after_weekday.map_or(text, |split| split.1);
        let end = text.match_indices(' ').nth(2).map_or(text.len(), |found| found.0);
        let spelt = text[..end].replace(',', "");
        let forms = ["%d %B %Y", "%d %b %Y", "%B %d %Y", "%b %d %Y"];
        return Some((
            forms.iter().find_map(|form| Date::strptime(form, &spelt).ok())?,
            &text[end..],
        ));
    };
    let (year, month, day) = match order {
        _ if a.len() == 4 => (a, b, c),
        DateOrder::DayFirst => (c, b, a),
        DateOrder::MonthFirst => (c, a, b),
    };
    let form = match year.len() {
        2 => "%y-%m-%d",
        4 => "%Y-%m-%d",
        _ => return None,
    };
    Some((Date::strptime(form, format!("{year}-{month}-{day}")).ok()?, rest))
}

/// The seconds from a fixed moment to a date, to a time of day, or to both together. A duration
/// such as 30:00:00 counts from the same midnight as a time of day.
pub fn seconds(text: &str, order: DateOrder) -> Option<f64> {
    if let Some(duration) =
        text.contains(':').then(|| text.parse::<SignedDuration>().ok()).flatten()
    {
        return Some(duration.as_secs_f64());
    }
    let (date, rest) = date(text, order).unwrap_or((Date::constant(1970, 1, 1), text));
    let (time, offset) = time_of_day(rest).filter(|_| !text.is_empty())?;
    let moment = Offset::from_seconds(offset).ok()?.to_timestamp(date.to_datetime(time)).ok()?;
    Some(moment.as_duration().as_secs_f64())
}
