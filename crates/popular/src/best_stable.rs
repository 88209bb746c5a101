//! The kernel that is best for some aims, as a cheapest one in the lattice.

use kernel::Lattice;
use matroid_core::{Budget, Element, ElementSet};

use crate::best::{Aim, Aims};
use crate::{Certificate, Error, Flaw, Levels, Market, Rule, Side};

pub(crate) fn solve(
    market: &Market,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let chosen = best_kernel(market, aims, proposer, budget)?.iter().map(|it| (it, 0)).collect();
    Ok(Certificate::new(Rule::BestStable(aims), proposer, Levels::ONE, chosen))
}

/// Checks that no kernel does better than the matching. A flow proves that, and it refers to the
/// rotations, which are found again. So a certificate need not store it.
pub(crate) fn check(market: &Market, aims: Aims, matching: &ElementSet) -> Result<(), Flaw> {
    let best = best_kernel(market, aims, Side::Left, &mut Budget::unlimited());
    match aims.difference(market, matching, &best.map_err(|_| Flaw::Rule)?) {
        Some(difference) if difference.ordering().is_lt() => Err(Flaw::Aim(difference.aim())),
        _ => Ok(()),
    }
}

fn best_kernel(
    market: &Market,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<ElementSet, Error> {
    if let Some(aim) = aims.iter().find(|aim| !aim.suits_stable()) {
        return Err(Error::StableAim(aim));
    }
    let lattice = Lattice::within(market, budget)?;
    let changing = lattice.stable_pairs().difference(&lattice.common_pairs());
    let factors = factors(market, aims, &changing).ok_or(matroid_core::Error::Overflow)?;
    let total = |pair| match changing.contains(pair) {
        true => factors.iter().map(|&(aim, factor)| factor * cost(market, aim, pair)).sum(),
        false => 0i128,
    };
    let cheapest = lattice.cheapest(proposer, total)?;
    lattice.check_cheapest(&cheapest, total)?;
    Ok(cheapest.kernel().clone())
}

fn cost(market: &Market, aim: Aim, pair: Element) -> i128 {
    let rank = |side| market.rank(side, pair) as i128;
    match aim {
        Aim::Ranks(side) => rank(side),
        Aim::BothRanks => rank(Side::Left) + rank(Side::Right),
        Aim::Weights => -i128::from(market.weight(pair)),
        _ => -i128::from(market.previous().contains(pair)),
    }
}

/// A factor for each aim, by which one unit of it outweighs all that the later aims can differ by.
fn factors(market: &Market, aims: Aims, changing: &ElementSet) -> Option<Vec<(Aim, i128)>> {
    let (mut factors, mut factor) = (Vec::new(), 1i128);
    for aim in Vec::from_iter(aims.iter()).into_iter().rev() {
        factors.push((aim, factor));
        let span: i128 = changing.iter().map(|pair| cost(market, aim, pair).abs()).sum();
        factor = factor.checked_mul(span + 1)?;
    }
    Some(factors)
}
