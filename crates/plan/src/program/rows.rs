//! The integer program: a 0/1 variable for each pair in each period, and for each place that may close.

use microlp::ComparisonOp::{Eq, Ge, Le};
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use popular::matroid_core::Element;

use crate::limits::Limit;
use crate::objective::Objective;
use crate::relaxation::Relaxation;
use crate::wish::{Span, spans};
use crate::{Demand, Error, WishId};

type Terms = Vec<(Variable, f64)>;

pub(super) struct Program<'a> {
    pub(super) relaxation: &'a Relaxation<'a>,
    pub(super) problem: Problem,
    /// The variable of each pair in each period, pair by pair.
    pairs: Vec<Variable>,
    /// For each of those, the variable that says whether its place runs, if that may close.
    runs: Vec<Option<Variable>>,
    /// The value of a solution is the offset, and so much for each unit of the solver's.
    pub(super) offset: i128,
    pub(super) unit: i128,
    /// The largest sum of the coefficients' sizes in the objective or in a row. An error in every
    /// variable moves none of them by more than so many times that error.
    pub(super) leverage: f64,
    /// The number of coefficients in the rows.
    pub(super) size: u64,
}

/// An objective's weight for each variable of a pair, in the largest unit that divides them all.
fn weights_of(relaxation: &Relaxation, objective: &Objective) -> (Vec<f64>, i128) {
    let periods = 0..relaxation.wishes.periods;
    let of_pair = |pair| periods.clone().map(move |at| i128::from(objective.weight(pair, at)));
    let weights = Vec::from_iter(Element::all(relaxation.market.size()).flat_map(of_pair));
    let divisor = |mut a: i128, mut b: i128| {
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let unit = weights.iter().map(|weight| weight.abs()).fold(0, divisor).max(1);
    (weights.into_iter().map(|weight| (weight / unit) as f64).collect(), unit)
}

impl<'a> Program<'a> {
    /// The timetables that meet the side constraints, with these weights to maximise. With `waivers`,
    /// each side constraint gets a variable that waives it at a cost of 1.
    fn of_timetables(
        relaxation: &'a Relaxation,
        weights: Vec<f64>,
        mut waivers: Option<&mut Vec<(WishId, Variable)>>,
    ) -> Result<Self, Error> {
        let Relaxation { wishes, ordered, .. } = relaxation;
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let (leverage, runs) = (weights.iter().map(|it| it.abs()).sum(), vec![None; weights.len()]);
        let pairs = weights.into_iter().map(|weight| problem.add_binary_var(weight)).collect();
        let mut this =
            Self { relaxation, problem, pairs, runs, offset: 0, unit: 1, leverage, size: 0 };

        let mut limits =
            Vec::from_iter(Limit::of_market(*wishes)?.into_iter().map(|it| (it, None)));
        for &(id, wish) in ordered {
            let waiver =
                waivers.as_mut().map(|all| all.push_mut((id, this.problem.add_binary_var(-1.0))).1);
            limits.extend(Limit::of_wish(*wishes, wish).map(|limit| (limit, waiver)));
        }
        // The limits within a place that may close refer to whether it runs, and so come last.
        limits.sort_by_key(|(limit, _)| matches!(limit.demand, Demand::AtMost(_)));
        for (Limit { pairs, demand, in_each_of, .. }, waiver) in limits {
            for held in Vec::from_iter(spans(in_each_of).map(|span| this.positions(&pairs, span))) {
                match demand {
                    Demand::AtMost(most) => this.at_most(&held, most, waiver),
                    Demand::NoneOrAtLeast(least) => {
                        let runs = this.none_or_at_least(&held, least, waiver);
                        held.iter().for_each(|&at| this.runs[at] = Some(runs));
                    }
                    Demand::AllOrNone => _ = this.none_or_at_least(&held, held.len(), waiver),
                    Demand::AtLeast(_) | Demand::HeldBefore => {}
                }
            }
        }
        for pair in Element::all(wishes.market.size()) {
            let held = this.positions(&[pair], None);
            match wishes.market.fixed().contains(pair) {
                true => this.row(this.sum(&held), Eq, 1),
                false => this.at_most(&held, 1, None),
            }
        }
        Ok(this)
    }

    /// The timetables that meet the side constraints and reach each earlier value, and what to maximise.
    pub(super) fn new(
        relaxation: &'a Relaxation,
        reached: impl Iterator<Item = (&'a Objective<'a>, i128)>,
        objective: &Objective,
    ) -> Result<Self, Error> {
        let (weights, unit) = weights_of(relaxation, objective);
        let mut this = Self::of_timetables(relaxation, weights, None)?;
        (this.offset, this.unit) = (objective.offset, unit);
        let gains = this.gains(objective, 1.0);
        this.leverage += gains.iter().map(|term| term.1.abs()).sum::<f64>();
        for (earlier, value) in reached {
            let (weights, unit) = weights_of(relaxation, earlier);
            let mut terms = this.gains(earlier, 0.0);
            terms.extend(this.pairs.iter().copied().zip(weights).filter(|term| term.1 != 0.0));
            this.row(terms, Ge, (value - earlier.offset) / unit);
        }
        Ok(this)
    }

    /// The fewest side constraints to waive, so that some matching has the fixed pairs. Each has a variable.
    pub(super) fn with_waivers(
        relaxation: &'a Relaxation,
    ) -> Result<(Self, Vec<(WishId, Variable)>), Error> {
        let no_weights = vec![0.0; relaxation.market.size() * relaxation.wishes.periods];
        let mut waivers = Vec::new();
        Ok((Self::of_timetables(relaxation, no_weights, Some(&mut waivers))?, waivers))
    }

    /// Each pair in each period, with its variable.
    pub(super) fn variables(&self) -> impl Iterator<Item = (Element, usize, Variable)> {
        let periods = self.relaxation.wishes.periods;
        let numbered = self.pairs.iter().enumerate();
        numbered.map(move |(at, &variable)| (Element::new(at / periods), at % periods, variable))
    }

    /// Where the variables of these pairs stand. They are sorted, so that the order in which the pairs were written has no say.
    fn positions(&self, pairs: &[Element], span: Span) -> Vec<usize> {
        let periods = self.relaxation.wishes.periods;
        let of_pair = |pair: &Element| {
            let first = pair.index() * periods;
            span.map_or(first..first + periods, |at| first + at..first + at + 1)
        };
        let mut positions = Vec::from_iter(pairs.iter().flat_map(of_pair));
        positions.sort_unstable();
        positions
    }

    fn sum(&self, positions: &[usize]) -> Terms {
        positions.iter().map(|&at| (self.pairs[at], 1.0)).collect()
    }

    fn row(&mut self, terms: Terms, comparison: ComparisonOp, bound: i128) {
        self.leverage = self.leverage.max(terms.iter().map(|term| term.1.abs()).sum());
        self.size += terms.len() as u64;
        self.problem.add_constraint(terms, comparison, bound as f64);
    }

    /// Bounds a sum that is 0 unless one of these pairs is held. If they are all at one place that may close,
    /// the bound shrinks with the fraction of it that runs. That makes the relaxation far tighter.
    fn bound(&mut self, mut terms: Terms, most: usize, held: &[usize]) {
        let runs = held.first().and_then(|&first| self.runs[first]);
        match runs.filter(|_| held.iter().all(|&at| self.runs[at] == runs)) {
            Some(runs) => {
                terms.push((runs, -(most as f64)));
                self.row(terms, Le, 0);
            }
            None => self.row(terms, Le, most as i128),
        }
    }

    fn at_most(&mut self, held: &[usize], most: usize, waiver: Option<Variable>) {
        if most < held.len() {
            let mut terms = self.sum(held);
            terms.extend(waiver.map(|waiver| (waiver, -(held.len() as f64))));
            self.bound(terms, most, held);
        }
    }

    /// Returns the variable that says whether any are held.
    fn none_or_at_least(
        &mut self,
        held: &[usize],
        least: usize,
        waiver: Option<Variable>,
    ) -> Variable {
        let (runs, least) = (self.problem.add_binary_var(0.0), least.min(held.len() + 1) as f64);
        for &at in held {
            self.row(vec![(self.pairs[at], 1.0), (runs, -1.0)], Le, 0);
        }
        let mut terms = self.sum(held);
        terms.push((runs, -least));
        terms.extend(waiver.map(|waiver| (waiver, least)));
        self.row(terms, Ge, 0);
        runs
    }

    /// Splits each count into its steps, with this share of their gains in the objective. Returns the gains.
    fn gains(&mut self, objective: &Objective, share: f64) -> Terms {
        let mut gains = Terms::new();
        for gain in &objective.gains {
            let held = self.positions(gain.pairs, gain.span);
            let mut count = self.sum(&held);
            for &(each, length) in gain.steps.iter().filter(|step| step.1 > 0) {
                let step = self.problem.add_integer_var(share * each as f64, (0.0, length as f64));
                self.bound(vec![(step, 1.0)], length, &held);
                count.push((step, -1.0));
                gains.extend((each != 0).then_some((step, each as f64)));
            }
            self.row(count, Eq, 0);
        }
        gains
    }
}
