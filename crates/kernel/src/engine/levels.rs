//! The range of levels in a run.

use std::ops::RangeInclusive;

use crate::Error;

/// Which copy of an element is meant. The ordinary levels count from 0.
pub type Level = i32;

/// The levels of a run: the ordinary ones, and extra ones below and above for minimums.
///
/// A holder takes an element at a level below 0 only while it holds fewer than its minimum. A
/// proposer offers one above the ordinary levels only while it offers fewer than its minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Levels {
    count: u32,
    below: u32,
    above: u32,
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    count: u32,
    below: u32,
    above: u32,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Levels {
    type Error = Error;

    fn try_from(Unchecked { count, below, above }: Unchecked) -> Result<Self, Error> {
        Self::new(count)?.with_minimums(below, above)
    }
}

impl Levels {
    /// The most levels in all.
    pub const MAX: u32 = crate::error::MOST_LEVELS;

    /// The one level of a stable matching.
    pub const ONE: Self = Self { count: 1, below: 0, above: 0 };

    /// This many ordinary levels.
    ///
    /// # Errors
    /// Unless the count is between 1 and [`MAX`](Self::MAX).
    pub fn new(count: u32) -> Result<Self, Error> {
        Self { count, ..Self::ONE }.with_minimums(0, 0)
    }

    /// The same ordinary levels, with this many extra ones for the holders' and the proposers'
    /// minimums.
    ///
    /// # Errors
    /// If there would be more than [`MAX`](Self::MAX) in all.
    pub fn with_minimums(self, below: u32, above: u32) -> Result<Self, Error> {
        let valid =
            self.count > 0 && self.count.saturating_add(below).saturating_add(above) <= Self::MAX;
        if valid { Ok(Self { below, above, ..self }) } else { Err(Error::Levels) }
    }

    /// The number of ordinary levels.
    pub fn count(self) -> u32 {
        self.count
    }

    /// The number of extra levels below 0.
    pub fn below(self) -> u32 {
        self.below
    }

    /// The number of extra levels above the ordinary ones.
    pub fn above(self) -> u32 {
        self.above
    }

    /// All the levels, the extra ones included.
    pub fn range(self) -> RangeInclusive<Level> {
        -(self.below as Level)..=(self.count + self.above - 1) as Level
    }
}
