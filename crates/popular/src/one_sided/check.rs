//! Checking a certificate of [`Rule::OneSided`](crate::Rule::OneSided).
//!
//! The pairs at level 1 fill the contested seats. Popularity follows from that alone, by counting:
//! whoever gains in a rival takes a contested seat and held none, and whoever gives one up loses.

use matroid_core::{Element, ElementSet, Matroid};

use super::reduced::{Reduced, Tops, possible};
use crate::vote::require_fit;
use crate::{Certificate, Flaw, Market, Side};

pub(crate) fn check(market: &Market, certificate: &Certificate) -> Result<(), Flaw> {
    require_fit(market).or(Err(Flaw::Rule))?;
    let matching = certificate.matching();
    certificate.check_feasible(market)?;
    let filling =
        certificate.chosen().iter().filter(|chosen| chosen.1 == 1).map(|chosen| chosen.0).collect();
    check_votes(market, matching, &filling)?;
    is_largest(market, certificate, &filling)
        .filter(|&is_largest| is_largest)
        .map(drop)
        .ok_or(Flaw::Size)
}

fn check_votes(market: &Market, matching: &ElementSet, filling: &ElementSet) -> Result<(), Flaw> {
    let (possible, contested) = (possible(market), market.side(Side::Right).span(filling));
    let rank = |pair: Element| market.rank(Side::Left, pair);
    for agent in market.side(Side::Left).agents() {
        let held = agent.list().iter().copied().find(|&pair| matching.contains(pair));
        let is_harmless = |pair: Element| match held {
            Some(held) if rank(pair) > rank(held) => true,
            Some(held) if filling.contains(held) => {
                rank(pair) == rank(held) && contested.contains(pair)
            }
            Some(held) if rank(pair) == rank(held) => true,
            _ => contested.contains(pair),
        };
        if !agent
            .list()
            .iter()
            .filter(|&&pair| possible.contains(pair))
            .all(|&pair| is_harmless(pair))
        {
            return Err(Flaw::Owed(agent.id()));
        }
    }
    Ok(())
}

/// Every popular matching lies in the reduced market, where the marked pairs bound its size.
fn is_largest(market: &Market, certificate: &Certificate, filling: &ElementSet) -> Option<bool> {
    let matching = certificate.matching();
    if Tops::new(market).ok()?.contested(matching).ok()?? != *filling {
        return Some(false);
    }
    let reduced = Reduced::new(market, filling).ok()?;
    let [left, right] = Side::BOTH.map(|side| reduced.market.side(side));
    let witness = left.span(&reduced.numbering.inside(certificate.size_witness()?));
    let rest = ElementSet::full(reduced.market.size()).difference(&witness);
    Some(left.rank_of(&witness) + right.rank_of(&rest) == matching.len())
}
