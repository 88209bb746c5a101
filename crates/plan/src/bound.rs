//! A Lagrangian bound on the worth of every timetable.
//!
//! With a price on each shared row, every unit takes its best choices for itself and every row its
//! best count. No timetable is worth more than the sum, whatever the prices. The search's prices are a
//! good start, and subgradient steps improve them.

use popular::matroid_core::Stopped;

use crate::clock::Clock;
use crate::model::{Choice, Holdings};
use crate::worth::Worth;

const MOST_ROUNDS: usize = 300;

/// The choices that all rounds together may look at. There is always one round.
const MOST_STEPS: u64 = 5_000_000;

/// A unit whose best choices take more nodes than this to find gets a cruder bound.
const MOST_NODES: u64 = 5000;

/// The share of the sum that rounding could have lost, with much to spare.
const ROUNDING: f64 = 1e-10;

/// The share of its last direction that a step keeps, which damps the zigzag of plain subgradients.
const MOMENTUM: f64 = 0.6;

/// The most by which any timetable is worth more than these holdings, unless the time is up. It is not
/// lowered further once it is below what is `negligible`.
pub(crate) fn excess_over(
    holdings: &Holdings,
    worth: &Worth,
    mut prices: Vec<f64>,
    negligible: f64,
    clock: &mut Clock,
) -> Result<Option<f64>, Stopped> {
    let (model, reached) = (holdings.model, worth.total(holdings));
    let (mut least, mut pace, mut steps) = (None::<f64>, 0.5, 0);
    let mut direction = vec![0.0; prices.len()];
    for _ in 0..MOST_ROUNDS {
        // Below this a row would want no pair at all, and a lower price would only please the units.
        for (row, price) in prices.iter_mut().enumerate() {
            *price = price.max(-worth.steps_of_row(row).first().unwrap_or(&0.0));
        }
        let (mut wanted, mut sum) = (Holdings::empty(model), 0.0);
        for unit in 0..model.units.len() {
            let (earned, work) = choose_best(&mut wanted, unit, worth, &prices);
            (sum, steps) = (sum + earned, steps + work);
            if !clock.allows_more(work)? {
                return Ok(least);
            }
        }
        for (row, &price) in prices.iter().enumerate() {
            let (count, earned) = best_count(&wanted, row, worth, price);
            sum += earned;
            direction[row] = MOMENTUM * direction[row] + f64::from(wanted.count(row) - count);
        }

        let size = sum + reached.abs() + worth.coarsest * model.units.len() as f64;
        let excess = sum - reached + ROUNDING * size;
        if least.is_some_and(|least| excess >= least) {
            pace *= 0.9;
        }
        let gap = *least.insert(least.map_or(excess, |least| least.min(excess)));
        if gap < negligible || steps > MOST_STEPS {
            break;
        }
        // Polyak's step, which aims at what is reached.
        let step = pace * gap / direction.iter().map(|it| it * it).sum::<f64>().max(1.0);
        prices.iter_mut().zip(&direction).for_each(|(price, towards)| *price += step * towards);
    }
    Ok(least)
}

/// The count at which the row earns most, and what it earns. Of several, the nearest to what is wanted.
fn best_count(wanted: &Holdings, row: usize, worth: &Worth, price: f64) -> (i32, f64) {
    let (limits, steps) = (wanted.model.rows[row], worth.steps_of_row(row));
    let gaining = |is_taken: fn(f64) -> bool| match steps {
        [] => {
            if is_taken(price) {
                limits.most
            } else {
                0
            }
        }
        _ => steps.partition_point(|step| is_taken(step + price)) as i32,
    };
    let count = wanted.count(row).clamp(gaining(|gain| gain > 0.0), gaining(|gain| gain >= 0.0));
    (count, worth.of_change(row, 0, count) + price * f64::from(count))
}

/// Gives the unit its best choices at these prices, by branch and bound. Returns a bound on what they
/// gain, which is exact unless the nodes run out, and the steps.
fn choose_best(wanted: &mut Holdings, unit: usize, worth: &Worth, prices: &[f64]) -> (f64, u64) {
    let (model, mut looked_at) = (wanted.model, 0);
    let offer = |choice: Choice| {
        looked_at += 1;
        let paid = model.shared(choice).map(|entry| prices[entry.row] * f64::from(entry.pairs));
        let gain = worth.of(choice) - paid.sum::<f64>();
        (gain + worth.of_next_choice(unit, 0) > 0.0).then_some((gain, choice))
    };
    let mut offers = Vec::from_iter(model.choices(unit).filter_map(offer));
    offers.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    // Both the offers and the gains from the count fall, so the best are the next ones while they gain.
    let at_best = |next: usize, held: usize| {
        let seats = offers[next..].iter().zip(held..model.units[unit].room);
        let gains = seats.map(|(offer, held)| offer.0 + worth.of_next_choice(unit, held));
        gains.take_while(|&gain| gain > 0.0).sum::<f64>()
    };

    // Each offer that is taken, with the gain before it.
    let mut path = Vec::<(usize, f64)>::new();
    let (mut best, mut most) = (Vec::new(), 0.0);
    let (mut next, mut gain, mut nodes) = (0, 0.0, 0);
    loop {
        nodes += 1;
        if nodes < MOST_NODES && gain + at_best(next, path.len()) > most {
            let (offer, choice) = offers[next];
            if wanted.fits(choice) {
                wanted.take(choice);
                path.push((next, gain));
                gain += offer + worth.of_next_choice(unit, path.len() - 1);
                if gain > most {
                    (best, most) = (wanted.of(unit).to_vec(), gain);
                }
            }
            next += 1;
        } else if let Some((last, before)) = path.pop() {
            wanted.give_up(offers[last].1);
            (next, gain) = (last + 1, before);
        } else {
            break;
        }
    }
    best.into_iter().for_each(|choice| wanted.take(choice));
    (if nodes < MOST_NODES { most } else { at_best(0, 0) }, looked_at + nodes)
}
