//! Telling whether a market fits a format that has nothing but lists and capacities.

use kernel::Side;
use market_files::Error;

use crate::Written;

/// Refuses a market with more than capacities, for a format that has no more.
pub fn require_plain(market: &Written, format: &str) -> Result<(), Error> {
    let refuse = |what: &str| {
        Error::unsupported(format!("{format} cannot hold {what}, which only a JSON market can"))
    };
    for side in Side::BOTH {
        if let Some(&agent) = market.sides[side].constraints.keys().next() {
            return Err(market.blame(
                side,
                agent as usize,
                refuse("a constraint beyond a capacity"),
            ));
        }
    }
    let extra = market
        .contracts
        .as_ref()
        .map(|_| "contracts")
        .or(market.forbidden.first().map(|_| "forbidden pairs"))
        .or(market.round.fixed.first().map(|_| "fixed pairs"))
        .or(market.round.reserves.first().map(|_| "reserves"))
        .or(market.round.has_withdrawals().then_some("withdrawals"))
        .or((market.side_constraints != Default::default())
            .then_some("closing, limits, groups or periods"));
    extra.map_or(Ok(()), |what| Err(refuse(what).in_file(&market.origin.file)))
}
