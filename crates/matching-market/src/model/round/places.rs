//! The places that a left agent can be put in: the right agents, or their projects.

use std::borrow::Cow;

use super::Target;
use crate::base::limits::{UNLIMITED, finite};
use crate::model::{Kind, Members, Projects};
use crate::{Description, Error, Side};

/// Where a left agent can be put: a right agent, or a project.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    /// Its name.
    pub name: String,
    /// `None` if it has no limit. With periods, it holds in each.
    pub capacity: Option<usize>,
    /// Its minimum.
    pub minimum: usize,
    /// A project's supervisor.
    pub supervisor: Option<String>,
}

impl Description {
    /// The right agents, or their projects if they have any.
    pub fn places(&self) -> Vec<Place> {
        let right = &self.sides[Side::Right];
        let Some(projects) = self.projects() else {
            let agent = |(at, name): (usize, &str)| Place {
                name: name.to_owned(),
                capacity: finite(right.capacities[at]),
                minimum: right.minimums[at] as usize,
                supervisor: None,
            };
            return right.names.iter().enumerate().map(agent).collect();
        };
        let project = |(at, name): (usize, &str)| Place {
            name: name.to_owned(),
            capacity: finite(projects.capacities[at]),
            minimum: self.wishes.project_minimums.get(name).map_or(0, |&least| least as usize),
            supervisor: Some(right.names.get(projects.supervisors[at]).to_owned()),
        };
        projects.names.iter().enumerate().map(project).collect()
    }

    pub(crate) fn has_projects(&self) -> bool {
        self.round.projects.is_some()
            || self.contracts.as_ref().is_some_and(|all| all.projects.len() > 0)
    }

    /// The class that holds a project's seats, among its supervisor's.
    pub(super) fn project_class(
        &mut self,
        supervisor: u32,
        project: &str,
    ) -> Option<&mut Members<u32>> {
        let Kind::Laminar(classes) = self.sides[Side::Right].constraints.get_mut(&supervisor)?
        else {
            return None;
        };
        classes.iter_mut().find(|class| class.name.as_deref() == Some(project))
    }

    /// The projects, if there are any. A market file has only those that someone listed.
    pub(crate) fn projects(&self) -> Option<Cow<'_, Projects>> {
        if let Some(projects) = &self.round.projects {
            return Some(Cow::Borrowed(projects));
        }
        let contracts = self.contracts.as_ref().filter(|all| all.projects.len() > 0)?;
        let mut supervisors = vec![0; contracts.projects.len()];
        for (project, ends) in contracts.project_of.iter().zip(&contracts.ends) {
            project.iter().for_each(|&project| supervisors[project as usize] = ends[Side::Right]);
        }
        let capacity = |(name, supervisor): (&str, &u32)| match self.sides[Side::Right]
            .constraints
            .get(supervisor)
        {
            Some(Kind::Laminar(classes)) => classes
                .iter()
                .find(|class| class.name.as_deref() == Some(name))
                .map_or(UNLIMITED, |class| class.limit),
            _ => UNLIMITED,
        };
        let capacities = contracts.projects.iter().zip(&supervisors).map(capacity).collect();
        Some(Cow::Owned(Projects { names: contracts.projects.clone(), capacities, supervisors }))
    }

    pub(crate) fn name_of<'a>(&'a self, target: &'a Target) -> &'a str {
        match target {
            &Target::Agent(right) => self.name(Side::Right, right),
            Target::Project(project) => project,
        }
    }

    /// Whether an item of a left agent's list leads to a target.
    pub(crate) fn leads_to(&self, item: u32, target: &Target) -> bool {
        match target {
            &Target::Agent(right) => self.partner(Side::Left, item) == right,
            Target::Project(project) => self.label(Side::Left, item) == project,
        }
    }

    /// Declares the contract of a student with a project that the student did not list.
    pub(crate) fn add_application(
        &mut self,
        student: u32,
        projects: &Projects,
        project: u32,
    ) -> Result<u32, Error> {
        let (name, supervisor) =
            (projects.names.get(project), projects.supervisors[project as usize]);
        let title = format!("{}: {name}", self.name(Side::Left, student));
        let contract = self.contracts.get_or_insert_default().declare(
            &title,
            [student, supervisor],
            Some(name),
        )?;
        if let Some(class) = self.project_class(supervisor, name) {
            class.members.push(contract);
        } else if let Kind::Laminar(classes) = self.sides[Side::Right]
            .constraints
            .entry(supervisor)
            .or_insert(Kind::Laminar(Vec::new()))
        {
            let limit = projects.capacities[project as usize];
            classes.push(Members { name: Some(name.to_owned()), members: vec![contract], limit });
        }
        Ok(contract)
    }
}
