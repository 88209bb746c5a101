//! A market as it was written: reading it, changing it, and saving it.

use std::collections::BTreeMap;
use std::sync::Arc;

use matching_market::options::{Kind, Topic};
use matching_market::reading::{Inspection, TableSeen};
use matching_market::{Error, Key, MarketFormat, Setting, Side, Ties};
use pyo3::prelude::*;

use crate::failure::{self, Failure, Outcome};
use crate::files::{Input, Output, written};
use crate::market::Market;
use crate::running::{Pace, in_background};

#[derive(Default)]
#[pyclass(module = "popmatch._native")]
pub(crate) struct Source(matching_market::Source);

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
                (column.letter, column.heading, column.role.map(|role| role.name()), column.cells)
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

#[pymethods]
impl Source {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Each key that reading takes, with whether it names a file, and any words that it allows.
    #[staticmethod]
    fn keys() -> BTreeMap<&'static str, (bool, Vec<&'static str>)> {
        let words = |key: Key| match key.spec().kind {
            Kind::Word(_, words) => words.iter().map(|word| word.0).collect(),
            _ => Vec::new(),
        };
        let keys = Key::ALL
            .iter()
            .filter(|key| !matches!(key.spec().topic, Topic::Request | Topic::Operand));
        // Python settles ties when it solves.
        let keys = keys.filter(|key| !matches!(key, Key::Ties | Key::Seed));
        keys.map(|&key| (key.name(), (key.is_file(), words(key)))).collect()
    }

    /// What a key means, with the other keys that it names in backquotes.
    #[staticmethod]
    fn help(key: &str) -> Outcome<&'static str> {
        Ok(key.parse::<Key>()?.spec().help)
    }

    fn set(&mut self, key: &str, value: &str) -> Outcome<()> {
        Ok(self.0.set(&key.parse::<Key>()?.to(value))?)
    }

    fn add_file(&mut self, key: &str, file: &Input) -> Outcome<()> {
        Ok(self.0.add_file(key.parse()?, file.input.clone())?)
    }

    fn read(&mut self, py: Python) -> Outcome<Description> {
        let source = std::mem::take(&mut self.0);
        in_background(py, None, |_| {
            let market = source.read()?;
            let [left, right] = Side::BOTH.map(|side| market.agents(side).count());
            let is_plain = || {
                market
                    .agents(Side::Right)
                    .chain(market.agents(Side::Left))
                    .all(|it| it.constraint().is_none())
            };
            let is_small = (left + 1) * (right + 1) < Pace::SMALL && is_plain();
            Ok(Description::new(market, if is_small { Pace::Here } else { Pace::Background }))
        })
    }

    fn inspect(&mut self, py: Python) -> Outcome<Inspected> {
        let source = std::mem::take(&mut self.0);
        Ok(Inspected::from(&in_background(py, None, |_| Ok(source.inspect()?))?))
    }
}

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Description(Arc<matching_market::Description>, Pace);

impl Description {
    pub(crate) fn new(description: matching_market::Description, pace: Pace) -> Self {
        Self(Arc::new(description), pace)
    }

    fn changed(
        &self,
        py: Python,
        change: impl FnOnce(matching_market::Description) -> Result<matching_market::Description, Error>
        + Send
        + 'static,
    ) -> Outcome<Self> {
        let (before, pace) = (Arc::clone(&self.0), self.1);
        pace.run(py, move |_| Ok(Self::new(change((*before).clone())?, pace)))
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
        self.0.places().into_iter().map(|place| place.name).collect()
    }

    fn forbid(&self, py: Python, pairs: &Input) -> Outcome<Self> {
        let pairs = pairs.input.clone();
        self.changed(py, |market| market.forbid(pairs))
    }

    fn fix(&self, py: Python, pairs: &Input) -> Outcome<Self> {
        let pairs = pairs.input.clone();
        self.changed(py, |market| market.fix(pairs))
    }

    fn without(&self, py: Python, names: Vec<String>) -> Outcome<Self> {
        self.changed(py, move |market| {
            names.iter().try_fold(market, |market, name| market.without(name))
        })
    }

    fn with_wishes(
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
        output.save(py, &written(py, self.1, move |out| market.write(format, out))?)?;
        Ok(failure::notes(&self.0.format_warnings(format)))
    }

    fn json(&self, py: Python) -> Outcome<Vec<u8>> {
        let market = Arc::clone(&self.0);
        written(py, self.1, move |out| market.write(MarketFormat::Json, out))
    }

    fn assemble(&self, py: Python, ties: &str) -> Outcome<Market> {
        let (description, ties) = (Arc::clone(&self.0), ties.parse::<Ties>()?);
        let pace = self.1;
        pace.run(py, move |_| {
            Ok(Market(Arc::new(matching_market::Market::new((*description).clone(), ties)?), pace))
        })
    }
}
