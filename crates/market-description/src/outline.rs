//! Showing what a reading has made of the tables.

use kernel::Side;
use market_files::Note;
use market_files::phrases::{count, quoted, some};
use market_model::Written;
use market_model::place::Place;
use table_reading::table::Table;

/// How many entries of a list are shown, and how many places.
const FEW: usize = 8;

/// The first list that is not empty, as in `Ada: Optics > Kiln = Loom`.
fn first_list(market: &Written, side: Side) -> String {
    let (names, lists) = (&market.sides[side].names, &market.sides[side].lists);
    let Some(agent) = (0..lists.len()).find(|&agent| !lists.range(agent).is_empty()) else {
        return "every list is empty".to_owned();
    };
    let (mut text, mut shown) = (format!("{}:", names.get(agent as u32)), 0);
    for tier in lists.tiers(agent) {
        for (at, &item) in lists.items[tier].iter().take(FEW - shown).enumerate() {
            let joint = if shown == 0 {
                ""
            } else if at == 0 {
                " >"
            } else {
                " ="
            };
            text += &format!("{joint} {}", market.label(side, item));
            shown += 1;
        }
    }
    match lists.range(agent).len() - shown {
        0 => text,
        more => format!("{text}, and {more} more"),
    }
}

/// The number of places, and the first list of a side.
pub fn outline(market: &Written, side: Side, with_seats: bool) -> String {
    let places = Place::all(market);
    let seats = places.clone().map(Place::capacity).sum::<Option<usize>>();
    let seats = seats.filter(|_| with_seats).map(|seats| format!(" with {}", count(seats, "seat")));
    format!(
        "gives {}{}; {}",
        count(places.len(), "place"),
        seats.unwrap_or_default(),
        first_list(market, side)
    )
}

/// Names the places that no table declares. Of many, it names those that are likeliest to be none.
pub(crate) fn places(table: &Table, market: &Written) -> Note {
    let names = &market.sides[Side::Right].names;
    let mut chosen = Vec::from_iter(names.iter().map(|name| (0, name)));
    market.sides[Side::Left].lists.items.iter().for_each(|&place| chosen[place as usize].0 += 1);
    let named = match chosen.len() <= FEW {
        true => some(names.iter().map(quoted)),
        false => {
            chosen.sort_by_key(|place| place.0);
            let rare =
                chosen[..FEW].iter().map(|(times, name)| format!("{} ({times})", quoted(name)));
            format!("the least chosen are {}", some(rare))
        }
    };
    let (source, found) = (&table.grid.source, count(names.len(), "place"));
    let first = first_list(market, Side::Left);
    Note::info(format!(
        "no table lists the places, so the choices give {found}: {named}; the first list is {first}"
    ))
    .in_file(source)
}
