//! Where an applicant can be put: a right agent, or one of its projects.

use std::fmt;

use kernel::Side;
use market_files::limits::finite;

use crate::Written;
use crate::constraint::{Label, Members};
pub use crate::place_id::PlaceId;
use crate::round::Most;
use crate::written::Projects;

/// A right agent or a project. Its limits are those of one period.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    market: &'a Written,
    id: PlaceId,
}

impl<'a> Place<'a> {
    /// The place with this number, which must be of this market.
    pub fn new(market: &'a Written, id: PlaceId) -> Self {
        Self { market, id }
    }

    /// The places that applicants choose from: the projects if there are any, and otherwise the right agents.
    pub fn all(market: &'a Written) -> impl ExactSizeIterator<Item = Self> + Clone {
        let id = if market.has_projects() { PlaceId::Project } else { PlaceId::Agent };
        (0..market.place_names().len() as u32).map(move |at| Self::new(market, id(at)))
    }

    /// The right agents, and then any projects.
    pub fn all_with_supervisors(market: &'a Written) -> impl Iterator<Item = Self> + Clone {
        let agents = (0..market.sides[Side::Right].names.len() as u32).map(PlaceId::Agent);
        let projects = Self::all(market).filter(|place| place.is_project());
        agents.map(move |id| Self::new(market, id)).chain(projects)
    }

    /// The project with this name, if there is one.
    pub fn project(market: &'a Written, name: &str) -> Option<Self> {
        Some(Self::new(market, PlaceId::Project(market.projects.as_ref()?.names.find(name)?)))
    }

    /// The place that an item of an applicant's list leads to.
    pub fn of_item(market: &'a Written, item: u32) -> Self {
        let project = market.project(item).and_then(|name| Self::project(market, name));
        project
            .unwrap_or_else(|| Self::new(market, PlaceId::Agent(market.partner(Side::Left, item))))
    }

    fn projects(self) -> &'a Projects {
        self.market.projects.as_ref().expect("only a market with projects numbers any")
    }

    /// Its number.
    pub fn id(self) -> PlaceId {
        self.id
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        match self.id {
            PlaceId::Agent(agent) => self.market.name(Side::Right, agent),
            PlaceId::Project(project) => self.projects().names.get(project),
        }
    }

    /// The number of the right agent that it is, or that supervises it.
    pub fn owner(self) -> u32 {
        match self.id {
            PlaceId::Agent(agent) => agent,
            PlaceId::Project(project) => self.projects().supervisors[project as usize],
        }
    }

    /// Whether it is a project.
    pub fn is_project(self) -> bool {
        matches!(self.id, PlaceId::Project(_))
    }

    /// Whether it is a right agent that has projects in place of seats of its own.
    pub fn is_supervisor(self) -> bool {
        !self.is_project() && self.market.has_projects()
    }

    /// A project's supervisors after the first, without those who have withdrawn. Its members count
    /// against their loads too.
    pub fn co_supervisors(self) -> impl Iterator<Item = Self> + Clone {
        let all = &self.market.side_constraints.co_supervisors;
        let own = self.is_project().then(|| all.get(self.name())).flatten().into_iter().flatten();
        let own = own.map(move |&agent| Self::new(self.market, PlaceId::Agent(agent)));
        own.filter(|supervisor| !supervisor.has_withdrawn())
    }

    /// The name of a project's first supervisor.
    pub fn supervisor(self) -> Option<&'a str> {
        self.is_project().then(|| self.market.name(Side::Right, self.owner()))
    }

    /// Its capacity, which is `u32::MAX` if it has no limit.
    pub fn seats(self) -> u32 {
        match self.id {
            PlaceId::Agent(agent) => self.market.sides[Side::Right].capacities[agent as usize],
            PlaceId::Project(project) => self.projects().capacities[project as usize],
        }
    }

    /// Its capacity, or `None` if it has no limit.
    pub fn capacity(self) -> Option<usize> {
        finite(self.seats())
    }

    /// Its [seats](Self::seats) in a period in which it runs. They may be fewer than its capacity.
    pub fn seats_in(self, period: usize) -> u32 {
        let own = self.market.side_constraints.period_seats.get(self.name());
        own.filter(|_| !self.is_supervisor()).map_or(self.seats(), |seats| seats[period])
    }

    /// Its seats in all the periods in which it runs.
    pub fn seats_in_all_periods(self) -> u32 {
        self.periods().map(|period| self.seats_in(period)).fold(0, u32::saturating_add)
    }

    /// The limit in one period of a class of this right agent. A share follows the period's seats.
    pub fn limit_in(self, class: &Members<u32>, period: usize) -> u32 {
        let Some(Label::Quota { project, percent: Some(share), .. }) = &class.label else {
            return class.limit;
        };
        let place = project.as_ref().and_then(|name| Self::project(self.market, name));
        class.limit.min(Most::Percent(*share).of(place.unwrap_or(self).seats_in(period)))
    }

    /// Its minimum.
    pub fn minimum(self) -> usize {
        let minimum = match self.id {
            PlaceId::Agent(agent) => self.market.sides[Side::Right].minimums.get(agent as usize),
            PlaceId::Project(_) => self.market.side_constraints.project_minimums.get(self.name()),
        };
        minimum.map_or(0, |&minimum| minimum as usize)
    }

    /// Whether it has a minimum, and closes if it cannot reach that.
    pub fn may_close(self) -> bool {
        let constraints = &self.market.side_constraints;
        let is_closable = match self.id {
            PlaceId::Agent(agent) => constraints.closable.contains(&agent),
            PlaceId::Project(_) => constraints.closable_projects.contains(self.name()),
        };
        is_closable && self.minimum() > 0
    }

    /// Whether it runs in a period, unless it closes. A round without periods has the period 0.
    pub fn runs_in(self, period: usize) -> bool {
        let all = &self.market.side_constraints.runs_in;
        self.is_supervisor() || all.get(self.name()).is_none_or(|periods| periods.contains(&period))
    }

    /// The periods in which it [runs](Self::runs_in).
    pub fn periods(self) -> impl Iterator<Item = usize> + Clone {
        (0..self.market.period_count()).filter(move |&period| self.runs_in(period))
    }

    /// Whether it or its supervisor has withdrawn.
    pub fn has_withdrawn(self) -> bool {
        let round = &self.market.round;
        round.withdrawn[Side::Right].contains(&self.owner())
            || self.is_project() && round.withdrawn_projects.contains(self.name())
    }

    /// Whether an item of an applicant's list leads here.
    pub fn is_reached_by(self, item: u32) -> bool {
        match self.id {
            PlaceId::Agent(agent) => self.market.partner(Side::Left, item) == agent,
            PlaceId::Project(_) => self.market.project(item) == Some(self.name()),
        }
    }

    /// Whether a veto or an opening keeps an applicant from it, even if that applicant's list lacks the pair.
    pub fn is_barred_to(self, applicant: u32) -> bool {
        let barred = &self.market.round.barred;
        barred.from_agents.contains(&[applicant, self.owner()])
            || !self.is_supervisor()
                && barred.openings.iter().any(|it| it.bars(applicant, self.name()))
            || self.is_project()
                && barred
                    .from_projects
                    .get(&applicant)
                    .is_some_and(|names| names.contains(self.name()))
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Place").field(&self.name()).finish()
    }
}
