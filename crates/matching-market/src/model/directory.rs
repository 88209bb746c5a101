//! From the names that a user writes to the agents, projects and contracts that they mean.

use super::description::agent_noun;
use super::round::Target;
use crate::base::{Roster, nearest, quoted};
use crate::{Description, Error, Side};

pub(crate) enum Member {
    Agent(Side, u32),
    Project(String),
}

/// One pair as a file names it.
pub(crate) struct PairNames<'a> {
    pub(crate) left: Option<&'a str>,
    pub(crate) right: Option<&'a str>,
    pub(crate) contract: Option<&'a str>,
    pub(crate) period: Option<&'a str>,
    pub(crate) placed_by: Option<&'a str>,
}

impl<'a> PairNames<'a> {
    pub(crate) fn of(left: &'a str, right: &'a str) -> Self {
        Self { left: Some(left), right: Some(right), contract: None, period: None, placed_by: None }
    }
}

/// Everything that a file or a setting can name.
pub(crate) struct Directory<'a> {
    market: &'a Description,
    agents: [Roster<'a>; 2],
    contracts: Option<Roster<'a>>,
    projects: Option<Roster<'a>>,
}

impl<'a> Directory<'a> {
    pub(crate) fn new(market: &'a Description) -> Self {
        let listed = market.contracts.as_ref().map(|all| &all.projects).filter(|all| all.len() > 0);
        let projects = market.round.projects.as_ref().map(|all| &all.names).or(listed);
        let contracts = market.contracts.as_ref().filter(|_| !market.implicit_contracts);
        Self {
            market,
            agents: Side::BOTH.map(|side| Roster::new(&market.sides[side].names, agent_noun(side))),
            contracts: contracts.map(|all| Roster::new(&all.names, "contract")),
            projects: projects.map(|names| Roster::new(names, "project")),
        }
    }

    pub(crate) fn knows_left(&self, name: &str) -> bool {
        self.agents[Side::Left].knows(name)
    }

    pub(crate) fn knows_right(&self, name: &str) -> bool {
        self.agents[Side::Right].knows(name)
            || self.projects.as_ref().is_some_and(|all| all.knows(name))
    }

    pub(crate) fn left(&self, name: &str) -> Result<u32, Error> {
        self.agents[Side::Left].require(name)
    }

    pub(crate) fn target(&self, name: &str) -> Result<Target, Error> {
        let (agents, projects) = (&self.agents[Side::Right], self.projects.as_ref());
        match projects.filter(|all| all.names.find(name).is_some() || !agents.knows(name)) {
            Some(projects) => {
                Ok(Target::Project(projects.names.get(projects.require(name)?).to_owned()))
            }
            None => agents.require(name).map(Target::Agent),
        }
    }

    /// The left agent, its target, and the contract if one is named. The names must agree.
    pub(crate) fn ends(&self, names: &PairNames) -> Result<(u32, Target, Option<u32>), Error> {
        let left = names.left.map(|name| self.left(name)).transpose()?;
        let right = names.right.map(|name| self.target(name)).transpose()?;
        match (names.contract.zip(self.contracts.as_ref()), left, right) {
            (Some((name, contracts)), left, right) => {
                let (market, contract) = (self.market, contracts.require(name)?);
                let [owner, partner] =
                    [Side::Right, Side::Left].map(|side| market.partner(side, contract));
                if left.is_none_or(|left| left == owner)
                    && right.as_ref().is_none_or(|right| market.leads_to(contract, right))
                {
                    return Ok((owner, right.unwrap_or(Target::Agent(partner)), Some(contract)));
                }
                let [left, right] =
                    [market.name(Side::Left, owner), market.label(Side::Left, contract)]
                        .map(quoted);
                Err(Error::invalid(format!(
                    "the names do not fit the contract, which is {left} with {right} (contract {})",
                    quoted(name)
                )))
            }
            (None, Some(left), Some(right)) => Ok((left, right, None)),
            _ if names.contract.is_some() => {
                Err(Error::invalid("the market names no contracts")
                    .advise("give `left` and `right`"))
            }
            _ => Err(Error::invalid("a pair needs `left` and `right`, or `contract`")),
        }
    }

    fn on(&self, side: Side, name: &str) -> Result<Option<Member>, Error> {
        let projects = self.projects.as_ref().filter(|_| side == Side::Right);
        if let Some((all, project)) =
            projects.zip(projects.map(|all| all.find(name)).transpose()?.flatten())
        {
            return Ok(Some(Member::Project(all.names.get(project).to_owned())));
        }
        Ok(self.agents[side].find(name)?.map(|agent| Member::Agent(side, agent)))
    }

    /// An agent or a project, by its name alone. Where both sides have the name, it must be written `left:NAME` or `right:NAME`.
    pub(crate) fn member(&self, name: &str) -> Result<Member, Error> {
        match (self.on(Side::Left, name)?, self.on(Side::Right, name)?) {
            (Some(member), None) | (None, Some(member)) => return Ok(member),
            (Some(_), Some(_)) => {
                let [left, right] = Side::BOTH.map(|side| quoted(&format!("{side}:{name}")));
                return Err(Error::ambiguous(format!(
                    "an applicant and a place are both named {}",
                    quoted(name)
                ))
                .advise(format!("write {left} or {right}")));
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
        let all = self.agents.iter().chain(&self.projects).flat_map(|roster| roster.names.iter());
        let error = Error::invalid(format!("there is nobody named {}", quoted(name)));
        Err(error.suggest(nearest(name, all)))
    }
}
