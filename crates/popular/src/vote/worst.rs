//! The pairing that is worst for I, in polynomial time.
//!
//! Within an agent it is an assignment problem: the smaller difference is paired in full, at ±1 for
//! each pair, and a large bonus makes it cover what conditions (2) and (3) do not exempt. For a
//! plain capacity nothing needs covering, and a greedy pass pairs the most losers.

use bipartite_lp::{Goal, Graph};
use matroid_core::{Agent, Element, ElementSet, Matroid, OrderedMatroid};

use super::ballot::{Ballot, Voting};
use super::pairing::Pairing;
use crate::Error;

type Pair = (Element, Element);

pub(super) fn pairing(
    ballot: Ballot,
    i: &ElementSet,
    j: &ElementSet,
    voting: Voting,
) -> Result<Pairing, Error> {
    let matroid = ballot.matroid;
    if voting == Voting::Weak {
        let [only_i, only_j] = [i.difference(j), j.difference(i)].map(|set| {
            Vec::from_iter(matroid.order().iter().copied().filter(|&e| set.contains(e)))
        });
        return weak(matroid, i, &only_i, &only_j);
    }
    let mut differences: Vec<_> =
        i.symmetric_difference(j).iter().map(|e| (matroid.locate(e), e)).collect();
    differences.sort_unstable();
    let mut pairs = Vec::new();
    for own in differences.chunk_by(|a, b| a.0.0 == b.0.0) {
        let agent = matroid.agent(own[0].0.0);
        let element = |position: Element| agent.list()[position.index()];
        let (only_i, only_j): (Vec<_>, Vec<_>) = own
            .iter()
            .map(|entry| Element::new(entry.0.1))
            .partition(|&at| i.contains(element(at)));
        let vote = |u, v| ballot.vote(element(u), element(v));
        let found = match agent.plain_capacity() {
            _ if only_i.is_empty() || only_j.is_empty() => continue,
            Some(_) if ballot.can_abstain() => race(&only_i, &only_j, vote),
            Some(_) => greedy(&only_i, &only_j, vote),
            None => assign(agent, [i, j], [&only_i, &only_j], voting, vote)?,
        };
        pairs.extend(found.into_iter().map(|(u, v)| (element(u), element(v))));
    }
    Ok(pairs.into_iter().collect())
}

/// Takes positions, best first. Each v in turn beats the best u that it can; the rest pair anyhow.
fn greedy(
    only_i: &[Element],
    only_j: &[Element],
    vote: impl Fn(Element, Element) -> i8,
) -> Vec<Pair> {
    let (mut pairs, mut winners, mut challengers) =
        (Vec::new(), Vec::new(), only_j.iter().copied().peekable());
    for &u in only_i {
        match challengers.next_if(|&v| vote(u, v) < 0) {
            Some(v) => pairs.push((u, v)),
            None => winners.push(u),
        }
    }
    pairs.extend(winners.into_iter().zip(challengers));
    pairs
}

/// The same where a pair can be a draw, by the rule of Tian Ji's horse race: win at either end if
/// possible, and otherwise spend the worst v on the best u.
fn race(
    only_i: &[Element],
    only_j: &[Element],
    vote: impl Fn(Element, Element) -> i8,
) -> Vec<Pair> {
    // What is left unpaired counts the same whatever it is: the best of I, or the worst of J.
    let count = only_i.len().min(only_j.len());
    let (mut us, mut vs, mut pairs) =
        (&only_i[only_i.len() - count..], &only_j[..count], Vec::new());
    while let Some(last) = us.len().checked_sub(1) {
        let pair;
        (pair, us, vs) = if vote(us[0], vs[0]) < 0 {
            ((us[0], vs[0]), &us[1..], &vs[1..])
        } else if vote(us[last], vs[last]) < 0 {
            ((us[last], vs[last]), &us[..last], &vs[..last])
        } else {
            ((us[0], vs[last]), &us[1..], &vs[..last])
        };
        pairs.push(pair);
    }
    pairs
}

/// Takes the agent's differences as positions, best first.
fn assign(
    agent: Agent,
    [i, j]: [&ElementSet; 2],
    [only_i, only_j]: [&[Element]; 2],
    voting: Voting,
    vote: impl Fn(Element, Element) -> i8,
) -> Result<Vec<Pair>, Error> {
    let mut in_i = agent.matroid().independent_set(&agent.share(i).collect())?;
    let mut in_j = agent.matroid().independent_set(&agent.share(j).collect())?;
    let spanned_by_j: Vec<bool> =
        only_i.iter().map(|&u| voting == Voting::Feasible && !in_j.can_add(u)).collect();
    let i_is_smaller = only_i.len() <= only_j.len();
    let bonus = 2 * only_i.len().min(only_j.len()) as i32 + 1;
    let mut edges = Vec::new();
    for (column, &v) in only_j.iter().enumerate() {
        let circuit = in_i.circuit(v);
        for row in
            circuit.as_deref().unwrap_or(only_i).iter().filter_map(|u| only_i.binary_search(u).ok())
        {
            let vote = i32::from(vote(only_i[row], v));
            edges.push(match i_is_smaller {
                true => (row, column, vote - bonus * i32::from(circuit.is_some())),
                false => (column, row, vote - bonus * i32::from(spanned_by_j[row])),
            });
        }
    }
    Ok(match i_is_smaller {
        true => only_i
            .iter()
            .zip(cheapest(only_i.len(), only_j.len(), edges)?)
            .map(|(&u, at)| (u, only_j[at]))
            .collect(),
        false => only_j
            .iter()
            .zip(cheapest(only_j.len(), only_i.len(), edges)?)
            .map(|(&v, at)| (only_i[at], v))
            .collect(),
    })
}

/// Takes elements, best first. A v that I spans needs a partner in its circuit; any other may beat
/// any worse u, or go to a spare vertex of its own.
fn weak(
    matroid: &OrderedMatroid,
    i: &ElementSet,
    only_i: &[Element],
    only_j: &[Element],
) -> Result<Pairing, Error> {
    let mut in_i = matroid.independent_set(i)?;
    let first_worse = |element| only_i.partition_point(|&u| !matroid.prefers(element, u));
    let mut edges = Vec::new();
    for (row, &v) in only_j.iter().enumerate() {
        match in_i.circuit(v) {
            Some(circuit) => {
                let columns = circuit
                    .iter()
                    .filter_map(|&u| first_worse(u).checked_sub(1).filter(|&at| only_i[at] == u));
                edges.extend(
                    columns
                        .map(|at| (row, at, if matroid.prefers(only_i[at], v) { 1 } else { -1 })),
                );
            }
            None => edges.extend((first_worse(v)..only_i.len()).map(|at| (row, at, -1)).chain([(
                row,
                only_i.len() + row,
                0,
            )])),
        }
    }
    let partners = cheapest(only_j.len(), only_i.len() + only_j.len(), edges)?;
    Ok(only_j.iter().zip(partners).filter_map(|(&v, at)| Some((*only_i.get(at)?, v))).collect())
}

/// In a matroid the assignment always exists.
fn cheapest(
    rows: usize,
    columns: usize,
    edges: Vec<(usize, usize, i32)>,
) -> Result<Vec<usize>, Error> {
    let optimum =
        Graph::new(rows, columns, edges).and_then(|graph| graph.assignment(Goal::Minimum));
    Ok(optimum.map_err(|_| matroid_core::Error::BrokenOracle)?.partners().to_vec())
}
