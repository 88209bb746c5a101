//! Who waits for a free seat, which places there are, and each one's claim on each.
//!
//! Both are numbered by the lottery, or in file order without a lottery, wherever nothing else tells them
//! apart. No later step sees a name or a row, so equals have equal odds.

use std::cmp::Reverse;
use std::ops::Deref;

use foldhash::{HashMap, HashMapExt};
use market_files::message;
use matching_plan::Timetable;

use super::filled::Filled;
use crate::market::places::{is_closed, owner_of, with_supervisors};
use crate::{AgentId, ElementSet, Error, Market, Place, Side};

/// The period to fill. A round without periods has one.
pub(super) struct Period<'a> {
    pub(super) number: usize,
    pub(super) timetable: &'a Timetable,
    /// What was filled in during the earlier ones.
    pub(super) filled: &'a [Filled],
}

impl Period<'_> {
    pub(super) fn matching(&self) -> &ElementSet {
        &self.timetable.periods()[self.number]
    }
}

/// An applicant without a pair in the period.
pub(super) struct Person {
    pub(super) agent: AgentId,
    /// Whether it has a minimum of its own, or was displaced.
    pub(super) is_needy: bool,
    /// Its place in the matching to keep.
    pub(super) earlier: Option<usize>,
    /// Those of one *kind* are in the same groups of every quota.
    pub(super) kind: usize,
    /// Its tier in the places' common order, if they have one.
    tier: u32,
    is_silent: bool,
}

/// A person's claim on a place. The lower one wins, field by field, and the lottery decides between equals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim {
    has_no_minimum: bool,
    is_new_here: bool,
    priority: Reverse<u32>,
    /// By this place's own list, unless a common order stands in for it.
    rank: u32,
    tier: u32,
    is_silent: bool,
}

const UNRANKED: u32 = u32::MAX;

/// A quota of the right side, and one of its groups.
pub(super) type Group = (usize, usize);

/// Keeping groups apart is a quota of 1, with this number.
pub(super) const APART: usize = usize::MAX;

/// The people, best claim first at a place that knows none of them.
pub(super) struct People {
    all: Vec<Person>,
    numbers: HashMap<AgentId, usize>,
    /// The groups of each kind.
    pub(super) kinds: Vec<Vec<Group>>,
    /// The rank that a right agent's list gives a person.
    ranks: HashMap<(u32, usize), u32>,
    /// A person's points of priority at a right agent.
    priorities: HashMap<(u32, usize), u32>,
    has_common_order: bool,
    /// For each place, those whose claim there is better than elsewhere, best first.
    favoured: Vec<Vec<usize>>,
    owners: Vec<u32>,
}

impl Deref for People {
    type Target = [Person];

    fn deref(&self) -> &[Person] {
        &self.all
    }
}

pub(super) fn groups_of(market: &Market, agent: AgentId) -> Vec<Group> {
    let (name, mut groups) = (market.name(Side::Left, agent), Vec::new());
    for (at, quota) in market.written.round.quotas.iter().enumerate() {
        if quota.side == Side::Right {
            groups.extend(quota.groups_of(name).iter().map(|&group| (at, group)));
        }
    }
    groups.extend(
        market.constraints.apart.get(&agent).into_iter().flatten().map(|&group| (APART, group)),
    );
    groups
}

impl People {
    pub(super) fn new(market: &Market, period: &Period, places: &[Place]) -> Self {
        let (round, left) = (&market.written.round, market.core.side(Side::Left));
        let (now, mut held) =
            (left.counts(period.matching()), left.counts(&period.timetable.pairs()));
        period.filled.iter().for_each(|pair| held[pair.agent.index()] += 1);
        let is_waiting = |&agent: &AgentId| {
            now[agent.index()] == 0
                && market.attends(agent, period.number)
                && market.capacity(Side::Left, agent).is_none_or(|most| held[agent.index()] < most)
                && !market.has_withdrawn(Side::Left, agent)
        };
        let positions = HashMap::from_iter(places.iter().map(|place| place.id()).zip(0..));
        let earlier = |agent| {
            let mut own = market
                .earlier_seats(agent)
                .iter()
                .filter(|seat| seat.period.is_none_or(|it| it == period.number));
            own.find_map(|seat| positions.get(&seat.place).copied())
        };
        // After an announcement, only the displaced have fewer seats than they had.
        let owed =
            |agent| if market.is_later_round() { market.earlier_seats(agent).len() } else { 0 };
        let (mut kinds, mut kind_with) = (Vec::new(), HashMap::new());
        let person = |agent: AgentId| Person {
            agent,
            is_needy: market.core.minimum(Side::Left, agent).max(owed(agent)) > held[agent.index()],
            earlier: earlier(agent),
            kind: *kind_with.entry(groups_of(market, agent)).or_insert_with_key(|groups| {
                kinds.push(groups.clone());
                kinds.len() - 1
            }),
            tier: round.order.get(agent.index()).copied().flatten().unwrap_or(UNRANKED),
            is_silent: market.is_unanswered(agent),
        };
        let waiting = market.by_ticket(Side::Left).into_iter().filter(is_waiting);
        let mut all = Vec::from_iter(waiting.map(person));
        all.sort_by_key(|person| (!person.is_needy, person.tier, person.is_silent));

        let numbers = all.iter().map(|person| person.agent).zip(0..).collect();
        let mut this = Self {
            all,
            numbers,
            kinds,
            ranks: HashMap::new(),
            priorities: HashMap::new(),
            has_common_order: round.has_common_order(),
            favoured: Vec::new(),
            owners: places.iter().map(|place| place.owner()).collect(),
        };
        this.read_the_places_lists(market);
        this
    }

    fn read_the_places_lists(&mut self, market: &Market) {
        let mut ranked = vec![Vec::new(); market.agents(Side::Right).len()];
        for owner in market.agents(Side::Right) {
            for (item, rank) in market.entries(Side::Right, owner) {
                let agent = AgentId::new(market.written.partner(Side::Right, item) as usize);
                let Some(person) = self.number(agent) else { continue };
                self.ranks.entry((owner.index() as u32, person)).or_insert(rank as u32);
                ranked[owner.index()].extend((!self.has_common_order).then_some(person));
            }
        }
        for (&[applicant, owner], &points) in market.written.round.priorities.iter().flatten() {
            let Some(person) = self.number(AgentId::new(applicant as usize)) else { continue };
            self.priorities.insert((owner, person), points);
            ranked[owner as usize].extend((points > 0).then_some(person));
        }
        let mut favoured =
            Vec::from_iter(self.owners.iter().map(|&owner| ranked[owner as usize].clone()));
        for (number, person) in self.all.iter().enumerate() {
            person.earlier.into_iter().for_each(|place| favoured[place].push(number));
        }
        for (place, people) in favoured.iter_mut().enumerate() {
            people.sort_by_cached_key(|&person| (self.claim(person, place), person));
            people.dedup();
        }
        self.favoured = favoured;
    }

    pub(super) fn number(&self, agent: AgentId) -> Option<usize> {
        self.numbers.get(&agent).copied()
    }

    fn rank(&self, person: usize, place: usize) -> Option<u32> {
        self.ranks.get(&(self.owners[place], person)).copied()
    }

    fn own_rank(&self, person: usize, place: usize) -> Option<u32> {
        self.rank(person, place).filter(|_| !self.has_common_order)
    }

    fn priority(&self, person: usize, place: usize) -> u32 {
        self.priorities.get(&(self.owners[place], person)).copied().unwrap_or(0)
    }

    pub(super) fn claim(&self, number: usize, place: usize) -> Claim {
        let person = &self.all[number];
        Claim {
            has_no_minimum: !person.is_needy,
            is_new_here: person.earlier != Some(place),
            priority: Reverse(self.priority(number, place)),
            rank: self.own_rank(number, place).unwrap_or(UNRANKED),
            tier: person.tier,
            is_silent: person.is_silent,
        }
    }

    pub(super) fn favoured(&self, place: usize) -> &[usize] {
        &self.favoured[place]
    }

    pub(super) fn is_favoured(&self, person: usize, place: usize) -> bool {
        self.all[person].earlier == Some(place)
            || self.priority(person, place) > 0
            || self.own_rank(person, place).is_some()
    }

    pub(super) fn pair(
        &self,
        market: &Market,
        person: usize,
        at: usize,
        place: Place,
        period: usize,
    ) -> Filled {
        let agent = self.all[person].agent;
        let choice = market.entries(Side::Left, agent).find(|&(item, _)| place.is_reached_by(item));
        Filled {
            agent,
            owner: owner_of(place),
            id: place.id(),
            place: place.name().to_owned(),
            period,
            ranks: [choice.map(|(_, rank)| rank), self.rank(person, at).map(|rank| rank as usize)],
        }
    }
}

/// The places that run in the period, in the order of the lottery.
pub(super) fn running_places<'a>(
    market: &'a Market,
    period: &Period,
) -> Result<Vec<Place<'a>>, Error> {
    let written = &*market.written;
    if written.contracts.is_some() && !written.has_projects() {
        let cause = message!["`fill` makes up pairs, and this market names each of its contracts"];
        let error = Error::unsupported(cause).advise(message!["use `left-unlisted=last` instead"]);
        return Err(error.in_file(&written.origin.file));
    }
    let mut places = Vec::from_iter(Place::all(written));
    if let Some(tickets) = &market.tickets {
        let mut drawn = Vec::from_iter(
            tickets.of_places(written, written.place_names()).into_iter().zip(places),
        );
        drawn.sort_unstable_by_key(|&(position, _)| position);
        places = drawn.into_iter().map(|(_, place)| place).collect();
    }
    let closed = |place| is_closed(market, place, period.timetable, period.number);
    places.retain(|&place| {
        !place.has_withdrawn()
            && place.runs_in(period.number)
            && !with_supervisors(market, place.id()).any(closed)
    });
    Ok(places)
}
