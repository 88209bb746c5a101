//! What the step "Decide" shows: the result, and what stands beside it.

use std::collections::{HashMap, HashSet};

use matching_market::facts::{Remark, Session};
use matching_market::{Allocation, Budget, Change, Job, Key, Place, Side};
use serde::Serialize;
use tsify::Tsify;

use crate::labels::{sentence, spell};
use crate::problem::{Problem, sentences};
use crate::rules::Rules;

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

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Decided {
    /// What concerns the rules. A round after the announcement runs none.
    rules: Option<Rules>,
    /// In such a round: those who must be told of a change.
    changes: Vec<Changed>,
    displaced: Vec<String>,
    periods: Vec<String>,
    takes_several: bool,
    placed: usize,
    filled: usize,
    free_seats: u64,
    shortfall: Option<String>,
    /// What became of promises, and where the answer is probably not what was meant.
    warnings: Vec<String>,
    closed: Vec<String>,
    applicants: Vec<Applicant>,
    places: Vec<Seats>,
    supervisors: Vec<Seats>,
}

#[derive(Serialize, Tsify)]
struct Changed {
    name: String,
    had: Vec<String>,
    has: Vec<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Applicant {
    name: String,
    got: Vec<Got>,
    empty_periods: Vec<String>,
    /// What they are told.
    letter: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Got {
    place: String,
    placed_by: Option<&'static str>,
    period: Option<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Seats {
    name: String,
    /// In each period, or `None` where it does not run. A round without periods has one.
    taken: Vec<Option<usize>>,
    /// Likewise: whether it is closed because it misses its minimum.
    is_closed: Vec<bool>,
    /// Likewise: its seats, where they are fewer than its capacity.
    fewer_seats: Vec<Option<u32>>,
    /// In one period, as the minimum is.
    capacity: Option<usize>,
    minimum: usize,
}

impl Decided {
    pub(crate) fn of(solved: &Solved, budget: &mut Budget) -> Result<Self, Problem> {
        let Solved { allocation, job } = solved;
        let (market, summary) = (allocation.market(), allocation.summary());
        let session = |(place, period): (&str, Option<&str>)| match period {
            Some(period) => format!("{place} in {period}"),
            None => place.to_owned(),
        };
        let sessions = |all: &[Session]| {
            all.iter().map(|it| session((&it.place, it.period.as_deref()))).collect()
        };
        let changed = |change: &Change| Changed {
            name: market.name(Side::Left, change.agent).to_owned(),
            had: sessions(&change.had),
            has: sessions(&change.has),
        };
        let displaced = summary.remarks().iter().flat_map(|remark| match remark {
            Remark::Displaced(seats) => &seats[..],
            _ => &[],
        });
        let [places, supervisors] = seats(allocation);
        Ok(Self {
            rules: allocation
                .certificate()
                .map(|proof| Rules::of(job, allocation, proof.rule(), budget))
                .transpose()?,
            changes: allocation.changes().iter().map(changed).collect(),
            displaced: displaced
                .map(|(name, seat)| {
                    format!("{name} from {}", session((&seat.place, seat.period.as_deref())))
                })
                .collect(),
            periods: market.periods().to_vec(),
            takes_several: market.has_several_seats(Side::Left),
            placed: summary.side(Side::Left).placed(),
            filled: allocation.filled().len(),
            free_seats: summary.side(Side::Right).free_seats(),
            shortfall: allocation.shortfall().map(|it| line_by_line(&it.to_string())),
            warnings: warnings(allocation),
            closed: allocation.closed().map(session).collect(),
            applicants: applicants(allocation)?,
            places,
            supervisors,
        })
    }
}

fn line_by_line(text: &str) -> String {
    Vec::from_iter(text.lines().map(|line| sentence(line.trim_start()))).join("\n")
}

fn warnings(allocation: &Allocation) -> Vec<String> {
    let notes = allocation.market().notes().iter();
    let keys = [Key::FixPair, Key::CloseBelowMinimum, Key::Together, Key::AfterWaiting];
    let on_promises = notes.filter(|note| note.settings().any(|it| keys.contains(&it.key())));
    let all = on_promises.chain(allocation.advice().iter().filter(|note| note.is_warning()));
    all.map(|note| sentences(note.worded(spell).diagnostic())).collect()
}

/// Everyone who has not withdrawn.
fn applicants(allocation: &Allocation) -> Result<Vec<Applicant>, Problem> {
    let mut explainer = allocation.explainer()?;
    // Both are in the left side's order.
    let (market, mut pairs) = (allocation.market(), allocation.placements().peekable());
    let mut all = Vec::new();
    for agent in market.agents(Side::Left).filter(|&agent| !market.has_withdrawn(Side::Left, agent))
    {
        let mut got = Vec::new();
        while let Some(pair) = pairs.next_if(|pair| pair.agents[Side::Left] == agent) {
            let place = pair.names[Side::Right].to_owned();
            got.push(Got {
                place,
                placed_by: pair.placed_by.map(Into::into),
                period: pair.period.map(str::to_owned),
            });
        }
        let name = market.name(Side::Left, agent).to_owned();
        let letter = explainer.explain(Side::Left, agent).message()?.unwrap_or_default();
        let empty_periods =
            allocation.empty_periods(agent).into_iter().map(str::to_owned).collect();
        all.push(Applicant { name, got, empty_periods, letter });
    }
    Ok(all)
}

/// The places, and any supervisors.
fn seats(allocation: &Allocation) -> [Vec<Seats>; 2] {
    let (market, mut taken) = (allocation.market(), HashMap::<_, usize>::new());
    let mut owners = HashMap::<_, usize>::new();
    for pair in allocation.placements() {
        *taken.entry((pair.names[Side::Right], pair.period)).or_default() += 1;
        *owners
            .entry((market.name(Side::Right, pair.agents[Side::Right]), pair.period))
            .or_default() += 1;
    }
    for (project, _) in allocation.places() {
        for supervisor in project.co_supervisors() {
            for period in project.periods().map(|at| market.periods().get(at).map(String::as_str)) {
                *owners.entry((supervisor.name(), period)).or_default() +=
                    taken.get(&(project.name(), period)).unwrap_or(&0);
            }
        }
    }
    let closed = HashSet::<_>::from_iter(allocation.closed());
    let periods = (0..market.periods().len().max(1))
        .map(|at| (at, market.periods().get(at).map(String::as_str)));
    let row = |place: Place| {
        let counts = if place.is_supervisor() { &owners } else { &taken };
        let count = |period| counts.get(&(place.name(), period)).copied().unwrap_or(0);
        Seats {
            name: place.name().to_owned(),
            taken: periods
                .clone()
                .map(|(at, period)| place.runs_in(at).then(|| count(period)))
                .collect(),
            is_closed: periods
                .clone()
                .map(|(_, period)| closed.contains(&(place.name(), period)))
                .collect(),
            fewer_seats: periods
                .clone()
                .map(|(at, _)| Some(place.seats_in(at)).filter(|&seats| seats < place.seats()))
                .collect(),
            capacity: place.capacity(),
            minimum: place.minimum(),
        }
    };
    let places = allocation.places().into_iter().map(|it| it.0);
    [places.map(row).collect(), allocation.supervisors().map(row).collect()]
}
