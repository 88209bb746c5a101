//! Allocating, and what is said of the answer on standard error.

use matching_market::{Allocation, Error, Market, Optimality, Request, StoredCertificate};

use crate::outcome::Answer;
use crate::terminal;

/// Solves the market, unless a certificate gives the answer.
pub fn allocate(
    market: &Market,
    request: &Request,
    certificate: Option<StoredCertificate>,
) -> Result<Allocation, Error> {
    let allocation = match certificate {
        Some(certificate) => market.allocation_from(&certificate, request)?,
        None => market.allocate_within(request, &mut terminal::budget("solving:", "steps"))?,
    };
    terminal::notes(allocation.notes());
    Ok(allocation)
}

/// Missed minimums make the answer a "no".
pub fn sum_up(allocation: &Allocation, request: &Request) -> Result<Answer, Error> {
    terminal::remark(format_args!("{}: {}", allocation.heading(), allocation.summary()));
    let mut budget = terminal::budget("comparing with the rule popular:", "steps");
    request.limit(&mut budget);
    let rationale = allocation.rationale(&mut budget)?;
    drop(budget);
    terminal::notes(rationale.as_slice());
    terminal::notes(allocation.advice());
    allocation.shortfall().into_iter().for_each(terminal::remark);
    Ok(match settled(allocation) {
        Answer::Yes if allocation.shortfall().is_some() => Answer::No,
        answer => answer,
    })
}

/// A plan whose search ran out of time leaves the answer undecided.
pub fn settled(allocation: &Allocation) -> Answer {
    match allocation.optimality().is_some_and(Optimality::is_cut_short) {
        true => Answer::Undecided,
        false => Answer::Yes,
    }
}
