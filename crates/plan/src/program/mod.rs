//! Proving a small round with microlp, which works in floating point.
//!
//! Its word counts for a bound only where its tolerances cannot hide a whole unit, and its timetables
//! count only once they have passed our check. If it fails, the search's answer stands.

mod rows;

use microlp::{ResumeOptions, Solution, SolveOptions, SolveOutcome, TerminationReason};
use popular::matroid_core::{ElementSet, Stopped};
use rows::Program;

use crate::clock::Clock;
use crate::leader::Leader;
use crate::relaxation::Relaxation;
use crate::{Error, Timetable, WishId};

/// Only the clock can end the first relaxation. With so many variables it takes about a second.
const MOST_VARIABLES: usize = 6000;

/// The work of all programs together, as pivots times the size of the program.
const MOST_WORK: u64 = 160_000_000;

/// The search pauses after so many nodes, to be watched. Pausing by the clock could change its path.
const NODES_AT_A_TIME: u64 = 4;

/// The least tolerance that microlp takes, and its usual one.
const TOLERANCES: [f64; 2] = [1e-10, 1e-7];

/// The share of a unit that each of the tolerances may hide.
const MARGIN: f64 = 0.1;

pub(crate) fn is_small(relaxation: &Relaxation) -> bool {
    relaxation.market.size().saturating_mul(relaxation.wishes.periods) <= MOST_VARIABLES
}

/// Optimises the open objectives in order. Each may use half of the work that is left. One that stays
/// unproved is held at its value, so that the later ones are still improved.
pub(crate) fn settle(leader: &mut Leader, clock: &mut Clock) -> Result<(), Error> {
    let Leader { relaxation, objectives, .. } = *leader;
    let (mut work_left, mut next) = (MOST_WORK, leader.first_open());
    while let Some(at) = next.filter(|&at| at < objectives.len() && work_left > 0) {
        if !clock.has_time()? {
            break;
        }
        let held = leader.best.as_ref().map_or(Vec::new(), |best| best.values[..at].to_vec());
        let reached = objectives.iter().zip(held.iter().copied());
        let program = Program::new(relaxation, reached, &objectives[at])?;
        let start = leader.best.as_ref().map(|best| &best.timetable);
        match run(&program, start, work_left / 2, clock)? {
            Ok(outcome) => {
                work_left = work_left.saturating_sub(work_of(&program, &outcome));
                learn_from(&program, &outcome, &held, leader, clock)?;
            }
            Err(microlp::Error::Infeasible) if leader.best.is_none() => {
                return Err(Error::Contradiction(contradiction(relaxation, clock)?));
            }
            Err(_) => work_left /= 2,
        }
        next = leader.best.as_ref().and(leader.first_open()).map(|open| open.max(at + 1));
    }
    Ok(())
}

/// Passes on the solver's timetable and its bound, for the objective that follows those `held`.
fn learn_from(
    program: &Program,
    outcome: &SolveOutcome,
    held: &[i128],
    leader: &mut Leader,
    clock: &mut Clock,
) -> Result<(), Error> {
    let (at, mut is_as_claimed) = (held.len(), true);
    if let Some(solution) = outcome.solution() {
        let timetable = timetable(program, solution);
        if program.relaxation.wishes.check(&timetable).is_err() {
            return Ok(());
        }
        // A solution that only seemed so good may have pruned better ones.
        let values = leader.values_of(&timetable);
        is_as_claimed = values[..at] == *held && values[at] == value(program, solution.objective());
        if leader.consider(timetable) {
            leader.match_under_its_plan(clock)?;
        }
    }
    if let Some(bound) = bound(program, outcome)
        && is_as_claimed
        && leader.first_open() == Some(at)
    {
        leader.bound(at, bound);
    }
    Ok(())
}

/// Few side constraints without which some matching has the fixed pairs, or none if the solver finds none.
fn contradiction(relaxation: &Relaxation, clock: &mut Clock) -> Result<Vec<WishId>, Error> {
    let (program, mut waivers) = Program::with_waivers(relaxation)?;
    let outcome = run(&program, None, MOST_WORK, clock)?.ok();
    let solution = outcome.as_ref().and_then(SolveOutcome::solution);
    waivers.retain(|waiver| solution.is_some_and(|found| found.var_value(waiver.1) > 0.5));
    Ok(waivers.into_iter().map(|waiver| waiver.0).collect())
}

fn run(
    program: &Program,
    start: Option<&Timetable>,
    most_work: u64,
    clock: &mut Clock,
) -> Result<Result<SolveOutcome, microlp::Error>, Stopped> {
    let mut options = SolveOptions::default();
    let tolerance = (MARGIN / program.leverage).clamp(TOLERANCES[0], TOLERANCES[1]);
    (options.int_tol, options.tolerances.feasibility) = (tolerance, tolerance);
    options.tolerances.prune_epsilon =
        options.tolerances.prune_epsilon.min(MARGIN / program.leverage);
    (options.node_limit, options.time_limit) = (Some(NODES_AT_A_TIME), clock.left());
    options.warm_start = start.map(|start| {
        let hint = |(pair, period, variable)| (variable, start.holds(pair, Some(period)).into());
        program.variables().map(hint).collect()
    });
    let (mut step, mut counted) = (program.problem.solve_with(options), 0);
    while let Ok(outcome) = &step {
        let work = work_of(program, outcome);
        clock.allows_more(work - std::mem::replace(&mut counted, work))?;
        let has_paused = outcome.termination_reason() == TerminationReason::NodeLimit;
        if outcome.is_optimal() || !clock.has_time()? || !has_paused || work > most_work {
            break;
        }
        let mut more = ResumeOptions::default();
        (more.node_limit, more.time_limit) = (Some(NODES_AT_A_TIME), clock.left());
        step = step.and_then(|outcome| outcome.resume_with(more));
    }
    Ok(step)
}

/// Setting a program up costs about as much as ten pivots.
fn work_of(program: &Program, outcome: &SolveOutcome) -> u64 {
    let stats = outcome.stats();
    (10 + stats.lp_iterations + stats.nodes_solved) * program.size
}

fn timetable(program: &Program, solution: &Solution) -> Timetable {
    let mut periods = vec![ElementSet::new(); program.relaxation.wishes.periods];
    for (pair, period, _) in program.variables().filter(|it| solution.var_value(it.2) > 0.5) {
        periods[period].insert(pair);
    }
    Timetable::new(periods)
}

/// The whole value that the solver means, which may lie a few margins above its own.
fn value(program: &Program, solvers: f64) -> i128 {
    program.offset + program.unit * (solvers + 4.0 * MARGIN).floor() as i128
}

/// A value that no timetable exceeds, if the solver has one and can be trusted.
fn bound(program: &Program, outcome: &SolveOutcome) -> Option<i128> {
    let is_trusted = program.leverage * TOLERANCES[0] <= MARGIN;
    let solvers = match outcome.solution() {
        Some(solution) if outcome.is_optimal() => solution.objective(),
        _ => outcome.stats().best_bound?,
    };
    (is_trusted && solvers.is_finite()).then(|| value(program, solvers))
}
