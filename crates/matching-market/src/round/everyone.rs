//! Finding an agent or a project by its name alone.

use crate::description::agent_noun;
use crate::names::{Names, suggestion};
use crate::roster::Roster;
use crate::words::quoted;
use crate::{Description, Error, Side};

pub(super) enum Member {
    Agent(Side, u32),
    Project(String),
}

pub(super) struct Everyone<'a> {
    sides: [Roster<'a>; 2],
    projects: Option<Roster<'a>>,
}

impl<'a> Everyone<'a> {
    pub(super) fn new(market: &'a Description, projects: Option<&'a Names>) -> Self {
        let sides = Side::BOTH.map(|side| Roster::new(&market.sides[side].names, agent_noun(side)));
        Self { sides, projects: projects.map(|names| Roster::new(names, "project")) }
    }

    fn on(&self, side: Side, name: &str) -> Result<Option<Member>, Error> {
        let projects = self.projects.as_ref().filter(|_| side == Side::Right);
        if let Some((all, project)) =
            projects.zip(projects.map(|all| all.find(name)).transpose()?.flatten())
        {
            return Ok(Some(Member::Project(all.names.get(project).to_owned())));
        }
        Ok(self.sides[side].find(name)?.map(|agent| Member::Agent(side, agent)))
    }

    /// Where both sides have the name, it must be written `left:NAME` or `right:NAME`.
    pub(super) fn find(&self, name: &str) -> Result<Member, Error> {
        match (self.on(Side::Left, name)?, self.on(Side::Right, name)?) {
            (Some(member), None) | (None, Some(member)) => return Ok(member),
            (Some(_), Some(_)) => {
                let [left, right] = Side::BOTH.map(|side| quoted(&format!("{side}:{name}")));
                return Err(Error::ambiguous(format!(
                    "both sides have {}; write {left} or {right}",
                    quoted(name)
                )));
            }
            (None, None) => {}
        }
        for side in Side::BOTH {
            if let Some(member) = name
                .strip_prefix(&format!("{side}:"))
                .map(|name| self.on(side, name))
                .transpose()?
                .flatten()
            {
                return Ok(member);
            }
        }
        let name =
            ["left:", "right:"].iter().find_map(|side| name.strip_prefix(side)).unwrap_or(name);
        let all = self.sides.iter().chain(&self.projects).flat_map(|roster| roster.names.iter());
        let near = suggestion(name, all);
        Err(Error::invalid(format!("there is nobody named {}{near}", quoted(name))))
    }
}
