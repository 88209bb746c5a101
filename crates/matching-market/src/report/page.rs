//! The figures of the page, which the template puts into words.

use minijinja::{Environment, UndefinedBehavior, Value, context};

use super::directory::Directory;
use super::{Report, rules};
use crate::{Error, Side, Ties};

/// The most rows in the table of places. The search finds the others.
const PLACE_ROWS: usize = 2000;

const STYLE: &str = include_str!("page.css");
const TEMPLATES: [(&str, &str); 3] = [
    ("bar.html", include_str!("bar.html")),
    ("charts.html", include_str!("charts.html")),
    ("page.html", include_str!("page.html")),
];

/// What the charts show. The rest of the page uses it too.
fn charted(&Report { market, ref answers, chosen, .. }: &Report) -> Result<Value, Error> {
    let columns = rules::columns(market, answers)?;
    let (ties, seed) = match market.ties() {
        None => ("none", None),
        Some(Ties::Lottery(seed)) => ("lottery", Some(seed)),
        Some(Ties::Keep(seed)) => ("keep", Some(seed)),
        Some(_) => ("listed", None),
    };
    Ok(context! {
        ties, seed, columns,
        applicants => market.agents(Side::Left).filter(|&agent| !market.has_withdrawn(Side::Left, agent)).count(),
        has_minimums => market.core().has_minimums(),
        result => columns[chosen],
        bands => rules::bands(&columns),
        contests => rules::contests(market, answers)?,
    })
}

pub(super) fn render_charts(report: &Report) -> Result<String, Error> {
    Ok(format!("<style>\n{STYLE}</style>\n{}", fill("charts.html", charted(report)?)?))
}

pub(super) fn render(report: &Report) -> Result<String, Error> {
    let &Report { market, ref answers, chosen, ref title, ref files, ref notes } = report;
    let answer = &answers[chosen];
    let directory = Directory::new(market, answers, answer)?;
    let notes =
        notes.iter().map(|note| context!(text => note.to_string(), warning => note.is_warning()));
    let withdrawn = Side::BOTH.into_iter().flat_map(|side| {
        market
            .agents(side)
            .filter(move |&agent| market.has_withdrawn(side, agent))
            .map(move |agent| market.name(side, agent))
    });
    let figures = context! {
        title, files,
        notes => Vec::from_iter(notes),
        fixed => market.core().fixed().len(),
        filled => market.filled(answer.matching()).len(),
        unanswered => Vec::from_iter(market.unanswered().map(|agent| market.name(Side::Left, agent))),
        withdrawn => Vec::from_iter(withdrawn),
        place_count => market.agents(Side::Right).len(),
        possible_pairs => market.core().size(),
        proposer => answer.proposer().to_string(),
        shortfall => market.shortfall(answer.matching(), Some(answer)).map(|short| short.to_string()),
        places => directory.places[..directory.places.len().min(PLACE_ROWS)],
        version => env!("CARGO_PKG_VERSION"),
        // Inside a script element, only "<" can end the text early.
        data => Value::from_safe_string(serde_json::to_string(&directory).map_err(std::io::Error::from)?.replace('<', "\\u003c")),
        style => Value::from_safe_string(STYLE.to_owned()),
        script => Value::from_safe_string(include_str!("page.js").to_owned()),
        ..charted(report)?
    };
    fill("page.html", figures)
}

fn fill(template: &str, figures: Value) -> Result<String, Error> {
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
    // The names' extension turns on the escaping of every value.
    TEMPLATES
        .iter()
        .try_for_each(|(name, text)| templates.add_template(name, text))
        .and_then(|()| templates.get_template(template)?.render(figures))
        .map_err(|error| Error::unsupported(format!("the report could not be made: {error}")))
}

/// With commas between the thousands.
fn number(n: u64) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", number(n / 1000), n % 1000) }
}
