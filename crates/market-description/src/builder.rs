//! Describing a market in code.

use kernel::Side;
use market_files::limits::{UNLIMITED, saturate};
use market_files::names::Names;
use market_files::{Error, Weight};
use market_model::changes::quotas::apply_quotas;
use market_model::constraint::Members;
use market_model::rounding::Rounding;
use market_model::side_constraints::SideConstraints;
use market_model::weights::{Weighed, Weights};
use market_model::written::{Agents, Contracts, Projects};
use market_model::{Written, projects};

use crate::Description;
use crate::constraint::{Constraint, Group};
use crate::written_agent::WrittenAgent;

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
    projects: Vec<Project>,
    /// What is kept of an earlier description: all but its agents and their weights. It refers to
    /// agents by number, which holds because a builder only adds agents at the end.
    inherited: Written,
}

#[derive(Clone, Debug)]
struct Project {
    name: String,
    supervisor: String,
    capacity: usize,
}

/// One agent of a [`Builder`].
#[derive(Clone, Debug)]
pub struct AgentBuilder {
    name: String,
    /// Each entry after its rank, from 1.
    list: Vec<(u32, String)>,
    capacity: Option<usize>,
    minimum: usize,
    constraint: Option<Constraint>,
    weights: Vec<(String, Weight)>,
    floats: Vec<(String, f64)>,
    limits: Vec<Group>,
    is_closable: bool,
}

impl AgentBuilder {
    /// Extends the list with these partners or contracts, best first.
    pub fn prefers(&mut self, items: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.list.extend((self.next_rank()..).zip(items.into_iter().map(Into::into)));
        self
    }

    /// Extends the list with one tie.
    pub fn tie(&mut self, items: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        let rank = self.next_rank();
        self.list.extend(items.into_iter().map(|item| (rank, item.into())));
        self
    }

    fn next_rank(&self) -> u32 {
        self.list.last().map_or(1, |(rank, _)| rank + 1)
    }

    /// Empties the list, and drops its weights.
    pub fn clear_list(&mut self) -> &mut Self {
        self.list.clear();
        self.weights.clear();
        self.floats.clear();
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

    /// Gives an entry of the list a weight, for `Aim::Weights`. It is 0 by
    /// default, and the two sides' weights of a pair add up.
    pub fn weight(&mut self, item: impl Into<String>, weight: impl Into<Weight>) -> &mut Self {
        self.weights.push((item.into(), weight.into()));
        self
    }

    /// Gives an entry a weight that need not stay exact. All such weights of a market are rounded to the
    /// finest decimal that their sums allow.
    pub fn float_weight(&mut self, item: impl Into<String>, weight: f64) -> &mut Self {
        self.floats.push((item.into(), weight));
        self
    }

    /// Adds a limit that may cross others. If any does, the market needs a plan.
    pub fn limit(&mut self, group: Group) -> &mut Self {
        self.limits.push(group);
        self
    }

    /// Lets a right agent hold nobody, or at least its minimum.
    pub fn closable(&mut self) -> &mut Self {
        self.is_closable = true;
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
            list: Vec::new(),
            capacity: None,
            minimum: 0,
            constraint: None,
            weights: Vec::new(),
            floats: Vec::new(),
            limits: Vec::new(),
            is_closable: false,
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

    /// Adds a project of a right agent, its supervisor. The left side then lists projects, and the
    /// right side lists left agents. A supervisor's capacity is its load over all its projects.
    ///
    /// ```
    /// use matching_market::{Builder, Market, Rule, Side, Ties};
    ///
    /// let mut builder = Builder::new();
    /// builder.project("lenses", "Optics", 1).project("lasers", "Optics", 1);
    /// builder.agent(Side::Left, "Ada").prefers(["lasers", "lenses"]);
    /// builder.agent(Side::Left, "Ben").prefers(["lasers"]);
    /// builder.agent(Side::Right, "Optics").prefers(["Ben", "Ada"]).capacity(2);
    /// let market = Market::new(builder.build()?, Ties::Listed)?;
    /// let answer = market.solve(Rule::Stable, Side::Left)?;
    /// let pairs = market.placements(answer.matching()).map(|pair| pair.names);
    /// assert!(pairs.eq([["Ada", "lenses"], ["Ben", "lasers"]]));
    /// # Ok::<(), matching_market::Error>(())
    /// ```
    pub fn project(
        &mut self,
        name: impl Into<String>,
        supervisor: impl Into<String>,
        capacity: usize,
    ) -> &mut Self {
        self.projects.push(Project { name: name.into(), supervisor: supervisor.into(), capacity });
        self
    }

    /// The description. Takes linear time.
    ///
    /// # Errors
    /// If a name is unknown, empty or declared twice, or a minimum is above its capacity. Projects
    /// go with no contracts or constraints, and with weights on the left side alone.
    pub fn build(mut self) -> Result<Description, Error> {
        let mut market = std::mem::take(&mut self.inherited);
        self.declare(&mut market)?;
        market.origin.rounding_error = self.round_floats()?.or(market.origin.rounding_error);
        let projects = self.declared_projects(&market)?;
        for (side, agents) in Side::BOTH.into_iter().zip(self.sides) {
            let (mut own, mut weights) = (Agents::default(), Vec::new());
            let entries = match &projects {
                Some(all) if side == Side::Left => Entries { names: &all.names, noun: "project" },
                _ => Entries { names: market.items(side), noun: market.item_noun(side) },
            };
            let mut side_constraints = market.side_constraints.clone();
            for (at, agent) in agents.into_iter().enumerate() {
                let numbered =
                    agent.add_side_constraints(side, at as u32, &mut side_constraints, entries);
                let numbered =
                    numbered.and_then(|()| agent.add_to(&mut own, &mut weights, entries));
                numbered.map_err(|error| market.blame(side, at, error))?;
            }
            (market.sides[side].lists, market.sides[side].constraints) =
                (own.lists, own.constraints);
            (market.weights[side], market.side_constraints) =
                (Weights::new(weights), side_constraints);
        }
        if let Some(projects) = projects {
            return projects::with_weights(market, &projects).map(Description::from);
        }
        projects::list_those_of_contracts(&mut market)?;
        apply_quotas(&mut market)?;
        Ok(market.into())
    }

    /// Turns the weights that are floats into exact ones, in one unit. Returns the error of that.
    fn round_floats(&mut self) -> Result<Option<f64>, Error> {
        let agents = self.sides.iter().flatten();
        if agents.clone().all(|agent| agent.floats.is_empty()) {
            return Ok(None);
        }
        // The unit must suit the exact weights too.
        let exact = agents.clone().flat_map(|agent| &agent.weights).map(|it| it.1.to_f64());
        let floats = agents.clone().flat_map(|agent| &agent.floats).map(|it| it.1);
        let rounding = Rounding::for_floats(floats.chain(exact), agents.count())?;
        for agent in self.sides.iter_mut().flatten() {
            agent
                .weights
                .extend(agent.floats.drain(..).map(|(item, number)| (item, rounding.of(number))));
        }
        Ok(rounding.error())
    }

    /// Numbers the agents and the contracts.
    fn declare(&self, market: &mut Written) -> Result<(), Error> {
        for side in Side::BOTH {
            for agent in &self.sides[side] {
                let default = if agent.constraint.is_some() { UNLIMITED } else { 1 };
                let capacity = agent.capacity.map_or(default, |capacity| saturate(capacity as u64));
                let minimum = saturate(agent.minimum as u64);
                market.sides[side].declare(side, &agent.name, minimum, capacity)?;
            }
        }
        for (name, ends) in &self.contracts {
            let end = |side: Side| market.number(side, &ends[side]);
            let ends = [end(Side::Left)?, end(Side::Right)?];
            market.contracts.get_or_insert_with(Contracts::default).declare(name, ends, None)?;
        }
        Ok(())
    }

    fn declared_projects(&self, market: &Written) -> Result<Option<Projects>, Error> {
        if self.projects.is_empty() {
            return Ok(None);
        }
        let has_more = market.contracts.is_some()
            || !market.forbidden.is_empty()
            || !market.round.is_blank()
            || market.side_constraints != SideConstraints::default()
            || self.sides.iter().flatten().any(|agent| {
                agent.constraint.is_some() || !agent.limits.is_empty() || agent.is_closable
            })
            || self.sides[Side::Right].iter().any(|agent| !agent.weights.is_empty());
        if has_more {
            return Err(Error::unsupported(
                "projects go with lists, capacities, minimums and the applicants' weights alone",
            )
            .advise("for more, use contracts"));
        }
        let mut all = Projects::default();
        for Project { name, supervisor, capacity } in &self.projects {
            all.names.declare(name, "project")?;
            all.supervisors
                .push(market.sides[Side::Right].names.require(supervisor, "supervisor")?);
            all.capacities.push(saturate(*capacity as u64));
        }
        Ok(Some(all))
    }
}

/// The names that a side's lists may hold.
#[derive(Clone, Copy)]
struct Entries<'a> {
    names: &'a Names,
    noun: &'static str,
}

impl AgentBuilder {
    fn add_side_constraints(
        &self,
        side: Side,
        agent: u32,
        side_constraints: &mut SideConstraints,
        entries: Entries,
    ) -> Result<(), Error> {
        for Group(Members { label, members, limit }) in &self.limits {
            let members = members.iter().map(|name| entries.names.require(name, entries.noun));
            let numbered = Members {
                label: label.clone(),
                members: members.collect::<Result<_, _>>()?,
                limit: *limit,
            };
            side_constraints.limits[side].entry(agent).or_default().push(numbered);
        }
        side_constraints.set_closable(side, agent, self.is_closable)
    }

    /// Adds the next agent's list, constraint and weights, with numbers in place of names.
    fn add_to(
        self,
        side: &mut Agents,
        weights: &mut Vec<Weighed>,
        entries: Entries,
    ) -> Result<(), Error> {
        let agent = side.lists.len() as u32;
        let number = |name: &String| entries.names.require(name, entries.noun);
        let ranked = self.list.iter().map(|(rank, name)| Ok((*rank, number(name)?)));
        side.lists.push_at_ranks(ranked.collect::<Result<Vec<_>, Error>>()?);
        side.lists.end_list()?;
        for (item, weight) in &self.weights {
            weights.push(Weighed { agent, item: number(item)?, weight: *weight });
        }
        if let Some(constraint) = self.constraint {
            let numbered = constraint.0.translate(|names| names.iter().map(number).collect())?;
            side.constraints.insert(agent, numbered);
        }
        Ok(())
    }
}

impl From<Description> for Builder {
    /// A builder that gives the same description, unless agents are changed or added. Forbidden and
    /// fixed pairs, withdrawals and quotas carry over.
    fn from(market: Description) -> Self {
        let copy = |agent: WrittenAgent| AgentBuilder {
            name: agent.name().to_owned(),
            list: agent.ranked().map(|(rank, name)| (rank, name.to_owned())).collect(),
            capacity: Some(agent.capacity().unwrap_or(usize::MAX)),
            minimum: agent.minimum(),
            constraint: agent.constraint(),
            weights: agent.weights().map(|(item, weight)| (item.to_owned(), weight)).collect(),
            floats: Vec::new(),
            // These are inherited.
            limits: Vec::new(),
            is_closable: false,
        };
        let sides = Side::BOTH.map(|side| market.agents(side).map(copy).collect());
        let inherited = Written {
            sides: Default::default(),
            weights: Default::default(),
            ..market.into_written()
        };
        Self { sides, contracts: Vec::new(), projects: Vec::new(), inherited }
    }
}
