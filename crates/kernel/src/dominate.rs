//! Domination, blocking elements, and the definition of a kernel.
//!
//! An element outside an independent set is dominated exactly when the better members span it, so
//! one sweep down each agent's list finds them all.

use matroid_core::{Element, ElementSet, OrderedMatroid};

use crate::{Error, Market, Side};

/// The elements outside an independent set that cannot be added to it, and could replace only
/// members that are better. One oracle call for each element.
///
/// For a dependent set, these are the outside elements that its better members span.
pub fn dominated(matroid: &OrderedMatroid, set: &ElementSet) -> ElementSet {
    let mut dominated = ElementSet::new();
    for agent in matroid.agents() {
        let mut better = agent.matroid().empty_set();
        for (position, &element) in Element::all(agent.list().len()).zip(agent.list()) {
            if set.contains(element) {
                better.add(position);
            } else if !better.can_add(position) {
                dominated.insert(element);
            }
        }
    }
    dominated
}

/// The elements outside a matching that neither side dominates. Two oracle calls for each element.
///
/// # Errors
/// If the set is not a matching.
pub fn blocking(market: &Market, matching: &ElementSet) -> Result<ElementSet, Error> {
    market.check_matching(matching)?;
    let outside = ElementSet::full(market.size()).difference(matching);
    Ok(Side::BOTH
        .iter()
        .fold(outside, |rest, &side| rest.difference(&dominated(market.side(side), matching))))
}

/// Checks that the set is a kernel: a matching that no element blocks.
///
/// # Errors
/// [`Error::Blocked`] with the first blocking element, or the reason why the set is no matching.
pub fn check(market: &Market, set: &ElementSet) -> Result<(), Error> {
    blocking(market, set)?.iter().next().map_or(Ok(()), |element| Err(Error::Blocked(element)))
}
