//! Giving each free seat to the first on its waiting list who fits, and so on with the seats that this frees.
//!
//! Every move gives someone a better seat or one more, and nobody a worse one, so the work ends.

use std::collections::BTreeSet;

use foldhash::HashMap;
use market_model::place::PlaceId;
use matching_plan::Timetable;

use super::lists::{Order, Turn};
use super::prospect::Prospect;
use super::seating::{Seating, Step, Trade};
use super::start::Start;
use crate::ErrorKind;
use crate::market::EarlierSeat;
use crate::market::places::owner_of;
use crate::{AgentId, Budget, Element, ElementSet, Error, Market, Place, Side};

/// What a later round leaves behind, beside its pairs.
#[derive(Debug)]
pub(crate) struct LaterRound {
    pub(crate) order: Order,
    pub(crate) given_up: ElementSet,
    /// The announced seats that are gone.
    pub(crate) displaced: Vec<EarlierSeat>,
}

/// The first on a waiting list who fits.
pub(super) struct Next {
    turn: Turn,
    pub(super) steps: Vec<Step>,
    /// Whether someone ahead is held back from a free seat.
    passes_someone: bool,
}

pub(super) struct Dealer<'a> {
    pub(super) seating: Seating<'a>,
    pub(super) order: Order,
    /// The places of each right agent: itself, or its projects.
    places_of: Vec<Vec<Place<'a>>>,
    /// The waiting lists that have been needed so far. They may hold some who no longer wait.
    lines: HashMap<PlaceId, Vec<Element>>,
}

pub(crate) fn hand_out(
    market: &Market,
    budget: &mut Budget,
) -> Result<(Timetable, LaterRound), Error> {
    let Start { seating, order, displaced } = Start::of(market)?;
    let mut dealer = Dealer::new(seating, order);
    dealer.seat_the_displaced();
    while dealer.sweep(budget)? {}
    let Dealer { seating, order, .. } = dealer;
    Ok((seating.timetable(), LaterRound { order, given_up: seating.given_up, displaced }))
}

impl<'a> Dealer<'a> {
    pub(super) fn new(seating: Seating<'a>, order: Order) -> Self {
        let mut places_of = vec![Vec::new(); seating.market.agents(Side::Right).len()];
        Place::all(&seating.market.written)
            .for_each(|place| places_of[place.owner() as usize].push(place));
        Self { seating, order, places_of, lines: HashMap::default() }
    }

    /// Gives the displaced the pick of the seats that are free now. Where several want one, its place's order decides.
    fn seat_the_displaced(&mut self) {
        let market = self.seating.market;
        let applicants = self.order.displaced.keys();
        let mut pairs = Vec::from_iter(
            applicants.flat_map(|&it| market.partners(Side::Left, it)).map(|it| it.0),
        );
        pairs.sort_by_cached_key(|&pair| {
            (market.rank(pair, Side::Left), Turn::by_priority(market, pair), pair)
        });
        for pair in pairs {
            if self.order.displaced[&market.agent(pair, Side::Left)].owed > 0
                && let Some(steps) =
                    Prospect::of(&mut self.seating, pair).and_then(|it| it.fitting_steps)
            {
                steps.into_iter().for_each(|step| self.make(step));
            }
        }
    }

    /// Takes the right agents in the order of their table, and comes back to each that frees a seat. A seat
    /// goes past someone who is held back only when nothing else can move, since another move may let
    /// them in. Says whether anyone moved, which may have lifted a minimum elsewhere.
    fn sweep(&mut self, budget: &mut Budget) -> Result<bool, Error> {
        let market = self.seating.market;
        let mut to_visit =
            BTreeSet::from_iter(market.agents(Side::Right).map(|owner| (false, owner)));
        let mut has_moved_anyone = false;
        self.lines.clear();
        while let Some((may_pass, owner)) = to_visit.pop_first() {
            budget.spend(1).map_err(|stop| Error::new(ErrorKind::Stopped, stop))?;
            let Some(next) = self.next_of(owner) else { continue };
            if next.passes_someone && !may_pass {
                to_visit.insert((true, owner));
                continue;
            }
            for step in next.steps {
                let freed =
                    step.gives_up.map(|seat| owner_of(Place::new(&market.written, seat.place)));
                to_visit.extend(freed.into_iter().chain([owner]).map(|owner| (false, owner)));
                self.make(step);
            }
            has_moved_anyone = true;
        }
        Ok(has_moved_anyone)
    }

    fn make(&mut self, step: Step) {
        let (market, applicant) = (self.seating.market, step.takes.applicant);
        self.seating.make(step);
        if let Some(loss) =
            self.order.displaced.get_mut(&applicant).filter(|_| step.gives_up.is_none())
        {
            loss.owed = loss.owed.saturating_sub(1);
            // Their turns have changed.
            for (pair, _) in market.partners(Side::Left, applicant) {
                self.lines.remove(&market.place(pair).id());
            }
        }
    }

    /// Among the projects of one supervisor, the supervisor's order decides.
    pub(super) fn next_of(&mut self, owner: AgentId) -> Option<Next> {
        let places = self.places_of[owner.index()].clone();
        places
            .into_iter()
            .filter_map(|place| self.next_at(place))
            .min_by_key(|next| next.turn.with_the_supervisor())
    }

    fn next_at(&mut self, place: Place) -> Option<Next> {
        let Self { seating, order, lines, .. } = self;
        let market = seating.market;
        // Someone who changes their contract with a place needs no free seat there.
        let is_full = place
            .periods()
            .all(|period| seating.taken(place, period) >= place.seats_in(period) as usize);
        if is_full && (place.is_project() || market.written.contracts.is_none()) {
            return None;
        }
        let waits = |&pair: &Element| !seating.steps_to(pair, Trade::Worse).is_empty();
        let line = lines.entry(place.id()).or_insert_with(|| order.line(market, place, waits));
        let mut passes_someone = false;
        for &pair in &*line {
            let Some(prospect) = Prospect::of(seating, pair) else { continue };
            if let Some(steps) = prospect.fitting_steps {
                return Some(Next { turn: order.turn(market, pair), steps, passes_someone });
            }
            passes_someone |= prospect.has_a_free_seat;
        }
        None
    }
}
