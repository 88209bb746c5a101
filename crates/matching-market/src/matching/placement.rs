//! A pair as every output shows it.

use matching_plan::Timetable;

use super::rows::{FILLED, FIXED};
use crate::market::Matching;
use crate::{AgentId, Element, ElementSet, Filled, Market, Side};

/// A pair as the files show it. Each array is for the left side and the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Placement<'a> {
    /// The agents' names, with a project in place of its supervisor.
    pub names: [&'a str; 2],
    /// The rank that each gave the pair, if it did.
    pub ranks: [Option<usize>; 2],
    /// The contract, if the market names any.
    pub contract: Option<&'a str>,
    /// `fixed` or `filled`, unless the rule chose it.
    pub placed_by: Option<&'static str>,
    /// The agents. On the right of a project it is the supervisor.
    pub agents: [AgentId; 2],
    /// Its period, in a [`Matching`](crate::Matching) of a round that has them.
    pub period: Option<&'a str>,
}

impl Market {
    /// The pairs of a set, in the left side's order.
    pub fn placements<'a>(
        &'a self,
        matching: &'a ElementSet,
    ) -> impl Iterator<Item = Placement<'a>> {
        self.merged(matching.iter(), None, &[])
    }

    /// Both come in the left side's order.
    pub(super) fn merged<'a>(
        &'a self,
        pairs: impl Iterator<Item = Element> + Clone,
        timetable: Option<&'a Timetable>,
        filled: &'a [Filled],
    ) -> impl Iterator<Item = Placement<'a>> + Clone {
        let (mut pairs, mut filled) = (pairs.peekable(), filled.iter().peekable());
        std::iter::from_fn(move || {
            let next = pairs.peek().map(|&pair| self.agent(pair, Side::Left));
            match filled.next_if(|filled| next.is_none_or(|agent| filled.agent(Side::Left) < agent))
            {
                Some(filled) => Some(self.filled_placement(filled)),
                None => pairs.next().map(|pair| self.placement(pair, timetable)),
            }
        })
    }

    pub(crate) fn placement(&self, pair: Element, timetable: Option<&Timetable>) -> Placement<'_> {
        Placement {
            period: timetable.and_then(|timetable| self.period_of(pair, timetable)),
            names: Side::BOTH.map(|side| self.label(pair, side)),
            ranks: Side::BOTH.map(|side| self.listed_rank(pair, side)),
            contract: self.contract(pair),
            placed_by: self.core().fixed().contains(pair).then_some(FIXED),
            agents: Side::BOTH.map(|side| self.agent(pair, side)),
        }
    }

    /// The name of a pair's period, if the round has any.
    pub(crate) fn period_of(&self, pair: Element, timetable: &Timetable) -> Option<&str> {
        self.periods().first()?;
        Some(&self.periods()[timetable.period_of(pair)?])
    }

    fn filled_placement<'a>(&'a self, filled: &'a Filled) -> Placement<'a> {
        let agents = Side::BOTH.map(|side| filled.agent(side));
        let names = [self.name(Side::Left, agents[Side::Left]), filled.place()];
        let (ranks, period) = (filled.ranks, self.periods().get(filled.period).map(String::as_str));
        Placement { names, ranks, contract: None, placed_by: Some(FILLED), agents, period }
    }

    /// Each column to [show](crate::reading::Role::Show) for a side: its heading, and its cell for the
    /// name that a [`Placement`] has.
    pub fn shown<'a>(
        &'a self,
        side: Side,
        name: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.written.round.shown[side]
            .iter()
            .map(move |column| (&*column.heading, column.get(name)))
    }
}

impl Matching {
    /// Every pair, be it chosen, fixed or filled in, in the left side's order.
    pub fn placements(&self) -> impl Iterator<Item = Placement<'_>> + Clone {
        self.market.merged(self.pairs.iter(), Some(&self.timetable), &self.filling.pairs)
    }

    /// The pairs of each right agent: its own best first, and then those filled in.
    pub(crate) fn members(&self) -> Vec<Vec<Placement<'_>>> {
        let Self { market, pairs, filling, .. } = self;
        let own = |agent| {
            market
                .held_by(Side::Right, agent, pairs)
                .map(|pair| market.placement(pair, Some(&self.timetable)))
        };
        let mut members =
            Vec::from_iter(market.agents(Side::Right).map(|agent| Vec::from_iter(own(agent))));
        for pair in &filling.pairs {
            members[pair.agent(Side::Right).index()].push(market.filled_placement(pair));
        }
        members
    }
}
