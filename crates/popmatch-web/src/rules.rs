//! The rules side by side, and the settings that only a first round has.

use matching_market::{Allocation, Budget, Job, Key, Lottery, Report, Request, Rule, Side};
use serde::Serialize;
use tsify::Tsify;

use crate::labels::{sentence, spell};
use crate::problem::{Problem, sentences};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Rules {
    chosen: String,
    /// The default rule.
    suggested: String,
    /// Why the rule was taken, unless the user chose it.
    rationale: Option<String>,
    ties: String,
    /// The text of the lottery, unless it has a seed or there is none.
    draw: Option<String>,
    figures: Vec<RuleFigures>,
    /// What `best` gains, if it has fewer first choices than another rule.
    gain: Option<String>,
    /// HTML, in which the library has escaped all text.
    charts: String,
    /// Where there is a plan: what its side constraints cost, and what is proved.
    plan_remarks: Vec<String>,
    aims: String,
    has_ties: bool,
    has_weights: bool,
    /// Whether the efficient rules can run, as far as the round tells.
    allows_exchanges: bool,
}

/// Before any filling.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct RuleFigures {
    name: String,
    placed: usize,
    pairs: usize,
    first_choices: usize,
}

impl Rules {
    pub(crate) fn of(
        job: &Job,
        allocation: &Allocation,
        chosen: Rule,
        budget: &mut Budget,
    ) -> Result<Self, Problem> {
        let (market, report, mut charts) =
            (allocation.market(), Report::of(allocation, budget)?, Vec::new());
        report.write_charts(&mut charts)?;
        let rationale = if job.has(Key::Rule) { None } else { allocation.rationale(budget)? };
        Ok(Self {
            chosen: name(chosen),
            suggested: name(Request::new().resolve(market)?.rule()?),
            rationale: rationale.map(|note| sentences(note.worded(spell).diagnostic())),
            ties: job.ties()?.word().to_owned(),
            draw: match market.lottery() {
                Some(Lottery::Draw(text)) => Some(text),
                _ => None,
            },
            figures: figures(&report),
            gain: crate::gain::of_best(&report, market),
            charts: String::from_utf8_lossy(&charts).into_owned(),
            plan_remarks: allocation.plan_remarks().map(|it| sentence(&it.to_string())).collect(),
            aims: allocation.aims().to_string(),
            has_ties: market.ties().is_some(),
            has_weights: market.has_weights(),
            allows_exchanges: !market.has_several_seats(Side::Left)
                && !market.needs_plan()
                && !market.core().has_minimums()
                && market.reserves().is_none(),
        })
    }
}

/// A rule without its aims.
fn name(rule: Rule) -> String {
    match rule {
        Rule::Best(_) => "best".to_owned(),
        other => other.to_string(),
    }
}

fn figures(report: &Report) -> Vec<RuleFigures> {
    let mut all = Vec::new();
    for (answer, summary) in report.answers().iter().zip(report.summaries()) {
        all.push(RuleFigures {
            name: name(answer.rule()),
            placed: summary.side(Side::Left).placed(),
            pairs: summary.pairs(),
            first_choices: summary.side(Side::Left).first_choices(),
        });
    }
    all
}
