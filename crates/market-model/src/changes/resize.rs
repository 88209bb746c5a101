//! Other capacities and minimums than the files give.

use kernel::Side;
use market_files::limits::{UNLIMITED, saturate};
use market_files::phrases::quoted;
use market_files::{Error, Key, Note, message};

use super::quotas::apply_quotas;
use crate::directory::{Directory, Member};
use crate::place::{Place, PlaceId};
use crate::round::Most;
use crate::written::check_minimum;
use crate::{Written, projects};

/// A change of a capacity or a minimum.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// To this number.
    To(u32),
    /// By so many more, or fewer if it is negative.
    By(i64),
}

impl Change {
    /// The same change, after any earlier one.
    pub fn after(self, earlier: Option<Self>) -> Result<Self, Error> {
        Ok(match (earlier, self) {
            (Some(Self::To(number)), Self::By(_)) => Self::To(self.of(number)?),
            (Some(Self::By(first)), Self::By(second)) => Self::By(first.saturating_add(second)),
            _ => self,
        })
    }

    fn of(self, old: u32) -> Result<u32, Error> {
        match self {
            Self::To(number) => Ok(number),
            Self::By(_) if old == UNLIMITED => Ok(old),
            Self::By(more) => u64::try_from(more.saturating_add(old.into()))
                .map(saturate)
                .map_err(|_| Error::invalid(format!("{old} cannot be lowered by {}", -more))),
        }
    }
}

/// Changes the minimum or the capacity of each agent or project with one of these names.
pub fn change_limits<'a>(
    mut market: Written,
    changes: impl IntoIterator<Item = (&'a str, [Option<Change>; 2])>,
) -> Result<Written, Error> {
    let known = Directory::new(&market);
    let changes = changes.into_iter().map(|(name, change)| Ok((known.member(name)?, change)));
    let changes = changes.collect::<Result<Vec<_>, Error>>()?;
    let has_shares = market.round.quotas.iter().any(|quota| matches!(quota.most, Most::Percent(_)));
    let changes_quotas = has_shares && !changes.is_empty();
    changes.into_iter().try_for_each(|(member, change)| resize(&mut market, member, change))?;
    if changes_quotas {
        apply_quotas(&mut market)?;
    }
    Ok(market)
}

fn resize(
    market: &mut Written,
    member: Member,
    [minimum, capacity]: [Option<Change>; 2],
) -> Result<(), Error> {
    let place = match member {
        Member::Agent(side, agent) => {
            let (own, at) = (&market.sides[side], agent as usize);
            let (name, old) =
                (market.name(side, agent).to_owned(), [own.minimums[at], own.capacities[at]]);
            let [least, most] = new_limits(market, &name, old, [minimum, capacity])?;
            (market.sides[side].minimums[at], market.sides[side].capacities[at]) = (least, most);
            (side == Side::Right && !market.has_projects()).then_some(name)
        }
        Member::Project(project) => {
            resize_project(market, project, [minimum, capacity])?;
            Some(market.place_names().get(project).to_owned())
        }
    };
    if let Some(place) = &place {
        resize_periods(market, place, capacity)?;
    }
    if let (Some(place), Some(Change::To(_))) = (place, capacity) {
        market.origin.unstated.seats.remove(&place);
    }
    Ok(())
}

/// Where a place's seats differ between periods, a change applies to each period in which it runs.
fn resize_periods(market: &mut Written, name: &str, capacity: Option<Change>) -> Result<(), Error> {
    let Some(seats) = market.side_constraints.period_seats.get(name) else { return Ok(()) };
    let place = Place::all(market).find(|place| place.name() == name).expect("it has seats");
    let changed =
        |&old: &u32| capacity.filter(|_| old > 0).map_or(Ok(old), |change| change.of(old));
    let seats = seats.iter().map(changed).collect::<Result<_, _>>();
    let seats = seats.map_err(|error| error.at(format!("the seats of {}", quoted(name))))?;
    let minimum = place.minimum() as u32;
    market.side_constraints.set_period_seats(name, minimum, seats)
}

/// The minimum and the capacity after a change of either or both.
fn new_limits(
    market: &mut Written,
    name: &str,
    [old_minimum, old_capacity]: [u32; 2],
    [minimum, capacity]: [Option<Change>; 2],
) -> Result<[u32; 2], Error> {
    let changed = |change: Option<Change>, old, what: &str| {
        let new = change.map(|change| change.of(old)).transpose();
        new.map_err(|error| error.at(format!("the {what} of {}", quoted(name))))
    };
    let minimum = changed(minimum, old_minimum, "minimum")?;
    let most = changed(capacity, old_capacity, "capacity")?.unwrap_or(old_capacity);
    let least = minimum.unwrap_or(if most == 0 { 0 } else { old_minimum });
    if minimum.is_none() && least < old_minimum {
        let name = quoted(name);
        let text = format!("{name} has no seats now, so its minimum of {old_minimum} is lifted");
        market.origin.notes.push(Note::info(text));
    }
    check_minimum(name, least, most).map_err(|error| {
        let remedy = match minimum {
            Some(_) => Key::CapacityOf.to(format_args!("{name}={least}")),
            None => Key::MinimumOf.to(format_args!("{name}={most}")),
        };
        error.advise(message!["lower the one or raise the other, as with ", remedy])
    })?;
    Ok([least, most])
}

/// A project's capacity stands in its supervisor's constraint, and in the table of projects.
fn resize_project(
    market: &mut Written,
    project: u32,
    new: [Option<Change>; 2],
) -> Result<(), Error> {
    let place = Place::new(market, PlaceId::Project(project));
    let (name, supervisor) = (place.name().to_owned(), place.owner());
    let (old_minimum, old_capacity) = (place.minimum() as u32, place.seats());
    let [minimum, capacity] = new_limits(market, &name, [old_minimum, old_capacity], new)?;
    market.side_constraints.set_project_minimum(&name, minimum);
    let is_listed = market.contracts.as_ref().is_some_and(|all| all.projects.find(&name).is_some());
    match projects::class_of(&mut market.sides[Side::Right], supervisor, &name) {
        Some(class) => class.limit = capacity,
        None if !is_listed || capacity == old_capacity => {}
        None => {
            let cause = format!("the project {} has no class of its own to resize", quoted(&name));
            return Err(Error::unsupported(cause).in_file(&market.origin.file));
        }
    }
    market.projects.as_mut().expect("it is one of them").capacities[project as usize] = capacity;
    Ok(())
}
