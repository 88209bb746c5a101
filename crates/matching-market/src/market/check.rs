//! Checking matchings and certificates, with any fault put into names.

use std::collections::BTreeSet;

use market_files::message;
use market_files::phrases::{quoted, some};
use market_model::constraint::Kind;
use matching_plan::{Breach, Timetable, Wishes};
use popular::{Flaw, kernel};

use super::Market;
use super::rights::rights;
use super::solver_errors::{plan_error, require_no_plan};
use crate::{AgentId, Certificate, Element, ElementSet, Error, ErrorKind, Rule, Side};

/// Checks a certificate, in about linear time.
///
/// # Errors
/// [`ErrorKind::Unproven`], with the pair or the agent at fault.
pub(crate) fn check_certificate(market: &Market, certificate: &Certificate) -> Result<(), Error> {
    require_no_plan(market, "a certificate without a plan")?;
    check_in(market, &market.core, certificate)
}

/// Checks a certificate in a market on the same pairs.
pub(super) fn check_in(
    market: &Market,
    core: &popular::Market,
    certificate: &Certificate,
) -> Result<(), Error> {
    let checked = match (market.reserves(), certificate.rule()) {
        (Some(reserves), _) => reserves.check(core, certificate),
        (None, rule) if rule.is_efficient() => rights(market, rule).check(core, certificate),
        (None, _) => certificate.check(core),
    };
    checked.map_err(|flaw| {
        let cause = match flaw {
            Flaw::Unserved(pair) => {
                format!("nothing shows why {} is not a pair", market.describe(pair))
            }
            Flaw::Priority(pair) => format!("{} goes against a priority", market.describe(pair)),
            Flaw::Element(pair) if certificate.reserved().contains(pair) => {
                format!("{} cannot fill a reserved seat", market.describe(pair))
            }
            Flaw::Infeasible(side, agent)
                if core.check_matching(certificate.matching()).is_ok()
                    && market.reserves().is_some() =>
            {
                format!(
                    "{} has too few reserved seats for its pairs",
                    market.describe_agent(side, agent)
                )
            }
            Flaw::Blocked(pair, level) => {
                format!("{} blocks it at level {level}", market.describe(pair))
            }
            Flaw::Infeasible(side, agent) => {
                describe_overfull(market, side, agent, certificate.matching())
            }
            Flaw::Element(pair) if pair.index() < market.core().size() => {
                format!("{} appears twice, or has a level out of range", market.describe(pair))
            }
            Flaw::BeyondMinimum(side, agent) => {
                format!(
                    "{} uses a level for minimums beyond its minimum",
                    market.describe_agent(side, agent)
                )
            }
            Flaw::Owed(agent) => format!(
                "{} does not get what a popular matching owes it",
                market.describe_agent(Side::Left, agent)
            ),
            other => other.to_string(),
        };
        let error = Error::new(ErrorKind::Unproven, format!("the certificate fails: {cause}"));
        match certificate.rule() {
            Rule::Eadam => error.advise(message!["pass the same `no-waiver` as when it was made"]),
            _ => error,
        }
    })
}

/// Checks that the pairs form a matching, in linear time.
///
/// # Errors
/// [`ErrorKind::Infeasible`], with the agent who holds too much.
pub(crate) fn check_matching(market: &Market, pairs: &ElementSet) -> Result<(), Error> {
    market.core().check_matching(pairs).map_err(|error| match error {
        kernel::Error::Infeasible(side, agent) => {
            Error::new(ErrorKind::Infeasible, describe_overfull(market, side, agent, pairs))
        }
        kernel::Error::Unfixed(pair) => Error::new(
            ErrorKind::Infeasible,
            format!("it lacks the fixed pair {}", market.describe(pair)),
        ),
        other => Error::invalid(other),
    })
}

/// Checks that the pairs are a matching that meets every side constraint.
pub(crate) fn check_timetable(market: &Market, timetable: &Timetable) -> Result<(), Error> {
    check_matching(market, &timetable.pairs())?;
    check_side_constraints(market, timetable)
}

/// The same, for pairs that are known to be a matching.
pub(crate) fn check_side_constraints(market: &Market, timetable: &Timetable) -> Result<(), Error> {
    if !market.constraints.exist && market.constraints.all.is_empty() {
        return Ok(());
    }
    let cause = match plan_problem(market)?.check(timetable) {
        Ok(()) => return Ok(()),
        Err(Breach::Wish(id, period)) => {
            let when = period.map(|period| market.during(period)).unwrap_or_default();
            format!("it goes against {}{when}", market.constraints.about[id.index()])
        }
        Err(Breach::Clash(agent, period)) => {
            format!(
                "{} has two places{}",
                quoted(market.name(Side::Left, agent)),
                market.during(period)
            )
        }
        Err(other) => other.to_string(),
    };
    Err(Error::new(ErrorKind::Infeasible, cause))
}

pub(crate) fn plan_problem(market: &Market) -> Result<Wishes<'_>, Error> {
    let wishes = Wishes::new(&market.core, &market.constraints.all, market.written.period_count());
    wishes.map_err(|error| plan_error(market, error))
}

fn describe_overfull(market: &Market, side: Side, id: AgentId, pairs: &ElementSet) -> String {
    let (agent, who) = (market.core().side(side).agent(id), market.describe_agent(side, id));
    let held = agent.share(pairs).count();
    if let Some(capacity) = market.capacity(side, id).filter(|&capacity| held > capacity) {
        let partners = agent.list().iter().filter(|&&pair| pairs.contains(pair));
        let names = some(partners.map(|&pair| quoted(market.option(pair, side))));
        return format!("{who} holds {held}, and its capacity is {capacity}: {names}");
    }
    let mut kept = agent.matroid().empty_set();
    let circuit = agent
        .share(pairs)
        .find(|&position| !kept.add(position))
        .and_then(|position| kept.circuit(position));
    let positions = circuit.iter().flat_map(|circuit| circuit.iter());
    let pairs = Vec::from_iter(positions.map(|position| agent.list()[position.index()]));
    let names = some(pairs.iter().map(|&pair| quoted(market.option(pair, side))));
    let class = class_exceeded_by(market, side, id, &pairs).unwrap_or_default();
    format!("the constraint of {who} does not allow it to hold {names}{class}")
}

/// The named class, such as a quota or a project, in which these pairs are one too many.
fn class_exceeded_by(
    market: &Market,
    side: Side,
    id: AgentId,
    circuit: &[Element],
) -> Option<String> {
    let Kind::Laminar(classes) =
        market.written.sides[side].constraints.get(&(id.index() as u32))?
    else {
        return None;
    };
    let items = BTreeSet::from_iter(circuit.iter().map(|&pair| market.item(pair, side)));
    let class = classes.iter().find(|class| {
        let held = class.members.iter().filter(|item| items.contains(item)).count();
        market.in_all_periods(side, id, class.limit).is_some_and(|limit| held > limit)
    })?;
    let limit = market.in_all_periods(side, id, class.limit)?;
    Some(format!(", since {} has a limit of {limit}", quoted(&class.label.as_ref()?.to_string())))
}
