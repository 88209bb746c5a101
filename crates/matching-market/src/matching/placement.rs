//! A pair as every output shows it.

use matching_plan::Timetable;

use crate::{AgentId, Element, Filled, Market, Matching, PairNames, PlacedBy, Side};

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
    /// How it came about, unless the rule chose it.
    pub placed_by: Option<PlacedBy>,
    /// The agents. On the right of a project it is the supervisor.
    pub agents: [AgentId; 2],
    /// Its period, in a [`Matching`](crate::Matching) of a round that has them.
    pub period: Option<&'a str>,
}

impl<'a> From<Placement<'a>> for PairNames<'a> {
    fn from(
        Placement { names: [left, right], contract, period, placed_by, .. }: Placement<'a>,
    ) -> Self {
        Self { contract, period, placed_by, ..Self::of(left, right) }
    }
}

/// Both come in the left side's order.
pub(crate) fn merged_placements<'a>(
    market: &'a Market,
    pairs: impl Iterator<Item = Element> + Clone,
    timetable: Option<&'a Timetable>,
    filled: &'a [Filled],
) -> impl Iterator<Item = Placement<'a>> + Clone {
    let (mut pairs, mut filled) = (pairs.peekable(), filled.iter().peekable());
    std::iter::from_fn(move || {
        let next = pairs.peek().map(|&pair| market.agent(pair, Side::Left));
        match filled.next_if(|filled| next.is_none_or(|agent| filled.agent(Side::Left) < agent)) {
            Some(filled) => Some(filled_placement(market, filled)),
            None => pairs.next().map(|pair| placement(market, pair, timetable)),
        }
    })
}

pub(crate) fn placement<'a>(
    market: &'a Market,
    pair: Element,
    timetable: Option<&Timetable>,
) -> Placement<'a> {
    Placement {
        period: timetable.and_then(|timetable| market.period_of(pair, timetable)),
        names: Side::BOTH.map(|side| market.label(pair, side)),
        ranks: Side::BOTH.map(|side| market.listed_rank(pair, side)),
        contract: market.contract(pair),
        placed_by: placed_by(market, pair, timetable),
        agents: Side::BOTH.map(|side| market.agent(pair, side)),
    }
}

/// An announced pair keeps the mark `filled`, so that its letter stays the same.
pub(crate) fn placed_by(
    market: &Market,
    pair: Element,
    timetable: Option<&Timetable>,
) -> Option<PlacedBy> {
    if market.core().fixed().contains(pair) {
        return Some(PlacedBy::Fixed);
    }
    let announced = market.announced.as_ref()?.get(&pair);
    match announced
        .filter(|seat| timetable.is_none_or(|it| it.period_of(pair) == Some(seat.period)))
    {
        Some(seat) => seat.placed_by.filter(|&mark| mark == PlacedBy::Filled),
        None => Some(PlacedBy::WaitingList),
    }
}

fn filled_placement<'a>(market: &'a Market, filled: &'a Filled) -> Placement<'a> {
    let agents = Side::BOTH.map(|side| filled.agent(side));
    let names = [market.name(Side::Left, agents[Side::Left]), filled.place()];
    let (ranks, period) = (filled.ranks, market.periods().get(filled.period).map(String::as_str));
    Placement { names, ranks, contract: None, placed_by: Some(PlacedBy::Filled), agents, period }
}

/// Every pair, be it chosen, fixed or filled in, in the left side's order.
pub(crate) fn placements_of(matching: &Matching) -> impl Iterator<Item = Placement<'_>> + Clone {
    merged_placements(
        &matching.market,
        matching.pairs.iter(),
        Some(&matching.timetable),
        &matching.filling.pairs,
    )
}

/// The pairs of each right agent: its own best first, and then those filled in.
pub(crate) fn members_by_place(matching: &Matching) -> Vec<Vec<Placement<'_>>> {
    let Matching { market, pairs, filling, .. } = matching;
    let own = |agent| {
        market
            .held_by(Side::Right, agent, pairs)
            .map(|pair| placement(market, pair, Some(&matching.timetable)))
    };
    let mut members =
        Vec::from_iter(market.agents(Side::Right).map(|agent| Vec::from_iter(own(agent))));
    for pair in &filling.pairs {
        members[pair.agent(Side::Right).index()].push(filled_placement(market, pair));
    }
    if !market.constraints.shared_loads.is_empty() {
        for pair in members.concat() {
            let project = crate::Place::project(&market.written, pair.names[Side::Right]);
            for supervisor in project.into_iter().flat_map(crate::Place::co_supervisors) {
                // Only the first supervisor has ranked the student.
                let ranks = [pair.ranks[Side::Left], None];
                members[supervisor.owner() as usize].push(Placement { ranks, ..pair });
            }
        }
    }
    members
}
