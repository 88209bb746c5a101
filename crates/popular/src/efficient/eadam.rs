//! EADAM on seats. The published form, which removes underdemanded places, can get stuck under matroids.
//!
//! A *claim* is a pair that its applicant prefers to their seat, and has not waived. Each open seat points to the best claim
//! that could replace it, and on to that applicant's seat. Those on a cycle exchange seats. A seat is settled once it has no
//! claim, or the best one is of a settled applicant who does not waive it. The result does not depend on the order of the work.

use matroid_core::change::IndependentSet;
use matroid_core::{AgentId, Budget, Element, ElementSet};

use super::{Rights, can_take};
use crate::{Error, Level, Market, Rule, Side};

struct Applicant {
    seat: Option<Element>,
    /// The pairs before this position of their list are claims. It is 0 once they waive.
    claims_end: usize,
    /// Whether the seat may still change.
    is_open: bool,
    on_the_path_at: Option<usize>,
}

struct Place<'a> {
    /// The positions that it holds. A plain capacity needs none, since any claim could replace any seat.
    held: Option<(ElementSet, Box<dyn IndependentSet + 'a>)>,
    /// No pair before this position is a claim. Claims only ever end.
    first_claim: usize,
    exchanges: u32,
}

/// An applicant on the path, with the best claim on their seat when their place had made so many exchanges.
struct Link {
    applicant: AgentId,
    claim: Option<(Element, u32)>,
}

struct Seats<'a> {
    market: &'a Market,
    rights: &'a Rights,
    applicants: Vec<Applicant>,
    places: Vec<Place<'a>>,
    settled: Vec<(Element, Level)>,
}

impl<'a> Seats<'a> {
    fn new(market: &'a Market, rights: &'a Rights, stable: &ElementSet) -> Result<Self, Error> {
        let mut applicants = Vec::new();
        for agent in market.side(Side::Left).agents() {
            let position = agent.list().iter().position(|&pair| stable.contains(pair));
            let keeps_priority = rights.no_waiver.contains(&agent.id());
            applicants.push(Applicant {
                seat: position.map(|at| agent.list()[at]),
                claims_end: position.unwrap_or(if keeps_priority { agent.list().len() } else { 0 }),
                is_open: position.is_some(),
                on_the_path_at: None,
            });
        }
        let mut places = Vec::new();
        for agent in market.side(Side::Right).agents() {
            let mut held = None;
            if agent.plain_capacity().is_none() {
                let positions = agent.share(stable).collect();
                let set = agent.matroid().independent_set(&positions)?;
                held = Some((positions, set));
            }
            places.push(Place { held, first_claim: 0, exchanges: 0 });
        }
        Ok(Self { market, rights, applicants, places, settled: Vec::new() })
    }

    fn seat_of(&self, applicant: AgentId) -> Element {
        self.applicants[applicant.index()].seat.expect("an open applicant has a seat")
    }

    fn place_of(&self, pair: Element) -> &Place<'a> {
        &self.places[self.market.side(Side::Right).locate(pair).0.index()]
    }

    /// Takes a pair out of its place's independent set, or puts it in.
    fn hold(&mut self, pair: Element, is_held: bool) -> Result<(), Error> {
        let (id, position) = self.market.side(Side::Right).locate(pair);
        let Some((positions, set)) = &mut self.places[id.index()].held else { return Ok(()) };
        let position = Element::new(position);
        if is_held {
            positions.insert(position);
            return set.add(position).then_some(()).ok_or(matroid_core::Error::BrokenOracle.into());
        }
        positions.remove(position);
        if !set.try_remove(position) {
            *set = self.market.side(Side::Right).agent(id).matroid().independent_set(positions)?;
        }
        Ok(())
    }

    /// The best claim that could replace a seat.
    fn best_claim(&mut self, seat: Element) -> Result<Option<Element>, Error> {
        self.hold(seat, false)?;
        let (left, right) = (self.market.side(Side::Left), self.market.side(Side::Right));
        let is_a_claim = |pair: Element| {
            let (applicant, position) = left.locate(pair);
            position < self.applicants[applicant.index()].claims_end
                && can_take(left.agent(applicant), position)
        };
        let id = right.locate(seat).0;
        let (list, Place { held, first_claim, .. }) =
            (right.agent(id).list(), &mut self.places[id.index()]);
        *first_claim += list[*first_claim..].iter().take_while(|&&pair| !is_a_claim(pair)).count();
        let best = (*first_claim..list.len()).find(|&at| {
            is_a_claim(list[at])
                && held.as_mut().is_none_or(|(_, set)| set.can_add(Element::new(at)))
        });
        self.hold(seat, true)?;
        Ok(best.map(|at| list[at]))
    }

    fn settle(&mut self, id: AgentId) {
        self.settled.push((self.seat_of(id), self.settled.len() as Level));
        let applicant = &mut self.applicants[id.index()];
        applicant.is_open = false;
        if !self.rights.no_waiver.contains(&id) {
            applicant.claims_end = 0;
        }
    }

    /// Gives each seat of a cycle to its claim. Each claim is the best for its seat, so the places stay within their matroids.
    fn exchange(&mut self, cycle: &[Link]) -> Result<(), Error> {
        for link in cycle {
            self.hold(self.seat_of(link.applicant), false)?;
        }
        for (claim, _) in cycle.iter().filter_map(|link| link.claim) {
            self.hold(claim, true)?;
            self.places[self.market.side(Side::Right).locate(claim).0.index()].exchanges += 1;
            let (id, position) = self.market.side(Side::Left).locate(claim);
            let applicant = &mut self.applicants[id.index()];
            (applicant.seat, applicant.claims_end) = (Some(claim), position);
        }
        Ok(())
    }

    fn cut(&mut self, path: &mut Vec<Link>, length: usize) {
        for link in path.drain(length..) {
            self.applicants[link.applicant.index()].on_the_path_at = None;
        }
    }

    /// Follows the claim on the last seat of the path.
    fn advance(&mut self, path: &mut Vec<Link>) -> Result<(), Error> {
        let last = path.len() - 1;
        let holder = path[last].applicant;
        self.applicants[holder.index()].on_the_path_at = Some(last);
        let best = self.best_claim(self.seat_of(holder))?;
        let best = best.map(|claim| (claim, self.market.side(Side::Left).locate(claim).0));
        let Some((claim, claimant)) = best.filter(|it| self.applicants[it.1.index()].is_open)
        else {
            self.settle(holder);
            self.cut(path, last);
            return Ok(());
        };
        path[last].claim = Some((claim, self.place_of(claim).exchanges));
        let Some(first) = self.applicants[claimant.index()].on_the_path_at else {
            path.push(Link { applicant: claimant, claim: None });
            return Ok(());
        };
        // Under a matroid, an exchange at a place can change the best claim on its other seats.
        let is_outdated = |link: &Link| {
            link.claim.is_some_and(|(claim, exchanges)| {
                let place = self.place_of(claim);
                place.held.is_some() && place.exchanges != exchanges
            })
        };
        match path[first..].iter().position(is_outdated) {
            Some(outdated) => self.cut(path, first + outdated + 1),
            None => {
                self.exchange(&path[first..])?;
                self.cut(path, first);
            }
        }
        Ok(())
    }
}

/// The pairs, each with its number in the order of settling.
pub(super) fn solve(
    market: &Market,
    rights: &Rights,
    budget: &mut Budget,
) -> Result<Vec<(Element, Level)>, Error> {
    let stable = crate::solve_within(market, Rule::Stable, Side::Left, budget)?;
    let (mut seats, mut path) = (Seats::new(market, rights, stable.matching())?, Vec::new());
    for applicant in market.side(Side::Left).agents().map(|agent| agent.id()) {
        while seats.applicants[applicant.index()].is_open {
            path.push(Link { applicant, claim: None });
            while !path.is_empty() {
                budget.spend(1)?;
                seats.advance(&mut path)?;
            }
        }
    }
    Ok(seats.settled)
}
