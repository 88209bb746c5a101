//! What a round has beside its lists: fixed pairs, withdrawals, silence, and an earlier matching.

use std::collections::BTreeMap;
use std::fmt;

use matching_plan::Timetable;

use super::{Filled, Filling, Market, Matching};
use crate::base::{count, quoted, some};
use crate::{AgentId, Element, Side};

/// A left agent who has lost a place of the matching to keep.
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

impl Market {
    /// Whether an agent has [withdrawn](crate::Description::without).
    pub fn has_withdrawn(&self, side: Side, agent: AgentId) -> bool {
        self.written.round.withdrawn[side].contains(&(agent.index() as u32))
    }

    /// The left agents on the [roster](crate::Tables::roster) who sent no preferences and have not withdrawn.
    pub fn unanswered(&self) -> impl Iterator<Item = AgentId> + Clone {
        let silent = self.written.round.silent.iter().map(|&agent| AgentId::new(agent as usize));
        silent.filter(|&agent| !self.has_withdrawn(Side::Left, agent))
    }

    /// The [rank](Self::rank), unless the pair is fixed and this side did not list it.
    pub fn listed_rank(&self, pair: Element, side: Side) -> Option<usize> {
        (!self.unlisted[side].contains(pair)).then(|| self.rank(pair, side))
    }

    pub(super) fn moves_with(&self, timetable: &Timetable, filling: &Filling) -> Vec<Move> {
        let matching = &timetable.pairs();
        let mut earlier: BTreeMap<AgentId, Vec<&str>> = BTreeMap::new();
        for (agent, place) in self.earlier.iter() {
            earlier.entry(*agent).or_default().push(place);
        }
        let only = |these: &[&str], others: &[&str]| {
            Vec::from_iter(
                these.iter().filter(|place| !others.contains(place)).map(ToString::to_string),
            )
        };
        let change = |(agent, before): (AgentId, Vec<&str>)| {
            let held =
                self.held_by(Side::Left, agent, matching).map(|pair| self.label(pair, Side::Right));
            let now = Vec::from_iter(held.chain(filling.pairs_of(agent).iter().map(Filled::place)));
            let mut change = Move { agent, from: only(&before, &now), to: only(&now, &before) };
            for pair in self.held_by(Side::Left, agent, matching) {
                let then = self.earlier_periods.binary_search_by_key(&pair, |it| it.0);
                let periods =
                    then.ok().map(|at| self.earlier_periods[at].1).zip(timetable.period_of(pair));
                if let Some((then, now)) = periods.filter(|(then, now)| then != now) {
                    let session = |at: usize| {
                        format!("{} ({})", self.label(pair, Side::Right), self.periods()[at])
                    };
                    change.from.push(session(then));
                    change.to.push(session(now));
                }
            }
            Some(change).filter(|change| !change.from.is_empty())
        };
        earlier.into_iter().filter_map(change).collect()
    }

    /// The names of the agents and the projects that have withdrawn.
    pub(crate) fn withdrawn(&self) -> impl Iterator<Item = &str> {
        self.withdrawn_agents(Side::Left).chain(self.withdrawn_places())
    }

    /// The same, for the right side alone.
    pub(super) fn withdrawn_places(&self) -> impl Iterator<Item = &str> {
        let projects = self.written.round.closed_projects.iter().map(String::as_str);
        self.withdrawn_agents(Side::Right).chain(projects)
    }

    fn withdrawn_agents(&self, side: Side) -> impl Iterator<Item = &str> {
        self.written.round.withdrawn[side].iter().map(move |&agent| self.written.name(side, agent))
    }
}

impl Matching {
    /// A line for each thing that sets this round apart. A plain round has none.
    pub(super) fn remarks(&self) -> Vec<String> {
        const MOVES_SHOWN: usize = 30;
        let (Self { market, filling, moves, .. }, mut lines) = (self, Vec::new());
        let left = |agent| quoted(market.name(Side::Left, agent));
        let mut list = |what: &str, items: Vec<String>| {
            lines.extend(
                (!items.is_empty()).then(|| format!("{what}: {} ({})", items.len(), some(&items))),
            );
        };
        list("withdrawn", market.withdrawn().map(quoted).collect());
        let closed =
            self.closed().map(|(site, period)| quoted(&site.name) + &market.during(period));
        list("closed", closed.collect());
        list("did not answer", market.unanswered().map(left).collect());
        list("fixed", market.core.fixed().iter().map(|pair| market.describe(pair)).collect());
        let filled = |pair: &Filled| {
            format!("{} with {}", left(pair.agent(Side::Left)), quoted(pair.place()))
        };
        list(
            "filled in afterwards, outside the certificate",
            filling.pairs.iter().map(filled).collect(),
        );
        if !market.earlier.is_empty() {
            lines.push(format!("moved: {}", moves.len()));
            lines.extend(
                moves
                    .iter()
                    .take(MOVES_SHOWN)
                    .map(|change| format!("  {} {change}", left(change.agent))),
            );
            let more = moves.len().saturating_sub(MOVES_SHOWN);
            lines.extend(
                (more > 0).then(|| {
                    format!("  and {}, which a workbook lists", count(more, "other move"))
                }),
            );
        }
        lines
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] =
            [&self.from, &self.to].map(|places| some(places.iter().map(|place| quoted(place))));
        write!(f, "from {from} to {}", if to.is_empty() { "no place" } else { &to })
    }
}
