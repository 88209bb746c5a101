//! The moves of the annealing. A unit's own rows always hold, and the shared ones have a price.

use popular::matroid_core::Stopped;

use super::price::Priced;
use super::random::Random;
use super::shortlists::Shortlists;
use crate::clock::Clock;
use crate::model::{Choice, Holdings, Model, Row};
use crate::worth::Worth;

/// A row that may close tries to close or to open once in so many sweeps.
const SWEEPS_FOR_A_SWITCH: usize = 10;

/// The sweeps get at least so many times the steps that renewing the shortlists takes.
const SWEEPING_OVER_RENEWING: u64 = 4;

/// How freely the search moves, in units of worth.
#[derive(Clone, Copy)]
pub(super) struct Climate {
    /// A move that loses this much is made once in e times.
    pub(super) heat: f64,
    pub(super) stiffness: f64,
    /// The share of the stiffness by which one pair of excess moves a price in a sweep.
    pub(super) pace: f64,
}

/// A stage makes at least so many sweeps and steps. Under a time limit it hurries, so that the run still ends cold.
#[derive(Clone, Copy)]
pub(super) struct Length {
    pub(super) sweeps: u64,
    pub(super) steps: u64,
    pub(super) parts_of_the_time: u32,
}

pub(super) struct Annealer<'a> {
    holdings: Holdings<'a>,
    worth: &'a Worth<'a>,
    shortlists: Shortlists,
    rows: Vec<Priced>,
    /// For each row that may close, its choices in the shortlists. Whatever is held is among them.
    candidates: Vec<Vec<Choice>>,
    /// The flips since the last decision.
    flips: Vec<Choice>,
    random: Random,
    climate: Climate,
    steps: u64,
    next_renewal: u64,
}

impl<'a> Annealer<'a> {
    /// Nothing is held, and no row has a price.
    pub(super) fn new(model: &'a Model, worth: &'a Worth<'a>, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let climate = Climate { heat: 1.0, stiffness: 1.0, pace: 0.0 };
        let unpriced =
            |row| Priced::new(model.rows[row], worth.steps_of_row(row), 0, 0.0, climate.stiffness);
        Self {
            holdings: Holdings::empty(model),
            worth,
            shortlists: Shortlists::new(model, worth, &mut random),
            rows: (0..model.shared_rows).map(unpriced).collect(),
            candidates: vec![Vec::new(); model.shared_rows],
            flips: Vec::new(),
            random,
            climate,
            steps: 0,
            next_renewal: 0,
        }
    }

    pub(super) fn finish(self) -> (Holdings<'a>, Shortlists) {
        (self.holdings, self.shortlists)
    }

    /// The price of each shared row. A closed one has none.
    pub(super) fn prices(&self) -> Vec<f64> {
        self.rows.iter().map(|row| if row.is_closed { 0.0 } else { row.price }).collect()
    }

    /// Sweeps in another climate for this long, or for one part in so many of the time that is left.
    pub(super) fn stage(
        &mut self,
        climate: Climate,
        length: Length,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let (start, last_moment) = (self.steps, clock.part_of_the_rest(length.parts_of_the_time));
        self.climate = climate;
        self.rows.iter_mut().for_each(|row| row.set_stiffness(climate.stiffness));
        if start >= self.next_renewal && !clock.is_up() {
            self.renew_shortlists();
            self.next_renewal = self.steps + SWEEPING_OVER_RENEWING * (self.steps - start);
        }
        let mut swept = 0;
        while !clock.is_up() && (swept < length.sweeps || self.steps < start + length.steps) {
            if swept > 0 && clock.ends(last_moment) {
                break;
            }
            self.watched_sweep(clock)?;
            swept += 1;
        }
        Ok(())
    }

    pub(super) fn watched_sweep(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        let before = self.steps;
        self.sweep();
        clock.allows_more(self.steps - before).map(drop)
    }

    /// Stiffens the broken rows, up to where nothing is worth breaking them. Returns their number.
    pub(super) fn stiffen_broken_rows(&mut self, factor: f64) -> usize {
        let (mut broken, stiffest) = (0, 10.0 * self.worth.coarsest.max(1.0));
        for (at, row) in self.rows.iter_mut().enumerate() {
            if self.holdings.is_broken(at) {
                row.set_stiffness((row.stiffness() * factor).min(stiffest));
                broken += 1;
            }
        }
        broken
    }

    fn renew_shortlists(&mut self) {
        let (model, prices) = (self.holdings.model, self.prices());
        let at_prices = |choice| {
            let paid = model.shared(choice).map(|it| prices[it.row] * f64::from(it.pairs));
            self.worth.of(choice) - paid.sum::<f64>()
        };
        let heat = self.climate.heat;
        self.steps += 4 * self.shortlists.renew(&self.holdings, at_prices, heat, &mut self.random);
        self.candidates.iter_mut().for_each(Vec::clear);
        for &choice in (0..model.units.len()).flat_map(|unit| self.shortlists.of(unit)) {
            for entry in model.shared(choice).filter(|entry| model.rows[entry.row].may_close()) {
                self.candidates[entry.row].push(choice);
            }
        }
    }

    /// Each unit tries a move for each seat that it has room for. Then the prices follow, and some
    /// rows try to close or to open.
    fn sweep(&mut self) {
        let model = self.holdings.model;
        for (at, unit) in model.units.iter().enumerate() {
            for _ in 0..unit.room {
                let list = self.shortlists.of(at);
                let choice = list[self.random.below(list.len())];
                let gain = self.toggle(choice);
                self.decide(gain);
            }
        }
        for (at, &row) in model.rows[..model.shared_rows].iter().enumerate() {
            if !self.rows[at].is_closed {
                let (steps, count) = (self.worth.steps_of_row(at), self.holdings.count(at));
                self.rows[at].follow(row, steps, count, self.climate.pace);
            }
            if row.may_close()
                && row.least <= row.most
                && self.random.below(SWEEPS_FOR_A_SWITCH) == 0
            {
                if self.rows[at].is_closed { self.try_opening(at) } else { self.try_closing(at) }
            }
        }
        self.steps += (model.units.len() + model.shared_rows / 2) as u64 + 1;
    }

    /// What taking the choice gains, or giving it up if `sign` is −1.
    #[inline]
    fn gain(&self, choice: Choice, sign: i32) -> f64 {
        let model = self.holdings.model;
        let unit = model.unit(choice);
        let held_beside_it = self.holdings.of(unit).len() - usize::from(sign < 0);
        let worth = self.worth.of(choice) + self.worth.of_next_choice(unit, held_beside_it);
        let mut gain = f64::from(sign) * worth;
        for entry in model.shared(choice) {
            let (row, count) = (&self.rows[entry.row], self.holdings.count(entry.row));
            gain -= row.cost(count + sign * entry.pairs) - row.cost(count);
        }
        gain
    }

    #[inline]
    fn is_open(&self, choice: Choice) -> bool {
        self.holdings.model.shared(choice).all(|entry| !self.rows[entry.row].is_closed)
    }

    #[inline]
    fn take(&mut self, choice: Choice) -> f64 {
        let gain = self.gain(choice, 1);
        self.holdings.take(choice);
        self.flips.push(choice);
        self.steps += 2;
        gain
    }

    #[inline]
    fn give_up(&mut self, choice: Choice) -> f64 {
        let gain = self.gain(choice, -1);
        self.holdings.give_up(choice);
        self.flips.push(choice);
        self.steps += 2;
        gain
    }

    fn undo(&mut self) {
        while let Some(choice) = self.flips.pop() {
            self.holdings.flip(choice);
        }
    }

    /// Keeps the flips by Metropolis's rule, or undoes them.
    fn decide(&mut self, gain: f64) -> bool {
        let keeps = gain >= -self.climate.heat * self.random.exponential();
        if keeps {
            self.flips.clear()
        } else {
            self.undo()
        }
        keeps
    }

    /// The unit gives the choice up, or takes it in place of whatever is in its way. It then fills
    /// any room with other choices. Returns the gain.
    fn toggle(&mut self, choice: Choice) -> f64 {
        let gain = if self.holdings.holds(choice) {
            self.give_up(choice)
        } else if self.is_open(choice) {
            self.make_way(choice) + self.take(choice)
        } else {
            return 0.0;
        };
        gain + self.fill_up(self.holdings.model.unit(choice), choice)
    }

    fn make_way(&mut self, choice: Choice) -> f64 {
        let model = self.holdings.model;
        let mut gain = self.holdings.same_pairs(choice).map_or(0.0, |same| self.give_up(same));
        for entry in model.own(choice) {
            while !self.holdings.has_room(entry) {
                let held = self.holdings.of(model.unit(choice));
                let (before, after) = held.split_at(self.random.below(held.len()));
                let counts = |&&other: &&Choice| model.own(other).any(|it| it.row == entry.row);
                let in_the_way = after.iter().chain(before).find(counts);
                gain += self.give_up(*in_the_way.expect("a possible choice fits an empty row"));
            }
        }
        gain
    }

    fn fill_up(&mut self, unit: usize, but_not: Choice) -> f64 {
        let mut gain = 0.0;
        while !self.holdings.is_full(unit) {
            let (mut best, mut most) = (None, 0.0);
            for &choice in self.shortlists.of(unit) {
                if choice != but_not && self.holdings.fits(choice) && self.is_open(choice) {
                    let own = self.gain(choice, 1);
                    if own > most {
                        (best, most) = (Some(choice), own);
                    }
                }
            }
            self.steps += self.shortlists.of(unit).len() as u64 / 2;
            let Some(best) = best else { break };
            gain += self.take(best);
        }
        gain
    }

    /// Sends everyone in the row on to their best other choices.
    fn try_closing(&mut self, at: usize) {
        self.rows[at].is_closed = true;
        let mut gain = self.rows[at].whole_cost(self.worth.steps_of_row(at), 0);
        for position in 0..self.candidates[at].len() {
            let choice = self.candidates[at][position];
            if self.holdings.holds(choice) {
                gain += self.toggle(choice);
            }
        }
        self.steps += self.candidates[at].len() as u64 / 2;
        self.rows[at].is_closed = self.decide(gain);
    }

    /// Lets in those who gain most, and then as many more as the row needs. The last one sets its price.
    fn try_opening(&mut self, at: usize) {
        let (model, closed) = (self.holdings.model, self.rows[at]);
        let (row, steps) = (model.rows[at], self.worth.steps_of_row(at));
        self.rows[at] = Priced::new(Row { least: 0, ..row }, &[], 0, 0.0, closed.stiffness());
        let mut offers = Vec::new();
        for position in 0..self.candidates[at].len() {
            let choice = self.candidates[at][position];
            let gain = self.toggle(choice);
            offers.push((gain / f64::from(self.holdings.count(at).max(1)), choice));
            self.undo();
        }
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut gain, mut price) = (0.0, 0.0);
        for (offer, choice) in offers {
            let count = self.holdings.count(at);
            let is_welcome = offer + self.worth.of_change(at, count, count + 1) > 0.0;
            if count >= if is_welcome { row.most } else { row.least } {
                break;
            }
            if !self.holdings.holds(choice) {
                (gain, price) = (gain + self.toggle(choice), offer);
            }
        }
        let count = self.holdings.count(at);
        let gain = match count < row.least {
            true => f64::NEG_INFINITY,
            false => gain + self.worth.of_change(at, 0, count.min(row.most)),
        };
        let opened = Priced::new(row, steps, count, price, closed.stiffness());
        self.rows[at] = if self.decide(gain) { opened } else { closed };
    }
}
