//! Pairs by name, from Python's tuples or from a file.

use matching_market::{NamedPairs, PairNames};
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::files::Input;

/// The applicant, the place, and any contract, period and `placed_by`.
type Row = (String, String, Option<String>, Option<String>, Option<String>);

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Pairs {
    source: String,
    rows: Vec<Row>,
}

#[pymethods]
impl Pairs {
    #[new]
    fn new(source: String, rows: Vec<Row>) -> Self {
        Self { source, rows }
    }

    fn __getnewargs__(&self) -> (&str, Vec<Row>) {
        (&self.source, self.rows.clone())
    }
}

impl Pairs {
    pub(crate) fn named(&self) -> NamedPairs {
        let pairs = self.rows.iter().map(|(left, right, contract, period, placed_by)| PairNames {
            contract: contract.as_deref(),
            period: period.as_deref(),
            placed_by: placed_by.as_ref().and_then(|word| word.parse().ok()),
            ..PairNames::of(left, right)
        });
        NamedPairs::new(&self.source, pairs)
    }
}

/// A matching as the caller has it.
#[derive(FromPyObject)]
pub(crate) enum GivenPairs<'py> {
    Listed(PyRef<'py, Pairs>),
    File(PyRef<'py, Input>),
}

impl GivenPairs<'_> {
    pub(crate) fn named(&self) -> Outcome<NamedPairs> {
        Ok(match self {
            Self::Listed(pairs) => pairs.named(),
            Self::File(file) => NamedPairs::read(file.input.clone())?,
        })
    }
}
