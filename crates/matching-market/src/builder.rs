//! Describing a market in code.

use matroid_core::{Agent, Element};

use crate::constraint::strings;
use crate::description::{Contracts, agent_noun};
use crate::limits::{UNLIMITED, saturate};
use crate::weights::{Weighed, Weights};
use crate::{Constraint, Description, Error, Side, Weight, WrittenAgent, limits};

/// Collects agents by name, in any order of reference.
///
/// ```
/// use matching_market::{Builder, Constraint, Group, Market, Rule, Side, Ties};
///
/// let mut builder = Builder::new();
/// for student in ["Ada", "Ben", "Cy"] {
///     builder.agent(Side::Left, student).prefers(["optics"]);
/// }
/// let physicists = Group::new(["Ada", "Ben"], 1).named("physicists");
/// let optics = builder.agent(Side::Right, "optics");
/// optics.prefers(["Ada"]).tie(["Ben", "Cy"]).capacity(2).constraint(Constraint::laminar([physicists]));
///
/// let market = Market::new(builder.build()?, Ties::Listed)?;
/// let answer = market.solve(Rule::Stable, Side::Left)?;
/// let placed: Vec<_> = answer.matching().iter().map(|pair| market.label(pair, Side::Left)).collect();
/// assert_eq!(placed, ["Ada", "Cy"]);
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    sides: [Vec<AgentBuilder>; 2],
    contracts: Vec<(String, [String; 2])>,
    /// What is kept of an earlier description: all but its agents and their weights. It refers to
    /// agents by number, which holds because a builder only adds agents at the end.
    inherited: Description,
}

/// One agent of a [`Builder`].
#[derive(Clone, Debug)]
pub struct AgentBuilder {
    name: String,
    tiers: Vec<Vec<String>>,
    capacity: Option<usize>,
    minimum: usize,
    constraint: Option<Constraint>,
    weights: Vec<(String, Weight)>,
}

impl AgentBuilder {
    /// Extends the list with these partners or contracts, best first.
    pub fn prefers(&mut self, items: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.tiers.extend(items.into_iter().map(|item| vec![item.into()]));
        self
    }

    /// Extends the list with one tie.
    pub fn tie(&mut self, items: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.tiers.push(strings(items));
        self
    }

    /// Empties the list, and drops its weights.
    pub fn clear_list(&mut self) -> &mut Self {
        self.tiers.clear();
        self.weights.clear();
        self
    }

    /// Sets the capacity. It is 1 by default, or unlimited with a constraint.
    pub fn capacity(&mut self, capacity: usize) -> &mut Self {
        self.capacity = Some(capacity);
        self
    }

    /// Sets the minimum. It is 0 by default.
    pub fn minimum(&mut self, minimum: usize) -> &mut Self {
        self.minimum = minimum;
        self
    }

    /// Gives an entry of the list a weight, for [`Aim::Weights`](crate::Aim::Weights). It is 0 by
    /// default, and the two sides' weights of a pair add up.
    pub fn weight(&mut self, item: impl Into<String>, weight: impl Into<Weight>) -> &mut Self {
        self.weights.push((item.into(), weight.into()));
        self
    }

    /// Sets the constraint.
    pub fn constraint(&mut self, constraint: Constraint) -> &mut Self {
        self.constraint = Some(constraint);
        self
    }
}

impl Builder {
    /// A market without agents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an agent with an empty list.
    pub fn agent(&mut self, side: Side, name: impl Into<String>) -> &mut AgentBuilder {
        let agents = &mut self.sides[side];
        agents.push(AgentBuilder {
            name: name.into(),
            tiers: Vec::new(),
            capacity: None,
            minimum: 0,
            constraint: None,
            weights: Vec::new(),
        });
        agents.last_mut().expect("one was just added")
    }

    /// The agent with exactly this name, to change it. Takes linear time.
    pub fn find(&mut self, side: Side, name: &str) -> Option<&mut AgentBuilder> {
        self.sides[side].iter_mut().find(|agent| agent.name == name)
    }

    /// Adds a contract between two agents. Lists and constraints then name contracts, not partners.
    pub fn contract(
        &mut self,
        name: impl Into<String>,
        left: impl Into<String>,
        right: impl Into<String>,
    ) -> &mut Self {
        self.contracts.push((name.into(), [left.into(), right.into()]));
        self
    }

    /// The description. Takes linear time.
    ///
    /// # Errors
    /// If a name is unknown, empty or declared twice, or a minimum is above its capacity.
    pub fn build(self) -> Result<Description, Error> {
        let mut market = self.inherited;
        for (side, agent) in
            Side::BOTH.into_iter().flat_map(|side| self.sides[side].iter().map(move |a| (side, a)))
        {
            let default = if agent.constraint.is_some() { UNLIMITED } else { 1 };
            let capacity = agent.capacity.map_or(default, |capacity| saturate(capacity as u64));
            market.sides[side].declare(
                side,
                &agent.name,
                saturate(agent.minimum as u64),
                capacity,
            )?;
        }
        for (name, ends) in &self.contracts {
            let end = |side: Side| market.sides[side].names.require(&ends[side], agent_noun(side));
            let ends = [end(Side::Left)?, end(Side::Right)?];
            market.contracts.get_or_insert_with(Contracts::default).declare(name, ends, None)?;
        }
        for (side, agents) in Side::BOTH.into_iter().zip(self.sides) {
            let mut weights = Vec::new();
            for (at, agent) in agents.into_iter().enumerate() {
                let number =
                    |name: &String| market.items(side).require(name, market.item_noun(side));
                let numbers = |names: &[String]| -> Result<Vec<u32>, Error> {
                    names
                        .iter()
                        .map(number)
                        .collect::<Result<_, _>>()
                        .map_err(|error| market.blame(side, at, error))
                };
                let tiers =
                    agent.tiers.iter().map(|tier| numbers(tier)).collect::<Result<Vec<_>, _>>()?;
                for (item, weight) in &agent.weights {
                    let item = number(item).map_err(|error| market.blame(side, at, error))?;
                    weights.push(Weighed { agent: at as u32, item, weight: *weight });
                }
                let constraint = agent
                    .constraint
                    .map(|constraint| constraint.0.translate(numbers))
                    .transpose()?;
                let agents = &mut market.sides[side];
                agents.lists.push_ranked(
                    (0..)
                        .zip(&tiers)
                        .flat_map(|(rank, tier)| tier.iter().map(move |&item| (rank, item))),
                );
                agents.lists.end_list()?;
                agents.constraints.extend(constraint.map(|constraint| (at as u32, constraint)));
            }
            market.weights[side] = Weights::new(weights);
        }
        market.reapply_quotas()?;
        Ok(market)
    }
}

impl From<Description> for Builder {
    /// A builder that gives the same description, unless agents are changed or added. Forbidden and
    /// fixed pairs, withdrawals and quotas carry over.
    fn from(market: Description) -> Self {
        let copy = |agent: WrittenAgent| AgentBuilder {
            name: agent.name().to_owned(),
            tiers: agent.tiers().map(strings).collect(),
            capacity: Some(agent.capacity().unwrap_or(usize::MAX)),
            minimum: agent.minimum(),
            constraint: agent.constraint(),
            weights: agent.weights().map(|(item, weight)| (item.to_owned(), weight)).collect(),
        };
        let sides = Side::BOTH.map(|side| market.agents(side).map(copy).collect());
        let inherited =
            Description { sides: Default::default(), weights: Default::default(), ..market };
        Self { sides, contracts: Vec::new(), inherited }
    }
}

impl Description {
    /// Describes a market without names, so that it can be saved. Agents are called `l0`, `r0` and
    /// so on, and element i is the contract `ci`. A constraint is given by listing its bases.
    ///
    /// # Errors
    /// If an agent has more than [`limits::BASES`] bases.
    pub fn of(market: &popular::Market) -> Result<Self, Error> {
        let name = |side: Side, agent| format!("{}{agent}", ["l", "r"][side]);
        let contract = |element: &Element| format!("c{element}");
        let mut builder = Builder::new();
        for element in Element::all(market.size()) {
            let [left, right] =
                Side::BOTH.map(|side| name(side, market.side(side).locate(element).0));
            builder.contract(contract(&element), left, right);
        }
        let bases = |agent: Agent| -> Result<Constraint, Error> {
            let bases: Vec<_> = agent.matroid().bases().take(limits::BASES + 1).collect();
            limits::check(bases.len(), limits::BASES, "bases")?;
            Ok(Constraint::bases(
                bases.iter().map(|base| base.iter().map(|at| contract(&agent.list()[at.index()]))),
            ))
        };
        for side in Side::BOTH {
            for agent in market.side(side).agents() {
                let written = builder.agent(side, name(side, agent.id()));
                written
                    .prefers(agent.list().iter().map(contract))
                    .minimum(market.minimum(side, agent.id()));
                for element in agent.list().iter().filter(|_| side == Side::Left) {
                    if market.weight(*element) != 0 {
                        written.weight(contract(element), market.weight(*element));
                    }
                }
                match agent.plain_capacity() {
                    Some(capacity) => written.capacity(capacity),
                    None => written.constraint(bases(agent)?),
                };
            }
        }
        builder.build()
    }
}
