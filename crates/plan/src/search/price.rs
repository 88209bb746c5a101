//! What a shared row costs while the search may break it: an augmented Lagrangian.
//!
//! The row has a *target*, the allowed count that suits it best. Each pair by which its real count
//! exceeds that costs the price, and the square of the excess costs the stiffness. The price follows
//! the excess, so it settles where the row is kept.

use crate::model::Row;

#[derive(Clone, Copy)]
pub(super) struct Priced {
    pub(super) price: f64,
    stiffness: f64,
    /// The target lies within these counts, between which each pair is worth `slope` to the row.
    least: i32,
    most: i32,
    slope: f64,
    /// The excess that costs least, if the target can follow.
    cheapest_excess: f64,
    /// Nobody may enter it.
    pub(super) is_closed: bool,
}

impl Priced {
    /// A row that is open if it can be, and whose target is near this count. `steps` is what its pairs are worth to it.
    pub(super) fn new(row: Row, steps: &[f64], count: i32, price: f64, stiffness: f64) -> Self {
        let mut this = Self {
            price,
            stiffness,
            least: row.least,
            most: row.most,
            slope: 0.0,
            cheapest_excess: 0.0,
            is_closed: row.least > row.most,
        };
        if !steps.is_empty() && row.least < row.most {
            this.move_to_step(row, steps, count.clamp(row.least, row.most - 1));
        }
        this.set_stiffness(stiffness);
        this
    }

    /// Lets the target range over the counts around this step that have its slope.
    fn move_to_step(&mut self, row: Row, steps: &[f64], step: i32) {
        self.slope = steps[step as usize];
        self.least = row.least.max(steps.partition_point(|&it| it > self.slope) as i32);
        self.most = steps.partition_point(|&it| it >= self.slope) as i32;
    }

    pub(super) fn stiffness(&self) -> f64 {
        self.stiffness
    }

    pub(super) fn set_stiffness(&mut self, stiffness: f64) {
        self.stiffness = stiffness;
        self.cheapest_excess = (self.price + self.slope) / (-2.0 * stiffness);
    }

    #[inline]
    fn excess(&self, count: i32) -> f64 {
        let (over, under) = (f64::from(count - self.most), f64::from(count - self.least));
        let at_least_over = if self.cheapest_excess < over { over } else { self.cheapest_excess };
        if at_least_over > under { under } else { at_least_over }
    }

    /// What the row costs at this count, up to a constant while it stays as it is.
    #[inline]
    pub(super) fn cost(&self, count: i32) -> f64 {
        let excess = self.excess(count);
        excess * (self.price + self.slope + self.stiffness * excess) - self.slope * f64::from(count)
    }

    /// The same with the constant, so that it can be held against a closed row, which costs nothing.
    pub(super) fn whole_cost(&self, steps: &[f64], count: i32) -> f64 {
        let below = steps.iter().take(self.least as usize).sum::<f64>();
        self.cost(count) + self.slope * f64::from(self.least) - below
    }

    /// Moves the price with the excess, and the target's range to where the price sends it.
    pub(super) fn follow(&mut self, row: Row, steps: &[f64], count: i32, pace: f64) {
        let excess = self.excess(count);
        let pull = self.price + 2.0 * self.stiffness * excess;
        self.price += pace * self.stiffness * excess;
        if self.most < row.most && pull + steps[self.most as usize] > 0.0 {
            self.move_to_step(row, steps, self.most);
        } else if self.least > row.least && pull + steps[self.least as usize - 1] < 0.0 {
            self.move_to_step(row, steps, self.least - 1);
        }
        self.set_stiffness(self.stiffness);
    }
}
