//! Where a later round starts: everyone in their announced seats, as far as those are still there.

use foldhash::HashSet;
use market_files::message;
use market_files::phrases::quoted;
use market_letters::Holdback;

use super::lists::{Loss, Order, Turn};
use super::seating::{Seat, Seating, Step, Trade};
use crate::market::EarlierSeat;
use crate::market::places::with_supervisors;
use crate::{AgentId, Element, Error, Key, Market, Place, PlacedBy, Side};

/// What a workbook calls the reason for a seat that an applicant gave up.
pub(crate) const GIVEN_UP: &str = "given-up";

pub(super) struct Start<'a> {
    pub(super) seating: Seating<'a>,
    pub(super) order: Order,
    /// The announced seats that are gone, applicant by applicant.
    pub(super) displaced: Vec<EarlierSeat>,
}

impl<'a> Start<'a> {
    /// The market must be that of a later round.
    pub(super) fn of(market: &'a Market) -> Result<Self, Error> {
        let announced = market.written.origin.announced.iter().flat_map(|it| &it.seats);
        let mut seating = Seating::new(market, announced.map(|seat| (seat.place, seat.period)));
        let released = seat_the_announced(&mut seating);
        let is_gone = |seat: &&EarlierSeat| {
            let mut own = seating.seats_of(seat.applicant).iter().chain(&released);
            !own.any(|own| (own.applicant, own.place) == (seat.applicant, seat.place))
        };
        let mut displaced = Vec::from_iter(
            market.earlier.iter().flat_map(|all| all.iter()).filter(is_gone).copied(),
        );
        let promised = seat_new_promises(&mut seating)?;
        displaced.retain(|seat| {
            !promised.contains(&seat.applicant) || lacks_a_seat(&seating, seat.applicant)
        });

        let order = order_with(market, &displaced);
        seating.given_up = given_up_earlier(market, &order).collect();
        Ok(Self { seating, order, displaced })
    }
}

fn lacks_a_seat(seating: &Seating, applicant: AgentId) -> bool {
    seating.seats_of(applicant).len() < seating.market.earlier_seats(applicant).len()
}

/// Seats the announced pairs in their places' order, with any reserved seats first, so that the last are displaced.
/// Returns the seats that their own applicants have no room for any more.
fn seat_the_announced(seating: &mut Seating) -> Vec<Seat> {
    let market = seating.market;
    let announced = market.announced.iter().flat_map(|all| all.iter());
    let mut seats = Vec::from_iter(
        announced.map(|(&pair, seat)| (pair, Seat::of(market, pair, seat.period), seat.placed_by)),
    );
    let is_fixed = |pair| market.core.fixed().contains(pair);

    // First each applicant's own limits: a fixed pair, announced or new, leaves less room for the others.
    seats.sort_unstable_by_key(|&(pair, seat, _)| {
        (seat.applicant, !is_fixed(pair), seat.rank, pair)
    });
    let mut released = Vec::new();
    for own in seats.chunk_by(|a, b| a.1.applicant == b.1.applicant) {
        let applicant = own[0].1.applicant;
        let fixed = market.held_by(Side::Left, applicant, market.core.fixed());
        let new_promises = fixed.filter(|&pair| own.iter().all(|it| it.0 != pair)).count();
        // With periods, which seat a new promise replaces depends on the period that it gets.
        let replaced = if market.periods().is_empty() { new_promises } else { 0 };
        let room = market
            .capacity(Side::Left, applicant)
            .map_or(own.len(), |most| most.saturating_sub(replaced));
        released.extend(own.iter().skip(room).map(|it| it.1));
    }
    let is_released = HashSet::from_iter(released.iter().map(|seat| seat.pair));
    seats.retain(|it| !is_released.contains(&it.1.pair));

    let of_places = market.reserves_on(Side::Right);
    let reserved =
        of_places.map(|it| it.filled(&market.core, &seats.iter().map(|it| it.0).collect()));
    seats.sort_by_cached_key(|&(pair, _, mark)| {
        let is_reserved = reserved.as_ref().is_some_and(|pairs| pairs.contains(pair));
        let is_filled = mark == Some(PlacedBy::Filled);
        (!is_fixed(pair), !is_reserved, is_filled, Turn::by_priority(market, pair), pair)
    });
    for (pair, seat, _) in seats {
        let has_another_period =
            fixed_period(market, pair).is_some_and(|period| period != seat.period);
        if has_another_period || seating.seats_of(seat.applicant).contains(&seat) {
            continue;
        }
        let steps =
            Vec::from_iter(with_friends(market, seat).map(|takes| Step { takes, gives_up: None }));
        let can_stay = seating.runs(seat.place, seat.period)
            && steps.iter().all(|&step| seating.suits_the_applicant(step))
            && seating.obstacles(&steps).are_none();
        steps.into_iter().filter(|_| can_stay).for_each(|step| seating.make(step));
    }
    released
}

/// An announced seat, and those that the applicant's friends have beside it. They stay or go together.
fn with_friends(market: &Market, seat: Seat) -> impl Iterator<Item = Seat> {
    let friends = market.friends_in(seat.applicant, seat.period);
    let pairs = friends.flat_map(|friend| market.partners(Side::Left, friend));
    let announced = pairs.filter_map(|(pair, _)| {
        Some(Seat::of(market, pair, market.announced.as_ref()?.get(&pair)?.period))
    });
    [seat].into_iter().chain(announced.filter(move |other| other.session() == seat.session()))
}

fn fixed_period(market: &Market, pair: Element) -> Option<usize> {
    let key = [market.agent(pair, Side::Left).index() as u32, market.item(pair, Side::Left)];
    market.written.side_constraints.fixed_periods.get(&key).copied()
}

/// Seats the fixed pairs that were not announced, as after an appeal, and returns their applicants.
/// They take nobody's seat. A minimum does not hold them back, since the organiser has decided.
fn seat_new_promises(seating: &mut Seating) -> Result<Vec<AgentId>, Error> {
    let (market, mut applicants) = (seating.market, Vec::new());
    for pair in market.core.fixed() {
        let applicant = market.agent(pair, Side::Left);
        if seating.seats_of(applicant).iter().any(|seat| seat.pair == Some(pair)) {
            continue;
        }
        let mut steps = seating.steps_to(pair, Trade::Any);
        steps.retain(|step| {
            fixed_period(market, pair).is_none_or(|period| period == step.takes.period)
        });
        let fits = |&step: &Step| {
            let obstacles = seating.obstacles(&[step]);
            !obstacles.is_full && obstacles.holdback.is_none_or(|it| it == Holdback::Minimum)
        };
        let step = steps.into_iter().find(fits).ok_or_else(|| no_room_for(seating, pair))?;
        seating.make(step);
        applicants.push(applicant);
    }
    Ok(applicants)
}

fn no_room_for(seating: &mut Seating, pair: Element) -> Error {
    let market = seating.market;
    let refusal =
        |why: String| Error::invalid(format!("{} cannot be fixed: {why}", market.describe(pair)));
    let steps = seating.steps_to(pair, Trade::Any);
    let Some(&step) = steps
        .iter()
        .find(|step| fixed_period(market, pair).is_none_or(|at| at == step.takes.period))
    else {
        return refusal("the place is closed or does not run then, or other fixed pairs leave the applicant no room".to_owned());
    };
    let period = step.takes.period;
    let mut limits = with_supervisors(market, step.takes.place);
    match limits.find(|&place| seating.taken(place, period) >= place.seats_in(period) as usize) {
        Some(full) => {
            let more = Key::CapacityOf.to(format_args!(
                "{}={}",
                full.name(),
                seating.taken(full, period) + 1
            ));
            refusal(format!("{} is full, and nobody loses an announced seat", quoted(full.name())))
                .advise(message!["add a seat with ", more])
        }
        None => refusal(
            "a quota is full there, or someone is there from whom the applicant is kept apart"
                .to_owned(),
        )
        .advise("raise that limit"),
    }
}

fn order_with(market: &Market, displaced: &[EarlierSeat]) -> Order {
    let mut order = Order::default();
    for seat in displaced {
        let place = Place::new(&market.written, seat.place);
        let entry =
            market.entries(Side::Left, seat.applicant).find(|&(item, _)| place.is_reached_by(item));
        let loss =
            order.displaced.entry(seat.applicant).or_insert(Loss { owed: 0, rank: usize::MAX });
        *loss =
            Loss { owed: loss.owed + 1, rank: loss.rank.min(entry.map_or(usize::MAX, |it| it.1)) };
    }
    order
}

/// The pairs that were given up in earlier rounds. Someone who is displaced may have theirs back.
fn given_up_earlier(market: &Market, order: &Order) -> impl Iterator<Item = Element> {
    let reasons = market.written.origin.announced.iter().flat_map(|announced| &announced.reasons);
    let given_up = reasons.filter(|(_, reason)| reason.kind == GIVEN_UP);
    let applicants = given_up.map(|(&(number, place), _)| (AgentId::new(number as usize), place));
    applicants.filter(|(applicant, _)| !order.displaced.contains_key(applicant)).filter_map(
        |(applicant, place)| {
            market
                .partners(Side::Left, applicant)
                .map(|it| it.0)
                .find(|&pair| market.place(pair).id() == place)
        },
    )
}
