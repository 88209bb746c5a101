//! A market with its ties settled: solving, verifying and comparing.

use std::sync::Arc;

use matching_market::{
    Answer, ElementSet, ErrorKind, Finding, Matching, Side, StableMatchings, StoredCertificate,
};
use pyo3::prelude::*;

use crate::description::Description;
use crate::failure::{self, Outcome};
use crate::files::Input;
use crate::job::{Job, in_keyword};
use crate::pairs::GivenPairs;
use crate::running::WorkThread;
use crate::solution::Solution;
use crate::stable::Stable;

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Market(pub(crate) Arc<matching_market::Market>, pub(crate) WorkThread);

/// A [`Finding`], with names.
#[derive(IntoPyObject)]
pub(crate) struct Found {
    holds: Option<bool>,
    text: String,
    witness: Option<Vec<(String, String)>>,
    blocking: Option<Vec<(String, String)>>,
    margin: Option<(i64, i64)>,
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
            margin: finding.margin().map(|range| range.into_inner()),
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
    #[new]
    fn new(py: Python, job: Py<Job>, description: &Description) -> Outcome<Self> {
        let (work_thread, description) = (description.1, Arc::clone(&description.0));
        work_thread.run(py, move |_| {
            Ok(Self(Arc::new(job.get().0.market((*description).clone())?), work_thread))
        })
    }

    fn notes(&self) -> Vec<(bool, String)> {
        failure::notes(self.0.notes())
    }

    fn allocate(&self, py: Python, job: &Job) -> Outcome<Solution> {
        let (market, request) = (Arc::clone(&self.0), job.request()?);
        let work_thread = self.1;
        work_thread.run(py, move |budget| {
            Ok(Solution(Arc::new(market.allocate_within(&request, budget)?), work_thread))
        })
    }

    /// The answer that a certificate proves.
    fn restore(&self, py: Python, job: &Job, certificate: &Input) -> Outcome<Solution> {
        let (market, request, work_thread) = (Arc::clone(&self.0), job.request()?, self.1);
        let certificate = StoredCertificate::read(certificate.input.clone())?;
        work_thread.run(py, move |_| {
            Ok(Solution(Arc::new(market.allocation_from(&certificate, &request)?), work_thread))
        })
    }

    fn verify(
        &self,
        py: Python,
        job: &Job,
        matching: GivenPairs,
        certificate: Option<&Input>,
    ) -> Outcome<Found> {
        let (market, request) = (Arc::clone(&self.0), job.request()?);
        let matching = matching.named()?;
        let certificate =
            certificate.map(|it| StoredCertificate::read(it.input.clone())).transpose()?;
        self.1.run(py, move |budget| {
            let given =
                Matching::from_names(&market, &matching).ok().filter(|_| !market.needs_plan());
            let blocking = given.and_then(|given| market.blocking(given.pairs()).ok());
            let finding = market
                .verify(&request, &matching, certificate.as_ref(), budget)
                .map_err(|error| {
                    let is_of_request =
                        error.kind() == ErrorKind::Invalid && error.file().is_none();
                    if is_of_request { in_keyword(error) } else { error.into() }
                })?;
            Ok(Found::new(&market, finding, blocking))
        })
    }

    fn stable_matchings(&self, py: Python) -> Outcome<Stable> {
        let market = Arc::clone(&self.0);
        self.1.run(py, move |budget| Ok(Stable::new(StableMatchings::of(&market, budget)?, market)))
    }

    fn compare(&self, py: Python, job: &Job, a: GivenPairs, b: GivenPairs) -> Outcome<Compared> {
        let (market, request) = (Arc::clone(&self.0), job.request()?);
        let (a, b) = (a.named()?, b.named()?);
        self.1.run(py, move |_| {
            let comparison = market.compare(&request, [&a, &b])?;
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
