//! Why a side constraint keeps a pair out, and how to say so.

use market_files::phrases::{count, quoted, some};
use matching_plan::Demand;

use super::{Context, Missed, Reason};
use crate::market::places::{is_closed, pairs_at, with_supervisors};
use crate::{AgentId, Element, ElementSet, Place, Side};

impl<'a> Context<'a> {
    /// The reason for a pair that the plan allows in no matching.
    pub(super) fn ruled_out(self, pair: Element) -> Option<Reason> {
        let planned = self.planned?;
        let is_impossible = |side: Side| {
            let (agent, position) = planned.side(side).locate(pair);
            !planned
                .side(side)
                .agent(agent)
                .matroid()
                .is_independent(&ElementSet::from_iter([Element::new(position)]))
        };
        Side::BOTH.into_iter().any(is_impossible).then(|| match () {
            _ if self.closed_place(pair).is_some() => Reason::Closed,
            _ if !self.friends(pair).is_empty() => Reason::Together,
            _ if self.is_kept_apart(pair) => Reason::Apart,
            _ => Reason::Planned,
        })
    }

    /// The pair's supervisor or place, if it is closed in all its periods.
    pub(super) fn closed_place(self, pair: Element) -> Option<Place<'a>> {
        let market = self.market;
        let place = market.place(pair);
        let never_runs = |&place: &Place| {
            place.periods().all(|period| is_closed(market, place, self.timetable, period))
        };
        with_supervisors(market, place.id()).skip(1).chain([place]).find(never_runs)
    }

    /// The others in these groups with the pair's left agent.
    fn others(self, groups: &[Vec<u32>], pair: Element) -> Vec<AgentId> {
        let agent = self.market.agent(pair, Side::Left);
        let own = groups.iter().filter(|group| group.contains(&(agent.index() as u32)));
        let mut others = Vec::from_iter(own.flat_map(|group| self.market.members(group)));
        others.sort_unstable();
        others.dedup();
        others.retain(|&other| other != agent);
        others
    }

    /// The friends who would have to go there too, in some period in which the pair is possible.
    fn friends(self, pair: Element) -> Vec<AgentId> {
        let market = self.market;
        let mut friends = self.others(&market.written.side_constraints.together, pair);
        friends.retain(|&friend| market.periods_of_pair(pair).any(|at| market.attends(friend, at)));
        friends
    }

    fn is_kept_apart(self, pair: Element) -> bool {
        let (market, matching) = (self.market, self.pairs);
        let is_there = |&other: &AgentId| {
            let mut held = market.held_by(Side::Left, other, matching);
            held.any(|it| market.label(it, Side::Right) == market.label(pair, Side::Right))
        };
        self.market.periods().is_empty()
            && self.others(&market.written.side_constraints.apart, pair).iter().any(is_there)
    }
}

impl Missed<'_> {
    pub(super) fn by_a_side_constraint(&self, pair: Element) -> String {
        let (context, market) = (self.context, self.context.market);
        let [applicant, place] = Side::BOTH.map(|side| quoted(market.label(pair, side)));
        if market.is_out_of_period(pair) {
            return format!("{place} does not run in the periods that {applicant} attends");
        }
        if let Some(closed) = context.closed_place(pair) {
            let (minimum, pairs) = (closed.minimum(), pairs_at(market, closed));
            let (name, needed) = (quoted(closed.name()), count(minimum, "applicant"));
            return match pairs.len() < minimum {
                true => format!(
                    "{name} does not run: it needs {needed}, and only {} could go there",
                    pairs.len()
                ),
                false if context.planned.is_none() => {
                    format!("{name} does not run: it needs {needed}, and has none")
                }
                false => format!(
                    "{name} does not run: it needs {needed}, and the best plan that was found closes it"
                ),
            };
        }
        match self.reason {
            Reason::Together => {
                let friends = context.friends(pair);
                let whom = match context.anonymous {
                    true => count(friends.len(), "other"),
                    false => {
                        some(friends.iter().map(|&friend| quoted(market.name(Side::Left, friend))))
                    }
                };
                let can_go = |&friend: &AgentId| {
                    let mut own = market.partners(Side::Left, friend);
                    own.any(|(it, _)| {
                        market.label(it, Side::Right) == market.label(pair, Side::Right)
                    })
                };
                match friends.iter().all(can_go) {
                    true => format!(
                        "{applicant} stays together with {whom}, and the best plan that was found does not have them at {place}"
                    ),
                    false => format!(
                        "{applicant} stays together with {whom}, and {place} is not possible for all of them"
                    ),
                }
            }
            // Whom someone is kept from is not for others to read.
            Reason::Apart => format!("{place} has someone from whom {applicant} is kept apart"),
            _ if !market.periods().is_empty() => {
                "The best timetable that was found does not have this pair".to_owned()
            }
            _ => {
                let limited = |it: &&matching_plan::Wish| {
                    matches!(it.demand(), Demand::AtMost(_)) && it.pairs().contains(&pair)
                };
                match market.constraints.all.iter().any(|wish| limited(&wish)) {
                    true => format!(
                        "Several limits apply to {applicant} at {place}, and the best plan that was found gives the room under them to others"
                    ),
                    false => format!(
                        "The best plan that was found has no seat at {place} for {applicant}"
                    ),
                }
            }
        }
    }
}
