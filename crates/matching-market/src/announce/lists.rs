//! A page for each place or supervisor, to pin on a door.

use market_files::cell_text::fold;
use market_files::cells::sheet::{Cell, PAGE_BREAK, Rows};

use crate::market::places::with_supervisors;
use crate::matching::shown::headings_with_shown;
use crate::matching::timetables::attendance;
use crate::{Allocation, Error, Place, Side};

/// The members of each place in each period, by name. Nothing tells how they were ranked.
pub(super) fn list_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    let (market, attendance) = (allocation.market(), attendance(&allocation.matching));
    let periods = Vec::from_iter(market.periods().iter().map(String::as_str));
    let mut own = Vec::from_iter(market.written.has_projects().then_some("supervisor"));
    own.extend(
        ["place"].into_iter().chain(periods.first().map(|_| "period")).chain(["number", "name"]),
    );
    headings_with_shown(&allocation.matching, rows, &own, &[Side::Left])?;
    let mut places = Vec::new();
    for place in Place::all(&market.written) {
        // A project stands on the page of each of its supervisors.
        let owners = with_supervisors(market, place.id()).filter(|owner| !owner.is_project());
        places.extend(owners.map(|owner| (owner, place)));
    }
    places.sort_by_key(|(owner, _)| owner.owner());
    for of_one_owner in places.chunk_by(|a, b| a.0.owner() == b.0.owner()) {
        for &period in if periods.is_empty() { &[""][..] } else { &periods } {
            let mut number = 0;
            for (owner, place) in of_one_owner {
                let mut members =
                    attendance.get(&(place.name(), period)).cloned().unwrap_or_default();
                members.sort_by_cached_key(|name| fold(name));
                for name in members {
                    number += 1;
                    let mut row = Vec::from_iter(
                        place
                            .is_project()
                            .then(|| owner.name())
                            .into_iter()
                            .chain([place.name()])
                            .map(Cell::Text),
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
