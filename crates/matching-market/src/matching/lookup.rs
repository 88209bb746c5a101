//! From the names in a matching file to the pair that they mean.

use crate::description::agent_noun;
use crate::roster::Roster;
use crate::words::quoted;
use crate::{AgentId, Element, Error, ErrorKind, Market, Side};

pub(super) struct Lookup<'a> {
    market: &'a Market,
    agents: [Roster<'a>; 2],
    contracts: Option<Roster<'a>>,
    projects: Option<Roster<'a>>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(market: &'a Market) -> Self {
        let contracts = market.written.contracts.as_ref();
        Self {
            market,
            agents: Side::BOTH
                .map(|side| Roster::new(&market.written.sides[side].names, agent_noun(side))),
            contracts: contracts
                .filter(|_| market.names_contracts())
                .map(|all| Roster::new(&all.names, "contract")),
            projects: contracts
                .filter(|all| all.projects.len() > 0)
                .map(|all| Roster::new(&all.projects, "project")),
        }
    }

    pub(super) fn knows_left(&self, name: &str) -> bool {
        self.agents[Side::Left].knows(name)
    }

    pub(super) fn knows_right(&self, name: &str) -> bool {
        self.agents[Side::Right].knows(name)
            || self.projects.as_ref().is_some_and(|all| all.knows(name))
    }

    pub(super) fn left(&self, name: &str) -> Result<AgentId, Error> {
        Ok(AgentId::new(self.agents[Side::Left].require(name)? as usize))
    }

    /// The pair with these names. Those that are given must agree.
    pub(super) fn pair(
        &self,
        left: Option<&str>,
        right: Option<&str>,
        contract: Option<&str>,
    ) -> Result<Element, Error> {
        let unacceptable = |what: String| {
            Error::new(
                ErrorKind::Infeasible,
                format!(
                    "{what} is no possible pair: one side does not list it, or it is forbidden"
                ),
            )
        };
        match (contract.zip(self.contracts.as_ref()), left, right) {
            (Some((name, contracts)), ..) => {
                let pair = self.market.pair_of_contract(contracts.require(name)?);
                let pair =
                    pair.ok_or_else(|| unacceptable(format!("the contract {}", quoted(name))))?;
                let left_agrees = left
                    .map(|left| self.left(left))
                    .transpose()?
                    .is_none_or(|a| a == self.market.agent(pair, Side::Left));
                let right_agrees = right
                    .map(|right| self.right(right))
                    .transpose()?
                    .is_none_or(|right| self.fits(pair, right));
                if left_agrees && right_agrees {
                    return Ok(pair);
                }
                Err(Error::invalid(format!(
                    "the names do not fit the contract, which is {}",
                    self.market.describe(pair)
                )))
            }
            (None, Some(left), Some(right)) => {
                let (agent, target) = (self.left(left)?, self.right(right)?);
                let list = |side: Side, agent| self.market.core().side(side).agent(agent).list();
                let shorter = match target {
                    Right::Agent(other)
                        if list(Side::Right, other).len() < list(Side::Left, agent).len() =>
                    {
                        list(Side::Right, other)
                    }
                    _ => list(Side::Left, agent),
                };
                let mut pairs = shorter.iter().filter(|&&pair| {
                    self.fits(pair, target) && self.market.agent(pair, Side::Left) == agent
                });
                let both = || format!("{} with {}", quoted(left), quoted(right));
                match (pairs.next(), pairs.next()) {
                    (Some(&pair), None) => Ok(pair),
                    (None, _) => Err(unacceptable(both())),
                    _ => Err(Error::new(
                        ErrorKind::Ambiguous,
                        format!("{} fits several contracts; add a column `contract`", both()),
                    )),
                }
            }
            _ if contract.is_some() => {
                Err(Error::invalid("the market names no contracts; give `left` and `right`"))
            }
            _ => Err(Error::invalid("a pair needs `left` and `right`, or `contract`")),
        }
    }

    fn right(&self, name: &str) -> Result<Right<'a>, Error> {
        let (agents, projects) = (&self.agents[Side::Right], self.projects.as_ref());
        match projects.filter(|all| all.names.find(name).is_some() || !agents.knows(name)) {
            Some(projects) => Ok(Right::Label(projects.names.get(projects.require(name)?))),
            None => Ok(Right::Agent(AgentId::new(agents.require(name)? as usize))),
        }
    }

    fn fits(&self, pair: Element, right: Right) -> bool {
        match right {
            Right::Agent(agent) => self.market.agent(pair, Side::Right) == agent,
            Right::Label(label) => self.market.label(pair, Side::Right) == label,
        }
    }
}

#[derive(Clone, Copy)]
enum Right<'a> {
    Agent(AgentId),
    Label(&'a str),
}
