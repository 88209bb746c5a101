//! The right side as wishes see it: agents and projects, each with its pairs and its periods.

use std::collections::{BTreeMap, BTreeSet};

use matching_plan::Timetable;

use super::Market;
use crate::base::limits::UNLIMITED;
use crate::model::{Agents, Kind};
use crate::{AgentId, Description, Element, Error, Side};

/// A right agent or a project that has not withdrawn. Its limits are those of one period.
#[derive(Debug)]
pub(crate) struct Site {
    pub(crate) name: String,
    pub(crate) owner: AgentId,
    pub(crate) kind: SiteKind,
    pub(crate) pairs: Vec<Element>,
    pub(crate) capacity: u32,
    pub(crate) minimum: usize,
    /// Whether it has a minimum, and closes below it.
    pub(crate) may_close: bool,
    /// Those in which it runs, unless it closes.
    pub(crate) periods: BTreeSet<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SiteKind {
    Place,
    Supervisor,
    Project,
}

impl Site {
    pub(crate) fn held(&self, timetable: &Timetable, period: usize) -> usize {
        self.pairs.iter().filter(|&&pair| timetable.periods()[period].contains(pair)).count()
    }

    pub(crate) fn is_closed(&self, timetable: &Timetable, period: usize) -> bool {
        self.may_close && self.periods.contains(&period) && self.held(timetable, period) == 0
    }
}

impl Description {
    /// A round without periods has one.
    pub(crate) fn period_count(&self) -> usize {
        self.wishes.periods.len().max(1)
    }

    /// In how many periods a right agent has its seats.
    pub(crate) fn sessions(&self, agent: u32) -> u32 {
        let own = self.wishes.runs_in.get(self.name(Side::Right, agent));
        own.filter(|_| !self.has_projects()).map_or(self.period_count(), BTreeSet::len) as u32
    }

    /// Gives the right side the limits of all periods together, and no minimum where it may close.
    /// That is the part of the wishes that is a matroid. Returns the limits as written, if they differ.
    pub(super) fn pool(&mut self) -> Result<Option<Agents>, Error> {
        if self.wishes.periods.is_empty() && self.wishes.closable.is_empty() {
            return Ok(None);
        }
        let Agents { capacities, minimums, constraints, .. } = &self.sides[Side::Right];
        let (capacities, minimums, constraints) =
            (capacities.clone(), minimums.clone(), constraints.clone());
        let written = Agents { capacities, minimums, constraints, ..Agents::default() };
        for agent in 0..written.capacities.len() {
            let (times, number) = (self.sessions(agent as u32), agent as u32);
            let right = &mut self.sides[Side::Right];
            right.capacities[agent] = right.capacities[agent].saturating_mul(times);
            right.minimums[agent] = match self.wishes.closable.contains(&number) {
                true => 0,
                false => right.minimums[agent].saturating_mul(times),
            };
            match right.constraints.get_mut(&number) {
                Some(Kind::Laminar(classes)) => {
                    classes
                        .iter_mut()
                        .for_each(|class| class.limit = class.limit.saturating_mul(times));
                }
                Some(_) if times > 1 => {
                    let cause = "periods do not go with a constraint that is not laminar";
                    return Err(self.blame(Side::Right, agent, Error::unsupported(cause)));
                }
                _ => {}
            }
        }
        let most =
            if self.wishes.periods.is_empty() { UNLIMITED } else { self.period_count() as u32 };
        if let Some(agent) = self.sides[Side::Left].minimums.iter().position(|&least| least > most)
        {
            let cause = "its minimum is above the number of periods";
            return Err(self.blame(Side::Left, agent, Error::invalid(cause).advise("lower it")));
        }
        self.sides[Side::Left].capacities.iter_mut().for_each(|own| *own = most.min(*own));
        Ok(Some(written))
    }
}

impl Market {
    pub(super) fn closed<'a>(
        &'a self,
        timetable: &'a Timetable,
    ) -> impl Iterator<Item = (&'a Site, usize)> {
        let sessions =
            self.wished.sites.iter().flat_map(|it| it.periods.iter().map(move |&at| (it, at)));
        sessions.filter(|&(site, period)| site.is_closed(timetable, period))
    }

    /// The right agents, and then any projects.
    pub(super) fn find_sites(&self) -> Vec<Site> {
        let (written, wishes) = (&self.written, &self.written.wishes);
        let (right, every) =
            (&written.sides[Side::Right], BTreeSet::from_iter(0..written.period_count()));
        let site =
            |name: &str, owner, kind, pairs, capacity, minimum: u32, is_closable: bool| Site {
                name: name.to_owned(),
                owner,
                kind,
                pairs,
                capacity,
                minimum: minimum as usize,
                may_close: is_closable && minimum > 0,
                periods: wishes
                    .runs_in
                    .get(name)
                    .filter(|_| kind != SiteKind::Supervisor)
                    .unwrap_or(&every)
                    .clone(),
            };
        let kind = if written.has_projects() { SiteKind::Supervisor } else { SiteKind::Place };
        let (mut sites, mut of_project) = (Vec::new(), BTreeMap::<&str, Vec<Element>>::new());
        for agent in self.present(Side::Right) {
            let (at, pairs) = (agent.index(), self.core.side(Side::Right).agent(agent).list());
            let (name, is_closable) =
                (self.name(Side::Right, agent), wishes.closable.contains(&(at as u32)));
            sites.push(site(
                name,
                agent,
                kind,
                pairs.to_vec(),
                right.capacities[at],
                right.minimums[at],
                is_closable,
            ));
            for &pair in pairs.iter().filter(|_| kind == SiteKind::Supervisor) {
                if let Some(project) = written.project(self.item(pair, Side::Right)) {
                    of_project.entry(project).or_default().push(pair);
                }
            }
        }
        let Some(projects) = written.projects() else { return sites };
        for (at, name) in projects.names.iter().enumerate() {
            let owner = AgentId::new(projects.supervisors[at] as usize);
            if !self.has_withdrawn(Side::Right, owner)
                && !written.round.closed_projects.contains(name)
            {
                let (pairs, capacity) =
                    (of_project.remove(name).unwrap_or_default(), projects.capacities[at]);
                let minimum = wishes.project_minimums.get(name).copied().unwrap_or(0);
                let is_closable = wishes.closable_projects.contains(name);
                sites.push(site(
                    name,
                    owner,
                    SiteKind::Project,
                    pairs,
                    capacity,
                    minimum,
                    is_closable,
                ));
            }
        }
        sites
    }
}
