//! Every applicant and place, in the compact form that the page's search reads.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::Serialize;

use super::Report;
use crate::explain::{Explanation, Limit, Reason, explainer_of};
use crate::market::places::{constrained_places, is_closed, owner_of};
use crate::matching::placement::members_by_place;
use crate::matching::timetables::attendance;
use crate::{
    AgentId, Allocation, Certificate, Error, Label, Market, Matching, Place, Placement, Side,
};

#[derive(Serialize)]
pub(super) struct Directory<'a> {
    /// The rules that are compared with the chosen one.
    rules: Vec<String>,
    /// Options and sentences. Each stands once, and people refer to it by its index.
    texts: Vec<String>,
    people: Vec<Person<'a>>,
    /// The most wanted first.
    pub(super) places: Vec<PlaceRow<'a>>,
    /// Likewise, where those are supervisors.
    pub(super) projects: Vec<PlaceRow<'a>>,
}

/// The name, the options got and missed, what the other rules give, any remark, and why filling
/// gave no seat.
#[derive(Serialize)]
struct Person<'a>(&'a str, Vec<Line>, Vec<usize>, &'static str, Option<usize>);

/// The option, its rank or 0, the partner's rank or 0, and the reason unless the person got it.
#[derive(Serialize)]
struct Line(usize, usize, usize, Option<usize>);

#[derive(Serialize)]
pub(super) struct PlaceRow<'a> {
    name: &'a str,
    /// Of a project.
    supervisor: Option<&'a str>,
    applicants: usize,
    first: usize,
    seats: usize,
    minimum: usize,
    /// Indices of people, best first.
    members: Vec<usize>,
    lowest: Option<usize>,
    /// Each limit beyond the capacity, with the applicants that it turned away.
    quotas: BTreeMap<String, usize>,
    /// Whether it or a project of it closed, and who is there in each period.
    sessions: Vec<String>,
}

/// Numbers each text when it is first met.
#[derive(Default)]
struct Texts(HashMap<String, usize>);

impl Texts {
    fn number(&mut self, text: impl Into<String>) -> usize {
        let next = self.0.len();
        *self.0.entry(text.into()).or_insert(next)
    }

    fn into_list(self) -> Vec<String> {
        let mut list = vec![String::new(); self.0.len()];
        self.0.into_iter().for_each(|(text, at)| list[at] = text);
        list
    }
}

impl<'a> Directory<'a> {
    pub(super) fn new(report: &'a Report) -> Result<Self, Error> {
        let (allocation, market) = (&report.allocation, report.allocation.market());
        let others = report.answers.iter().filter(|it| it.rule() != report.chosen.rule());
        let (mut places, mut texts) = (PlaceRow::all(&allocation.matching), Texts::default());
        let unanswered: HashSet<AgentId> = market.unanswered().collect();
        let (mut explainer, mut people) = (explainer_of(allocation)?.anonymous(false), Vec::new());
        for agent in market.agents(Side::Left) {
            let explanation = explainer.explain(Side::Left, agent);
            for missed in explanation.missed() {
                if let (Some(pair), Some(quota)) = (missed.pair(), quota(missed.reason())) {
                    let place = &mut places[market.agent(pair, Side::Right).index()];
                    *place.quotas.entry(quota).or_default() += 1;
                }
            }
            let is_fixed = |&pair: &_| market.core().fixed().contains(pair);
            let remark = match () {
                _ if market.has_withdrawn(Side::Left, agent) => "withdrawn",
                _ if explanation.filled().next().is_some() => "filled",
                _ if explanation.held().iter().any(is_fixed) => "fixed",
                _ if unanswered.contains(&agent) => "unanswered",
                _ => "",
            };
            let lines = lines(&allocation.matching, &explanation, &mut texts);
            let elsewhere = others.clone().map(|it| texts.number(got(market, agent, it))).collect();
            let not_filled = explanation.why_not_filled().map(|why| texts.number(why));
            people.push(Person(
                market.name(Side::Left, agent),
                lines,
                elsewhere,
                remark,
                not_filled,
            ));
        }

        let mut agents = market.agents(Side::Right);
        places.retain(|_| {
            agents.next().is_some_and(|agent| !market.has_withdrawn(Side::Right, agent))
        });
        let mut projects = PlaceRow::of_projects(allocation);
        for rows in [&mut places, &mut projects] {
            rows.sort_by_key(|row| std::cmp::Reverse((row.first, row.applicants)));
        }
        let rules = others.map(super::rules::name).collect();
        Ok(Self { rules, texts: texts.into_list(), people, places, projects })
    }
}

fn lines(
    Matching { market, timetable, .. }: &Matching,
    explanation: &Explanation,
    texts: &mut Texts,
) -> Vec<Line> {
    let session =
        |place: &str, period: Option<usize>| match period.and_then(|at| market.periods().get(at)) {
            Some(period) => format!("{place} in {period}"),
            None => place.to_owned(),
        };
    let held = explanation.held().iter().map(|&pair| {
        let ranks = Side::BOTH.map(|side| market.listed_rank(pair, side));
        (session(market.option(pair, Side::Left), timetable.period_of(pair)), ranks)
    });
    let filled =
        explanation.filled().map(|pair| (session(pair.place(), Some(pair.period)), pair.ranks));
    let mut lines = Vec::new();
    for (option, ranks) in held.chain(filled) {
        let [own, theirs] = ranks.map(|rank| rank.unwrap_or(0));
        lines.push(Line(texts.number(option), own, theirs, None));
    }
    for missed in explanation.missed() {
        let [option, reason] =
            [missed.option().to_owned(), missed.to_string()].map(|it| texts.number(it));
        lines.push(Line(option, missed.rank(), missed.standing().unwrap_or(0), Some(reason)));
    }
    lines.sort_by_key(|line| line.1);
    lines
}

/// What an applicant chose, each with its rank. A place that they only accept is not among them.
fn applications(market: &Market, agent: AgentId) -> impl Iterator<Item = (u32, usize)> {
    market.entries(Side::Left, agent).filter(move |&(item, rank)| {
        market.is_a_choice(agent, rank)
            && !market.written.is_withdrawn(Side::Left, agent.index() as u32, item)
    })
}

/// What an applicant gets under another rule.
fn got(market: &Market, agent: AgentId, answer: &Certificate) -> String {
    let choice = |pair| {
        let rank = market.listed_rank(pair, Side::Left).map(|rank| format!(" (choice {rank})"));
        market.option(pair, Side::Left).to_owned() + &rank.unwrap_or_default()
    };
    Vec::from_iter(market.held_by(Side::Left, agent, answer.matching()).map(choice)).join(", ")
}

/// The place's limit that turned the applicant away, if it is more than a capacity.
fn quota(reason: &Reason) -> Option<String> {
    let Reason::Outranked(barrier) = reason else { return None };
    let (names, most) = (
        Vec::from_iter(barrier.labels().iter().map(Label::to_string)).join(", "),
        barrier.pairs().len() + barrier.fixed(),
    );
    match barrier.limit() {
        Limit::Capacity => None,
        Limit::Class => Some(format!("{names} (at most {most})")),
        Limit::Slots if names.is_empty() => Some("no slot fits".to_owned()),
        Limit::Slots if barrier.labels().len() <= 3 => {
            Some(format!("slot {names} (seats: {most})"))
        }
        Limit::Slots => Some("several slots together".to_owned()),
        Limit::Cycle => Some("no cycles".to_owned()),
        Limit::Vectors => Some("independent vectors".to_owned()),
        _ => Some("the allowed sets".to_owned()),
    }
}

impl<'a> PlaceRow<'a> {
    /// One for each project that has not withdrawn.
    fn of_projects(allocation: &'a Allocation) -> Vec<Self> {
        let (market, written) = (allocation.market(), &*allocation.market().written);
        let projects = Place::all(written).filter(|it| it.is_project() && !it.has_withdrawn());
        let row = |project: Place<'a>| Self {
            name: project.name(),
            supervisor: project.supervisor(),
            applicants: 0,
            first: 0,
            seats: (project.seats_in_all_periods() as usize)
                .min(allocation.matching.seats(Side::Right, owner_of(project))),
            minimum: if project.may_close() {
                0
            } else {
                project.minimum() * project.periods().count()
            },
            members: Vec::new(),
            lowest: None,
            quotas: BTreeMap::new(),
            sessions: Vec::new(),
        };
        let mut rows = BTreeMap::from_iter(projects.map(|project| (project.name(), row(project))));
        for pair in allocation.placements() {
            if let Some(row) = rows.get_mut(pair.names[Side::Right]) {
                row.members.push(pair.agents[Side::Left].index());
                row.lowest = row.lowest.max(pair.ranks[Side::Right]);
            }
        }
        for (item, rank) in market.present(Side::Left).flat_map(|it| applications(market, it)) {
            if let Some(row) = written.project(item).and_then(|name| rows.get_mut(name)) {
                row.applicants += 1;
                row.first += usize::from(rank == 1);
            }
        }
        rows.into_values().collect()
    }

    /// One for each right agent.
    fn all(matching: &'a Matching) -> Vec<Self> {
        let market = &matching.market;
        let place = |(id, members): (AgentId, Vec<Placement>)| Self {
            name: market.name(Side::Right, id),
            supervisor: None,
            applicants: 0,
            first: 0,
            seats: matching.seats(Side::Right, id),
            minimum: market.stated_minimum(id),
            members: members.iter().map(|pair| pair.agents[Side::Left].index()).collect(),
            lowest: members.iter().filter_map(|pair| pair.ranks[Side::Right]).max(),
            quotas: BTreeMap::new(),
            sessions: Vec::new(),
        };
        let mut places =
            Vec::from_iter(market.agents(Side::Right).zip(members_by_place(matching)).map(place));
        let attendance = attendance(matching);
        for place in constrained_places(market) {
            for at in place.periods() {
                let period = market.periods().get(at).map(String::as_str);
                let what = match (is_closed(market, place, &matching.timetable, at), period) {
                    (true, _) => format!("closed, below its minimum of {}", place.minimum()),
                    (false, Some(period)) if !place.is_supervisor() => attendance
                        .get(&(place.name(), period))
                        .map_or("nobody".to_owned(), |it| it.join(", ")),
                    _ => continue,
                };
                let project = (place.is_project() || period.is_none()).then_some(place.name());
                let title = Vec::from_iter(project.into_iter().chain(period)).join(", ");
                let row = &mut places[place.owner() as usize];
                row.sessions.push(format!("{title}: {what}"));
                // What is closed misses nothing.
                if place.may_close() && !place.is_project() {
                    row.minimum = 0;
                }
            }
        }
        // An applicant counts once for a supervisor, and also where it was not ranked in return.
        for agent in market.present(Side::Left) {
            let mut best_ranks = BTreeMap::new();
            for (item, rank) in applications(market, agent) {
                let best =
                    best_ranks.entry(market.written.partner(Side::Left, item)).or_insert(rank);
                *best = rank.min(*best);
            }
            for (place, rank) in best_ranks {
                places[place as usize].applicants += 1;
                places[place as usize].first += usize::from(rank == 1);
            }
        }
        places
    }
}
