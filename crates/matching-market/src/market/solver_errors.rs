//! The errors of the solvers, with names in place of numbers.

use std::collections::BTreeSet;

use market_files::message;
use market_files::phrases::{count, listed, quoted, some};
use popular::kernel;
use popular::one_sided::Crowd;

use crate::{Error, ErrorKind, Market, Rule, Side};

/// An error of the `popular` crate about this market.
pub(crate) fn in_names(market: &Market, error: popular::Error) -> Error {
    let named = match error {
        popular::Error::SeveralSeats(agent) => {
            let name = quoted(market.name(Side::Left, agent));
            Error::unsupported(message!["`voters=left` needs each applicant to take one place, and ", name, " takes several"])
                .advise(message!["`rule=best` has no such limit"])
        }
        popular::Error::Minimums(Rule::OneSided) => {
            let agents = Side::BOTH.into_iter().flat_map(|side| market.agents(side).map(move |agent| (side, agent)));
            let needy = agents.filter(|&(side, agent)| market.core().minimum(side, agent) > 0);
            let names = some(needy.map(|(side, agent)| quoted(market.name(side, agent))));
            Error::unsupported(message!["`voters=left` cannot honour the minimums of ", names])
                .advise(message!["remove them, or use `rule=best`"])
        }
        popular::Error::NonePopular(crowd) => return crowded(market, &crowd),
        popular::Error::Stopped(_) => return Error::new(ErrorKind::Stopped, error),
        popular::Error::Ties => Error::unsupported(error).advise(message![
            "with `ties=keep`, the notions are stable, popular and weakly-popular; for any other, use `ties=lottery` or `ties=listed`"
        ]),
        popular::Error::Minimums(_) => Error::unsupported(error)
            .advise(message!["for the most pairs that the minimums allow, use `rule=best` `aims=size`"]),
        popular::Error::Market(kernel::Error::Matroid(matroid_core::Error::Overflow)) => {
            Error::new(ErrorKind::Limit, error).advise(message![
                "round them, so that the largest and the finest span fewer digits, or give `aims` without 'weights'"
            ])
        }
        _ => Error::invalid(error),
    };
    named.in_file(&market.written.origin.file)
}

/// The same, for an error in solving by a rule.
pub(crate) fn in_names_under(market: &Market, rule: Rule, error: popular::Error) -> Error {
    let named = match error {
        popular::Error::SeveralSeats(agent) if rule.is_efficient() => {
            let name = quoted(market.name(Side::Left, agent));
            Error::unsupported(format!(
                "the rule '{rule}' needs each applicant to take one place, and {name} takes several"
            ))
            .advise(message!["`rule=best` has no such limit"])
        }
        popular::Error::Minimums(_) if rule.is_efficient() => {
            Error::unsupported(error).advise(message!["remove them, or use `rule=best`"])
        }
        popular::Error::KeptTies(_) => {
            Error::unsupported(error).advise(message!["use `ties=lottery`"])
        }
        popular::Error::Proposer(_) => {
            Error::unsupported(error).advise(message!["leave out `proposer`"])
        }
        popular::Error::Reserves(_) => {
            Error::unsupported(format!("the rule '{rule:#}' cannot honour reserves"))
                .advise(message!["use `rule=best`, or `rule=stable` alone"])
        }
        _ => return in_names(market, error),
    };
    named.in_file(&market.written.origin.file)
}

fn crowded(market: &Market, crowd: &Crowd) -> Error {
    let places =
        BTreeSet::from_iter(crowd.pairs().iter().map(|pair| market.label(pair, Side::Right)));
    let cause = format!(
        "no matching is popular when only the applicants vote: {} compete for {}\n  \
         applicants: {}\n  places: {}\n\
         Each would need a first choice, or else their best option that first choices do not fill",
        count(crowd.agents().len(), "applicant"),
        count(crowd.seats(), "seat"),
        some(crowd.agents().iter().map(|&agent| quoted(market.name(Side::Left, agent)))),
        some(places.into_iter().map(quoted)),
    );
    Error::new(ErrorKind::Infeasible, cause)
        .advise(message!["`rule=best`, in place of `voters=left`, always has an answer"])
}

/// An error of the `matching-plan` crate about this market.
pub(crate) fn plan_error(market: &Market, error: matching_plan::Error) -> Error {
    use matching_plan::Error::{Contradiction, Matching, NoneFound, NotLaminar, OutOfTime, Plan};
    match error {
        Matching(error) => in_names(market, error),
        Contradiction(ids) => {
            let about =
                BTreeSet::from_iter(ids.iter().map(|id| &*market.constraints.about[id.index()]));
            let what = if about.is_empty() {
                listed(&market.constraints.needs)
            } else {
                Vec::from_iter(about).join(", and ")
            };
            Error::invalid(format!("the fixed pairs leave no way to honour {what}"))
                .advise("fix fewer pairs, or drop one of these conditions")
        }
        NotLaminar(side, agent) => {
            let cause = format!(
                "its constraint is not laminar, and does not go with {}",
                listed(&market.constraints.needs)
            );
            market.written.blame(side, agent.index(), Error::unsupported(cause))
        }
        NoneFound(pairs) => {
            let pairs = some(pairs.iter().map(|&pair| market.describe(pair)));
            let needs = listed(&market.constraints.needs);
            Error::invalid(format!(
                "no plan was found that has {pairs}, as fixed, along with {needs}"
            ))
            .advise("fix fewer pairs, or drop one of these conditions")
        }
        OutOfTime => Error::new(ErrorKind::Stopped, error),
        Plan => Error::new(ErrorKind::Unproven, format!("the certificate fails: {error}")),
        _ => Error::unsupported(error),
    }
}

/// Refuses what is defined only where each agent's limits are a matroid.
pub(crate) fn require_no_plan(market: &Market, what: &str) -> Result<(), Error> {
    let Some(need) = market.constraints.needs.first() else { return Ok(()) };
    let cause = format!(
        "{what} does not go with {need}, under which a stable or popular matching need not exist"
    );
    Err(Error::unsupported(cause).advise(message!["use `rule=best`"]))
}
