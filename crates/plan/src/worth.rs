//! The objectives as one number: their sum, with a factor for each.

use popular::Market;
use popular::Side;
use popular::best::Aim;
use popular::matroid_core::Element;

use crate::model::{Choice, GainId, Holdings, Model};
use crate::objective::Objective;

/// What choices and counts are worth.
pub(crate) struct Worth<'a> {
    model: &'a Model,
    of_choices: Vec<f64>,
    /// For each shared row, what its first pair is worth, its second, and so on. Empty if nothing.
    of_rows: Vec<Vec<f64>>,
    /// The same for each unit and its choices.
    of_units: Vec<Vec<f64>>,
    /// The most that one pair is worth or costs, apart from being fixed.
    pub(crate) coarsest: f64,
}

impl<'a> Worth<'a> {
    /// The worth under the first of the model's objectives, or all of them.
    pub(crate) fn new(
        model: &'a Model,
        market: &Market,
        objectives: &[Objective],
        factors: &[f64],
    ) -> Self {
        // However many ranks have an objective, a pair counts only for that of its own.
        let (mut of_ranks, mut others) = (Vec::new(), Vec::new());
        for (objective, &factor) in objectives.iter().zip(factors) {
            match objective.rank {
                Some(rank) => {
                    of_ranks.resize(of_ranks.len().max(rank + 1), 0.0);
                    of_ranks[rank] += if objective.aim == Aim::Greedy { factor } else { -factor };
                }
                None => others.push((objective, factor)),
            }
        }
        let of_pair = |pair: Element, period| {
            let weighed = others.iter().map(|(it, factor)| factor * it.weight(pair, period) as f64);
            weighed.sum::<f64>() + of_ranks.get(market.rank(Side::Left, pair)).unwrap_or(&0.0)
        };
        let (mut of_choices, mut coarsest) = (vec![0.0; model.size()], 0f64);
        for choice in (0..model.units.len()).flat_map(|unit| model.choices(unit)) {
            for &pair in model.pairs(choice) {
                let worth = of_pair(pair, choice.period());
                of_choices[model.index(choice)] += worth;
                coarsest = coarsest.max(worth.abs());
            }
        }

        let mut add = |table: &mut Vec<f64>, length: usize, id: GainId| {
            table.resize(length, 0.0);
            let gain = &objectives[id.objective].gains[id.gain];
            // No matching has a count beyond the gain's steps, and the last step goes on there.
            let (mut steps, mut step) = (gain.each(), 0);
            for worth in table {
                step = steps.next().unwrap_or(step);
                *worth += factors[id.objective] * step as f64;
                coarsest = coarsest.max(worth.abs());
            }
        };
        let is_counted = |(_, id): &&(usize, GainId)| id.objective < objectives.len();
        let mut of_rows = vec![Vec::new(); model.shared_rows];
        for &(row, id) in model.row_gains.iter().filter(is_counted) {
            add(&mut of_rows[row], model.rows[row].most as usize, id);
        }
        let mut of_units = vec![Vec::new(); model.units.len()];
        for &(unit, id) in model.unit_gains.iter().filter(is_counted) {
            add(&mut of_units[unit], model.units[unit].room, id);
        }
        Self { model, of_choices, of_rows, of_units, coarsest }.favouring_fixed_pairs(market)
    }

    /// Makes each fixed pair worth more than a search would ever trade it for.
    fn favouring_fixed_pairs(mut self, market: &Market) -> Self {
        let (model, bonus) = (self.model, 1000.0 * self.coarsest.max(1.0));
        if !market.fixed().is_empty() {
            for choice in (0..model.units.len()).flat_map(|unit| model.choices(unit)) {
                let fixed = model.pairs(choice).iter().filter(|&&it| market.fixed().contains(it));
                self.of_choices[model.index(choice)] += bonus * fixed.count() as f64;
            }
        }
        self
    }

    #[inline]
    pub(crate) fn of(&self, choice: Choice) -> f64 {
        self.of_choices[self.model.index(choice)]
    }

    /// The worth of holdings that keep every row.
    pub(crate) fn total(&self, holdings: &Holdings) -> f64 {
        let of_unit = |unit| {
            let held = holdings.of(unit).iter().enumerate();
            held.map(|(at, &it)| self.of(it) + self.of_next_choice(unit, at)).sum::<f64>()
        };
        let of_row = |row| self.of_change(row, 0, holdings.count(row));
        let of_units = (0..self.of_units.len()).map(of_unit);
        of_units.chain((0..self.of_rows.len()).map(of_row)).sum()
    }

    /// What a unit gains from the count of its choices by taking one more, when it holds so many.
    #[inline]
    pub(crate) fn of_next_choice(&self, unit: usize, held: usize) -> f64 {
        self.of_units[unit].get(held).copied().unwrap_or(0.0)
    }

    /// What a shared row's first pair is worth, its second, and so on. That never rises.
    pub(crate) fn steps_of_row(&self, row: usize) -> &[f64] {
        &self.of_rows[row]
    }

    /// What a shared row gains when its count goes from one number to another.
    pub(crate) fn of_change(&self, row: usize, from: i32, to: i32) -> f64 {
        let steps = self.of_rows[row].get(from.min(to) as usize..from.max(to) as usize);
        let between = steps.map_or(0.0, |steps| steps.iter().sum());
        if from < to { between } else { -between }
    }
}
