//! Other capacities and minimums than the files give.

use crate::base::limits::saturate;
use crate::base::{message, quoted};
use crate::model::{Directory, Member, Most, check_minimum};
use crate::{Description, Error, Key, Note};

impl Description {
    /// Gives an agent of either side, or a project, a new minimum or capacity. The
    /// name is as for [`without`](Self::without). A capacity of 0 lifts the old minimum, with a note.
    ///
    /// # Errors
    /// If the name is unknown, or the minimum ends up above the capacity.
    pub fn resize(
        mut self,
        name: &str,
        minimum: Option<usize>,
        capacity: Option<usize>,
    ) -> Result<Self, Error> {
        let [minimum, capacity] =
            [minimum, capacity].map(|limit| limit.map(|n| saturate(n as u64)));
        match Directory::new(&self).member(name)? {
            Member::Agent(side, agent) => {
                let (own, at) = (&self.sides[side], agent as usize);
                let (name, old) =
                    (self.name(side, agent).to_owned(), [own.minimums[at], own.capacities[at]]);
                let [least, most] = self.new_limits(&name, old, [minimum, capacity])?;
                (self.sides[side].minimums[at], self.sides[side].capacities[at]) = (least, most);
            }
            Member::Project(name) => self.resize_project(&name, [minimum, capacity])?,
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
        [minimum, capacity]: [Option<u32>; 2],
    ) -> Result<[u32; 2], Error> {
        let most = capacity.unwrap_or(old_capacity);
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
            error.followed_by(&message![", as with ", remedy])
        })?;
        Ok([least, most])
    }

    /// A project's capacity stands in its supervisor's constraint, and in any list of the projects.
    fn resize_project(&mut self, name: &str, new: [Option<u32>; 2]) -> Result<(), Error> {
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
