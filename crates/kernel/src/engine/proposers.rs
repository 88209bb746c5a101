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

use super::holders::Holders;
use super::{BATCH, Levels, Offer};
use crate::{Market, Side};

fn cost(step: u32, position: Element) -> Cost {
    Cost::from(step) << 32 | position.index() as Cost
}

#[derive(Clone, Copy)]
enum State {
    Capacity(Cursor),
    Matroid(u32),
}

#[derive(Clone, Copy)]
struct Cursor {
    /// The agent's part of the order, and its capacity, kept here to save a cache miss.
    start: u32,
    len: u32,
    capacity: u32,
    step: u32,
    position: u32,
    on_offer: u32,
}

/// The steps at which the ordinary levels and the extra ones above them end.
#[derive(Clone, Copy)]
struct Ends {
    ordinary: u32,
    extra: u32,
}

impl Ends {
    fn of(levels: Levels) -> Self {
        let ordinary = levels.below() + levels.count();
        Self { ordinary, extra: ordinary + levels.above() }
    }

    #[inline]
    fn allow(self, step: u32, short_of_minimum: impl FnOnce() -> bool) -> bool {
        step < self.ordinary || step < self.extra && short_of_minimum()
    }
}

pub(super) struct Proposers<'a> {
    market: &'a Market,
    side: Side,
    matroid: &'a OrderedMatroid,
    ends: Ends,
    states: Vec<State>,
    /// By element, for the agents with a cursor.
    on_offer: Vec<bool>,
    /// The agents that have not been asked since the levels were set.
    unasked: Range<usize>,
    general: Vec<General<'a>>,
    rejected: VecDeque<u32>,
}

impl<'a> Proposers<'a> {
    pub(super) fn new(market: &'a Market, side: Side, levels: Levels, holders: &Holders) -> Self {
        let matroid = market.side(side);
        // Only a holder with a minimum takes the lowest copy.
        let first_step = |&element: &Element| match levels.below() {
            below if below > 0 && holders.refuses(Offer { element, step: 0 }) => below,
            _ => 0,
        };
        let (mut general, mut end) = (Vec::new(), 0);
        let state = |agent: Agent<'a>| {
            let steps = agent.list().iter().map(first_step);
            let (start, len) = (end, agent.list().len() as u32);
            end += len;
            if let Some(capacity) = agent.plain_capacity() {
                let capacity = capacity.min(len as usize) as u32;
                return State::Capacity(Cursor {
                    start,
                    len,
                    capacity,
                    step: steps.min().unwrap_or(0),
                    position: 0,
                    on_offer: 0,
                });
            }
            general.push(General::new(agent, steps.collect()));
            State::Matroid(general.len() as u32 - 1)
        };
        let states: Vec<State> = matroid.agents().map(state).collect();
        let (ends, on_offer, unasked) =
            (Ends::of(levels), vec![false; market.size()], 0..states.len());
        Self {
            market,
            side,
            matroid,
            ends,
            states,
            on_offer,
            unasked,
            general,
            rejected: VecDeque::new(),
        }
    }

    pub(super) fn reopen(&mut self, levels: Levels) {
        (self.ends, self.unasked) = (Ends::of(levels), 0..self.states.len());
    }

    /// Tops a short queue up with the offers of agents that have not been asked yet.
    pub(super) fn ask_new(&mut self, holders: &Holders, offers: &mut Vec<Offer>) {
        while offers.len() < BATCH
            && let Some(agent) = self.unasked.next()
        {
            self.ask(AgentId::new(agent), holders, offers);
        }
    }

    /// The same for general agents that have had rejections.
    pub(super) fn ask_rejected(&mut self, holders: &Holders, offers: &mut Vec<Offer>) {
        while offers.len() < BATCH
            && let Some(at) = self.rejected.pop_front()
        {
            self.general[at as usize].queued = false;
            self.ask(self.general[at as usize].agent.id(), holders, offers);
        }
    }

    /// Reads what these rejections will need, in loops that do not wait for one another.
    pub(super) fn prefetch(&self, rejected: &[Offer], holders: &Holders) {
        let agent = |offer: &Offer| self.matroid.locate(offer.element).0;
        black_box(rejected.iter().fold(0, |all, offer| {
            all ^ agent(offer).index() ^ usize::from(self.on_offer[offer.element.index()])
        }));
        let next = |offer: &Offer| match self.states[agent(offer).index()] {
            State::Capacity(cursor) => {
                self.matroid.order()[(cursor.start + cursor.position) as usize]
            }
            State::Matroid(_) => offer.element,
        };
        black_box(rejected.iter().fold(0, |all, offer| all ^ next(offer).index()));
        black_box(rejected.iter().fold(false, |all, offer| {
            all ^ holders.refuses(Offer { element: next(offer), step: 0 })
        }));
    }

    #[inline]
    pub(super) fn reject(&mut self, offer: Offer, holders: &Holders, offers: &mut Vec<Offer>) {
        let (agent, position) = self.matroid.locate(offer.element);
        let step = offer.step + 1;
        match &mut self.states[agent.index()] {
            State::Capacity(cursor) if (step, position as u32) < (cursor.step, cursor.position) => {
                offers.push(Offer { step, ..offer });
            }
            State::Capacity(cursor) => {
                cursor.on_offer -= 1;
                self.on_offer[offer.element.index()] = false;
                self.ask(agent, holders, offers);
            }
            State::Matroid(at) => {
                let general = &mut self.general[*at as usize];
                general.on_offer -= 1;
                general.steps[position] = step;
                general.proposer.reject(Element::new(position), cost(step, Element::new(position)));
                if !std::mem::replace(&mut general.queued, true) {
                    self.rejected.push_back(*at);
                }
            }
        }
    }

    /// Makes all the offers that the agent has room for.
    #[inline]
    fn ask(&mut self, id: AgentId, holders: &Holders, offers: &mut Vec<Offer>) {
        let minimum = || self.market.minimum(self.side, id);
        let cursor = match &mut self.states[id.index()] {
            State::Capacity(cursor) => cursor,
            State::Matroid(at) => {
                return self.general[*at as usize].ask(self.ends, minimum(), offers);
            }
        };
        let Cursor { start, len, capacity, mut step, mut position, mut on_offer } = *cursor;
        let list = &self.matroid.order()[start as usize..][..len as usize];
        while on_offer < capacity && self.ends.allow(step, || (on_offer as usize) < minimum()) {
            let offer = Offer { element: list[position as usize], step };
            if !holders.refuses(offer)
                && !std::mem::replace(&mut self.on_offer[offer.element.index()], true)
            {
                on_offer += 1;
                offers.push(offer);
            }
            position += 1;
            if position as usize == list.len() {
                (step, position) = (step + 1, 0);
            }
        }
        *cursor = Cursor { step, position, on_offer, ..*cursor };
    }
}

struct General<'a> {
    agent: Agent<'a>,
    proposer: Box<dyn Proposer + 'a>,
    /// By position in the agent's list.
    steps: Vec<u32>,
    on_offer: usize,
    /// The part of the best base that lies above the ordinary levels and is not on offer.
    reserve: BinaryHeap<Reverse<(u32, Element)>>,
    queued: bool,
}

impl<'a> General<'a> {
    fn new(agent: Agent<'a>, steps: Vec<u32>) -> Self {
        let costs: Vec<_> =
            Element::all(steps.len()).zip(&steps).map(|(at, &step)| (at, cost(step, at))).collect();
        let proposer = agent.matroid().proposer(&costs);
        Self { agent, proposer, steps, on_offer: 0, reserve: BinaryHeap::new(), queued: false }
    }

    fn ask(&mut self, ends: Ends, minimum: usize, offers: &mut Vec<Offer>) {
        while let Some(position) = self.proposer.propose() {
            match self.steps[position.index()] {
                step if step < ends.ordinary => self.offer(step, position, offers),
                step => self.reserve.push(Reverse((step, position))),
            }
        }
        while let Some(&Reverse((step, position))) = self.reserve.peek()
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
