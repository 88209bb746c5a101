//! A market from Python's lists.

use std::collections::HashMap;

use matching_market::{AgentBuilder, Builder, Constraint, Group, Side, Weight};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::description::Description;
use crate::failure::{Failure, Outcome};
use crate::matroids::{Matroid, Oracle};
use crate::running::WorkThread;

/// Members, a limit, and perhaps a name.
type GroupParts = (Vec<String>, usize, Option<String>);

fn group((members, limit, name): GroupParts) -> Group {
    let group = Group::new(members, limit);
    match name {
        Some(name) => group.named(name),
        None => group,
    }
}

/// Takes the kind, and then what that kind has. Returns it with a measure of its size.
fn constraint(parts: &Bound<PyTuple>) -> Outcome<(Constraint, usize)> {
    let (kind, items) = (parts.get_item(0)?, parts.get_item(1)?);
    let groups = || PyResult::Ok(items.extract::<Vec<GroupParts>>()?.into_iter().map(group));
    let size = items.len()?;
    Ok(match kind.extract::<&str>()? {
        "laminar" => (Constraint::laminar(groups()?), size),
        "transversal" => (Constraint::transversal(groups()?), size),
        "graphic" => (Constraint::graphic(items.extract::<Vec<(String, [String; 2])>>()?), size),
        // These take long to check.
        "linear" => {
            let vectors: Vec<(String, Vec<i64>)> = items.extract()?;
            (Constraint::linear(parts.get_item(2)?.extract()?, vectors), size * size)
        }
        _ => (Constraint::bases(items.extract::<Vec<Vec<String>>>()?), size * size),
    })
}

#[derive(FromPyObject)]
enum Number {
    Exact(String),
    Float(f64),
}

/// One side of a market. What an agent has beyond its list is found by its name.
#[derive(FromPyObject)]
pub(crate) struct Agents<'py> {
    names: Vec<String>,
    lists: Vec<Bound<'py, PyTuple>>,
    /// `None` is no limit.
    capacities: HashMap<String, Option<usize>>,
    minimums: HashMap<String, usize>,
    constraints: HashMap<String, Bound<'py, PyTuple>>,
    matroids: HashMap<String, (Vec<String>, Bound<'py, PyAny>)>,
    weights: HashMap<String, Vec<(String, Number)>>,
    limits: HashMap<String, Vec<GroupParts>>,
}

/// What decides where work on a market runs.
#[derive(Default)]
struct Load {
    entries: usize,
    calls_python: bool,
}

impl Agents<'_> {
    fn add(&self, at: usize, agent: &mut AgentBuilder, load: &mut Load) -> Outcome<()> {
        let name = &self.names[at];
        load.entries += 1 + add_list(agent, &self.lists[at])?;
        if let Some(capacity) = self.capacities.get(name) {
            agent.capacity(capacity.unwrap_or(usize::MAX));
        }
        if let Some(&minimum) = self.minimums.get(name) {
            agent.minimum(minimum);
        }
        if let Some((written, size)) = self.constraints.get(name).map(constraint).transpose()? {
            agent.constraint(written);
            load.entries += size;
        }
        if let Some((members, matroid)) = self.matroids.get(name) {
            let matroid: Py<Matroid> = matroid.getattr("_inner")?.extract().map_err(PyErr::from)?;
            agent.constraint(Constraint::matroid(members, matroid.get().inner.clone()));
            load.calls_python |= matroid.get().oracle == Oracle::Python;
            load.entries += members.len() * members.len();
        }
        for limit in self.limits.get(name).into_iter().flatten() {
            agent.limit(group(limit.clone()));
        }
        for (entry, weight) in self.weights.get(name).into_iter().flatten() {
            match weight {
                Number::Exact(digits) => {
                    agent.weight(entry, digits.parse::<Weight>().map_err(Failure::invalid)?)
                }
                &Number::Float(number) => agent.float_weight(entry, number),
            };
        }
        Ok(())
    }
}

/// Each entry is a name, or a tuple of tied ones. Returns the number of names.
fn add_list(agent: &mut AgentBuilder, list: &Bound<PyTuple>) -> Outcome<usize> {
    let mut names = 0;
    for entry in list {
        let tie = match entry.cast::<PyString>() {
            Ok(name) => {
                agent.prefers([name.to_str()?]);
                names += 1;
                continue;
            }
            Err(_) => entry.extract::<Vec<String>>()?,
        };
        names += tie.len();
        agent.tie(tie);
    }
    Ok(names)
}

/// A project is its name, its supervisor and its seats, and a contract its name and its two agents.
#[pyfunction]
pub(crate) fn build(
    py: Python,
    sides: [Agents; 2],
    projects: Vec<(String, String, Option<usize>)>,
    contracts: Vec<(String, String, String)>,
) -> Outcome<Description> {
    let (mut builder, mut load) = (Builder::new(), Load::default());
    for (side, agents) in Side::BOTH.into_iter().zip(&sides) {
        for (at, name) in agents.names.iter().enumerate() {
            py.check_signals()?;
            let added = agents.add(at, builder.agent(side, name), &mut load);
            added.map_err(|failure| {
                failure.at(format!("{} {name:?}", ["applicant", "place"][side]))
            })?;
        }
    }
    for (name, supervisor, seats) in projects {
        builder.project(name, supervisor, seats.unwrap_or(usize::MAX));
    }
    for (name, left, right) in contracts {
        builder.contract(name, left, right);
    }
    let work_thread =
        if load.calls_python { WorkThread::Caller } else { WorkThread::for_entries(load.entries) };
    work_thread.run(py, move |_| Ok(Description::new(builder.build()?, work_thread)))
}
