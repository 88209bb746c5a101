//! The checks of the efficient rules. They ask for circuits of the final matching, and follow no pointers.
//!
//! Call a pair *desired* if its applicant prefers it to their seat. Suppose that another matching harms nobody, and take the
//! earliest applicant whom it moves. Under `ttc`, their desired pairs are spanned by earlier seats, which stay, so they cannot
//! move. Under `eadam` every desired pair is spanned, so some new pair must replace their seat, and its applicant is earlier still.

use matroid_core::change::IndependentSet;
use matroid_core::{Agent, AgentId, Element};

use super::{Rights, can_take};
use crate::{Certificate, Flaw, Level, Market, Rule, Side};

/// The step of those who have no seat, under `eadam`.
const BEFORE_ALL: Level = -1;

/// What the certificate says of each applicant: the position of their seat in their list, and its step.
struct Outcomes<'a> {
    market: &'a Market,
    seats: Vec<Option<(usize, Level)>>,
}

impl<'a> Outcomes<'a> {
    fn new(market: &'a Market, certificate: &Certificate) -> Self {
        let mut seats = vec![None; market.side(Side::Left).agents().len()];
        for &(pair, step) in certificate.chosen() {
            let (applicant, position) = market.side(Side::Left).locate(pair);
            seats[applicant.index()] = Some((position, step));
        }
        Self { market, seats }
    }

    fn applicant(&self, pair: Element) -> AgentId {
        self.market.side(Side::Left).locate(pair).0
    }

    fn step_of(&self, applicant: AgentId) -> Option<Level> {
        Some(self.seats[applicant.index()]?.1)
    }

    fn is_desired(&self, pair: Element) -> bool {
        let (applicant, position) = self.market.side(Side::Left).locate(pair);
        self.seats[applicant.index()].is_none_or(|(own, _)| position < own)
            && can_take(self.market.side(Side::Left).agent(applicant), position)
    }

    /// Goes down a place's list, and shows each desired pair with its position and the seats that it could replace.
    fn for_each_desired(
        &self,
        place: Agent,
        certificate: &Certificate,
        mut visit: impl FnMut(Element, usize, &[Seat]) -> Result<(), Flaw>,
    ) -> Result<(), Flaw> {
        let seat = |position: Element| Seat {
            position: position.index(),
            step: self
                .step_of(self.applicant(place.list()[position.index()]))
                .unwrap_or(BEFORE_ALL),
        };
        let held = Vec::from_iter(place.share(certificate.matching()));
        let mut set: Box<dyn IndependentSet> = place.matroid().empty_set();
        held.iter().for_each(|&position| _ = set.add(position));
        // In a full plain capacity every seat can be replaced, and only the extreme ones can fail a test.
        let extremes = place.plain_capacity().filter(|&seats| seats == held.len()).map(|_| {
            let seats = held.iter().copied().map(seat);
            let by_step =
                [seats.clone().min_by_key(|it| it.step), seats.clone().max_by_key(|it| it.step)];
            Vec::from_iter(by_step.into_iter().flatten().chain(seats.max_by_key(|it| it.position)))
        });
        for (position, &pair) in place.list().iter().enumerate().filter(|it| self.is_desired(*it.1))
        {
            if let Some(seats) = &extremes {
                visit(pair, position, seats)?;
                continue;
            }
            let circuit = set.circuit(Element::new(position)).ok_or(Flaw::Unserved(pair))?;
            let others = circuit.iter().copied().filter(|it| it.index() != position);
            visit(pair, position, &Vec::from_iter(others.map(seat)))?;
        }
        Ok(())
    }
}

/// A pair of the matching, by its position in its place's list.
#[derive(Clone, Copy)]
struct Seat {
    position: usize,
    step: Level,
}

/// Down to the first applicant who does not waive, each desired pair that could replace a seat is of someone who
/// was settled before it. That applicant is outranked by the seat, and nobody does worse than under `stable`.
pub(super) fn eadam(
    market: &Market,
    rights: &Rights,
    certificate: &Certificate,
) -> Result<(), Flaw> {
    let outcomes = Outcomes::new(market, certificate);
    for place in market.side(Side::Right).agents() {
        let mut is_guarded = vec![false; place.list().len()];
        outcomes.for_each_desired(place, certificate, |pair, position, seats| {
            let applicant = outcomes.applicant(pair);
            let step = outcomes.step_of(applicant).unwrap_or(BEFORE_ALL);
            if seats.iter().any(|seat| !is_guarded[seat.position] && seat.step <= step) {
                return Err(Flaw::Unserved(pair));
            }
            if rights.no_waiver.contains(&applicant) {
                for seat in seats {
                    if seat.position > position {
                        return Err(Flaw::Priority(place.list()[seat.position]));
                    }
                    is_guarded[seat.position] = true;
                }
            }
            Ok(())
        })?;
    }
    let stable = crate::solve(market, Rule::Stable, Side::Left).or(Err(Flaw::Rule))?;
    stable.check(market)?;
    let lost = stable.matching().iter().find(|&pair| outcomes.is_desired(pair));
    lost.map_or(Ok(()), |pair| Err(Flaw::Unserved(pair)))
}

/// Each applicant's better pairs had ceased to fit before their step, and the places of each step point to its own applicants.
pub(super) fn ttc(market: &Market, rights: &Rights, certificate: &Certificate) -> Result<(), Flaw> {
    let outcomes = Outcomes::new(market, certificate);
    // An applicant leaves with their seat, or else with the step after which none of their pairs fits.
    let mut leaves_at =
        Vec::from_iter(outcomes.seats.iter().map(|it| it.map_or(BEFORE_ALL, |it| it.1)));
    for place in market.side(Side::Right).agents() {
        outcomes.for_each_desired(place, certificate, |pair, _, seats| {
            let applicant = outcomes.applicant(pair);
            let spanned_at = seats.iter().map(|seat| seat.step).max().unwrap_or(BEFORE_ALL);
            if outcomes.step_of(applicant).is_some_and(|own| own <= spanned_at) {
                return Err(Flaw::Unserved(pair));
            }
            leaves_at[applicant.index()] = spanned_at.max(leaves_at[applicant.index()]);
            Ok(())
        })?;
    }
    let mut by_step = certificate.chosen().to_vec();
    by_step.sort_unstable_by_key(|&(_, step)| step);
    let places = market.side(Side::Right);
    let mut orders =
        Vec::from_iter(places.agents().map(|it| (rights.orders_of(it.id())[0], it.list())));
    let (mut common, mut is_pointed_to) = (&rights.common_order[..], vec![false; leaves_at.len()]);
    for (pair, step) in by_step {
        let has_left =
            |applicant: AgentId| leaves_at.get(applicant.index()).is_none_or(|&at| at < step);
        let place = places.locate(pair).0;
        let (own, list) = &mut orders[place.index()];
        let shares_the_order = place.index() < rights.orders.len();
        let favourite = first_staying(own, has_left)
            .or_else(|| first_staying(&mut common, has_left).filter(|_| shares_the_order))
            .or_else(|| {
                first_staying(list, |it| has_left(outcomes.applicant(it)))
                    .map(|it| outcomes.applicant(it))
            });
        let is_on_the_cycle = favourite.is_some_and(|favourite| {
            outcomes.step_of(favourite) == Some(step)
                && !std::mem::replace(&mut is_pointed_to[favourite.index()], true)
        });
        if !is_on_the_cycle {
            return Err(Flaw::Priority(pair));
        }
    }
    Ok(())
}

/// Drops those who have left from the front of an order, and gives the next.
fn first_staying<T: Copy>(order: &mut &[T], has_left: impl Fn(T) -> bool) -> Option<T> {
    *order = &order[order.iter().take_while(|&&it| has_left(it)).count()..];
    order.first().copied()
}
