//! What the step "Decide" shows: the rules side by side, and the result of the chosen one.

use std::collections::HashSet;

use matching_market::{
    AgentId, Allocation, Budget, Job, Key, Lottery, Place, Report, Request, Rule, Side,
};
use serde::Serialize;
use tsify::Tsify;

use crate::labels::{sentence, spell};
use crate::problem::{Problem, sentences};

/// A job that has been solved.
#[derive(Debug)]
pub(crate) struct Solved {
    pub(crate) job: Job,
    pub(crate) allocation: Allocation,
}

impl Solved {
    pub(crate) fn new(mut job: Job, budget: &mut Budget) -> Result<Self, Problem> {
        let market = job.market(job.read()?)?;
        if market.agents(Side::Left).len() == 0 {
            return Err(Problem::nobody());
        }
        // Only the solver of plans has a clock in a browser.
        job.retain(|key| key != Key::TimeLimit || market.needs_plan());
        let allocation = market.allocate_within(&job.request()?, budget)?;
        Ok(Self { job, allocation })
    }
}

/// A rule without its aims.
fn name(rule: Rule) -> String {
    match rule {
        Rule::Best(_) => "best".to_owned(),
        other => other.to_string(),
    }
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Decided {
    rule: String,
    /// The default rule.
    suggested: String,
    /// Why the rule was taken, unless the user chose it.
    rationale: Option<String>,
    ties: String,
    /// The text of the lottery, unless it has a seed or there is none.
    draw: Option<String>,
    rules: Vec<RuleFigures>,
    /// What `best` gains, if it has fewer first choices than another rule.
    gain: Option<String>,
    /// HTML, in which the library has escaped all text.
    charts: String,
    placed: usize,
    filled: usize,
    free_seats: u64,
    shortfall: Option<String>,
    /// What became of promises, and where the answer is probably not what was meant.
    warnings: Vec<String>,
    /// Where there is a plan: what its side constraints cost, and what is proved.
    plan_remarks: Vec<String>,
    closed: Vec<String>,
    aims: String,
    takes_several: bool,
    has_ties: bool,
    has_weights: bool,
    applicants: Vec<Applicant>,
    places: Vec<Seats>,
    supervisors: Vec<Seats>,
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

#[derive(Serialize, Tsify)]
struct Applicant {
    name: String,
    answered: bool,
    got: Vec<Got>,
    /// What someone without a place is told.
    why: Option<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Got {
    place: String,
    rank: Option<usize>,
    placed_by: Option<&'static str>,
    period: Option<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Seats {
    name: String,
    taken: usize,
    capacity: Option<usize>,
    minimum: usize,
}

impl Decided {
    pub(crate) fn of(solved: &Solved, budget: &mut Budget) -> Result<Self, Problem> {
        let Solved { allocation, job } = solved;
        let (market, summary) = (allocation.market(), allocation.summary());
        let report = Report::of(allocation, budget)?;
        let mut charts = Vec::new();
        report.write_charts(&mut charts)?;
        let places = allocation.places();
        let has_projects = places.iter().any(|place| place.0.is_project());
        let session = |(place, period): (&str, Option<&str>)| match period {
            Some(period) => format!("{place} in {period}"),
            None => place.to_owned(),
        };
        let supervisors = market.agents(Side::Right).filter(|_| has_projects);
        let rationale = if job.has(Key::Rule) { None } else { allocation.rationale(budget)? };
        Ok(Self {
            rule: name(allocation.certificate().rule()),
            suggested: name(Request::new().resolve(market)?.rule()?),
            rationale: rationale.map(|note| sentences(note.worded(spell).diagnostic())),
            ties: job.ties()?.word().to_owned(),
            draw: match market.lottery() {
                Some(Lottery::Draw(text)) => Some(text),
                _ => None,
            },
            rules: figures(&report),
            gain: crate::gain::of_best(&report, market),
            charts: String::from_utf8_lossy(&charts).into_owned(),
            placed: summary.side(Side::Left).placed(),
            filled: allocation.filled().len(),
            free_seats: summary.side(Side::Right).free_seats(),
            shortfall: allocation.shortfall().map(|it| line_by_line(&it.to_string())),
            warnings: warnings(allocation),
            plan_remarks: allocation.plan_remarks().map(|it| sentence(&it.to_string())).collect(),
            closed: allocation.closed().map(session).collect(),
            aims: allocation.aims().to_string(),
            takes_several: market.has_several_seats(Side::Left),
            has_ties: market.ties().is_some(),
            has_weights: market.has_weights(),
            applicants: applicants(allocation)?,
            places: places.into_iter().map(Seats::of_place).collect(),
            supervisors: supervisors.map(|agent| Seats::of_supervisor(allocation, agent)).collect(),
        })
    }
}

fn line_by_line(text: &str) -> String {
    Vec::from_iter(text.lines().map(|line| sentence(line.trim_start()))).join("\n")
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

fn warnings(allocation: &Allocation) -> Vec<String> {
    let notes = allocation.market().notes().iter();
    let keys = [Key::FixPair, Key::CloseBelowMinimum, Key::Together];
    let on_promises = notes.filter(|note| note.settings().any(|it| keys.contains(&it.key())));
    let all = on_promises.chain(allocation.advice().iter().filter(|note| note.is_warning()));
    all.map(|note| sentences(note.worded(spell).diagnostic())).collect()
}

/// Everyone who has not withdrawn.
fn applicants(allocation: &Allocation) -> Result<Vec<Applicant>, Problem> {
    let mut explainer = allocation.explainer()?;
    // Both are in the left side's order.
    let (market, mut pairs) = (allocation.market(), allocation.placements().peekable());
    let (silent, mut all) = (HashSet::<_>::from_iter(market.unanswered()), Vec::new());
    for agent in market.agents(Side::Left).filter(|&agent| !market.has_withdrawn(Side::Left, agent))
    {
        let mut got = Vec::new();
        while let Some(pair) = pairs.next_if(|pair| pair.agents[Side::Left] == agent) {
            let place = pair.names[Side::Right].to_owned();
            got.push(Got {
                place,
                rank: pair.ranks[Side::Left],
                placed_by: pair.placed_by.map(Into::into),
                period: pair.period.map(str::to_owned),
            });
        }
        let name = market.name(Side::Left, agent).to_owned();
        let why = got.is_empty().then(|| explainer.explain(Side::Left, agent).message()).flatten();
        all.push(Applicant { name, answered: !silent.contains(&agent), got, why });
    }
    Ok(all)
}

impl Seats {
    fn of_place((place, taken): (Place, usize)) -> Self {
        Self {
            name: place.name().to_owned(),
            taken,
            capacity: place.capacity(),
            minimum: place.minimum(),
        }
    }

    fn of_supervisor(allocation: &Allocation, agent: AgentId) -> Self {
        let market = allocation.market();
        // The page sets the limits of one period.
        let periods = market.periods().len().max(1);
        Self {
            name: market.name(Side::Right, agent).to_owned(),
            taken: allocation.held(Side::Right, agent),
            capacity: market.capacity(Side::Right, agent).map(|seats| seats / periods),
            minimum: market.core().minimum(Side::Right, agent) / periods,
        }
    }
}
