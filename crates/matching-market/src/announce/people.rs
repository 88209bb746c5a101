//! A row for each applicant, ready for a mail merge.

use market_files::cells::sheet::{Cell, Rows};

use super::mail_merge::{Columns, Message, addressed};
use crate::explain::explainer_of;
use crate::{Allocation, Error, Side};

/// Gives columns to so many of an applicant's seats at most. The message has them all.
pub(super) fn people_rows(
    allocation: &Allocation,
    most_seats: usize,
    rows: &mut Rows,
) -> Result<(), Error> {
    let (market, mut explainer) = (allocation.market(), explainer_of(allocation)?);
    let mut messages = Vec::new();
    for agent in market.present(Side::Left) {
        messages.push(Message::new(
            &explainer.explain(Side::Left, agent).letter().sentences(allocation.wording.get())?,
        ));
    }
    let held = market.present(Side::Left).map(|agent| allocation.held(Side::Left, agent));
    let seats = held.max().unwrap_or(0).clamp(1, most_seats);
    let mut of_a_seat = vec![("place", true), ("choice", true)];
    of_a_seat.extend(market.periods().first().map(|_| ("period", true)));
    of_a_seat.extend(
        market.written.round.shown[Side::Right].iter().map(|column| (&*column.heading, false)),
    );

    let mut columns = Columns::of_applicants(market);
    for seat in 1..=seats {
        let numbered =
            |title: &str| if seats == 1 { title.to_owned() } else { format!("{title}_{seat}") };
        columns.0.extend(of_a_seat.iter().map(|&(title, is_own)| (numbered(title), is_own)));
    }
    let before_the_message = columns.0.len();
    columns.add("message");
    if market.tie_rule.lottery().is_some() {
        columns.add("lottery");
    }
    let width = columns.write(&messages, rows)?;

    let mut pairs = allocation.placements().peekable();
    for (agent, message) in market.present(Side::Left).zip(&messages) {
        let mut row = addressed(market, market.name(Side::Left, agent));
        let mut own = Vec::from_iter(std::iter::from_fn(|| {
            pairs.next_if(|it| it.agents[Side::Left] == agent)
        }));
        own.sort_by_key(|pair| market.periods().iter().position(|it| Some(&**it) == pair.period));
        for pair in own {
            let choice = pair.ranks[Side::Left].filter(|&rank| market.is_a_choice(agent, rank));
            row.extend([Cell::Text(pair.names[Side::Right]), choice.into()]);
            row.extend(pair.period.map(Cell::Text));
            row.extend(
                market.shown(Side::Right, pair.names[Side::Right]).map(|it| Cell::Text(it.1)),
            );
        }
        row.resize(before_the_message, Cell::Blank);
        row.push(Cell::Text(&message.whole));
        row.extend(market.ticket(agent).map(|position| Cell::Number(position + 1)));
        rows(&message.end(row, width))?;
    }
    Ok(())
}
