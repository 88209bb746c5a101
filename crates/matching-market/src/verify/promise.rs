//! Checking all that a rule promises, and what filling and periods add to it.

use std::sync::Arc;

use popular::verify::{Notion, Rivals};

use super::properties::{
    usual_rivals, verify_best_stable, verify_for_applicants, verify_popular, verify_stable,
};
use super::verdict::{Claim, Evidence, Extra, Fault, FillingFault, Share, Verdict};
use crate::allocation::planned::recheck;
use crate::fill::{fill, passed_over};
use crate::market::PairLabel;
use crate::market::check::plan_problem;
use crate::market::drawn::favouring;
use crate::market::solve::{
    Proof, check_proof, solve_with_plan, solve_within, spread_over_periods,
};
use crate::market::solver_errors::{in_names, plan_error};
use crate::matching::aim_values::{aim_values, aim_values_in, all_aims, lag};
use crate::matching::plan_facts::PlanStanding;
use crate::{
    Aims, Answer, Budget, Certificate, Error, ErrorKind, Finding, Market, Matching, Request, Rule,
    Shortfall, Side,
};

/// Checks a stored proof of this matching, and says what it proves.
pub(super) fn verify_proof(
    given: &Matching,
    proof: &Proof,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    let market = &given.market;
    if proof.timetable != given.timetable {
        return Ok(Verdict::Fails(Fault::OtherMatching));
    }
    if let Err(flaw) = check_proof(market, proof) {
        return Ok(Verdict::Fails(Fault::FlawedCertificate(flaw)));
    }
    Ok(Verdict::Holds(match proof.certificate.rule() {
        Rule::Best(aims) if proof.plan.is_some() => {
            let standing = PlanStanding::of(market, recheck(market, proof, budget)?);
            Evidence::CertifiedForItsPlan(aim_values_in(market, aims, &given.timetable), standing)
        }
        _ => Evidence::Certified(claim_of(market, &proof.certificate)),
    }))
}

fn claim_of(market: &Market, certificate: &Certificate) -> Claim {
    let (rule, core) = (certificate.rule(), market.core());
    let values = match rule {
        Rule::Best(aims) => {
            aim_values(market, all_aims(market, core, aims), certificate.matching())
        }
        Rule::BestStable(aims) => aim_values(market, aims.iter(), certificate.matching()),
        _ => Vec::new(),
    };
    let breaks_ties = rule != Rule::OneSided && core.keeps_ties();
    Claim {
        rule,
        values,
        has_minimums: core.has_minimums(),
        has_reserves: market.reserves().is_some(),
        has_kept_priorities: !market.written.round.no_waiver.is_empty(),
        breaks_ties,
    }
}

/// Checks the promise of a rule in a market that needs no plan.
pub(super) fn verify_promise(
    given: &Matching,
    rule: Rule,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let Matching { market, pairs, .. } = given;
    let own = match solve_within(market, rule, proposer, budget) {
        // No matching is popular, and the decider shows that for this one.
        Err(error) if error.kind() == ErrorKind::Infeasible => {
            return verify_for_applicants(market, pairs, budget);
        }
        own => own?,
    };
    if own.matching() == pairs {
        return Ok(Verdict::Holds(Evidence::SameAsSolved(claim_of(market, &own))).into());
    }
    if rule.is_efficient() {
        let differences = own.matching().difference(pairs).union(&pairs.difference(own.matching()));
        let applicants = market.placed(&differences);
        let verdict = Verdict::Fails(Fault::NotTheResult(rule, applicants));
        return Ok(Finding::with_witness(verdict, own.matching().clone()));
    }
    if let (Rule::Best(aims), Some(_)) = (rule, market.reserves()) {
        return Ok(match lag(market, aims, [pairs, own.matching()]) {
            Some(lag) => {
                let fault = Fault::NotAmong(Rivals::Best(aims), lag);
                Finding::with_witness(Verdict::Fails(fault), own.matching().clone())
            }
            None => {
                let values = aim_values(market, all_aims(market, &market.core, aims), pairs);
                Verdict::Holds(Evidence::Optimal(values)).into()
            }
        });
    }
    let notion = if market.core.keeps_ties() { Notion::WeaklyPopular } else { Notion::Popular };
    let mut popular_among = |rivals| verify_popular(market, pairs, notion, rivals, budget);
    let mut finding = match rule {
        Rule::Stable | Rule::Levels(1) => verify_stable(market, pairs)?,
        Rule::BestStable(aims) => verify_best_stable(market, [pairs, own.matching()], aims)?,
        Rule::Popular | Rule::Levels(2) => popular_among(usual_rivals(market))?,
        Rule::Best(aims) => popular_among(Rivals::Best(aims))?,
        Rule::OneSided => verify_for_applicants(market, pairs, budget)?,
        Rule::Levels(levels) => verify_share(given, levels, budget)?,
        _ => popular_among(Rivals::Largest)?,
    };
    let promises_size =
        matches!(rule, Rule::Popular | Rule::Levels(2) | Rule::Best(_) | Rule::OneSided);
    if finding.answer() == Answer::Yes && promises_size {
        let largest = match market.core.keeps_ties() && rule != Rule::OneSided {
            true => popular::solve_within(&favouring(market, pairs), rule, proposer, budget)
                .map_err(|error| in_names(market, error))?,
            false => own,
        };
        let largest = largest.matching();
        if pairs.len() < largest.len() {
            let fault = Fault::TooFewPairs { pairs: pairs.len(), possible: largest.len() };
            return Ok(Finding::with_witness(Verdict::Fails(fault), largest.clone()));
        }
        finding = finding.and_also(Extra::NoneIsLarger);
    }
    Ok(finding.and_also(Extra::SamePromise))
}

/// What so many levels promise: all but a share of the largest size.
fn verify_share(given: &Matching, levels: u32, budget: &mut Budget) -> Result<Finding, Error> {
    let largest =
        solve_within(&given.market, Rule::Largest, Side::Left, budget)?.matching().clone();
    let share = Share { pairs: given.pairs.len(), largest: largest.len(), levels };
    let levels = u64::from(levels);
    Ok(match share.pairs as u64 * (levels + 1) >= share.largest as u64 * levels {
        true => Verdict::Holds(Evidence::LargeEnough(share)).into(),
        false => Finding::with_witness(Verdict::Fails(Fault::TooSmall(share)), largest),
    })
}

/// Plans again, and holds a matching that meets the side constraints against the result.
pub(super) fn verify_by_planning(
    given: &Matching,
    aims: Aims,
    request: &Request,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let market = &given.market;
    let (own, optimality) =
        solve_with_plan(market, aims, request.proposer(), request.time_for_a_plan(), budget)?;
    let difference = plan_problem(market)?.compare(aims, [&given.timetable, &own.timetable]);
    let values = |timetable| aim_values_in(market, aims, timetable);
    let standing = match difference.map_err(|error| plan_error(market, error))? {
        Some((aim, false)) => {
            let verdict = Verdict::Fails(Fault::BetterPlan(aim, values(&own.timetable)));
            // A set of pairs would lack its periods.
            let witness = market.periods().is_empty().then(|| own.timetable.pairs());
            return Ok(Finding { witness, ..verdict.into() });
        }
        _ if optimality.is_cut_short() => return Ok(Verdict::Undecided.into()),
        // What was shown of our own answer says nothing about a better one.
        Some((_, true)) => PlanStanding::BeyondTheSearch,
        None => PlanStanding::of(market, Some(optimality)),
    };
    Ok(Verdict::Holds(Evidence::AsGoodAsPlanned(values(&given.timetable), standing)).into())
}

fn total_shortfall(matching: &Matching) -> usize {
    Shortfall::of(matching, None).map_or(0, |shortfall| shortfall.total())
}

/// The rules count the minimums of all periods together, which is right only if the pairs are spread well.
pub(super) fn fault_of_spread(given: &Matching) -> Option<Fault> {
    let market = &given.market;
    let [missed, possible] = [given.timetable.clone(), spread_over_periods(market, &given.pairs)]
        .map(|timetable| total_shortfall(&Matching::of_checked(market, timetable, Arc::default())));
    (missed > possible).then_some(Fault::BadlySpread { missed, possible })
}

/// Holds the filled pairs against those that we would fill in. They may differ by the lottery alone.
pub(super) fn verify_filling(given: &Matching, so_far: Finding) -> Result<Finding, Error> {
    let Matching { market, timetable, filling, .. } = given;
    let own = Matching::of_checked(market, timetable.clone(), Arc::new(fill(market, timetable)?));
    if own.filling.pairs == filling.pairs {
        return Ok(so_far.and_also(Extra::FilledAlike));
    }
    let [missed, least] = [given, &own].map(total_shortfall);
    let [filled, most] = [given, &own].map(|matching| matching.filling.pairs.len());
    let fault = if missed > least {
        FillingFault::Minimums { missed, possible: least }
    } else if filled < most {
        FillingFault::TooFew { filled, possible: most }
    } else if let Some((pair, unplaced)) = passed_over(market, timetable, filling)? {
        let name = |agent| market.name(Side::Left, agent).to_owned();
        let names = [name(pair.agent(Side::Left)), pair.place().to_owned()];
        FillingFault::PassedOver(name(unplaced), PairLabel { names, contract: None })
    } else {
        return Ok(so_far.and_also(Extra::FilledAsWell));
    };
    Ok(Verdict::Fails(Fault::BadlyFilled(fault)).into())
}
