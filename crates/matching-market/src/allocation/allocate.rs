//! The steps from a request to an allocation.

use std::sync::{Arc, OnceLock};

use market_files::message;
use market_files::remedy::Remedy;
use market_model::ties::check_chances;

use super::answer::Basis;
use super::choice::outline;
use super::precision::require_precision;
use super::{advice, planned};
use crate::fill::{Filling, fill};
use crate::market::check::check_side_constraints;
use crate::market::questions::open_question;
use crate::market::solve::{Proof, check_proof, proof_without_plan, solve_with_plan, solve_within};
use crate::matching::aim_values::{AimValue, aim_values_in};
use crate::matching::certificate::read_proof;
use crate::matching::plan_facts::PlanStanding;
use crate::matching::remark::Remark;
use crate::matching::summary::summary_of;
use crate::request::defaults::Grounds;
use crate::{
    Aims, Allocation, Budget, Error, Key, Market, Matching, Note, Optimality, Request, Rule,
    Shortfall, StoredCertificate,
};

/// Allocates, unless the user must first answer a question.
pub(crate) fn allocate(
    market: &Market,
    request: &Request,
    budget: &mut Budget,
) -> Result<Allocation, Error> {
    request.check()?;
    check_chances(&market.written, &market.tie_rule)?;
    open_question(market).map_or(Ok(()), Err)?;
    if market.is_later_round() {
        return super::later::allocate(market, request, budget);
    }
    let allocation = allocate_unasked(market, request, budget)?;
    match needs_a_choice(&allocation) {
        true => Err(choice_of_rules(&allocation, market, request, budget)?),
        false => Ok(allocation),
    }
}

fn allocate_unasked(
    market: &Market,
    request: &Request,
    budget: &mut Budget,
) -> Result<Allocation, Error> {
    let (rule, grounds) = (request.resolve(market)?.rule()?, request.grounds(market)?);
    let (market, notes) = request.prepare(market)?;
    let (proof, optimality) = match rule {
        Rule::Best(aims) if market.needs_plan() => {
            let (proof, optimality) = solve_with_plan(
                &market,
                aims,
                request.proposer(),
                request.time_for_a_plan(),
                budget,
            )?;
            (proof, Some(optimality))
        }
        _ => {
            request.limit(budget);
            let proof = proof_without_plan(
                &market,
                solve_within(&market, rule, request.proposer(), budget)?,
            );
            check_side_constraints(&market, &proof.timetable)?;
            (proof, None)
        }
    };
    require_precision(&market, rule, proof.certificate.matching())?;
    Ok(Allocation { grounds, ..complete(&market, proof, optimality, request, notes, budget)? })
}

pub(crate) fn no_certificate() -> Error {
    Error::unsupported(message!["a round with `after` runs no rule, and so has no certificate"])
        .advise("verifying checks it without one")
}

/// The allocation that a stored certificate proves.
pub(crate) fn restore(
    market: &Market,
    stored: &StoredCertificate,
    request: &Request,
) -> Result<Allocation, Error> {
    if market.is_later_round() {
        return Err(no_certificate());
    }
    let (market, notes) = request.prepare(market)?;
    let (proof, budget) = (read_proof(&market, stored)?, &mut Budget::unlimited());
    request.require_same(&proof.certificate).map_err(|error| error.in_file(stored.source()))?;
    check_proof(&market, &proof)?;
    let optimality = planned::recheck(&market, &proof, budget)?;
    complete(&market, proof, optimality, request, notes, budget)
}

/// Fills any free seats, and counts the figures. The proof must have passed its check.
fn complete(
    market: &Market,
    proof: Proof,
    optimality: Option<Optimality>,
    request: &Request,
    mut notes: Vec<Note>,
    budget: &mut Budget,
) -> Result<Allocation, Error> {
    let fills = request.fills() || proof.was_filled;
    let filling = if fills { fill(market, &proof.timetable)? } else { Filling::default() };
    let matching = Matching::of_checked(market, proof.timetable.clone(), Arc::new(filling));
    let (mut summary, shortfall) =
        (summary_of(&matching), Shortfall::of(&matching, Some(&proof.certificate)));
    let (rule, mut aims) = (proof.certificate.rule(), request.aims_in(market)?);
    if let Rule::Best(own) = rule {
        aims = own;
        summary.remarks.push(remark_on_aims(&matching, aims, shortfall.as_ref()));
    }
    if let Rule::BestStable(own) = rule {
        let values = aim_values_in(market, own, &matching.timetable);
        let is_filled = !matching.filling.pairs.is_empty();
        summary.remarks.push(if is_filled {
            Remark::AimsBeforeFilling(values, None)
        } else {
            Remark::Aims(values)
        });
    }
    let advice = if market.needs_plan() {
        let standing = PlanStanding::of(market, optimality);
        let warning = planned::warning_if_cut_short(&standing);
        // The cost takes another solve, for which there may be no time.
        if warning.is_none() {
            summary.remarks.push(Remark::PlanCost(planned::cost(&matching, aims, budget)?));
        }
        summary.remarks.push(Remark::PlanStanding(standing));
        Vec::from_iter(warning)
    } else {
        advice::on(&matching, rule, budget)?
    };
    // The note on ties names the lottery. Without ties, these still draw on it.
    let draws = fills || market.needs_plan() || !market.periods().is_empty();
    if draws
        && market.ties().is_none()
        && let Some(draw) = market.lottery_setting()
    {
        notes.push(Note::info(message!["a lottery decides between equals (", draw, ")"]));
    }
    let (grounds, tradeoffs) = (None, OnceLock::new());
    Ok(Allocation {
        matching,
        basis: Basis::Rule(Box::new(proof)),
        optimality,
        aims,
        grounds,
        fills,
        summary,
        shortfall,
        notes,
        advice,
        tradeoffs,
        waiting: OnceLock::new(),
        wording: request.wording(),
    })
}

/// The aims are proved for the pairs before filling. The minimums count those after it.
fn remark_on_aims(matching: &Matching, aims: Aims, shortfall: Option<&Shortfall>) -> Remark {
    let Matching { market, timetable, filling, .. } = matching;
    let mut values = aim_values_in(market, aims, timetable);
    let minimums = match shortfall {
        Some(shortfall) => Some(AimValue::Shortfall(shortfall.total())),
        None => market.core.has_minimums().then_some(AimValue::Shortfall(0)),
    };
    if !filling.pairs.is_empty() {
        return Remark::AimsBeforeFilling(values, minimums);
    }
    values.splice(..0, minimums);
    Remark::Aims(values)
}

/// Whether allocating would stop, and ask the user to choose a rule. It may take a solve.
pub(crate) fn needs_a_choice_of_rule(market: &Market, request: &Request) -> Result<bool, Error> {
    if request.grounds(market)?.map(Grounds::rule) != Some(Rule::Stable)
        || !market.core.has_minimums()
    {
        return Ok(false);
    }
    Ok(needs_a_choice(&allocate_unasked(market, request, &mut Budget::unlimited())?))
}

/// Whether `stable` is only the default, and misses a minimum. No rule then honours both the
/// order of priority and the minimums, so the user must choose.
fn needs_a_choice(allocation: &Allocation) -> bool {
    allocation.grounds.map(Grounds::rule) == Some(Rule::Stable) && allocation.shortfall.is_some()
}

/// The question that offers each rule with what it gives.
fn choice_of_rules(
    stable: &Allocation,
    market: &Market,
    request: &Request,
    budget: &mut Budget,
) -> Result<Error, Error> {
    let rights =
        if stable.grounds == Some(Grounds::Reserves) { "reserves" } else { "an order of priority" };
    let mut question = Error::ambiguous(format!(
        "with {rights} the default rule is stable, and here it misses a minimum"
    ))
    .advise("choose a rule");
    let offers = [
        ("priority is a right, even where a minimum is missed", Rule::Stable),
        ("the minimums come first, and applicants and places count alike", Rule::Popular),
        ("the minimums come first, and then the applicants' choices", Rule::Best(stable.aims)),
    ];
    for (fact, rule) in offers {
        let gives = match rule {
            Rule::Stable => outline(stable),
            _ => outline(&allocate_unasked(market, &request.clone().with_rule(rule), budget)?),
        };
        question =
            question.with_remedy(Remedy::by_setting(fact, Key::Rule.to(rule)).with_preview(gives));
    }
    Ok(question)
}
