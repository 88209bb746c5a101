//! A page for each place, to pin on its door.

use market_files::cell_text::fold;
use market_files::cells::sheet::{Cell, PAGE_BREAK, Rows};

use crate::matching::shown::headings_with_shown;
use crate::matching::timetables::attendance;
use crate::{Allocation, Error, Place, Side};

/// The members of each place in each period, by name. Nothing tells how they were ranked.
pub(super) fn list_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, mut attendance) = (allocation.market(), attendance(&allocation.matching));
    let periods = Vec::from_iter(market.periods().iter().map(String::as_str));
    let own =
        ["place"].into_iter().chain(periods.first().map(|_| "period")).chain(["number", "name"]);
    headings_with_shown(&allocation.matching, rows, &Vec::from_iter(own), &[Side::Left])?;
    for place in Place::all(&market.written) {
        for &period in if periods.is_empty() { &[""][..] } else { &periods } {
            let Some(members) = attendance.get_mut(&(place.name(), period)) else { continue };
            members.sort_by_cached_key(|name| fold(name));
            for (&name, number) in members.iter().zip(1..) {
                let mut row = vec![Cell::Text(place.name())];
                row.extend(periods.first().map(|_| Cell::Text(period)));
                row.extend([Cell::Number(number), Cell::Text(name)]);
                row.extend(market.shown(Side::Left, name).map(|it| Cell::Text(it.1)));
                rows(&row)?;
            }
            rows(PAGE_BREAK)?;
        }
    }
    Ok(())
}
