//! An agent's matroid on its contracts, from that on its pairs.

use std::sync::Arc;

use matroid_core::families::{Laminar, Transversal};
use matroid_core::ops::Truncation;
use matroid_core::{Agent, Element, ElementSet, Limit};

use super::ReservedSeats;

/// One contract in an agent's list.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// That of its pair, in the agent's list of pairs.
    pub(super) position: Element,
    pub(super) is_reserved: bool,
}

/// Some positions in a list of contracts, and their quota or their seats.
type Class = (Vec<Element>, usize);

fn positions_where(entries: &[Entry], is_in: impl Fn(Entry) -> bool) -> Vec<Element> {
    Element::all(entries.len()).filter(|at| is_in(entries[at.index()])).collect()
}

/// For each pair of the agent, the positions of its contracts.
fn by_pair(agent: Agent, entries: &[Entry]) -> Vec<Vec<Element>> {
    let mut contracts = vec![Vec::new(); agent.list().len()];
    for (entry, at) in entries.iter().zip(Element::all(entries.len())) {
        contracts[entry.position.index()].push(at);
    }
    contracts
}

/// The classes of a laminar agent, each with both contracts of its pairs.
fn own_classes(agent: Agent, contracts: &[Vec<Element>]) -> Option<Vec<Class>> {
    let with_both = |(pairs, quota): (ElementSet, usize)| {
        (pairs.iter().flat_map(|pair| &contracts[pair.index()]).copied().collect(), quota)
    };
    Some(agent.matroid().as_laminar()?.classes().into_iter().map(with_both).collect())
}

/// The two contracts of a pair are parallel.
pub(super) fn one_of_each_pair(agent: Agent, entries: &[Entry]) -> Limit {
    let has_twins = entries.len() > agent.list().len();
    if let Some(capacity) = agent.plain_capacity().filter(|&seats| seats <= 1 || !has_twins) {
        return Limit::Capacity(capacity);
    }
    let contracts = by_pair(agent, entries);
    if let Some(mut classes) = own_classes(agent, &contracts) {
        classes.extend(contracts.into_iter().filter(|it| it.len() > 1).map(|twins| (twins, 1)));
        let laminar = Laminar::new(entries.len(), classes).expect("twins are in the same classes");
        return Limit::Matroid(Arc::new(laminar));
    }
    let (entries, matroid) = (entries.to_vec(), agent.shared_matroid());
    Limit::Matroid(Arc::new(matroid_core::from_fn(entries.len(), move |set| {
        let mut pairs = ElementSet::new();
        set.iter().all(|at| pairs.insert(entries[at.index()].position))
            && matroid.is_independent(&pairs)
    })))
}

/// The reserved contracts must find seats in the reserves, and all must fit the agent's own constraint. The
/// other side keeps the agent from holding both contracts of a pair. `None` if that is not known to be a matroid.
pub(super) fn with_reserves(
    agent: Agent,
    seats: &ReservedSeats,
    entries: &[Entry],
) -> Option<Limit> {
    let reserved_for = |(members, seats): (&[Element], usize)| {
        let is_member =
            |entry: Entry| members.binary_search(&agent.list()[entry.position.index()]).is_ok();
        (positions_where(entries, |entry| entry.is_reserved && is_member(entry)), seats)
    };
    let mut classes: Vec<Class> = seats.reserves().map(reserved_for).collect();
    if seats.overlap() {
        let capacity = agent.plain_capacity()?;
        classes.push((positions_where(entries, |entry| !entry.is_reserved), entries.len()));
        let slots = Transversal::new(entries.len(), classes).ok()?;
        return Some(Limit::Matroid(Arc::new(Truncation::new(slots, capacity))));
    }
    classes.extend(own_classes(agent, &by_pair(agent, entries))?);
    Some(Limit::Matroid(Arc::new(Laminar::new(entries.len(), classes).ok()?)))
}

/// Whether an agent's constraint and its reserves give a matroid. The order of the contracts cannot affect that.
pub(super) fn suit_each_other(agent: Agent, seats: &ReservedSeats) -> bool {
    if agent.plain_capacity().is_some() {
        return true;
    }
    let mut entries = Vec::new();
    for (pair, position) in agent.list().iter().zip(Element::all(agent.list().len())) {
        entries.push(Entry { position, is_reserved: false });
        if seats.eligible().binary_search(pair).is_ok() {
            entries.push(Entry { position, is_reserved: true });
        }
    }
    with_reserves(agent, seats, &entries).is_some()
}
