//! From a file to its market.

use std::error::Error;

use indexmap::{IndexMap, IndexSet};
use matroid_core::form::{Family, Form, Group};
use matroid_core::{Element, OrderedMatroid};

use super::{Agent, Constraint, FORMAT, Field, File, Tier};
use crate::{Market, Side};

type Outcome<T> = Result<T, Box<dyn Error>>;

pub(super) fn market(file: &File) -> Outcome<Market> {
    if file.format != FORMAT {
        return Err(format!("the format is {}, and only {FORMAT} is known", file.format).into());
    }
    let (left, left_ranks) = file.side(Side::Left)?;
    let (right, right_ranks) = file.side(Side::Right)?;
    let mut weights = vec![0i64; file.contracts.len()];
    for (name, &weight) in file.left.values().chain(file.right.values()).flat_map(|it| &it.weights)
    {
        let sum = &mut weights[file.element(name)?.index()];
        *sum = sum.checked_add(weight).ok_or(matroid_core::Error::Overflow)?;
    }
    let fixed = file.fixed.iter().map(|[_, contract]| file.element(contract));
    let market = Market::new(left, right)?
        .with_ranks(Side::Left, left_ranks)?
        .with_ranks(Side::Right, right_ranks)?
        .with_minimums(Side::Left, file.left.values().map(|agent| agent.minimum))?
        .with_minimums(Side::Right, file.right.values().map(|agent| agent.minimum))?
        .with_weights(weights)?
        .with_previous(file.library.previous.clone())?
        .with_fixed(fixed.collect::<Outcome<_>>()?)?;
    Ok(if file.library.keeps_ties { market.keep_ties() } else { market })
}

impl File {
    fn element(&self, name: &str) -> Outcome<Element> {
        let index = self.contracts.get_index_of(name);
        Ok(index.ok_or_else(|| format!("there is no contract {name:?}"))?.into())
    }

    /// One side, and the rank of each element there.
    fn side(&self, side: Side) -> Outcome<(OrderedMatroid, Vec<u32>)> {
        let size = self.contracts.len();
        let (mut builder, mut ranks) = (OrderedMatroid::builder(size), vec![0; size]);
        for (name, agent) in [&self.left, &self.right][side] {
            let mut add = || -> Outcome<_> {
                let (mut list, mut names) = (Vec::new(), IndexSet::new());
                for (contract, rank) in entries(agent) {
                    let element = self.element(contract)?;
                    if self.contracts[element.index()][side] != *name {
                        return Err(format!("the contract {contract:?} is another agent's").into());
                    }
                    ranks[element.index()] = rank;
                    list.push(element);
                    names.insert(contract);
                }
                Ok(match &agent.constraint {
                    None => builder.add_capacity(list, agent.capacity.unwrap_or(1))?,
                    Some(constraint) => {
                        let family = Listed(names).family(constraint)?;
                        let matroid =
                            Form { family, capacity: agent.capacity }.build(list.len())?;
                        builder.add_matroid(list, matroid)?
                    }
                })
            };
            add().map_err(|error| format!("{side} agent {name:?}: {error}"))?;
        }
        let matroid = match &self.library.orders[side] {
            Some(order) => builder.build()?.with_order(order)?,
            None => builder.build()?,
        };
        Ok((matroid, ranks))
    }
}

/// The contracts of a list, each with its rank.
fn entries(agent: &Agent) -> impl Iterator<Item = (&String, u32)> {
    agent.prefers.iter().zip(1..).flat_map(|(tier, rank)| {
        let names = match tier {
            Tier::One(name) => std::slice::from_ref(name),
            Tier::Any(names) => names,
        };
        names.iter().map(move |name| (name, rank))
    })
}

/// The contracts of one list, in order.
struct Listed<'a>(IndexSet<&'a String>);

impl Listed<'_> {
    fn family(&self, constraint: &Constraint) -> Outcome<Family> {
        Ok(match constraint {
            Constraint::Laminar { classes } => {
                Family::Laminar(self.groups(classes.iter().map(|it| (&it.members, it.max)))?)
            }
            Constraint::Transversal { slots } => {
                Family::Transversal(self.groups(slots.iter().map(|it| (&it.members, it.seats)))?)
            }
            Constraint::Graphic { edges } => {
                let mut vertices = IndexSet::new();
                let mut number = |vertex| vertices.insert_full(vertex).0;
                let edges = self.in_order(edges)?;
                Family::Graphic(edges.into_iter().map(|[a, b]| (number(a), number(b))).collect())
            }
            Constraint::Linear { field, vectors } => {
                let prime = if let Field::Prime(prime) = *field { Some(prime) } else { None };
                Family::Linear(prime, self.in_order(vectors)?.into_iter().cloned().collect())
            }
            Constraint::Bases { bases } => Family::Bases(
                bases.iter().map(|base| self.positions(base)).collect::<Outcome<_>>()?,
            ),
        })
    }

    fn positions(&self, names: &[String]) -> Outcome<Vec<Element>> {
        let position = |name: &String| match self.0.get_index_of(&name) {
            Some(position) => Ok(position.into()),
            None => Err(format!("its constraint names {name:?}, which it does not list").into()),
        };
        names.iter().map(position).collect()
    }

    fn groups<'a>(
        &self,
        all: impl Iterator<Item = (&'a Vec<String>, usize)>,
    ) -> Outcome<Vec<Group>> {
        all.map(|(members, limit)| Ok((self.positions(members)?, limit))).collect()
    }

    /// The value for each contract of the list.
    fn in_order<'a, T>(&self, values: &'a IndexMap<String, T>) -> Outcome<Vec<&'a T>> {
        let value = |&name: &&String| {
            values.get(name).ok_or_else(|| format!("its constraint lacks {name:?}").into())
        };
        self.0.iter().map(value).collect()
    }
}
