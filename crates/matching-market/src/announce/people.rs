//! A row for each applicant, ready for a mail merge.

use market_files::cell_text::fold;
use market_files::cells::sheet::{Cell, Rows, headings};
use market_model::round::TextColumn;

use crate::explain::explainer_of;
use crate::{Allocation, Error, Side};

/// Headings that all differ, since a mail merge names its fields by them. Our own keep theirs.
fn distinct(titles: &mut [String], is_own: impl Fn(usize) -> bool) {
    for at in (0..titles.len()).filter(|&at| !is_own(at)) {
        let clashes = |titles: &[String]| {
            let mut others = (0..titles.len()).filter(|&other| other < at || is_own(other));
            others.any(|other| fold(&titles[other]) == fold(&titles[at]))
        };
        while clashes(titles) {
            titles[at] += " (given)";
        }
    }
}

pub(super) fn people_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, round) = (allocation.market(), &allocation.market().written.round);
    let about: Vec<&TextColumn> = round.shown[Side::Left].iter().chain(&round.emails).collect();
    let seats = market
        .present(Side::Left)
        .map(|agent| allocation.held(Side::Left, agent))
        .max()
        .unwrap_or(0)
        .max(1);
    let mut of_a_seat = vec![("place", true), ("choice", true)];
    of_a_seat.extend(market.periods().first().map(|_| ("period", true)));
    of_a_seat.extend(round.shown[Side::Right].iter().map(|column| (&*column.heading, false)));

    let mut columns = vec![("name".to_owned(), true)];
    columns.extend(about.iter().map(|column| (column.heading.clone(), false)));
    for seat in 1..=seats {
        let numbered =
            |title: &str| if seats == 1 { title.to_owned() } else { format!("{title}_{seat}") };
        columns.extend(of_a_seat.iter().map(|&(title, is_own)| (numbered(title), is_own)));
    }
    let before_the_message = columns.len();
    columns.push(("message".to_owned(), true));
    columns.extend(market.tie_rule.lottery().map(|_| ("lottery".to_owned(), true)));
    let (mut titles, are_own): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    distinct(&mut titles, |at| are_own[at]);
    headings(rows, &Vec::from_iter(titles.iter().map(String::as_str)))?;

    let (mut explainer, mut pairs) =
        (explainer_of(allocation)?, allocation.placements().peekable());
    for agent in market.present(Side::Left) {
        let (name, message) =
            (market.name(Side::Left, agent), explainer.explain(Side::Left, agent).message());
        let mut row = vec![Cell::Text(name)];
        row.extend(about.iter().map(|column| Cell::Text(column.get(name))));
        let mut own = Vec::from_iter(std::iter::from_fn(|| {
            pairs.next_if(|it| it.agents[Side::Left] == agent)
        }));
        own.sort_by_key(|pair| market.periods().iter().position(|it| Some(&**it) == pair.period));
        for pair in own {
            row.extend([Cell::Text(pair.names[Side::Right]), pair.ranks[Side::Left].into()]);
            row.extend(pair.period.map(Cell::Text));
            row.extend(
                market.shown(Side::Right, pair.names[Side::Right]).map(|it| Cell::Text(it.1)),
            );
        }
        row.resize(before_the_message, Cell::Blank);
        row.push(message.as_deref().into());
        row.extend(market.ticket(agent).map(|position| Cell::Number(position + 1)));
        rows(&row)?;
    }
    Ok(())
}
