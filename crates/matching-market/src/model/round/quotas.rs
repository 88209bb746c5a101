//! Quotas on partners who share a value, as laminar classes.
//!
//! A class names only the partners on its agent's list. The quota itself is kept too, since a pair
//! that is fixed or filled in need not be on any list.

use std::collections::BTreeMap;

use crate::base::{Names, threads};
use crate::model::{Kind, Members};
use crate::{Description, Error, Side};

#[derive(Clone, Debug)]
pub(crate) struct Quota {
    /// The side whose agents it limits. A supervisor's quotas hold within each project.
    pub(crate) side: Side,
    pub(crate) most: u32,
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

    /// The classes that an agent's list could exceed. `groups` has those of each item.
    fn classes(
        &self,
        market: &Description,
        groups: &[&[usize]],
        agent: usize,
    ) -> Vec<Members<u32>> {
        let side = self.side;
        let mut classes: BTreeMap<(Option<&str>, usize), Vec<u32>> = BTreeMap::new();
        for &item in market.sides[side].lists.list(agent) {
            let project = market
                .contracts
                .as_ref()
                .and_then(|all| all.project(item))
                .filter(|_| side == Side::Right);
            // A supervisor's entry for a student who did not apply is for no project.
            if side == Side::Right && project.is_none() && market.has_projects() {
                continue;
            }
            for &group in groups[item as usize] {
                let members = classes.entry((project, group)).or_default();
                members.extend(Some(item).filter(|item| members.last() != Some(item)));
            }
        }
        classes.retain(|_, members| members.len() > self.most as usize);
        let class = |((project, group), members): ((Option<&str>, usize), _)| {
            let within = project.map_or(String::new(), |project| format!(" in {project}"));
            Members {
                name: Some(format!("{}{within}", self.groups[group])),
                members,
                limit: self.most,
            }
        };
        classes.into_iter().map(class).collect()
    }

    /// Gives each agent its classes, in place of any with the same name and limit.
    pub(crate) fn apply(&self, market: &mut Description) -> Result<(), Error> {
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
        for (agent, classes) in classes.into_iter().enumerate() {
            for class in classes {
                let constraint = market.sides[self.side].constraints.entry(agent as u32);
                let Kind::Laminar(classes) = constraint.or_insert(Kind::Laminar(Vec::new())) else {
                    let error = Error::unsupported(
                        "a quota cannot be added to a constraint that is not laminar",
                    );
                    return Err(market.blame(self.side, agent, error));
                };
                match classes
                    .iter_mut()
                    .find(|old| old.name == class.name && old.limit == class.limit)
                {
                    Some(old) => {
                        let known: std::collections::HashSet<u32> =
                            old.members.iter().copied().collect();
                        old.members
                            .extend(class.members.into_iter().filter(|item| !known.contains(item)));
                    }
                    None => classes.push(class),
                }
            }
        }
        Ok(())
    }
}

impl Description {
    /// Extends each quota to the entries that the lists have gained since it was applied.
    pub(crate) fn reapply_quotas(&mut self) -> Result<(), Error> {
        let quotas = std::mem::take(&mut self.round.quotas);
        quotas.iter().try_for_each(|quota| quota.apply(self))?;
        self.round.quotas = quotas;
        Ok(())
    }
}
