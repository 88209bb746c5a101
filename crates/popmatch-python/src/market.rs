//! A market with its ties settled: solving, verifying and comparing.

use std::sync::Arc;

use matching_market::{Aims, Among, Answer, ElementSet, ErrorKind, Finding, Rule, Side};
use pyo3::prelude::*;

use crate::failure::{self, Failure, Outcome};
use crate::files::Input;
use crate::running::in_background;
use crate::solution::{Solution, names_of_pairs};

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Market(pub(crate) Arc<matching_market::Market>);

/// What `verify` is asked.
#[derive(FromPyObject)]
pub(crate) struct Question {
    /// A notion of popularity, `stable`, `lexicographic` or `one-sided`.
    notion: Option<String>,
    among: Option<String>,
    aims: String,
    time_limit: Option<f64>,
}

/// A [`Finding`], with names.
#[derive(IntoPyObject)]
pub(crate) struct Found {
    holds: Option<bool>,
    text: String,
    witness: Option<Vec<(String, String)>>,
}

impl Found {
    fn new(market: &matching_market::Market, finding: Finding) -> Self {
        Self {
            holds: match finding.answer() {
                Answer::Yes => Some(true),
                Answer::No => Some(false),
                Answer::Undecided => None,
            },
            witness: finding.witness().map(|pairs| names_of_pairs(market, pairs)),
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

impl Question {
    fn among(&self, market: &matching_market::Market) -> Outcome<Among> {
        Ok(match self.among.as_deref() {
            None => market.usual_rivals(),
            Some("all") => Among::All,
            Some("largest") => Among::Largest,
            Some("minimums") => Among::Minimums,
            Some("best") => Among::Best(self.aims.parse()?),
            Some(other) => return Err(Failure::invalid(format!("{other:?} names no rivals"))),
        })
    }

    fn decide(
        &self,
        market: &matching_market::Market,
        matching: &ElementSet,
        budget: &mut matching_market::Budget,
    ) -> Outcome<Finding> {
        Ok(match self.notion.as_deref().unwrap_or("popular") {
            "stable" => market.verify_stable(matching),
            "lexicographic" => market.verify_lexicographic(matching, budget),
            "one-sided" => market.verify_for_left(matching, budget),
            notion => market.verify_popular(matching, notion.parse()?, self.among(market)?, budget),
        }?)
    }
}

#[pymethods]
impl Market {
    fn notes(&self) -> Vec<(bool, String)> {
        failure::notes(self.0.notes())
    }

    fn has_weights(&self) -> bool {
        self.0.has_weights()
    }

    fn keep(&self, py: Python, earlier: &Input) -> Outcome<Self> {
        let (market, earlier) = (Arc::clone(&self.0), earlier.input.clone());
        in_background(py, None, move |_| Ok(Self(Arc::new((*market).clone().keep(earlier)?))))
    }

    fn solve(
        &self,
        py: Python,
        rule: &str,
        proposer: &str,
        fill: bool,
        time_limit: Option<f64>,
    ) -> Outcome<Solution> {
        let rule = match rule.strip_prefix("best ") {
            // This names the aim at fault.
            Some(aims) => Rule::Best(aims.parse::<Aims>()?),
            None => rule.parse()?,
        };
        let (mut market, proposer) = (Arc::clone(&self.0), proposer.parse::<Side>()?);
        in_background(py, time_limit, move |budget| {
            let certificate = market.solve_within(rule, proposer, budget)?;
            if fill {
                Arc::make_mut(&mut market).fill(certificate.matching())?;
            }
            Ok(Solution { market, certificate: Arc::new(certificate) })
        })
    }

    /// With a certificate, the question is asked only if it names a notion and the certificate passes.
    fn verify(
        &self,
        py: Python,
        matching: &Input,
        certificate: Option<&Input>,
        question: Question,
    ) -> Outcome<Found> {
        let (market, matching) = (Arc::clone(&self.0), matching.input.clone());
        let certificate = certificate.map(|file| file.input.clone());
        in_background(py, question.time_limit, move |budget| {
            let mut market = (*market).clone();
            let matching = match market.read_filled_matching(matching) {
                Err(error) if error.kind() == ErrorKind::Infeasible => {
                    let text =
                        format!("no: this is not a matching of the market: {}", error.message());
                    return Ok(Found { holds: Some(false), text, witness: None });
                }
                read => read?,
            };
            if let Some(file) = certificate {
                let finding = market.verify_certificate(&matching, &market.read_certificate(file)?);
                if finding.answer() == Answer::No || question.notion.is_none() {
                    return Ok(Found::new(&market, finding));
                }
            }
            Ok(Found::new(&market, question.decide(&market, &matching, budget)?))
        })
    }

    fn compare(
        &self,
        py: Python,
        a: &Input,
        b: &Input,
        left_votes_alone: bool,
    ) -> Outcome<Compared> {
        let (market, a, b) = (Arc::clone(&self.0), a.input.clone(), b.input.clone());
        in_background(py, None, move |_| {
            let (a, b) = (market.read_matching(a)?, market.read_matching(b)?);
            let comparison = match left_votes_alone {
                true => market.compare_for_left(&a, &b)?,
                false => market.compare(&a, &b)?,
            };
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
