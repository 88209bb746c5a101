//! Starting a round from an allocation that was announced.

use std::sync::Arc;

use market_files::Error;
use market_files::phrases::quoted;

use super::fix::number_pairs;
use crate::Written;
use crate::announced::{Announced, AnnouncedSeat, StoredReason};
use crate::announcement::Announcement;
use crate::directory::Directory;

/// Records the announcement in the market. Its pairs stay possible, even where no list has them.
pub fn start_from(market: &mut Written, announcement: &Announcement) -> Result<(), Error> {
    let Announcement { pairs, waiting, reasons, .. } = announcement;
    let numbered = number_pairs(market, pairs, |_| true)?;
    let items = numbered.pairs.into_iter().map(|(pair, _)| pair).collect();
    let mut announced =
        Announced { source: pairs.source().to_owned(), items, ..Announced::default() };

    let directory = Directory::new(market);
    let mut seen = foldhash::HashSet::default();
    pairs.try_for_each(&directory, |names| {
        let (applicant, place, contract) = directory.ends(&names)?;
        if !seen.insert((applicant, place.id(), contract)) {
            return Err(Error::invalid("this pair appears twice").advise("keep one"));
        }
        let (place, period) = (place.id(), market.side_constraints.required_period(&names)?);
        announced.seats.push(AnnouncedSeat {
            applicant,
            place,
            period,
            placed_by: names.placed_by,
        });
        Ok(())
    })?;
    if let Some(waiting) = waiting {
        waiting.try_for_each(|[place, position, applicant]| {
            let fault = || {
                Error::invalid(format!("the position {} is not a whole number", quoted(position)))
            };
            let position = position.trim().parse().map_err(|_| fault())?;
            announced
                .positions
                .insert((directory.left(applicant)?, directory.place(place)?.id()), position);
            Ok(())
        })?;
    }
    if let Some(reasons) = reasons {
        reasons.try_for_each(|[applicant, place, kind, text, letter]| {
            let [kind, text, letter] = [kind, text, letter].map(str::to_owned);
            announced.reasons.insert(
                (directory.left(applicant)?, directory.place(place)?.id()),
                StoredReason { kind, text, letter },
            );
            Ok(())
        })?;
    }
    market.origin.notes.extend(announcement.warning());
    market.origin.announced = Some(Arc::new(announced));
    Ok(())
}
