//! Reserved seats on the waiting lists: who has a claim to one, and who is held back by those claims.

use super::seating::{Seating, Step, Trade};
use crate::{AgentId, Element, ElementSet, Side};

/// The claims to one place's unfilled reserved seats.
#[derive(Default)]
pub(super) struct Claims {
    /// Each would fill one more, and nothing but a lack of seats stands in its way.
    pub(super) pairs: ElementSet,
    /// How many seats they can fill together.
    seats: usize,
}

impl Seating<'_> {
    fn holds(&self, pair: Element) -> bool {
        self.seats_of(self.market.agent(pair, Side::Left))
            .iter()
            .any(|seat| seat.pair == Some(pair))
    }

    fn find_claims(&mut self, place: AgentId) -> Claims {
        let market = self.market;
        let Some(reserves) = market.reserves_of(Side::Right, place) else {
            return Claims::default();
        };
        let mut seating = reserves.seating_of(|pair| self.holds(pair));
        let mut pairs = ElementSet::new();
        for &pair in reserves.eligible() {
            if !self.holds(pair) && seating.could_fill(pair) {
                let steps = self.steps_to(pair, Trade::Worse);
                let can_move = steps.into_iter().any(|it| self.obstacles(&[it]).holdback.is_none());
                pairs.extend(can_move.then_some(pair));
            }
        }
        let seats = pairs.iter().filter(|&pair| seating.fill(pair)).count();
        Claims { pairs, seats }
    }

    pub(super) fn claims(&mut self, place: AgentId) -> &Claims {
        if !self.known_claims.contains_key(&place) {
            let claims = self.find_claims(place);
            self.known_claims.insert(place, claims);
        }
        &self.known_claims[&place]
    }

    /// Whether every seat of the pair's place that is free, or the next to become so, goes to others for a reserve.
    pub(super) fn is_reserved_for_others(&mut self, pair: Element) -> bool {
        let market = self.market;
        if market.reserves().is_none() {
            return false;
        }
        let place = market.place(pair);
        let free = (place.seats() as usize).saturating_sub(self.taken(place, 0));
        let claims = self.claims(market.agent(pair, Side::Right));
        claims.seats >= free.max(1) && !claims.pairs.contains(pair)
    }

    /// Whether a step leaves fewer of the applicant's own reserved seats filled.
    pub(super) fn empties_a_reserve(&self, Step { takes, gives_up }: Step) -> bool {
        let reserves = self.market.reserves_of(Side::Left, takes.applicant);
        let Some((reserves, given_up)) = reserves.zip(gives_up) else { return false };
        let is_held_after =
            |pair| Some(pair) == takes.pair || self.holds(pair) && Some(pair) != given_up.pair;
        reserves.seating_of(is_held_after).count()
            < reserves.seating_of(|pair| self.holds(pair)).count()
    }
}
