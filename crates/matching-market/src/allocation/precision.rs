//! Refusing an optimum of rounded weights that says too little about the numbers as they were given.

use market_model::rounding::FOR_FORBIDDEN_PAIRS;

use crate::{Element, ElementSet, Error, ErrorKind, Market, Rule, Side};

/// The share of the total by which rounding may hide a better matching.
const TOLERANCE: f64 = 1e-6;

/// Each pair of a matching is off by half the rounding error at most, and so is each pair of a rival. What counts is
/// that against the weights that were chosen. Those of the greatest magnitude are left out, since one huge weight that
/// had to be taken would hide the loss of all the others.
pub(super) fn require_precision(
    market: &Market,
    rule: Rule,
    pairs: &ElementSet,
) -> Result<(), Error> {
    let (Rule::Best(aims) | Rule::BestStable(aims)) = rule else { return Ok(()) };
    let error = market.rounding_error(aims);
    let Some(error) = error.filter(|_| !gives_everyone_a_first_choice(market, pairs)) else {
        return Ok(());
    };
    let magnitude = |pair| market.core.weight(pair).unsigned_abs();
    let unit = 10f64.powi(-(market.weight_places.unwrap_or(0) as i32));
    let greatest = Element::all(market.core.size()).map(magnitude).max().unwrap_or(0);
    let ordinary = pairs.iter().map(magnitude).filter(|&units| units < greatest);
    let (count, total) =
        (ordinary.clone().count() as f64, ordinary.map(|it| it as f64).sum::<f64>() * unit);
    if count * error <= TOLERANCE * total {
        return Ok(());
    }
    let cause = format!(
        "beside a weight of {:e}, the others are rounded to steps of {error:e}, which is too coarse to tell the best total",
        greatest as f64 * unit
    );
    Err(Error::new(ErrorKind::Limit, cause)
        .advise(FOR_FORBIDDEN_PAIRS)
        .in_file(&market.written.origin.file))
}

/// Ranks come from the numbers before rounding, so such a matching is optimal however coarse that was.
fn gives_everyone_a_first_choice(market: &Market, pairs: &ElementSet) -> bool {
    let with_a_list =
        market.agents(Side::Left).filter(|&it| market.partners(Side::Left, it).len() > 0);
    market.placed(pairs) == with_a_list.count()
        && pairs.iter().all(|pair| market.rank(pair, Side::Left) == 1)
}
