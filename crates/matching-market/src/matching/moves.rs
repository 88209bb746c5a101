//! Who has lost a place of the earlier matching.

use std::collections::BTreeMap;
use std::fmt;

use market_files::phrases::{quoted, some};
use matching_plan::Timetable;

use crate::fill::Filling;
use crate::{AgentId, Filled, Market, Side};

/// An applicant who has lost a place of the matching to keep.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Move {
    /// Who moved.
    pub agent: AgentId,
    /// The places that it no longer has. One that it has in another period comes with the period.
    pub from: Vec<String>,
    /// Its new places. There may be none.
    pub to: Vec<String>,
}

pub(crate) fn moves_from_earlier(
    market: &Market,
    timetable: &Timetable,
    filling: &Filling,
) -> Vec<Move> {
    let matching = &timetable.pairs();
    let mut earlier: BTreeMap<AgentId, Vec<&str>> = BTreeMap::new();
    for (agent, place) in market.earlier.iter() {
        earlier.entry(*agent).or_default().push(place);
    }
    let only = |these: &[&str], others: &[&str]| {
        Vec::from_iter(
            these.iter().filter(|place| !others.contains(place)).map(ToString::to_string),
        )
    };
    let change = |(agent, before): (AgentId, Vec<&str>)| {
        let held =
            market.held_by(Side::Left, agent, matching).map(|pair| market.label(pair, Side::Right));
        let now = Vec::from_iter(held.chain(filling.pairs_of(agent).iter().map(Filled::place)));
        let mut change = Move { agent, from: only(&before, &now), to: only(&now, &before) };
        for pair in market.held_by(Side::Left, agent, matching) {
            let then = market.earlier_periods.binary_search_by_key(&pair, |it| it.0);
            let periods =
                then.ok().map(|at| market.earlier_periods[at].1).zip(timetable.period_of(pair));
            if let Some((then, now)) = periods.filter(|(then, now)| then != now) {
                let session = |at: usize| {
                    format!("{} ({})", market.label(pair, Side::Right), market.periods()[at])
                };
                change.from.push(session(then));
                change.to.push(session(now));
            }
        }
        Some(change).filter(|change| !change.from.is_empty())
    };
    earlier.into_iter().filter_map(change).collect()
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] =
            [&self.from, &self.to].map(|places| some(places.iter().map(|place| quoted(place))));
        write!(f, "from {from} to {}", if to.is_empty() { "no place" } else { &to })
    }
}
