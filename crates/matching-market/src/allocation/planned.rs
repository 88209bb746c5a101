//! Finding out what the side constraints of a plan cost, and how far the plan is proved.

use market_files::message;

use crate::market::check::plan_problem;
use crate::market::solve::{Proof, solve_core};
use crate::market::solver_errors::plan_error;
use crate::matching::aim_values::{AimValue, Improvement, aim_values, aim_values_in};
use crate::matching::plan_facts::{PlanCost, PlanStanding};
use crate::{Aim, Aims, Budget, Error, Market, Matching, Note, Optimality, Rule, Side};

pub(super) fn warning_if_cut_short(standing: &PlanStanding) -> Option<Note> {
    let cause = "the time limit cut the search short, so another run may give another result";
    let advice = message!["without `time-limit` the search ends by itself, and may do better"];
    matches!(standing, PlanStanding::CutShort(..)).then(|| Note::warning(cause).advise(advice))
}

/// Holds the pairs against the optimum of the market without its side constraints.
pub(super) fn cost(
    matching: &Matching,
    aims: Aims,
    budget: &mut Budget,
) -> Result<PlanCost, Error> {
    let Matching { market, pairs, timetable, .. } = matching;
    let needs = market.constraints.needs.clone();
    let free = solve_core(market, Rule::Best(aims), Side::Left, budget)?;
    let own = aim_values_in(market, aims, timetable);
    let without = aim_values(market, aims.iter(), free.matching());
    let Some(first) = aims.difference(&market.core, pairs, free.matching()) else {
        // Pairs that are as good may still have had to change their periods.
        let differ_in_kept =
            |(own, free): (&_, &_)| matches!(own, &AimValue::Kept(_)) && own != free;
        let has_moves = own.iter().zip(&without).any(differ_in_kept);
        return Ok(PlanCost { needs, without: has_moves.then_some(without), hidden_loss: None });
    };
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
