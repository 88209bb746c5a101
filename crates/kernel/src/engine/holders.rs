//! The side that receives offers.
//!
//! An agent with a plain capacity keeps a heap of costs in one shared array. Any other keeps its
//! matroid's own [`Holder`]. Every agent also shows a *bar*: a cost from which it refuses offers
//! outright, which lets proposers skip most hopeless ones.
//!
//! Offers to a [`Holder`] wait in an inbox until no others are left. Taken together and best
//! first, they share their cache misses and evict far less.

use std::collections::{BTreeMap, VecDeque};
use std::hint::black_box;

use matroid_core::change::{Cost, Holder};
use matroid_core::{Agent, AgentId, Element, OrderedMatroid};

use super::copies::{Order, Spot, end_of_level};
use super::{BATCH, Levels, Offer};
use crate::{Market, Side};

const REFUSES_ALL: Cost = 0;
const REFUSES_NONE: Cost = Cost::MAX;

/// The offer that has this cost for the agent.
#[inline]
fn decode(order: &impl Order, agent: Agent<'_>, cost: Cost) -> Offer {
    let Spot { step, position } = order.held(agent.id(), cost);
    Offer { element: agent.list()[position as usize], step }
}

#[derive(Clone, Copy)]
enum State {
    /// The agent holds `heaps[start..start + len]`, a max-heap, so its worst offer comes first.
    Capacity { start: u32, len: u32, capacity: u32 },
    /// An index into `general`.
    Matroid(u32),
}

/// An offer as the agent that receives it sees it.
#[derive(Clone, Copy)]
struct Bid {
    agent: AgentId,
    cost: Cost,
}

/// The inbox that is being read.
#[derive(Default)]
struct OpenInbox {
    /// An index into `general`.
    owner: usize,
    /// Worst first, so that the best is popped next.
    unread: Vec<Cost>,
}

pub(super) struct Holders<'a, O> {
    order: O,
    market: &'a Market,
    side: Side,
    matroid: &'a OrderedMatroid,
    /// Costs above this belong to the levels below 0.
    ordinary: Cost,
    /// By agent. A bar never rises, so a copy that was skipped would be rejected at any later time.
    bars: Vec<Cost>,
    states: Vec<State>,
    heaps: Vec<Cost>,
    general: Vec<General<'a>>,
    /// The general agents whose inbox is not empty.
    waiting: VecDeque<u32>,
    open: OpenInbox,
    /// Scratch space for a batch.
    bids: Vec<Bid>,
}

impl<'a, O: Order> Holders<'a, O> {
    pub(super) fn new(market: &'a Market, side: Side, levels: Levels, order: O) -> Self {
        let matroid = market.side(side);
        let ordinary = end_of_level(levels.below());
        let (mut general, mut end) = (Vec::new(), 0);
        let state = |agent: Agent<'a>| match agent.plain_capacity() {
            Some(capacity) => {
                let capacity = capacity.min(agent.list().len()) as u32;
                end += capacity;
                State::Capacity { start: end - capacity, len: 0, capacity }
            }
            None => {
                general.push(General::new(agent));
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
        let bars = matroid.agents().map(bar).collect();
        Self {
            order,
            market,
            side,
            matroid,
            ordinary,
            bars,
            states,
            heaps: vec![0; end as usize],
            general,
            waiting: VecDeque::new(),
            open: OpenInbox::default(),
            bids: Vec::new(),
        }
    }

    #[inline]
    fn bid(&self, offer: Offer) -> Bid {
        let (agent, position) = self.matroid.locate(offer.element);
        let spot = Spot { step: offer.step, position: position as u32 };
        Bid { agent, cost: self.order.holder_cost(agent, spot) }
    }

    /// Whether the offer is sure to be rejected.
    #[inline]
    pub(super) fn refuses(&self, offer: Offer) -> bool {
        let Bid { agent, cost } = self.bid(offer);
        cost >= self.bars[agent.index()]
    }

    /// Takes a batch of offers, and appends the ones that are rejected. Each step has a loop of its
    /// own, so that its cache misses overlap.
    pub(super) fn offer(&mut self, offers: &[Offer], rejected: &mut Vec<Offer>) {
        let mut bids = std::mem::take(&mut self.bids);
        bids.clear();
        bids.extend(offers.iter().map(|&offer| self.bid(offer)));
        black_box(bids.iter().fold(0, |all, bid| all ^ self.touch(bid.agent)));

        // Each bid makes at most one loser, so the losers can overwrite the bids that are done.
        let mut losers = 0;
        for at in 0..bids.len() {
            let Bid { agent, cost } = bids[at];
            let is_refused = cost >= self.bars[agent.index()];
            let lost = if is_refused { Some(cost) } else { self.accept(agent, cost) };
            if let Some(cost) = lost {
                bids[losers] = Bid { agent, cost };
                losers += 1;
            }
        }
        let offer = |bid: &Bid| decode(&self.order, self.matroid.agent(bid.agent), bid.cost);
        rejected.extend(bids[..losers].iter().map(offer));
        self.bids = bids;
    }

    /// Takes a batch of offers from the inboxes, appends the ones that are rejected, and says
    /// whether there were any to take.
    pub(super) fn read_inboxes(&mut self, rejected: &mut Vec<Offer>) -> bool {
        for taken in 0..BATCH {
            let Some(cost) = self.next_unread() else { return taken > 0 };
            let general = &mut self.general[self.open.owner];
            let (agent, bar) = (general.agent, &mut self.bars[general.agent.id().index()]);
            let mut lost = Some(cost);
            if cost < *bar {
                let minimum = self.market.minimum(self.side, agent.id());
                lost = general.offer(&self.order, cost, minimum, self.ordinary);
                if let Some(worst) = general.holder.bar() {
                    *bar = (worst + 1).min(*bar);
                }
            }
            if let Some(cost) = lost {
                rejected.push(decode(&self.order, agent, cost));
            }
        }
        true
    }

    /// The best offer left in the open inbox, or else in the next one that waits.
    fn next_unread(&mut self) -> Option<Cost> {
        let OpenInbox { owner, unread } = &mut self.open;
        if unread.is_empty() {
            *owner = self.waiting.pop_front()? as usize;
            unread.append(&mut self.general[*owner].inbox);
            unread.sort_unstable_by(|a, b| b.cmp(a));
            debug_assert!(!unread.is_empty(), "only an inbox with offers waits");
        }
        unread.pop()
    }

    /// Reads the first few cache lines of an agent's heap. A line holds eight costs.
    #[inline]
    fn touch(&self, agent: AgentId) -> Cost {
        let State::Capacity { start, len, .. } = self.states[agent.index()] else { return 0 };
        [0, 8, 16, 24, 32, 40, 48]
            .iter()
            .filter_map(|&at| self.heaps.get((start + len.min(at)) as usize))
            .fold(0, |all, cost| all ^ cost)
    }

    /// Takes an offer that is below the agent's bar, and returns the one that it evicts.
    #[inline]
    fn accept(&mut self, agent: AgentId, cost: Cost) -> Option<Cost> {
        let minimum = self.market.minimum(self.side, agent);
        let (start, len, capacity) = match &mut self.states[agent.index()] {
            State::Capacity { start, len, capacity } => (*start as usize, len, *capacity),
            State::Matroid(at) => {
                let inbox = &mut self.general[*at as usize].inbox;
                if inbox.is_empty() {
                    self.waiting.push_back(*at);
                }
                inbox.push(cost);
                return None;
            }
        };
        let heap = &mut self.heaps[start..start + capacity as usize];
        // An offer from below level 0 is held only as long as the minimum needs it.
        let evicted = if *len == capacity || *len as usize >= minimum && heap[0] > self.ordinary {
            debug_assert!(cost < heap[0], "the bar keeps out what is worse than all that is held");
            Some(replace_top(&mut heap[..*len as usize], cost))
        } else {
            *len += 1;
            push(&mut heap[..*len as usize], cost);
            None
        };
        let bar = if *len == capacity {
            heap[0]
        } else if *len as usize >= minimum {
            heap[0].max(self.ordinary)
        } else {
            REFUSES_NONE
        };
        debug_assert!(bar <= self.bars[agent.index()], "a bar never rises");
        self.bars[agent.index()] = bar;
        evicted
    }

    pub(super) fn held(&self) -> impl Iterator<Item = Offer> {
        self.matroid.agents().zip(&self.states).flat_map(move |(agent, state)| {
            let costs = match *state {
                State::Capacity { start, len, .. } => &self.heaps[start as usize..][..len as usize],
                State::Matroid(at) => &self.general[at as usize].costs,
            };
            costs
                .iter()
                .filter(|&&cost| cost != NOT_HELD)
                .map(move |&cost| decode(&self.order, agent, cost))
        })
    }
}

/// Puts the cost into a max-heap whose last slot is empty.
#[inline]
fn push(heap: &mut [Cost], cost: Cost) {
    let mut at = heap.len() - 1;
    while at > 0 && heap[(at - 1) / 2] < cost {
        heap[at] = heap[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap[at] = cost;
}

/// Swaps the cost for the top of a max-heap.
#[inline]
fn replace_top(heap: &mut [Cost], cost: Cost) -> Cost {
    let (top, mut at) = (heap[0], 0);
    // The hole sinks to a leaf without a branch on the costs, and the new cost rises from there.
    while 2 * at + 1 < heap.len() {
        let (left, right) = (2 * at + 1, (2 * at + 2).min(heap.len() - 1));
        let child = left + usize::from(heap[right] > heap[left]);
        heap[at] = heap[child];
        at = child;
    }
    push(&mut heap[..=at], cost);
    top
}

/// No offer has this cost.
const NOT_HELD: Cost = 0;

/// An agent with a matroid.
struct General<'a> {
    agent: Agent<'a>,
    inbox: Vec<Cost>,
    holder: Box<dyn Holder + 'a>,
    /// By position in the agent's list.
    costs: Vec<Cost>,
    len: usize,
    /// What is held at the levels below 0.
    provisional: BTreeMap<Cost, Element>,
}

impl<'a> General<'a> {
    fn new(agent: Agent<'a>) -> Self {
        let costs = vec![NOT_HELD; agent.list().len()];
        Self {
            agent,
            inbox: Vec::new(),
            holder: agent.matroid().holder(),
            costs,
            len: 0,
            provisional: BTreeMap::new(),
        }
    }

    /// Takes an offer, and returns the one that loses, which may be the same.
    fn offer(
        &mut self,
        order: &impl Order,
        cost: Cost,
        minimum: usize,
        ordinary: Cost,
    ) -> Option<Cost> {
        let position = Element::from(order.held(self.agent.id(), cost).position);
        debug_assert_ne!(cost, NOT_HELD);
        self.costs[position.index()] = cost;
        if cost > ordinary {
            self.provisional.insert(cost, position);
        }
        let mut loser = self.holder.offer(position, cost);
        // The matroid has room, but with the minimum met, a provisional offer must make way.
        if loser.is_none()
            && self.len >= minimum
            && let Some((_, &worst)) = self.provisional.last_key_value()
        {
            self.holder.drop_worst(worst);
            loser = Some(worst);
        }
        let Some(loser) = loser else {
            self.len += 1;
            return None;
        };
        let lost = std::mem::replace(&mut self.costs[loser.index()], NOT_HELD);
        self.provisional.remove(&lost);
        Some(lost)
    }
}
