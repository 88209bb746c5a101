//! Who waits for each place, and in which order.

use std::collections::BTreeSet;

use foldhash::HashMap;
use market_letters::Holdback;

use super::prospect::Prospect;
use super::seating::Seating;
use crate::market::places::{owner_of, pairs_at};
use crate::{AgentId, Element, ElementSet, Market, Matching, Place, Side};

/// What an announcement adds to the places' own order. The default is that of a first round.
#[derive(Clone, Debug, Default)]
pub(crate) struct Order {
    pub(super) displaced: HashMap<AgentId, Loss>,
}

/// What a displaced applicant has lost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loss {
    /// The seats that they have not got back yet.
    pub(super) owed: usize,
    /// Their rank of the best seat that they lost.
    pub(super) rank: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Displaced,
    Published,
    /// Not on a published list, as a late applicant is.
    Joined,
}

/// A pair's turn at its place. The lower one comes first, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    pub(super) standing: Standing,
    published: Option<u32>,
    rank: usize,
    ticket: Option<usize>,
    position: usize,
}

impl Turn {
    /// By the place's ranking, and then as ties are broken.
    pub(super) fn by_priority(market: &Market, pair: Element) -> Self {
        Self {
            standing: Standing::Joined,
            published: None,
            rank: market.rank(pair, Side::Right),
            ticket: market.ticket(market.agent(pair, Side::Left)),
            position: market.core.side(Side::Right).locate(pair).1,
        }
    }

    /// To compare with a turn at another project of the same supervisor, whose list has other positions.
    pub(super) fn with_the_supervisor(self) -> Self {
        Self { published: None, ..self }
    }
}

impl Order {
    /// The displaced come first until they have a seat again. After that they still do so for the
    /// places that are no better than the one that they lost.
    pub(super) fn turn(&self, market: &Market, pair: Element) -> Turn {
        let (turn, applicant) = (Turn::by_priority(market, pair), market.agent(pair, Side::Left));
        let Some(announced) = &market.written.origin.announced else { return turn };
        let comes_first = |loss: &Loss| loss.owed > 0 || market.rank(pair, Side::Left) >= loss.rank;
        if self.displaced.get(&applicant).is_some_and(comes_first) {
            return Turn { standing: Standing::Displaced, ..turn };
        }
        match announced.positions.get(&(applicant.index() as u32, market.place(pair).id())) {
            Some(&position) => {
                Turn { standing: Standing::Published, published: Some(position), ..turn }
            }
            None => turn,
        }
    }

    /// Some pairs of a place, each in its turn.
    pub(super) fn line(
        &self,
        market: &Market,
        place: Place,
        is_in: impl FnMut(&Element) -> bool,
    ) -> Vec<Element> {
        let mut line = match place.is_project() && !market.constraints.exist {
            true => {
                let all =
                    market.core.side(Side::Right).agent(owner_of(place)).list().iter().copied();
                Vec::from_iter(all.filter(|&pair| market.place(pair).id() == place.id()))
            }
            false => pairs_at(market, place).to_vec(),
        };
        line.retain(is_in);
        line.sort_by_cached_key(|&pair| self.turn(market, pair));
        line
    }
}

/// An applicant on a waiting list.
#[derive(Debug)]
pub(crate) struct Waiter {
    pub(crate) pair: Element,
    /// From 1.
    pub(crate) position: usize,
    /// Those in which the applicant would take a seat.
    pub(crate) periods: BTreeSet<usize>,
    pub(crate) has_a_free_seat: bool,
    pub(crate) holdback: Option<Holdback>,
}

/// Those who could be paired with each place, and would rather be.
#[derive(Debug)]
pub(crate) struct WaitingLists {
    /// Place by place, and each in its turn.
    pub(crate) all: Vec<Waiter>,
    /// Where each pair stands in `all`. With contracts, several pairs may share a waiter.
    index: Vec<Option<u32>>,
}

impl WaitingLists {
    pub(crate) fn of(matching: &Matching, order: &Order, given_up: ElementSet) -> Self {
        let (market, mut seating) = (&matching.market, Seating::of(matching, given_up));
        let mut lists = Self { all: Vec::new(), index: vec![None; market.core.size()] };
        // For each applicant, their last entry in `all`.
        let mut latest = vec![None; market.agents(Side::Left).len()];
        for place in Place::all(&market.written) {
            let (first, mut prospects) = (lists.all.len(), HashMap::default());
            let waits = |&pair: &Element| {
                Prospect::of(&mut seating, pair).map(|it| prospects.insert(pair, it)).is_some()
            };
            for pair in order.line(market, place, waits) {
                let entry = &mut latest[market.agent(pair, Side::Left).index()];
                if entry.is_none_or(|at| (at as usize) < first)
                    && let Some(Prospect { periods, has_a_free_seat, holdback, .. }) =
                        prospects.remove(&pair)
                {
                    *entry = Some(lists.all.len() as u32);
                    let position = lists.all.len() - first + 1;
                    lists.all.push(Waiter { pair, position, periods, has_a_free_seat, holdback });
                }
                lists.index[pair.index()] = *entry;
            }
        }
        lists
    }

    pub(crate) fn find(&self, pair: Element) -> Option<&Waiter> {
        Some(&self.all[self.index[pair.index()]? as usize])
    }
}
