//! What the efficient rules need beyond the pairs: who waives nothing, and each place's order of all the applicants.

use std::cmp::Reverse;

use popular::efficient::Rights;

use super::Market;
use crate::{AgentId, Rule, Side};

pub(super) fn rights(market: &Market, rule: Rule) -> Rights {
    let no_waiver = market.written.round.no_waiver.iter().map(|&it| AgentId::new(it as usize));
    let rights = Rights { no_waiver: no_waiver.collect(), ..Rights::default() };
    if rule != Rule::Ttc {
        return rights;
    }
    if market.agents(Side::Right).any(|place| has_its_own_ranking(market, place)) {
        let by_its_ranking = |place| {
            let mut ranked = ranked_by(market, place);
            ranked.sort_by_key(|&(rank, applicant)| (rank, market.ticket(applicant)));
            ranked.into_iter().map(|it| it.1).collect()
        };
        return Rights {
            orders: market.agents(Side::Right).map(by_its_ranking).collect(),
            ..rights
        };
    }
    // The lists hold only those who applied. The round itself orders everyone.
    let mut common_order = market.by_ticket(Side::Left);
    common_order.sort_by_key(|&applicant| tier(market, applicant));
    let mut orders = vec![Vec::new(); market.agents(Side::Right).len()];
    for &[applicant, place] in market.written.round.priorities.iter().flat_map(|all| all.keys()) {
        orders[place as usize].push(AgentId::new(applicant as usize));
    }
    for (order, place) in orders.iter_mut().zip(market.agents(Side::Right)) {
        order.sort_by_key(|&applicant| {
            (standing(market, applicant, place), market.ticket(applicant))
        });
    }
    Rights { orders, common_order, ..rights }
}

/// Each applicant in a place's list as written, with the rank. Those who are pairs come first, in their order.
fn ranked_by(market: &Market, place: AgentId) -> Vec<(usize, AgentId)> {
    let applicant = |item| AgentId::new(market.written.partner(Side::Right, item) as usize);
    market.entries(Side::Right, place).map(|(item, rank)| (rank, applicant(item))).collect()
}

fn tier(market: &Market, applicant: AgentId) -> u32 {
    market.written.round.order.get(applicant.index()).copied().flatten().unwrap_or(u32::MAX)
}

/// By the round's priorities, and then by its order. Lower is better.
fn standing(market: &Market, applicant: AgentId, place: AgentId) -> (Reverse<u32>, u32) {
    let points = market.written.round.priority(applicant.index() as u32, place.index() as u32);
    (Reverse(points), tier(market, applicant))
}

/// Whether a place's list says more than the round's priorities, its order and its lottery do.
fn has_its_own_ranking(market: &Market, place: AgentId) -> bool {
    let mut ranked = ranked_by(market, place);
    ranked.sort_by_key(|it| it.0);
    let differs = |two: &[(usize, AgentId)]| {
        let [first, second] = [0, 1].map(|at| standing(market, two[at].1, place));
        first.cmp(&second) != two[0].0.cmp(&two[1].0)
    };
    let listed = market
        .partners(Side::Right, place)
        .filter(|it| !market.unlisted[Side::Right].contains(it.0));
    let turn = |(pair, applicant): (_, AgentId)| {
        (market.rank(pair, Side::Right), market.ticket(applicant).unwrap_or(applicant.index()))
    };
    ranked.windows(2).any(differs) || !listed.map(turn).is_sorted()
}
