//! The places of a market with side constraints: their pairs, and whether they run.

use market_model::place::PlaceId;
use matching_plan::Timetable;

use crate::{AgentId, Element, Market, Place, Side};

/// The right agents and then any projects, without those that have withdrawn. In a market without
/// side constraints no place needs a look of its own, and there are none.
pub(crate) fn constrained_places(market: &Market) -> impl Iterator<Item = Place<'_>> + Clone {
    let all = Place::all_with_supervisors(&market.written).take_while(|_| market.constraints.exist);
    all.filter(|place| !place.has_withdrawn())
}

/// The right agent that is the place, or supervises it.
pub(crate) fn owner_of(place: Place) -> AgentId {
    AgentId::new(place.owner() as usize)
}

/// The possible pairs that count against the seats of one of the [`constrained_places`].
pub(crate) fn pairs_at<'a>(market: &'a Market, place: Place) -> &'a [Element] {
    match place.id() {
        PlaceId::Agent(agent) => match market.constraints.shared_loads.get(&agent) {
            Some(pairs) => pairs,
            None => market.core.side(Side::Right).agent(owner_of(place)).list(),
        },
        PlaceId::Project(project) => &market.constraints.project_pairs[project as usize],
    }
}

pub(crate) fn held_at(
    market: &Market,
    place: Place,
    timetable: &Timetable,
    period: usize,
) -> usize {
    pairs_at(market, place)
        .iter()
        .filter(|&&pair| timetable.periods()[period].contains(pair))
        .count()
}

/// Whether a place would run in the period, and is closed because it misses its minimum.
pub(crate) fn is_closed(
    market: &Market,
    place: Place,
    timetable: &Timetable,
    period: usize,
) -> bool {
    place.may_close() && place.runs_in(period) && held_at(market, place, timetable, period) == 0
}

/// Each place that is closed, with the period.
pub(crate) fn closed_sessions<'a>(
    market: &'a Market,
    timetable: &'a Timetable,
) -> impl Iterator<Item = (Place<'a>, usize)> {
    let closable = constrained_places(market).filter(|place| place.may_close());
    let sessions = closable.flat_map(|place| place.periods().map(move |period| (place, period)));
    sessions.filter(|&(place, period)| is_closed(market, place, timetable, period))
}

/// A place, and then any supervisors. A seat counts towards the limits of them all.
pub(crate) fn with_supervisors<'a>(
    market: &'a Market,
    place: PlaceId,
) -> impl Iterator<Item = Place<'a>> + Clone {
    let place = Place::new(&market.written, place);
    let supervisor =
        place.is_project().then(|| Place::new(&market.written, PlaceId::Agent(place.owner())));
    [place].into_iter().chain(supervisor).chain(place.co_supervisors())
}
