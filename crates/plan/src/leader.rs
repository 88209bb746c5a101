//! The best timetable so far, and the bounds that say how far it can be from the optimum.

use popular::best::Aims;
use popular::matroid_core::{Budget, Element, ElementSet};
use popular::{Certificate, Market, Rule, Side};

use crate::clock::Clock;
use crate::objective::Objective;
use crate::relaxation::Relaxation;
use crate::{Answer, Error, Gap, Optimality, Timetable};

pub(crate) fn checked_best(
    market: &Market,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let certificate = popular::solve_within(market, Rule::Best(aims), proposer, budget)?;
    certificate.check(market).map_err(|flaw| Error::Check(flaw.to_string()))?;
    Ok(certificate)
}

/// A timetable that meets the side constraints, with its value for each objective.
pub(crate) struct Best {
    pub(crate) timetable: Timetable,
    pub(crate) values: Vec<i128>,
    answer: Option<Answer>,
}

pub(crate) struct Leader<'a> {
    pub(crate) relaxation: &'a Relaxation<'a>,
    pub(crate) objectives: &'a [Objective<'a>],
    aims: Aims,
    proposer: Side,
    /// Only fixed pairs can keep the first attempt from giving one.
    pub(crate) best: Option<Best>,
    /// The fixed pairs that the last timetable to lack any did not have.
    unmet: Vec<Element>,
    /// The values of the relaxation's optimum.
    pub(crate) relaxed: Vec<i128>,
    /// For each objective, a value that nothing exceeds while the earlier ones are at their optimum.
    bounds: Vec<Option<i128>>,
}

impl<'a> Leader<'a> {
    pub(crate) fn new(
        relaxation: &'a Relaxation,
        objectives: &'a [Objective],
        aims: Aims,
        proposer: Side,
        relaxed: &ElementSet,
    ) -> Self {
        let relaxed = objectives.iter().map(|objective| objective.relaxed_value(relaxed)).collect();
        let bounds = objectives.iter().map(Objective::ceiling).collect();
        Self {
            relaxation,
            objectives,
            aims,
            proposer,
            best: None,
            unmet: Vec::new(),
            relaxed,
            bounds,
        }
    }

    pub(crate) fn values_of(&self, timetable: &Timetable) -> Vec<i128> {
        self.objectives.iter().map(|objective| objective.value(timetable)).collect()
    }

    /// Keeps the timetable if it is better than any so far, and says so. It must meet the side constraints,
    /// but may lack fixed pairs.
    pub(crate) fn consider(&mut self, timetable: Timetable) -> bool {
        let fixed = self.relaxation.market.fixed().iter();
        let unmet = Vec::from_iter(fixed.filter(|&pair| timetable.period_of(pair).is_none()));
        if !unmet.is_empty() {
            self.unmet = unmet;
            return false;
        }
        let values = self.values_of(&timetable);
        let is_better = self.best.as_ref().is_none_or(|best| values > best.values);
        if is_better {
            self.best = Some(Best { timetable, values, answer: None });
        }
        is_better
    }

    /// Lets the rule `best` improve the best timetable under its plan. With periods, a plan leaves no choice.
    pub(crate) fn match_under_its_plan(&mut self, clock: &mut Clock) -> Result<(), Error> {
        let Some(best) = self.best.as_ref().filter(|_| self.relaxation.wishes.periods == 1) else {
            return Ok(());
        };
        if let Some(answer) = clock.while_there_is_time(|it| self.answer(&best.timetable, it))? {
            let (timetable, values) = (answer.timetable.clone(), self.values_of(&answer.timetable));
            self.best = Some(Best { timetable, values, answer: Some(answer) });
        }
        Ok(())
    }

    /// The best matching under the timetable's plan, checked.
    fn answer(&self, timetable: &Timetable, budget: &mut Budget) -> Result<Answer, Error> {
        let Self { relaxation, aims, proposer, .. } = *self;
        let plan = relaxation.plan_of(&timetable.pairs())?;
        let certificate = checked_best(&relaxation.planned(&plan)?, aims, proposer, budget)?;
        let timetable = match relaxation.wishes.periods {
            1 => Timetable::new(vec![certificate.matching().clone()]),
            _ => timetable.clone(),
        };
        relaxation.wishes.check(&timetable).map_err(|breach| Error::Check(breach.to_string()))?;
        Ok(Answer { plan, certificate, timetable })
    }

    /// Records a bound on the first open objective, unless the best timetable refutes it.
    pub(crate) fn bound(&mut self, at: usize, most: i128) {
        if self.best.as_ref().is_some_and(|best| best.values[at] <= most) {
            self.bounds[at] = Some(self.bounds[at].map_or(most, |known| known.min(most)));
        }
    }

    fn least_bound(&self, values: &[i128], at: usize) -> Option<i128> {
        // The relaxation bounds an objective only if the earlier ones have reached their bounds.
        let relaxed = (self.relaxed[..at] == values[..at]).then_some(self.relaxed[at]);
        relaxed.into_iter().chain(self.bounds[at]).min()
    }

    /// The first objective that is not known to be at its optimum.
    pub(crate) fn first_open(&self) -> Option<usize> {
        self.best.as_ref().map_or(Some(0), |best| self.first_open_in(&best.values))
    }

    fn first_open_in(&self, values: &[i128]) -> Option<usize> {
        (0..values.len()).find(|&at| self.least_bound(values, at) != Some(values[at]))
    }

    pub(crate) fn finish(mut self, clock: &mut Clock) -> Result<(Answer, Optimality), Error> {
        let is_cut_short = clock.has_cut_short();
        let Some(Best { timetable, answer, .. }) = self.best.take() else {
            return Err(if is_cut_short { Error::OutOfTime } else { Error::NoneFound(self.unmet) });
        };
        let answer = answer.map_or_else(|| self.answer(&timetable, clock.budget()), Ok)?;
        let values = self.values_of(&answer.timetable);
        let optimality = match self.first_open_in(&values) {
            Some(at) => {
                let Objective { aim, rank, .. } = self.objectives[at];
                let at_most = self.least_bound(&values, at).map(|bound| bound - values[at]);
                Optimality::Open(Gap { aim, rank, at_most, is_cut_short })
            }
            None if self.relaxed == values => Optimality::Certified,
            None => Optimality::Solver,
        };
        Ok((answer, optimality))
    }
}
