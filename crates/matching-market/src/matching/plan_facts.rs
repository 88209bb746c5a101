//! What is known of a result that needs a plan: what its side constraints cost, and how far it is proved.

use std::fmt;

use matching_plan::{Gap, Optimality};

use super::aim_values::{AimValue, Amount, Improvement, Measure, in_a_row};
use crate::Market;
use crate::market::PlanNeed;

/// What the side constraints cost on the aims.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanCost {
    /// The kinds of side constraint that the round has.
    pub needs: Vec<PlanNeed>,
    /// What the aims would reach without them, unless that is no better.
    pub without: Option<Vec<AimValue>>,
    /// The first aim that suffers, where those values do not show it.
    pub hidden_loss: Option<Improvement>,
}

impl fmt::Display for PlanCost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "side constraints: {}",
            Vec::from_iter(self.needs.iter().map(PlanNeed::to_string)).join("; ")
        )?;
        match &self.without {
            None => write!(f, " (they cost nothing")?,
            Some(values) => write!(f, " (without them: {}", in_a_row(values))?,
        }
        self.hidden_loss.iter().try_for_each(|loss| write!(f, "; {loss}"))?;
        f.write_str(")")
    }
}

/// Whether another plan could do better than the one whose result is certified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanStanding {
    /// The result is as good as the certified optimum of an easier problem.
    Certified,
    /// It is optimal according to the solver.
    Solver,
    /// It is the best that the search found. Another plan could gain at most so much, if there is a bound.
    Open(Measure, Option<Amount>),
    /// The same, where the time limit ended the search.
    CutShort(Measure, Option<Amount>),
    /// It was made elsewhere, and is better than what the search finds.
    BeyondTheSearch,
    /// A stored certificate does not tell.
    Unknown,
}

impl PlanStanding {
    pub(crate) fn of(market: &Market, optimality: Option<Optimality>) -> Self {
        match optimality {
            Some(Optimality::Certified) => Self::Certified,
            Some(Optimality::Solver) => Self::Solver,
            Some(Optimality::Open(Gap { aim, rank, at_most, is_cut_short, .. })) => {
                let standing = if is_cut_short { Self::CutShort } else { Self::Open };
                standing(Measure { aim, rank }, at_most.map(|most| Amount::of(market, aim, most)))
            }
            _ => Self::Unknown,
        }
    }
}

impl fmt::Display for PlanStanding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Certified => write!(f, "no other plan does better, which is certified too"),
            Self::Solver => write!(f, "the plan is optimal according to the solver"),
            Self::Open(measure, most) | Self::CutShort(measure, most) => {
                let in_time = if let Self::CutShort(..) = self { " in the time" } else { "" };
                write!(f, "this is the best plan that the search found{in_time}, and ")?;
                match most {
                    Some(most) => {
                        write!(f, "another plan could improve {measure} by at most {most}")
                    }
                    None => write!(f, "another plan may improve {measure}, by an unknown amount"),
                }
            }
            Self::BeyondTheSearch => {
                write!(f, "it even does better, and nothing shows whether another plan beats it")
            }
            Self::Unknown => {
                write!(f, "the certificate does not show whether another plan does better")
            }
        }
    }
}
