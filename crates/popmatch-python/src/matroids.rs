//! Matroids, with and without an order.

use std::sync::Arc;

use matching_market::popular::matroid_core::families::{
    ExplicitBases, Graphic, Laminar, Linear, Transversal, Uniform,
};
use matching_market::popular::matroid_core::ops::{
    Contraction, DirectSum, Dual, Restriction, Truncation,
};
use matching_market::popular::matroid_core::{
    self as core, Matroid as _, OrderedMatroid, catalogue,
};
use matching_market::{Budget, Element, ElementSet, ErrorKind, limits};
use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;

use crate::failure::{Failure, Outcome};
use crate::running::{in_background, in_place, raise};

/// The most operations on top of one another. Each query goes through them all, on the stack.
const DEPTH: usize = 200;

pub(crate) type Shared = Arc<dyn core::Matroid + Send + Sync>;

/// Where work on a matroid may run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Oracle {
    Native,
    /// Some part of it is a Python callable.
    Python,
}

impl Oracle {
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python,
        time_limit: Option<f64>,
        work: impl FnOnce(&mut Budget) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        match self {
            Self::Native => in_background(py, time_limit, work),
            Self::Python => in_place(py, time_limit, work),
        }
    }
}

fn checked_size(size: usize) -> Outcome<usize> {
    if size > limits::AGENTS {
        let cause = format!("too many elements: {size}, where the limit is {}", limits::AGENTS);
        return Err(Failure::Plain(ErrorKind::Limit, cause));
    }
    Ok(size)
}

fn elements(numbers: &[usize], size: usize) -> Outcome<Vec<Element>> {
    let element = |&number: &usize| match number < size {
        true => Ok(Element::new(number)),
        false => {
            Err(Failure::invalid(format!("there is no element {number} among {size}, from 0")))
        }
    };
    numbers.iter().map(element).collect()
}

pub(crate) fn set_of(numbers: &[usize], size: usize) -> Outcome<ElementSet> {
    Ok(elements(numbers, size)?.into_iter().collect())
}

pub(crate) fn numbers(elements: impl IntoIterator<Item = Element>) -> Vec<usize> {
    elements.into_iter().map(Element::index).collect()
}

fn groups(groups: &[(Vec<usize>, usize)], size: usize) -> Outcome<Vec<(Vec<Element>, usize)>> {
    let size = checked_size(size)?;
    groups.iter().map(|(members, limit)| Ok((elements(members, size)?, *limit))).collect()
}

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Matroid {
    pub(crate) inner: Shared,
    pub(crate) oracle: Oracle,
    depth: usize,
    /// The rank of a uniform matroid, for which an agent has faster ways.
    capacity: Option<usize>,
}

impl Matroid {
    fn native(matroid: impl core::Matroid + Send + Sync + 'static) -> Self {
        Self { inner: Arc::new(matroid), oracle: Oracle::Native, depth: 0, capacity: None }
    }

    /// The result of an operation on some matroids. The operation may ask them questions.
    fn derived<M: core::Matroid + Send + Sync + 'static>(
        py: Python,
        parts: &[&Self],
        operation: impl FnOnce() -> Result<M, core::Error> + Send,
    ) -> Outcome<Self> {
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        if depth > DEPTH {
            let cause = format!("more than {DEPTH} operations are stacked on one matroid");
            return Err(Failure::Plain(ErrorKind::Limit, cause));
        }
        let oracle = parts.iter().map(|part| part.oracle).max().unwrap_or(Oracle::Native);
        Ok(Self {
            inner: Arc::new(in_place(py, None, |_| Ok(operation()?))?),
            oracle,
            depth,
            capacity: None,
        })
    }

    /// A question about one set. Small ones are not worth a thread.
    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        set: &[usize],
        question: impl FnOnce(&Shared, &ElementSet) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let (matroid, set) = (Arc::clone(&self.inner), set_of(set, self.size())?);
        match self.size() <= 1000 && self.depth <= 2 {
            true => in_place(py, None, |_| question(&matroid, &set)),
            false => self.oracle.run(py, None, move |_| question(&matroid, &set)),
        }
    }

    /// The first sets of an enumeration.
    fn list(
        &self,
        py: Python,
        limit: Option<usize>,
        all: fn(&Shared) -> Box<dyn Iterator<Item = Vec<usize>> + '_>,
    ) -> Outcome<Vec<Vec<usize>>> {
        let matroid = Arc::clone(&self.inner);
        self.oracle.run(py, None, move |budget| {
            let mut sets = Vec::new();
            for set in all(&matroid).take(limit.unwrap_or(usize::MAX)) {
                budget.spend(1).map_err(core::Error::from)?;
                sets.push(set);
            }
            Ok(sets)
        })
    }
}

#[pymethods]
impl Matroid {
    #[staticmethod]
    fn uniform(size: usize, rank: usize) -> Outcome<Self> {
        Ok(Self { capacity: Some(rank), ..Self::native(Uniform::new(checked_size(size)?, rank)) })
    }

    #[staticmethod]
    fn partition(size: usize, classes: Vec<(Vec<usize>, usize)>) -> Outcome<Self> {
        Ok(Self::native(Laminar::partition(size, groups(&classes, size)?)?))
    }

    #[staticmethod]
    fn laminar(size: usize, classes: Vec<(Vec<usize>, usize)>) -> Outcome<Self> {
        Ok(Self::native(Laminar::new(size, groups(&classes, size)?)?))
    }

    #[staticmethod]
    fn transversal(size: usize, slots: Vec<(Vec<usize>, usize)>) -> Outcome<Self> {
        Ok(Self::native(Transversal::new(size, groups(&slots, size)?)?))
    }

    #[staticmethod]
    fn graphic(edges: Vec<(usize, usize)>) -> Self {
        Self::native(Graphic::new(edges))
    }

    #[staticmethod]
    fn linear(vectors: Vec<Vec<i64>>, prime: Option<u32>) -> Outcome<Self> {
        Ok(Self::native(match prime {
            Some(prime) => Linear::over_prime(prime, vectors)?,
            None => Linear::over_rationals(vectors)?,
        }))
    }

    #[staticmethod]
    fn from_bases(py: Python, size: usize, bases: Vec<Vec<usize>>) -> Outcome<Self> {
        in_background(py, None, move |_| {
            let size = checked_size(size)?;
            let bases = bases.iter().map(|base| elements(base, size));
            Ok(Self::native(ExplicitBases::new(size, bases.collect::<Outcome<Vec<_>>>()?)?))
        })
    }

    #[staticmethod]
    fn named(name: &str) -> Outcome<Self> {
        Ok(match name {
            "k4" => Self::native(catalogue::k4()),
            "fano" => Self::native(catalogue::fano()),
            "non-fano" => Self::native(catalogue::non_fano()),
            "vamos" => Self::native(catalogue::vamos()),
            "whirl" => Self::native(catalogue::whirl()),
            _ => return Err(Failure::invalid(format!("no matroid is called {name:?}"))),
        })
    }

    #[staticmethod]
    fn from_oracle(size: usize, is_independent: Py<PyAny>) -> Outcome<Self> {
        let ask = move |py: Python, set: &ElementSet| {
            // A callable that is written in C would not look for signals itself.
            py.check_signals()?;
            is_independent.bind(py).call1((PyFrozenSet::new(py, numbers(set))?,))?.is_truthy()
        };
        let matroid = core::from_fn(checked_size(size)?, move |set| {
            Python::attach(|py| ask(py, set)).unwrap_or_else(|error| raise(error))
        });
        Ok(Self { inner: Arc::new(matroid), oracle: Oracle::Python, depth: 0, capacity: None })
    }

    #[staticmethod]
    fn direct_sum(py: Python, parts: Vec<Py<Self>>) -> Outcome<Self> {
        let parts = Vec::from_iter(parts.iter().map(Py::get));
        checked_size(parts.iter().map(|part| part.size()).sum())?;
        Self::derived(py, &parts, || {
            Ok(DirectSum::new(parts.iter().map(|part| part.inner.clone())))
        })
    }

    fn dual(&self, py: Python) -> Outcome<Self> {
        Self::derived(py, &[self], || Ok(Dual::new(self.inner.clone())))
    }

    fn truncate(&self, py: Python, rank: usize) -> Outcome<Self> {
        Self::derived(py, &[self], || Ok(Truncation::new(self.inner.clone(), rank)))
    }

    fn restrict(&self, py: Python, kept: Vec<usize>) -> Outcome<Self> {
        let kept = elements(&kept, self.size())?;
        Self::derived(py, &[self], || Restriction::new(self.inner.clone(), kept))
    }

    fn contract(&self, py: Python, set: Vec<usize>) -> Outcome<Self> {
        let set = set_of(&set, self.size())?;
        Self::derived(py, &[self], || Contraction::new(self.inner.clone(), &set))
    }

    fn size(&self) -> usize {
        self.inner.size()
    }

    fn is_independent(&self, py: Python, set: Vec<usize>) -> Outcome<bool> {
        self.ask(py, &set, |matroid, set| Ok(matroid.is_independent(set)))
    }

    fn rank(&self, py: Python, set: Option<Vec<usize>>) -> Outcome<usize> {
        match set {
            Some(set) => self.ask(py, &set, |matroid, set| Ok(matroid.rank_of(set))),
            None => self.ask(py, &[], |matroid, _| Ok(matroid.rank())),
        }
    }

    fn span(&self, py: Python, set: Vec<usize>) -> Outcome<Vec<usize>> {
        self.ask(py, &set, |matroid, set| Ok(numbers(matroid.span(set))))
    }

    fn circuit(&self, py: Python, set: Vec<usize>, element: usize) -> Outcome<Option<Vec<usize>>> {
        let element = elements(&[element], self.size())?[0];
        self.ask(py, &set, move |matroid, set| {
            Ok(matroid.fundamental_circuit(set, element)?.map(numbers))
        })
    }

    fn bases(&self, py: Python, limit: Option<usize>) -> Outcome<Vec<Vec<usize>>> {
        self.list(py, limit, |matroid| Box::new(matroid.bases().map(numbers)))
    }

    fn circuits(&self, py: Python, limit: Option<usize>) -> Outcome<Vec<Vec<usize>>> {
        self.list(py, limit, |matroid| Box::new(matroid.circuits().map(numbers)))
    }

    fn check_axioms(&self, py: Python) -> Outcome<()> {
        let matroid = Arc::clone(&self.inner);
        self.oracle.run(py, None, move |_| Ok(matroid.check_axioms()?))
    }
}

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Ordered {
    pub(crate) inner: Arc<OrderedMatroid>,
    pub(crate) oracle: Oracle,
}

#[pymethods]
impl Ordered {
    /// One agent, whose matroid is on the elements themselves.
    #[new]
    fn new(py: Python, matroid: &Matroid, order: Vec<usize>) -> Outcome<Self> {
        let order = elements(&order, matroid.size())?;
        let inner = in_place(py, None, |_| Ok(OrderedMatroid::new(matroid.inner.clone(), order)?))?;
        Ok(Self { inner: Arc::new(inner), oracle: matroid.oracle })
    }

    /// Agents, each with a list and a matroid on the positions of that list.
    #[staticmethod]
    fn of_agents(py: Python, agents: Vec<(Vec<usize>, Py<Matroid>)>) -> Outcome<Self> {
        let size = checked_size(agents.iter().map(|(list, _)| list.len()).sum())?;
        let oracle = agents.iter().map(|(_, matroid)| matroid.get().oracle).max();
        let inner = in_place(py, None, |_| {
            let mut builder = OrderedMatroid::builder(size);
            for (list, matroid) in &agents {
                let (list, matroid) = (elements(list, size)?, matroid.get());
                match matroid.capacity.filter(|_| matroid.size() == list.len()) {
                    Some(capacity) => builder.add_capacity(list, capacity)?,
                    None => builder.add_matroid(list, matroid.inner.clone())?,
                };
            }
            Ok(builder.build()?)
        })?;
        Ok(Self { inner: Arc::new(inner), oracle: oracle.unwrap_or(Oracle::Native) })
    }

    fn order(&self) -> Vec<usize> {
        numbers(self.inner.order().iter().copied())
    }
}
