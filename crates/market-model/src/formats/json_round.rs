//! The key `round` of the JSON market file: what a round knows beyond the lists and the limits.

use std::collections::{BTreeMap, BTreeSet};

use kernel::Side;
use market_files::Error;
use market_files::limits::UNLIMITED;
use market_files::names::Names;
use market_files::phrases::quoted;
use serde::{Deserialize, Serialize};

use crate::changes::forbid::add_opening;
use crate::changes::periods::name_periods;
use crate::changes::quotas::apply_quotas;
use crate::lottery::MOST_CHANCES;
use crate::place::{Place, PlaceId};
use crate::round::{Most, Opening, Quota, TextColumn};
use crate::written::check_minimum;
use crate::{Written, projects};

#[derive(Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct WrittenRound {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    withdrawn_left: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    withdrawn_right: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    withdrawn_projects: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unanswered: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    order: Vec<Vec<String>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    order_settles_ties: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    priorities: Option<Vec<(String, String, u32)>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    chances: BTreeMap<String, u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    barred: Vec<[String; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    openings: Vec<WrittenOpening>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quotas: Vec<WrittenQuota>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reserves: Vec<WrittenQuota>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    no_waiver: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    lacks_preferences: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shown: Vec<WrittenColumn>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    emails: Vec<WrittenColumn>,
    #[serde(skip_serializing_if = "Option::is_none")]
    titles: Option<WrittenColumn>,
    /// Empty if the contracts give the same projects in the same order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    projects: Vec<WrittenProject>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    project_minimums: BTreeMap<String, u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    closable_projects: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    periods: Vec<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    runs_in: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    period_seats: BTreeMap<String, Vec<u32>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    attends: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    co_supervisors: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixed_periods: Vec<[String; 3]>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum SideName {
    Left,
    Right,
}

const SIDE_NAMES: [SideName; 2] = [SideName::Left, SideName::Right];

#[derive(PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WrittenOpening {
    applicants: BTreeMap<String, BTreeSet<String>>,
    places: BTreeMap<String, BTreeSet<String>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    conflict: bool,
}

impl WrittenOpening {
    fn of(opening: &Opening, market: &Written) -> Self {
        let names = market.sides[Side::Left].names.iter().map(str::to_owned);
        let applicants =
            names.zip(opening.applicants.iter().cloned()).filter(|it| !it.1.is_empty());
        Self {
            applicants: applicants.collect(),
            places: opening.places.clone(),
            conflict: opening.is_conflict,
        }
    }

    fn read(&self, market: &Written) -> Result<Opening, Error> {
        let mut applicants = vec![BTreeSet::new(); market.sides[Side::Left].names.len()];
        for (name, values) in &self.applicants {
            applicants[market.number(Side::Left, name)? as usize].clone_from(values);
        }
        self.places
            .keys()
            .try_for_each(|name| market.place_names().require(name, "place").map(drop))?;
        Ok(Opening { applicants, places: self.places.clone(), is_conflict: self.conflict })
    }
}

#[derive(PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WrittenQuota {
    side: SideName,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    percent: Option<u32>,
    groups: Vec<WrittenGroup>,
}

#[derive(PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WrittenGroup {
    name: String,
    members: Vec<String>,
}

#[derive(PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WrittenColumn {
    side: SideName,
    heading: String,
    cells: BTreeMap<String, String>,
}

#[derive(PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct WrittenProject {
    name: String,
    supervisor: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<u32>,
}

impl WrittenProject {
    fn all(market: &Written) -> Vec<Self> {
        let listed = market.contracts.as_ref().map(|all| &all.projects);
        if !market.has_projects() || listed == Some(market.place_names()) {
            return Vec::new();
        }
        let project = |place: Place| Self {
            name: place.name().to_owned(),
            supervisor: market.name(Side::Right, place.owner()).to_owned(),
            capacity: Some(place.seats()).filter(|&seats| seats != UNLIMITED),
        };
        Place::all(market).map(project).collect()
    }

    fn add_to(&self, market: &mut Written) -> Result<(), Error> {
        let supervisor = market.number(Side::Right, &self.supervisor)?;
        if market.contracts.is_none() {
            return Err(Error::invalid("the key `projects` needs the key `contracts`"));
        }
        let projects = market.projects.get_or_insert_default();
        projects.names.declare(&self.name, "project")?;
        projects.supervisors.push(supervisor);
        projects.capacities.push(self.capacity.unwrap_or(UNLIMITED));
        Ok(())
    }
}

impl WrittenColumn {
    fn read(self) -> TextColumn {
        let cells = self.cells.iter().map(|(name, cell)| (name.as_str(), cell.as_str()));
        TextColumn::new(self.heading, cells)
    }
}

impl WrittenQuota {
    fn of(quota: &Quota) -> Self {
        let empty = |name: &String| WrittenGroup { name: name.clone(), members: Vec::new() };
        let mut groups = Vec::from_iter(quota.groups.iter().map(empty));
        for (partner, own) in quota.partners.iter().zip(&quota.memberships) {
            own.iter().for_each(|&group| groups[group].members.push(partner.to_owned()));
        }
        let (max, percent) = match quota.most {
            Most::Count(most) => (Some(most), None),
            Most::Percent(share) => (None, Some(share)),
        };
        Self { side: SIDE_NAMES[quota.side], max, percent, groups }
    }

    fn read(self, market: &Written) -> Result<Quota, Error> {
        let side = Side::BOTH[self.side as usize];
        // An older file has only the projects that someone listed.
        if side == Side::Right || !market.has_projects() {
            let mut members = self.groups.iter().flat_map(|group| &group.members);
            members.try_for_each(|member| market.number(side.other(), member).map(drop))?;
        }
        let most = match (self.max, self.percent) {
            (Some(most), None) => Most::Count(most),
            (None, Some(share)) => Most::Percent(share),
            _ => return Err(Error::invalid("a quota takes one of the keys `max` and `percent`")),
        };
        Quota::new(side, most, self.groups.into_iter().map(|group| (group.name, group.members)))
    }
}

impl WrittenRound {
    /// `None` if there is nothing to write.
    pub(super) fn of(market: &Written) -> Option<Self> {
        let round = &market.round;
        let name = |side: Side, agent: u32| market.name(side, agent).to_owned();
        let [withdrawn_left, withdrawn_right] = Side::BOTH
            .map(|side| round.withdrawn[side].iter().map(|&agent| name(side, agent)).collect());
        let from_agents = round
            .barred
            .from_agents
            .iter()
            .map(|&[applicant, agent]| [name(Side::Left, applicant), name(Side::Right, agent)]);
        let mut barred = Vec::from_iter(from_agents);
        for (&applicant, projects) in &round.barred.from_projects {
            barred.extend(
                projects.iter().map(|project| [name(Side::Left, applicant), project.clone()]),
            );
        }
        let column = |side: Side, column: &TextColumn| WrittenColumn {
            side: SIDE_NAMES[side],
            heading: column.heading.clone(),
            cells: column
                .cells
                .iter()
                .map(|(name, cell)| (name.to_string(), cell.to_string()))
                .collect(),
        };
        let mut order: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        for (tier, agent) in round.order.iter().zip(0..) {
            if let Some(tier) = tier {
                order.entry(*tier).or_default().push(name(Side::Left, agent));
            }
        }
        let priority = |(&[applicant, place], &points): (&[u32; 2], &u32)| {
            (name(Side::Left, applicant), name(Side::Right, place), points)
        };
        let side_constraints = &market.side_constraints;
        let period = |&at: &usize| side_constraints.periods[at].clone();
        let fixed_period = |(&[agent, item], at): (&[u32; 2], &usize)| {
            [name(Side::Left, agent), market.items(Side::Left).get(item).to_owned(), period(at)]
        };
        let minimums = side_constraints.project_minimums.iter();
        let runs = side_constraints.runs_in.iter();
        let written = Self {
            projects: WrittenProject::all(market),
            project_minimums: minimums.map(|(name, &least)| (name.clone(), least)).collect(),
            closable_projects: side_constraints.closable_projects.iter().cloned().collect(),
            periods: side_constraints.periods.clone(),
            runs_in: runs
                .map(|(name, own)| (name.clone(), own.iter().map(period).collect()))
                .collect(),
            period_seats: side_constraints.period_seats.clone(),
            attends: (side_constraints.attends.iter())
                .map(|(&agent, own)| (name(Side::Left, agent), own.iter().map(period).collect()))
                .collect(),
            co_supervisors: (side_constraints.co_supervisors.iter())
                .map(|(project, own)| {
                    (project.clone(), own.iter().map(|&it| name(Side::Right, it)).collect())
                })
                .collect(),
            fixed_periods: side_constraints.fixed_periods.iter().map(fixed_period).collect(),
            order: order.into_values().collect(),
            order_settles_ties: round.order_settles_ties,
            priorities: round.priorities.as_ref().map(|all| all.iter().map(priority).collect()),
            chances: (0..).zip(&round.chances).map(|(it, &n)| (name(Side::Left, it), n)).collect(),
            withdrawn_left,
            withdrawn_right,
            withdrawn_projects: round.withdrawn_projects.iter().cloned().collect(),
            unanswered: round.unanswered.iter().map(|&agent| name(Side::Left, agent)).collect(),
            barred,
            openings: round
                .barred
                .openings
                .iter()
                .map(|it| WrittenOpening::of(it, market))
                .collect(),
            quotas: round.quotas.iter().map(WrittenQuota::of).collect(),
            reserves: round.reserves.iter().map(WrittenQuota::of).collect(),
            no_waiver: round.no_waiver.iter().map(|&agent| name(Side::Left, agent)).collect(),
            lacks_preferences: round.lacks_preferences,
            titles: round.titles.as_ref().map(|titles| column(Side::Right, titles)),
            emails: round.emails.iter().map(|own| column(Side::Left, own)).collect(),
            shown: Side::BOTH
                .into_iter()
                .flat_map(|side| round.shown[side].iter().map(move |own| column(side, own)))
                .collect(),
        };
        Some(written).filter(|written| *written != Self::default())
    }

    fn add_side_constraints_to(&self, market: &mut Written) -> Result<(), Error> {
        for project in self.project_minimums.keys().chain(&self.closable_projects) {
            let none = Names::default();
            let at = market
                .projects
                .as_ref()
                .map_or(&none, |all| &all.names)
                .require(project, "project")?;
            let least = self.project_minimums.get(project).copied().unwrap_or(0);
            check_minimum(project, least, Place::new(market, PlaceId::Project(at)).seats())?;
            market.side_constraints.set_project_minimum(project, least);
        }
        market.side_constraints.closable_projects.extend(self.closable_projects.iter().cloned());
        if !self.periods.is_empty() {
            *market = name_periods(std::mem::take(market), &self.periods)?;
        }
        for (place, periods) in &self.runs_in {
            market.place_names().require(place, "place")?;
            market
                .side_constraints
                .set_runs(place, &Vec::from_iter(periods.iter().map(String::as_str)))?;
        }
        for (name, seats) in &self.period_seats {
            let at = market.place_names().require(name, "place")?;
            let place = Place::all(market).nth(at as usize).expect("it has a name");
            if seats.len() != self.periods.len() || seats.iter().max() != Some(&place.seats()) {
                let cause = "`period_seats` needs a number for each period, of which the largest is the capacity";
                return Err(Error::invalid(cause).at(quoted(name)));
            }
            let minimum = place.minimum() as u32;
            market.side_constraints.set_period_seats(name, minimum, seats.clone())?;
        }
        for (applicant, periods) in &self.attends {
            let (applicant, periods) = (market.number(Side::Left, applicant)?, periods.iter());
            market
                .side_constraints
                .set_attends(applicant, &Vec::from_iter(periods.map(String::as_str)))?;
        }
        for (project, others) in &self.co_supervisors {
            let unknown = || Error::invalid(format!("{} is not a project", quoted(project)));
            let first = Place::project(market, project).ok_or_else(unknown)?.owner();
            let others = others.iter().map(|name| market.number(Side::Right, name));
            let others = others.collect::<Result<Vec<_>, _>>()?;
            market.side_constraints.set_co_supervisors(project, first, &others);
        }
        for [agent, item, period] in &self.fixed_periods {
            let item = market.items(Side::Left).require(item, market.item_noun(Side::Left))?;
            let (pair, period) = (
                [market.number(Side::Left, agent)?, item],
                market.side_constraints.period(period)?,
            );
            market.side_constraints.fixed_periods.insert(pair, period);
        }
        Ok(())
    }

    fn add_priorities_to(&self, market: &mut Written) -> Result<(), Error> {
        let numbered = |(applicant, place, points): &(String, String, u32)| -> Result<_, Error> {
            Ok((
                [market.number(Side::Left, applicant)?, market.number(Side::Right, place)?],
                *points,
            ))
        };
        let priorities = self.priorities.as_ref().map(|all| all.iter().map(numbered).collect());
        market.round.priorities = priorities.transpose()?;
        market.round.order_settles_ties = self.order_settles_ties;
        market.round.lacks_preferences = self.lacks_preferences;
        let no_waiver = self.no_waiver.iter().map(|name| market.number(Side::Left, name));
        market.round.no_waiver = no_waiver.collect::<Result<_, _>>()?;
        for (name, &tickets) in &self.chances {
            if !(1..=MOST_CHANCES).contains(&tickets) {
                let cause = format!("`chances` must be from 1 to {MOST_CHANCES}");
                return Err(Error::invalid(cause).at(quoted(name)));
            }
            let applicant = market.number(Side::Left, name)?;
            market.round.chances.resize(market.sides[Side::Left].names.len(), 1);
            market.round.chances[applicant as usize] = tickets;
        }
        Ok(())
    }

    pub(super) fn add_to(self, market: &mut Written) -> Result<(), Error> {
        self.projects.iter().try_for_each(|project| project.add_to(market))?;
        projects::list_those_of_contracts(market)?;
        self.add_side_constraints_to(market)?;
        self.add_priorities_to(market)?;
        let agents = |side: Side, names: &[String]| -> Result<Vec<u32>, Error> {
            names.iter().map(|name| market.number(side, name)).collect()
        };
        let withdrawn = [
            agents(Side::Left, &self.withdrawn_left)?,
            agents(Side::Right, &self.withdrawn_right)?,
        ];
        let mut silent = agents(Side::Left, &self.unanswered)?;
        silent.sort_unstable();
        silent.dedup();
        let mut order = Vec::new();
        for (names, tier) in self.order.iter().zip(0..) {
            order.resize(market.sides[Side::Left].names.len(), None);
            for (agent, name) in agents(Side::Left, names)?.into_iter().zip(names) {
                if order[agent as usize].replace(tier).is_some() {
                    let cause = format!("`order` holds {} twice", quoted(name));
                    return Err(Error::invalid(cause).advise("keep one"));
                }
            }
        }
        for opening in &self.openings {
            let opening = opening.read(market)?;
            add_opening(market, opening);
        }
        for [applicant, place] in &self.barred {
            let applicant = market.number(Side::Left, applicant)?;
            let is_an_agent = market.sides[Side::Right].names.find(place).is_some()
                && Place::project(market, place).is_none();
            if is_an_agent || !market.has_projects() {
                market
                    .round
                    .barred
                    .from_agents
                    .insert([applicant, market.number(Side::Right, place)?]);
            } else {
                market
                    .round
                    .barred
                    .from_projects
                    .entry(applicant)
                    .or_default()
                    .insert(place.clone());
            }
        }
        if let Some(project) = self.withdrawn_projects.first().filter(|_| !market.has_projects()) {
            return Err(Error::invalid(format!(
                "{} cannot withdraw, since the market has no projects",
                quoted(project)
            )));
        }
        market.round.order = order;
        market.round.withdrawn = withdrawn.map(|agents| agents.into_iter().collect());
        (market.round.unanswered, market.round.withdrawn_projects) =
            (silent, self.withdrawn_projects.into_iter().collect());
        for column in self.shown {
            market.round.shown[column.side as usize].push(column.read());
        }
        market.round.emails = self.emails.into_iter().map(WrittenColumn::read).collect();
        market.round.titles = self.titles.map(WrittenColumn::read);
        for quota in self.quotas {
            let quota = quota.read(market)?;
            market.round.quotas.push(quota);
        }
        let reserves = self.reserves.into_iter().map(|reserve| reserve.read(market));
        market.round.reserves = reserves.collect::<Result<_, _>>()?;
        apply_quotas(market)
    }
}
