//! Writing the JSON market file, with one agent on each line.

use std::io::{Result, Write};
use std::iter::repeat_n;
use std::ops::Range;

use super::json::{FORMAT, write_joined, write_string};
use crate::base::Names;
use crate::base::limits::UNLIMITED;
use crate::model::{Kind, Members};
use crate::{Description, Side};

pub(super) fn write(market: &Description, out: &mut impl Write) -> Result<()> {
    write!(out, "{{\n  \"format\": {FORMAT}")?;
    if let Some(contracts) = &market.contracts {
        section(out, "contracts", &contracts.names, |out, at| {
            let ends = Side::BOTH.map(|side| market.name(side, contracts.ends[at][side]));
            array(out, ends.into_iter().chain(contracts.project(at as u32)), write_string)
        })?;
    }
    for side in Side::BOTH {
        section(out, &side.to_string(), &market.sides[side].names, |out, at| {
            agent(market, side, at, out)
        })?;
    }
    let names = |&[agent, item]: &[u32; 2]| {
        [market.name(Side::Left, agent), market.items(Side::Left).get(item)]
    };
    let fixed = Vec::from_iter(market.round.fixed.iter().copied());
    for (key, pairs) in [("forbidden", &market.forbidden), ("fixed", &fixed)] {
        if !pairs.is_empty() {
            write!(out, ",\n  \"{key}\": ")?;
            array(out, pairs.iter().map(names), |out, pair| array(out, pair, write_string))?;
        }
    }
    for (key, groups) in [("together", &market.wishes.together), ("apart", &market.wishes.apart)] {
        if !groups.is_empty() {
            write!(out, ",\n  \"{key}\": ")?;
            array(out, groups, |out, group| members(out, &market.sides[Side::Left].names, group))?;
        }
    }
    if let Some(round) = super::json_round::Written::of(market) {
        out.write_all(b",\n  \"round\": ")?;
        serde_json::to_writer(&mut *out, &round)?;
    }
    out.write_all(b"\n}\n")
}

fn section<W: Write>(
    out: &mut W,
    key: &str,
    names: &Names,
    mut value: impl FnMut(&mut W, usize) -> Result<()>,
) -> Result<()> {
    write!(out, ",\n  \"{key}\": {{")?;
    write_joined(out, ",", names.iter().enumerate(), |out, (at, name)| {
        out.write_all(b"\n    ")?;
        write_string(out, name)?;
        out.write_all(b": ")?;
        value(out, at)
    })?;
    out.write_all(b"\n  }")
}

fn array<W: Write, T>(
    out: &mut W,
    items: impl IntoIterator<Item = T>,
    write: impl FnMut(&mut W, T) -> Result<()>,
) -> Result<()> {
    out.write_all(b"[")?;
    write_joined(out, ", ", items, write)?;
    out.write_all(b"]")
}

fn members(out: &mut impl Write, names: &Names, items: &[u32]) -> Result<()> {
    array(out, items.iter().map(|&item| names.get(item)), write_string)
}

fn agent<W: Write>(market: &Description, side: Side, at: usize, out: &mut W) -> Result<()> {
    let (agents, names) = (&market.sides[side], market.items(side));
    out.write_all(b"{ \"prefers\": ")?;
    let with_unused_ranks = |tier: Range<usize>| {
        repeat_n(0..0, agents.lists.gap_before(tier.start) as usize).chain([tier])
    };
    let tiers = agents.lists.tiers(at).flat_map(with_unused_ranks);
    array(out, tiers, |out, tier| match &agents.lists.items[tier] {
        [item] => write_string(out, names.get(*item)),
        tie => members(out, names, tie),
    })?;
    let kind = agents.constraints.get(&(at as u32));
    if agents.capacities[at] != kind.map_or(1, |_| UNLIMITED) {
        write!(out, ", \"capacity\": {}", agents.capacities[at])?;
    }
    if agents.minimums[at] > 0 {
        write!(out, ", \"minimum\": {}", agents.minimums[at])?;
    }
    if side == Side::Right && market.wishes.closable.contains(&(at as u32)) {
        out.write_all(b", \"closable\": true")?;
    }
    if let Some(limits) = market.wishes.limits[side].get(&(at as u32)) {
        out.write_all(b", \"limits\": ")?;
        array(out, limits, |out, limit| group(out, names, limit, "max"))?;
    }
    let weights = market.weights[side].of(at);
    if !weights.is_empty() {
        out.write_all(b", \"weights\": { ")?;
        write_joined(out, ", ", weights, |out, weighed| {
            write_string(out, names.get(weighed.item))?;
            write!(out, ": {}", weighed.weight)
        })?;
        out.write_all(b" }")?;
    }
    if let Some(kind) = kind {
        out.write_all(b", \"constraint\": { \"kind\": ")?;
        constraint(out, names, kind)?;
        out.write_all(b" }")?;
    }
    out.write_all(b" }")
}

fn constraint<W: Write>(out: &mut W, names: &Names, kind: &Kind<u32>) -> Result<()> {
    match kind {
        Kind::Laminar(classes) => {
            out.write_all(b"\"laminar\", \"classes\": ")?;
            array(out, classes, |out, class| group(out, names, class, "max"))
        }
        Kind::Transversal(slots) => {
            out.write_all(b"\"transversal\", \"slots\": ")?;
            array(out, slots, |out, slot| group(out, names, slot, "seats"))
        }
        Kind::Graphic(edges) => {
            out.write_all(b"\"graphic\", \"edges\": ")?;
            keyed(out, names, edges)
        }
        Kind::Linear(prime, vectors) => {
            let field = prime.map_or("\"rational\"".to_owned(), |prime| prime.to_string());
            write!(out, "\"linear\", \"field\": {field}, \"vectors\": ")?;
            keyed(out, names, vectors)
        }
        Kind::Code(..) => unreachable!("writing has refused it"),
        Kind::Bases(bases) => {
            out.write_all(b"\"bases\", \"bases\": ")?;
            array(out, bases, |out, base| members(out, names, base))
        }
    }
}

fn group(out: &mut impl Write, names: &Names, group: &Members<u32>, limit: &str) -> Result<()> {
    out.write_all(b"{ ")?;
    if let Some(name) = &group.name {
        out.write_all(b"\"name\": ")?;
        write_string(out, name)?;
        out.write_all(b", ")?;
    }
    out.write_all(b"\"members\": ")?;
    members(out, names, &group.members)?;
    write!(out, ", \"{limit}\": {} }}", group.limit)
}

fn keyed(
    out: &mut impl Write,
    names: &Names,
    values: &[(u32, impl serde::Serialize)],
) -> Result<()> {
    out.write_all(b"{ ")?;
    write_joined(out, ", ", values, |out, (item, value)| {
        write_string(out, names.get(*item))?;
        out.write_all(b": ")?;
        Ok(serde_json::to_writer(out, value)?)
    })?;
    out.write_all(b" }")
}
