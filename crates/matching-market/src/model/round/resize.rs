//! Other capacities and minimums than the files give.

use crate::base::limits::saturate;
use crate::base::{message, quoted};
use crate::model::{Directory, Member, check_minimum};
use crate::{Description, Error, Key, Note, Side};

impl Description {
    /// Gives an agent of either side a new minimum or capacity, or a project a new capacity. The
    /// name is as for [`without`](Self::without). A capacity of 0 lifts the old minimum, with a note.
    ///
    /// # Errors
    /// If the name is unknown, the minimum ends up above the capacity, or a project would have one.
    pub fn resize(
        mut self,
        name: &str,
        minimum: Option<usize>,
        capacity: Option<usize>,
    ) -> Result<Self, Error> {
        let [minimum, capacity] =
            [minimum, capacity].map(|limit| limit.map(|n| saturate(n as u64)));
        let member = Directory::new(&self).member(name)?;
        match member {
            Member::Agent(side, agent) => self.resize_agent(side, agent, minimum, capacity)?,
            Member::Project(project) if minimum.is_some_and(|minimum| minimum > 0) => {
                return Err(Error::unsupported(format!(
                    "the project {} cannot have a minimum; with supervisors only they can",
                    quoted(&project)
                )));
            }
            Member::Project(project) => {
                if let Some(capacity) = capacity {
                    self.resize_project(&project, capacity)?;
                }
            }
        }
        Ok(self)
    }

    fn resize_agent(
        &mut self,
        side: Side,
        agent: u32,
        minimum: Option<u32>,
        capacity: Option<u32>,
    ) -> Result<(), Error> {
        let (agents, at) = (&mut self.sides[side], agent as usize);
        let (name, old_minimum) = (agents.names.get(agent), agents.minimums[at]);
        let most = capacity.unwrap_or(agents.capacities[at]);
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
        (agents.minimums[at], agents.capacities[at]) = (least, most);
        Ok(())
    }

    /// A project's capacity stands in its supervisor's constraint, and in any list of the projects.
    fn resize_project(&mut self, name: &str, capacity: u32) -> Result<(), Error> {
        let projects = self.projects().expect("one of them has this name");
        let at = projects.names.require(name, "project")? as usize;
        let (supervisor, is_listed) = (projects.supervisors[at], self.round.projects.is_some());
        match self.project_class(supervisor, name) {
            Some(class) => class.limit = capacity,
            // Nobody has applied for it.
            None if is_listed => {}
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
