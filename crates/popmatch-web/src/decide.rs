//! What the step "Decide" shows: the rules side by side, and the result of the chosen one.

use std::collections::{HashMap, HashSet};

use matching_market::{
    Aims, Budget, Certificate, Key, Market, Place, Report, Rule, Setting, Side, Ties,
};
use serde::Serialize;

use crate::job::{Files, Job};
use crate::wording::Problem;

/// A job that has been solved.
pub(crate) struct Solved {
    pub(crate) market: Market,
    pub(crate) answer: Certificate,
    pub(crate) aims: Aims,
    places: Vec<Place>,
    suggested: Rule,
    fills: bool,
}

impl Solved {
    /// Where the job leaves them open, ties are kept, and the rule is the one that suits the data.
    pub(crate) fn new(files: &Files, job: &Job, budget: &mut Budget) -> Result<Self, Problem> {
        let source = job.source(files)?;
        let ties = source.ties().unwrap_or(Ties::Keep(source.seed().unwrap_or(0)));
        let description = source.read()?;
        let places = description.places();
        let mut market = Market::new(description, ties)?;

        let aims = job.value(Key::Aims).map_or(Ok(Aims::default()), str::parse);
        let aims = aims.map_err(Problem::plain)?;
        // Places without preferences have no vote worth counting.
        let suggested =
            if market.is_indifferent(Side::Right) { Rule::Best(aims) } else { Rule::Popular };
        let rule = match job.value(Key::Rule) {
            None => suggested,
            Some("best") => Rule::Best(aims),
            Some(name) => name.parse().map_err(Problem::plain)?,
        };
        let answer = market.solve_within(rule, Side::Left, budget)?;
        let fills = job.value(Key::Fill).is_some();
        if fills {
            market.fill(answer.matching())?;
        }
        Ok(Self { market, answer, aims, places, suggested, fills })
    }

    /// What the page has chosen, in place of the command line's defaults.
    pub(crate) fn choices(&self) -> Vec<Setting> {
        let mut choices = vec![Key::Rule.to(name(self.answer.rule()))];
        if let Rule::Best(aims) = self.answer.rule() {
            choices.push(Key::Aims.to(aims));
        }
        match self.market.ties() {
            Some(Ties::Keep(seed)) => choices.extend([Key::Ties.to("keep"), Key::Seed.to(seed)]),
            Some(Ties::Lottery(seed)) => {
                choices.extend([Key::Ties.to("lottery"), Key::Seed.to(seed)])
            }
            _ => {}
        }
        if self.fills {
            choices.push(Key::Fill.into());
        }
        choices
    }
}

/// A rule without its aims.
fn name(rule: Rule) -> String {
    match rule {
        Rule::Best(_) => "best".to_owned(),
        other => other.to_string(),
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Decided {
    rule: String,
    suggested: String,
    rules: Vec<RuleFigures>,
    /// HTML, in which the library has escaped all text.
    charts: String,
    placed: usize,
    filled: usize,
    free_seats: u64,
    shortfall: Option<String>,
    /// Whether a promise was dropped, because one of the two has withdrawn.
    has_lapsed_promise: bool,
    has_ties: bool,
    has_weights: bool,
    applicants: Vec<Applicant>,
    places: Vec<Seats>,
    supervisors: Vec<Seats>,
}

/// Before any filling.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RuleFigures {
    name: String,
    placed: usize,
    first_choices: usize,
}

#[derive(Serialize)]
struct Applicant {
    name: String,
    answered: bool,
    got: Vec<Got>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Got {
    place: String,
    rank: Option<usize>,
    placed_by: Option<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Seats {
    name: String,
    taken: usize,
    capacity: Option<usize>,
    /// `None` for a project, which cannot have one.
    minimum: Option<usize>,
}

impl Decided {
    pub(crate) fn of(files: &Files, job: &Job, budget: &mut Budget) -> Result<Self, Problem> {
        let solved = Solved::new(files, job, budget)?;
        let Solved { market, answer, .. } = &solved;
        let report = Report::within(market, answer, solved.aims, budget)?;
        let mut charts = Vec::new();
        report.write_charts(&mut charts)?;
        let summary = market.summary(answer.matching());
        Ok(Self {
            rule: name(answer.rule()),
            suggested: name(solved.suggested),
            rules: report.answers().iter().map(|answer| figures(market, answer)).collect(),
            charts: String::from_utf8_lossy(&charts).into_owned(),
            placed: summary.side(Side::Left).placed(),
            filled: market.filled(answer.matching()).len(),
            free_seats: summary.side(Side::Right).free_seats(),
            shortfall: market
                .shortfall(answer.matching(), Some(answer))
                .map(|short| short.to_string()),
            has_lapsed_promise: job.count(Key::FixPair) > market.core().fixed().len(),
            has_ties: market.ties().is_some(),
            has_weights: market.has_weights(),
            applicants: applicants(&solved),
            places: seats(&solved),
            supervisors: loads(&solved),
        })
    }
}

fn figures(market: &Market, answer: &Certificate) -> RuleFigures {
    let matching = answer.matching();
    let held = market.core().side(Side::Left).counts(matching);
    let is_first = |&pair: &_| market.listed_rank(pair, Side::Left) == Some(1);
    RuleFigures {
        name: name(answer.rule()),
        placed: held.iter().filter(|&&pairs| pairs > 0).count(),
        first_choices: matching.iter().filter(is_first).count(),
    }
}

/// Everyone who has not withdrawn.
fn applicants(Solved { market, answer, .. }: &Solved) -> Vec<Applicant> {
    // Both are in the left side's order.
    let mut pairs = market.placements(answer.matching()).peekable();
    let (silent, mut all) = (HashSet::<_>::from_iter(market.unanswered()), Vec::new());
    for agent in market.agents(Side::Left).filter(|&agent| !market.has_withdrawn(Side::Left, agent))
    {
        let (name, mut got) = (market.name(Side::Left, agent), Vec::new());
        while let Some(pair) = pairs.next_if(|pair| pair.names[Side::Left] == name) {
            let place = pair.names[Side::Right].to_owned();
            got.push(Got { place, rank: pair.ranks[Side::Left], placed_by: pair.placed_by });
        }
        all.push(Applicant { name: name.to_owned(), answered: !silent.contains(&agent), got });
    }
    all
}

fn seats(Solved { market, answer, places, .. }: &Solved) -> Vec<Seats> {
    let mut taken: HashMap<&str, usize> = HashMap::new();
    for pair in market.placements(answer.matching()) {
        *taken.entry(pair.names[Side::Right]).or_default() += 1;
    }
    let seats = |place: &Place| Seats {
        name: place.name.clone(),
        taken: taken.get(place.name.as_str()).copied().unwrap_or(0),
        capacity: place.capacity,
        minimum: place.supervisor.is_none().then_some(place.minimum),
    };
    places.iter().map(seats).collect()
}

/// The supervisors, if there are any.
fn loads(Solved { market, answer, places, .. }: &Solved) -> Vec<Seats> {
    if places.iter().all(|place| place.supervisor.is_none()) {
        return Vec::new();
    }
    let mut taken = market.core().side(Side::Right).counts(answer.matching());
    for pair in market.filled(answer.matching()) {
        taken[pair.agent(Side::Right).index()] += 1;
    }
    let load = |agent: matching_market::AgentId| Seats {
        name: market.name(Side::Right, agent).to_owned(),
        taken: taken[agent.index()],
        capacity: market.capacity(Side::Right, agent),
        minimum: Some(market.core().minimum(Side::Right, agent)),
    };
    market.agents(Side::Right).map(load).collect()
}
