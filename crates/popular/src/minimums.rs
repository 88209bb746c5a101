//! The popular rule under minimums.
//!
//! A side's shortfall is least when the matching holds a largest common independent set of the
//! other side and of this one truncated to its minimums. By the Mendelsohn–Dulmage property both
//! sides can reach their least at once. The extra levels double until they do.

use kernel::Engine;
use matroid_core::{Budget, ElementSet, OrderedMatroid, min_max_witness};

use crate::{Certificate, Error, Levels, Market, Rule, Side};

pub(crate) fn solve(
    market: &Market,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let reachable = |side: Side| {
        let minimums =
            market.side(side).agents().map(|a| market.minimum(side, a.id()).min(a.list().len()));
        minimums.sum::<usize>() as u32
    };
    let (most_below, most_above) = (reachable(proposer.other()), reachable(proposer));
    let mut extra = 0;
    'levels: loop {
        let levels = Levels::new(2)?.with_minimums(extra.min(most_below), extra.min(most_above))?;
        let mut engine = Engine::new(market, proposer, levels);
        engine.run(budget)?;
        let mut certificate = Certificate::new(Rule::Popular, proposer, levels, engine.held());
        for side in Side::BOTH {
            if market.shortfall(side, certificate.matching()) == 0 {
                continue;
            }
            match bottleneck(market, side, certificate.matching())? {
                Some(bottleneck) => certificate = certificate.with_bottleneck(side, bottleneck),
                None if extra >= most_below.max(most_above) => {
                    return Err(matroid_core::Error::BrokenOracle.into());
                }
                None => {
                    extra = (2 * extra).max(1);
                    continue 'levels;
                }
            }
        }
        return Ok(certificate);
    }
}

/// One side with each agent truncated to its minimum.
pub(crate) fn needs(market: &Market, side: Side) -> OrderedMatroid {
    market.side(side).truncate_agents(|agent| market.minimum(side, agent))
}

/// The elements that prove the side's shortfall to be the least possible, if it is.
pub(crate) fn bottleneck(
    market: &Market,
    side: Side,
    matching: &ElementSet,
) -> Result<Option<ElementSet>, Error> {
    let needs = needs(market, side);
    let witness =
        min_max_witness(&needs, market.side(side.other()), &needs.optimal_base_of(matching))?;
    Ok(witness.map(|witness| ElementSet::full(market.size()).difference(&witness)))
}
