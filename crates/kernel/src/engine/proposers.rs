//! The side that makes offers.
//!
//! An agent with a plain capacity walks a cursor down its list, once for each level. Every element
//! not on offer has its next copy ahead of the cursor, so no levels are stored. A rejected element
//! whose next copy is behind the cursor is better than all of those, and replaces itself.
//!
//! Any other agent is a [`GeneralProposer`], and is asked only when nothing else is
//! left to do, so that it sees its rejections in large batches. Copies beyond the last level wait
//! in a reserve, which is why levels can be added later.

use std::collections::VecDeque;
use std::hint::black_box;
use std::ops::Range;

use matroid_core::{Agent, AgentId, OrderedMatroid};

use super::Levels;
use super::copies::{Order, Spot};
use super::ends::Ends;
use super::general_proposer::GeneralProposer;
use super::holders::Holders;
use super::offer::{BATCH, Bid, Offer};
use super::targets::Targets;
use crate::{Market, Side};

/// The most copies that cursors skip between two looks at the budget.
const MOST_SKIPPED: usize = 1 << 14;

#[derive(Clone, Copy)]
enum State {
    Capacity(Cursor),
    /// An index into `general`, and where the agent's part of the order starts.
    Matroid {
        at: u32,
        start: u32,
    },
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

pub(super) struct Proposers<'a, O> {
    order: O,
    market: &'a Market,
    side: Side,
    matroid: &'a OrderedMatroid,
    targets: Targets<'a>,
    ends: Ends,
    states: Vec<State>,
    /// By place in the order, for the agents with a cursor and several seats. One with a single
    /// seat is asked only when it has nothing on offer.
    on_offer: Vec<bool>,
    /// The agents that have not been asked since the levels were set.
    unasked: Range<usize>,
    /// Agents whose cursor stopped for the budget's sake, and may have more to offer.
    paused: Vec<AgentId>,
    skipped: usize,
    general: Vec<GeneralProposer<'a>>,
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
        let (matroid, targets) = (market.side(side), Targets::new(market, side));
        // Only a holder with a minimum takes the lowest copy.
        let first_level = |place: u32| match levels.below() {
            below if below > 0 && holders.refuses(holders.receive(targets.of(place), 0)) => below,
            _ => 0,
        };
        let (mut general, mut end) = (Vec::new(), 0);
        let state = |agent: Agent<'a>| {
            let (start, len) = (end, agent.list().len() as u32);
            end += len;
            let first_levels = (start..end).map(first_level);
            let Some(capacity) = agent.plain_capacity() else {
                let steps = first_levels.map(|level| level * O::STEPS).collect();
                general.push(GeneralProposer::new(&order, agent, steps));
                return State::Matroid { at: general.len() as u32 - 1, start };
            };
            let at = match first_levels.min() {
                Some(level) => order.first(agent.id(), level),
                None => Spot { step: 0, position: 0 },
            };
            let capacity = capacity.min(len as usize) as u32;
            State::Capacity(Cursor { start, len, capacity, at, on_offer: 0 })
        };
        let states: Vec<State> = matroid.agents().map(state).collect();
        Self {
            order,
            market,
            side,
            matroid,
            targets,
            ends: Ends::of::<O>(levels),
            unasked: 0..states.len(),
            states,
            on_offer: vec![false; market.size()],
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
    pub(super) fn ask_new(&mut self, holders: &Holders<O>, bids: &mut Vec<Bid>) {
        while bids.len() < BATCH
            && self.skipped < MOST_SKIPPED
            && let Some(agent) = self.paused.pop().or_else(|| self.unasked.next().map(AgentId::new))
        {
            self.ask(agent, holders, bids);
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
    pub(super) fn ask_rejected(&mut self, holders: &Holders<O>, bids: &mut Vec<Bid>) {
        while bids.len() < BATCH
            && let Some(at) = self.rejected.pop_front()
        {
            self.general[at as usize].queued = false;
            self.ask(self.general[at as usize].agent.id(), holders, bids);
        }
    }

    /// Where an agent's part of the order starts.
    #[inline]
    fn start(&self, agent: AgentId) -> u32 {
        match self.states[agent.index()] {
            State::Capacity(Cursor { start, .. }) | State::Matroid { start, .. } => start,
        }
    }

    /// Reads what these rejections will need, in loops that do not wait for one another.
    /// On ten million pairs the engine takes 1.3 times as long without.
    pub(super) fn prefetch(&self, rejected: &[Offer], holders: &Holders<O>) {
        let mut places = [0; BATCH];
        for (place, offer) in places.iter_mut().zip(rejected) {
            *place = match self.states[offer.proposer.index()] {
                State::Capacity(cursor) => cursor.start + cursor.at.position,
                State::Matroid { start, .. } => start + offer.position,
            };
        }
        let places = places[..rejected.len()].iter();
        black_box(places.clone().fold(0, |all, &place| all ^ self.targets.touch(place)));
        black_box(places.fold(false, |all, &place| {
            all ^ holders.refuses(holders.receive(self.targets.of(place), 0))
        }));
    }

    /// Moves the element on to its next copy, and lets its agent fill the gap.
    #[inline]
    pub(super) fn reject(&mut self, offer: Offer, holders: &Holders<O>, bids: &mut Vec<Bid>) {
        let Offer { proposer, position, step } = Offer { step: offer.step + 1, ..offer };
        let cost = self.order.proposer_cost(proposer, Spot { step, position });
        match &mut self.states[proposer.index()] {
            // The cursor has passed the next copy, so its level is allowed, and it is the best available.
            State::Capacity(cursor) if cost < self.order.proposer_cost(proposer, cursor.at) => {
                let copy = holders.receive(self.targets.of(cursor.start + position), step);
                bids.push(Bid { offer: Offer { step, ..offer }, copy });
            }
            State::Capacity(cursor) => {
                if cursor.capacity > 1 {
                    self.on_offer[(cursor.start + position) as usize] = false;
                }
                cursor.on_offer -= 1;
                self.ask(proposer, holders, bids);
            }
            State::Matroid { at, .. } => {
                let at = *at;
                self.general[at as usize].reject(Spot { step, position }, cost);
                self.enqueue(at);
            }
        }
    }

    fn enqueue(&mut self, general: u32) {
        if !self.general[general as usize].queued {
            self.general[general as usize].queued = true;
            self.rejected.push_back(general);
        }
    }

    /// Makes all the offers that the agent has room for.
    #[inline]
    fn ask(&mut self, proposer: AgentId, holders: &Holders<O>, bids: &mut Vec<Bid>) {
        let minimum = || self.market.minimum(self.side, proposer);
        let bid = |start: u32, offer: Offer| Bid {
            offer,
            copy: holders.receive(self.targets.of(start + offer.position), offer.step),
        };
        let cursor = match &mut self.states[proposer.index()] {
            State::Capacity(cursor) => cursor,
            &mut State::Matroid { at, start } => {
                let make = |offer| bids.push(bid(start, offer));
                return self.general[at as usize].ask(&self.order, self.ends, minimum(), make);
            }
        };
        let Cursor { start, len, capacity, mut at, mut on_offer } = *cursor;
        let mut skipped = self.skipped;
        while on_offer < capacity && self.ends.allow(at.step, || (on_offer as usize) < minimum()) {
            let bid = bid(start, Offer { proposer, position: at.position, step: at.step });
            let is_on_offer = &mut self.on_offer[(start + at.position) as usize];
            at = self.order.next(proposer, len, at);
            // A refusal is a rejection without the trip. A copy parallel to one on offer is left
            // behind the cursor, where `reject` finds it if the offered one fails.
            if !holders.refuses(bid.copy) && (capacity == 1 || !*is_on_offer) {
                if capacity > 1 {
                    *is_on_offer = true;
                }
                on_offer += 1;
                bids.push(bid);
                continue;
            }
            skipped += 1;
            if skipped >= MOST_SKIPPED {
                break;
            }
        }
        self.skipped = skipped;
        if skipped >= MOST_SKIPPED {
            self.paused.push(proposer);
        }
        debug_assert!(on_offer <= capacity);
        *cursor = Cursor { at, on_offer, ..*cursor };
    }

    /// What a cursor does with the bars, for the general agents that wait to be asked: each waiting
    /// element whose copy would be rejected at once moves on by one step. A holder's span only grows, so
    /// that copy would be rejected at any later time too, and might cost a whole round.
    /// Two random graphs of a million edges take 1.7 times as long without.
    pub(super) fn skip_dominated(&mut self, holders: &Holders<O>) {
        let queued = self.rejected.iter().map(|&at| &self.general[at as usize]);
        let waiting = queued.flat_map(|general| general.skippable(self.ends));
        let copies = waiting.map(|Offer { proposer, position, step }| {
            holders.receive(self.targets.of(self.start(proposer) + position), step)
        });
        for element in holders.dominated(copies) {
            let (proposer, position) = self.matroid.locate(element);
            if let State::Matroid { at, .. } = self.states[proposer.index()] {
                self.general[at as usize].skip(&self.order, position as u32);
                self.skipped += 1;
            }
        }
    }
}
