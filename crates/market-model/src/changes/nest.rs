//! Telling limits that are nested, and so a matroid, from limits that cross.

use std::collections::BTreeSet;

use foldhash::HashMap;
use kernel::Side;
use market_files::Error;

use crate::Written;
use crate::constraint::Kind;

/// Two of these sets that overlap, with neither holding the other, by their places in increasing order.
pub fn two_that_cross<'a>(sets: impl Iterator<Item = &'a [u32]>) -> Option<[usize; 2]> {
    // Taken from large to small, the members of a set must share their smallest set so far.
    let mut sets = Vec::from_iter(sets.enumerate());
    sets.sort_by_key(|(_, set)| std::cmp::Reverse(set.len()));
    let mut homes: HashMap<u32, usize> = HashMap::default();
    sets.iter().enumerate().find_map(|(at, &(own, set))| {
        let before = set.iter().map(|&member| homes.insert(member, at));
        let before = BTreeSet::from_iter(before.filter(|&home| home != Some(at)));
        // Otherwise the smallest of those holds some of its members, and not all.
        let other = sets[before.last().copied().filter(|_| before.len() > 1)??].0;
        Some([own.min(other), own.max(other)])
    })
}

/// Makes the limits part of the agents' matroids, if none crosses another.
pub fn nest_limits(market: &mut Written) -> Result<(), Error> {
    let mut are_all_nested = true;
    for side in Side::BOTH {
        for &agent in market.side_constraints.limits[side].keys() {
            if market.sides[side]
                .constraints
                .get(&agent)
                .is_some_and(|it| !matches!(it, Kind::Laminar(_)))
            {
                let cause = "limits cannot be added to a constraint that is not laminar";
                return Err(market.blame(side, agent as usize, Error::unsupported(cause)));
            }
            are_all_nested &=
                two_that_cross(market.classes(side, agent).map(|it| &it.members[..])).is_none();
        }
    }
    for side in Side::BOTH.into_iter().filter(|_| are_all_nested) {
        for (agent, limits) in std::mem::take(&mut market.side_constraints.limits[side]) {
            market.laminar_classes(side, agent)?.extend(limits);
        }
    }
    Ok(())
}
