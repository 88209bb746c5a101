//! From the text of a setting to its value.

use market_files::message;
use market_files::phrases::quoted;

use market_files::{Error, ParseError, Setting};

/// Parses the value of a setting, and names the setting in any error.
pub fn parse<T>(
    setting: &Setting,
    parser: impl FnOnce(&str) -> Result<T, ParseError>,
) -> Result<T, Error> {
    let key = setting.key();
    let value = setting.value().ok_or_else(|| Error::invalid(message![key, " needs a value"]))?;
    parser(value).map_err(|why| {
        Error::invalid(message![key, format!(" cannot be {}: {why}", quoted(value))])
    })
}

/// A number from 0 up.
pub fn whole_number(text: &str) -> Result<u64, ParseError> {
    text.parse().map_err(|_| ParseError::expected("a whole number, 0 or more"))
}
