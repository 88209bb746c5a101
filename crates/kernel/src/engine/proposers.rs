//! The side that makes offers.
//!
//! An agent with a plain capacity walks a cursor down its list, once for each level. Every element
//! not on offer has its next copy ahead of the cursor, so no levels are stored. A rejected element
//! whose next copy is behind the cursor is better than all of those, and replaces itself.
//!
//! Any other agent keeps its matroid's own [`Proposer`], and is asked only when nothing else is
//! left to do, so that it sees its rejections in large batches. Copies beyond the last level wait
//! in a reserve, which is why levels can be added later.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hint::black_box;
use std::ops::Range;

use matroid_core::change::{Cost, Proposer};
use matroid_core::{Agent, AgentId, Element, OrderedMatroid};

use super::copies::{Order, Spot};
use super::holders::Holders;
use super::{BATCH, Levels, Offer};
use crate::{Market, Side};

/// The most copies that cursors skip between two looks at the budget.
const MOST_SKIPPED: usize = 1 << 14;

#[derive(Clone, Copy)]
enum State {
    Capacity(Cursor),
    /// An index into `general`.
    Matroid(u32),
}

#[derive(Clone, Copy)]
struct Cursor {
    /// The agent's part of the order, and its capacity, kept here to save a cache miss.
    start: u32,
    len: u32,
    capacity: u32,
    /// The best copy that has been neither offered nor skipped.
    at: Spot,
    /// The agent's offers that have not been rejected. Never above `capacity`.
    on_offer: u32,
}

/// The steps at which the ordinary levels and the extra ones above them end.
#[derive(Clone, Copy)]
struct Ends {
    ordinary: u32,
    extra: u32,
}

impl Ends {
    fn of<O: Order>(levels: Levels) -> Self {
        let ordinary = levels.below() + levels.count();
        let [ordinary, extra] =
            [ordinary, ordinary + levels.above()].map(|end| end.saturating_mul(O::STEPS));
        Self { ordinary, extra }
    }

    /// Whether a copy at this step may be offered.
    #[inline]
    fn allow(self, step: u32, short_of_minimum: impl FnOnce() -> bool) -> bool {
        step < self.ordinary || step < self.extra && short_of_minimum()
    }
}

pub(super) struct Proposers<'a, O> {
    order: O,
    market: &'a Market,
    side: Side,
    matroid: &'a OrderedMatroid,
    ends: Ends,
    states: Vec<State>,
    /// By element, for the agents with a cursor.
    on_offer: Vec<bool>,
    /// The agents that have not been asked since the levels were set.
    unasked: Range<usize>,
    /// Agents whose cursor stopped for the budget's sake, and may have more to offer.
    paused: Vec<AgentId>,
    skipped: usize,
    general: Vec<General<'a>>,
    /// The general agents that have had a rejection since they were last asked, each once.
    rejected: VecDeque<u32>,
}

impl<'a, O: Order> Proposers<'a, O> {
    pub(super) fn new(
        market: &'a Market,
        side: Side,
        levels: Levels,
        order: O,
        holders: &Holders<O>,
    ) -> Self {
        let matroid = market.side(side);
        // Only a holder with a minimum takes the lowest copy.
        let first_level = |&element: &Element| match levels.below() {
            below if below > 0 && holders.refuses(Offer { element, step: 0 }) => below,
            _ => 0,
        };
        let (mut general, mut end) = (Vec::new(), 0);
        let state = |agent: Agent<'a>| {
            let first_levels = agent.list().iter().map(first_level);
            let (start, len) = (end, agent.list().len() as u32);
            end += len;
            if let Some(capacity) = agent.plain_capacity() {
                let capacity = capacity.min(len as usize) as u32;
                return State::Capacity(Cursor {
                    start,
                    len,
                    capacity,
                    at: first_levels.min().map_or(Spot { step: 0, position: 0 }, |level| {
                        order.first(agent.id(), level)
                    }),
                    on_offer: 0,
                });
            }
            general.push(General::new(
                &order,
                agent,
                first_levels.map(|level| level * O::STEPS).collect(),
            ));
            State::Matroid(general.len() as u32 - 1)
        };
        let states: Vec<State> = matroid.agents().map(state).collect();
        let (ends, on_offer, unasked) =
            (Ends::of::<O>(levels), vec![false; market.size()], 0..states.len());
        Self {
            order,
            market,
            side,
            matroid,
            ends,
            states,
            on_offer,
            unasked,
            paused: Vec::new(),
            skipped: 0,
            general,
            rejected: VecDeque::new(),
        }
    }

    pub(super) fn reopen(&mut self, levels: Levels) {
        (self.ends, self.unasked) = (Ends::of::<O>(levels), 0..self.states.len());
    }

    /// Tops a short queue up with the offers of agents that have not been asked yet.
    pub(super) fn ask_new(&mut self, holders: &Holders<O>, offers: &mut Vec<Offer>) {
        while offers.len() < BATCH
            && self.skipped < MOST_SKIPPED
            && let Some(agent) = self.paused.pop().or_else(|| self.unasked.next().map(AgentId::new))
        {
            self.ask(agent, holders, offers);
        }
    }

    /// Whether [`ask_new`](Self::ask_new) has nobody left.
    pub(super) fn all_are_asked(&self) -> bool {
        self.unasked.is_empty() && self.paused.is_empty()
    }

    /// The copies that were skipped since the last call.
    pub(super) fn take_skipped(&mut self) -> usize {
        std::mem::take(&mut self.skipped)
    }

    /// Tops a short queue up with the offers of general agents that have had rejections.
    pub(super) fn ask_rejected(&mut self, holders: &Holders<O>, offers: &mut Vec<Offer>) {
        while offers.len() < BATCH
            && let Some(at) = self.rejected.pop_front()
        {
            self.general[at as usize].queued = false;
            self.ask(self.general[at as usize].agent.id(), holders, offers);
        }
    }

    /// Reads what these rejections will need, in loops that do not wait for one another.
    pub(super) fn prefetch(&self, rejected: &[Offer], holders: &Holders<O>) {
        let agent = |offer: &Offer| self.matroid.locate(offer.element).0;
        black_box(rejected.iter().fold(0, |all, offer| {
            all ^ agent(offer).index() ^ usize::from(self.on_offer[offer.element.index()])
        }));
        let next = |offer: &Offer| match self.states[agent(offer).index()] {
            State::Capacity(cursor) => {
                self.matroid.order()[(cursor.start + cursor.at.position) as usize]
            }
            State::Matroid(_) => offer.element,
        };
        black_box(rejected.iter().fold(0, |all, offer| all ^ next(offer).index()));
        black_box(rejected.iter().fold(false, |all, offer| {
            all ^ holders.refuses(Offer { element: next(offer), step: 0 })
        }));
    }

    /// Moves the element on to its next copy, and lets its agent fill the gap.
    #[inline]
    pub(super) fn reject(&mut self, offer: Offer, holders: &Holders<O>, offers: &mut Vec<Offer>) {
        let (agent, position) = self.matroid.locate(offer.element);
        let step = offer.step + 1;
        let cost = self.order.proposer_cost(agent, Spot { step, position: position as u32 });
        match &mut self.states[agent.index()] {
            // The cursor has passed the next copy, so its level is allowed, and it is the best available.
            State::Capacity(cursor) if cost < self.order.proposer_cost(agent, cursor.at) => {
                offers.push(Offer { step, ..offer });
            }
            State::Capacity(cursor) => {
                debug_assert!(self.on_offer[offer.element.index()], "only an offer is rejected");
                cursor.on_offer -= 1;
                self.on_offer[offer.element.index()] = false;
                self.ask(agent, holders, offers);
            }
            State::Matroid(at) => {
                let general = &mut self.general[*at as usize];
                general.on_offer -= 1;
                general.steps[position] = step;
                general.proposer.reject(Element::new(position), cost);
                if !general.queued {
                    general.queued = true;
                    self.rejected.push_back(*at);
                }
            }
        }
    }

    /// Makes all the offers that the agent has room for.
    #[inline]
    fn ask(&mut self, id: AgentId, holders: &Holders<O>, offers: &mut Vec<Offer>) {
        let minimum = || self.market.minimum(self.side, id);
        let cursor = match &mut self.states[id.index()] {
            State::Capacity(cursor) => cursor,
            State::Matroid(at) => {
                return self.general[*at as usize].ask(&self.order, self.ends, minimum(), offers);
            }
        };
        let Cursor { start, len, capacity, mut at, mut on_offer } = *cursor;
        let list = &self.matroid.order()[start as usize..][..len as usize];
        let mut skipped = self.skipped;
        while on_offer < capacity && self.ends.allow(at.step, || (on_offer as usize) < minimum()) {
            let offer = Offer { element: list[at.position as usize], step: at.step };
            at = self.order.next(id, len, at);
            // A refusal is a rejection without the trip. A copy parallel to one on offer is left
            // behind the cursor, where `reject` finds it if the offered one fails.
            if !holders.refuses(offer) && !self.on_offer[offer.element.index()] {
                self.on_offer[offer.element.index()] = true;
                on_offer += 1;
                offers.push(offer);
                continue;
            }
            skipped += 1;
            if skipped >= MOST_SKIPPED {
                break;
            }
        }
        self.skipped = skipped;
        if skipped >= MOST_SKIPPED {
            self.paused.push(id);
        }
        debug_assert!(on_offer <= capacity);
        *cursor = Cursor { at, on_offer, ..*cursor };
    }
}

/// An agent with a matroid. Its best base is what it has on offer, with the reserve.
///
/// The elements of its [`Proposer`] are the positions of its list. `reject` raises the cost of one in
/// the best base, and `propose` names each that has entered that base since, once.
struct General<'a> {
    agent: Agent<'a>,
    proposer: Box<dyn Proposer + 'a>,
    /// By position in the agent's list: the first copy that has not been rejected.
    steps: Vec<u32>,
    on_offer: usize,
    /// The part of the best base that lies above the ordinary levels and is not on offer.
    reserve: BinaryHeap<Reverse<(Cost, Element)>>,
    queued: bool,
}

impl<'a> General<'a> {
    fn new(order: &impl Order, agent: Agent<'a>, steps: Vec<u32>) -> Self {
        let cost = |(position, &step)| {
            (Element::from(position), order.proposer_cost(agent.id(), Spot { step, position }))
        };
        let costs = Vec::from_iter((0..).zip(&steps).map(cost));
        let proposer = agent.matroid().proposer(&costs);
        Self { agent, proposer, steps, on_offer: 0, reserve: BinaryHeap::new(), queued: false }
    }

    fn ask(&mut self, order: &impl Order, ends: Ends, minimum: usize, offers: &mut Vec<Offer>) {
        while let Some(position) = self.proposer.propose() {
            match self.steps[position.index()] {
                step if step < ends.ordinary => self.offer(step, position, offers),
                step => {
                    let spot = Spot { step, position: position.index() as u32 };
                    self.reserve
                        .push(Reverse((order.proposer_cost(self.agent.id(), spot), position)));
                }
            }
        }
        // The best of the reserve goes first, so what is on offer stays a prefix of the best base.
        while let Some(&Reverse((_, position))) = self.reserve.peek()
            && let step = self.steps[position.index()]
            && ends.allow(step, || self.on_offer < minimum)
        {
            self.reserve.pop();
            self.offer(step, position, offers);
        }
    }

    fn offer(&mut self, step: u32, position: Element, offers: &mut Vec<Offer>) {
        self.on_offer += 1;
        offers.push(Offer { element: self.agent.list()[position.index()], step });
    }
}
