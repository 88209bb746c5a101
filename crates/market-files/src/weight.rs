//! An exact decimal number, for weights and scores.

use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use crate::ParseError;
use crate::phrases::quoted;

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
    pub fn shown(number: f64) -> Option<Self> {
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
    pub fn from_units(units: i128, places: u32) -> Option<Self> {
        Some(Self(Decimal::try_from_i128_with_scale(units, places).ok()?.normalize()))
    }

    /// The same for a number that is known to fit, with at most 28 decimals.
    #[inline]
    pub fn from_small_units(mut units: i64, mut places: u32) -> Self {
        // A weight has no trailing zeros.
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        Self(Decimal::new(units, places))
    }

    /// The nearest floating-point number, as reading the same digits from a cell gives it.
    pub fn to_f64(self) -> f64 {
        self.to_string().parse().unwrap_or_default()
    }

    /// The number of its decimals.
    #[inline]
    pub fn places(self) -> u32 {
        self.0.scale()
    }

    /// The inverse of [`from_units`](Self::from_units), for at least its own number of decimals.
    #[inline]
    pub fn units(self, places: u32) -> i128 {
        match places - self.places() {
            0 => self.0.mantissa(),
            zeros => self.0.mantissa().saturating_mul(10i128.pow(zeros)),
        }
    }
}

impl From<i64> for Weight {
    fn from(number: i64) -> Self {
        Self(number.into())
    }
}

impl FromStr for Weight {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let exact = || {
            let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            let digits = Decimal::from_str_exact(digits).ok()?.normalize();
            let places = i32::try_from(digits.scale()).ok()?.checked_sub(exponent.parse().ok()?)?;
            let zeros = 10i128.checked_pow(places.min(0).unsigned_abs())?;
            Self::from_units(digits.mantissa().checked_mul(zeros)?, places.max(0).unsigned_abs())
        };
        exact().ok_or_else(|| {
            ParseError::new(format!(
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
