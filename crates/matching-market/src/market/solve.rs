//! Running a solver on a market, and checking the proof that it gives.

use std::time::Duration;

use matching_plan::{Optimality, Plan, Share, Timetable, Wish, Wishes};
use popular::reserves::Reserves;

use super::Market;
use super::check::{check_certificate, check_in, check_timetable, plan_problem};
use super::drawn::drawn_copy;
use super::rights::rights;
use super::solver_errors::{in_names_under, plan_error, require_no_plan};
use crate::{AgentId, Aims, Budget, Certificate, ElementSet, Error, Rule, Side};

/// A certificate with all that it is about: the periods of its pairs, and the plan where there is one.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub(crate) certificate: Certificate,
    pub(crate) timetable: Timetable,
    /// With the market that it leaves, which the certificate is about.
    pub(crate) plan: Option<(Plan, popular::Market)>,
    /// Whether its file says that free seats were filled afterwards.
    pub(crate) was_filled: bool,
}

/// The matching of a rule in a market that needs no plan, with its certificate checked.
pub(crate) fn solve_within(
    market: &Market,
    rule: Rule,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    if market.needs_plan() && matches!(rule, Rule::Best(_)) {
        return Err(Error::unsupported("a certificate alone cannot hold a plan")
            .advise("use `Market::allocate`"));
    }
    require_no_plan(market, &format!("the rule '{rule}'"))?;
    solve_core(market, rule, proposer, budget)
}

/// Solves the market without any side constraints that need a plan.
pub(crate) fn solve_core(
    market: &Market,
    rule: Rule,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let solved = match without_the_lottery(market, rule, proposer, budget).transpose() {
        Some(solved) => solved,
        None => with_the_lottery(market, rule, proposer, budget),
    };
    let certificate = solved.map_err(|error| in_names_under(market, rule, error))?;
    check_in(market, &market.core, &certificate)?;
    Ok(certificate)
}

/// Weights that had to be rounded have so many digits that there is seldom a second optimum. The
/// lottery then has nothing to choose, and its copy of the market can be saved.
fn without_the_lottery(
    market: &Market,
    rule: Rule,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Option<Certificate>, popular::Error> {
    let can_save_a_copy = market.core.keeps_ties() && market.reserves().is_none();
    match rule {
        Rule::Best(aims) if can_save_a_copy && market.rounding_error(aims).is_some() => {
            popular::best::without_a_choice(&market.core, aims, proposer, budget)
        }
        _ => Ok(None),
    }
}

/// Solves the market as the lottery numbers it, if that can matter.
fn with_the_lottery(
    market: &Market,
    rule: Rule,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, popular::Error> {
    let mut solve = |core: &_, reserves: Option<&Reserves>| match reserves {
        Some(reserves) => reserves.solve(core, rule, proposer, budget),
        None if rule.is_efficient() => rights(market, rule).solve(core, rule, proposer, budget),
        None => popular::solve_within(core, rule, proposer, budget),
    };
    let Some(drawn) = market.core.keeps_ties().then(|| drawn_copy(market)).flatten() else {
        return solve(market.core(), market.reserves());
    };
    match solve(&drawn.market, drawn.reserves.as_ref()) {
        Ok(certificate) => Ok(drawn.restore(&certificate)),
        // These name agents by their lottery numbers, and the market itself fails in the same way.
        Err(popular::Error::SeveralSeats(_) | popular::Error::NonePopular(_)) => {
            solve(market.core(), market.reserves())
        }
        Err(error) => Err(error),
    }
}

/// The pairs, spread evenly over any periods. With a lottery, the order of the rows cannot affect that.
pub(crate) fn spread_over_periods(market: &Market, matching: &ElementSet) -> Timetable {
    match market.written.period_count() {
        1 => Timetable::new(vec![matching.clone()]),
        periods => Timetable::spread(&market.core, matching, periods, market.by_ticket(Side::Left)),
    }
}

/// The proof of a market without a plan.
pub(crate) fn proof_without_plan(market: &Market, certificate: Certificate) -> Proof {
    Proof {
        timetable: spread_over_periods(market, certificate.matching()),
        certificate,
        plan: None,
        was_filled: false,
    }
}

pub(crate) fn with_its_market(
    market: &Market,
    plan: Plan,
) -> Result<(Plan, popular::Market), Error> {
    let planned =
        plan_problem(market)?.planned(&plan).map_err(|error| plan_error(market, error))?;
    Ok((plan, planned))
}

/// The best matching under the side constraints, with a proof that has been checked. The solver
/// sees the market as any lottery numbers it.
pub(crate) fn solve_with_plan(
    market: &Market,
    aims: Aims,
    proposer: Side,
    time: Duration,
    budget: &mut Budget,
) -> Result<(Proof, Optimality), Error> {
    let mut solve = |wishes: Wishes| wishes.solve(aims, proposer, time, budget);
    let (certificate, timetable, plan, optimality) = match drawn_copy(market) {
        None => {
            let (answer, optimality) =
                solve(plan_problem(market)?).map_err(|it| plan_error(market, it))?;
            (
                answer.certificate().clone(),
                answer.timetable().clone(),
                answer.plan().to_vec(),
                optimality,
            )
        }
        Some(drawn) => {
            let number = |wish: &Wish| wish.renumbered(|pair| drawn.order.pairs.number(pair));
            let all = Vec::from_iter(market.constraints.all.iter().map(number));
            let agent = |side: Side, drawn_id: AgentId| drawn.order.agents[side][drawn_id.index()];
            let solved =
                Wishes::new(&drawn.market, &all, market.written.period_count()).and_then(solve);
            let (answer, optimality) = solved.map_err(|error| match error {
                matching_plan::Error::NotLaminar(side, id) => {
                    plan_error(market, matching_plan::Error::NotLaminar(side, agent(side, id)))
                }
                matching_plan::Error::NoneFound(pairs) => {
                    let pairs = pairs.iter().map(|&pair| drawn.order.pairs.original(pair));
                    plan_error(market, matching_plan::Error::NoneFound(pairs.collect()))
                }
                other => plan_error(market, other),
            })?;
            let periods =
                answer.timetable().periods().iter().map(|it| drawn.order.pairs.outside(it));
            let share = |it: &Share| {
                Share::new(it.side, agent(it.side, it.agent), it.least, it.cells.clone())
            };
            let mut plan = Plan::from_iter(answer.plan().iter().map(share));
            plan.sort_by_key(|share| (share.side, share.agent));
            (
                drawn.restore(answer.certificate()),
                Timetable::new(periods.collect()),
                plan,
                optimality,
            )
        }
    };
    let plan = Some(with_its_market(market, plan)?);
    let proof = Proof { certificate, timetable, plan, was_filled: false };
    check_proof(market, &proof)?;
    Ok((proof, optimality))
}

/// Checks the certificate in the market that it is about, and then every side constraint.
pub(crate) fn check_proof(market: &Market, proof: &Proof) -> Result<(), Error> {
    match &proof.plan {
        Some((_, planned)) => check_in(market, planned, &proof.certificate)?,
        None => check_certificate(market, &proof.certificate)?,
    }
    check_timetable(market, &proof.timetable)
}
