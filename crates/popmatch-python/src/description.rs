//! A market as it was written: how it was read, changing it, and saving it.

use std::sync::Arc;

use matching_market::reading::{Inspection, TableSeen};
use matching_market::{Error, Key, MarketFormat, Setting, Side, Source};
use pyo3::prelude::*;

use crate::failure::{self, Failure, Outcome};
use crate::files::{Output, written};
use crate::pairs::GivenPairs;
use crate::running::WorkThread;

/// A column's letter, heading, role and first cells.
type Column = (String, String, Option<&'static str>, Vec<String>);

/// What an [`Inspection`] has found.
#[derive(IntoPyObject)]
pub(crate) struct Inspected {
    /// Each with its id, its file, and its rows of headings and of data.
    tables: Vec<(String, String, usize, usize, Vec<Column>)>,
    reading: Vec<(&'static str, String)>,
    error: Option<PyErr>,
}

impl From<&Inspection> for Inspected {
    fn from(inspection: &Inspection) -> Self {
        let table = |table: &TableSeen| {
            let columns = table.columns.iter().cloned().map(|column| {
                (column.letter, column.heading, column.role.map(Into::into), column.cells)
            });
            let (id, source) = (table.id.to_string(), table.source.clone());
            (id, source, table.header_rows, table.rows, columns.collect())
        };
        let reading = inspection.reading().statements().iter().map(Setting::from);
        Self {
            tables: inspection.tables().iter().map(table).collect(),
            reading: reading.map(failure::key_and_value).collect(),
            error: inspection.outcome().err().map(|error| Failure::from(error.clone()).into()),
        }
    }
}

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Description(pub(crate) Arc<matching_market::Description>, pub(crate) WorkThread);

impl Description {
    pub(crate) fn new(description: matching_market::Description, work_thread: WorkThread) -> Self {
        Self(Arc::new(description), work_thread)
    }

    fn changed(
        &self,
        py: Python,
        change: impl FnOnce(matching_market::Description) -> Result<matching_market::Description, Error>
        + Send
        + 'static,
    ) -> Outcome<Self> {
        let (before, work_thread) = (Arc::clone(&self.0), self.1);
        work_thread.run(py, move |_| Ok(Self::new(change((*before).clone())?, work_thread)))
    }
}

#[pymethods]
impl Description {
    fn notes(&self) -> Vec<(bool, String)> {
        failure::notes(self.0.notes())
    }

    fn names(&self, side: &str) -> Outcome<Vec<&str>> {
        Ok(self.0.agents(side.parse::<Side>()?).map(|agent| agent.name()).collect())
    }

    /// The right agents, or their projects.
    fn places(&self) -> Vec<String> {
        self.0.places().map(|place| place.name().to_owned()).collect()
    }

    fn forbid(&self, py: Python, pairs: GivenPairs) -> Outcome<Self> {
        let mut source = Source::new();
        match pairs {
            GivenPairs::Listed(pairs) => source.add_pairs(Key::Forbid, pairs.named())?,
            GivenPairs::File(file) => source.add_file(Key::Forbid, file.input.clone())?,
        }
        self.changed(py, |market| source.change(market))
    }

    fn fix(&self, py: Python, pairs: GivenPairs) -> Outcome<Self> {
        let pairs = pairs.named()?;
        self.changed(py, move |market| market.fix(&pairs))
    }

    fn without(&self, py: Python, names: Vec<String>) -> Outcome<Self> {
        self.changed(py, move |market| {
            names.iter().try_fold(market, |market, name| market.without(name))
        })
    }

    fn with_side_constraints(
        &self,
        py: Python,
        close_below_minimum: bool,
        together: Vec<Vec<String>>,
        apart: Vec<Vec<String>>,
        periods: Option<Vec<String>>,
    ) -> Outcome<Self> {
        self.changed(py, move |mut market| {
            if close_below_minimum {
                market = market.close_below_minimum();
            }
            market = together.into_iter().try_fold(market, |market, it| market.together(it))?;
            market = apart.into_iter().try_fold(market, |market, it| market.apart(it))?;
            periods.into_iter().try_fold(market, |market, names| market.with_periods(names))
        })
    }

    /// Takes names, each with a new minimum or capacity or both.
    fn resize(
        &self,
        py: Python,
        limits: Vec<(String, Option<usize>, Option<usize>)>,
    ) -> Outcome<Self> {
        self.changed(py, move |market| {
            limits.iter().try_fold(market, |market, (name, minimum, capacity)| {
                market.resize(name, *minimum, *capacity)
            })
        })
    }

    /// Returns what the format loses.
    fn write(&self, py: Python, output: &Output) -> Outcome<Vec<(bool, String)>> {
        let (market, format) = (Arc::clone(&self.0), MarketFormat::from_path(output.path())?);
        output.save(py, &written(py, self.1, move |out| format.write(&market, out))?)?;
        Ok(failure::notes(&format.warnings(&self.0)))
    }

    fn json(&self, py: Python) -> Outcome<Vec<u8>> {
        let market = Arc::clone(&self.0);
        written(py, self.1, move |out| MarketFormat::Json.write(&market, out))
    }
}
