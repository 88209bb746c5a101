//! The figures of the page, which the template puts into words.

use std::io::Write;

use minijinja::{Environment, UndefinedBehavior, Value, context};

use super::directory::Directory;
use super::{Report, groups, rules};
use crate::matching::remark::Remark;
use crate::{Error, Lottery, Note, Rule, Side, Ties};

/// The most rows in the table of places. The search finds the others.
const PLACE_ROWS: usize = 2000;

const STYLE: &str = include_str!("page.css");
const TEMPLATES: [(&str, &str); 3] = [
    ("bar.html", include_str!("bar.html")),
    ("charts.html", include_str!("charts.html")),
    ("page.html", include_str!("page.html")),
];

/// What the charts show. The rest of the page uses it too.
fn charted(report: &Report) -> Result<Value, Error> {
    let (market, chosen) = (report.allocation.market(), report.chosen);
    let columns = rules::columns(report)?;
    let column = |name: &str| columns.iter().find(|column| column.name == name);
    let ties = match market.ties() {
        None => "none",
        Some(Ties::Lottery(_)) => "lottery",
        Some(Ties::Keep(_)) => "keep",
        Some(_) => "listed",
    };
    Ok(context! {
        ties, columns,
        has_plan => market.needs_plan(),
        lottery => market.lottery().map(|lottery| match lottery {
            Lottery::Seed(seed) => format!("with seed {seed}"),
            Lottery::Draw(text) => format!("with the text “{text}”"),
            Lottery::OfNames => unreachable!("a market spells its digest out"),
        }),
        applicants => market.present(Side::Left).count(),
        has_minimums => market.core().has_minimums(),
        has_reserves => market.reserves().is_some(),
        has_several_seats => market.has_several_seats(Side::Left),
        left_votes_alone => chosen.rule() == Rule::OneSided,
        unranked => market.unlisted[Side::Left].len(),
        filled => report.allocation.filled().len(),
        result => column(&rules::name(chosen)),
        stable => column("stable"),
        popular => column("popular"),
        largest => column("largest"),
        best => column("best"),
        bands => rules::bands(&columns),
        contests => rules::contests(report)?,
    })
}

impl Report<'_> {
    /// Writes the page's charts alone, with their style, for the shadow root of another page. They
    /// name nobody. Where there is a plan, no other rule applies, and they show only the choices.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_charts(&self, mut out: impl Write) -> Result<(), Error> {
        Ok(out.write_all(render_charts(self)?.as_bytes())?)
    }

    /// Writes the page as HTML.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, mut out: impl Write) -> Result<(), Error> {
        Ok(out.write_all(render(self)?.as_bytes())?)
    }
}

fn render_charts(report: &Report) -> Result<String, Error> {
    Ok(format!("<style>\n{STYLE}</style>\n{}", fill("charts.html", charted(report)?)?))
}

fn render(report: &Report) -> Result<String, Error> {
    let Report { allocation, title, files, notes, advice, .. } = report;
    let (market, summary) = (allocation.market(), allocation.summary());
    let directory = Directory::new(report)?;
    let listed = |notes: &[Note]| {
        let one = |note: &Note| context!(text => note.to_string(), warning => note.is_warning());
        Vec::from_iter(notes.iter().map(one))
    };
    let unlisted = market.unlisted[Side::Left].union(&market.unlisted[Side::Right]);
    let filling = &allocation.matching.filling;
    let figures = context! {
        title, files,
        notes => listed(notes),
        advice => listed(advice),
        plan_remarks => Vec::from_iter(allocation.plan_remarks().map(ToString::to_string)),
        closed => Vec::from_iter(allocation.closed().map(|(place, period)| period.map_or(place.to_owned(), |it| format!("{place} in {it}")))),
        pairs => summary.pairs(),
        placed => summary.side(Side::Left).placed(),
        unplaced => summary.side(Side::Left).unplaced(),
        free => summary.side(Side::Right).free_seats(),
        has_projects => market.written.has_projects(),
        fixed => market.core().fixed().len(),
        was_filled => !filling.pairs.is_empty() || !filling.left_out.is_empty(),
        unanswered => Vec::from_iter(market.unanswered().map(|agent| market.name(Side::Left, agent))),
        withdrawn => Vec::from_iter(market.withdrawn()),
        place_count => directory.places.len(),
        possible_pairs => market.core().size() - unlisted.len(),
        proposer => report.chosen.proposer().to_string(),
        shortfall => allocation.shortfall().map(ToString::to_string),
        places => directory.places[..directory.places.len().min(PLACE_ROWS)],
        projects => directory.projects[..directory.projects.len().min(PLACE_ROWS)],
        project_count => directory.projects.len(),
        comparisons => groups::comparisons(allocation),
        reserves => summary.remarks().iter().find(|it| matches!(it, Remark::Reserves { .. })).map(ToString::to_string),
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
    templates.add_filter("rule_title", |name: &str| match name {
        "eadam" | "ttc" => name.to_uppercase(),
        _ => name[..1].to_uppercase() + &name[1..],
    });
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
