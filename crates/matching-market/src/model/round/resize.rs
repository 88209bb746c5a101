//! Other capacities and minimums than the files give.

use crate::base::limits::{UNLIMITED, saturate};
use crate::base::{message, quoted};
use crate::model::{Directory, Member, Most, check_minimum};
use crate::{Description, Error, Key, Note, Side};

/// A change of a capacity or a minimum.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    To(u32),
    By(i64),
}

impl Change {
    /// The same change, after any earlier one.
    pub(crate) fn after(self, earlier: Option<Self>) -> Result<Self, Error> {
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

impl Description {
    /// Gives an agent of either side, or a project, a new minimum or capacity. The
    /// name is as for [`without`](Self::without). A capacity of 0 lifts the old minimum, with a note.
    ///
    /// # Errors
    /// If the name is unknown, or the minimum ends up above the capacity.
    pub fn resize(
        self,
        name: &str,
        minimum: Option<usize>,
        capacity: Option<usize>,
    ) -> Result<Self, Error> {
        let change = |limit: Option<usize>| limit.map(|n| Change::To(saturate(n as u64)));
        self.change_limits(name, [minimum, capacity].map(change))
    }

    pub(crate) fn change_limits(
        mut self,
        name: &str,
        [minimum, capacity]: [Option<Change>; 2],
    ) -> Result<Self, Error> {
        let place = match Directory::new(&self).member(name)? {
            Member::Agent(side, agent) => {
                let (own, at) = (&self.sides[side], agent as usize);
                let (name, old) =
                    (self.name(side, agent).to_owned(), [own.minimums[at], own.capacities[at]]);
                let [least, most] = self.new_limits(&name, old, [minimum, capacity])?;
                (self.sides[side].minimums[at], self.sides[side].capacities[at]) = (least, most);
                (side == Side::Right).then_some(name)
            }
            Member::Project(name) => {
                self.resize_project(&name, [minimum, capacity])?;
                Some(name)
            }
        };
        if let (Some(place), Some(Change::To(_))) = (place, capacity) {
            self.round.unstated.seats.remove(&place);
        }
        if self.round.quotas.iter().any(|quota| matches!(quota.most, Most::Percent(_))) {
            self.apply_quotas()?;
        }
        Ok(self)
    }

    /// The minimum and the capacity after a change of either or both.
    fn new_limits(
        &mut self,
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
            let text =
                format!("{name} has no seats now, so its minimum of {old_minimum} is lifted");
            self.notes.push(Note::info(text));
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

    /// A project's capacity stands in its supervisor's constraint, and in any list of the projects.
    fn resize_project(&mut self, name: &str, new: [Option<Change>; 2]) -> Result<(), Error> {
        let projects = self.projects().expect("one of them has this name");
        let at = projects.names.require(name, "project")? as usize;
        let (supervisor, is_listed) = (projects.supervisors[at], self.round.projects.is_some());
        let old =
            [self.wishes.project_minimums.get(name).copied().unwrap_or(0), projects.capacities[at]];
        let [minimum, capacity] = self.new_limits(name, old, new)?;
        self.wishes.set_project_minimum(name, minimum);
        match self.project_class(supervisor, name) {
            Some(class) => class.limit = capacity,
            // Nobody has applied for it.
            None if is_listed || capacity == old[1] => {}
            None => {
                let cause =
                    format!("the project {} has no class of its own to resize", quoted(name));
                return Err(Error::unsupported(cause).in_file(&self.source));
            }
        }
        if let Some(projects) = &mut self.round.projects {
            projects.capacities[at] = capacity;
        }
        Ok(())
    }
}
