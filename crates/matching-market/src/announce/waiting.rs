//! Who is next in line at each place.

use std::collections::HashMap;

use market_files::cells::sheet::{Cell, Rows, headings};

use crate::explain::{Reason, explainer_of};
use crate::{Allocation, Element, Error, Side};

/// The pairs that wait, place by place and each in its turn.
pub(super) fn waiting_pairs(allocation: &Allocation) -> Result<Vec<Element>, Error> {
    let (market, mut explainer, mut pairs) =
        (allocation.market(), explainer_of(allocation)?, Vec::new());
    for agent in market.present(Side::Left) {
        let explanation = explainer.explain(Side::Left, agent);
        let waits = explanation.preferred().filter(|missed| match missed.reason() {
            _ if missed.is_out_of_reach() => false,
            Reason::Closed => false,
            // It would have to give up something that it likes at least as well.
            Reason::OwnLimit(barrier) => barrier.fixed() > 0,
            _ => true,
        });
        pairs.extend(waits.filter_map(|missed| missed.pair()));
    }
    let order = HashMap::<&str, usize>::from_iter(market.written.place_names().iter().zip(0..));
    pairs.sort_by_cached_key(|&pair| {
        let (ticket, position) = (
            market.ticket(market.agent(pair, Side::Left)),
            market.core().side(Side::Right).locate(pair).1,
        );
        (
            order.get(market.label(pair, Side::Right)),
            market.rank(pair, Side::Right),
            ticket,
            position,
        )
    });
    // With contracts, one applicant may wait for a place in several ways.
    pairs.dedup_by_key(|pair| Side::BOTH.map(|side| market.label(*pair, side)));
    Ok(pairs)
}

pub(super) fn waiting_rows(
    allocation: &Allocation,
    pairs: &[Element],
    rows: &mut Rows,
) -> Result<(), Error> {
    let (market, mut has) = (allocation.market(), HashMap::<&str, Vec<&str>>::new());
    allocation
        .placements()
        .for_each(|it| has.entry(it.names[Side::Left]).or_default().push(it.names[Side::Right]));
    headings(rows, &["place", "position", "applicant", "has_now"])?;
    for line in
        pairs.chunk_by(|&a, &b| market.label(a, Side::Right) == market.label(b, Side::Right))
    {
        for (&pair, position) in line.iter().zip(1..) {
            let [applicant, place] = Side::BOTH.map(|side| market.label(pair, side));
            let now = has.get(applicant).map(|places| places.join("; "));
            rows(&[
                Cell::Text(place),
                Cell::Number(position),
                Cell::Text(applicant),
                now.as_deref().into(),
            ])?;
        }
    }
    Ok(())
}
