//! The paper's definitions, word for word, by exhaustive enumeration.

use matroid_core::{Element, ElementSet, Matroid, OrderedMatroid};
use popular::best::{Aim, Aims};
use popular::verify::{Notion, Rivals};
use popular::vote::Voting;
use popular::{Market, Side};

pub type Pairs = Vec<(Element, Element)>;

pub fn matchings(market: &Market) -> Vec<ElementSet> {
    market
        .side(Side::Left)
        .independent_sets()
        .filter(|set| market.side(Side::Right).is_independent(set) && market.fixed().is_subset(set))
        .collect()
}

/// Every pairing between I ∖ J and J ∖ I.
pub fn pairings(i: &ElementSet, j: &ElementSet) -> Vec<Pairs> {
    pairings_of(i, j, |_, _| true)
}

/// Those that consist of such exchanges alone.
fn pairings_of(
    i: &ElementSet,
    j: &ElementSet,
    fits: impl Fn(Element, Element) -> bool,
) -> Vec<Pairs> {
    let only_j = j.difference(i);
    i.difference(j).iter().fold(vec![Vec::new()], |all, u| {
        let partners = Vec::from_iter(only_j.iter().filter(|&v| fits(u, v)));
        let extend = |pairs: &Pairs| {
            let free = partners.iter().copied().filter(|v| pairs.iter().all(|pair| pair.1 != *v));
            free.map(|v| [&pairs[..], &[(u, v)]].concat())
                .chain([pairs.clone()])
                .collect::<Vec<_>>()
        };
        all.iter().flat_map(extend).collect()
    })
}

/// The first of the conditions (1) to (5) that the pairing fails, of those that the voting has.
pub fn failed_condition(
    m: &OrderedMatroid,
    i: &ElementSet,
    j: &ElementSet,
    n: &Pairs,
    voting: Voting,
) -> Option<u8> {
    let (only_i, only_j) = (i.difference(j), j.difference(i));
    let holds = |condition: &u8| match condition {
        1 => n.iter().all(|&(u, v)| m.is_independent(&i.without(u).with(v))),
        2 => {
            only_j.iter().all(|v| n.iter().any(|pair| pair.1 == v) || m.is_independent(&i.with(v)))
        }
        3 => {
            only_i.iter().all(|u| n.iter().any(|pair| pair.0 == u) || m.is_independent(&j.with(u)))
        }
        4 => n.iter().all(|&(u, v)| m.locate(u).0 == m.locate(v).0),
        _ => m.agents().all(|agent| {
            let induced = n
                .iter()
                .filter(|pair| agent.list().contains(&pair.0) && agent.list().contains(&pair.1));
            induced.count() == agent.share(&only_i).count().min(agent.share(&only_j).count())
        }),
    };
    let conditions: &[u8] = match voting {
        Voting::Weak => &[1, 2],
        Voting::Kamiyama => &[1, 2, 4, 5],
        _ => &[1, 2, 3, 4, 5],
    };
    conditions.iter().find(|condition| !holds(condition)).copied()
}

pub fn allowed(m: &OrderedMatroid, i: &ElementSet, j: &ElementSet, voting: Voting) -> Vec<Pairs> {
    let exchanges = pairings_of(i, j, |u, v| m.is_independent(&i.without(u).with(v)));
    exchanges.into_iter().filter(|n| failed_condition(m, i, j, n, voting).is_none()).collect()
}

pub fn vote(m: &OrderedMatroid, i: &ElementSet, j: &ElementSet, voting: Voting) -> i64 {
    let count =
        |n: &Pairs| n.iter().map(|&(u, v)| if m.prefers(u, v) { 1 } else { -1 }).sum::<i64>();
    allowed(m, i, j, voting).iter().map(count).min().expect("some pairing is feasible")
        + i.len() as i64
        - j.len() as i64
}

/// The votes by which J beats I, in the sense of the notion.
pub fn margin(market: &Market, i: &ElementSet, j: &ElementSet, notion: Notion) -> i64 {
    let total = |a, b, voting| {
        Side::BOTH.iter().map(|&side| vote(market.side(side), a, b, voting)).sum::<i64>()
    };
    match notion {
        Notion::SuperPopular => -total(i, j, Voting::Weak),
        Notion::Popular => -total(i, j, Voting::Feasible),
        Notion::Defendable => total(j, i, Voting::Feasible),
        _ => total(j, i, Voting::Weak),
    }
}

pub fn holds(market: &Market, i: &ElementSet, notion: Notion, rivals: &[ElementSet]) -> bool {
    rivals.iter().all(|j| margin(market, i, j, notion) <= 0)
}

/// Numbers that are greater, in lexicographic order, for a matching that is better at the aim.
pub fn merit(market: &Market, aim: Aim, set: &ElementSet) -> Vec<i64> {
    let counts = |side: Side| market.side(side).agents().map(|a| (a.id(), a.share(set).count()));
    let ranks = |side| set.iter().map(move |e| market.rank(side, e) as i64);
    let at_rank = |rank| ranks(Side::Left).filter(|&own| own == rank).count() as i64;
    let worst = Element::all(market.size()).map(|e| market.rank(Side::Left, e)).max().unwrap_or(0);
    let missing = |side| -> i64 {
        counts(side).map(|(id, held)| market.minimum(side, id).saturating_sub(held) as i64).sum()
    };
    match aim {
        Aim::Minimums => vec![-missing(Side::Left) - missing(Side::Right)],
        Aim::Size => vec![set.len() as i64],
        Aim::Ranks(side) => vec![-ranks(side).sum::<i64>()],
        Aim::BothRanks => vec![-ranks(Side::Left).chain(ranks(Side::Right)).sum::<i64>()],
        Aim::Greedy => (1..=worst as i64).map(at_rank).collect(),
        Aim::Generous => (1..=worst as i64).rev().map(|rank| -at_rank(rank)).collect(),
        Aim::Weights => vec![set.iter().map(|e| market.weight(e)).sum()],
        Aim::Even(side) => vec![-counts(side).map(|(_, held)| (held * held) as i64).sum::<i64>()],
        Aim::Keep => vec![set.iter().filter(|&e| market.previous().contains(e)).count() as i64],
        other => panic!("{other} has no definition here"),
    }
}

/// Each aim, with the matchings that are optimal for it and for those before it.
pub fn optima(market: &Market, aims: Aims) -> Vec<(Aim, Vec<ElementSet>)> {
    let mut left = matchings(market);
    let narrow = |aim| {
        let best = left.iter().map(|set| merit(market, aim, set)).max();
        left.retain(|set| Some(merit(market, aim, set)) == best);
        (aim, left.clone())
    };
    [Aim::Minimums].into_iter().chain(aims.iter()).map(narrow).collect()
}

pub fn rivals(market: &Market, rivals: Rivals) -> Vec<ElementSet> {
    if let Rivals::Best(aims) = rivals {
        return optima(market, aims).pop().expect("the minimums are an aim").1;
    }
    let missing = |set: &ElementSet| -> usize {
        let agents = Side::BOTH
            .into_iter()
            .flat_map(|side| market.side(side).agents().map(move |agent| (side, agent)));
        match rivals {
            Rivals::Largest => market.size() - set.len(),
            Rivals::LeastShortfall => agents
                .map(|(side, a)| market.minimum(side, a.id()).saturating_sub(a.share(set).count()))
                .sum(),
            _ => 0,
        }
    };
    let all = matchings(market);
    let least = all.iter().map(missing).min();
    all.into_iter().filter(|set| Some(missing(set)) == least).collect()
}
