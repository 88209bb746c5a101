//! A market with its ties settled: solving, verifying and comparing.

use std::sync::Arc;

use matching_market::{Answer, ElementSet, ErrorKind, Finding, Side, popular};
use pyo3::prelude::*;

use crate::failure::{self, Outcome};
use crate::files::Input;
use crate::job::{Job, in_keyword};
use crate::running::Pace;
use crate::solution::Solution;

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Market(pub(crate) Arc<matching_market::Market>, pub(crate) Pace);

/// A [`Finding`], with names.
#[derive(IntoPyObject)]
pub(crate) struct Found {
    holds: Option<bool>,
    text: String,
    witness: Option<Vec<(String, String)>>,
    blocking: Option<Vec<(String, String)>>,
    notes: Vec<(bool, String)>,
}

impl Found {
    fn new(
        market: &matching_market::Market,
        finding: Finding,
        blocking: Option<ElementSet>,
    ) -> Self {
        let names = |pair| Side::BOTH.map(|side| market.label(pair, side).to_owned()).into();
        Self {
            holds: match finding.answer() {
                Answer::Yes => Some(true),
                Answer::No => Some(false),
                Answer::Undecided => None,
            },
            witness: finding.witness().map(|pairs| {
                market.placements(pairs).map(|pair| pair.names.map(str::to_owned).into()).collect()
            }),
            blocking: blocking.map(|pairs| pairs.iter().map(names).collect()),
            notes: failure::notes(finding.notes()),
            text: finding.worded(failure::keyword).to_string(),
        }
    }
}

/// A [`Comparison`](matching_market::Comparison). Each array is for the left side and the right.
#[derive(IntoPyObject)]
pub(crate) struct Compared {
    vote_ab: i64,
    vote_ba: i64,
    for_a: [usize; 2],
    for_b: [usize; 2],
    text: String,
}

#[pymethods]
impl Market {
    fn notes(&self) -> Vec<(bool, String)> {
        failure::notes(self.0.notes())
    }

    fn allocate(&self, py: Python, job: &Job) -> Outcome<Solution> {
        let (market, request) = (Arc::clone(&self.0), job.request()?);
        let pace = self.1;
        pace.run(py, move |budget| {
            Ok(Solution(Arc::new(market.allocate_within(&request, budget)?), pace))
        })
    }

    /// The answer that a certificate proves.
    fn restore(&self, py: Python, job: &Job, certificate: &Input) -> Outcome<Solution> {
        let (market, request, pace) = (Arc::clone(&self.0), job.request()?, self.1);
        let certificate = certificate.input.clone();
        pace.run(py, move |_| {
            Ok(Solution(Arc::new(market.allocation_from(certificate, &request)?), pace))
        })
    }

    fn verify(
        &self,
        py: Python,
        job: &Job,
        matching: &Input,
        certificate: Option<&Input>,
    ) -> Outcome<Found> {
        let (market, request) = (Arc::clone(&self.0), job.request()?);
        let (matching, certificate) =
            (matching.input.clone(), certificate.map(|it| it.input.clone()));
        self.1.run(py, move |budget| {
            let given =
                market.read_matching(matching.clone()).ok().filter(|_| !market.needs_plan());
            let blocking = given
                .and_then(|given| popular::kernel::blocking(market.core(), given.pairs()).ok());
            let finding =
                market.verify(&request, matching, certificate, budget).map_err(|error| {
                    let is_of_request =
                        error.kind() == ErrorKind::Invalid && error.file().is_none();
                    if is_of_request { in_keyword(error) } else { error.into() }
                })?;
            Ok(Found::new(&market, finding, blocking))
        })
    }

    fn compare(&self, py: Python, job: &Job, a: &Input, b: &Input) -> Outcome<Compared> {
        let (market, request) = (Arc::clone(&self.0), job.request()?);
        let (a, b) = (a.input.clone(), b.input.clone());
        self.1.run(py, move |_| {
            let comparison = market.compare_files(&request, [a, b])?;
            Ok(Compared {
                vote_ab: comparison.ab().total(),
                vote_ba: comparison.ba().total(),
                for_a: Side::BOTH.map(|side| comparison.for_a(side)),
                for_b: Side::BOTH.map(|side| comparison.for_b(side)),
                text: comparison.to_string(),
            })
        })
    }
}
