//! The same market in another order: as the lottery numbers it, or with its ties broken for one matching.
//!
//! Where ties are kept, a flow chooses among equal optima by the numbers of the agents and the pairs.
//! So the rules run on a copy that is numbered by one lottery for each side. Swapping two agents who
//! differ only in name and row, along with their tickets, gives the very same copy, so their odds
//! are equal. With strict lists only a plan depends on the numbers, and nothing else makes a copy.

use matroid_core::numbering::Numbering;
use matroid_core::ops::Restriction;
use matroid_core::{Limit, OrderedMatroid, parallel};
use popular::reserves::Reserves;

use super::Market;
use crate::{AgentId, Certificate, Element, ElementSet, Side};

const SAME_MARKET: &str = "only the order differs from that of a valid market";

/// A market that is numbered by the lottery.
pub(super) struct Drawn {
    pub(super) market: popular::Market,
    pub(super) reserves: Option<Reserves>,
    pub(super) order: Order,
}

/// The agents of each side and the pairs, each in a new order.
pub(super) struct Order {
    pub(super) agents: [Vec<AgentId>; 2],
    pub(super) pairs: Numbering,
}

impl Order {
    /// The pairs are numbered down the left agents' lists.
    fn new(market: &popular::Market, agents: [Vec<AgentId>; 2]) -> Self {
        let lists = agents[Side::Left].iter().map(|&id| market.side(Side::Left).agent(id).list());
        Self { pairs: Numbering::new(market.size(), Vec::from_iter(lists).concat()), agents }
    }

    fn side(&self, market: &popular::Market, side: Side) -> OrderedMatroid {
        let agents = self.agents[side].iter().map(|&id| market.side(side).agent(id));
        let entries = Vec::from_iter(agents.clone().map(|agent| agent.list())).concat();
        let limits = agents.map(|agent| match agent.plain_capacity() {
            Some(capacity) => (agent.list().len(), Limit::Capacity(capacity)),
            None => (agent.list().len(), Limit::Matroid(agent.shared_matroid())),
        });
        let order = parallel::tabulate(entries.len(), |at| self.pairs.number(entries[at]));
        OrderedMatroid::from_order(order, limits).expect(SAME_MARKET)
    }

    /// These two sides, with all else that the market knows. Its ties are not kept.
    fn market(
        &self,
        old: &popular::Market,
        [left, right]: [OrderedMatroid; 2],
    ) -> Result<popular::Market, popular::kernel::Error> {
        let pairs = self.pairs.originals();
        let mut market = popular::Market::new(left, right)?
            .with_weights(parallel::tabulate(pairs.len(), |at| old.weight(pairs[at])))?
            .with_previous(self.pairs.inside(old.previous()))?
            .with_fixed(self.pairs.inside(old.fixed()))?;
        for side in Side::BOTH {
            let ranks = parallel::tabulate(pairs.len(), |at| old.rank(side, pairs[at]) as u32);
            let minimums = self.agents[side].iter().map(|&agent| old.minimum(side, agent));
            market = market.with_ranks(side, ranks)?.with_minimums(side, minimums)?;
        }
        Ok(market)
    }
}

/// The market as the lottery numbers it, if there is one.
pub(super) fn drawn_copy(market: &Market) -> Option<Drawn> {
    market.tickets.as_ref()?;
    let order = Order::new(&market.core, Side::BOTH.map(|side| market.by_ticket(side)));
    let renumber = |side| order.side(&market.core, side);
    let sides =
        parallel::join(market.core.size(), || renumber(Side::Left), || renumber(Side::Right));
    let copy = order.market(&market.core, sides.into()).expect(SAME_MARKET);
    let reserves = market.reserves().map(|reserves| {
        let renumbered = reserves
            .iter()
            .map(|(members, seats)| (members.iter().map(|&pair| order.pairs.number(pair)), seats));
        Reserves::new(&copy, reserves.side(), renumbered).expect(SAME_MARKET)
    });
    let market = if market.core.keeps_ties() { copy.keep_ties() } else { copy };
    Some(Drawn { market, reserves, order })
}

/// The market with strict lists in which the matching's pairs come first within each tie. With
/// ties kept, the rules' promises are about this one.
pub(crate) fn favouring(market: &Market, matching: &ElementSet) -> popular::Market {
    let strict = |side: Side| {
        let mut builder = OrderedMatroid::builder(market.core.size());
        for agent in market.core.side(side).agents() {
            let pair = |position: &Element| agent.list()[position.index()];
            let mut positions = Vec::from_iter(Element::all(agent.list().len()));
            positions.sort_by_key(|at| (market.rank(pair(at), side), !matching.contains(pair(at))));
            let list = positions.iter().map(pair);
            match agent.plain_capacity() {
                Some(capacity) => builder.add_capacity(list, capacity)?,
                None => builder
                    .add_matroid(list, Restriction::new(agent.shared_matroid(), &positions)?)?,
            };
        }
        builder.build()
    };
    let unchanged = Order::new(&market.core, Side::BOTH.map(|side| market.agents(side).collect()));
    let sides = Side::BOTH.map(|side| strict(side).expect(SAME_MARKET));
    unchanged.market(&market.core, sides).expect(SAME_MARKET)
}

impl Drawn {
    /// The same certificate, about the market as written.
    pub(super) fn restore(&self, drawn: &Certificate) -> Certificate {
        let chosen = Vec::from_iter(
            drawn.chosen().iter().map(|&(pair, level)| (self.order.pairs.original(pair), level)),
        );

        // The rows of shares follow the pairs in increasing order.
        let width = drawn.shares().len() / chosen.len().max(1);
        let mut rows = Vec::from_iter(chosen.iter().zip(drawn.shares().chunks(width.max(1))));
        rows.sort_unstable_by_key(|row| row.0);
        let shares = rows.into_iter().flat_map(|row| row.1).copied().collect();

        let mut certificate =
            Certificate::new(drawn.rule(), drawn.proposer(), drawn.levels(), chosen)
                .with_shares(shares)
                .with_reserved(self.order.pairs.outside(drawn.reserved()));
        if let Some(witness) = drawn.size_witness() {
            certificate = certificate.with_size_witness(self.order.pairs.outside(witness));
        }
        for side in Side::BOTH {
            if let Some(bottleneck) = drawn.bottleneck(side) {
                certificate =
                    certificate.with_bottleneck(side, self.order.pairs.outside(bottleneck));
            }
        }
        certificate
    }
}
