//! From pairs by name to a matching of a market.

use std::sync::Arc;

use market_files::phrases::count;
use market_model::directory::Directory;
use market_model::place::PlaceId;
use matching_plan::Timetable;

use super::lookup::{add_pair, named_pair};
use crate::fill::check_filling;
use crate::market::EarlierSeat;
use crate::market::check::check_timetable;
use crate::market::number_constraints::add_earlier_periods;
use crate::{
    AgentId, ElementSet, Error, ErrorKind, Market, Matching, NamedPairs, Note, PlacedBy, Side,
};

/// An applicant, and where and when it was filled in.
type Marked = (u32, PlaceId, usize);

pub(crate) fn look_up_matching(market: &Market, named: &NamedPairs) -> Result<Matching, Error> {
    let (timetable, filled) = look_up_pairs(market, named)?;
    let filling =
        check_filling(market, &timetable, &filled).map_err(|it| it.in_file(named.source()))?;
    Ok(Matching::of_checked(market, timetable, Arc::new(filling)))
}

/// The matching, and the pairs that were filled in, each with its period.
pub(crate) fn look_up_pairs(
    market: &Market,
    named: &NamedPairs,
) -> Result<(Timetable, Vec<Marked>), Error> {
    let (name, directory) = (named.source(), Directory::new(&market.written));
    let (mut seen, mut filled) = (ElementSet::new(), Vec::new());
    let mut periods = vec![ElementSet::new(); market.written.period_count()];
    named.try_for_each(&directory, |names| {
        let period = market.written.side_constraints.required_period(&names)?;
        let pair = named_pair(market, &directory, &names);
        // A pair that was filled in may have been fixed or announced since.
        let is_settled = |pair| {
            market.core().fixed().contains(pair)
                || market.announced.as_ref().is_some_and(|all| all.contains_key(&pair))
        };
        if names.placed_by == Some(PlacedBy::Filled)
            && !pair.as_ref().is_ok_and(|&it| is_settled(it))
        {
            let (agent, place, _) = directory.ends(&names)?;
            filled.push((agent, place.id(), period));
        } else {
            periods[period].insert(add_pair(market, &mut seen, pair?)?);
        }
        Ok(())
    })?;
    let timetable = Timetable::new(periods);
    check_timetable(market, &timetable).map_err(|error| error.in_file(name))?;
    Ok((timetable, filled))
}

/// Takes an earlier matching, of which [`Aim::Keep`](crate::Aim::Keep) keeps the most pairs.
/// Its pairs may break today's limits,
/// and those that are not possible pairs are counted in a note. Filling keeps those where it can.
pub(crate) fn with_earlier_matching(
    mut market: Market,
    named: &NamedPairs,
) -> Result<Market, Error> {
    let (name, directory) = (named.source(), Directory::new(&market.written));
    let (mut pairs, mut earlier, mut impossible, mut skipped) =
        (ElementSet::new(), Vec::new(), 0, 0);
    let mut periods = Vec::new();
    named.try_for_each(&directory, |names| {
        let (agent, place, _) = directory.ends(&names)?;
        let id = AgentId::new(agent as usize);
        let found = named_pair(&market, &directory, &names);
        if !market.has_withdrawn(Side::Left, id) {
            let place = found.as_ref().map_or(place, |&pair| market.place(pair)).id();
            let period = market.written.side_constraints.period_in(&names)?;
            earlier.push(EarlierSeat { applicant: id, place, period });
        }
        match found {
            Err(_) if market.has_withdrawn(Side::Left, id) || place.has_withdrawn() => skipped += 1,
            Err(error) if error.kind() == ErrorKind::Infeasible => impossible += 1,
            pair => {
                let pair = add_pair(&market, &mut pairs, pair?)?;
                periods.extend(
                    market.written.side_constraints.period_in(&names)?.map(|at| (pair, at)),
                );
            }
        }
        Ok(())
    })?;
    let mut text = format!("{} to keep", count(pairs.len(), "pair"));
    if impossible > 0 {
        text += &format!("; the rule cannot make {impossible} more, which only filling could keep");
    }
    if skipped > 0 {
        text += &format!("; skipped {} of those who withdrew", count(skipped, "row"));
    }
    market.notes.push(Note::info(text).in_file(name));
    market.core = market.core.with_previous(pairs).map_err(Error::invalid)?;
    periods.sort_unstable();
    add_earlier_periods(&mut market, &periods);
    earlier.sort_unstable();
    market.earlier = Some(earlier.into());
    Ok(market)
}
