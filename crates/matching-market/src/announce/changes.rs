//! A row for each applicant who must be told of a change.

use market_files::cells::sheet::{Cell, Rows};
use market_letters::{Letter, Seat, Wording};

use super::mail_merge::{Columns, Message, addressed};
use crate::explain::explainer_of;
use crate::explain::letter::seat_at;
use crate::matching::changes::Session;
use crate::{Allocation, Change, Error, Market, Side};

fn seats<'a>(market: &'a Market, sessions: impl Iterator<Item = &'a Session>) -> Vec<Seat<'a>> {
    sessions.map(|session| seat_at(market, &session.place, session.period.as_deref())).collect()
}

/// Each message says what was lost, and goes on with the applicant's whole letter.
pub(super) fn change_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, mut explainer, mut messages) =
        (allocation.market(), explainer_of(allocation)?, Vec::new());
    for change in allocation.changes() {
        let explanation = explainer.explain(Side::Left, change.agent);
        let letter = Letter { lost: Some(seats(market, change.lost())), ..explanation.letter() };
        messages.push(Message::new(&letter.sentences(allocation.wording.get())?));
    }
    write(market, allocation.changes(), &messages, rows)
}

/// Of two files, only the seats are known, so the messages give no reasons.
pub(super) fn bare_change_rows(
    market: &Market,
    changes: &[Change],
    wording: &Wording,
    rows: &mut Rows,
) -> Result<(), Error> {
    let message = |change: &Change| {
        let letter = Letter {
            lost: Some(seats(market, change.lost())),
            seats: seats(market, change.has.iter()),
            ..Letter::default()
        };
        Ok(Message::new(&letter.sentences(wording)?))
    };
    write(market, changes, &changes.iter().map(message).collect::<Result<Vec<_>, Error>>()?, rows)
}

fn write(
    market: &Market,
    changes: &[Change],
    messages: &[Message],
    rows: &mut Rows,
) -> Result<(), Error> {
    let mut columns = Columns::of_applicants(market);
    ["had", "has", "message"].into_iter().for_each(|own| columns.add(own));
    let width = columns.write(messages, rows)?;
    for (change, message) in changes.iter().zip(messages) {
        let [had, has] = [&change.had, &change.has]
            .map(|seats| Vec::from_iter(seats.iter().map(Session::plain)).join("; "));
        let mut row = addressed(market, market.name(Side::Left, change.agent));
        row.extend([&had, &has, &message.whole].map(|text| Cell::Text(text)));
        rows(&message.end(row, width))?;
    }
    Ok(())
}
