//! A market as it was written: with its ties, and with the pairs that only one side lists.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kernel::Side;
use market_files::names::{Names, check_name};
use market_files::phrases::quoted;
use market_files::{Error, Note, Weight};

use crate::announced::Announced;
use crate::constraint::{Kind, Members};
use crate::lists::Lists;
use crate::round::{Round, TextColumn};
use crate::side_constraints::SideConstraints;
use crate::weights::Weights;

/// The parts of a `Description`, with numbers in place of names.
///
/// An *item* is what a list holds: the number of a partner, or of a contract if the market has any.
/// Whoever fills in the fields must keep every number within range.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Written {
    /// The applicants, and the places or their supervisors.
    pub sides: [Agents; 2],
    /// With contracts, lists and constraints name those in place of partners.
    pub contracts: Option<Contracts>,
    /// The projects, if the right side are their supervisors.
    pub projects: Option<Projects>,
    /// Applicants, each with an item of its list, in increasing order.
    pub forbidden: Vec<[u32; 2]>,
    /// The weights that each side gives its items.
    pub weights: [Weights; 2],
    /// Fixed pairs, withdrawals, quotas and the like.
    pub round: Round,
    /// What is not a matroid.
    pub side_constraints: SideConstraints,
    /// How it was read.
    pub origin: Origin,
}

/// What is known of a market's source. It is not a part of the market, so no market file keeps it,
/// and any two are equal.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The file, for messages.
    pub file: String,
    /// How the input was read, and what was dropped.
    pub notes: Vec<Note>,
    /// Whether a reader made the contracts' names up, so that they mean nothing to the user.
    pub has_implicit_contracts: bool,
    /// What the tables leave open.
    pub unstated: Unstated,
    /// Whether a supervisor takes one student's tied projects as that student listed them, although
    /// a lottery breaks the student's own tie.
    pub lists_project_ties: bool,
    /// If applicants accept places that they did not choose: the rank of each one's last real choice.
    pub last_choices: Vec<u32>,
    /// If weights were rounded: the most by which that moved two of them apart or together.
    pub rounding_error: Option<f64>,
    /// The words in which the applicants gave their ranks or scores, best first.
    pub bids: Vec<(Bid, String)>,
    /// The columns about the applicants by which a report compares groups.
    pub report_by: Vec<TextColumn>,
    /// The allocation that this round starts from.
    pub announced: Option<Arc<Announced>>,
}

/// What a word such as "maybe" stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bid {
    /// This rank, in every list.
    Rank(u32),
    /// This weight.
    Score(Weight),
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What the tables leave unsaid, and solving asks about before anyone loses a seat by it. A market
/// file says everything.
#[derive(Clone, Debug, Default)]
pub struct Unstated {
    /// The places or projects that have one seat only because nothing gives them a number.
    pub seats: BTreeSet<String>,
    /// Set if the places rank, and nothing says whether they accept an applicant whom they left out.
    /// It holds each place and applicant whose cell does say "no", in increasing order.
    pub unranked_but_for: Option<Vec<[u32; 2]>>,
}

/// The projects of the supervisors, also those that nobody listed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Projects {
    /// Their names.
    pub names: Names,
    /// The seats of each.
    pub capacities: Vec<u32>,
    /// The right agent who supervises each.
    pub supervisors: Vec<u32>,
}

/// One side of a market.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Agents {
    /// Their names.
    pub names: Names,
    /// Their lists.
    pub lists: Lists,
    /// The capacity of each, where [`UNLIMITED`](market_files::limits::UNLIMITED) never binds.
    pub capacities: Vec<u32>,
    /// The minimum of each.
    pub minimums: Vec<u32>,
    /// For some agents, a constraint beyond the capacity.
    pub constraints: BTreeMap<u32, Kind<u32>>,
}

impl Agents {
    /// No agents yet, and room for so many.
    pub fn with_capacity(count: usize) -> Self {
        Self { names: Names::with_capacity(count), ..Self::default() }
    }

    /// Adds an agent without a list, and returns its number.
    pub fn declare(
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

/// Refuses a minimum that is above its capacity.
pub fn check_minimum(name: &str, minimum: u32, capacity: u32) -> Result<(), Error> {
    if minimum <= capacity {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the minimum {minimum} of {} is above its capacity {capacity}",
        quoted(name)
    ))
    .advise("lower the one or raise the other"))
}

/// What the user calls an agent of this side, where there are no supervisors.
pub fn agent_noun(side: Side) -> &'static str {
    ["applicant", "place"][side]
}

/// The contracts of a market, in which two agents may be paired in several ways.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contracts {
    /// Their names.
    pub names: Names,
    /// The applicant and the right agent of each.
    pub ends: Vec<[u32; 2]>,
    /// The projects that stand for their supervisors in a matching.
    pub projects: Names,
    /// The project of each contract, if it has one. It ends at the last that does.
    pub(crate) project_of: Vec<Option<u32>>,
}

impl Contracts {
    /// Adds a contract, and returns its number.
    pub fn declare(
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

    /// The project of a contract, if it has one.
    pub fn project(&self, contract: u32) -> Option<&str> {
        Some(self.projects.get((*self.project_of.get(contract as usize)?)?))
    }
}

impl Written {
    /// Whether any agent gives a weight. Of the market files, only JSON keeps them.
    pub fn has_weights(&self) -> bool {
        self.weights.iter().any(|weights| weights.places().is_some())
    }

    /// Forbids these pairs, each an applicant with an item of its list.
    pub fn add_forbidden(&mut self, pairs: Vec<[u32; 2]>) {
        self.forbidden.extend(pairs);
        self.forbidden.sort_unstable();
        self.forbidden.dedup();
    }

    /// Whether an item of this agent's list is a forbidden pair.
    pub fn is_forbidden(&self, side: Side, agent: u32, item: u32) -> bool {
        let pair = match side {
            Side::Left => [agent, item],
            Side::Right => {
                [self.partner(side, item), if self.contracts.is_some() { item } else { agent }]
            }
        };
        self.forbidden.binary_search(&pair).is_ok()
    }

    /// An agent's name.
    pub fn name(&self, side: Side, agent: u32) -> &str {
        self.sides[side].names.get(agent)
    }

    /// The agent with exactly this name, which must be there.
    pub fn number(&self, side: Side, name: &str) -> Result<u32, Error> {
        self.sides[side].names.require(name, agent_noun(side))
    }

    /// The project of a contract, if it has one.
    pub fn project(&self, item: u32) -> Option<&str> {
        self.contracts.as_ref()?.project(item)
    }

    /// The names of the projects if there are any, and otherwise of the right agents.
    pub fn place_names(&self) -> &Names {
        self.projects.as_ref().map_or(&self.sides[Side::Right].names, |projects| &projects.names)
    }

    /// The names that the lists of a side use.
    pub fn items(&self, side: Side) -> &Names {
        self.contracts
            .as_ref()
            .map_or(&self.sides[side.other()].names, |contracts| &contracts.names)
    }

    /// What the user calls an agent of this side.
    pub fn noun(&self, side: Side) -> &'static str {
        if side == Side::Right && self.has_projects() { "supervisor" } else { agent_noun(side) }
    }

    /// What the user calls an item of this side's lists.
    pub fn item_noun(&self, side: Side) -> &'static str {
        if self.contracts.is_some() { "contract" } else { agent_noun(side.other()) }
    }

    /// The agent on the other side that an item of this side's lists stands for.
    pub fn partner(&self, side: Side, item: u32) -> u32 {
        self.contracts
            .as_ref()
            .map_or(item, |contracts| contracts.ends[item as usize][side.other()])
    }

    /// What a user calls an item of this side's lists: the partner, or its project.
    pub fn label(&self, side: Side, item: u32) -> &str {
        let project = self
            .contracts
            .as_ref()
            .filter(|_| side == Side::Left)
            .and_then(|all| all.project(item));
        project.unwrap_or_else(|| self.name(side.other(), self.partner(side, item)))
    }

    /// Whether the right side are supervisors, whose projects are the places.
    pub fn has_projects(&self) -> bool {
        self.projects.is_some()
    }

    /// An agent's laminar classes, and then its limits that may cross.
    pub fn classes(&self, side: Side, agent: u32) -> impl Iterator<Item = &Members<u32>> {
        let nested = match self.sides[side].constraints.get(&agent) {
            Some(Kind::Laminar(classes)) => &classes[..],
            _ => &[],
        };
        nested.iter().chain(self.side_constraints.limits[side].get(&agent).into_iter().flatten())
    }

    /// Whether an item of this agent's list is a pair with someone who has withdrawn.
    pub fn is_withdrawn(&self, side: Side, agent: u32, item: u32) -> bool {
        let round = &self.round;
        let project = || self.project(item);
        round.withdrawn[side].contains(&agent)
            || round.withdrawn[side.other()].contains(&self.partner(side, item))
            || !round.withdrawn_projects.is_empty()
                && project().is_some_and(|name| round.withdrawn_projects.contains(name))
    }

    /// A round without periods has one.
    pub fn period_count(&self) -> usize {
        self.side_constraints.periods.len().max(1)
    }

    /// In how many periods a right agent has its seats.
    pub fn sessions(&self, agent: u32) -> u32 {
        let own = self.side_constraints.runs_in.get(self.name(Side::Right, agent));
        own.filter(|_| !self.has_projects()).map_or(self.period_count(), BTreeSet::len) as u32
    }

    /// The classes of an agent's constraint, which it gets if it has none.
    pub(crate) fn laminar_classes(
        &mut self,
        side: Side,
        agent: u32,
    ) -> Result<&mut Vec<Members<u32>>, Error> {
        let refusal =
            Error::unsupported("a quota cannot be added to a constraint that is not laminar");
        let refusal = self.blame(side, agent as usize, refusal);
        match self.sides[side].constraints.entry(agent).or_insert(Kind::Laminar(Vec::new())) {
            Kind::Laminar(classes) => Ok(classes),
            _ => Err(refusal),
        }
    }

    /// Whether two markets have the same names, lists, constraints and forbidden pairs. So a table
    /// of scores agrees with the lists that its scores give.
    pub fn has_the_lists_of(&self, other: &Self) -> bool {
        self.sides == other.sides
            && self.contracts == other.contracts
            && self.forbidden == other.forbidden
            && self.side_constraints == other.side_constraints
    }

    /// Places an error at an agent.
    pub fn blame(&self, side: Side, agent: usize, error: Error) -> Error {
        let name = quoted(self.name(side, agent as u32));
        error.at(format!("{} {name}", self.noun(side))).in_file(&self.origin.file)
    }
}
