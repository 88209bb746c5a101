//! From the names that a user writes to the agents, projects and contracts that they mean.

use kernel::Side;
use market_files::Error;
use market_files::names::nearest;
use market_files::phrases::quoted;
use market_files::roster::Roster;

use crate::Written;
use crate::pair_names::PairNames;
use crate::place::{Place, PlaceId};
use crate::written::agent_noun;

/// What a name can stand for.
#[derive(Debug, PartialEq, Eq)]
pub enum Member {
    /// An agent of one side, by its number.
    Agent(Side, u32),
    /// A project, by its number.
    Project(u32),
}

/// Everything that a file or a setting can name.
#[derive(Debug)]
pub struct Directory<'a> {
    market: &'a Written,
    agents: [Roster<'a>; 2],
    contracts: Option<Roster<'a>>,
    projects: Option<Roster<'a>>,
}

impl<'a> Directory<'a> {
    /// The names of a market.
    pub fn new(market: &'a Written) -> Self {
        let projects = market.projects.as_ref().map(|all| &all.names);
        let contracts = market.contracts.as_ref().filter(|_| !market.origin.has_implicit_contracts);
        Self {
            market,
            agents: Side::BOTH.map(|side| Roster::new(&market.sides[side].names, agent_noun(side))),
            contracts: contracts.map(|all| Roster::new(&all.names, "contract")),
            projects: projects.map(|names| Roster::new(names, "project")),
        }
    }

    /// Whether an applicant has this name.
    pub fn knows_left(&self, name: &str) -> bool {
        self.agents[Side::Left].knows(name)
    }

    /// Whether a right agent or a project has this name.
    pub fn knows_right(&self, name: &str) -> bool {
        self.agents[Side::Right].knows(name)
            || self.projects.as_ref().is_some_and(|all| all.knows(name))
    }

    /// The applicant with this name, who must be known.
    pub fn left(&self, name: &str) -> Result<u32, Error> {
        self.agents[Side::Left].require(name)
    }

    /// The project or the right agent with this name. A project comes first.
    pub fn place(&self, name: &str) -> Result<Place<'a>, Error> {
        let (agents, projects) = (&self.agents[Side::Right], self.projects.as_ref());
        let id = match projects.filter(|all| all.names.find(name).is_some() || !agents.knows(name))
        {
            Some(projects) => PlaceId::Project(projects.require(name)?),
            None => PlaceId::Agent(agents.require(name)?),
        };
        Ok(Place::new(self.market, id))
    }

    /// The applicant, the place, and the contract if one is named. The names must agree.
    pub fn ends(&self, names: &PairNames) -> Result<(u32, Place<'a>, Option<u32>), Error> {
        let left = names.left.map(|name| self.left(name)).transpose()?;
        let right = names.right.map(|name| self.place(name)).transpose()?;
        match (names.contract.zip(self.contracts.as_ref()), left, right) {
            (Some((name, contracts)), left, right) => {
                let (market, contract) = (self.market, contracts.require(name)?);
                let [owner, partner] =
                    [Side::Right, Side::Left].map(|side| market.partner(side, contract));
                if left.is_none_or(|left| left == owner)
                    && right.is_none_or(|right| right.is_reached_by(contract))
                {
                    return Ok((
                        owner,
                        right.unwrap_or(Place::new(market, PlaceId::Agent(partner))),
                        Some(contract),
                    ));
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
        if let Some(project) = projects.map(|all| all.find(name)).transpose()?.flatten() {
            return Ok(Some(Member::Project(project)));
        }
        Ok(self.agents[side].find(name)?.map(|agent| Member::Agent(side, agent)))
    }

    /// An agent or a project, by its name alone. Where both sides have the name, it must be written `left:NAME` or `right:NAME`.
    pub fn member(&self, name: &str) -> Result<Member, Error> {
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
        let error = Error::invalid(format!("there is nobody named {}", quoted(name))).lacking(name);
        Err(error.suggest(nearest(name, all)))
    }
}
