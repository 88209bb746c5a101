//! Quotas on partners who share a value, as classes.
//!
//! A class names only the partners on its agent's list. The quota itself is kept too, since a pair
//! that is fixed or filled in need not be on any list.

use std::collections::{BTreeMap, HashSet};

use kernel::Side;
use market_files::Error;
use market_files::limits::UNLIMITED;
use market_files::names::Names;

use super::nest::two_that_cross;
use crate::constraint::{Label, Members};
use crate::round::{Most, Quota};
use crate::{Written, threads};

/// The classes of an agent's list. `groups` has those of each item.
fn classes_of_list(
    quota: &Quota,
    market: &Written,
    groups: &[&[usize]],
    agent: usize,
) -> Vec<Members<u32>> {
    let side = quota.side;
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
        let (seats, percent) = match quota.most {
            Most::Count(_) => (UNLIMITED, None),
            Most::Percent(share) => (seats_of(market, side, agent as u32, project), Some(share)),
        };
        let (group, project) = (quota.groups[group].clone(), project.map(str::to_owned));
        let label = Some(Label::Quota { group, project, percent });
        Members { label, members, limit: quota.most.of(seats) }
    };
    classes.into_iter().map(class).collect()
}

/// Gives each agent the classes that its list could exceed, or brings them up to date.
fn apply_one(quota: &Quota, market: &mut Written, may_cross: bool) -> Result<(), Error> {
    // A partner is on many lists, so its name is looked up once, beforehand.
    let groups = threads::tabulate(market.items(quota.side).len(), |item| {
        quota.groups_of(market.label(quota.side, item as u32))
    });
    let lists = &market.sides[quota.side].lists;
    let agents = Vec::from_iter(0..lists.len());
    let classes = threads::map(
        lists.items.len(),
        &agents,
        || (),
        |(), &agent| Ok(classes_of_list(quota, market, &groups, agent)),
    )?;
    // A share follows the capacity, which may have changed.
    let is_share = matches!(quota.most, Most::Percent(_));
    let has_period_seats =
        is_share && quota.side == Side::Right && !market.side_constraints.period_seats.is_empty();
    // In a period with fewer seats, a share binds sooner.
    let binds =
        |class: &Members<u32>| class.members.len() > class.limit as usize || has_period_seats;
    for (classes, agent) in classes.into_iter().zip(0..) {
        if !classes.iter().any(binds) && market.classes(quota.side, agent).next().is_none() {
            continue;
        }
        let own = match may_cross {
            true => market.side_constraints.limits[quota.side].entry(agent).or_default(),
            false => market.laminar_classes(quota.side, agent)?,
        };
        for class in classes {
            match own
                .iter_mut()
                .find(|old| has_its_label(old, &class) && (is_share || old.limit == class.limit))
            {
                Some(old) => {
                    let known = HashSet::<u32>::from_iter(old.members.iter().copied());
                    old.members.extend(class.members.into_iter().filter(|it| !known.contains(it)));
                    (old.label, old.limit) = (class.label, class.limit);
                }
                None => own.extend(binds(&class).then_some(class)),
            }
        }
    }
    market.side_constraints.limits[quota.side].retain(|_, limits| !limits.is_empty());
    Ok(())
}

fn has_its_label(old: &Members<u32>, new: &Members<u32>) -> bool {
    old.label.as_ref().zip(new.label.as_ref()).is_some_and(|(old, new)| old.stands_for(new))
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

/// Gives the agents the classes of the quotas, for the lists and the capacities as they are now.
pub fn apply_quotas(market: &mut Written) -> Result<(), Error> {
    let quotas = std::mem::take(&mut market.round.quotas);
    for side in Side::BOTH {
        let own = Vec::from_iter(quotas.iter().filter(|quota| quota.side == side));
        let may_cross = cross(&own)?;
        own.iter().try_for_each(|quota| apply_one(quota, market, may_cross))?;
    }
    market.round.quotas = quotas;
    Ok(())
}

/// The capacity of an agent, or of one of its projects.
fn seats_of(market: &Written, side: Side, agent: u32, project: Option<&str>) -> u32 {
    let own = market
        .classes(side, agent)
        .find(|class| project.is_some_and(|name| class.is_of_project(name)));
    own.map_or(market.sides[side].capacities[agent as usize], |class| class.limit)
}
