//! The factors with which a sum of the objectives ranks timetables as the objectives do in order.
//!
//! They only guide the search. Its results are compared by the objectives themselves.

use popular::best::Aim;

use crate::model::Model;
use crate::objective::Objective;

/// A difference in one objective outweighs so many pairs' weights in the next.
const OUTWEIGHS: f64 = 6.0;

/// Under `greedy` and `generous` the focus lies so many ranks further on. Most choices tie on any one
/// rank, and only a colder search tells them apart.
const RANKS_AHEAD: usize = 2;

/// So many ranks before the focus get factors of their own, and the earlier ones share the last.
const RANKS_TOLD_APART: usize = RANKS_AHEAD + 3;

/// The spread of weights is measured on about so many units.
const SAMPLE: usize = 500;

/// How far one pair moves an objective.
struct Spread {
    /// The least difference that there can be.
    least: f64,
    /// The usual one between two choices that a unit weighs against each other, unless none differ.
    usual: Option<f64>,
    largest: f64,
}

/// The factors, such that a usual difference is worth 1 in the objective in *focus*, on which the search works
/// hardest. That is the first from `open` on that grades the pairs, and that a good timetable with these
/// `values` does not meet perfectly. Those before it must hold, and those after it break its ties.
pub(crate) fn factors(
    model: &Model,
    objectives: &[Objective],
    open: usize,
    values: &[i128],
) -> Vec<f64> {
    let spreads = Vec::from_iter(objectives.iter().map(|objective| spread(model, objective)));
    let is_worth_the_focus = |&at: &usize| {
        let objective = &objectives[at];
        objective.grades() && spreads[at].usual.is_some() && objective.ceiling() != Some(values[at])
    };
    let is_of_one_aim = |a: usize, b: usize| objectives[a].aim == objectives[b].aim;
    let first = (open..objectives.len()).find(is_worth_the_focus).unwrap_or(objectives.len() - 1);
    let ahead = (first..objectives.len()).take(1 + RANKS_AHEAD);
    let focus = ahead.take_while(|&at| is_of_one_aim(at, first)).last().unwrap_or(first);

    let usual = |at: usize| spreads[at].usual.unwrap_or(1.0);
    let mut factors = vec![1.0 / usual(focus); objectives.len()];
    for at in focus + 1..objectives.len() {
        factors[at] = factors[at - 1] * usual(at - 1) / (OUTWEIGHS * spreads[at].largest);
    }
    for at in (0..focus).rev() {
        let is_far_rank = at + RANKS_TOLD_APART < focus && is_of_one_aim(at, at + 1);
        let ratio = OUTWEIGHS * spreads[at + 1].largest / spreads[at].least;
        factors[at] = factors[at + 1] * if is_far_rank { 1.0 } else { ratio };
    }
    factors
}

fn spread(model: &Model, objective: &Objective) -> Spread {
    match objective.aim {
        Aim::Ranks(_) | Aim::BothRanks | Aim::Weights => spread_of_weights(model, objective),
        Aim::Even(_) => {
            let steps = objective.gains.iter().flat_map(|gain| gain.steps.last());
            let largest = steps.map(|step| -step.0).max().unwrap_or(1) as f64;
            Spread { least: 2.0, usual: Some(2.0), largest }
        }
        _ => Spread { least: 1.0, usual: Some(1.0), largest: 1.0 },
    }
}

/// The usual difference is the mean step between a unit's five best weights, in the median unit.
fn spread_of_weights(model: &Model, objective: &Objective) -> Spread {
    let (mut steps, mut largest) = (Vec::new(), 1f64);
    for unit in (0..model.units.len()).step_by(1 + model.units.len() / SAMPLE) {
        let weight = |choice| objective.weight(model.pairs(choice)[0], 0) as f64;
        let mut weights = Vec::from_iter(model.choices(unit).map(weight));
        weights.sort_by(|a, b| b.total_cmp(a));
        weights.dedup();
        largest = weights.iter().fold(largest, |largest, weight| largest.max(weight.abs()));
        weights.truncate(5);
        if let [best, .., worst] = weights[..] {
            steps.push((best - worst) / (weights.len() - 1) as f64);
        }
    }
    steps.sort_by(f64::total_cmp);
    Spread { least: 1.0, usual: steps.get(steps.len() / 2).copied(), largest }
}
