//! The integer program: a 0/1 variable for each pair in each period, and for each place that may close.

use std::time::Duration;

use microlp::ComparisonOp::{Eq, Ge, Le};
use microlp::{
    ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, SolveOutcome,
    TerminationReason, Variable,
};
use popular::Side;
use popular::matroid_core::{Budget, Element, ElementSet, Matroid};

use crate::objective::Objective;
use crate::relaxation::{Relaxation, classes_of};
use crate::wish::Span;
use crate::{Demand, Error, Timetable, Wish, WishId};

/// The search pauses after so many nodes, to be watched. Pausing by the clock could change its path.
const NODES_AT_A_TIME: u64 = 20;

/// microlp keeps its promises while a row's coefficients are within this factor.
const WIDEST_SPREAD: u64 = 1_000_000;

type Terms = Vec<(Variable, f64)>;

/// The solver's share of the time, which it measures itself, and the caller's watch on it.
pub(crate) struct Clock<'a, 'b> {
    pub(crate) left: Duration,
    pub(crate) budget: &'a mut Budget<'b>,
}

/// How a search ended.
#[derive(Default)]
pub(crate) struct Found {
    pub(crate) timetable: Option<Timetable>,
    /// Whether there is nothing better, or nothing at all.
    pub(crate) is_final: bool,
    /// A value that nothing exceeds.
    pub(crate) bound: Option<i128>,
}

pub(crate) struct Program<'a> {
    relaxation: &'a Relaxation<'a>,
    problem: Problem,
    /// The variable of each pair in each period, pair by pair.
    pairs: Vec<Variable>,
    /// The value of a solution is the offset, and so much for each unit of the solver's.
    offset: i128,
    unit: i64,
}

/// The largest number that divides all the weights.
fn unit_of(objective: &Objective) -> Result<i64, Error> {
    let sizes = || objective.weights.iter().map(|weight| weight.2.unsigned_abs());
    let divisor = |mut a: u64, mut b: u64| {
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let unit = sizes().fold(0, divisor).max(1);
    let fits = sizes().all(|size| size / unit <= WIDEST_SPREAD);
    i64::try_from(unit).ok().filter(|_| fits).ok_or(Error::Weights)
}

impl<'a> Program<'a> {
    /// The matchings of the market, and what to maximise over them.
    fn of_market(relaxation: &'a Relaxation, objective: Option<&Objective>) -> Result<Self, Error> {
        let (market, periods) = (relaxation.wishes.market, relaxation.wishes.periods);
        let unit = objective.map_or(Ok(1), unit_of)?;
        let mut weights = vec![0.0; market.size() * periods];
        for &(pair, span, weight) in objective.iter().flat_map(|it| &it.weights) {
            for period in span.map_or(0..periods, |at| at..at + 1) {
                weights[pair.index() * periods + period] = (weight / unit) as f64;
            }
        }
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let pairs = weights.into_iter().map(|weight| problem.add_binary_var(weight)).collect();
        let offset = objective.map_or(0, |it| it.offset);
        let mut this = Self { relaxation, problem, pairs, offset, unit };

        for pair in Element::all(market.size()) {
            match market.fixed().contains(pair) {
                true => this.row(this.sum(&[pair], None), Eq, 1),
                false => this.limit(&[pair], None, 1),
            }
        }
        for side in Side::BOTH {
            for agent in market.side(side).agents() {
                for (members, most) in classes_of(agent, side)? {
                    let pairs = members.iter().map(|position| agent.list()[position.index()]);
                    this.limit(&Vec::from_iter(pairs), None, most);
                }
                for period in (0..periods).filter(|_| side == Side::Left && periods > 1) {
                    this.limit(agent.list(), Some(period), 1);
                }
            }
        }
        if let Some(objective) = objective {
            this.gains(objective, 1.0);
        }
        Ok(this)
    }

    /// The timetables that meet the side constraints, and reach each earlier value.
    pub(crate) fn new(
        relaxation: &'a Relaxation,
        reached: &[(&Objective, i128)],
        objective: &Objective,
    ) -> Result<Self, Error> {
        let mut this = Self::of_market(relaxation, Some(objective))?;
        relaxation.ordered.iter().for_each(|(_, wish)| this.wish(wish, None));
        for &(earlier, value) in reached {
            let (unit, mut terms) = (unit_of(earlier)?, this.gains(earlier, 0.0));
            for &(pair, span, weight) in &earlier.weights {
                terms.extend(
                    this.sum(&[pair], span).iter().map(|it| (it.0, (weight / unit) as f64)),
                );
            }
            this.row(terms, Ge, (value - earlier.offset) / i128::from(unit));
        }
        Ok(this)
    }

    /// Few side constraints without which some matching has the fixed pairs, unless time runs out first.
    pub(crate) fn contradiction(
        relaxation: &'a Relaxation,
        clock: &mut Clock,
    ) -> Result<Vec<WishId>, Error> {
        let (mut this, mut waivers) = (Self::of_market(relaxation, None)?, Vec::new());
        for &(id, wish) in &relaxation.ordered {
            waivers.push((id, this.problem.add_binary_var(-1.0)));
            this.wish(wish, waivers.last().map(|waiver| waiver.1));
        }
        let outcome = this.search(SolveOptions::default(), None, clock)?;
        let solution = outcome.as_ref().and_then(SolveOutcome::solution);
        waivers.retain(|waiver| solution.is_some_and(|found| found.var_value(waiver.1) > 0.5));
        Ok(waivers.into_iter().map(|waiver| waiver.0).collect())
    }

    /// In increasing order, so that the order in which pairs were written reaches no row.
    fn sum(&self, pairs: &[Element], span: Span) -> Terms {
        let periods = self.relaxation.wishes.periods;
        let own = |pair: &Element| {
            let all = &self.pairs[pair.index() * periods..][..periods];
            span.map_or(all, |at| &all[at..=at])
        };
        let mut terms = Vec::from_iter(pairs.iter().flat_map(own).map(|&variable| (variable, 1.0)));
        terms.sort_by_key(|term| term.0);
        terms
    }

    fn row(&mut self, terms: Terms, comparison: ComparisonOp, bound: i128) {
        self.problem.add_constraint(terms, comparison, bound as f64);
    }

    fn limit(&mut self, pairs: &[Element], span: Span, most: usize) {
        let terms = self.sum(pairs, span);
        if terms.len() > most {
            self.row(terms, Le, most as i128);
        }
    }

    /// Splits each count into its steps, with this share of their gains in the objective. Returns the gains.
    fn gains(&mut self, objective: &Objective, share: f64) -> Terms {
        let mut gains = Terms::new();
        for gain in &objective.gains {
            let mut count = self.sum(&gain.pairs, gain.span);
            for &(each, length) in gain.steps.iter().filter(|step| step.1 > 0) {
                let step = self.problem.add_integer_var(share * each as f64, (0, length as i32));
                count.push((step, -1.0));
                gains.extend((each != 0).then_some((step, each as f64)));
            }
            self.row(count, Eq, 0);
        }
        gains
    }

    /// The rows of a side constraint, which hold unless any `waiver` is 1.
    fn wish(&mut self, wish: &Wish, waiver: Option<Variable>) {
        let slack = wish.pairs.len() as f64;
        for span in self.relaxation.wishes.spans(wish) {
            let held = self.sum(&wish.pairs, span);
            let least = match wish.demand {
                Demand::AtMost(most) if most < held.len() => {
                    let waived = waiver.map(|waiver| (waiver, -slack));
                    self.row(held.into_iter().chain(waived).collect(), Le, most as i128);
                    continue;
                }
                Demand::NoneOrAtLeast(least) => least.min(wish.pairs.len() + 1) as f64,
                Demand::AllOrNone => slack,
                _ => continue,
            };
            let runs = self.problem.add_binary_var(0.0);
            for &pair in &held {
                self.row(vec![pair, (runs, -1.0)], Le, 0);
            }
            let waived = waiver.map(|waiver| (waiver, least));
            self.row(held.iter().copied().chain([(runs, -least)]).chain(waived).collect(), Ge, 0);
            // This follows in whole numbers, and keeps a fraction of a place from having all its seats.
            let seats = self.seats(wish);
            if waiver.is_none() && seats < held.len() {
                self.row(held.into_iter().chain([(runs, -(seats as f64))]).collect(), Le, 0);
            }
        }
    }

    /// A number of the side constraint's pairs that no period exceeds. The relaxation has each period's seats.
    fn seats(&self, wish: &Wish) -> usize {
        let Relaxation { market, ordered, wishes, .. } = self.relaxation;
        let pairs = ElementSet::from_iter(&wish.pairs);
        let limit_around = |&(_, other): &(WishId, &Wish)| match other.demand {
            Demand::AtMost(most) if wishes.periods > 1 && other.side == Side::Right => {
                let is_around = other.periods & wish.periods == wish.periods
                    && wishes.owner(other) == wishes.owner(wish)
                    && pairs.is_subset(&ElementSet::from_iter(&other.pairs));
                is_around.then_some(most)
            }
            _ => None,
        };
        ordered
            .iter()
            .filter_map(limit_around)
            .fold(market.side(Side::Right).rank_of(&pairs), usize::min)
    }

    /// Maximises, from any timetable that is known, unless so many nodes bring no solution.
    pub(crate) fn maximise(
        &self,
        start: Option<&Timetable>,
        patience: Option<u64>,
        clock: &mut Clock,
    ) -> Result<Found, Error> {
        let mut options = SolveOptions::default();
        options.warm_start = start.map(|start| {
            let hint =
                |(pair, period, variable)| (variable, start.holds(pair, Some(period)).into());
            self.variables().map(hint).collect()
        });
        let Some(outcome) = self.search(options, patience, clock)? else {
            return Ok(Found { is_final: true, ..Found::default() });
        };
        let timetable = outcome.solution().map(|solution| {
            let mut periods = vec![ElementSet::new(); self.relaxation.wishes.periods];
            for (pair, period, _) in self.variables().filter(|it| solution.var_value(it.2) > 0.5) {
                periods[period].insert(pair);
            }
            Timetable::new(periods)
        });
        // Values are whole, and a bound may lie a rounding error below one.
        let value =
            |bound: f64| self.offset + i128::from(self.unit) * (bound + 1e-3).floor() as i128;
        let bound = outcome.stats().best_bound.filter(|bound| bound.is_finite()).map(value);
        Ok(Found { timetable, is_final: outcome.is_optimal(), bound })
    }

    fn variables(&self) -> impl Iterator<Item = (Element, usize, Variable)> {
        let periods = self.relaxation.wishes.periods;
        let numbered = self.pairs.iter().enumerate();
        numbered.map(move |(at, &variable)| (Element::new(at / periods), at % periods, variable))
    }

    /// `None` if there is no solution.
    fn search(
        &self,
        mut options: SolveOptions,
        patience: Option<u64>,
        clock: &mut Clock,
    ) -> Result<Option<SolveOutcome>, Error> {
        let (time, mut pivots) = (clock.left, 0);
        (options.node_limit, options.time_limit) = (Some(NODES_AT_A_TIME), Some(time));
        let mut step = self.problem.solve_with(options);
        loop {
            let outcome = match step {
                Err(microlp::Error::Infeasible) => return Ok(None),
                step => step.map_err(|error| Error::Solver(error.to_string()))?,
            };
            let stats = outcome.stats();
            clock.left = time.saturating_sub(stats.elapsed);
            clock.budget.spend(stats.lp_iterations.saturating_sub(pivots))?;
            pivots = stats.lp_iterations;
            let has_paused = outcome.termination_reason() == TerminationReason::NodeLimit;
            let gives_up = outcome.solution().is_none()
                && patience.is_some_and(|most| stats.nodes_solved >= most);
            if !has_paused || gives_up {
                return Ok(Some(outcome));
            }
            let mut more = ResumeOptions::default();
            (more.node_limit, more.time_limit) = (Some(NODES_AT_A_TIME), Some(clock.left));
            step = outcome.resume_with(more);
        }
    }
}
