//! Starting a round from an allocation that was announced.

use std::sync::Arc;

use foldhash::HashSet;
use market_files::phrases::quoted;
use market_files::{Error, message};

use super::fix::number_pairs;
use super::withdraw::withdraw;
use crate::Written;
use crate::announced::{Announced, AnnouncedSeat, StoredReason};
use crate::announcement::Announcement;
use crate::directory::Directory;

/// Withdraws again those who had withdrawn before the announcement, unless they are among the `returning`.
pub fn keep_withdrawals(
    market: &mut Written,
    announcement: &Announcement,
    returning: &[&str],
) -> Result<(), Error> {
    let directory = Directory::new(market);
    let returning: Vec<_> =
        returning.iter().map(|name| directory.member(name)).collect::<Result<_, _>>()?;
    // Someone whose row has been deleted since needs no withdrawal.
    let leavers = announcement.withdrawn().filter_map(|name| directory.member(name).ok());
    let leavers = leavers.filter(|leaver| !returning.contains(leaver)).collect();
    withdraw(market, leavers);
    Ok(())
}

/// Records the announcement in the market. Its pairs stay possible, even where no list has them.
pub fn start_from(market: &mut Written, announcement: &Announcement) -> Result<(), Error> {
    let Announcement { pairs, waiting, reasons, .. } = announcement;
    let numbered = number_pairs(market, pairs, |_| true).map_err(|error| {
        error.advise(message![
            "for an applicant or a place that has left, keep the row and use `without`"
        ])
    })?;
    let items = numbered.pairs.into_iter().map(|(pair, _)| pair).collect();
    let mut announced = Announced { items, ..Announced::default() };

    let directory = Directory::new(market);
    let mut seen = HashSet::default();
    pairs.try_for_each(&directory, |names| {
        let (applicant, place, contract) = directory.ends(&names)?;
        if names.period.is_some() && market.side_constraints.periods.is_empty() {
            return Err(Error::invalid("this pair has a period, and the round has none")
                .advise(message!["pass the same `periods` again"]));
        }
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
