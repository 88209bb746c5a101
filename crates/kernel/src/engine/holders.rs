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

#[inline]
fn decode(order: &impl Order, agent: Agent<'_>, cost: Cost) -> Offer {
    let Spot { step, position } = order.held(agent.id(), cost);
    Offer { element: agent.list()[position as usize], step }
}

#[derive(Clone, Copy)]
enum State {
    Capacity { start: u32, len: u32, capacity: u32 },
    Matroid(u32),
}

pub(super) struct Holders<'a, O> {
    order: O,
    market: &'a Market,
    side: Side,
    matroid: &'a OrderedMatroid,
    /// Costs above this belong to the levels below 0.
    ordinary: Cost,
    bars: Vec<Cost>,
    states: Vec<State>,
    heaps: Vec<Cost>,
    general: Vec<General<'a>>,
    /// The general agents whose inbox is not empty.
    waiting: VecDeque<u32>,
    /// The agent whose inbox is being read, and what is left of it, worst first.
    open: (u32, Vec<Cost>),
    /// Scratch space for a batch.
    entries: Vec<(AgentId, Cost)>,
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
        let bar =
            |agent: Agent<'_>| match (agent.plain_capacity(), market.minimum(side, agent.id())) {
                (Some(0), _) => 0,
                (_, 0) => ordinary,
                _ => Cost::MAX,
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
            open: (0, Vec::new()),
            entries: Vec::new(),
        }
    }

    #[inline]
    fn cost(&self, offer: Offer) -> (AgentId, Cost) {
        let (agent, position) = self.matroid.locate(offer.element);
        (agent, self.order.holder_cost(agent, Spot { step: offer.step, position: position as u32 }))
    }

    /// Whether the offer is sure to be rejected.
    #[inline]
    pub(super) fn refuses(&self, offer: Offer) -> bool {
        let (agent, cost) = self.cost(offer);
        cost >= self.bars[agent.index()]
    }

    /// Takes a batch of offers, and appends the ones that are rejected. Each step has a loop of its
    /// own, so that its cache misses overlap.
    pub(super) fn offer(&mut self, offers: &[Offer], rejected: &mut Vec<Offer>) {
        let mut entries = std::mem::take(&mut self.entries);
        entries.clear();
        entries.extend(offers.iter().map(|&offer| self.cost(offer)));
        black_box(entries.iter().fold(0, |all, entry| all ^ self.touch(entry.0)));
        entries.retain_mut(|(agent, cost)| {
            *cost >= self.bars[agent.index()]
                || self.accept(*agent, *cost).map(|evicted| *cost = evicted).is_some()
        });
        rejected.extend(
            entries
                .iter()
                .map(|&(agent, cost)| decode(&self.order, self.matroid.agent(agent), cost)),
        );
        self.entries = entries;
    }

    /// Takes a batch of offers from the inboxes, appends the ones that are rejected, and says
    /// whether there were any to take.
    pub(super) fn read_inboxes(&mut self, rejected: &mut Vec<Offer>) -> bool {
        let (at, offers) = &mut self.open;
        for taken in 0..BATCH {
            if offers.is_empty() {
                let Some(next) = self.waiting.pop_front() else { return taken > 0 };
                *at = next;
                offers.append(&mut self.general[next as usize].inbox);
                offers.sort_unstable_by(|a, b| b.cmp(a));
            }
            let (general, cost) = (&mut self.general[*at as usize], offers.pop().unwrap_or(0));
            let (agent, bar) = (general.agent, &mut self.bars[general.agent.id().index()]);
            let mut evicted = Some(cost);
            if cost < *bar {
                let minimum = self.market.minimum(self.side, agent.id());
                evicted = general.offer(&self.order, cost, minimum, self.ordinary);
                *bar = general.holder.bar().map_or(*bar, |worst| (worst + 1).min(*bar));
            }
            rejected.extend(evicted.map(|cost| decode(&self.order, agent, cost)));
        }
        true
    }

    /// Reads the first few cache lines of an agent's heap.
    #[inline]
    fn touch(&self, agent: AgentId) -> Cost {
        let State::Capacity { start, len, .. } = self.states[agent.index()] else { return 0 };
        [0, 8, 16, 24, 32, 40, 48]
            .iter()
            .filter_map(|&at| self.heaps.get((start + len.min(at)) as usize))
            .fold(0, |all, cost| all ^ cost)
    }

    #[inline]
    fn accept(&mut self, agent: AgentId, cost: Cost) -> Option<Cost> {
        let minimum = self.market.minimum(self.side, agent);
        let (start, len, capacity) = match &mut self.states[agent.index()] {
            State::Capacity { start, len, capacity } => (*start as usize, len, *capacity),
            State::Matroid(at) => {
                let inbox = &mut self.general[*at as usize].inbox;
                self.waiting.extend(inbox.is_empty().then_some(*at));
                inbox.push(cost);
                return None;
            }
        };
        let heap = &mut self.heaps[start..start + capacity as usize];
        let evicted = if *len == capacity || *len as usize >= minimum && heap[0] > self.ordinary {
            Some(replace_top(&mut heap[..*len as usize], cost))
        } else {
            *len += 1;
            push(&mut heap[..*len as usize], cost);
            None
        };
        if *len == capacity {
            self.bars[agent.index()] = heap[0];
        } else if *len as usize >= minimum {
            self.bars[agent.index()] = heap[0].max(self.ordinary);
        }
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

const NOT_HELD: Cost = 0;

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

    fn offer(
        &mut self,
        order: &impl Order,
        cost: Cost,
        minimum: usize,
        ordinary: Cost,
    ) -> Option<Cost> {
        let position = Element::from(order.held(self.agent.id(), cost).position);
        self.costs[position.index()] = cost;
        if cost > ordinary {
            self.provisional.insert(cost, position);
        }
        let evicted = self.holder.offer(position, cost).or_else(|| {
            let (_, &worst) = self.provisional.last_key_value().filter(|_| self.len >= minimum)?;
            self.holder.drop_worst(worst);
            Some(worst)
        });
        self.len += usize::from(evicted.is_none());
        let cost = std::mem::replace(&mut self.costs[evicted?.index()], NOT_HELD);
        self.provisional.remove(&cost);
        Some(cost)
    }
}
