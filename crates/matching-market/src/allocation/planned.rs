//! What is said of an answer that rests on a plan: what the wishes cost, and how far it is proved.

use matching_plan::{Gap, Optimality};

use super::Request;
use crate::base::{count, message};
use crate::market::{Matching, Proof};
use crate::{Aim, Aims, Budget, ElementSet, Error, Finding, Market, Note, Rule, Side};

/// What holds over all plans, as the end of a sentence about the best matching for one of them.
pub(super) fn standing(market: &Market, optimality: Option<Optimality>) -> String {
    match optimality {
        Some(Optimality::Certified) => {
            "no other plan does better, which is certified too".to_owned()
        }
        Some(Optimality::Solver) => "that no other plan does better rests on the solver".to_owned(),
        Some(Optimality::Open(gap)) => {
            format!("whether another plan does better is still open: {}", describe(market, gap))
        }
        _ => "the certificate does not show that no other plan does better".to_owned(),
    }
}

fn describe(market: &Market, Gap { aim, rank, at_most, .. }: Gap) -> String {
    let Some(most) = at_most else {
        return format!("the time ran out before the aim '{aim}' had a bound");
    };
    let by = match rank {
        Some(rank) => format!("{} at rank #{rank}", count(most as usize, "pair")),
        None => market.figure(aim, most),
    };
    format!("the aim '{aim}' could improve by at most {by}")
}

pub(super) fn advice(market: &Market, optimality: Option<Optimality>) -> Option<Note> {
    let Some(Optimality::Open(gap)) = optimality else { return None };
    Some(
        Note::warning(format!("this is the best found in the time, and {}", describe(market, gap)))
            .advise(message![
                "a longer `time-limit` may settle it, and another machine may give another result"
            ]),
    )
}

/// The aims' values against those of the market without its wishes.
pub(super) fn cost(
    market: &Market,
    aims: Aims,
    matching: &ElementSet,
    budget: &mut Budget,
) -> Result<String, Error> {
    let free = market.solve_core(Rule::Best(aims), Side::Left, budget)?;
    let values = |matching| market.describe_each(aims.iter(), matching);
    Ok(match aims.difference(&market.core, matching, free.matching()) {
        None => "the wishes cost nothing on the aims".to_owned(),
        Some(first)
            if first.aim() == Aim::Minimums || values(matching) == values(free.matching()) =>
        {
            let (instead, loss) = (values(free.matching()), market.describe_improvement(&first));
            format!("without the wishes the aims would reach {instead}, and {loss}")
        }
        Some(_) => format!("without the wishes the aims would reach {}", values(free.matching())),
    })
}

impl Market {
    /// [`Optimality::Certified`], if that can be shown of a stored proof.
    pub(super) fn recheck(
        &self,
        proof: &Proof,
        budget: &mut Budget,
    ) -> Result<Option<Optimality>, Error> {
        let (Some(_), Rule::Best(aims)) = (&proof.plan, proof.certificate.rule()) else {
            return Ok(None);
        };
        let is_certified = self.wishes()?.is_certified(aims, &proof.timetable, budget);
        Ok(is_certified.map_err(|error| self.plan_error(error))?.then_some(Optimality::Certified))
    }

    /// Plans again, and holds a matching that meets the wishes against the result.
    pub(super) fn verify_by_planning(
        &self,
        given: &Matching,
        aims: Aims,
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        let (own, optimality) =
            self.solve_with_plan(aims, request.proposer(), request.time_for_a_plan(), budget)?;
        let difference = self.wishes()?.compare(aims, [&given.timetable, &own.timetable]);
        Ok(match difference.map_err(|error| self.plan_error(error))? {
            Some((aim, false)) => {
                let better = self.describe_each(aims.iter(), own.certificate.matching());
                let reason = format!(
                    "the matching meets the wishes, but one that does too is better on the aim '{aim}', and has {better}"
                );
                // A set of pairs would lack its periods.
                Finding::no(reason, self.periods().is_empty().then(|| own.timetable.pairs()))
            }
            _ if matches!(optimality, Optimality::Open(_)) => Finding::undecided(),
            _ => Finding::yes(format!(
                "the matching meets every wish, and does as well on the aims ({}) as these options do; {}",
                self.describe_each(aims.iter(), &given.pairs),
                standing(self, Some(optimality))
            )),
        })
    }
}
