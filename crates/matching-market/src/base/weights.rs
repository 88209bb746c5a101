//! The weights that agents give the entries of their lists, as exact decimal numbers.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use matroid_core::weighted::LIMIT;
use rust_decimal::Decimal;

use crate::base::quoted;
use crate::{Error, ErrorKind};

/// An exact decimal number of up to 28 digits.
///
/// ```
/// use matching_market::Weight;
///
/// assert_eq!("-2.50".parse::<Weight>()?.to_string(), "-2.5");
/// assert_eq!("1e3".parse::<Weight>()?, Weight::from(1000));
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(Decimal);

impl Weight {
    /// A number as a spreadsheet shows it, with 15 digits at most.
    pub(crate) fn shown(number: f64) -> Option<Self> {
        // Most scores have few decimals, and need no trip through text.
        for (places, factor) in [(0, 1.0), (1, 10.0), (2, 100.0), (3, 1000.0)] {
            let units = (number * factor).round();
            if units.abs() < 1e15 && units / factor == number {
                return Some(Self(Decimal::new(units as i64, places)));
            }
        }
        format!("{number:.14e}").parse().ok()
    }

    /// So many units of the last of `places` decimals, if that can be held.
    pub(crate) fn from_units(units: i128, places: u32) -> Option<Self> {
        Some(Self(Decimal::try_from_i128_with_scale(units, places).ok()?.normalize()))
    }

    /// The nearest floating-point number, as reading the same digits from a cell gives it.
    pub(crate) fn to_f64(self) -> f64 {
        self.to_string().parse().unwrap_or_default()
    }

    /// The number of its decimals.
    pub(crate) fn places(self) -> u32 {
        self.0.scale()
    }

    /// The inverse of [`from_units`](Self::from_units), for at least its own number of decimals.
    pub(crate) fn units(self, places: u32) -> i128 {
        self.0.mantissa().saturating_mul(10i128.pow(places - self.places()))
    }
}

/// The decimals to which floats are rounded, so that they are weights in one unit.
#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    places: u32,
    factor: f64,
}

impl Rounding {
    /// The finest that the sums allow in a market of so many agents, within 15 digits of the largest
    /// number.
    pub(crate) fn for_floats(
        numbers: impl Iterator<Item = f64> + Clone,
        agents: usize,
    ) -> Result<Self, Error> {
        const MOST_PLACES: u32 = 28;
        let to = |places: u32| Self { places, factor: 10u128.pow(places) as f64 };
        let largest = numbers.clone().fold(0.0, |most, number| number.abs().max(most));
        if let Some(number) = numbers.clone().find(|it| !it.is_finite() || it.abs() > LIMIT as f64)
        {
            let cause =
                format!("the weight {number:e} is no number of up to 18 digits").to_lowercase();
            return Err(Error::new(ErrorKind::Limit, cause));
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
        Ok((0..finest.min(7)).map(to).find(is_exact).unwrap_or(to(finest)))
    }

    /// A weight has no trailing zeros.
    pub(crate) fn of(self, number: f64) -> Weight {
        let (mut units, mut places) = ((number * self.factor).round() as i64, self.places);
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        Weight(Decimal::new(units, places))
    }
}

impl From<i64> for Weight {
    fn from(number: i64) -> Self {
        Self(number.into())
    }
}

impl FromStr for Weight {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let exact = || {
            let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            let digits = Decimal::from_str_exact(digits).ok()?.normalize();
            let places = i32::try_from(digits.scale()).ok()?.checked_sub(exponent.parse().ok()?)?;
            let zeros = 10i128.checked_pow(places.min(0).unsigned_abs())?;
            Self::from_units(digits.mantissa().checked_mul(zeros)?, places.max(0).unsigned_abs())
        };
        exact().ok_or_else(|| {
            Error::invalid(format!(
                "the weight {} is not a number of up to 28 digits",
                quoted(text)
            ))
        })
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The weight that an agent gives an item of its list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weighed {
    pub(crate) agent: u32,
    pub(crate) item: u32,
    pub(crate) weight: Weight,
}

/// One side's weights, by agent and then by item.
#[derive(Clone, Debug, Default)]
pub(crate) struct Weights(Arc<Vec<Weighed>>);

impl Weights {
    pub(crate) fn new(mut entries: Vec<Weighed>) -> Self {
        if !entries.is_sorted_by_key(|entry| entry.agent) {
            entries.sort_by_key(|entry| entry.agent);
        }
        entries
            .chunk_by_mut(|a, b| a.agent == b.agent)
            .for_each(|own| own.sort_unstable_by_key(|it| it.item));
        Self(Arc::new(entries))
    }

    pub(crate) fn all(&self) -> &[Weighed] {
        &self.0
    }

    pub(crate) fn of(&self, agent: usize) -> &[Weighed] {
        let before = |end: usize| self.0.partition_point(|entry| (entry.agent as usize) < end);
        &self.0[before(agent)..before(agent + 1)]
    }
}
