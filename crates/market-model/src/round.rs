//! What a round knows beyond the lists and the limits.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use kernel::Side;
use market_files::Error;
use market_files::limits::{UNLIMITED, saturate};
use market_files::names::Names;

/// The facts of a round. Applicants and right agents go by number, and projects by name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Round {
    /// Applicants, each with an item that its list may lack.
    pub fixed: BTreeSet<[u32; 2]>,
    /// Those who have withdrawn. They stay in the lists, so that the others' ranks and lottery
    /// tickets do not change, and none of their pairs is possible.
    pub withdrawn: [BTreeSet<u32>; 2],
    /// The projects that have been withdrawn.
    pub withdrawn_projects: BTreeSet<String>,
    /// The applicants who are on the roster and sent no preferences, in increasing order.
    pub unanswered: Vec<u32>,
    /// The tier of each applicant in the one order by which all places rank them, if there is one.
    /// The places' lists hold only those who applied, and filling needs the others too.
    pub order: Vec<Option<u32>>,
    /// Whether the places have rankings of their own, of which that order only settles the ties.
    pub order_settles_ties: bool,
    /// Who comes first where, if the round has such rights. The places' lists already follow them, and
    /// filling needs them for the pairs that no list has.
    pub priorities: Option<Priorities>,
    /// Each applicant's number of tickets in a draw. It is empty unless they are given.
    pub chances: Vec<u32>,
    /// The forbidden pairs that no list has.
    pub barred: Barred,
    /// The quotas as they were stated. Their classes name only the partners on a list.
    pub quotas: Vec<Quota>,
    /// The reserved seats, as they were stated: each agent has so many for each group.
    pub reserves: Vec<Quota>,
    /// The applicants who keep every priority under the rule `eadam`.
    pub no_waiver: BTreeSet<u32>,
    /// Whether nobody was asked for preferences, so that everyone accepts every place alike.
    pub lacks_preferences: bool,
    /// The columns to copy into a result, for each side.
    pub shown: [Vec<TextColumn>; 2],
    /// The applicants' own e-mail addresses: a column from each table that has one.
    pub emails: Vec<TextColumn>,
    /// The titles of places whose names are codes.
    pub titles: Option<TextColumn>,
}

/// For some applicants, each with a right agent: their points there. More points come first.
pub type Priorities = BTreeMap<[u32; 2], u32>;

impl Round {
    /// An applicant's points of priority at a right agent, or 0.
    pub fn priority(&self, applicant: u32, place: u32) -> u32 {
        self.priorities.as_ref().and_then(|all| all.get(&[applicant, place])).copied().unwrap_or(0)
    }

    /// Whether one order stands in for the places' rankings.
    pub fn has_common_order(&self) -> bool {
        !self.order.is_empty() && !self.order_settles_ties
    }

    /// Whether nothing is promised, barred, withdrawn or limited.
    pub fn is_blank(&self) -> bool {
        self.fixed.is_empty()
            && self.barred.is_empty()
            && self.quotas.is_empty()
            && self.reserves.is_empty()
            && !self.has_withdrawals()
    }

    /// Whether anyone or any project has withdrawn.
    pub(crate) fn has_withdrawals(&self) -> bool {
        !self.withdrawn_projects.is_empty()
            || self.withdrawn.iter().any(|agents| !agents.is_empty())
    }
}

/// Forbidden pairs that the applicant does not list, and that only fixing or filling could make.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Barred {
    /// Applicants, each with a right agent.
    pub(crate) from_agents: BTreeSet<[u32; 2]>,
    /// For some applicants, the names of projects.
    pub(crate) from_projects: BTreeMap<u32, BTreeSet<String>>,
    /// The rules by which places are open to some applicants only.
    pub(crate) openings: Vec<Opening>,
}

/// Each of some places is open only to the applicants who have one of its values, or who have none of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Opening {
    /// The values of each applicant.
    pub applicants: Vec<BTreeSet<String>>,
    /// The values of the places or projects that are not open to everyone.
    pub places: BTreeMap<String, BTreeSet<String>>,
    /// Whether a shared value forbids a pair, where otherwise it allows one.
    pub is_conflict: bool,
}

impl Opening {
    /// Whether it keeps an applicant from the place with this name.
    pub fn bars(&self, applicant: u32, place: &str) -> bool {
        let own = &self.applicants[applicant as usize];
        self.places.get(place).is_some_and(|values| values.is_disjoint(own) != self.is_conflict)
    }
}

impl Barred {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.from_agents.is_empty() && self.from_projects.is_empty() && self.openings.is_empty()
    }
}

/// How many of a group an agent takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Most {
    /// So many.
    Count(u32),
    /// Of its capacity, rounded up.
    Percent(u32),
}

impl Most {
    /// The limit for an agent with this capacity.
    pub fn of(self, capacity: u32) -> u32 {
        match self {
            Self::Count(most) => most,
            Self::Percent(_) if capacity == UNLIMITED => UNLIMITED,
            Self::Percent(share) => {
                saturate((u64::from(capacity) * u64::from(share)).div_ceil(100))
            }
        }
    }
}

/// A number of seats for the partners who share a value: their limit, or their reserve.
#[derive(Clone, Debug, PartialEq)]
pub struct Quota {
    /// The side whose agents it limits. A supervisor's quotas hold within each project.
    pub side: Side,
    /// How many of each group.
    pub most: Most,
    /// The name of each group, such as "Major = Physics".
    pub(crate) groups: Vec<String>,
    /// The partners who are in some group, and the groups that each is in.
    pub(crate) partners: Names,
    pub(crate) memberships: Vec<Vec<usize>>,
}

impl Quota {
    /// Takes the name and the members of each group. Groups without members are left out.
    pub fn new(
        side: Side,
        most: Most,
        groups: impl IntoIterator<Item = (String, Vec<impl AsRef<str>>)>,
    ) -> Result<Self, Error> {
        let mut quota = Self {
            side,
            most,
            groups: Vec::new(),
            partners: Names::default(),
            memberships: Vec::new(),
        };
        for (name, members) in groups.into_iter().filter(|(_, members)| !members.is_empty()) {
            for member in members {
                let partner = quota.partners.intern(member.as_ref())?.0 as usize;
                quota.memberships.resize(quota.partners.len(), Vec::new());
                quota.memberships[partner].push(quota.groups.len());
                quota.memberships[partner].dedup();
            }
            quota.groups.push(name);
        }
        Ok(quota)
    }

    /// The name of each group.
    pub fn groups(&self) -> &[String] {
        &self.groups
    }

    /// The numbers of the groups that a partner is in.
    pub fn groups_of(&self, partner: &str) -> &[usize] {
        self.partners.find(partner).map_or(&[], |partner| &self.memberships[partner as usize])
    }
}

/// A column of text about applicants, places or projects.
#[derive(Clone, Debug, PartialEq)]
pub struct TextColumn {
    /// Its heading.
    pub heading: String,
    pub(crate) cells: HashMap<Box<str>, Box<str>>,
}

impl TextColumn {
    /// Takes each name with its cell.
    pub fn new<'a>(heading: String, cells: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Self { heading, cells: cells.map(|(name, cell)| (name.into(), cell.into())).collect() }
    }

    /// The cell for a name, which is empty if there is none.
    pub fn get(&self, name: &str) -> &str {
        self.cells.get(name).map_or("", AsRef::as_ref)
    }
}
