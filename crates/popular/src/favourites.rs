//! Choosing the pairs that come first within kept ties.
//!
//! Every order within a tie keeps the guarantees, but the results differ widely. The pairs of a
//! matching with the most pairs and the best ranks are a good start. The engine then gives some of
//! them up, so a small market tries again with such a matching that avoids those.

use matroid_core::{Budget, ElementSet};

use crate::best::{self, Aim, Aims, with_better_contracts};
use crate::{Certificate, Error, Market, Side};

const MOST_TRIES: usize = 16;

/// The pairs that all tries together may take in, where every agent has capacities or nested quotas.
const WORK: usize = 250_000;

fn tries(market: &Market) -> usize {
    let mut agents = Side::BOTH.into_iter().flat_map(|side| market.side(side).agents());
    let is_a_flow = agents
        .all(|agent| agent.plain_capacity().is_some() || agent.matroid().as_laminar().is_some());
    let work = if is_a_flow { WORK } else { WORK / 20 };
    (work / market.size().max(1)).clamp(1, MOST_TRIES)
}

/// The answer with the most pairs, and then the best ranks on the left, that `run` gives for any
/// of the favourites tried.
pub(crate) fn search(
    market: &Market,
    run: impl Fn(&ElementSet, &mut Budget) -> Result<Certificate, Error>,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let merit = |set: &ElementSet| (set.len(), -Aim::Ranks(Side::Left).value(market, set));
    let [size, ranks, right_ranks] = [Aim::Size, Aim::Ranks(Side::Left), Aim::Ranks(Side::Right)];
    let (tries, mut setbacks) = (tries(market), vec![0; market.size()]);
    let mut best: Option<Certificate> = None;
    for attempt in 0..tries {
        // The weights count a pair's setbacks. In turn they are avoided where that is free, and at any price.
        let aims = match attempt % 2 {
            _ if tries == 1 => Aims::new([size, ranks]),
            0 => Aims::new([size, ranks, Aim::Weights, right_ranks]),
            _ => Aims::new([Aim::Weights, size, ranks, right_ranks]),
        };
        let weighed = market.clone().with_weights(setbacks.clone())?;
        let hoped = best::any_optimum(&weighed, aims.expect("the aims differ"), budget)?;
        let answer = run(&with_better_contracts(market, &hoped), budget)?;
        let is_ideal = attempt == 0 && merit(answer.matching()) == merit(&hoped);
        hoped.difference(answer.matching()).iter().for_each(|pair| setbacks[pair.index()] -= 1);
        if best.as_ref().is_none_or(|best| merit(answer.matching()) > merit(best.matching())) {
            best = Some(answer);
        }
        if is_ideal {
            break;
        }
    }
    Ok(best.expect("there is at least one try"))
}
