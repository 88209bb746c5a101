//! The search for a lexicographically popular matching: propose, refute, exclude.
//!
//! A SAT solver proposes a matching that nothing so far excludes. If it has a rival, every matching
//! that the rival beats is excluded. So is every matching to which a winning part of the same
//! change applies, since a vote depends only on the symmetric difference; those short clauses are
//! what lets independent parts of a market be settled independently.

use std::collections::BTreeMap;

use matroid_core::{Budget, Element, ElementSet, OrderedMatroid};

use crate::sat::{Formula, Outcome, holds};
use crate::verify::best_rival;
use crate::{Error, Instance, Voter};

/// Whether an instance has a lexicographically popular matching.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    /// This one, which has been verified.
    Found(ElementSet),
    /// Every matching is dominated.
    NoneExists,
    /// The budget ended first. Nothing follows from that.
    Undecided,
}

/// Finds a lexicographically popular matching, or shows that there is none. It can take
/// exponential time; a step of the budget is one conflict or one call of the SAT solver.
///
/// # Errors
/// If the formula would be [too large](Error::TooLarge), or an oracle turns out to break the axioms.
pub fn find(instance: &Instance, budget: &mut Budget) -> Result<Search, Error> {
    match search(instance, budget) {
        Err(Error::Stopped(_)) => Ok(Search::Undecided),
        outcome => outcome,
    }
}

fn search(instance: &Instance, budget: &mut Budget) -> Result<Search, Error> {
    let mut candidates = Formula::new(instance, budget)?;
    while let Outcome::Matching(candidate) = candidates.solve(&[], budget)? {
        let wins = |change: &ElementSet| {
            instance.vote(&candidate.symmetric_difference(change), &candidate) > 0
        };
        let mut is_beaten = false;
        for change in single_additions(instance, &candidate)? {
            budget.spend(0)?;
            if wins(&change) {
                exclude(&mut candidates, instance, &candidate, &change);
                is_beaten = true;
            }
        }
        if is_beaten {
            continue;
        }
        let Some(rival) = best_rival(instance, &candidate, budget)? else {
            return Ok(Search::Found(candidate));
        };
        let votes = candidates.compare_with(rival.matching());
        candidates.require_at_most(votes.len() / 2, votes.iter().map(|&vote| !vote), budget)?;
        for change in components(instance, candidate.symmetric_difference(rival.matching())) {
            budget.spend(0)?;
            if wins(&change) {
                exclude(&mut candidates, instance, &candidate, &change);
            }
        }
    }
    Ok(Search::NoneExists)
}

/// For each outside element, the change that adds it and drops the worst of its circuits.
fn single_additions<'a>(
    instance: &'a Instance,
    matching: &ElementSet,
) -> Result<impl Iterator<Item = ElementSet> + use<'a>, Error> {
    use matroid_core::Matroid;
    let sides = [instance.left(), instance.right()];
    let mut held = [sides[0].independent_set(matching)?, sides[1].independent_set(matching)?];
    let change = move |element: Element| {
        let mut change = ElementSet::new().with(element);
        for (side, held) in sides.iter().zip(&mut held) {
            if let Some(circuit) = held.circuit(element) {
                change.insert(
                    *circuit
                        .iter()
                        .filter(|&&other| other != element)
                        .max_by_key(|&&other| side.locate(other))?,
                );
            }
        }
        Some(change)
    };
    Ok(sides[0].ground_set().difference(matching).into_iter().filter_map(change))
}

fn voters(instance: &Instance, element: Element) -> [Voter; 2] {
    let owner = |side: &OrderedMatroid| side.locate(element).0;
    [Voter::Left(owner(instance.left())), Voter::Right(owner(instance.right()))]
}

/// The parts of a change that share no agent. Each is a valid change by itself.
fn components(instance: &Instance, mut rest: ElementSet) -> Vec<ElementSet> {
    let mut parts = Vec::new();
    while let Some(start) = rest.last() {
        let (mut part, mut stack) = (ElementSet::new(), vec![start]);
        while let Some(element) = stack.pop() {
            if rest.remove(element) {
                part.insert(element);
                stack.extend(
                    voters(instance, element)
                        .iter()
                        .flat_map(|&voter| instance.agent(voter).list())
                        .filter(|&&e| rest.contains(e)),
                );
            }
        }
        parts.push(part);
    }
    parts
}

/// Excludes the matchings that agree with the candidate on the change, and have room for it.
fn exclude(
    candidates: &mut Formula,
    instance: &Instance,
    candidate: &ElementSet,
    change: &ElementSet,
) {
    let (mut clause, mut net) = (Vec::new(), BTreeMap::new());
    for element in change.iter() {
        let added = !candidate.contains(element);
        clause.push(if added { holds(element) } else { !holds(element) });
        voters(instance, element)
            .into_iter()
            .for_each(|voter| *net.entry(voter).or_insert(0) += if added { 1 } else { -1 });
    }
    // An agent surely has room if it only swaps within a capacity, or holds nothing new.
    for agent in net
        .into_iter()
        .map(|(voter, net)| (instance.agent(voter), net))
        .filter(|(agent, net)| *net > 0 || agent.plain_capacity().is_none())
    {
        clause.extend(
            agent
                .0
                .list()
                .iter()
                .filter(|&&e| !candidate.contains(e) && !change.contains(e))
                .map(|&e| holds(e)),
        );
    }
    candidates.add(clause);
}
