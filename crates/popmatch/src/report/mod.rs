//! The report: one self-contained page. Figures are gathered here, and worded in the template.

mod directory;
mod rules;

use std::path::PathBuf;

use matching_market::{Certificate, Market, Rule, Side, Ties};
use minijinja::{Environment, UndefinedBehavior, Value, context};

use crate::outcome::Failure;
use directory::Directory;

/// The most rows in the table of places. The search finds the others.
const PLACE_ROWS: usize = 2000;

/// The page for these checked answers, with the details for the chosen one.
pub fn page(
    title: &str,
    inputs: &[PathBuf],
    market: &Market,
    answers: &[Certificate],
    chosen: Rule,
) -> Result<String, Failure> {
    let chosen = answers.iter().position(|answer| answer.rule() == chosen).unwrap_or(0);
    let answer = &answers[chosen];
    let directory = Directory::new(market, answers, answer)?;
    let columns = rules::columns(market, answers)?;
    let notes = market
        .notes()
        .iter()
        .map(|note| context!(text => note.to_string(), warning => note.is_warning()));
    let (ties, seed) = match market.ties() {
        None => ("none", None),
        Some(Ties::Lottery(seed)) => ("lottery", Some(seed)),
        Some(Ties::Keep(seed)) => ("keep", Some(seed)),
        Some(_) => ("listed", None),
    };
    let withdrawn = Side::BOTH.into_iter().flat_map(|side| {
        market
            .agents(side)
            .filter(move |&agent| market.has_withdrawn(side, agent))
            .map(move |agent| market.name(side, agent))
    });
    let figures = context! {
        title, ties, seed, columns,
        files => Vec::from_iter(inputs.iter().map(|path| path.display().to_string())),
        notes => Vec::from_iter(notes),
        applicants => market.agents(Side::Left).filter(|&agent| !market.has_withdrawn(Side::Left, agent)).count(),
        fixed => market.core().fixed().len(),
        filled => market.filled(answer.matching()).len(),
        unanswered => Vec::from_iter(market.unanswered().map(|agent| market.name(Side::Left, agent))),
        withdrawn => Vec::from_iter(withdrawn),
        place_count => market.agents(Side::Right).len(),
        possible_pairs => market.core().size(),
        has_minimums => market.core().has_minimums(),
        proposer => answer.proposer().to_string(),
        result => columns[chosen],
        shortfall => market.shortfall(answer.matching(), Some(answer)).map(|short| short.to_string()),
        bands => rules::bands(&columns),
        contests => rules::contests(market, answers)?,
        places => directory.places[..directory.places.len().min(PLACE_ROWS)],
        version => env!("CARGO_PKG_VERSION"),
        // Inside a script element, only "<" can end the text early.
        data => Value::from_safe_string(serde_json::to_string(&directory).map_err(std::io::Error::from)?.replace('<', "\\u003c")),
        style => Value::from_safe_string(include_str!("page.css").to_owned()),
        script => Value::from_safe_string(include_str!("page.js").to_owned()),
    };

    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    templates.set_trim_blocks(true);
    templates.add_filter("n", number);
    templates.add_filter("count", |n: u64, noun: &str| {
        format!("{} {noun}{}", number(n), if n == 1 { "" } else { "s" })
    });
    templates.add_filter("signed", |n: i64| {
        format!("{}{}", ["−", "", "+"][(n.signum() + 1) as usize], number(n.unsigned_abs()))
    });
    templates
        .add_filter("share", |n: f64, all: f64| format!("{:.1}%", 100.0 * n.abs() / all.max(1.0)));
    // The name's extension turns on the escaping of every value.
    Ok(templates.render_named_str("page.html", include_str!("page.html"), figures)?)
}

fn number(n: u64) -> String {
    indicatif::HumanCount(n).to_string()
}
