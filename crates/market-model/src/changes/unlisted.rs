//! Accepting the partners whom a list leaves out, tied behind those on it.

use kernel::Side;
use market_files::Error;
use matroid_core::grouping::group_by_key;

use super::forbid::forbid_listed;
use crate::Written;

/// Lets the agents of these sides accept everyone who lists them. If both sides do, every pair
/// is acceptable, or with contracts every contract.
pub fn with_unlisted_last(mut market: Written, sides: [bool; 2]) -> Result<Written, Error> {
    if sides[Side::Left] {
        market.origin.last_choices = market.sides[Side::Left].lists.worst_ranks();
    }
    for side in Side::BOTH.into_iter().filter(|&side| sides[side]) {
        let (lists, theirs) = (&market.sides[side].lists, &market.sides[side.other()].lists);
        let takes_all = side == Side::Left && sides[Side::Right];
        let items = market.items(side).len();
        let offers: Vec<(u32, u32)> = match &market.contracts {
            None if takes_all => {
                let everyone = Vec::from_iter(0..items as u32);
                market.sides[side].lists = lists.with_last(items, |_| &everyone)?;
                continue;
            }
            None => (0..theirs.len())
                .flat_map(|other| {
                    theirs.list(other).iter().map(move |&agent| (agent, other as u32))
                })
                .collect(),
            Some(contracts) => {
                let mut offered =
                    if takes_all { Vec::from_iter(0..items as u32) } else { theirs.items.clone() };
                // A supervisor's entry for a student who did not apply is for no project.
                offered.retain(|&item| {
                    contracts.projects.is_empty() || contracts.project(item).is_some()
                });
                offered
                    .into_iter()
                    .map(|item| (contracts.ends[item as usize][side], item))
                    .collect()
            }
        };
        let (starts, offers) = group_by_key(lists.len(), offers.into_iter());
        let own = |agent: usize| &offers[starts[agent] as usize..starts[agent + 1] as usize];
        market.sides[side].lists = lists.with_last(items, own)?;
    }
    // A pair that was barred while no list had it stays impossible now that one does.
    if sides.contains(&true) && !market.round.barred.is_empty() {
        forbid_listed(&mut market, |applicant, place| place.is_barred_to(applicant));
    }
    Ok(market)
}
