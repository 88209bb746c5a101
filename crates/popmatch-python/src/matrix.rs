//! A market from matrices, which come as the bytes of their arrays.

use matching_market::Scores;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::description::Description;
use crate::failure::Outcome;
use crate::running::WorkThread;

/// A name, a minimum, and a capacity unless there is no limit.
type Agent = (String, usize, Option<usize>);

#[derive(FromPyObject)]
pub(crate) struct Matrix {
    values: PyBackedBytes,
    starts: Option<PyBackedBytes>,
    columns: Option<PyBackedBytes>,
}

struct Numbers {
    values: Vec<f64>,
    sparse: Option<(Vec<usize>, Vec<u32>)>,
}

fn decode<const N: usize, T>(bytes: &[u8], number: impl Fn([u8; N]) -> T) -> Vec<T> {
    bytes.as_chunks().0.iter().copied().map(number).collect()
}

impl Numbers {
    /// A cost is a negative score. An infinite cost rules its pair out, as in SciPy.
    fn new(Matrix { values, starts, columns }: Matrix, are_costs: bool) -> Self {
        let sign = if are_costs { -1.0 } else { 1.0 };
        let score = |bytes| match sign * f64::from_ne_bytes(bytes) {
            f64::NEG_INFINITY => f64::NAN,
            score => score,
        };
        let sparse = starts.zip(columns).map(|(starts, columns)| {
            (
                decode(&starts, |it| u64::from_ne_bytes(it) as usize),
                decode(&columns, u32::from_ne_bytes),
            )
        });
        Self { values: decode(&values, score), sparse }
    }

    fn scores(&self) -> Scores<'_> {
        match &self.sparse {
            Some((starts, columns)) => Scores::sparse(starts, columns, &self.values),
            None => Scores::dense(&self.values),
        }
    }
}

#[pyfunction]
pub(crate) fn from_matrix(
    py: Python,
    agents: [Vec<Agent>; 2],
    left: Matrix,
    right: Option<Matrix>,
    are_costs: [bool; 2],
) -> Outcome<Description> {
    let work_thread = WorkThread::for_entries(
        left.values.len() / size_of::<f64>() + agents[0].len() + agents[1].len(),
    );
    let (left, right) =
        (Numbers::new(left, are_costs[0]), right.map(|it| Numbers::new(it, are_costs[1])));
    work_thread.run(py, move |_| {
        let agents = agents
            .each_ref()
            .map(|side| side.iter().map(|it| (&*it.0, it.1, it.2.unwrap_or(usize::MAX))));
        let market = matching_market::Description::from_scores(
            agents,
            left.scores(),
            right.as_ref().map(Numbers::scores),
        );
        Ok(Description::new(market?, work_thread))
    })
}
