//! What is said about the choice of a rule.

use market_files::message;
use market_files::phrases::count;

use crate::market::solve::solve_within;
use crate::{Allocation, Budget, Error, ErrorKind, Matching, Note, Rule, Side};

pub(crate) fn rationale(
    allocation: &Allocation,
    budget: &mut Budget,
) -> Result<Option<Note>, Error> {
    let Some(certificate) = allocation.certificate() else { return Ok(None) };
    let rule = certificate.rule();
    let gain = match rule {
        Rule::Stable | Rule::BestStable(_) => {
            more_placed_under_popular(allocation, certificate.proposer(), budget)?
        }
        _ => None,
    };
    let why = match (allocation.grounds, gain) {
        (Some(grounds), _) => format!("the rule is {rule}, because {}", grounds.reason()),
        (None, Some(1..)) => format!("the rule is {rule}, as asked"),
        (None, _) => return Ok(None),
    };
    let before = if allocation.filled().is_empty() { "" } else { " before filling" };
    let note = Note::info(why);
    Ok(Some(match gain {
        Some(0) => note.advise(message!["`rule=popular` would place no more", before]),
        Some(more) => {
            note.advise(message!["`rule=popular` would place ", format!("{more} more"), before])
        }
        None => note,
    }))
}

/// `None` if the budget ends first.
fn more_placed_under_popular(
    allocation: &Allocation,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Option<usize>, Error> {
    let Matching { market, pairs, .. } = &allocation.matching;
    let placed = market.placed(pairs);
    let has_a_choice = |&agent: &_| market.partners(Side::Left, agent).len() > 0;
    if placed == market.agents(Side::Left).filter(has_a_choice).count() {
        return Ok(Some(0));
    }
    match solve_within(market, Rule::Popular, proposer, budget) {
        Ok(popular) => Ok(Some(market.placed(popular.matching()).saturating_sub(placed))),
        Err(error) if error.kind() == ErrorKind::Stopped => Ok(None),
        Err(error) => Err(error),
    }
}

/// What it gives, for the preview of a remedy.
pub(super) fn outline(allocation: &Allocation) -> String {
    let applicants = allocation.summary().side(Side::Left);
    let minimums = match allocation.shortfall() {
        Some(shortfall) => format!("misses the minimums by {}", shortfall.total()),
        None => "meets the minimums".to_owned(),
    };
    format!(
        "places {} of {}, with {}, and {minimums}",
        applicants.placed(),
        applicants.placed() + applicants.unplaced(),
        count(applicants.first_choices(), "first choice"),
    )
}
