//! What a round has beside its lists: fixed pairs, withdrawals, silence, and an earlier matching.

use std::collections::BTreeMap;
use std::fmt;

use super::Market;
use crate::words::{count, quoted, some};
use crate::{AgentId, Element, ElementSet, Side};

/// A left agent who has lost a place of the [earlier matching](Market::keep).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Move {
    /// Who moved.
    pub agent: AgentId,
    /// The places that it no longer has.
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

    /// Those who have lost a place of the [earlier matching](Self::keep), in order.
    pub fn moves(&self, matching: &ElementSet) -> Vec<Move> {
        let mut earlier: BTreeMap<AgentId, Vec<&str>> = BTreeMap::new();
        self.earlier
            .iter()
            .for_each(|(agent, place)| earlier.entry(*agent).or_default().push(place));
        let filled = self.filled(matching);
        let change = |(agent, before): (AgentId, Vec<&str>)| {
            let held = self
                .core()
                .side(Side::Left)
                .agent(agent)
                .list()
                .iter()
                .filter(|&&pair| matching.contains(pair));
            let own = filled.binary_search_by_key(&agent, |pair| pair.agent(Side::Left)).ok();
            let now = Vec::from_iter(
                held.map(|&pair| self.label(pair, Side::Right))
                    .chain(own.map(|at| filled[at].place())),
            );
            let only = |these: &[&str], others: &[&str]| {
                Vec::from_iter(
                    these.iter().filter(|place| !others.contains(place)).map(ToString::to_string),
                )
            };
            Some(Move { agent, from: only(&before, &now), to: only(&now, &before) })
                .filter(|change| !change.from.is_empty())
        };
        earlier.into_iter().filter_map(change).collect()
    }

    /// A line for each thing that sets this round apart. A plain round has none.
    pub(super) fn remarks(&self, matching: &ElementSet) -> Vec<String> {
        const MOVES_SHOWN: usize = 30;
        let (round, mut lines) = (&self.written.round, Vec::new());
        let left = |agent| quoted(self.name(Side::Left, agent));
        let mut list = |what: &str, items: Vec<String>| {
            lines.extend(
                (!items.is_empty()).then(|| format!("{what}: {} ({})", items.len(), some(&items))),
            );
        };
        let leavers = Side::BOTH.into_iter().flat_map(|side| {
            round.withdrawn[side]
                .iter()
                .map(move |&agent| self.written.sides[side].names.get(agent))
        });
        list(
            "withdrawn",
            leavers.chain(round.closed_projects.iter().map(String::as_str)).map(quoted).collect(),
        );
        list("did not answer", self.unanswered().map(left).collect());
        list("fixed", self.core().fixed().iter().map(|pair| self.describe(pair)).collect());
        let filled = self
            .filled(matching)
            .iter()
            .map(|pair| format!("{} with {}", left(pair.agent(Side::Left)), quoted(pair.place())));
        list("filled in afterwards, outside the certificate", filled.collect());
        if !self.earlier.is_empty() {
            let moves = self.moves(matching);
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
