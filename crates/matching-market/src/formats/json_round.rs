//! The key `round` of the JSON market file: what a round knows beyond the lists and the limits.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::{Names, quoted};
use crate::model::{Most, Quota, Shown, Target, agent_noun, check_minimum};
use crate::{Description, Error, Side};

#[derive(Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Written {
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    barred: Vec<[String; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quotas: Vec<WrittenQuota>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shown: Vec<WrittenColumn>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    emails: Vec<WrittenColumn>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    project_minimums: BTreeMap<String, u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    closable_projects: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    periods: Vec<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    runs_in: BTreeMap<String, Vec<String>>,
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

impl WrittenColumn {
    fn read(self) -> Result<Shown, Error> {
        let cells = self.cells.iter().map(|(name, cell)| (name.as_str(), cell.as_str()));
        Shown::new(self.heading, cells)
    }
}

impl WrittenQuota {
    fn of(quota: &Quota) -> Self {
        let empty = |name: &String| WrittenGroup { name: name.clone(), members: Vec::new() };
        let mut groups = Vec::from_iter(quota.groups.iter().map(empty));
        for (partner, own) in quota.partners.iter().zip(&quota.memberships) {
            own.iter().for_each(|&group| groups[group].members.push(partner.to_owned()));
        }
        groups.retain(|group| !group.members.is_empty());
        let (max, percent) = match quota.most {
            Most::Count(most) => (Some(most), None),
            Most::Percent(share) => (None, Some(share)),
        };
        Self { side: SIDE_NAMES[quota.side], max, percent, groups }
    }

    fn read(self, market: &Description) -> Result<Quota, Error> {
        let side = Side::BOTH[self.side as usize];
        let (mut partners, mut memberships) = (Names::default(), Vec::<Vec<usize>>::new());
        for (group, member) in self
            .groups
            .iter()
            .enumerate()
            .flat_map(|(at, group)| group.members.iter().map(move |name| (at, name)))
        {
            // A project that nobody listed is not in the file.
            if side == Side::Right || !market.has_projects() {
                market.number(side.other(), member)?;
            }
            let partner = partners.intern(member)?.0 as usize;
            memberships.resize(partners.len(), Vec::new());
            memberships[partner].push(group);
        }
        let groups = self.groups.into_iter().map(|group| group.name).collect();
        let most = match (self.max, self.percent) {
            (Some(most), None) => Most::Count(most),
            (None, Some(share)) => Most::Percent(share),
            _ => return Err(Error::invalid("a quota takes one of the keys `max` and `percent`")),
        };
        Ok(Quota { side, most, groups, partners, memberships })
    }
}

/// The places that a market file has: the right agents, or the projects that someone listed.
fn place_names(market: &Description) -> &Names {
    let projects = market.contracts.as_ref().map(|all| &all.projects).filter(|all| all.len() > 0);
    projects.unwrap_or(&market.sides[Side::Right].names)
}

impl Written {
    /// `None` if there is nothing to write.
    pub(super) fn of(market: &Description) -> Option<Self> {
        let round = &market.round;
        let name = |side: Side, agent: u32| market.name(side, agent).to_owned();
        let [withdrawn_left, withdrawn_right] = Side::BOTH
            .map(|side| round.withdrawn[side].iter().map(|&agent| name(side, agent)).collect());
        let barred = |(agent, target): &(u32, Target)| {
            [name(Side::Left, *agent), market.name_of(target).to_owned()]
        };
        let column = |side: Side, column: &Shown| WrittenColumn {
            side: SIDE_NAMES[side],
            heading: column.heading.clone(),
            cells: column.cells().map(|(name, cell)| (name.to_owned(), cell.to_owned())).collect(),
        };
        let mut order: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        for (tier, agent) in round.order.iter().zip(0..) {
            if let Some(tier) = tier {
                order.entry(*tier).or_default().push(name(Side::Left, agent));
            }
        }
        let wishes = &market.wishes;
        let is_in_file = |place: &&String| place_names(market).find(place).is_some();
        let period = |&at: &usize| wishes.periods[at].clone();
        let fixed_period = |(&[agent, item], at): (&[u32; 2], &usize)| {
            [name(Side::Left, agent), market.items(Side::Left).get(item).to_owned(), period(at)]
        };
        let minimums = wishes.project_minimums.iter().filter(|it| is_in_file(&it.0));
        let runs = wishes.runs_in.iter().filter(|it| is_in_file(&it.0));
        let written = Self {
            project_minimums: minimums.map(|(name, &least)| (name.clone(), least)).collect(),
            closable_projects: wishes
                .closable_projects
                .iter()
                .filter(is_in_file)
                .cloned()
                .collect(),
            periods: wishes.periods.clone(),
            runs_in: runs
                .map(|(name, own)| (name.clone(), own.iter().map(period).collect()))
                .collect(),
            fixed_periods: wishes.fixed_periods.iter().map(fixed_period).collect(),
            order: order.into_values().collect(),
            withdrawn_left,
            withdrawn_right,
            withdrawn_projects: round.closed_projects.iter().cloned().collect(),
            unanswered: round.silent.iter().map(|&agent| name(Side::Left, agent)).collect(),
            barred: round.barred.iter().map(barred).collect(),
            quotas: round.quotas.iter().map(WrittenQuota::of).collect(),
            emails: round.emails.iter().map(|own| column(Side::Left, own)).collect(),
            shown: Side::BOTH
                .into_iter()
                .flat_map(|side| round.shown[side].iter().map(move |own| column(side, own)))
                .collect(),
        };
        Some(written).filter(|written| *written != Self::default())
    }

    fn add_wishes_to(&self, market: &mut Description) -> Result<(), Error> {
        for project in self.project_minimums.keys().chain(&self.closable_projects) {
            let (projects, none) = (market.projects(), Names::default());
            let at =
                projects.as_ref().map_or(&none, |all| &all.names).require(project, "project")?;
            let least = self.project_minimums.get(project).copied().unwrap_or(0);
            check_minimum(project, least, projects.map_or(0, |all| all.capacities[at as usize]))?;
            market.wishes.set_project_minimum(project, least);
        }
        market.wishes.closable_projects.extend(self.closable_projects.iter().cloned());
        if !self.periods.is_empty() {
            *market = std::mem::take(market).name_periods(&self.periods)?;
        }
        for (place, periods) in &self.runs_in {
            place_names(market).require(place, "place")?;
            market.wishes.set_runs(place, &Vec::from_iter(periods.iter().map(String::as_str)))?;
        }
        for [agent, item, period] in &self.fixed_periods {
            let item = market.items(Side::Left).require(item, market.item_noun(Side::Left))?;
            let (pair, period) =
                ([market.number(Side::Left, agent)?, item], market.wishes.period(period)?);
            market.wishes.fixed_periods.insert(pair, period);
        }
        Ok(())
    }

    pub(super) fn add_to(self, market: &mut Description) -> Result<(), Error> {
        self.add_wishes_to(market)?;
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
        let projects = market.contracts.as_ref().map(|all| &all.projects);
        let barred = |[left, right]: &[String; 2]| {
            let target = match market.sides[Side::Right].names.find(right) {
                Some(agent) if projects.is_none_or(|names| names.find(right).is_none()) => {
                    Target::Agent(agent)
                }
                _ if market.has_projects() => Target::Project(right.clone()),
                _ => {
                    return Err(market.sides[Side::Right]
                        .names
                        .unknown(right, agent_noun(Side::Right)));
                }
            };
            Ok((market.number(Side::Left, left)?, target))
        };
        market.round.barred = self.barred.iter().map(barred).collect::<Result<_, _>>()?;
        if let Some(project) = self.withdrawn_projects.first().filter(|_| !market.has_projects()) {
            return Err(Error::invalid(format!(
                "{} cannot withdraw, since the market has no projects",
                quoted(project)
            )));
        }
        market.round.order = order;
        market.round.withdrawn = withdrawn.map(|agents| agents.into_iter().collect());
        (market.round.silent, market.round.closed_projects) =
            (silent, self.withdrawn_projects.into_iter().collect());
        for column in self.shown {
            market.round.shown[column.side as usize].push(column.read()?);
        }
        market.round.emails =
            self.emails.into_iter().map(WrittenColumn::read).collect::<Result<_, _>>()?;
        for quota in self.quotas {
            let quota = quota.read(market)?;
            market.round.quotas.push(quota);
        }
        market.apply_quotas()
    }
}
