//! Those who have withdrawn. They keep their place in the lists, so that the others' ranks and lots
//! stay as they were, and none of their pairs is possible.

use super::Target;
use crate::{Description, Side};

impl Description {
    /// Whether a left agent or its target has withdrawn.
    pub(crate) fn has_left(&self, agent: u32, target: &Target) -> bool {
        let round = &self.round;
        let is_gone = |right: &u32| round.withdrawn[Side::Right].contains(right);
        round.withdrawn[Side::Left].contains(&agent)
            || match target {
                Target::Agent(right) => is_gone(right),
                Target::Project(name) => {
                    let supervisor = || {
                        let projects = self.projects()?;
                        Some(projects.supervisors[projects.names.find(name)? as usize])
                    };
                    round.closed_projects.contains(name)
                        || !round.withdrawn[Side::Right].is_empty()
                            && supervisor().as_ref().is_some_and(is_gone)
                }
            }
    }

    /// Whether an item of this agent's list is a pair with someone who has withdrawn.
    pub(crate) fn is_withdrawn(&self, side: Side, agent: u32, item: u32) -> bool {
        let round = &self.round;
        let project = || self.project(item);
        round.withdrawn[side].contains(&agent)
            || round.withdrawn[side.other()].contains(&self.partner(side, item))
            || !round.closed_projects.is_empty()
                && project().is_some_and(|name| round.closed_projects.contains(name))
    }
}
