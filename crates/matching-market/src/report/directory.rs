//! Every applicant and place, in the compact form that the page's search reads.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::Serialize;

use crate::explain::{Limit, Reason};
use crate::{AgentId, Certificate, Error, Market, Side};

#[derive(Serialize)]
pub(super) struct Directory<'a> {
    /// The rules that are compared with the chosen one.
    rules: Vec<String>,
    /// Options and sentences. Each stands once, and people refer to it by its index.
    texts: Vec<String>,
    people: Vec<Person<'a>>,
    /// The most wanted first.
    pub(super) places: Vec<Place<'a>>,
}

/// The name, the options got and missed, what the other rules give, and any remark.
#[derive(Serialize)]
struct Person<'a>(&'a str, Vec<Line>, Vec<usize>, &'static str);

/// The option, its rank or 0, the partner's rank or 0, and the reason unless the person got it.
#[derive(Serialize)]
struct Line(usize, usize, usize, Option<usize>);

#[derive(Serialize)]
pub(super) struct Place<'a> {
    name: &'a str,
    applicants: usize,
    first: usize,
    seats: usize,
    minimum: usize,
    /// Indices of people, best first.
    members: Vec<usize>,
    lowest: Option<usize>,
    /// Each limit beyond the capacity, with the applicants that it turned away.
    quotas: BTreeMap<String, usize>,
}

impl<'a> Directory<'a> {
    pub(super) fn new(
        market: &'a Market,
        answers: &[Certificate],
        chosen: &Certificate,
    ) -> Result<Self, Error> {
        let others = || answers.iter().filter(|answer| answer.rule() != chosen.rule());
        let mut places: Vec<_> =
            market.agents(Side::Right).map(|id| Place::new(market, chosen, id)).collect();
        let mut numbers = HashMap::new();
        let mut number = |text: String| {
            let next = numbers.len();
            *numbers.entry(text).or_insert(next)
        };

        let unanswered: HashSet<AgentId> = market.unanswered().collect();
        let (mut explainer, mut people) = (market.explainer(chosen)?, Vec::new());
        for agent in market.core().side(Side::Left).agents() {
            let (explanation, mut lines) = (explainer.explain(Side::Left, agent.id()), Vec::new());
            for &pair in explanation.held() {
                let [own, theirs] =
                    Side::BOTH.map(|side| market.listed_rank(pair, side).unwrap_or(0));
                lines.push(Line(
                    number(market.option(pair, Side::Left).to_owned()),
                    own,
                    theirs,
                    None,
                ));
            }
            for pair in explanation.filled() {
                lines.push(Line(number(pair.place().to_owned()), 0, 0, None));
                places[pair.agent(Side::Right).index()].members.push(agent.id().index());
            }
            let remark = match () {
                _ if market.has_withdrawn(Side::Left, agent.id()) => "withdrawn",
                _ if explanation.filled().next().is_some() => "filled",
                _ if explanation
                    .held()
                    .iter()
                    .any(|&pair| market.core().fixed().contains(pair)) =>
                {
                    "fixed"
                }
                _ if unanswered.contains(&agent.id()) => "unanswered",
                _ => "",
            };
            for missed in explanation.missed() {
                let theirs = missed.standing().unwrap_or(0);
                lines.push(Line(
                    number(missed.option().to_owned()),
                    missed.rank(),
                    theirs,
                    Some(number(missed.to_string())),
                ));
                if let (Some(pair), Some(quota)) = (missed.pair(), quota(missed.reason())) {
                    *places[market.agent(pair, Side::Right).index()]
                        .quotas
                        .entry(quota)
                        .or_default() += 1;
                }
            }
            lines.sort_by_key(|line| line.1);
            let elsewhere = others().map(|answer| {
                let held = agent.list().iter().filter(|&&pair| answer.matching().contains(pair));
                let choice = |&pair| {
                    format!(
                        "{} (choice {})",
                        market.option(pair, Side::Left),
                        market.rank(pair, Side::Left)
                    )
                };
                number(Vec::from_iter(held.map(choice)).join(", "))
            });
            people.push(Person(
                market.name(Side::Left, agent.id()),
                lines,
                elsewhere.collect(),
                remark,
            ));
        }

        let mut texts = vec![String::new(); numbers.len()];
        numbers.into_iter().for_each(|(text, at)| texts[at] = text);
        let mut agents = market.agents(Side::Right);
        places.retain(|_| {
            agents.next().is_some_and(|agent| !market.has_withdrawn(Side::Right, agent))
        });
        places.sort_by_key(|place| std::cmp::Reverse((place.first, place.applicants)));
        Ok(Self { rules: others().map(super::rules::name).collect(), texts, people, places })
    }
}

/// The place's limit that turned the applicant away, if it is more than a capacity.
fn quota(reason: &Reason) -> Option<String> {
    let Reason::Outranked(barrier) = reason else { return None };
    let (names, most) = (barrier.names().join(", "), barrier.pairs().len() + barrier.fixed());
    match barrier.limit() {
        Limit::Capacity => None,
        Limit::Class => Some(format!("{names} (at most {most})")),
        Limit::Slots if names.is_empty() => Some("no slot fits".to_owned()),
        Limit::Slots if barrier.names().len() <= 3 => Some(format!("slot {names} (seats: {most})")),
        Limit::Slots => Some("several slots together".to_owned()),
        Limit::Cycle => Some("no cycles".to_owned()),
        Limit::Vectors => Some("independent vectors".to_owned()),
        _ => Some("the allowed sets".to_owned()),
    }
}

impl<'a> Place<'a> {
    fn new(market: &'a Market, answer: &Certificate, id: AgentId) -> Self {
        let list = market.core().side(Side::Right).agent(id).list().iter().copied();
        let mut held = list.clone().filter(|&pair| answer.matching().contains(pair));
        Self {
            name: market.name(Side::Right, id),
            applicants: list.len(),
            first: list.filter(|&pair| market.rank(pair, Side::Left) == 1).count(),
            seats: market.seats(Side::Right, id),
            minimum: market.core().minimum(Side::Right, id),
            members: held.clone().map(|pair| market.agent(pair, Side::Left).index()).collect(),
            lowest: held.next_back().map(|pair| market.rank(pair, Side::Right)),
            quotas: BTreeMap::new(),
        }
    }
}
