//! The seats that a matching leaves free, and the limits on who may take them.

use std::collections::{BTreeSet, HashMap, HashSet};

use matroid_core::{Element, ElementSet, Matroid};

use super::Filled;
use crate::Key;
use crate::constraint::Kind;
use crate::limits::UNLIMITED;
use crate::market::matroids::{Boxed, Matroids};
use crate::message::message;
use crate::round::Target;
use crate::{AgentId, Error, Market, Side};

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

/// A number of seats that some pairs share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Limit {
    /// A group of a quota, in one place.
    Group {
        place: usize,
        quota: usize,
        group: usize,
    },
    /// A class of a right agent's constraint.
    Class {
        owner: u32,
        class: usize,
    },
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

#[derive(Default)]
struct Use {
    by_the_matching: u32,
    people: Vec<usize>,
}

struct Place {
    owner: u32,
    project: Option<(String, u32)>,
}

/// People and places are numbered from 0, in the order in which they are tried.
pub(super) struct Seats<'a> {
    market: &'a Market,
    oracles: &'a Oracles,
    /// The left agent that each person is, and its place.
    people: Vec<(u32, Option<usize>)>,
    person_of: HashMap<u32, usize>,
    places: Vec<Place>,
    place_named: HashMap<Target, usize>,
    /// The contract that a person already has with a project.
    contracts: HashMap<(u32, usize), u32>,
    /// The classes that a right agent has each item in.
    classes: HashMap<(u32, u32), Vec<usize>>,
    uses: HashMap<Limit, Use>,
    /// The places with a seat of their own left, by the share of their seats taken.
    open: BTreeSet<(u64, u32, usize)>,
}

impl<'a> Seats<'a> {
    pub(super) fn new(
        market: &'a Market,
        matching: &ElementSet,
        oracles: &'a Oracles,
    ) -> Result<Self, Error> {
        let (written, round) = (&market.written, &market.written.round);
        let counts = market.core().side(Side::Left).counts(matching);
        let is_waiting = |&agent: &u32| {
            counts[agent as usize] == 0
                && written.sides[Side::Left].capacities[agent as usize] > 0
                && !round.withdrawn[Side::Left].contains(&agent)
        };
        let mut people =
            Vec::from_iter((0..counts.len() as u32).filter(is_waiting).map(|agent| (agent, None)));
        people.sort_by_key(|person| round.silent.binary_search(&person.0).is_ok());
        let person_of = people.iter().zip(0..).map(|(person, at)| (person.0, at)).collect();
        let places = places(market)?;
        let target = |place: &Place| {
            place
                .project
                .as_ref()
                .map_or(Target::Agent(place.owner), |own| Target::Project(own.0.clone()))
        };
        let place_named = places.iter().map(target).zip(0..).collect();
        let (contracts, classes, uses, open) = Default::default();
        let mut this = Self {
            market,
            oracles,
            people,
            person_of,
            places,
            place_named,
            contracts,
            classes,
            uses,
            open,
        };
        this.index_constraints(matching);
        for pair in matching.iter() {
            let (agent, owner) = (
                market.agent(pair, Side::Left).index() as u32,
                market.agent(pair, Side::Right).index() as u32,
            );
            let place = this.place_of_item(owner, market.item(pair, Side::Left));
            for limit in this.limits_of(agent, Some(market.item(pair, Side::Right)), owner, place) {
                this.uses.entry(limit).or_default().by_the_matching += 1;
            }
        }
        this.open = (0..this.places.len()).filter_map(|place| this.emptiness(place)).collect();
        Ok(this)
    }

    fn place_of_item(&self, owner: u32, item: u32) -> Option<usize> {
        let project = self.market.written.contracts.as_ref().and_then(|all| all.project(item));
        self.place_named
            .get(&project.map_or(Target::Agent(owner), |name| Target::Project(name.to_owned())))
            .copied()
    }

    /// Notes the contracts and the classes of those who are matched or waiting.
    fn index_constraints(&mut self, matching: &ElementSet) {
        let written = &self.market.written;
        for (ends, contract) in written.contracts.iter().flat_map(|all| all.ends.iter().zip(0..)) {
            if self.person_of.contains_key(&ends[0])
                && let Some(place) = self.place_of_item(ends[1], contract)
            {
                self.contracts.insert((ends[0], place), contract);
            }
        }
        let mut held = HashSet::new();
        if !written.sides[Side::Right].constraints.is_empty() {
            for pair in matching.iter() {
                let owner = self.market.agent(pair, Side::Right).index() as u32;
                held.insert((owner, self.market.item(pair, Side::Right)));
            }
        }
        for (&owner, kind) in &written.sides[Side::Right].constraints {
            let Kind::Laminar(classes) = kind else { continue };
            for (class, members) in classes.iter().enumerate() {
                let matters = |&&item: &&u32| {
                    self.person_of.contains_key(&written.partner(Side::Right, item))
                        || held.contains(&(owner, item))
                };
                members
                    .members
                    .iter()
                    .filter(matters)
                    .for_each(|&item| self.classes.entry((owner, item)).or_default().push(class));
            }
        }
    }

    /// What a place's owner calls its pair with a left agent, if it has a name for it.
    fn item(&self, agent: u32, place: usize) -> Option<u32> {
        if self.market.written.contracts.is_some() {
            self.contracts.get(&(agent, place)).copied()
        } else {
            Some(agent)
        }
    }

    fn limits_of(
        &self,
        agent: u32,
        item: Option<u32>,
        owner: u32,
        place: Option<usize>,
    ) -> Vec<Limit> {
        let written = &self.market.written;
        let mut limits = Vec::new();
        for (quota, rule) in
            written.round.quotas.iter().enumerate().filter(|found| found.1.side == Side::Right)
        {
            let groups = rule.groups_of(written.sides[Side::Left].names.get(agent)).iter();
            limits.extend(
                groups.filter_map(|&group| Some(Limit::Group { place: place?, quota, group })),
            );
        }
        let classes = item
            .filter(|_| !self.classes.is_empty())
            .and_then(|item| self.classes.get(&(owner, item)));
        limits.extend(classes.into_iter().flatten().map(|&class| Limit::Class { owner, class }));
        limits.extend(
            place.filter(|&place| self.places[place].project.is_some()).map(Limit::Project),
        );
        limits.push(Limit::Capacity(owner));
        limits
    }

    fn limits(&self, person: usize, place: usize) -> Vec<Limit> {
        let agent = self.people[person].0;
        self.limits_of(agent, self.item(agent, place), self.places[place].owner, Some(place))
    }

    /// The seats of a limit, and how many of them are taken.
    fn load(&self, limit: Limit) -> (u32, u32) {
        let (written, right) = (&self.market.written, &self.market.written.sides[Side::Right]);
        let most = match limit {
            Limit::Group { quota, .. } => written.round.quotas[quota].most,
            Limit::Class { owner, class } => match &right.constraints[&owner] {
                Kind::Laminar(classes) => classes[class].limit,
                _ => UNLIMITED,
            },
            Limit::Project(place) => {
                self.places[place].project.as_ref().map_or(UNLIMITED, |own| own.1)
            }
            Limit::Capacity(owner) => right.capacities[owner as usize],
        };
        (
            most,
            self.uses.get(&limit).map_or(0, |used| used.by_the_matching + used.people.len() as u32),
        )
    }

    /// A place's entry among the open ones, unless it is full.
    fn emptiness(&self, place: usize) -> Option<(u64, u32, usize)> {
        let own = &self.places[place];
        let (most, taken) = self.load(if own.project.is_some() {
            Limit::Project(place)
        } else {
            Limit::Capacity(own.owner)
        });
        (taken < most).then(|| {
            ((u64::from(taken) << 32) / u64::from(most), UNLIMITED - (most - taken), place)
        })
    }

    /// Whether the left agent's own side of the pair is in order.
    fn may_go(&self, agent: u32, place: usize) -> bool {
        let (written, Place { owner, project }) = (&self.market.written, &self.places[place]);
        let project = project.as_ref().map(|own| own.0.as_str());
        let item = if written.contracts.is_some() { self.item(agent, place) } else { Some(*owner) };
        let label = project.unwrap_or_else(|| written.sides[Side::Right].names.get(*owner));
        let mut own_quotas =
            written.round.quotas.iter().filter(|quota| quota.side == Side::Left && quota.most == 0);
        let is_allowed = match written.sides[Side::Left].constraints.get(&agent) {
            None => true,
            Some(Kind::Laminar(classes)) => !classes.iter().any(|class| {
                class.limit == 0 && item.is_some_and(|item| class.members.contains(&item))
            }),
            Some(_) => {
                let oracle = &self.oracles.0[Side::Left][&agent];
                let element = item.and_then(|item| oracle.elements.get(&item));
                element.is_some_and(|&element| oracle.matroid.empty_set().can_add(element))
            }
        };
        is_allowed
            && !written.round.bars(agent, *owner, project)
            && !item.is_some_and(|item| written.is_forbidden(Side::Left, agent, item))
            && own_quotas.all(|quota| quota.groups_of(label).is_empty())
    }

    pub(super) fn obstacle(&self, person: usize, place: usize) -> Obstacle {
        let (agent, owner) = (self.people[person].0, self.places[place].owner);
        if !self.may_go(agent, place) {
            return Obstacle::Barred;
        }
        if let Some(oracle) = self.oracles.0[Side::Right].get(&owner) {
            let element = |agent, place| oracle.elements.get(&self.item(agent, place)?).copied();
            let Some(newcomer) = element(agent, place) else { return Obstacle::Barred };
            let seated = self.within(Limit::Capacity(owner)).iter().filter_map(|&other| {
                Some((other, element(self.people[other].0, self.people[other].1?)?))
            });
            let mut held = oracle.matroid.empty_set();
            oracle
                .held
                .iter()
                .chain(seated.clone().map(|found| found.1))
                .for_each(|element| _ = held.add(element));
            if let Some(circuit) = held.circuit(newcomer) {
                return Obstacle::Circuit(
                    seated
                        .filter(|found| circuit.contains(&found.1))
                        .map(|found| found.0)
                        .collect(),
                );
            }
        }
        let is_full = |&limit: &Limit| matches!(self.load(limit), (most, taken) if taken >= most);
        let full = self.limits(person, place).into_iter().filter(is_full);
        full.min_by_key(|&limit| self.within(limit).len()).map_or(Obstacle::None, Obstacle::Limit)
    }

    /// The people who use a limit.
    pub(super) fn within(&self, limit: Limit) -> &[usize] {
        self.uses.get(&limit).map_or(&[], |used| &used.people)
    }

    /// Changes who uses the limits of a person in a place.
    fn update(&mut self, person: usize, place: usize, change: impl Fn(&mut Vec<usize>)) {
        self.emptiness(place).map(|entry| self.open.remove(&entry));
        for limit in self.limits(person, place) {
            change(&mut self.uses.entry(limit).or_default().people);
        }
        self.open.extend(self.emptiness(place));
    }

    /// Seats a person who has no seat, if nothing is in the way.
    pub(super) fn take(&mut self, person: usize, place: usize) -> bool {
        let fits = self.people[person].1.is_none()
            && matches!(self.obstacle(person, place), Obstacle::None);
        if fits {
            self.update(person, place, |people| people.push(person));
            self.people[person].1 = Some(place);
        }
        fits
    }

    fn leave(&mut self, person: usize) -> Option<usize> {
        let place = self.people[person].1.take()?;
        self.update(person, place, |people| people.retain(|&other| other != person));
        Some(place)
    }

    /// Makes all these moves, or none. Only quotas that cross can keep a shortest chain from fitting.
    pub(super) fn shift(&mut self, moves: &[(usize, usize)]) {
        let before = Vec::from_iter(
            moves.iter().filter_map(|&(person, _)| Some((person, self.leave(person)?))),
        );
        if !moves.iter().all(|&(person, place)| self.take(person, place)) {
            moves.iter().for_each(|&(person, _)| _ = self.leave(person));
            before.into_iter().for_each(|(person, place)| _ = self.take(person, place));
        }
    }

    pub(super) fn emptiest_first(&self) -> impl Iterator<Item = usize> {
        let has_room = |&place: &usize| matches!(self.load(Limit::Capacity(self.places[place].owner)), (most, taken) if taken < most);
        self.open.iter().map(|entry| entry.2).filter(has_room)
    }

    pub(super) fn people(&self) -> usize {
        self.people.len()
    }

    pub(super) fn places(&self) -> usize {
        self.places.len()
    }

    pub(super) fn place_of(&self, person: usize) -> Option<usize> {
        self.people[person].1
    }

    pub(super) fn find(&self, agent: u32, target: &Target) -> Option<(usize, usize)> {
        Some((*self.person_of.get(&agent)?, *self.place_named.get(target)?))
    }

    pub(super) fn filled(&self) -> Vec<Filled> {
        let pair = |&(agent, place): &(u32, Option<usize>)| {
            let Place { owner, project } = &self.places[place?];
            let [agent, owner] = [agent, *owner].map(|number| AgentId::new(number as usize));
            let place = project
                .as_ref()
                .map_or(self.market.name(Side::Right, owner), |own| &own.0)
                .to_owned();
            Some(Filled { agent, owner, place })
        };
        let mut filled = Vec::from_iter(self.people.iter().filter_map(pair));
        filled.sort_by_key(|pair| pair.agent);
        filled
    }
}

/// The places that have not withdrawn.
fn places(market: &Market) -> Result<Vec<Place>, Error> {
    let (written, round) = (&market.written, &market.written.round);
    let mut places = match written.projects() {
        Some(all) => {
            let project = |((name, &most), &owner): ((&str, &u32), &u32)| Place {
                owner,
                project: Some((name.to_owned(), most)),
            };
            all.names.iter().zip(&all.capacities).zip(&all.supervisors).map(project).collect()
        }
        None if written.contracts.is_some() => {
            let message = message![
                Key::Fill,
                " makes up pairs, and this market names each of its contracts; use ",
                Key::LeftUnlisted.to("last"),
                " instead"
            ];
            return Err(Error::unsupported(message).in_file(&written.source));
        }
        None => Vec::from_iter(
            (0..written.sides[Side::Right].names.len() as u32)
                .map(|owner| Place { owner, project: None }),
        ),
    };
    places.retain(|place| {
        !round.withdrawn[Side::Right].contains(&place.owner)
            && place.project.as_ref().is_none_or(|own| !round.closed_projects.contains(&own.0))
    });
    Ok(places)
}
