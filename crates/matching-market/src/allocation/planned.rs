//! Finding out what the side constraints of a plan cost, and how far the plan is proved.

use market_files::message;

use crate::market::check::plan_problem;
use crate::market::solve::{Proof, solve_core};
use crate::market::solver_errors::plan_error;
use crate::matching::aim_values::{Improvement, aim_values};
use crate::matching::plan_facts::{PlanCost, PlanStanding};
use crate::{Aim, Aims, Budget, ElementSet, Error, Market, Note, Optimality, Rule, Side};

pub(super) fn warning_if_open(standing: &PlanStanding) -> Option<Note> {
    let cause = format!("this is the best result found in the time, and {standing}");
    let advice = message![
        "a longer `time-limit` may settle it, and another machine may give another result"
    ];
    matches!(standing, PlanStanding::Open(..)).then(|| Note::warning(cause).advise(advice))
}

/// Holds the pairs against the optimum of the market without its side constraints.
pub(super) fn cost(
    market: &Market,
    aims: Aims,
    pairs: &ElementSet,
    budget: &mut Budget,
) -> Result<PlanCost, Error> {
    let needs = market.constraints.needs.clone();
    let free = solve_core(market, Rule::Best(aims), Side::Left, budget)?;
    let Some(first) = aims.difference(&market.core, pairs, free.matching()) else {
        return Ok(PlanCost { needs, without: None, hidden_loss: None });
    };
    let [own, without] =
        [pairs, free.matching()].map(|pairs| aim_values(market, aims.iter(), pairs));
    let is_hidden = matches!(first.aim(), Aim::Minimums | Aim::Even(_)) || own == without;
    let hidden_loss = is_hidden.then(|| Improvement::of(market, &first));
    Ok(PlanCost { needs, without: Some(without), hidden_loss })
}

/// [`Optimality::Certified`], if that can be shown of a stored proof.
pub(crate) fn recheck(
    market: &Market,
    proof: &Proof,
    budget: &mut Budget,
) -> Result<Option<Optimality>, Error> {
    let (Some(_), Rule::Best(aims)) = (&proof.plan, proof.certificate.rule()) else {
        return Ok(None);
    };
    let is_certified = plan_problem(market)?.is_certified(aims, &proof.timetable, budget);
    Ok(is_certified.map_err(|error| plan_error(market, error))?.then_some(Optimality::Certified))
}
