//! A page for each place or supervisor, to pin on a door.

use market_files::cell_text::fold;
use market_files::cells::sheet::{Cell, PAGE_BREAK, Rows};

use crate::matching::shown::headings_with_shown;
use crate::matching::timetables::attendance;
use crate::{Allocation, Error, Place, Side};

/// The members of each place in each period, by name. Nothing tells how they were ranked.
pub(super) fn list_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, mut attendance) = (allocation.market(), attendance(&allocation.matching));
    let periods = Vec::from_iter(market.periods().iter().map(String::as_str));
    let mut own = Vec::from_iter(market.written.has_projects().then_some("supervisor"));
    own.extend(
        ["place"].into_iter().chain(periods.first().map(|_| "period")).chain(["number", "name"]),
    );
    headings_with_shown(&allocation.matching, rows, &own, &[Side::Left])?;
    let mut places = Vec::from_iter(Place::all(&market.written));
    places.sort_by_key(|place| place.owner());
    for of_one_owner in places.chunk_by(|a, b| a.owner() == b.owner()) {
        for &period in if periods.is_empty() { &[""][..] } else { &periods } {
            let mut number = 0;
            for place in of_one_owner {
                let mut members = attendance.remove(&(place.name(), period)).unwrap_or_default();
                members.sort_by_cached_key(|name| fold(name));
                for name in members {
                    number += 1;
                    let mut row = Vec::from_iter(
                        place.supervisor().into_iter().chain([place.name()]).map(Cell::Text),
                    );
                    row.extend(periods.first().map(|_| Cell::Text(period)));
                    row.extend([Cell::Number(number), Cell::Text(name)]);
                    row.extend(market.shown(Side::Left, name).map(|it| Cell::Text(it.1)));
                    rows(&row)?;
                }
            }
            if number > 0 {
                rows(PAGE_BREAK)?;
            }
        }
    }
    Ok(())
}
