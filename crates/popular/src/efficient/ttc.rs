//! Top trading cycles, along one path at a time.
//!
//! A place gains a member only on a cycle through the applicant to whom it points. So while that applicant is on
//! the path, the pointers that lead to them stay valid, and each list is read once.

use matroid_core::change::IndependentSet;
use matroid_core::{AgentId, Budget, Element};

use super::{Rights, can_take};
use crate::{Error, Level, Market, Side};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    /// At this index of the path.
    OnThePath(usize),
    Gone,
}

struct Pointers<'a> {
    market: &'a Market,
    rights: &'a Rights,
    states: Vec<State>,
    held: Vec<Box<dyn IndependentSet + 'a>>,
    /// How much has been passed of each applicant's list, of each place's own order and its list, and of the common order.
    past_choices: Vec<usize>,
    past_applicants: Vec<[usize; 2]>,
    past_in_common: usize,
}

impl Pointers<'_> {
    /// An applicant's best pair that still fits.
    fn choice_of(&mut self, applicant: AgentId) -> Option<Element> {
        let (agent, places) =
            (self.market.side(Side::Left).agent(applicant), self.market.side(Side::Right));
        let past = &mut self.past_choices[applicant.index()];
        loop {
            let &pair = agent.list().get(*past)?;
            let (place, position) = places.locate(pair);
            if can_take(agent, *past) && self.held[place.index()].can_add(Element::new(position)) {
                return Some(pair);
            }
            *past += 1;
        }
    }

    /// The best remaining applicant of a place that someone points to.
    fn favourite_of(&mut self, place: AgentId) -> AgentId {
        let states = &self.states;
        let first_remaining = |past: &mut usize, at: &dyn Fn(usize) -> Option<AgentId>| loop {
            let applicant = at(*past)?;
            if states.get(applicant.index()).is_some_and(|&state| state != State::Gone) {
                return Some(applicant);
            }
            *past += 1;
        };
        let ([own, common], [past_own, past_listed]) =
            (self.rights.orders_of(place), &mut self.past_applicants[place.index()]);
        let (list, applicants) =
            (self.market.side(Side::Right).agent(place).list(), self.market.side(Side::Left));
        first_remaining(past_own, &|at| own.get(at).copied())
            .or_else(|| first_remaining(&mut self.past_in_common, &|at| common.get(at).copied()))
            .or_else(|| {
                first_remaining(past_listed, &|at| Some(applicants.locate(*list.get(at)?).0))
            })
            .expect("the applicant who points to it is on its list")
    }
}

/// The pairs, each with the number of its cycle.
pub(super) fn solve(
    market: &Market,
    rights: &Rights,
    budget: &mut Budget,
) -> Result<Vec<(Element, Level)>, Error> {
    let (applicants, places) = (market.side(Side::Left), market.side(Side::Right));
    let mut pointers = Pointers {
        market,
        rights,
        states: vec![State::Waiting; applicants.agents().len()],
        held: places.agents().map(|place| place.matroid().empty_set()).collect(),
        past_choices: vec![0; applicants.agents().len()],
        past_applicants: vec![[0; 2]; places.agents().len()],
        past_in_common: 0,
    };
    let (mut chosen, mut step, mut path) = (Vec::new(), 0, Vec::new());
    for start in applicants.agents().map(|agent| agent.id()) {
        path.extend((pointers.states[start.index()] == State::Waiting).then_some(start));
        while let Some(&last) = path.last() {
            budget.spend(1)?;
            pointers.states[last.index()] = State::OnThePath(path.len() - 1);
            let Some(choice) = pointers.choice_of(last) else {
                pointers.states[last.index()] = State::Gone;
                path.pop();
                continue;
            };
            let next = pointers.favourite_of(places.locate(choice).0);
            let State::OnThePath(first) = pointers.states[next.index()] else {
                path.push(next);
                continue;
            };
            for member in path.drain(first..) {
                let pair = applicants.agent(member).list()[pointers.past_choices[member.index()]];
                let (place, position) = places.locate(pair);
                pointers.held[place.index()].add(Element::new(position));
                pointers.states[member.index()] = State::Gone;
                chosen.push((pair, step));
            }
            step += 1;
        }
    }
    Ok(chosen)
}
