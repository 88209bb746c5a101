//! Domination, blocking elements, and the definition of a kernel.
//!
//! An element outside an independent set is dominated exactly when the better members span it, so
//! one sweep down each agent's list finds them all.

use matroid_core::{Agent, Element, ElementSet, OrderedMatroid};

use crate::{Error, Market, Side};

/// The elements outside an independent set that cannot be added to it, and could replace only
/// members that are better. One oracle call for each element.
///
/// For a dependent set, these are the outside elements that its better members span.
pub fn dominated(matroid: &OrderedMatroid, set: &ElementSet) -> ElementSet {
    let mut dominated = ElementSet::new();
    for agent in matroid.agents() {
        sweep(agent, agent.list().chunks(1), set, &mut dominated);
    }
    dominated
}

/// Finds the dominated elements of one agent. Members count against the others of their own tier.
fn sweep<'a>(
    agent: Agent,
    tiers: impl Iterator<Item = &'a [Element]>,
    set: &ElementSet,
    dominated: &mut ElementSet,
) {
    let (mut as_good, mut start) = (agent.matroid().empty_set(), 0);
    for tier in tiers {
        let entries = (start..).map(Element::new).zip(tier.iter().copied());
        for (position, _) in entries.clone().filter(|entry| set.contains(entry.1)) {
            as_good.add(position);
        }
        let outside = entries.filter(|entry| !set.contains(entry.1));
        dominated.extend(outside.filter(|entry| !as_good.can_add(entry.0)).map(|entry| entry.1));
        start += tier.len();
    }
}

/// The elements outside a matching that neither side dominates. Two oracle calls for each element.
/// With [ties kept](Market::keep_ties), both agents of such an element strictly prefer it.
///
/// # Errors
/// If the set is not a matching.
pub fn blocking(market: &Market, matching: &ElementSet) -> Result<ElementSet, Error> {
    market.check_matching(matching)?;
    let market = &*market.contracted();
    let mut dominated = ElementSet::new();
    for side in Side::BOTH {
        for agent in market.side(side).agents() {
            sweep(agent, market.tiers(side, agent.id()), matching, &mut dominated);
        }
    }
    Ok(ElementSet::full(market.size()).difference(matching).difference(&dominated))
}

/// Checks that the set is a kernel: a matching that no element blocks.
///
/// # Errors
/// [`Error::Blocked`] with the first blocking element, or the reason why the set is no matching.
pub fn check(market: &Market, set: &ElementSet) -> Result<(), Error> {
    blocking(market, set)?.iter().next().map_or(Ok(()), |element| Err(Error::Blocked(element)))
}
