//! From a market to its file.

use matroid_core::form::{Family, Form};
use matroid_core::{Element, Error};

use super::{Agent, Class, Constraint, FORMAT, Field, File, Library, Slot, Tier};
use crate::{Market, Side};

fn contract(element: Element) -> String {
    format!("c{element}")
}

pub(super) fn file(market: &Market) -> Result<File, String> {
    let owner = |side: Side, element| side.name(market.side(side).locate(element).0);
    let ends = |element| (contract(element), Side::BOTH.map(|side| owner(side, element)));
    let agents = |side: Side| {
        let named = |own: matroid_core::Agent| match agent(market, side, own) {
            Ok(written) => Ok((side.name(own.id()), written)),
            Err(error) => Err(format!("{side} agent {}: {error}", own.id())),
        };
        market.side(side).agents().map(named).collect::<Result<_, _>>()
    };
    Ok(File {
        format: FORMAT,
        contracts: Element::all(market.size()).map(ends).collect(),
        left: agents(Side::Left)?,
        right: agents(Side::Right)?,
        fixed: market.fixed().iter().map(|it| [owner(Side::Left, it), contract(it)]).collect(),
        library: Library {
            keeps_ties: market.keeps_ties(),
            previous: market.previous().clone(),
            orders: market.sides().map(|side| side.is_interleaved().then(|| side.order().to_vec())),
        },
    })
}

fn agent(market: &Market, side: Side, agent: matroid_core::Agent) -> Result<Agent, Error> {
    let (list, rank) = (agent.list(), |element| market.rank(side, element));
    let mut prefers = Vec::new();
    for tier in list.chunk_by(|&a, &b| rank(a) == rank(b)) {
        prefers.resize_with(rank(tier[0]) - 1, || Tier::Any(Vec::new()));
        prefers.push(match *tier {
            [only] => Tier::One(contract(only)),
            _ => Tier::Any(tier.iter().copied().map(contract).collect()),
        });
    }
    let minimum = market.minimum(side, agent.id());
    let (capacity, constraint) = match agent.plain_capacity() {
        Some(capacity) => (Some(capacity), None),
        None => {
            let mut form = Form::of(agent.matroid())?;
            // A file's minimum cannot be above its capacity, though it can be above a rank.
            if form.capacity.is_some_and(|capacity| capacity < minimum) {
                form = Form::of_bases(agent.matroid())?;
            }
            (form.capacity, Some(constraint(form.family, list)))
        }
    };
    let weighed = list.iter().filter(|&&it| side == Side::Left && market.weight(it) != 0);
    let weights = weighed.map(|&it| (contract(it), market.weight(it))).collect();
    Ok(Agent { prefers, capacity, minimum, constraint, weights })
}

fn constraint(family: Family, list: &[Element]) -> Constraint {
    let all = list.iter().copied().map(contract);
    let named =
        |positions: Vec<Element>| positions.iter().map(|at| contract(list[at.index()])).collect();
    match family {
        Family::Laminar(classes) => {
            let class = |(members, max)| Class { members: named(members), max };
            Constraint::Laminar { classes: classes.into_iter().map(class).collect() }
        }
        Family::Transversal(slots) => {
            let slot = |(members, seats)| Slot { members: named(members), seats };
            Constraint::Transversal { slots: slots.into_iter().map(slot).collect() }
        }
        Family::Graphic(edges) => {
            let ends = edges.into_iter().map(|(a, b)| [a, b].map(|vertex| format!("v{vertex}")));
            Constraint::Graphic { edges: all.zip(ends).collect() }
        }
        Family::Linear(prime, vectors) => Constraint::Linear {
            field: prime.map_or(Field::Rational, Field::Prime),
            vectors: all.zip(vectors).collect(),
        },
        Family::Bases(bases) => Constraint::Bases { bases: bases.into_iter().map(named).collect() },
    }
}
