//! The limits of the places beyond their seats: quotas, groups that are kept apart, and other matroids.

use foldhash::HashMap;
use market_letters::Holdback;
use market_model::constraint::Kind;
use market_model::place::PlaceId;

use crate::{AgentId, Element, ElementSet, Market, Place, Side};

/// At most so many of some pairs, in each period.
struct Counter {
    most: Vec<u32>,
    holdback: Holdback,
    taken: Vec<u32>,
}

/// Counts the pairs that are held. It may be over a limit while a move is being tried.
pub(super) struct Limits<'a> {
    market: &'a Market,
    counters: Vec<Counter>,
    counters_of: HashMap<Element, Vec<usize>>,
    /// For each right agent whose constraint is not laminar, the positions in its list that it holds.
    held: HashMap<AgentId, ElementSet>,
}

impl<'a> Limits<'a> {
    pub(super) fn new(market: &'a Market) -> Self {
        let constraints = market.written.sides[Side::Right].constraints.iter();
        let not_laminar = constraints.filter(|(_, kind)| !matches!(kind, Kind::Laminar(_)));
        let held = not_laminar
            .map(|(&agent, _)| (AgentId::new(agent as usize), ElementSet::new()))
            .collect();
        let mut limits =
            Self { market, counters: Vec::new(), counters_of: HashMap::default(), held };
        market.agents(Side::Right).for_each(|owner| limits.add_classes(owner));
        limits.add_groups_kept_apart();
        limits
    }

    fn add_counter(&mut self, most_in: impl Fn(usize) -> u32, holdback: Holdback) -> usize {
        let periods = self.market.written.period_count();
        let (most, taken) = ((0..periods).map(most_in).collect(), vec![0; periods]);
        self.counters.push(Counter { most, holdback, taken });
        self.counters.len() - 1
    }

    fn add_classes(&mut self, owner: AgentId) {
        let market = self.market;
        let mut classes = market.written.classes(Side::Right, owner.index() as u32).peekable();
        if classes.peek().is_none() {
            return;
        }
        let list = market.core.side(Side::Right).agent(owner).list().iter();
        let pair_of = HashMap::from_iter(list.map(|&pair| (market.item(pair, Side::Right), pair)));
        for class in classes {
            let pairs =
                Vec::from_iter(class.members.iter().filter_map(|item| pair_of.get(item).copied()));
            // A class within one place says no more than its seats do, unless it is smaller.
            let is_idle = pairs.first().map(|&first| market.place(first)).is_none_or(|place| {
                class.limit >= place.seats()
                    && pairs.iter().all(|&pair| market.place(pair).id() == place.id())
            });
            if !is_idle {
                let place = Place::new(&market.written, PlaceId::Agent(owner.index() as u32));
                let counter = self.add_counter(|at| place.limit_in(class, at), Holdback::Quota);
                pairs
                    .into_iter()
                    .for_each(|pair| self.counters_of.entry(pair).or_default().push(counter));
            }
        }
    }

    fn add_groups_kept_apart(&mut self) {
        let (market, mut counter_of) = (self.market, HashMap::default());
        for (&applicant, groups) in &market.constraints.apart {
            for (pair, _) in market.partners(Side::Left, applicant) {
                for &group in groups {
                    let counter = counter_of.entry((group, market.place(pair).id()));
                    let counter =
                        *counter.or_insert_with(|| self.add_counter(|_| 1, Holdback::Limit));
                    self.counters_of.entry(pair).or_default().push(counter);
                }
            }
        }
    }

    fn counters_of(&self, pair: Element) -> impl Iterator<Item = &Counter> {
        self.counters_of.get(&pair).into_iter().flatten().map(|&counter| &self.counters[counter])
    }

    /// Counts a pair in, or out again.
    pub(super) fn count(&mut self, pair: Element, period: usize, is_held: bool) {
        for &counter in self.counters_of.get(&pair).into_iter().flatten() {
            let taken = &mut self.counters[counter].taken[period];
            *taken = if is_held { *taken + 1 } else { *taken - 1 };
        }
        if !self.held.is_empty() {
            let (owner, position) = self.market.core.side(Side::Right).locate(pair);
            if let Some(held) = self.held.get_mut(&owner) {
                let position = Element::new(position);
                _ = if is_held { held.insert(position) } else { held.remove(position) };
            }
        }
    }

    /// The first quota or group of a held pair that is over its limit.
    pub(super) fn exceeded_by(&self, pair: Element, period: usize) -> Option<Holdback> {
        self.counters_of(pair)
            .find(|counter| counter.taken[period] > counter.most[period])
            .map(|it| it.holdback)
    }

    /// Whether the place of a held pair has a matroid that is not laminar, and holds a dependent set of it.
    pub(super) fn is_dependent(&self, pair: Element) -> bool {
        let owner = || self.market.agent(pair, Side::Right);
        let matroid = || self.market.core.side(Side::Right).agent(owner()).matroid();
        !self.held.is_empty()
            && self.held.get(&owner()).is_some_and(|held| !matroid().is_independent(held))
    }

    /// Whether the pair's place could hold it, if it held nothing else.
    pub(super) fn allow_alone(&self, pair: Element) -> bool {
        let fits_the_matroid = || {
            let (owner, position) = self.market.core.side(Side::Right).locate(pair);
            let matroid = self.market.core.side(Side::Right).agent(owner).matroid();
            !self.held.contains_key(&owner)
                || matroid.is_independent(&ElementSet::from_iter([Element::new(position)]))
        };
        self.counters_of(pair).all(|counter| counter.most.iter().any(|&most| most > 0))
            && (self.held.is_empty() || fits_the_matroid())
    }
}
