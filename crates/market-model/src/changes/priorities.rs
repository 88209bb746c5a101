//! Putting the places' lists in the order of priority.

use std::cmp::Reverse;

use kernel::Side;
use market_files::Error;

use crate::Written;
use crate::lists::Lists;

/// Sorts each right agent's list by the round's priorities, then by its own ranks, and then by the round's order.
pub fn refine_rankings(market: &mut Written) -> Result<(), Error> {
    let (round, lists) = (&market.round, &market.sides[Side::Right].lists);
    if round.priorities.is_none() && !round.order_settles_ties {
        return Ok(());
    }
    let mut refined = Lists::default();
    for place in 0..lists.len() {
        let keyed = |(rank, item)| {
            let applicant = market.partner(Side::Right, item);
            let tier = round.order.get(applicant as usize).copied().flatten().unwrap_or(u32::MAX);
            ((Reverse(round.priority(applicant, place as u32)), rank, tier), item)
        };
        let mut entries = Vec::from_iter(lists.with_ranks(place).map(keyed));
        entries.sort_by_key(|entry| entry.0);
        refined.push_ranked(entries);
        refined.end_list()?;
    }
    market.sides[Side::Right].lists = refined;
    Ok(())
}
