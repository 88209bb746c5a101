//! Other capacities and minimums than the files give.

use super::everyone::{Everyone, Member};
use crate::description::check_minimum;
use crate::limits::saturate;
use crate::words::quoted;
use crate::{Description, Error};

impl Description {
    /// Gives an agent of either side a new minimum or capacity, or a project a new capacity. The
    /// name is as for [`without`](Self::without).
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
        let member =
            Everyone::new(&self, self.projects().as_deref().map(|all| &all.names)).find(name)?;
        match member {
            Member::Agent(side, agent) => {
                let (agents, at) = (&mut self.sides[side], agent as usize);
                agents.minimums[at] = minimum.unwrap_or(agents.minimums[at]);
                agents.capacities[at] = capacity.unwrap_or(agents.capacities[at]);
                check_minimum(agents.names.get(agent), agents.minimums[at], agents.capacities[at])?;
            }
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
