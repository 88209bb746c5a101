//! The side that receives offers.
//!
//! An agent with a plain capacity keeps a heap of costs in a shared array, or with one seat the offer itself.
//! Any other is a [`GeneralHolder`]. Every agent also shows a *bar*: a cost from which it refuses
//! offers outright, which lets proposers skip most hopeless ones.
//!
//! Offers to a general agent wait in an inbox until no others are left. Taken together and best
//! first, they share their cache misses and evict far less.

use std::collections::VecDeque;
use std::hint::black_box;

use matroid_core::change::Cost;
use matroid_core::{Agent, AgentId, Element, OrderedMatroid};

use super::copies::{Order, Spot, end_of_level};
use super::general_holder::{Desk, GeneralHolder};
use super::offer::{Bid, Offer, Received};
use super::{Levels, heap};
use crate::{Market, Side};

const REFUSES_ALL: Cost = 0;
const REFUSES_NONE: Cost = Cost::MAX;

/// The most inboxes, and about the most offers, that are read between two looks at the budget.
const INBOXES: usize = 32;
const MOST_READ: usize = 1 << 18;

#[derive(Clone, Copy)]
enum State {
    /// One seat, and nobody in it.
    Vacant,
    /// One seat. The agent's bar is the cost of this offer, which therefore needs no look-up when it
    /// is evicted.
    Taken(Offer),
    /// The agent holds `heaps[start..start + len]`, a max-heap, so its worst offer comes first.
    Capacity { start: u32, len: u32, capacity: u32 },
    /// An index into `general`.
    Matroid(u32),
}

pub(super) struct Holders<'a, O> {
    order: O,
    market: &'a Market,
    side: Side,
    matroid: &'a OrderedMatroid,
    proposing: &'a OrderedMatroid,
    /// Costs above this belong to the levels below 0.
    ordinary: Cost,
    /// By agent. A bar never rises, so a copy that was skipped would be rejected at any later time.
    bars: Vec<Cost>,
    states: Vec<State>,
    heaps: Vec<Cost>,
    general: Vec<GeneralHolder<'a>>,
    /// The general agents whose inbox is not empty.
    waiting: VecDeque<u32>,
    /// Scratch space for a batch.
    losers: Vec<Received>,
    elements: Vec<(Element, u32)>,
    desk: Desk,
}

impl<'a, O: Order> Holders<'a, O> {
    pub(super) fn new(market: &'a Market, side: Side, levels: Levels, order: O) -> Self {
        let matroid = market.side(side);
        let ordinary = end_of_level(levels.below());
        let (mut general, mut end) = (Vec::new(), 0);
        let state = |agent: Agent<'a>| match agent.plain_capacity() {
            Some(1) => State::Vacant,
            Some(capacity) => {
                let capacity = capacity.min(agent.list().len()) as u32;
                end += capacity;
                State::Capacity { start: end - capacity, len: 0, capacity }
            }
            None => {
                general.push(GeneralHolder::new(agent));
                State::Matroid(general.len() as u32 - 1)
            }
        };
        let states = matroid.agents().map(state).collect();
        let bar = |agent: Agent<'_>| {
            if agent.plain_capacity() == Some(0) {
                REFUSES_ALL
            } else if market.minimum(side, agent.id()) == 0 {
                // The levels below 0 are only for agents short of a minimum.
                ordinary
            } else {
                REFUSES_NONE
            }
        };
        Self {
            order,
            market,
            side,
            matroid,
            proposing: market.side(side.other()),
            ordinary,
            bars: matroid.agents().map(bar).collect(),
            states,
            heaps: vec![0; end as usize],
            general,
            waiting: VecDeque::new(),
            losers: Vec::new(),
            elements: Vec::new(),
            desk: Desk::default(),
        }
    }

    /// A copy of the element at this position of a holder's list.
    #[inline]
    pub(super) fn receive(&self, (holder, position): (AgentId, u32), step: u32) -> Received {
        Received { holder, cost: self.order.holder_cost(holder, Spot { step, position }) }
    }

    /// Whether the copy is sure to be rejected.
    #[inline]
    pub(super) fn refuses(&self, copy: Received) -> bool {
        copy.cost >= self.bars[copy.holder.index()]
    }

    /// Takes a batch of offers, and appends the ones that are rejected.
    pub(super) fn offer(&mut self, bids: &[Bid], rejected: &mut Vec<Offer>) {
        black_box(bids.iter().fold(0, |all, bid| all ^ self.touch(bid.copy.holder)));
        for &bid in bids {
            match self.refuses(bid.copy) {
                true => rejected.push(bid.offer),
                false => self.accept(bid, rejected),
            }
        }
        self.name_losers(rejected);
    }

    /// Turns `losers` into offers. Each look-up has a loop of its own, so that its cache misses overlap.
    fn name_losers(&mut self, rejected: &mut Vec<Offer>) {
        let mut elements = std::mem::take(&mut self.elements);
        elements.extend(self.losers.iter().map(|&copy| self.element(copy)));
        rejected.extend(elements.drain(..).map(|(element, step)| {
            let (proposer, position) = self.proposing.locate(element);
            Offer { proposer, position: position as u32, step }
        }));
        self.elements = elements;
        self.losers.clear();
    }

    /// The element and the step of a copy.
    #[inline]
    fn element(&self, Received { holder, cost }: Received) -> (Element, u32) {
        let Spot { step, position } = self.order.held(holder, cost);
        (self.matroid.agent(holder).list()[position as usize], step)
    }

    /// Reads a batch of offers from the inboxes, and appends the ones that are rejected. Returns
    /// whether there were any to read.
    pub(super) fn read_inboxes(&mut self, rejected: &mut Vec<Offer>) -> bool {
        let next = self.waiting.iter().take(INBOXES).map(|&at| &self.general[at as usize]);
        black_box(next.clone().fold(0, |all, general| all ^ general.inbox[0]));
        black_box(next.fold(0, |all, general| all ^ general.touch(&self.order)));
        let mut read = 0;
        for _ in 0..INBOXES {
            let Some(at) = self.waiting.pop_front() else { break };
            read += self.read_inbox(at);
            if read >= MOST_READ {
                break;
            }
        }
        self.name_losers(rejected);
        read > 0
    }

    /// Returns the number of offers read.
    fn read_inbox(&mut self, at: u32) -> usize {
        let general = &mut self.general[at as usize];
        let (holder, mut inbox) = (general.agent.id(), std::mem::take(&mut general.inbox));
        debug_assert!(!inbox.is_empty(), "only an inbox with offers waits");
        inbox.sort_unstable();
        let count = inbox.len().min(MOST_READ);
        let bar = &mut self.bars[holder.index()];
        let (hopeful, refused) =
            inbox[..count].split_at(inbox[..count].partition_point(|cost| cost < bar));
        let mut lose = |cost| self.losers.push(Received { holder, cost });
        refused.iter().copied().for_each(&mut lose);
        let limits = (self.market.minimum(self.side, holder), self.ordinary);
        general.read(&self.order, hopeful, limits, &mut self.desk, lose);
        if let Some(worst) = general.bar() {
            *bar = (worst + 1).min(*bar);
        }
        inbox.drain(..count);
        if !inbox.is_empty() {
            self.waiting.push_front(at);
        }
        general.inbox = inbox;
        count
    }

    /// Reads the first few cache lines of an agent's heap. A line holds eight costs.
    /// On ten million pairs the engine takes 1.2 times as long without.
    #[inline]
    fn touch(&self, agent: AgentId) -> Cost {
        let State::Capacity { start, len, .. } = self.states[agent.index()] else { return 0 };
        [0, 8, 16, 24, 32, 40, 48]
            .iter()
            .filter_map(|&at| self.heaps.get((start + len.min(at)) as usize))
            .fold(0, |all, cost| all ^ cost)
    }

    /// Takes an offer that is below the agent's bar. What it evicts goes to `rejected` or `losers`.
    #[inline]
    fn accept(&mut self, Bid { offer, copy }: Bid, rejected: &mut Vec<Offer>) {
        let Received { holder, cost } = copy;
        let state = &mut self.states[holder.index()];
        let (start, len, capacity) = match state {
            State::Capacity { start, len, capacity } => (*start as usize, len, *capacity),
            State::Vacant | State::Taken(_) => {
                if let State::Taken(evicted) = std::mem::replace(state, State::Taken(offer)) {
                    rejected.push(evicted);
                }
                self.bars[holder.index()] = cost;
                return;
            }
            State::Matroid(at) => {
                let inbox = &mut self.general[*at as usize].inbox;
                if inbox.is_empty() {
                    self.waiting.push_back(*at);
                }
                return inbox.push(cost);
            }
        };
        let minimum = self.market.minimum(self.side, holder);
        let heap = &mut self.heaps[start..start + capacity as usize];
        // An offer from below level 0 is held only as long as the minimum needs it.
        if *len == capacity || *len as usize >= minimum && heap[0] > self.ordinary {
            debug_assert!(cost < heap[0], "the bar keeps out what is worse than all that is held");
            let cost = heap::replace_top(&mut heap[..*len as usize], cost);
            self.losers.push(Received { holder, cost });
        } else {
            *len += 1;
            heap::push(&mut heap[..*len as usize], cost);
        }
        let bar = if *len == capacity {
            heap[0]
        } else if *len as usize >= minimum {
            heap[0].max(self.ordinary)
        } else {
            REFUSES_NONE
        };
        debug_assert!(bar <= self.bars[holder.index()], "a bar never rises");
        self.bars[holder.index()] = bar;
    }

    /// Of some copies that are not on offer, the elements of those that are sure to be rejected.
    /// Every inbox must have been read.
    pub(super) fn dominated(&self, copies: impl Iterator<Item = Received>) -> Vec<Element> {
        let (mut dominated, mut doubtful) = (Vec::new(), vec![Vec::new(); self.general.len()]);
        for copy in copies {
            match self.states[copy.holder.index()] {
                _ if self.refuses(copy) => dominated.push(self.element(copy).0),
                State::Matroid(at) => doubtful[at as usize].push(copy.cost),
                _ => {}
            }
        }
        for (general, mut costs) in
            self.general.iter().zip(doubtful).filter(|(_, costs)| !costs.is_empty())
        {
            general.keep_dominated(&self.order, &mut costs);
            let holder = general.agent.id();
            dominated
                .extend(costs.into_iter().map(|cost| self.element(Received { holder, cost }).0));
        }
        dominated
    }

    /// The elements held, each with its step.
    pub(super) fn held(&self) -> Vec<(Element, u32)> {
        let mut copies = Vec::new();
        for (at, state) in self.states.iter().enumerate() {
            let copy = |cost| Received { holder: AgentId::new(at), cost };
            match *state {
                State::Vacant => {}
                State::Taken(_) => copies.push(copy(self.bars[at])),
                State::Capacity { start, len, .. } => {
                    copies.extend(
                        self.heaps[start as usize..][..len as usize].iter().copied().map(copy),
                    );
                }
                State::Matroid(at) => copies.extend(self.general[at as usize].held().map(copy)),
            }
        }
        copies.into_iter().map(|copy| self.element(copy)).collect()
    }
}
