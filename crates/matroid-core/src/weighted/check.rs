//! The checker of a weight splitting: one greedy sweep for each agent, and none of the solver.

use std::cmp::Reverse;

use super::valuation::{Part, Valuation};
use crate::{AgentId, Element, ElementSet};

/// Why a splitting does not prove that a set is heaviest. Side 0 is the first, and 1 the second.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The two sides, the weights, the shares and the set are not all on one ground set.
    #[error("the matroids, the weights, the shares and the set differ in their ground sets")]
    GroundSet,
    /// This agent's part of the set is dependent, or below its least count.
    #[error("the set is not feasible for agent {agent} of side {side}")]
    Infeasible {
        /// The side.
        side: usize,
        /// The agent.
        agent: AgentId,
    },
    /// Under its own shares, this agent could do better alone.
    #[error("agent {agent} of side {side} could do better under its shares")]
    Improvable {
        /// The side.
        side: usize,
        /// The agent.
        agent: AgentId,
    },
}

/// Checks that the first side's `shares` of the weights prove the set heaviest. Takes a sort, and
/// two oracle calls for each element. Nothing overflows, whatever the numbers.
///
/// # Errors
/// The first [`Flaw`] found.
pub fn check(
    first: &Valuation,
    second: &Valuation,
    weights: &[i64],
    set: &ElementSet,
    shares: &[i64],
) -> Result<(), Flaw> {
    let size = first.size();
    if [second.size(), weights.len(), shares.len()] != [size; 3] || !set.fits(size) {
        return Err(Flaw::GroundSet);
    }
    for (side, valuation) in [first, second].into_iter().enumerate() {
        for (index, part) in valuation.parts().enumerate() {
            let agent = AgentId::new(index);
            let value = |position: Element| {
                let at = part.element(position).index();
                let share = i128::from(shares[at]);
                if side == 0 { share } else { i128::from(weights[at]) - share }
            };
            let own = part.share(set);
            if own.len() < part.least || !part.matroid.is_independent(&own) {
                return Err(Flaw::Infeasible { side, agent });
            }
            let gains: i128 = (0..own.len()).map(|held| i128::from(part.next_gain(held))).sum();
            if own.iter().map(value).sum::<i128>() + gains < greedy_total(part, value) {
                return Err(Flaw::Improvable { side, agent });
            }
        }
    }
    Ok(())
}

/// The most that the agent could get alone. Values and gains both fall along the greedy order, so
/// it stops at the first element that it does not need and that is worth nothing.
fn greedy_total(part: Part, value: impl Fn(Element) -> i128) -> i128 {
    let mut order: Vec<Element> = part.positions().collect();
    order.sort_by_key(|&position| Reverse(value(position)));
    let (mut taken, mut held, mut total) = (part.matroid.empty_set(), 0, 0);
    for position in order {
        let worth = value(position) + i128::from(part.next_gain(held));
        if held >= part.least && worth <= 0 {
            break;
        }
        if taken.add(position) {
            held += 1;
            total += worth;
        }
    }
    total
}
