//! From floats to weights in one unit.

use market_files::{Error, ErrorKind, Weight};
use matroid_core::weighted::LIMIT;

/// The decimals to which floats are rounded, so that they are weights in one unit.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    pub(crate) places: u32,
    factor: f64,
    is_exact: bool,
}

/// What to do about weights of which one is so large that the others lose their digits.
pub const FOR_FORBIDDEN_PAIRS: &str =
    "if a huge number means that a pair is forbidden, write NaN or leave the pair out";

impl Rounding {
    /// The finest that the sums allow in a market of so many agents, within 15 digits of the largest
    /// number.
    pub fn for_floats(
        numbers: impl Iterator<Item = f64> + Clone,
        agents: usize,
    ) -> Result<Self, Error> {
        const MOST_PLACES: u32 = 28;
        let to = |places: u32| Self { places, factor: 10u128.pow(places) as f64, is_exact: true };
        let mut largest = 0.0;
        for number in numbers.clone() {
            if number.abs() <= largest {
                continue;
            }
            largest = number.abs();
            if number.is_nan() || largest > LIMIT as f64 {
                let cause = format!("the weight {number:e} is not a number of up to 18 digits");
                return Err(
                    Error::new(ErrorKind::Limit, cause.to_lowercase()).advise(FOR_FORBIDDEN_PAIRS)
                );
            }
        }
        // A price adds weights up along a path through the agents, and both sides give some.
        let room = (LIMIT as f64 / (4 * agents + 4) as f64).min(1e15);
        let finest =
            (0..=MOST_PLACES).rfind(|&places| largest * to(places).factor <= room).unwrap_or(0);
        if 0.0 < largest && largest * to(finest).factor < 1e6 {
            return Err(Error::new(ErrorKind::Limit, "the weights are too near 0")
                .advise("multiply them by a power of 10"));
        }
        // Most scores have few decimals, and small units are solved sooner.
        let is_exact = |it: &Self| {
            numbers.clone().all(|number| (number * it.factor).round() / it.factor == number)
        };
        let exact = (0..finest.min(7)).chain([finest]).map(to).find(is_exact);
        Ok(exact.unwrap_or(Self { is_exact: false, ..to(finest) }))
    }

    /// The most by which it moves two numbers apart or together, unless it changes none.
    pub fn error(self) -> Option<f64> {
        (!self.is_exact).then(|| self.factor.recip())
    }

    /// The weight nearest to a number.
    pub fn of(self, number: f64) -> Weight {
        Weight::from_small_units(self.units(number), self.places)
    }

    /// The same in units of the last of its decimals.
    #[inline]
    pub(crate) fn units(self, number: f64) -> i64 {
        (number * self.factor).round() as i64
    }
}
