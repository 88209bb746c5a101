//! A market from Python's lists.

use std::collections::HashMap;

use matching_market::{AgentBuilder, Group, Side, Weight};
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyInt, PyList, PySet, PyString, PyTuple};

use crate::description::Description;
use crate::failure::{Failure, Outcome};
use crate::running::in_background;

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Constraint(matching_market::Constraint);

/// Members, a limit, and perhaps a name.
type GroupParts = (Vec<String>, usize, Option<String>);

fn group((members, limit, name): GroupParts) -> Group {
    let group = Group::new(members, limit);
    match name {
        Some(name) => group.named(name),
        None => group,
    }
}

#[pymethods]
impl Constraint {
    #[staticmethod]
    fn laminar(classes: Vec<GroupParts>) -> Self {
        Self(matching_market::Constraint::laminar(classes.into_iter().map(group)))
    }

    #[staticmethod]
    fn transversal(slots: Vec<GroupParts>) -> Self {
        Self(matching_market::Constraint::transversal(slots.into_iter().map(group)))
    }

    #[staticmethod]
    fn graphic(edges: Vec<(String, [String; 2])>) -> Self {
        Self(matching_market::Constraint::graphic(edges))
    }

    #[staticmethod]
    fn linear(vectors: Vec<(String, Vec<i64>)>, prime: Option<u32>) -> Self {
        Self(matching_market::Constraint::linear(prime, vectors))
    }

    #[staticmethod]
    fn bases(bases: Vec<Vec<String>>) -> Self {
        Self(matching_market::Constraint::bases(bases))
    }
}

/// One side of a market. What an agent has beyond its list is found by its name.
#[derive(FromPyObject)]
pub(crate) struct Agents<'py> {
    names: Vec<String>,
    lists: Vec<Bound<'py, PyAny>>,
    /// `None` is no limit.
    capacities: HashMap<String, Option<usize>>,
    minimums: HashMap<String, usize>,
    constraints: HashMap<String, Py<Constraint>>,
    weights: HashMap<String, Vec<(String, String)>>,
    limits: HashMap<String, Vec<GroupParts>>,
}

#[derive(Default)]
#[pyclass(module = "popmatch._native")]
pub(crate) struct Builder(matching_market::Builder);

#[pymethods]
impl Builder {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn add_agents(&mut self, py: Python, side: &str, agents: Agents) -> Outcome<()> {
        let side: Side = side.parse()?;
        for (name, list) in agents.names.iter().zip(&agents.lists) {
            py.check_signals()?;
            let agent = self.0.agent(side, name);
            let place = || format!("{side} agent {name:?}");
            add_list(agent, list).map_err(|failure| failure.at(place()))?;
            if let Some(capacity) = agents.capacities.get(name) {
                agent.capacity(capacity.unwrap_or(usize::MAX));
            }
            if let Some(&minimum) = agents.minimums.get(name) {
                agent.minimum(minimum);
            }
            if let Some(constraint) = agents.constraints.get(name) {
                agent.constraint(constraint.get().0.clone());
            }
            for limit in agents.limits.get(name).into_iter().flatten() {
                agent.limit(group(limit.clone()));
            }
            for (entry, weight) in agents.weights.get(name).into_iter().flatten() {
                let in_place = |error| Failure::invalid(error).at(place());
                agent.weight(entry, weight.parse::<Weight>().map_err(in_place)?);
            }
        }
        Ok(())
    }

    fn add_contract(&mut self, name: &str, left: &str, right: &str) {
        self.0.contract(name, left, right);
    }

    fn add_project(&mut self, name: &str, supervisor: &str, capacity: Option<usize>) {
        self.0.project(name, supervisor, capacity.unwrap_or(usize::MAX));
    }

    fn build(&mut self, py: Python) -> Outcome<Description> {
        let builder = std::mem::take(&mut self.0);
        in_background(py, None, |_| Ok(Description::from(builder.build()?)))
    }
}

fn is_sequence(entry: &Bound<PyAny>) -> bool {
    entry.is_instance_of::<PyList>() || entry.is_instance_of::<PyTuple>()
}

fn is_set(entry: &Bound<PyAny>) -> bool {
    entry.is_instance_of::<PySet>() || entry.is_instance_of::<PyFrozenSet>()
}

fn name_of(key: &Bound<PyAny>) -> Outcome<String> {
    if is_sequence(key) || is_set(key) {
        return Err(Failure::invalid("its list has a tie within a tie"));
    }
    if key.is_instance_of::<PyInt>() || key.is_instance_of::<PyString>() {
        return Ok(key.str()?.to_str()?.to_owned());
    }
    let values = key.py().import("popmatch._values")?;
    if values.call_method1("is_gap", (key,))?.is_truthy()? {
        return Err(Failure::invalid(format!(
            "its list holds {key}, which names nobody; remove it"
        )));
    }
    Ok(values.call_method1("name_of", (key,))?.extract()?)
}

fn add_list(agent: &mut AgentBuilder, list: &Bound<PyAny>) -> Outcome<()> {
    for entry in list.try_iter()? {
        let entry = entry?;
        if let Ok(name) = entry.cast_exact::<PyString>() {
            agent.prefers([name.to_str()?]);
        } else if is_sequence(&entry) || is_set(&entry) {
            let mut tie =
                entry.try_iter()?.map(|key| name_of(&key?)).collect::<Outcome<Vec<_>>>()?;
            // The order of a set changes from run to run, and may break the tie.
            if is_set(&entry) {
                tie.sort();
            }
            agent.tie(tie);
        } else {
            agent.prefers([name_of(&entry)?]);
        }
    }
    Ok(())
}
