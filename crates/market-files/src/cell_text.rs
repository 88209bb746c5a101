//! The text of one cell: how it is tidied, compared, and kept from becoming a formula.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{202a}'
            ..='\u{202e}'
    )
}

/// The text without white space or invisible characters at its ends.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] | [] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c)),
    }
}

/// The digits of a whole number that a spreadsheet wrote as "1.0" or "1,00".
pub fn whole_part(text: &str) -> Option<&str> {
    let (whole, zeros) = text.split_once(['.', ','])?;
    let fits = !whole.is_empty()
        && whole.bytes().all(|byte| byte.is_ascii_digit())
        && matches!(zeros, "0" | "00");
    fits.then_some(whole)
}

/// A name with single spaces and composed accents.
pub fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let visible: String = text.chars().filter(|&c| !is_invisible(c)).nfc().collect();
    visible.split_whitespace().collect::<Vec<_>>().join(" ").into()
}

/// What two spellings of one name share, whatever their spacing, case, accent form or quote style.
pub fn fold(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return whole_part(text).unwrap_or(text).to_ascii_lowercase();
    }
    let tidy = tidy(text);
    let plain = |c| match c {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '‐'..='—' | '−' => '-',
        c => c,
    };
    // Upper case first, so that "ß" meets "SS".
    whole_part(&tidy)
        .unwrap_or(&tidy)
        .nfkc()
        .map(plain)
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase)
        .nfc()
        .collect()
}

/// Whether a name is so plain that it is its own [`fold`].
pub fn is_own_fold(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
}

/// The words of a heading, in lower case and without accents or punctuation. Digits stand alone.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in text.nfkd().filter(|&c| !unicode_normalization::char::is_combining_mark(c)) {
        let new_word =
            last.is_lowercase() && c.is_uppercase() || last.is_numeric() != c.is_numeric();
        spaced.extend(new_word.then_some(' ').into_iter().chain(c.to_lowercase()));
        last = c;
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether a spreadsheet would run the text, or the text is such a one behind apostrophes or
/// quotation marks. The writer doubles a quotation mark, and a spreadsheet may then drop both.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches(['\'', '"']);
    let number = || bare.len() > 1 && bare[1..].bytes().all(|byte| byte.is_ascii_digit());
    bare.starts_with(['=', '@', '\t', '\r']) || bare.starts_with(['+', '-']) && !number()
}

/// Where a spreadsheet that does not split at commas may start a new cell or row.
const OTHER_BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

fn has_other_breaks(text: &str) -> bool {
    text.bytes().any(|byte| OTHER_BREAKS.contains(&char::from(byte)))
}

/// The text for a CSV cell: an apostrophe keeps a spreadsheet from reading it as a formula.
///
/// One that splits at semicolons or tabs loses track of the quotation marks. So each part that it
/// could cut off gets an apostrophe too.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if !needs_guard(text) && !has_other_breaks(text) {
        return text.into();
    }
    let guarded = |part| [if needs_guard(part) { "'" } else { "" }, part];
    text.split_inclusive(OTHER_BREAKS).flat_map(guarded).collect()
}

/// The inverse of [`guard`].
#[inline]
pub(crate) fn unguard(text: &str) -> Cow<'_, str> {
    fn bare(part: &str) -> &str {
        part.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(part)
    }
    match text.as_bytes().contains(&b'\'') {
        true => text.split_inclusive(OTHER_BREAKS).map(bare).collect(),
        false => text.into(),
    }
}
