//! A market as it was written: with its ties, and with the pairs that only one side lists.

use std::collections::BTreeMap;

use crate::base::{Lists, Names, Weights, check_name, quoted};
use crate::model::{Kind, Round, Wishes};
use crate::{Error, Note, Side};

/// A market as it was written. Make a [`Market`](crate::Market) of it to solve it.
///
/// Two descriptions are equal when they have the same agents, lists and constraints, whatever their
/// source, notes and weights. So a table of scores equals the lists that its scores give.
#[derive(Clone, Debug, Default)]
pub struct Description {
    pub(crate) sides: [Agents; 2],
    pub(crate) contracts: Option<Contracts>,
    /// Whether a reader made the contracts' names up, so that they mean nothing to the user.
    pub(crate) implicit_contracts: bool,
    /// Left agents, each with an item of its list, in increasing order.
    pub(crate) forbidden: Vec<[u32; 2]>,
    pub(crate) weights: [Weights; 2],
    pub(crate) round: Round,
    pub(crate) wishes: Wishes,
    pub(crate) notes: Vec<Note>,
    pub(crate) source: String,
}

impl PartialEq for Description {
    fn eq(&self, other: &Self) -> bool {
        self.sides == other.sides
            && self.contracts == other.contracts
            && self.forbidden == other.forbidden
            && self.round.fixed == other.round.fixed
            && self.round.withdrawn == other.round.withdrawn
            && self.round.closed_projects == other.round.closed_projects
            && self.wishes == other.wishes
    }
}

impl Eq for Description {}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Agents {
    pub(crate) names: Names,
    pub(crate) lists: Lists,
    pub(crate) capacities: Vec<u32>,
    pub(crate) minimums: Vec<u32>,
    pub(crate) constraints: BTreeMap<u32, Kind<u32>>,
}

impl Agents {
    pub(crate) fn with_capacity(count: usize) -> Self {
        Self { names: Names::with_capacity(count), ..Self::default() }
    }

    pub(crate) fn declare(
        &mut self,
        side: Side,
        name: &str,
        minimum: u32,
        capacity: u32,
    ) -> Result<u32, Error> {
        let agent = self.names.declare(name, agent_noun(side))?;
        self.minimums.push(minimum);
        self.capacities.push(capacity);
        check_minimum(name, minimum, capacity)?;
        Ok(agent)
    }
}

pub(crate) fn check_minimum(name: &str, minimum: u32, capacity: u32) -> Result<(), Error> {
    if minimum <= capacity {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the minimum {minimum} of {} is above its capacity {capacity}",
        quoted(name)
    ))
    .advise("lower the one or raise the other"))
}

pub(crate) fn agent_noun(side: Side) -> &'static str {
    ["applicant", "place"][side]
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Contracts {
    pub(crate) names: Names,
    pub(crate) ends: Vec<[u32; 2]>,
    /// The projects that stand for their supervisors in a matching.
    pub(crate) projects: Names,
    /// The project of each contract, if it has one. It ends at the last that does.
    pub(crate) project_of: Vec<Option<u32>>,
}

impl Contracts {
    pub(crate) fn declare(
        &mut self,
        name: &str,
        ends: [u32; 2],
        project: Option<&str>,
    ) -> Result<u32, Error> {
        let contract = self.names.declare(name, "contract")?;
        self.ends.push(ends);
        if let Some(project) = project {
            check_name(project, "project")?;
            self.project_of.resize(contract as usize, None);
            self.project_of.push(Some(self.projects.intern(project)?.0));
        }
        Ok(contract)
    }

    pub(crate) fn project(&self, contract: u32) -> Option<&str> {
        Some(self.projects.get((*self.project_of.get(contract as usize)?)?))
    }
}

impl Description {
    /// How the input was read, and what was dropped.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether any agent gives a weight. Of the market files, only JSON keeps them.
    pub fn has_weights(&self) -> bool {
        self.weights.iter().any(|weights| !weights.all().is_empty())
    }

    pub(crate) fn add_forbidden(&mut self, pairs: Vec<[u32; 2]>) {
        self.forbidden.extend(pairs);
        self.forbidden.sort_unstable();
        self.forbidden.dedup();
    }

    /// Whether an item of this agent's list is a forbidden pair.
    pub(crate) fn is_forbidden(&self, side: Side, agent: u32, item: u32) -> bool {
        let pair = match side {
            Side::Left => [agent, item],
            Side::Right => {
                [self.partner(side, item), if self.contracts.is_some() { item } else { agent }]
            }
        };
        self.forbidden.binary_search(&pair).is_ok()
    }

    pub(crate) fn name(&self, side: Side, agent: u32) -> &str {
        self.sides[side].names.get(agent)
    }

    /// The agent with exactly this name, which must be there.
    pub(crate) fn number(&self, side: Side, name: &str) -> Result<u32, Error> {
        self.sides[side].names.require(name, agent_noun(side))
    }

    /// The project of a contract, if it has one.
    pub(crate) fn project(&self, item: u32) -> Option<&str> {
        self.contracts.as_ref()?.project(item)
    }

    /// The names that the lists of a side use.
    pub(crate) fn items(&self, side: Side) -> &Names {
        self.contracts
            .as_ref()
            .map_or(&self.sides[side.other()].names, |contracts| &contracts.names)
    }

    /// What the user calls an agent of this side.
    pub(crate) fn noun(&self, side: Side) -> &'static str {
        if side == Side::Right && self.has_projects() { "supervisor" } else { agent_noun(side) }
    }

    pub(crate) fn item_noun(&self, side: Side) -> &'static str {
        if self.contracts.is_some() { "contract" } else { agent_noun(side.other()) }
    }

    /// The agent on the other side that an item of this side's lists stands for.
    pub(crate) fn partner(&self, side: Side, item: u32) -> u32 {
        self.contracts
            .as_ref()
            .map_or(item, |contracts| contracts.ends[item as usize][side.other()])
    }

    /// What a user calls an item of this side's lists: the partner, or its project.
    pub(crate) fn label(&self, side: Side, item: u32) -> &str {
        let project = self
            .contracts
            .as_ref()
            .filter(|_| side == Side::Left)
            .and_then(|all| all.project(item));
        project.unwrap_or_else(|| self.name(side.other(), self.partner(side, item)))
    }

    pub(crate) fn blame(&self, side: Side, agent: usize, error: Error) -> Error {
        let name = quoted(self.name(side, agent as u32));
        error.at(format!("{} {name}", self.noun(side))).in_file(&self.source)
    }
}
