//! Giving each fixed or announced pair an entry in both its lists, so that it becomes a pair like any other.

use std::collections::BTreeSet;
use std::collections::{BTreeMap, HashMap};

use kernel::Side;
use market_files::Error;
use market_files::phrases::quoted;

use super::quotas::apply_quotas;
use crate::Written;
use crate::lists::Lists;
use crate::place::Place;

/// Puts each fixed or announced pair at the end of the lists that lack it. Returns, for each side,
/// those that it had not listed.
pub fn list_fixed(market: &mut Written) -> Result<[Vec<[u32; 2]>; 2], Error> {
    let mut unlisted = [Vec::new(), Vec::new()];
    market.round.fixed.iter().try_for_each(|&pair| check_fixable(market, pair))?;
    let announced = market.origin.announced.iter().flat_map(|announced| &announced.items);
    let still_possible = announced.filter(|&&pair| check_fixable(market, pair).is_ok());
    let pairs = BTreeSet::from_iter(market.round.fixed.iter().chain(still_possible).copied());
    if pairs.is_empty() {
        return Ok(unlisted);
    }
    rank_fixed_projects(market, &pairs)?;
    for side in Side::BOTH {
        let mut wanted: BTreeMap<u32, Vec<(u32, [u32; 2])>> = BTreeMap::new();
        for &pair @ [left, item] in &pairs {
            let (agent, item) = match side {
                Side::Left => (left, item),
                Side::Right => (
                    market.partner(Side::Left, item),
                    if market.contracts.is_some() { item } else { left },
                ),
            };
            wanted.entry(agent).or_default().push((item, pair));
        }
        let (lists, mut listed_by) =
            (&market.sides[side].lists, vec![u32::MAX; market.items(side).len()]);
        for (&agent, pairs) in &wanted {
            lists.list(agent as usize).iter().for_each(|&item| listed_by[item as usize] = agent);
            unlisted[side].extend(
                pairs.iter().filter(|pair| listed_by[pair.0 as usize] != agent).map(|pair| pair.1),
            );
        }
        let items: BTreeMap<u32, Vec<u32>> = wanted
            .into_iter()
            .map(|(agent, pairs)| (agent, pairs.iter().map(|pair| pair.0).collect()))
            .collect();
        let others = |agent: usize| items.get(&(agent as u32)).map_or(&[][..], Vec::as_slice);
        market.sides[side].lists = Lists::with_last(lists, listed_by.len(), others)?;
    }
    apply_quotas(market)?;
    Ok(unlisted)
}

/// A supervisor ranks students, so a fixed project of one whom it ranks gets that student's rank.
/// It replaces any entry that only held the rank, for want of an application.
fn rank_fixed_projects(market: &mut Written, pairs: &BTreeSet<[u32; 2]>) -> Result<(), Error> {
    let Some(contracts) = market.contracts.as_ref().filter(|_| market.has_projects()) else {
        return Ok(());
    };
    let old = &market.sides[Side::Right].lists;
    let mut is_listed = vec![false; contracts.ends.len()];
    old.items.iter().for_each(|&contract| is_listed[contract as usize] = true);
    let mut lacking: HashMap<[u32; 2], Vec<u32>> = HashMap::new();
    for &[_, contract] in pairs {
        if !is_listed[contract as usize] && contracts.project(contract).is_some() {
            lacking.entry(contracts.ends[contract as usize]).or_default().push(contract);
        }
    }
    let is_fixed = |item| pairs.contains(&[market.partner(Side::Right, item), item]);
    let mut lists = Lists::default();
    for supervisor in 0..old.len() {
        let mut entries = Vec::new();
        for (entry, rank) in old.ranked(supervisor) {
            let item = old.items[entry];
            let joining = lacking.remove(&contracts.ends[item as usize]).unwrap_or_default();
            if joining.is_empty() || contracts.project(item).is_some() || is_fixed(item) {
                entries.push((rank, item));
            }
            entries.extend(joining.into_iter().map(|contract| (rank, contract)));
        }
        lists.push_at_ranks(entries);
        lists.end_list()?;
    }
    market.sides[Side::Right].lists = lists;
    Ok(())
}

fn check_fixable(market: &Written, [agent, item]: [u32; 2]) -> Result<(), Error> {
    let is_barred = || Place::of_item(market, item).is_barred_to(agent);
    let flaw = match () {
        _ if market.contracts.is_some() && market.partner(Side::Right, item) != agent => {
            "is someone else's contract"
        }
        _ if market.is_forbidden(Side::Left, agent, item) || is_barred() => "is forbidden too",
        _ if market.is_withdrawn(Side::Left, agent, item) => "has someone who withdrew",
        _ => return Ok(()),
    };
    let [left, right] =
        [market.name(Side::Left, agent), market.label(Side::Left, item)].map(quoted);
    Err(Error::invalid(format!("the fixed pair {left} with {right} {flaw}"))
        .in_file(&market.origin.file))
}
