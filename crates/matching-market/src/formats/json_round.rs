//! The key `round` of the JSON market file: what a round knows beyond the lists and the limits.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::{Names, quoted};
use crate::model::{Quota, Shown, Target, agent_noun};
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
    max: u32,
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

impl WrittenQuota {
    fn of(quota: &Quota) -> Self {
        let empty = |name: &String| WrittenGroup { name: name.clone(), members: Vec::new() };
        let mut groups = Vec::from_iter(quota.groups.iter().map(empty));
        for (partner, own) in quota.partners.iter().zip(&quota.memberships) {
            own.iter().for_each(|&group| groups[group].members.push(partner.to_owned()));
        }
        groups.retain(|group| !group.members.is_empty());
        Self { side: SIDE_NAMES[quota.side], max: quota.most, groups }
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
        Ok(Quota { side, most: self.max, groups, partners, memberships })
    }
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
        let written = Self {
            order: order.into_values().collect(),
            withdrawn_left,
            withdrawn_right,
            withdrawn_projects: round.closed_projects.iter().cloned().collect(),
            unanswered: round.silent.iter().map(|&agent| name(Side::Left, agent)).collect(),
            barred: round.barred.iter().map(barred).collect(),
            quotas: round.quotas.iter().map(WrittenQuota::of).collect(),
            shown: Side::BOTH
                .into_iter()
                .flat_map(|side| round.shown[side].iter().map(move |own| column(side, own)))
                .collect(),
        };
        Some(written).filter(|written| *written != Self::default())
    }

    pub(super) fn add_to(self, market: &mut Description) -> Result<(), Error> {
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
                    let cause = format!("`order` holds {} twice; keep one", quoted(name));
                    return Err(Error::invalid(cause));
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
        for WrittenColumn { side, heading, cells } in self.shown {
            let cells = cells.iter().map(|(name, cell)| (name.as_str(), cell.as_str()));
            market.round.shown[side as usize].push(Shown::new(heading, cells)?);
        }
        for quota in self.quotas {
            let quota = quota.read(market)?;
            quota.apply(market)?;
            market.round.quotas.push(quota);
        }
        Ok(())
    }
}
