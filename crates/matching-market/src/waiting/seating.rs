//! Who sits where, which moves an applicant would make, and what stands in their way.

use std::cmp::Reverse;

use foldhash::HashMap;
use market_letters::Holdback;
use market_model::place::PlaceId;
use matching_plan::Timetable;

use super::limits::Limits;
use super::reserves::Claims;
use crate::market::places::with_supervisors;
use crate::{AgentId, Element, ElementSet, Market, Matching, Place, Side};

/// A place in a period, for one applicant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Seat {
    pub(super) applicant: AgentId,
    pub(super) place: PlaceId,
    pub(super) period: usize,
    /// A seat that filling has just given has none.
    pub(super) pair: Option<Element>,
    /// The applicant's rank of it. One that they did not list comes last.
    pub(super) rank: usize,
}

impl Seat {
    pub(super) fn of(market: &Market, pair: Element, period: usize) -> Self {
        let (applicant, place) = (market.agent(pair, Side::Left), market.place(pair).id());
        let rank = market.listed_rank(pair, Side::Left).unwrap_or(usize::MAX);
        Self { applicant, place, period, pair: Some(pair), rank }
    }

    pub(super) fn session(self) -> (PlaceId, usize) {
        (self.place, self.period)
    }
}

/// An applicant takes a seat, and may give up another for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) takes: Seat,
    pub(super) gives_up: Option<Seat>,
}

/// Which of their seats an applicant would give up for another. A fixed pair is never given up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trade {
    /// One that they rank lower.
    Worse,
    /// For a friend's sake, also one that they rank equally.
    NoBetter,
    /// For a pair that the organiser has fixed.
    Any,
}

/// What stands in the way of some steps.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Obstacles {
    /// A place or its supervisor has too few free seats.
    pub(super) is_full: bool,
    pub(super) holdback: Option<Holdback>,
}

impl Obstacles {
    pub(super) fn are_none(self) -> bool {
        self == Self::default()
    }
}

pub(super) struct Seating<'a> {
    pub(super) market: &'a Market,
    /// Of each applicant.
    seats: Vec<Vec<Seat>>,
    /// For each right agent and project, in each period.
    taken: Vec<u32>,
    /// Likewise: whether it was announced as closed.
    is_cancelled: Vec<bool>,
    limits: Limits<'a>,
    /// Nobody waits for a place that they gave up, except to fill an empty period.
    pub(super) given_up: ElementSet,
    /// For the places that have been asked about since anyone last moved.
    pub(super) known_claims: HashMap<AgentId, Claims>,
}

impl<'a> Seating<'a> {
    /// Nobody has a seat yet. A place that may close stays closed outside these sessions.
    pub(super) fn new(market: &'a Market, running: impl Iterator<Item = (PlaceId, usize)>) -> Self {
        let periods = market.written.period_count();
        let may_close = |place: Place| std::iter::repeat_n(place.may_close(), periods);
        let is_cancelled =
            Vec::from_iter(Place::all_with_supervisors(&market.written).flat_map(may_close));
        let mut seating = Self {
            market,
            seats: vec![Vec::new(); market.agents(Side::Left).len()],
            taken: vec![0; is_cancelled.len()],
            is_cancelled,
            limits: Limits::new(market),
            given_up: ElementSet::new(),
            known_claims: HashMap::default(),
        };
        for (place, period) in running {
            for place in with_supervisors(market, place) {
                let session = seating.index(place, period);
                seating.is_cancelled[session] = false;
            }
        }
        seating
    }

    pub(super) fn of(matching: &'a Matching, given_up: ElementSet) -> Self {
        let market = &matching.market;
        let mut seats = Vec::new();
        for (period, pairs) in matching.timetable.periods().iter().enumerate() {
            seats.extend(pairs.iter().map(|pair| Seat::of(market, pair, period)));
        }
        seats.extend(matching.filled().iter().map(|pair| Seat {
            applicant: pair.agent(Side::Left),
            place: pair.id,
            period: pair.period,
            pair: None,
            rank: pair.ranks[Side::Left].unwrap_or(usize::MAX),
        }));
        let mut seating =
            Self { given_up, ..Self::new(market, seats.iter().map(|seat| seat.session())) };
        seats.into_iter().for_each(|seat| seating.sit(seat));
        seating
    }

    fn index(&self, place: Place, period: usize) -> usize {
        let number = match place.id() {
            PlaceId::Agent(agent) => agent as usize,
            PlaceId::Project(project) => self.market.agents(Side::Right).len() + project as usize,
        };
        number * self.market.written.period_count() + period
    }

    pub(super) fn taken(&self, place: Place, period: usize) -> usize {
        self.taken[self.index(place, period)] as usize
    }

    pub(super) fn seats_of(&self, applicant: AgentId) -> &[Seat] {
        &self.seats[applicant.index()]
    }

    pub(super) fn timetable(&self) -> Timetable {
        let mut periods = vec![ElementSet::new(); self.market.written.period_count()];
        self.seats.iter().flatten().for_each(|seat| periods[seat.period].extend(seat.pair));
        Timetable::new(periods)
    }

    fn count(&mut self, seat: Seat, is_held: bool) {
        for place in with_supervisors(self.market, seat.place) {
            let session = self.index(place, seat.period);
            self.taken[session] =
                if is_held { self.taken[session] + 1 } else { self.taken[session] - 1 };
        }
        if let Some(pair) = seat.pair {
            self.limits.count(pair, seat.period, is_held);
        }
    }

    pub(super) fn sit(&mut self, seat: Seat) {
        self.count(seat, true);
        self.known_claims.clear();
        self.seats[seat.applicant.index()].push(seat);
    }

    pub(super) fn leave(&mut self, seat: Seat) {
        self.count(seat, false);
        self.known_claims.clear();
        self.seats[seat.applicant.index()].retain(|&own| own != seat);
    }

    pub(super) fn make(&mut self, step: Step) {
        if let Some(seat) = step.gives_up {
            self.leave(seat);
            self.given_up.extend(seat.pair);
        }
        self.sit(step.takes);
    }

    /// Whether a place can have anyone at all in a period.
    pub(super) fn runs(&self, place: PlaceId, period: usize) -> bool {
        with_supervisors(self.market, place).all(|place| {
            place.runs_in(period)
                && place.seats_in(period) > 0
                && !self.is_cancelled[self.index(place, period)]
        })
    }

    /// Whether an applicant's own limits allow a step.
    pub(super) fn suits_the_applicant(&self, Step { takes, gives_up }: Step) -> bool {
        let (market, applicant) = (self.market, takes.applicant);
        let kept = self.seats_of(applicant).iter().filter(|&&seat| Some(seat) != gives_up);
        let has_a_clash =
            !market.periods().is_empty() && kept.clone().any(|seat| seat.period == takes.period);
        if has_a_clash
            || !market.attends(applicant, takes.period)
            || market
                .capacity(Side::Left, applicant)
                .is_some_and(|most| kept.clone().count() >= most)
        {
            return false;
        }
        let (number, left) = (applicant.index() as u32, market.core.side(Side::Left));
        let pairs = kept.chain([&takes]).filter_map(|seat| seat.pair);
        let is_independent = || {
            let positions = pairs.clone().map(|pair| Element::new(left.locate(pair).1));
            left.agent(applicant).matroid().is_independent(&positions.collect())
        };
        let mut crossing =
            market.written.side_constraints.limits[Side::Left].get(&number).into_iter().flatten();
        (!market.written.sides[Side::Left].constraints.contains_key(&number) || is_independent())
            && crossing.all(|limit| {
                let inside = pairs
                    .clone()
                    .filter(|&pair| limit.members.contains(&market.item(pair, Side::Left)));
                inside.count() <= limit.limit as usize
            })
    }

    /// The steps by which an applicant would take a pair if its place had room, with the greatest gain first.
    pub(super) fn steps_to(&self, pair: Element, trade: Trade) -> Vec<Step> {
        let (market, wanted) = (self.market, Seat::of(self.market, pair, 0));
        let seats = self.seats_of(wanted.applicant);
        let is_held = |seat: &Seat| seat.pair.map_or(seat.place == wanted.place, |own| own == pair);
        let is_listed =
            || wanted.rank != usize::MAX && !market.unlisted[Side::Right].contains(pair);
        if seats.iter().any(is_held)
            || trade != Trade::Any && !is_listed()
            || !self.limits.allow_alone(pair)
        {
            return Vec::new();
        }
        let would_trade = |seat: &Seat| match trade {
            _ if seat.pair.is_some_and(|own| market.core.fixed().contains(own)) => false,
            Trade::Worse => seat.rank > wanted.rank && !self.given_up.contains(pair),
            Trade::NoBetter => seat.rank >= wanted.rank,
            Trade::Any => true,
        };
        let mut steps = Vec::new();
        for period in (0..market.written.period_count()).filter(|&at| self.runs(wanted.place, at)) {
            let step = |gives_up| Step { takes: Seat { period, ..wanted }, gives_up };
            if self.suits_the_applicant(step(None)) {
                steps.push(step(None));
            } else {
                let trades = seats.iter().copied().filter(would_trade).map(|seat| step(Some(seat)));
                let keeps_the_reserves =
                    |&step: &Step| trade == Trade::Any || !self.empties_a_reserve(step);
                steps.extend(
                    trades
                        .filter(|&step| self.suits_the_applicant(step))
                        .filter(keeps_the_reserves),
                );
            }
        }
        steps.sort_by_key(|step| step.gives_up.map(|seat| (Reverse(seat.rank), seat.pair)));
        steps
    }

    /// A step with those by which the applicant's friends follow. `None` if one of them would not.
    pub(super) fn with_friends(&self, step: Step) -> Option<Vec<Step>> {
        let (market, mut steps) = (self.market, vec![step]);
        let friends_in = |seat: Seat| market.friends_in(step.takes.applicant, seat.period);
        // Nobody leaves a friend behind who cannot follow into the other period.
        if step.gives_up.is_some_and(|seat| !friends_in(seat).eq(friends_in(step.takes))) {
            return None;
        }
        let left_behind = step.gives_up.map(Seat::session);
        for friend in friends_in(step.takes) {
            let has =
                |session| self.seats_of(friend).iter().any(|seat| Some(seat.session()) == session);
            if has(Some(step.takes.session())) {
                continue;
            }
            let follows = |own: &Step| {
                own.takes.period == step.takes.period
                    && own.gives_up.map(Seat::session) == left_behind.filter(|_| has(left_behind))
            };
            let (pair, _) = market
                .partners(Side::Left, friend)
                .find(|it| market.place(it.0).id() == step.takes.place)?;
            steps.push(self.steps_to(pair, Trade::NoBetter).into_iter().find(follows)?);
        }
        Some(steps)
    }

    /// What keeps the places from allowing all these steps at once. It changes nothing.
    pub(super) fn obstacles(&mut self, steps: &[Step]) -> Obstacles {
        let count_all = |seating: &mut Self, is_made: bool| {
            for step in steps {
                step.gives_up.into_iter().for_each(|seat| seating.count(seat, !is_made));
                seating.count(step.takes, is_made);
            }
        };
        count_all(self, true);
        let obstacles = self.obstacles_once_made(steps);
        count_all(self, false);
        obstacles
    }

    fn obstacles_once_made(&self, steps: &[Step]) -> Obstacles {
        let sessions = |seat: Seat| {
            with_supervisors(self.market, seat.place).map(move |place| (place, seat.period))
        };
        let mut entered = steps.iter().flat_map(|step| sessions(step.takes));
        let is_full = entered
            .any(|(place, period)| self.taken(place, period) > place.seats_in(period) as usize);
        let by_a_limit = |&Step { takes, .. }: &Step| {
            let pair = takes.pair?;
            // A matroid includes the seats, so it tells nothing more about a full place.
            let by_a_matroid =
                || (!is_full && self.limits.is_dependent(pair)).then_some(Holdback::Quota);
            self.limits.exceeded_by(pair, takes.period).or_else(by_a_matroid)
        };
        // A place that may close can be left empty, and a move between its projects costs a supervisor nobody.
        let falls_short = |step: &Step| {
            step.gives_up.into_iter().flat_map(sessions).any(|(place, period)| {
                let taken = self.taken(place, period);
                taken < place.minimum()
                    && !(taken == 0 && place.may_close())
                    && !sessions(step.takes).any(|it| (it.0.id(), it.1) == (place.id(), period))
            })
        };
        let by_a_minimum = || steps.iter().any(falls_short).then_some(Holdback::Minimum);
        Obstacles { is_full, holdback: steps.iter().find_map(by_a_limit).or_else(by_a_minimum) }
    }

    /// Takes over which places were announced as closed. One that has only been left empty since is not.
    pub(super) fn cancel_as(&mut self, start: &Self) {
        self.is_cancelled.clone_from(&start.is_cancelled);
    }
}
