//! Optimising the objectives in order, with the solver only where matching falls short of a bound.

use std::time::Duration;

use popular::best::{Aim, Aims};
use popular::matroid_core::{AgentId, Budget, ElementSet};
use popular::{Certificate, Rule, Side};

use crate::objective::Objective;
use crate::program::{Clock, Found, Program};
use crate::relaxation::Relaxation;
use crate::{Demand, Error, Plan, Share, Timetable, Wishes};

/// How long to look for a first timetable that reaches some bounds, which there may not be.
const NODES_FOR_A_GUESS: u64 = 200;

/// A plan, and the best matching that it leaves.
#[derive(Clone, Debug)]
pub struct Answer {
    plan: Plan,
    certificate: Certificate,
    timetable: Timetable,
}

impl Answer {
    /// The plan.
    pub fn plan(&self) -> &[Share] {
        &self.plan
    }

    /// The proof of the rule `best`, in the [planned](Wishes::planned) market.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The certificate's matching, with its periods.
    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }
}

/// What shows that no other plan is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// It equals the best matching under the part of the side constraints that is a matroid, whose
    /// certificate has passed its check.
    Certified,
    /// The solver's search, in floating point, has found nothing better.
    Solver,
    /// Nothing: the time ran out. The aims before this one are at their optimum.
    Open(Gap),
}

/// How much better another plan might be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The first aim that is not settled.
    pub aim: Aim,
    /// For `greedy` and `generous`: the rank whose pairs are counted.
    pub rank: Option<usize>,
    /// The most by which its value could improve, unless no bound was found in time.
    pub at_most: Option<i128>,
}

impl Wishes<'_> {
    /// The best matching for the aims that meets the side constraints. It has passed [`check`](Self::check),
    /// and its certificate has passed too.
    ///
    /// The problem is NP-hard. Once the solver has used its `time`, the best answer so far is
    /// returned. A step of the budget is an offer or a pivot. Among equally good plans, the numbering of
    /// the agents and the pairs decides, and nothing else does.
    ///
    /// # Errors
    /// [`Error::Contradiction`], [`Error::NotLaminar`] and [`Error::Weights`] are about the input.
    /// The end of the budget is [`popular::Error::Stopped`], and that of the time can be [`Error::OutOfTime`].
    pub fn solve(
        &self,
        aims: Aims,
        proposer: Side,
        time: Duration,
        budget: &mut Budget,
    ) -> Result<(Answer, Optimality), Error> {
        let relaxation = Relaxation::new(*self)?;
        let objectives = Objective::all(&relaxation, aims);
        let clock = Clock { left: time, budget };
        Search {
            relaxation: &relaxation,
            objectives: &objectives,
            aims,
            proposer,
            clock,
            best: None,
        }
        .run()
    }

    /// Whether a timetable that meets the side constraints is optimal in the sense of [`Optimality::Certified`].
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn is_certified(
        &self,
        aims: Aims,
        timetable: &Timetable,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let relaxation = Relaxation::new(*self)?;
        let bound = checked_best(&relaxation.market, aims, Side::Left, budget)?;
        let reaches =
            |it: &Objective| it.value(timetable) == it.relaxed_value(&relaxation, bound.matching());
        Ok(Objective::all(&relaxation, aims).iter().all(reaches))
    }

    /// The first aim on which two timetables differ, and whether the first of them is the better.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn compare(
        &self,
        aims: Aims,
        [a, b]: [&Timetable; 2],
    ) -> Result<Option<(Aim, bool)>, Error> {
        let objectives = Objective::all(&Relaxation::new(*self)?, aims);
        let deciding = objectives.iter().find(|it| it.value(a) != it.value(b));
        Ok(deciding.map(|it| (it.aim, it.value(a) > it.value(b))))
    }
}

fn checked_best(
    market: &popular::Market,
    aims: Aims,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    let certificate = popular::solve_within(market, Rule::Best(aims), proposer, budget)?;
    certificate.check(market).map_err(|flaw| Error::Solver(flaw.to_string()))?;
    Ok(certificate)
}

struct Search<'a, 'b> {
    relaxation: &'a Relaxation<'a>,
    objectives: &'a [Objective],
    aims: Aims,
    proposer: Side,
    clock: Clock<'a, 'b>,
    /// With its value for each objective. Only fixed pairs can keep the first attempt from giving one.
    best: Option<(Vec<i128>, Answer)>,
}

impl Search<'_, '_> {
    fn run(mut self) -> Result<(Answer, Optimality), Error> {
        let Self { relaxation, objectives, .. } = self;
        let relaxed =
            checked_best(&relaxation.market, self.aims, self.proposer, self.clock.budget)?;
        let bounds = Vec::from_iter(
            objectives.iter().map(|it| it.relaxed_value(relaxation, relaxed.matching())),
        );
        if let Some(timetable) = repaired(relaxation, relaxed.matching()) {
            self.consider(timetable)?;
        }

        let (mut settled, mut gap) = (0, None);
        for (at, objective) in objectives.iter().enumerate() {
            // The relaxation bounds an objective only if the earlier ones have reached their bounds.
            let is_level = self.values().is_none_or(|values| values[..at] == bounds[..at]);
            let bound = if is_level { Some(bounds[at]) } else { objective.ceiling() };
            let is_at = |this: &Self, bound| this.values().is_some_and(|it| Some(it[at]) == bound);
            if at < settled || is_at(&self, bound) {
                continue;
            }
            // Most matchings have the same size, which makes a slow search. With the size taken to
            // be at its bound, the next objective guides the solver, and both are settled at once.
            if is_level && objective.aim == Aim::Size && at + 1 < objectives.len() {
                let found = self.maximise(&bounds[..=at], Some(NODES_FOR_A_GUESS))?;
                if is_at(&self, bound) {
                    settled = if found.is_final { at + 2 } else { at + 1 };
                    continue;
                }
            }
            let earlier = self.values().map_or(Vec::new(), |values| values[..at].to_vec());
            let found = self.maximise(&earlier, None)?;
            let Some(values) = self.values() else { return Err(self.why_none(found.is_final)?) };
            if found.is_final && found.timetable.is_none() {
                return Err(Error::Solver("it denies a solution that is known".to_owned()));
            }
            let bound = bound.into_iter().chain(found.bound).min();
            if !found.is_final && bound.is_none_or(|bound| values[at] < bound) {
                let at_most = bound.map(|bound| bound - values[at]);
                gap = Some(Gap { aim: objective.aim, rank: objective.rank, at_most });
                break;
            }
        }
        let (values, answer) = self.best.expect("the first objective has left one");
        let proof = if values == bounds { Optimality::Certified } else { Optimality::Solver };
        Ok((answer, gap.map_or(proof, Optimality::Open)))
    }

    fn values(&self) -> Option<&[i128]> {
        self.best.as_ref().map(|best| &best.0[..])
    }

    /// Holds the first objectives at these values, and maximises the next. It may give up if so many nodes bring no solution.
    fn maximise(&mut self, held: &[i128], patience: Option<u64>) -> Result<Found, Error> {
        let reached = Vec::from_iter(self.objectives.iter().zip(held.iter().copied()));
        let next = &self.objectives[held.len()];
        let program = Program::new(self.relaxation, &reached, next)?;
        let start = self.best.as_ref().filter(|best| best.0.starts_with(held));
        let found =
            program.maximise(start.map(|best| &best.1.timetable), patience, &mut self.clock)?;
        found.timetable.iter().try_for_each(|timetable| self.consider(timetable.clone()))?;
        Ok(found)
    }

    /// Matches under the timetable's plan, and then under the result's, for as long as that gains.
    fn consider(&mut self, mut timetable: Timetable) -> Result<(), Error> {
        let Self { relaxation, aims, proposer, .. } = *self;
        let check = |timetable: &Timetable| {
            relaxation.wishes.check(timetable).map_err(|breach| Error::Solver(breach.to_string()))
        };
        check(&timetable)?;
        loop {
            let plan = relaxation.plan_of(&timetable.pairs())?;
            let certificate =
                checked_best(&relaxation.planned(&plan)?, aims, proposer, self.clock.budget)?;
            if relaxation.wishes.periods == 1 {
                timetable = Timetable::new(vec![certificate.matching().clone()]);
                check(&timetable)?;
            }
            let values = Vec::from_iter(self.objectives.iter().map(|it| it.value(&timetable)));
            if self.values().is_some_and(|known| *known >= *values) {
                return Ok(());
            }
            self.best = Some((values, Answer { plan, certificate, timetable: timetable.clone() }));
        }
    }

    fn why_none(&mut self, is_impossible: bool) -> Result<Error, Error> {
        if !is_impossible {
            return Ok(Error::OutOfTime);
        }
        Ok(Error::Contradiction(Program::contradiction(self.relaxation, &mut self.clock)?))
    }
}

/// A timetable of some of the matching's pairs that meets the side constraints, unless it would lack a fixed one.
fn repaired(relaxation: &Relaxation, matching: &ElementSet) -> Option<Timetable> {
    let Relaxation { wishes, market, ordered, .. } = relaxation;
    let order = (0..market.side(Side::Left).agents().len()).map(AgentId::new);
    let mut timetable = Timetable::spread(market, matching, wishes.periods, order);
    let mut has_dropped = true;
    while std::mem::take(&mut has_dropped) {
        for (_, wish) in ordered {
            for span in wishes.spans(wish) {
                let mut held = Vec::from_iter(
                    wish.pairs.iter().copied().filter(|&it| timetable.holds(it, span)),
                );
                let kept = match wish.demand {
                    Demand::AtMost(most) => most,
                    Demand::NoneOrAtLeast(least) if held.len() < least => 0,
                    Demand::AllOrNone if held.len() < wish.pairs.len() => 0,
                    _ => continue,
                };
                held.sort_by_key(|&it| {
                    (!market.fixed().contains(it), market.side(wish.side).locate(it))
                });
                for &pair in held.iter().skip(kept) {
                    timetable.remove(pair);
                    has_dropped = true;
                }
            }
        }
    }
    wishes.check(&timetable).is_ok().then_some(timetable)
}
