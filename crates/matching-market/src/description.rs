//! A market as it was written: with its ties, and with the pairs that only one side lists.

use std::collections::BTreeMap;
use std::fmt;

use crate::constraint::Kind;
use crate::lists::Lists;
use crate::names::{Names, check_name};
use crate::random::{Random, Stream};
use crate::round::Round;
use crate::weights::Weights;
use crate::words::{count, quoted};
use crate::{Error, ErrorKind, Side};

/// The capacity that never binds. Larger numbers are read as this one.
pub(crate) const UNLIMITED: u32 = u32::MAX;

pub(crate) fn saturate(number: u64) -> u32 {
    number.try_into().unwrap_or(UNLIMITED)
}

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
    pub(crate) notes: Vec<Note>,
    pub(crate) source: String,
}

impl PartialEq for Description {
    fn eq(&self, other: &Self) -> bool {
        self.sides == other.sides
            && self.contracts == other.contracts
            && self.forbidden == other.forbidden
    }
}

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
        "the minimum {minimum} of {} is above its capacity {capacity}; lower the one or raise the other",
        quoted(name)
    )))
}

pub(crate) fn agent_noun(side: Side) -> &'static str {
    ["left agent", "right agent"][side]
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

/// A remark on how the input was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    warning: bool,
    text: String,
}

impl Note {
    pub(crate) fn info(text: String) -> Self {
        Self { warning: false, text }
    }

    pub(crate) fn warning(text: String) -> Self {
        Self { warning: true, text }
    }

    /// Whether something was dropped or guessed, so that the input deserves a second look.
    pub fn is_warning(&self) -> bool {
        self.warning
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// What to do with ties. Every guarantee is about the lists once their ties are broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ties {
    /// The entry that is written first wins.
    #[default]
    Listed,
    /// One lottery with this seed orders each side, and settles every tie among its agents. The
    /// draw depends on the order of the agents, and is the same on every machine and in every release.
    Lottery(u64),
    /// A tie is an error.
    Refuse,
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

    /// The same market with strict lists. Ranks then count positions.
    ///
    /// # Errors
    /// With [`Ties::Refuse`], if there is a tie.
    pub fn break_ties(mut self, ties: Ties) -> Result<Self, Error> {
        self.order_ties(ties)?;
        self.sides.iter_mut().for_each(|agents| agents.lists.forget_ties());
        Ok(self)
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

    /// Whether the item is one of a student's projects in a supervisor's list. Those share a rank
    /// and keep the student's order, so they are no tie.
    fn is_project(&self, side: Side, item: u32) -> bool {
        side == Side::Right
            && self.contracts.as_ref().is_some_and(|all| all.project(item).is_some())
    }

    /// The names that the lists of a side use.
    pub(crate) fn items(&self, side: Side) -> &Names {
        self.contracts
            .as_ref()
            .map_or(&self.sides[side.other()].names, |contracts| &contracts.names)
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
        project.unwrap_or_else(|| self.sides[side.other()].names.get(self.partner(side, item)))
    }

    pub(crate) fn blame(&self, side: Side, agent: usize, error: Error) -> Error {
        let name = quoted(self.sides[side].names.get(agent as u32));
        error.at(format!("{} {name}", agent_noun(side))).in_file(&self.source)
    }

    /// Puts each tie into the order that breaks it, and keeps it marked for the ranks. Says
    /// whether there were any.
    pub(crate) fn order_ties(&mut self, ties: Ties) -> Result<bool, Error> {
        let mut lists_with_ties = 0;
        for side in Side::BOTH.into_iter() {
            let lists = &self.sides[side].lists;
            if !lists.has_ties() {
                continue;
            }
            let differ = |pair: &&[u32]| {
                !self.is_project(side, pair[0])
                    || self.partner(side, pair[0]) != self.partner(side, pair[1])
            };
            let first_tie = |agent| {
                Some((
                    agent,
                    lists
                        .tiers(agent)
                        .find_map(|tier| lists.items[tier].windows(2).find(differ))?,
                ))
            };
            let mut tied = (0..lists.len()).filter_map(first_tie).peekable();
            if let (Ties::Refuse, Some((agent, pair))) = (ties, tied.peek()) {
                let [a, b] = [0, 1].map(|at| quoted(self.label(side, pair[at])));
                let message = format!(
                    "{a} and {b} are tied; rank them apart, or pass --ties listed or --ties lottery"
                );
                return Err(self.blame(side, *agent, Error::new(ErrorKind::Ambiguous, message)));
            }
            lists_with_ties += tied.count();
            if let Ties::Lottery(seed) = ties {
                self.draw_lots(side, seed);
            }
        }
        if lists_with_ties > 0 {
            let how = match ties {
                Ties::Lottery(seed) => format!("by lottery with seed {seed}"),
                _ => "in file order (--ties lottery draws lots instead)".to_owned(),
            };
            let lists = count(lists_with_ties, "list");
            self.notes.push(Note::info(format!(
                "ties in {lists} were broken {how}; the guarantees hold for the tie-broken lists"
            )));
        }
        Ok(lists_with_ties > 0)
    }

    fn draw_lots(&mut self, side: Side, seed: u64) {
        let mut random = Random::new(seed, [Stream::TiesLeft, Stream::TiesRight][side]);
        let partners = random.permutation(self.sides[side.other()].names.len());
        let contracts = random.permutation(self.contracts.as_ref().map_or(0, |all| all.ends.len()));
        let mut lists = std::mem::take(&mut self.sides[side].lists);
        let ticket = |&item: &u32| {
            (
                partners[self.partner(side, item) as usize],
                contracts.get(item as usize).filter(|_| !self.is_project(side, item)),
            )
        };
        for agent in 0..lists.len() {
            let tiers: Vec<_> = lists.tiers(agent).filter(|tier| tier.len() > 1).collect();
            tiers.into_iter().for_each(|tier| lists.items[tier].sort_by_key(ticket));
        }
        self.sides[side].lists = lists;
    }
}
