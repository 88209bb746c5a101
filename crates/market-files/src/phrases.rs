//! Small pieces of wording that messages share.

use std::fmt::Display;

/// "1 pair", "2 pairs".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A user's text in quotes, shortened, and with control characters made visible.
pub fn quoted(text: &str) -> String {
    let shown = text
        .chars()
        .take(80)
        .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.into() });
    format!(
        "\"{}{}\"",
        shown.collect::<String>(),
        if text.chars().nth(80).is_some() { "…" } else { "" }
    )
}

/// The first few items, and how many more there are.
pub fn some(items: impl IntoIterator<Item: Display>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(8).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "A, B and C".
pub fn listed(items: impl IntoIterator<Item: Display>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
