//! The steps of solving, from the cheapest on. Each runs only while some objective is still open.

use std::time::Duration;

use popular::Side;
use popular::best::{Aim, Aims};
use popular::matroid_core::{AgentId, Budget, ElementSet};

use crate::bound::excess_over;
use crate::clock::Clock;
use crate::leader::{Leader, checked_best};
use crate::model::{Holdings, Model};
use crate::objective::Objective;
use crate::program;
use crate::relaxation::Relaxation;
use crate::search::{self, Found};
use crate::worth::Worth;
use crate::{Answer, Demand, Error, Optimality, Timetable, Wishes};

impl Wishes<'_> {
    /// The best matching for the aims that was found to meet the side constraints. It has passed
    /// [`check`](Self::check), and its certificate has passed too.
    ///
    /// The problem is NP-hard. The search ends by its own count of steps, which grows linearly with
    /// a large market. So the answer depends on the numbering of the agents and the pairs, and on nothing
    /// else, unless the `time` ends first. Then the best answer so far is certified and returned.
    ///
    /// # Errors
    /// [`Error::Contradiction`], [`Error::NoneFound`] and [`Error::NotLaminar`] are about the input.
    /// The end of the budget is [`popular::Error::Stopped`], and that of the time before any answer is [`Error::OutOfTime`].
    pub fn solve(
        &self,
        aims: Aims,
        proposer: Side,
        time: Duration,
        budget: &mut Budget,
    ) -> Result<(Answer, Optimality), Error> {
        let mut clock = Clock::new(time, budget);
        let relaxation = &Relaxation::new(*self)?;
        let objectives = &Objective::all(relaxation, aims);
        let relax = |budget: &mut Budget| checked_best(&relaxation.market, aims, proposer, budget);
        let relaxed = clock.while_there_is_time(relax)?.ok_or(Error::OutOfTime)?;
        // Certifying the answer is the same kind of work.
        clock.reserve_as_much_again();

        let mut leader = Leader::new(relaxation, objectives, aims, proposer, relaxed.matching());
        let spread = spread(*self, relaxed.matching());
        if self.check(&spread).is_ok() {
            leader.consider(spread.clone());
        }
        if leader.first_open().is_some() {
            let start = if aims.contains(Aim::Keep) { earlier_timetable(*self) } else { spread };
            improve(&mut leader, &start, &mut clock)?;
        }
        leader.finish(&mut clock)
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
        let reaches = |it: &Objective| it.value(timetable) == it.relaxed_value(bound.matching());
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
        let relaxation = Relaxation::new(*self)?;
        let objectives = Objective::all(&relaxation, aims);
        let deciding = objectives.iter().find(|it| it.value(a) != it.value(b));
        Ok(deciding.map(|it| (it.aim, it.value(a) > it.value(b))))
    }
}

fn spread(wishes: Wishes, pairs: &ElementSet) -> Timetable {
    let order = (0..wishes.market.side(Side::Left).agents().len()).map(AgentId::new);
    Timetable::spread(wishes.market, pairs, wishes.periods, order)
}

/// The fixed pairs and those to keep, in their earlier periods where those are known.
fn earlier_timetable(wishes: Wishes) -> Timetable {
    let mut undated = wishes.market.previous().union(wishes.market.fixed());
    let mut periods = vec![ElementSet::new(); wishes.periods];
    for (_, wish) in wishes.iter().filter(|(_, wish)| wish.demand == Demand::HeldBefore) {
        for period in wishes.spans(wish).flatten() {
            periods[period].extend(wish.pairs.iter().copied());
            wish.pairs.iter().for_each(|&pair| _ = undated.remove(pair));
        }
    }
    let others = spread(wishes, &undated);
    Timetable::new(periods.iter().zip(others.periods()).map(|(a, b)| a.union(b)).collect())
}

/// Mends the start, and then searches. The integer program follows the first run, whose answer saves it most of its nodes.
fn improve(leader: &mut Leader, start: &Timetable, clock: &mut Clock) -> Result<(), Error> {
    let Leader { relaxation, objectives, .. } = *leader;
    let model = &Model::new(relaxation, objectives)?;
    let mut factors = search::factors(model, objectives, 0, &leader.relaxed);
    let mut worth = Worth::new(model, &relaxation.market, objectives, &factors);

    let mut holdings = Holdings::near(model, start);
    search::mend(&mut holdings, &worth, clock)?;
    let mended = holdings.timetable();
    // Where mending has lost many pairs, its plan is not worth a solve.
    let is_promising = 100 * mended.pairs().len() >= 99 * start.pairs().len();
    if leader.consider(mended) && is_promising {
        leader.match_under_its_plan(clock)?;
    }

    for run in 0..search::runs(model) {
        let Some(open) = leader.first_open() else { break };
        if !clock.has_time()? {
            break;
        }
        if let Some(best) = leader.best.as_ref().filter(|_| run > 0) {
            factors = search::factors(model, objectives, open, &best.values);
            worth = Worth::new(model, &relaxation.market, objectives, &factors);
        }
        let Found { holdings, prices } = search::search(model, &worth, run, clock)?;
        let has_gained = leader.consider(holdings.timetable());
        if has_gained {
            leader.match_under_its_plan(clock)?;
        }
        if has_gained || run == 0 {
            bound_by_prices(leader, model, &factors, &prices, clock)?;
        }
        if run == 0 && program::is_small(relaxation) {
            program::settle(leader, clock)?;
        }
    }
    Ok(())
}

/// Bounds the open objectives in order, for as long as that settles them.
fn bound_by_prices(
    leader: &mut Leader,
    model: &Model,
    factors: &[f64],
    prices: &[f64],
    clock: &mut Clock,
) -> Result<(), Error> {
    let Leader { relaxation, objectives, .. } = *leader;
    while let (Some(at), Some(best)) = (leader.first_open(), &leader.best) {
        let factor = factors[at];
        if !clock.has_time()? || !factor.is_normal() {
            break;
        }
        // Without the later objectives, a timetable that is as good on the earlier ones can be worth
        // more only by this one.
        let worth = Worth::new(model, &relaxation.market, &objectives[..=at], factors);
        // For an objective that only counts pairs, the best prices are whole multiples of its factor.
        let whole = |price: f64| (price / factor).round() * factor;
        let start = prices.iter().map(|&it| if objectives[at].grades() { it } else { whole(it) });
        let holdings = Holdings::near(model, &best.timetable);
        if let Some(excess) = excess_over(&holdings, &worth, start.collect(), factor, clock)? {
            leader.bound(at, best.values[at].saturating_add((excess / factor) as i128));
        }
        if leader.first_open() == Some(at) {
            break;
        }
    }
    Ok(())
}
