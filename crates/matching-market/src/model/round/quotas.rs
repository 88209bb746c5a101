//! Quotas on partners who share a value, as classes.
//!
//! A class names only the partners on its agent's list. The quota itself is kept too, since a pair
//! that is fixed or filled in need not be on any list.

use std::collections::{BTreeMap, HashSet};

use crate::base::limits::{UNLIMITED, saturate};
use crate::base::{Names, threads};
use crate::model::{Members, two_that_cross};
use crate::{Description, Error, Side};

/// How many of a group an agent takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Most {
    Count(u32),
    /// Of its capacity, rounded up.
    Percent(u32),
}

impl Most {
    pub(crate) fn of(self, capacity: u32) -> u32 {
        match self {
            Self::Count(most) => most,
            Self::Percent(_) if capacity == UNLIMITED => UNLIMITED,
            Self::Percent(share) => {
                saturate((u64::from(capacity) * u64::from(share)).div_ceil(100))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Quota {
    /// The side whose agents it limits. A supervisor's quotas hold within each project.
    pub(crate) side: Side,
    pub(crate) most: Most,
    /// The name of each group, such as "Major = Physics".
    pub(crate) groups: Vec<String>,
    /// The partners, and the groups that each is in.
    pub(crate) partners: Names,
    pub(crate) memberships: Vec<Vec<usize>>,
}

impl Quota {
    pub(crate) fn groups_of(&self, partner: &str) -> &[usize] {
        self.partners.find(partner).map_or(&[], |partner| &self.memberships[partner as usize])
    }

    /// The classes of an agent's list. `groups` has those of each item.
    fn classes(
        &self,
        market: &Description,
        groups: &[&[usize]],
        agent: usize,
    ) -> Vec<Members<u32>> {
        let side = self.side;
        let mut classes: BTreeMap<(Option<&str>, usize), Vec<u32>> = BTreeMap::new();
        for &item in market.sides[side].lists.list(agent) {
            let project = market.project(item).filter(|_| side == Side::Right);
            // A supervisor's entry for a student who did not apply is for no project.
            if side == Side::Right && project.is_none() && market.has_projects() {
                continue;
            }
            for &group in groups[item as usize] {
                let members = classes.entry((project, group)).or_default();
                members.extend(Some(item).filter(|item| members.last() != Some(item)));
            }
        }
        let class = |((project, group), members): ((Option<&str>, usize), _)| {
            let within = project.map_or(String::new(), |project| format!(" in {project}"));
            let (limit, share) = match self.most {
                Most::Count(most) => (most, String::new()),
                Most::Percent(share) => (
                    self.most.of(market.seats(side, agent as u32, project)),
                    format!(" ({share}%)"),
                ),
            };
            Members { name: Some(format!("{}{within}{share}", self.groups[group])), members, limit }
        };
        classes.into_iter().map(class).collect()
    }

    /// Gives each agent the classes that its list could exceed, or brings them up to date.
    fn apply(&self, market: &mut Description, may_cross: bool) -> Result<(), Error> {
        // A partner is on many lists, so its name is looked up once, beforehand.
        let groups = threads::tabulate(market.items(self.side).len(), |item| {
            self.groups_of(market.label(self.side, item as u32))
        });
        let lists = &market.sides[self.side].lists;
        let agents = Vec::from_iter(0..lists.len());
        let classes = threads::map(
            lists.items.len(),
            &agents,
            || (),
            |(), &agent| Ok(self.classes(market, &groups, agent)),
        )?;
        // A share follows the capacity, which may have changed.
        let is_share = matches!(self.most, Most::Percent(_));
        let binds = |class: &Members<u32>| class.members.len() > class.limit as usize;
        for (classes, agent) in classes.into_iter().zip(0..) {
            if !classes.iter().any(binds) && market.classes(self.side, agent).next().is_none() {
                continue;
            }
            let own = match may_cross {
                true => market.wishes.limits[self.side].entry(agent).or_default(),
                false => market.laminar_classes(self.side, agent)?,
            };
            for class in classes {
                match own
                    .iter_mut()
                    .find(|old| old.name == class.name && (is_share || old.limit == class.limit))
                {
                    Some(old) => {
                        let known = HashSet::<u32>::from_iter(old.members.iter().copied());
                        old.members
                            .extend(class.members.into_iter().filter(|it| !known.contains(it)));
                        old.limit = class.limit;
                    }
                    None => own.extend(binds(&class).then_some(class)),
                }
            }
        }
        market.wishes.limits[self.side].retain(|_, limits| !limits.is_empty());
        Ok(())
    }
}

/// Whether some group of these quotas, which are of one side, overlaps another without holding it.
fn cross(quotas: &[&Quota]) -> Result<bool, Error> {
    if quotas.len() < 2 && quotas.iter().flat_map(|it| &it.memberships).all(|own| own.len() < 2) {
        return Ok(false);
    }
    let (mut everyone, mut members) = (Names::default(), BTreeMap::<_, Vec<u32>>::new());
    for (at, quota) in quotas.iter().enumerate() {
        for (name, groups) in quota.partners.iter().zip(&quota.memberships) {
            let partner = everyone.intern(name)?.0;
            groups.iter().for_each(|&group| members.entry((at, group)).or_default().push(partner));
        }
    }
    Ok(two_that_cross(members.values().map(Vec::as_slice)).is_some())
}

impl Description {
    /// Gives the agents the classes of the quotas, for the lists and the capacities as they are now.
    pub(crate) fn apply_quotas(&mut self) -> Result<(), Error> {
        let quotas = std::mem::take(&mut self.round.quotas);
        for side in Side::BOTH {
            let own = Vec::from_iter(quotas.iter().filter(|quota| quota.side == side));
            let may_cross = cross(&own)?;
            own.iter().try_for_each(|quota| quota.apply(self, may_cross))?;
        }
        self.round.quotas = quotas;
        Ok(())
    }

    /// The capacity of an agent, or of one of its projects.
    fn seats(&self, side: Side, agent: u32, project: Option<&str>) -> u32 {
        let own = self
            .classes(side, agent)
            .find(|class| project.is_some() && class.name.as_deref() == project);
        own.map_or(self.sides[side].capacities[agent as usize], |class| class.limit)
    }
}
