//! Filling free seats with the left agents whom a matching leaves without a pair.
//!
//! Any such agent may go to any place, so the possible pairs are never written down. Each agent in
//! turn takes the emptiest place that allows it. If none does, a shortest chain of agents who were
//! filled in earlier makes room, which is matroid intersection and so places as many as can be.

mod seats;

use std::collections::VecDeque;

use seats::{Obstacle, Oracles, Seats};

use super::Market;
use crate::round::Target;
use crate::words::quoted;
use crate::{AgentId, ElementSet, Error, ErrorKind, Side};

/// A left agent who was given a free seat after the rule had run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Filled {
    agent: AgentId,
    owner: AgentId,
    place: String,
}

impl Filled {
    /// The agent on one side. On the right of a project it is the supervisor.
    pub fn agent(&self, side: Side) -> AgentId {
        [self.agent, self.owner][side]
    }

    /// What a matching shows for the right side: the agent's name, or the project.
    pub fn place(&self) -> &str {
        &self.place
    }
}

impl Market {
    /// Gives free seats to as many as possible of the left agents whom a matching leaves out, one
    /// each: first to those who sent preferences, and first in the places with the least share of
    /// their seats taken. Nobody moves, no constraint breaks, and no forbidden pair is used.
    ///
    /// The summary, the files and the explanations of this matching then have the
    /// [filled](Self::filled) pairs too. Its certificate and its votes do not.
    ///
    /// # Errors
    /// If the set is no matching, or the market names contracts that are no projects.
    pub fn fill(&mut self, matching: &ElementSet) -> Result<(), Error> {
        self.check_matching(matching)?;
        let oracles = Oracles::new(self, matching)?;
        let mut seats = Seats::new(self, matching, &oracles)?;
        let mut is_stuck = vec![false; seats.people()];
        for person in 0..seats.people() {
            let Some(emptiest) = seats.emptiest_first().next() else { break };
            if seats.take(person, emptiest) {
                continue;
            }
            let fitting = seats
                .emptiest_first()
                .find(|&place| matches!(seats.obstacle(person, place), Obstacle::None));
            if !fitting.is_some_and(|place| seats.take(person, place)) {
                make_room(&mut seats, person, &mut is_stuck);
            }
        }
        self.filling = (matching.clone(), seats.filled());
        Ok(())
    }

    /// The pairs that were [filled](Self::fill) in beside this matching, in the left side's order.
    pub fn filled(&self, matching: &ElementSet) -> &[Filled] {
        if !self.filling.1.is_empty() && self.filling.0 == *matching {
            &self.filling.1
        } else {
            &[]
        }
    }

    /// Checks pairs that a file marks as filled in, and takes them as the filling of this matching.
    pub(crate) fn refill(
        &mut self,
        matching: &ElementSet,
        pairs: &[(u32, Target)],
    ) -> Result<(), Error> {
        let oracles = Oracles::new(self, matching)?;
        let mut seats = Seats::new(self, matching, &oracles)?;
        for (agent, target) in pairs {
            if !seats.find(*agent, target).is_some_and(|(person, place)| seats.take(person, place))
            {
                let name = quoted(self.written.sides[Side::Left].names.get(*agent));
                let message = format!(
                    "the filled pair of {name} breaks a limit, is forbidden, or is not that agent's only one"
                );
                return Err(Error::new(ErrorKind::Infeasible, message));
            }
        }
        self.filling = (matching.clone(), seats.filled());
        Ok(())
    }
}

/// Searches breadth first for a chain in which each takes the seat of the next, and the last a free
/// one. Those whom a failed search has met can never be moved to any use, and are not met again.
fn make_room(seats: &mut Seats, newcomer: usize, is_stuck: &mut [bool]) {
    // Each person met, with the step of the one who would take its seat, and in which place.
    let mut steps = vec![(newcomer, None)];
    let (mut queue, mut opened) = (VecDeque::from([0]), std::collections::HashSet::new());
    while let Some(step) = queue.pop_front() {
        let person = steps[step].0;
        for place in (0..seats.places()).filter(|&place| seats.place_of(person) != Some(place)) {
            let holders = match seats.obstacle(person, place) {
                Obstacle::None => {
                    let back = |&(at, _): &(usize, usize)| steps[at].1;
                    let chain = std::iter::successors(Some((step, place)), back);
                    let moves = Vec::from_iter(chain.map(|(at, place)| (steps[at].0, place)));
                    steps.iter().for_each(|step| is_stuck[step.0] = false);
                    return seats.shift(&moves);
                }
                Obstacle::Limit(limit) if opened.insert(limit) => seats.within(limit).to_vec(),
                Obstacle::Circuit(holders) => holders,
                Obstacle::Limit(_) | Obstacle::Barred => continue,
            };
            for holder in holders
                .into_iter()
                .filter(|&holder| !std::mem::replace(&mut is_stuck[holder], true))
            {
                queue.push_back(steps.len());
                steps.push((holder, Some((step, place))));
            }
        }
    }
}
