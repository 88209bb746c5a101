//! The seats that a matching leaves free, and the limits on who may take them.

use foldhash::{HashMap, HashMapExt, HashSet};
use market_files::limits::UNLIMITED;
use market_model::constraint::Kind;
use market_model::place::PlaceId;
use matroid_core::{Element, ElementSet, Matroid};

use super::filled::Filled;
use super::people::{APART, Claim, Group, People, Period, groups_of, running_places};
use crate::market::matroids::{Boxed, Matroids};
use crate::market::places::with_supervisors;
use crate::{AgentId, Error, Market, Place, Side};

/// A constraint that is not laminar, on all the items that it mentions.
struct Oracle {
    matroid: Boxed,
    elements: HashMap<u32, Element>,
    held: ElementSet,
}

/// The oracle of each agent who has one.
pub(super) struct Oracles([HashMap<u32, Oracle>; 2]);

impl Oracles {
    pub(super) fn new(market: &Market, matching: &ElementSet) -> Result<Self, Error> {
        let mut all = [HashMap::new(), HashMap::new()];
        for side in Side::BOTH {
            let mut matroids = Matroids::new(&market.written, side);
            let constraints = market.written.sides[side].constraints.iter();
            for (&agent, kind) in constraints.filter(|found| !matches!(found.1, Kind::Laminar(_))) {
                let (matroid, items) = matroids.on_all_it_mentions(kind)?;
                let elements: HashMap<u32, Element> =
                    items.iter().copied().zip(Element::all(items.len())).collect();
                let list =
                    market.core().side(side).agent(AgentId::new(agent as usize)).list().iter();
                let held = list
                    .filter(|&&pair| matching.contains(pair))
                    .map(|&pair| elements[&market.item(pair, side)])
                    .collect();
                all[side].insert(agent, Oracle { matroid, elements, held });
            }
        }
        Ok(Self(all))
    }
}

/// Which seats count as free.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// Those that a project needs for its minimum.
    ProjectMinimums,
    /// Those that a right agent needs for its minimum.
    Minimums,
    Seats,
}

/// A number of seats that some pairs share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Limit {
    /// A group of a quota, in one place.
    Group(usize, Group),
    /// A right agent, and a class of its constraint.
    Class(u32, usize),
    Project(usize),
    Capacity(u32),
}

/// What keeps a person from a place.
pub(super) enum Obstacle {
    None,
    Barred,
    /// The smallest limit that is full.
    Limit(Limit),
    /// The people of whom one would have to leave.
    Circuit(Vec<usize>),
}

impl Obstacle {
    /// Whether another person of the same kind might not meet it.
    pub(super) fn is_personal(&self) -> bool {
        matches!(self, Self::Barred | Self::Circuit(_) | Self::Limit(Limit::Class(..)))
    }
}

#[derive(Default)]
struct Use {
    by_the_matching: u32,
    people: Vec<usize>,
}

/// Who sits where. No limit is ever exceeded.
pub(super) struct Seats<'a> {
    market: &'a Market,
    oracles: &'a Oracles,
    goal: Goal,
    people: People,
    places: Vec<Place<'a>>,
    place_of: Vec<Option<usize>>,
    /// Where each place stands in `places`.
    positions: HashMap<PlaceId, usize>,
    /// The contract that a person already has with a project.
    contracts: HashMap<(usize, usize), u32>,
    /// The classes that a right agent has each item in.
    classes: HashMap<(u32, u32), Vec<usize>>,
    uses: HashMap<Limit, Use>,
    /// Only a step that keeps groups whole may seat their members.
    admits_friends: bool,
    period: usize,
    /// For some people, their places in the other periods.
    elsewhere: HashMap<usize, Vec<String>>,
}

impl<'a> Seats<'a> {
    pub(super) fn new(
        market: &'a Market,
        period: &Period,
        oracles: &'a Oracles,
    ) -> Result<Self, Error> {
        let (matching, places) = (period.matching(), running_places(market, period)?);
        let people = People::new(market, period, &places);
        let mut elsewhere: HashMap<usize, Vec<String>> = HashMap::new();
        let other_pairs = period.timetable.pairs().difference(matching);
        let matched = other_pairs
            .iter()
            .map(|it| (market.agent(it, Side::Left), market.label(it, Side::Right)));
        for (agent, place) in matched.chain(period.filled.iter().map(|it| (it.agent, it.place()))) {
            if let Some(person) = people.number(agent) {
                elsewhere.entry(person).or_default().push(place.to_owned());
            }
        }
        let mut this = Self {
            market,
            oracles,
            goal: Goal::Seats,
            place_of: vec![None; people.len()],
            positions: places.iter().map(|place| place.id()).zip(0..).collect(),
            people,
            places,
            contracts: HashMap::new(),
            classes: HashMap::new(),
            uses: HashMap::new(),
            admits_friends: false,
            period: period.number,
            elsewhere,
        };
        this.index_constraints(matching);
        for pair in matching.iter() {
            let owner = market.agent(pair, Side::Right).index() as u32;
            let place = this.place_of_item(market.item(pair, Side::Left));
            let groups = groups_of(market, market.agent(pair, Side::Left));
            let item = Some(market.item(pair, Side::Right));
            for limit in Vec::from_iter(this.limits_of(&groups, item, owner, place)) {
                this.uses.entry(limit).or_default().by_the_matching += 1;
            }
        }
        Ok(this)
    }

    fn place_of_item(&self, item: u32) -> Option<usize> {
        self.positions.get(&Place::of_item(&self.market.written, item).id()).copied()
    }

    /// Notes the contracts and the classes of those who are matched or waiting.
    fn index_constraints(&mut self, matching: &ElementSet) {
        let (market, written) = (self.market, &self.market.written);
        let person = |agent: u32| self.people.number(AgentId::new(agent as usize));
        for (ends, contract) in written.contracts.iter().flat_map(|all| all.ends.iter().zip(0..)) {
            if let Some(person) = person(ends[Side::Left])
                && let Some(place) = self.place_of_item(contract)
            {
                self.contracts.insert((person, place), contract);
            }
        }
        let constrained = written.sides[Side::Right].constraints.keys();
        let owners = HashSet::from_iter(
            constrained.chain(written.side_constraints.limits[Side::Right].keys()),
        );
        if owners.is_empty() {
            return;
        }
        let owner = |pair| market.agent(pair, Side::Right).index() as u32;
        let held = HashSet::from_iter(
            matching.iter().map(|pair| (owner(pair), market.item(pair, Side::Right))),
        );
        for &owner in owners {
            let matters = |&&item: &&u32| {
                person(written.partner(Side::Right, item)).is_some()
                    || held.contains(&(owner, item))
            };
            for (class, members) in written.classes(Side::Right, owner).enumerate() {
                for &item in members.members.iter().filter(matters) {
                    self.classes.entry((owner, item)).or_default().push(class);
                }
            }
        }
    }

    pub(super) fn aim_at(&mut self, goal: Goal) {
        self.goal = goal;
    }

    /// Runs a step that may seat the members of groups, and must keep each group whole.
    pub(super) fn with_friends<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        self.admits_friends = true;
        let outcome = step(self);
        self.admits_friends = false;
        outcome
    }

    pub(super) fn has_friends(&self, person: usize) -> bool {
        self.market.friends_in(self.people[person].agent, self.period).next().is_some()
    }

    /// A person's whole group, if they have one and all its members lack a place.
    pub(super) fn group_of(&self, person: usize) -> Option<Vec<usize>> {
        let friends = self.market.friends_in(self.people[person].agent, self.period);
        let members = [Some(person)].into_iter().chain(friends.map(|it| self.people.number(it)));
        members.collect::<Option<Vec<_>>>().filter(|members| members.len() > 1)
    }

    /// Those who have been seated in a place.
    pub(super) fn seated_in(&self, place: usize) -> &[usize] {
        self.within(self.own_limit(place))
    }

    /// Whether someone can leave a place, and neither it nor its supervisor then misses a minimum.
    pub(super) fn can_spare_one(&self, place: usize) -> bool {
        let own = |place: Place| match place.id() {
            PlaceId::Agent(owner) => Limit::Capacity(owner),
            project => Limit::Project(self.positions[&project]),
        };
        let mut both = with_supervisors(self.market, self.places[place].id());
        both.all(|place| self.taken(own(place)) as usize > place.minimum())
    }

    /// What a place's owner calls its pair with a person, if it has a name for it.
    fn item(&self, person: usize, place: usize) -> Option<u32> {
        match self.market.written.contracts {
            Some(_) => self.contracts.get(&(person, place)).copied(),
            None => Some(self.people[person].agent.index() as u32),
        }
    }

    /// The limits that a whole kind shares come before the classes.
    fn limits_of(
        &self,
        groups: &[Group],
        item: Option<u32>,
        owner: u32,
        place: Option<usize>,
    ) -> impl Iterator<Item = Limit> {
        let groups = groups.iter().filter_map(move |&group| Some(Limit::Group(place?, group)));
        let project = place.filter(|&place| self.places[place].is_project());
        let co_supervisors =
            project.into_iter().flat_map(|place| self.places[place].co_supervisors());
        let classes = item.and_then(|item| self.classes.get(&(owner, item))).into_iter().flatten();
        groups
            .chain(project.map(Limit::Project))
            .chain([Limit::Capacity(owner)])
            .chain(co_supervisors.map(|supervisor| Limit::Capacity(supervisor.owner())))
            .chain(classes.map(move |&class| Limit::Class(owner, class)))
    }

    fn limits(&self, person: usize, place: usize) -> impl Iterator<Item = Limit> {
        let groups = &self.people.kinds[self.people[person].kind];
        self.limits_of(groups, self.item(person, place), self.places[place].owner(), Some(place))
    }

    fn most(&self, limit: Limit) -> u32 {
        let written = &self.market.written;
        match limit {
            Limit::Group(_, (APART, _)) => 1,
            Limit::Group(place, (quota, _)) => {
                written.round.quotas[quota].most.of(self.most(self.own_limit(place)))
            }
            Limit::Class(owner, class) => {
                written.classes(Side::Right, owner).nth(class).map_or(UNLIMITED, |it| it.limit)
            }
            Limit::Project(place) => self.places[place].seats_in(self.period),
            Limit::Capacity(owner) => {
                Place::new(written, PlaceId::Agent(owner)).seats_in(self.period)
            }
        }
    }

    fn taken(&self, limit: Limit) -> u32 {
        self.uses.get(&limit).map_or(0, |used| used.by_the_matching + used.people.len() as u32)
    }

    /// Whether a limit keeps people out of a place. The goal is about the place itself and its first supervisor.
    fn is_full(&self, limit: Limit, place: usize) -> bool {
        let most = match (limit, self.goal) {
            (Limit::Capacity(owner), Goal::Minimums) if owner == self.places[place].owner() => {
                self.market.written.sides[Side::Right].minimums[owner as usize]
            }
            (Limit::Project(place), Goal::ProjectMinimums) => self.places[place].minimum() as u32,
            _ => self.most(limit),
        };
        self.taken(limit) >= most
    }

    fn own_limit(&self, place: usize) -> Limit {
        match self.places[place].id() {
            PlaceId::Project(_) => Limit::Project(place),
            PlaceId::Agent(owner) => Limit::Capacity(owner),
        }
    }

    /// Lower for an emptier place: the share of its seats taken, and then the more seats left.
    pub(super) fn fullness(&self, place: usize) -> (u64, u32) {
        let own = self.own_limit(place);
        let (most, taken) = (self.most(own), self.taken(own));
        ((u64::from(taken) << 32) / u64::from(most.max(1)), UNLIMITED - most.saturating_sub(taken))
    }

    /// Whether a place has a free seat for anyone in these groups whom nothing personal keeps out.
    fn has_room(&self, groups: &[Group], place: usize) -> bool {
        let mut limits = self.limits_of(groups, None, self.places[place].owner(), Some(place));
        limits.all(|limit| !self.is_full(limit, place))
    }

    pub(super) fn has_room_for(&self, kind: usize, place: usize) -> bool {
        self.has_room(&self.people.kinds[kind], place)
    }

    pub(super) fn is_open(&self, place: usize) -> bool {
        self.has_room(&[], place)
    }

    pub(super) fn open_places(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&place| self.is_open(place)).collect()
    }

    pub(super) fn sharing_an_owner_with(&self, places: &[usize]) -> Vec<usize> {
        let owners = HashSet::from_iter(places.iter().map(|&place| self.places[place].owner()));
        (0..self.places.len())
            .filter(|&place| owners.contains(&self.places[place].owner()))
            .collect()
    }

    /// For each person, whether any seat is open to it now.
    pub(super) fn chances(&self) -> Vec<bool> {
        // For each kind, the first place that has room for it: none of its people fits before that.
        let (open, mut first) = (self.open_places(), vec![None; self.people.kinds.len()]);
        let has_a_chance = |(number, kind): (usize, usize)| {
            let first = *first[kind].get_or_insert_with(|| {
                open.iter().take_while(|&&place| !self.has_room_for(kind, place)).count()
            });
            open[first..].iter().any(|&place| self.fits(number, place))
        };
        self.people.iter().map(|person| person.kind).enumerate().map(has_a_chance).collect()
    }

    /// Whether the applicant's own side of the pair is in order.
    fn may_go(&self, person: usize, place: usize) -> bool {
        let (written, own) = (&self.market.written, self.places[place]);
        let agent = self.people[person].agent.index() as u32;
        let item =
            if written.contracts.is_some() { self.item(person, place) } else { Some(own.owner()) };
        let left_quotas = || written.round.quotas.iter().filter(|quota| quota.side == Side::Left);
        let capacity = written.sides[Side::Left].capacities[agent as usize];
        let mut closed_quotas = left_quotas().filter(|quota| quota.most.of(capacity) == 0);
        // One friend is never seated alone. A further period's place could break the agent's own limits.
        let has_own_limits = || {
            written.sides[Side::Left].constraints.contains_key(&agent)
                || written.side_constraints.limits[Side::Left].contains_key(&agent)
                || left_quotas().next().is_some()
        };
        let rules_out =
            |had: &Vec<String>| has_own_limits() || had.iter().any(|it| it == own.name());
        if !self.admits_friends && self.has_friends(person)
            || self.elsewhere.get(&person).is_some_and(rules_out)
        {
            return false;
        }
        let is_allowed = match written.sides[Side::Left].constraints.get(&agent) {
            None | Some(Kind::Laminar(_)) => !written.classes(Side::Left, agent).any(|class| {
                class.limit == 0 && item.is_some_and(|item| class.members.contains(&item))
            }),
            Some(_) => {
                let oracle = &self.oracles.0[Side::Left][&agent];
                let element = item.and_then(|item| oracle.elements.get(&item));
                element.is_some_and(|&element| oracle.matroid.empty_set().can_add(element))
            }
        };
        is_allowed
            && !own.is_barred_to(agent)
            && !item.is_some_and(|item| written.is_forbidden(Side::Left, agent, item))
            && closed_quotas.all(|quota| quota.groups_of(own.name()).is_empty())
    }

    pub(super) fn obstacle(&self, person: usize, place: usize) -> Obstacle {
        if self.place_of[person] == Some(place) {
            return self.full_limit(person, place).map_or(Obstacle::Barred, Obstacle::Limit);
        }
        if !self.may_go(person, place) {
            return Obstacle::Barred;
        }
        let owner = self.places[place].owner();
        if let Some(oracle) = self.oracles.0[Side::Right].get(&owner) {
            let element = |person, place| oracle.elements.get(&self.item(person, place)?).copied();
            let Some(newcomer) = element(person, place) else { return Obstacle::Barred };
            let seated = self.within(Limit::Capacity(owner)).iter();
            let seated =
                seated.filter_map(|&other| Some((other, element(other, self.place_of[other]?)?)));
            let mut held = oracle.matroid.empty_set();
            for element in oracle.held.iter().chain(seated.clone().map(|found| found.1)) {
                held.add(element);
            }
            if let Some(circuit) = held.circuit(newcomer) {
                let members = seated.filter(|found| circuit.contains(&found.1));
                return Obstacle::Circuit(members.map(|found| found.0).collect());
            }
        }
        self.full_limit(person, place).map_or(Obstacle::None, Obstacle::Limit)
    }

    fn full_limit(&self, person: usize, place: usize) -> Option<Limit> {
        let full = self.limits(person, place).filter(|&limit| self.is_full(limit, place));
        full.min_by_key(|&limit| self.within(limit).len())
    }

    pub(super) fn fits(&self, person: usize, place: usize) -> bool {
        matches!(self.obstacle(person, place), Obstacle::None)
    }

    /// The people who use a limit.
    pub(super) fn within(&self, limit: Limit) -> &[usize] {
        self.uses.get(&limit).map_or(&[], |used| &used.people)
    }

    /// Changes who uses the limits of a person in a place.
    fn update(&mut self, person: usize, place: usize, change: impl Fn(&mut Vec<usize>)) {
        for limit in Vec::from_iter(self.limits(person, place)) {
            change(&mut self.uses.entry(limit).or_default().people);
        }
    }

    /// Seats a person who has no seat, if nothing is in the way.
    pub(super) fn take(&mut self, person: usize, place: usize) -> bool {
        let fits = self.place_of[person].is_none() && self.fits(person, place);
        if fits {
            self.update(person, place, |people| people.push(person));
            self.place_of[person] = Some(place);
        }
        fits
    }

    pub(super) fn leave(&mut self, person: usize) -> Option<usize> {
        let place = self.place_of[person].take()?;
        self.update(person, place, |people| people.retain(|&other| other != person));
        Some(place)
    }

    /// Makes all these moves, or none. Only quotas that cross can keep a shortest chain from fitting.
    pub(super) fn shift(&mut self, moves: &[(usize, Option<usize>)]) -> bool {
        let before = Vec::from_iter(
            moves.iter().filter_map(|&(person, _)| Some((person, self.leave(person)?))),
        );
        let fit = moves.iter().all(|&(person, place)| place.is_none_or(|at| self.take(person, at)));
        if !fit {
            moves.iter().for_each(|&(person, _)| _ = self.leave(person));
            before.into_iter().for_each(|(person, place)| _ = self.take(person, place));
        }
        fit
    }

    pub(super) fn people(&self) -> &People {
        &self.people
    }

    pub(super) fn places(&self) -> &[Place<'a>] {
        &self.places
    }

    pub(super) fn claim(&self, person: usize, place: usize) -> Claim {
        self.people.claim(person, place)
    }

    pub(super) fn place_of(&self, person: usize) -> Option<usize> {
        self.place_of[person]
    }

    pub(super) fn find(&self, agent: AgentId, place: PlaceId) -> Option<(usize, usize)> {
        Some((self.people.number(agent)?, *self.positions.get(&place)?))
    }

    pub(super) fn find_filled(&self, pair: &Filled) -> Option<(usize, usize)> {
        self.find(pair.agent, pair.id)
    }

    pub(super) fn filled(&self) -> Vec<Filled> {
        let pair = |(person, place): (usize, &Option<usize>)| {
            place.map(|at| self.people.pair(self.market, person, at, self.places[at], self.period))
        };
        self.place_of.iter().enumerate().filter_map(pair).collect()
    }
}
