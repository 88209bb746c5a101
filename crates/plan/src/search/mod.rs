//! The search for a good timetable: annealing with prices, and then chains of exchanges.
//!
//! It proves nothing. It counts its own steps, and only + − × ÷ and comparisons touch a float, so it
//! ends with the same timetable on every machine.
//!
//! A run has three parts. The *descent* starts as hot as the most important aim is large, and cools
//! quickly, so that prices of every size are found in a few sweeps each. The *annealing* cools slowly
//! at the scale of the aim in focus, while the rows grow stiff. The *hardening* stiffens only the rows
//! that are still broken, until none is.

mod annealer;
mod chains;
mod factors;
mod mend;
mod price;
mod random;
mod shortlists;

use annealer::{Annealer, Climate, Length};
pub(crate) use factors::factors;
use popular::matroid_core::Stopped;
use random::Random;
use shortlists::Shortlists;

use crate::clock::Clock;
use crate::model::{Holdings, Model};
use crate::worth::Worth;

/// The end of the descent. Each stage before it is hotter and stiffer by one factor.
const DESCENT: Climate = Climate { heat: 0.22, stiffness: 0.25, pace: 1.0 };
const DESCENT_FACTOR: f64 = 0.8;
/// With fewer sweeps in a stage, prices stay far too high.
const DESCENT_SWEEPS: u64 = 4;

/// The start of the annealing, and how it changes from stage to stage.
const ANNEALING: Climate = Climate { heat: 0.22, stiffness: 0.025, pace: 0.2 };
const COOLING: f64 = 0.98;
const STIFFENING: f64 = 1.066;
const STAGES: u32 = 50;
const STAGES_OF_TIME_FOR_THE_END: u32 = 10;
/// By this stage the prices have settled, and stiffness has not yet made them noisy.
const STAGE_OF_THE_BEST_PRICES: u32 = 15;

const HARDENING: f64 = 1.2;
const MOST_HARDENING_SWEEPS: u64 = 200;

/// The steps of the annealing in one run: quadratic in the seats of a small round, and linear in those
/// of a large one. Eight times as many gained less than 0.1%.
fn steps_of_a_run(model: &Model) -> u64 {
    let seats = model.units.iter().map(|unit| unit.room as u64).sum::<u64>();
    seats.saturating_mul(500 * seats).min(8_000_000 + 3000 * seats)
}

/// How many runs a round gets. Where they are cheap, several find better sets of places to close than one long run.
pub(crate) fn runs(model: &Model) -> u64 {
    let setting_up = 40 * model.size() as u64;
    (60_000_000 / (steps_of_a_run(model) + setting_up + 1)).clamp(1, 8)
}

/// Holdings that keep every row, and prices under which the rows were nearly kept.
pub(crate) struct Found<'a> {
    pub(crate) holdings: Holdings<'a>,
    pub(crate) prices: Vec<f64>,
}

/// One run from nothing. If the time ends, it mends what it has.
pub(crate) fn search<'a>(
    model: &'a Model,
    worth: &'a Worth<'a>,
    seed: u64,
    clock: &mut Clock,
) -> Result<Found<'a>, Stopped> {
    let (steps, mut annealer) = (steps_of_a_run(model), Annealer::new(model, worth, seed));

    let scales = std::iter::successors(Some(worth.coarsest), |scale| Some(scale * DESCENT_FACTOR));
    let scales = Vec::from_iter(scales.take_while(|&scale| scale > 1.0));
    for (stage, &scale) in scales.iter().enumerate() {
        let (heat, stiffness) = (DESCENT.heat * scale, DESCENT.stiffness * scale);
        let length = Length {
            sweeps: DESCENT_SWEEPS,
            steps: steps / 7 / scales.len() as u64,
            parts_of_the_time: (scales.len() - stage) as u32 + STAGES,
        };
        annealer.stage(Climate { heat, stiffness, ..DESCENT }, length, clock)?;
    }

    let (mut climate, mut prices) = (ANNEALING, Vec::new());
    for stage in 0..STAGES {
        let parts_of_the_time = STAGES - stage + STAGES_OF_TIME_FOR_THE_END;
        let length = Length { sweeps: 1, steps: steps / u64::from(STAGES), parts_of_the_time };
        annealer.stage(climate, length, clock)?;
        climate.heat *= COOLING;
        climate.stiffness *= STIFFENING;
        if stage == STAGE_OF_THE_BEST_PRICES {
            prices = annealer.prices();
        }
    }

    for _ in 0..MOST_HARDENING_SWEEPS {
        if clock.is_up() || annealer.stiffen_broken_rows(HARDENING) == 0 {
            break;
        }
        annealer.watched_sweep(clock)?;
    }

    let (mut holdings, shortlists) = annealer.finish();
    mend::mend(&mut holdings, worth, &shortlists, steps / 2, clock)?;
    Ok(Found { holdings, prices })
}

/// Makes holdings that no run has led to keep every row, and improves them by chains alone.
pub(crate) fn mend<'a>(
    holdings: &mut Holdings<'a>,
    worth: &Worth<'a>,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let (model, mut random) = (holdings.model, Random::new(0));
    let mut shortlists = Shortlists::new(model, worth, &mut random);
    shortlists.renew(holdings, |choice| worth.of(choice), 0.0, &mut random);
    mend::mend(holdings, worth, &shortlists, steps_of_a_run(model) / 20, clock)
}
