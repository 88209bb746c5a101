//! The market of reserved and spare contracts, and the way between it and the market of pairs.

use matroid_core::{Agent, Element, ElementSet, OrderedMatroid};

use super::Reserves;
use super::limits::{self, Entry};
use crate::{Certificate, Flaw, Market, Rule, Side};

/// How the agents rank the contracts.
#[derive(Clone, Copy)]
pub(super) enum Ranking<'a> {
    /// A reserved contract comes before its spare one, and for the agent with the reserves before every spare one.
    ReservedFirst,
    /// The same, with the pairs of this matching first within each kept tie.
    Favouring(&'a ElementSet),
    /// Both have the rank of their pair, which the aims count.
    AsThePairs,
}

impl Ranking<'_> {
    /// `None` for a rule that cannot honour reserves.
    pub(super) fn under(rule: Rule) -> Option<Self> {
        match rule {
            Rule::Stable | Rule::Popular | Rule::Levels(_) | Rule::Largest => {
                Some(Self::ReservedFirst)
            }
            Rule::Best(_) => Some(Self::AsThePairs),
            Rule::BestStable(_) | Rule::OneSided | Rule::Eadam | Rule::Ttc => None,
        }
    }
}

/// The contracts are numbered in the order of their pairs, and a reserved one just before its spare one.
pub(super) struct Contracts {
    pub(super) market: Market,
    numbers: Numbers,
}

struct Numbers {
    pair_of: Vec<Element>,
    spare_of: Vec<Element>,
    reserved: ElementSet,
}

impl Numbers {
    fn new(size: usize, eligible: &ElementSet) -> Self {
        let (mut pair_of, mut spare_of, mut reserved) = (Vec::new(), Vec::new(), ElementSet::new());
        for pair in Element::all(size) {
            if eligible.contains(pair) {
                reserved.insert(Element::new(pair_of.len()));
                pair_of.push(pair);
            }
            spare_of.push(Element::new(pair_of.len()));
            pair_of.push(pair);
        }
        Self { pair_of, spare_of, reserved }
    }

    fn reserved_of(&self, pair: Element) -> Option<Element> {
        let before = Element::new(self.spare_of[pair.index()].index().checked_sub(1)?);
        self.reserved.contains(before).then_some(before)
    }

    fn both(&self, pair: Element) -> impl Iterator<Item = Element> + use<> {
        self.reserved_of(pair).into_iter().chain([self.spare_of[pair.index()]])
    }

    fn one(&self, pair: Element, reserved: &ElementSet) -> Element {
        let wanted = self.reserved_of(pair).filter(|_| reserved.contains(pair));
        wanted.unwrap_or(self.spare_of[pair.index()])
    }
}

/// One side of the market of contracts, with the rank of each.
fn side_of_contracts(
    market: &Market,
    side: Side,
    (reserves, numbers): (&Reserves, &Numbers),
    ranking: Ranking,
) -> (OrderedMatroid, Vec<u32>) {
    let tier = |pair| match ranking {
        Ranking::ReservedFirst => market.tier(side, pair) as u32,
        Ranking::Favouring(held) => {
            2 * market.tier(side, pair) as u32 - u32::from(held.contains(pair))
        }
        Ranking::AsThePairs => market.rank(side, pair) as u32,
    };
    let ranked = |agent: Agent| {
        let last_tier = agent.list().iter().map(|&pair| tier(pair)).max().unwrap_or(0);
        let mut list = Vec::with_capacity(agent.list().len());
        for (&pair, position) in agent.list().iter().zip(Element::all(agent.list().len())) {
            for contract in numbers.both(pair) {
                let is_reserved = numbers.reserved.contains(contract);
                let rank = match (ranking, side == reserves.side, is_reserved) {
                    (Ranking::AsThePairs, ..) | (_, true, true) => tier(pair),
                    (_, true, false) => last_tier + tier(pair),
                    (_, false, true) => 2 * tier(pair) - 1,
                    (_, false, false) => 2 * tier(pair),
                };
                list.push((rank, contract, Entry { position, is_reserved }));
            }
        }
        list.sort_by_key(|entry| entry.0);
        list
    };
    let (mut order, mut ranks, mut limits) =
        (Vec::new(), vec![0; numbers.pair_of.len()], Vec::new());
    for agent in market.side(side).agents() {
        let list = ranked(agent);
        for &(rank, contract, _) in &list {
            order.push(contract);
            ranks[contract.index()] = rank;
        }
        let entries = Vec::from_iter(list.into_iter().map(|entry| entry.2));
        let limit = match reserves.of(agent.id()).filter(|_| side == reserves.side) {
            Some(seats) => limits::with_reserves(agent, seats, &entries).expect(CHECKED),
            None => limits::one_of_each_pair(agent, &entries),
        };
        limits.push((entries.len(), limit));
    }
    (OrderedMatroid::from_order(order, limits.into_iter()).expect(CHECKED), ranks)
}

const CHECKED: &str = "the market and its reserves have been checked";

impl Contracts {
    pub(super) fn new(market: &Market, reserves: &Reserves, ranking: Ranking) -> Self {
        let eligible = reserves.of_agents.values().flat_map(|seats| seats.eligible());
        let numbers = Numbers::new(market.size(), &eligible.copied().collect());
        let market = Self::market_of(market, (reserves, &numbers), ranking).expect(CHECKED);
        Self { market, numbers }
    }

    fn market_of(
        market: &Market,
        numbered @ (reserves, numbers): (&Reserves, &Numbers),
        ranking: Ranking,
    ) -> Result<Market, kernel::Error> {
        let of_side = |side| side_of_contracts(market, side, numbered, ranking);
        let ((left, left_ranks), (right, right_ranks)) = matroid_core::parallel::join(
            market.size(),
            || of_side(Side::Left),
            || of_side(Side::Right),
        );
        // A fixed pair fills a reserved seat where it can.
        let fixed_in_reserves = reserves.filled(market, market.fixed());
        let fixed = market.fixed().iter().map(|pair| numbers.one(pair, &fixed_in_reserves));
        let mut contracts = Market::new(left, right)?.with_fixed(fixed.collect())?;
        for (side, ranks) in Side::BOTH.into_iter().zip([left_ranks, right_ranks]) {
            let minimums = market.side(side).agents().map(|it| market.minimum(side, it.id()));
            contracts = contracts.with_ranks(side, ranks)?.with_minimums(side, minimums)?;
        }
        if let Ranking::AsThePairs = ranking {
            let previous = market.previous().iter().flat_map(|pair| numbers.both(pair));
            contracts = contracts
                .with_weights(numbers.pair_of.iter().map(|&pair| market.weight(pair)).collect())?
                .with_previous(previous.collect())?
                .with_reserved(numbers.reserved.clone());
        }
        Ok(if market.keeps_ties() { contracts.keep_ties() } else { contracts })
    }

    pub(super) fn pair(&self, contract: Element) -> Element {
        self.numbers.pair_of[contract.index()]
    }

    pub(super) fn pairs(&self, contracts: &ElementSet) -> ElementSet {
        contracts.iter().map(|contract| self.pair(contract)).collect()
    }

    /// One contract for each pair, which is the reserved one for those that are `reserved`.
    pub(super) fn of_pairs(&self, pairs: &ElementSet, reserved: &ElementSet) -> ElementSet {
        pairs.iter().map(|pair| self.numbers.one(pair, reserved)).collect()
    }

    /// The levels and the shares of a certificate about contracts. The numbering keeps the order of its rows.
    pub(super) fn about_pairs(&self, certificate: &Certificate) -> Certificate {
        let reserved = self.pairs(&certificate.matching().intersection(&self.numbers.reserved));
        renumbered(certificate, |contract| self.pair(contract)).with_reserved(reserved)
    }

    /// The way back, for a certificate whose pairs are in range.
    pub(super) fn about_contracts(&self, certificate: &Certificate) -> Result<Certificate, Flaw> {
        let is_wrong = |&pair: &Element| {
            !certificate.matching().contains(pair) || self.numbers.reserved_of(pair).is_none()
        };
        match certificate.reserved().iter().find(is_wrong) {
            Some(pair) => Err(Flaw::Element(pair)),
            None => Ok(renumbered(certificate, |it| self.numbers.one(it, certificate.reserved()))),
        }
    }
}

fn renumbered(certificate: &Certificate, number: impl Fn(Element) -> Element) -> Certificate {
    let chosen = certificate.chosen().iter().map(|&(element, level)| (number(element), level));
    Certificate::new(
        certificate.rule(),
        certificate.proposer(),
        certificate.levels(),
        chosen.collect(),
    )
    .with_shares(certificate.shares().to_vec())
}
