//! An agent with a matroid, on the side that receives offers.

use std::collections::BTreeMap;

use matroid_core::change::{Cost, Holder};
use matroid_core::{Agent, Element};

use super::copies::Order;

/// No offer has this cost.
const NOT_HELD: Cost = 0;

/// The elements of its [`Holder`] are the positions of its list.
pub(super) struct GeneralHolder<'a> {
    pub(super) agent: Agent<'a>,
    /// The offers that it has not looked at yet.
    pub(super) inbox: Vec<Cost>,
    holder: Box<dyn Holder + 'a>,
    /// By position.
    costs: Vec<Cost>,
    len: usize,
    /// What is held at the levels below 0.
    provisional: BTreeMap<Cost, Element>,
}

/// Scratch space for a batch.
#[derive(Default)]
pub(super) struct Desk {
    offers: Vec<(Element, Cost)>,
    evicted: Vec<Element>,
}

impl<'a> GeneralHolder<'a> {
    pub(super) fn new(agent: Agent<'a>) -> Self {
        Self {
            agent,
            inbox: Vec::new(),
            holder: agent.matroid().holder(),
            costs: vec![NOT_HELD; agent.list().len()],
            len: 0,
            provisional: BTreeMap::new(),
        }
    }

    pub(super) fn bar(&self) -> Option<Cost> {
        self.holder.bar()
    }

    /// Reads what the first offer of its inbox will need.
    /// On ten million pairs under quotas the engine takes 1.2 times as long without.
    pub(super) fn touch(&self, order: &impl Order) -> Cost {
        let position = order.held(self.agent.id(), self.inbox[0]).position;
        self.costs[position as usize] ^ self.holder.touch(position.into())
    }

    pub(super) fn held(&self) -> impl Iterator<Item = Cost> + Clone {
        self.costs.iter().copied().filter(|&cost| cost != NOT_HELD)
    }

    /// Takes offers, best first, and calls `lose` for each that loses, whether new or held before.
    /// Costs above `ordinary` belong to the levels below 0.
    pub(super) fn read(
        &mut self,
        order: &impl Order,
        offers: &[Cost],
        (minimum, ordinary): (usize, Cost),
        desk: &mut Desk,
        mut lose: impl FnMut(Cost),
    ) {
        let id = self.agent.id();
        let position = |cost| Element::from(order.held(id, cost).position);
        // A minimum can evict where the matroid does not, so its offers go one at a time.
        if minimum > 0 {
            let losers = offers
                .iter()
                .filter_map(|&cost| self.offer(position(cost), cost, minimum, ordinary));
            return losers.for_each(lose);
        }
        debug_assert!(offers.iter().all(|&cost| cost <= ordinary), "the bar keeps the others out");
        desk.offers.clear();
        desk.offers.extend(offers.iter().map(|&cost| (position(cost), cost)));
        for &(position, cost) in &desk.offers {
            self.costs[position.index()] = cost;
        }
        self.holder.offer_all(&desk.offers, &mut desk.evicted);
        self.len = self.len + offers.len() - desk.evicted.len();
        for loser in desk.evicted.drain(..) {
            lose(std::mem::replace(&mut self.costs[loser.index()], NOT_HELD));
        }
    }

    /// Takes an offer, and returns the one that loses, which may be the same.
    fn offer(
        &mut self,
        position: Element,
        cost: Cost,
        minimum: usize,
        ordinary: Cost,
    ) -> Option<Cost> {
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

    /// Of some copies that are not on offer, keeps those that better held ones span.
    pub(super) fn keep_dominated(&self, order: &impl Order, copies: &mut Vec<Cost>) {
        let position = |cost| Element::from(order.held(self.agent.id(), cost).position);
        let mut held = Vec::from_iter(self.held());
        held.sort_unstable();
        copies.sort_unstable();
        let (mut better, mut held) =
            (self.agent.matroid().empty_set(), held.into_iter().peekable());
        copies.retain(|&copy| {
            while let Some(cost) = held.next_if(|&cost| cost < copy) {
                better.add(position(cost));
            }
            !better.can_add(position(copy))
        });
    }
}
