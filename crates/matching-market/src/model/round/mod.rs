//! What a round knows beyond the lists and the limits.

mod fixed;
mod places;
mod quotas;
mod resize;
mod withdrawn;

use std::collections::BTreeSet;

pub use places::Place;
pub(crate) use quotas::{Most, Quota};
pub(crate) use resize::Change;

use crate::Error;
use crate::base::Names;
use crate::model::Projects;

/// Where a left agent may go.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    Agent(u32),
    Project(String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Round {
    /// Left agents, each with an item that its list may lack.
    pub(crate) fixed: BTreeSet<[u32; 2]>,
    pub(crate) withdrawn: [BTreeSet<u32>; 2],
    pub(crate) closed_projects: BTreeSet<String>,
    /// The left agents who are on the roster and sent no preferences, in increasing order.
    pub(crate) silent: Vec<u32>,
    /// The tier of each left agent in the one order by which all places rank them, if there is one.
    /// Their lists hold only those who applied, and filling needs the others too.
    pub(crate) order: Vec<Option<u32>>,
    /// Forbidden pairs that the left side does not list, and that only fixing or filling could make.
    pub(crate) barred: BTreeSet<(u32, Target)>,
    pub(crate) quotas: Vec<Quota>,
    /// All the projects, if they were declared apart from the contracts.
    pub(crate) projects: Option<Projects>,
    /// The columns to copy into a result, for each side.
    pub(crate) shown: [Vec<Shown>; 2],
    /// The applicants' own e-mail addresses: a column from each table that has one.
    pub(crate) emails: Vec<Shown>,
    pub(crate) unstated: Unstated,
    /// Whether a supervisor takes one student's tied projects as that student listed them, although
    /// a lottery breaks the student's own tie.
    pub(crate) lists_project_ties: bool,
}

/// What the tables leave unsaid, and solving asks about before anyone loses a seat by it. A market
/// file says everything.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unstated {
    /// The places or projects that have one seat only because nothing gives them a number.
    pub(crate) seats: BTreeSet<String>,
    /// Set if the places rank, and nothing says whether they accept an applicant whom they left out.
    /// It holds each place and applicant whose cell does say "no", in increasing order.
    pub(crate) unranked_but_for: Option<Vec<[u32; 2]>>,
}

impl Round {
    /// Whether nothing is promised, barred, withdrawn or limited.
    pub(crate) fn is_blank(&self) -> bool {
        self.fixed.is_empty()
            && self.barred.is_empty()
            && self.quotas.is_empty()
            && !self.has_withdrawals()
    }

    pub(crate) fn has_withdrawals(&self) -> bool {
        !self.closed_projects.is_empty() || self.withdrawn.iter().any(|agents| !agents.is_empty())
    }

    /// Whether a left agent is barred from a right one, or from this project of it.
    pub(crate) fn bars(&self, agent: u32, owner: u32, project: Option<&str>) -> bool {
        let mut own =
            self.barred.range((agent, Target::Agent(0))..).take_while(|pair| pair.0 == agent);
        own.any(|(_, target)| match target {
            Target::Agent(right) => *right == owner,
            Target::Project(name) => Some(name.as_str()) == project,
        })
    }
}

/// A column of text about agents, or about projects.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub(crate) heading: String,
    names: Names,
    cells: Vec<Box<str>>,
}

impl Shown {
    /// Takes each name once.
    pub(crate) fn new<'a>(
        heading: String,
        cells: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, Error> {
        let mut this = Self { heading, names: Names::default(), cells: Vec::new() };
        for (name, cell) in cells {
            this.names.intern(name)?;
            this.cells.push(cell.into());
        }
        Ok(this)
    }

    /// Each name with its cell.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.names.iter().zip(self.cells.iter().map(AsRef::as_ref))
    }

    pub(crate) fn get(&self, name: &str) -> &str {
        self.names.find(name).map_or("", |at| &self.cells[at as usize])
    }
}
