//! The waiting lists as a table, and the reasons that a later round will repeat.

use market_files::cells::sheet::{Cell, Rows, headings};
use market_model::announcement::REASON_HEADINGS;

use crate::explain::explainer_of;
use crate::waiting::Waiter;
use crate::{Allocation, Error, Side};

pub(super) fn waiting_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, mut has) =
        (allocation.market(), vec![String::new(); allocation.market().agents(Side::Left).len()]);
    for pair in allocation.placements() {
        let places = &mut has[pair.agents[Side::Left].index()];
        let separator = if places.is_empty() { "" } else { "; " };
        places.extend([separator, pair.names[Side::Right]]);
    }
    headings(rows, &["place", "position", "applicant", "has_now", "period", "note"])?;
    for Waiter { pair, position, periods, holdback, .. } in &allocation.waiting().all {
        let [applicant, place] = Side::BOTH.map(|side| market.label(*pair, side));
        let periods =
            Vec::from_iter(periods.iter().map(|&at| market.periods()[at].as_str())).join(";");
        let note =
            holdback.map(|it| allocation.wording.get().note(it)).transpose()?.unwrap_or_default();
        let [now, periods, note] = [&has[market.agent(*pair, Side::Left).index()], &periods, &note]
            .map(|text| Cell::from(Some(text.as_str()).filter(|text| !text.is_empty())));
        rows(&[
            Cell::Text(place),
            Cell::Number(*position),
            Cell::Text(applicant),
            now,
            periods,
            note,
        ])?;
    }
    Ok(())
}

/// A row for each possible place that an applicant would rather have.
pub(super) fn reason_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, mut explainer) = (allocation.market(), explainer_of(allocation)?);
    headings(rows, &REASON_HEADINGS)?;
    for agent in market.present(Side::Left) {
        for missed in explainer.explain(Side::Left, agent).preferred() {
            let Some(pair) = missed.pair() else { continue };
            let ([applicant, place], [kind, text, cause]) =
                (Side::BOTH.map(|side| market.label(pair, side)), missed.to_stored());
            rows(&[applicant, place, &kind, &text, &cause].map(Cell::Text))?;
        }
    }
    Ok(())
}
