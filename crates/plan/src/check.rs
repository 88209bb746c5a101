//! Checking every side constraint by counting. It shares nothing with the program or the plan.

use popular::matroid_core::{AgentId, Element, ElementSet};
use popular::{Side, kernel};

use crate::{Demand, Timetable, WishId, Wishes};

/// Why a timetable does not meet the side constraints.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Breach {
    /// It has another number of periods.
    #[error("it has {0} periods")]
    Periods(usize),
    /// Its pairs are no matching of the market.
    #[error(transparent)]
    Matching(#[from] kernel::Error),
    /// This pair is in two periods.
    #[error("pair {0} is in two periods")]
    Repeated(Element),
    /// This left agent has two pairs in this period.
    #[error("left agent {0} has two pairs in period {1}")]
    Clash(AgentId, usize),
    /// This side constraint is broken, in this period if it is a right agent's.
    #[error("wish {} is broken", .0.index())]
    Wish(WishId, Option<usize>),
}

impl Wishes<'_> {
    /// Checks that a timetable is a matching that meets every side constraint, in linear time.
    ///
    /// # Errors
    /// With the first breach.
    pub fn check(&self, timetable: &Timetable) -> Result<(), Breach> {
        let periods = timetable.periods();
        if periods.len() != self.periods {
            return Err(Breach::Periods(periods.len()));
        }
        let mut all = ElementSet::new();
        if let Some(pair) = periods.iter().flatten().find(|&pair| !all.insert(pair)) {
            return Err(Breach::Repeated(pair));
        }
        for (at, period) in periods.iter().enumerate().filter(|_| self.periods > 1) {
            let counts = self.market.side(Side::Left).counts(period);
            if let Some(agent) = counts.iter().position(|&pairs| pairs > 1) {
                return Err(Breach::Clash(AgentId::new(agent), at));
            }
        }
        for (id, wish) in self.iter() {
            for span in self.spans(wish) {
                let pairs = span.map_or(&all, |at| &periods[at]);
                let held = wish.pairs.iter().filter(|&&pair| pairs.contains(pair)).count();
                let is_met = match wish.demand {
                    Demand::AtMost(most) => held <= most,
                    Demand::NoneOrAtLeast(least) => held == 0 || held >= least,
                    Demand::AllOrNone => held == 0 || held == wish.pairs.len(),
                    Demand::AtLeast(_) | Demand::HeldBefore => true,
                };
                if !is_met {
                    return Err(Breach::Wish(id, span));
                }
            }
        }
        Ok(self.market.check_matching(&all)?)
    }
}
