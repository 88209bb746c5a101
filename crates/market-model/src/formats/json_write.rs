//! Writing the JSON market file.

use std::io::Write;
use std::iter::repeat_with;

use kernel::Side;
use market_files::Error;
use market_files::json::FORMAT;
use market_files::json_layout::{LazyObject, write_json};
use market_files::limits::UNLIMITED;
use market_files::names::Names;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::json_round;
use crate::Written;
use crate::constraint::{Kind, Label, Members};

/// `C` and `A` are the objects of the contracts and of one side's agents.
#[derive(Serialize)]
struct File<'a, C, A> {
    format: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    contracts: Option<C>,
    left: A,
    right: A,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    forbidden: Vec<[&'a str; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixed: Vec<[&'a str; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    together: Vec<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    apart: Vec<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    round: Option<json_round::WrittenRound>,
}

#[derive(Serialize)]
struct Agent<'a> {
    prefers: Vec<Tier<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimum: Option<u32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    closable: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    limits: Option<Vec<Group<'a>>>,
    /// Each has its exact digits, which a float would round.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    weights: Vec<(&'a str, Box<RawValue>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraint: Option<Constraint<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Tier<'a> {
    One(&'a str),
    /// An empty one leaves its rank unused.
    Tie(Vec<&'a str>),
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Constraint<'a> {
    Laminar {
        classes: Vec<Group<'a>>,
    },
    Transversal {
        slots: Vec<Group<'a>>,
    },
    Graphic {
        #[serde(serialize_with = "as_object")]
        edges: Vec<(&'a str, &'a [Box<str>; 2])>,
    },
    Linear {
        field: serde_json::Value,
        #[serde(serialize_with = "as_object")]
        vectors: Vec<(&'a str, &'a Vec<i64>)>,
    },
    Bases {
        bases: Vec<Vec<&'a str>>,
    },
}

#[derive(Serialize)]
struct Group<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    members: Vec<&'a str>,
    #[serde(flatten)]
    limit: Limit,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Limit {
    Max(u32),
    Seats(u32),
}

fn as_object<S: Serializer>(entries: &[(&str, impl Serialize)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(entries.iter().map(|(key, value)| (key, value)))
}

/// Writes the market, unless one of its constraints is code.
pub fn write(market: &Written, out: impl Write) -> Result<(), Error> {
    for side in Side::BOTH {
        let mut constraints = market.sides[side].constraints.iter();
        if let Some((&agent, _)) = constraints.find(|(_, kind)| matches!(kind, Kind::Code(..))) {
            let error = Error::unsupported("its constraint is code, which no file can hold");
            return Err(market.blame(side, agent as usize, error.advise("list its bases instead")));
        }
    }
    let contracts = market.contracts.as_ref().map(|all| {
        LazyObject(all.names.iter().zip(0..).map(|(name, contract): (_, u32)| {
            let ends = Side::BOTH.map(|side| market.name(side, all.ends[contract as usize][side]));
            (name, Vec::from_iter(ends.into_iter().chain(all.project(contract))))
        }))
    });
    let [left, right] = Side::BOTH.map(|side| {
        let names = market.sides[side].names.iter().enumerate();
        LazyObject(names.map(move |(at, name)| (name, agent(market, side, at))))
    });
    let applicants = &market.sides[Side::Left].names;
    let pair =
        |&[agent, item]: &[u32; 2]| [applicants.get(agent), market.items(Side::Left).get(item)];
    let groups = |all: &[Vec<u32>]| all.iter().map(|group| named(applicants, group)).collect();
    let file = File {
        format: FORMAT,
        contracts,
        left,
        right,
        forbidden: market.forbidden.iter().map(pair).collect(),
        fixed: market.round.fixed.iter().map(pair).collect(),
        together: groups(&market.side_constraints.together),
        apart: groups(&market.side_constraints.apart),
        round: json_round::WrittenRound::of(market),
    };
    Ok(write_json(out, 2, &file)?)
}

fn agent(market: &Written, side: Side, at: usize) -> Agent<'_> {
    let (agents, names, id) = (&market.sides[side], market.items(side), at as u32);
    let mut prefers = Vec::new();
    for tier in agents.lists.tiers(at) {
        let unused_ranks = agents.lists.gap_before(tier.start) as usize;
        prefers.extend(repeat_with(|| Tier::Tie(Vec::new())).take(unused_ranks));
        prefers.push(match &agents.lists.items[tier] {
            &[item] => Tier::One(names.get(item)),
            tie => Tier::Tie(named(names, tie)),
        });
    }
    let kind = agents.constraints.get(&id);
    let default_capacity = if kind.is_some() { UNLIMITED } else { 1 };
    let weights = market.weights[side].of(at).map(|(item, weight)| {
        let digits = RawValue::from_string(weight.to_string());
        (names.get(item), digits.expect("a weight displays as a number"))
    });
    Agent {
        prefers,
        capacity: Some(agents.capacities[at]).filter(|&capacity| capacity != default_capacity),
        minimum: Some(agents.minimums[at]).filter(|&minimum| minimum > 0),
        closable: side == Side::Right && market.side_constraints.closable.contains(&id),
        limits: market.side_constraints.limits[side]
            .get(&id)
            .map(|all| groups(names, all, Limit::Max)),
        weights: weights.collect(),
        constraint: kind.map(|kind| constraint(names, kind)),
    }
}

fn constraint<'a>(names: &'a Names, kind: &'a Kind<u32>) -> Constraint<'a> {
    match kind {
        Kind::Laminar(classes) => {
            Constraint::Laminar { classes: groups(names, classes, Limit::Max) }
        }
        Kind::Transversal(slots) => {
            Constraint::Transversal { slots: groups(names, slots, Limit::Seats) }
        }
        Kind::Graphic(edges) => Constraint::Graphic { edges: by_name(names, edges) },
        Kind::Linear(prime, vectors) => Constraint::Linear {
            field: prime.map_or("rational".into(), Into::into),
            vectors: by_name(names, vectors),
        },
        Kind::Bases(bases) => {
            Constraint::Bases { bases: bases.iter().map(|base| named(names, base)).collect() }
        }
        Kind::Code(..) => unreachable!("writing has refused it"),
    }
}

fn groups<'a>(
    names: &'a Names,
    all: &'a [Members<u32>],
    limit: fn(u32) -> Limit,
) -> Vec<Group<'a>> {
    let group = |group: &'a Members<u32>| Group {
        name: group.label.as_ref().map(Label::to_string),
        members: named(names, &group.members),
        limit: limit(group.limit),
    };
    all.iter().map(group).collect()
}

fn named<'a>(names: &'a Names, items: &[u32]) -> Vec<&'a str> {
    items.iter().map(|&item| names.get(item)).collect()
}

fn by_name<'a, T>(names: &'a Names, values: &'a [(u32, T)]) -> Vec<(&'a str, &'a T)> {
    values.iter().map(|(item, value)| (names.get(*item), value)).collect()
}
