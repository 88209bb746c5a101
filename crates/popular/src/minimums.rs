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
    favourites: &ElementSet,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    with_more_levels(market, proposer, favourites, budget, |certificate| {
        let certificate = with_bottlenecks(market, certificate)?;
        let is_settled = |&side: &Side| {
            certificate.bottleneck(side).is_some()
                || market.shortfall(side, certificate.matching()) == 0
        };
        Ok(Side::BOTH.iter().all(is_settled).then_some(certificate))
    })
}

/// [`solve`], for a market whose minimums are known to be within reach.
pub(crate) fn meet(
    market: &Market,
    proposer: Side,
    favourites: &ElementSet,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    with_more_levels(market, proposer, favourites, budget, |certificate| {
        let is_met = |&side: &Side| market.shortfall(side, certificate.matching()) == 0;
        Ok(Side::BOTH.iter().all(is_met).then_some(certificate))
    })
}

/// Runs the engine with ever more extra levels, until `accept` takes its answer.
fn with_more_levels(
    market: &Market,
    proposer: Side,
    favourites: &ElementSet,
    budget: &mut Budget,
    accept: impl Fn(Certificate) -> Result<Option<Certificate>, Error>,
) -> Result<Certificate, Error> {
    let reachable = |side: Side| {
        let minimums =
            market.side(side).agents().map(|a| market.minimum(side, a.id()).min(a.list().len()));
        minimums.sum::<usize>() as u32
    };
    let (most_below, most_above) = (reachable(proposer.other()), reachable(proposer));
    let mut extra = 0;
    loop {
        let levels = Levels::new(2)?.with_minimums(extra.min(most_below), extra.min(most_above))?;
        let mut engine = Engine::with_favourites(market, proposer, levels, favourites.clone());
        engine.run(budget)?;
        let answer = Certificate::new(Rule::Popular, proposer, levels, engine.held());
        if let Some(certificate) = accept(answer)? {
            return Ok(certificate);
        }
        // A level for each pair that is needed is enough in any matroid.
        if extra >= most_below.max(most_above) {
            return Err(matroid_core::Error::BrokenOracle.into());
        }
        extra = (2 * extra).max(1);
    }
}

/// One side with each agent truncated to its minimum.
pub(crate) fn needs(market: &Market, side: Side) -> OrderedMatroid {
    market.side(side).truncate_agents(|agent| market.minimum(side, agent))
}

/// Adds the bottleneck of each side whose shortfall is the least possible.
pub(crate) fn with_bottlenecks(
    market: &Market,
    mut certificate: Certificate,
) -> Result<Certificate, Error> {
    for side in Side::BOTH {
        if market.shortfall(side, certificate.matching()) > 0
            && let Some(bottleneck) = bottleneck(market, side, certificate.matching())?
        {
            certificate = certificate.with_bottleneck(side, bottleneck);
        }
    }
    Ok(certificate)
}

/// The elements that prove the side's shortfall to be the least possible, if it is.
fn bottleneck(
    market: &Market,
    side: Side,
    matching: &ElementSet,
) -> Result<Option<ElementSet>, Error> {
    let needs = needs(market, side);
    let witness =
        min_max_witness(&needs, market.side(side.other()), &needs.optimal_base_of(matching))?;
    Ok(witness.map(|witness| ElementSet::full(market.size()).difference(&witness)))
}
