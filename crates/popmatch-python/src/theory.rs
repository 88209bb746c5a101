//! The paper's algorithms and definitions, on two matroids.

use std::collections::BTreeMap;

use matching_market::popular::matroid_core::weighted::{self, Valuation};
use matching_market::popular::matroid_core::{self as core, Matroid as _};
use matching_market::popular::verify::{self, Notion, Verdict};
use matching_market::popular::vote::Voting;
use matching_market::{Element, Rule, Side, lexpop, popular};
use pyo3::prelude::*;

use crate::failure::{Failure, Outcome};
use crate::matroids::{Matroid, Ordered, numbers, set_of};

type Pairs = Vec<(usize, usize)>;

fn pairs(pairs: &[(Element, Element)]) -> Pairs {
    pairs.iter().map(|(a, b)| (a.index(), b.index())).collect()
}

/// Whether a property holds, if that was decided, and any rival with its margin.
type Decision = (Option<bool>, Option<(Vec<usize>, i64)>);

/// The set, and the witness of its size.
#[pyfunction]
pub(crate) fn largest_common(
    py: Python,
    first: &Matroid,
    second: &Matroid,
    time_limit: Option<f64>,
) -> Outcome<(Vec<usize>, Vec<usize>)> {
    let (a, b) = (first.inner.clone(), second.inner.clone());
    first.oracle.max(second.oracle).run(py, time_limit, move |budget| {
        let found = core::largest_common_independent_within(&a, &b, budget)?;
        Ok((numbers(found.set()), numbers(found.witness())))
    })
}

/// The set, and the first matroid's share of each weight.
#[pyfunction]
pub(crate) fn heaviest_common(
    py: Python,
    first: &Matroid,
    second: &Matroid,
    weights: Vec<i64>,
    time_limit: Option<f64>,
) -> Outcome<(Vec<usize>, Vec<i64>)> {
    let (a, b) = (first.inner.clone(), second.inner.clone());
    first.oracle.max(second.oracle).run(py, time_limit, move |budget| {
        let found = weighted::heaviest(&Valuation::new(&a), &Valuation::new(&b), &weights, budget)?;
        Ok((numbers(found.set()), found.shares().to_vec()))
    })
}

#[pyfunction]
pub(crate) fn solve_ordered(
    py: Python,
    first: &Ordered,
    second: &Ordered,
    rule: &str,
    time_limit: Option<f64>,
) -> Outcome<Vec<usize>> {
    let rule: Rule = rule.parse()?;
    let (a, b) = (first.inner.clone(), second.inner.clone());
    first.oracle.max(second.oracle).run(py, time_limit, move |budget| {
        let market = popular::Market::new((*a).clone(), (*b).clone())?;
        let certificate = popular::solve_within(&market, rule, Side::Left, budget)?;
        certificate.check(&market).map_err(|_| core::Error::BrokenOracle)?;
        Ok(numbers(certificate.matching()))
    })
}

/// The vote, and the pairing that gives it.
#[pyfunction]
pub(crate) fn vote(
    py: Python,
    matroid: &Ordered,
    i: Vec<usize>,
    j: Vec<usize>,
    voting: &str,
) -> Outcome<(i64, Pairs)> {
    let voting = match voting {
        "feasible" => Voting::Feasible,
        "kamiyama" => Voting::Kamiyama,
        "weak" => Voting::Weak,
        _ => return Err(Failure::invalid(format!("{voting:?} is no way of voting"))),
    };
    let ordered = matroid.inner.clone();
    let (i, j) = (set_of(&i, ordered.size())?, set_of(&j, ordered.size())?);
    matroid.oracle.run(py, None, move |_| {
        let vote = popular::vote::vote(&ordered, &i, &j, voting)?;
        Ok((vote.total(), pairs(vote.pairing().pairs())))
    })
}

/// Both sides of Theorem 1.
#[derive(IntoPyObject)]
pub(crate) struct Exchanged {
    edges_from_a: Pairs,
    edges_from_b: Pairs,
    maximum: usize,
    maximum_pairs: Pairs,
    minimum: usize,
    minimum_pairs: Pairs,
    cover: BTreeMap<usize, i64>,
}

#[pyfunction]
pub(crate) fn exchange(
    py: Python,
    matroid: &Ordered,
    a: Vec<usize>,
    b: Vec<usize>,
) -> Outcome<Exchanged> {
    let ordered = matroid.inner.clone();
    let (a, b) = (set_of(&a, ordered.size())?, set_of(&b, ordered.size())?);
    matroid.oracle.run(py, None, move |_| {
        let both = bipartite_lp::Exchange::new(&ordered, &a, &b, Default::default())?;
        Ok(Exchanged {
            edges_from_a: pairs(both.edges_from_a()),
            edges_from_b: pairs(both.edges_from_b()),
            maximum: both.maximum().weight(),
            maximum_pairs: pairs(both.maximum().pairs()),
            minimum: both.minimum().weight(),
            minimum_pairs: pairs(both.minimum().pairs()),
            cover: both.cover().iter().map(|&(element, value)| (element.index(), value)).collect(),
        })
    })
}

#[pyfunction]
pub(crate) fn verify_ordered(
    py: Python,
    first: &Ordered,
    second: &Ordered,
    matching: Vec<usize>,
    notion: &str,
    time_limit: Option<f64>,
) -> Outcome<Decision> {
    let (a, b) = (first.inner.clone(), second.inner.clone());
    let (matching, notion) = (set_of(&matching, a.size())?, notion.parse::<Notion>()?);
    first.oracle.max(second.oracle).run(py, time_limit, move |budget| {
        let market = popular::Market::new((*a).clone(), (*b).clone())?;
        Ok(match verify::decide(&market, &matching, notion, budget)? {
            Verdict::Holds(_) => (Some(true), None),
            Verdict::Fails(rival) => {
                (Some(false), Some((numbers(rival.matching()), rival.margin())))
            }
            // Among all matchings, none is ineligible.
            Verdict::Undecided | Verdict::Ineligible(_) => (None, None),
        })
    })
}

#[pyfunction]
pub(crate) fn verify_lexicographic(
    py: Python,
    first: &Ordered,
    second: &Ordered,
    matching: Vec<usize>,
    time_limit: Option<f64>,
) -> Outcome<Decision> {
    let (a, b) = (first.inner.clone(), second.inner.clone());
    let matching = set_of(&matching, a.size())?;
    first.oracle.max(second.oracle).run(py, time_limit, move |budget| {
        let instance = lexpop::Instance::new((*a).clone(), (*b).clone())?;
        Ok(match lexpop::verify(&instance, &matching, budget)? {
            lexpop::Verdict::Popular => (Some(true), None),
            lexpop::Verdict::Dominated(rival) => {
                (Some(false), Some((numbers(rival.matching()), rival.margin())))
            }
            lexpop::Verdict::Undecided => (None, None),
        })
    })
}
