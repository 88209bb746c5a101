//! The weights that agents give the entries of their lists.

use std::sync::Arc;

use market_files::{Error, ErrorKind, Weight};
use matroid_core::weighted::LIMIT;

/// The decimals to which floats are rounded, so that they are weights in one unit.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    places: u32,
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
        let largest = numbers.clone().fold(0.0, |most, number| number.abs().max(most));
        if let Some(number) = numbers.clone().find(|it| !it.is_finite() || it.abs() > LIMIT as f64)
        {
            let cause =
                format!("the weight {number:e} is not a number of up to 18 digits").to_lowercase();
            return Err(Error::new(ErrorKind::Limit, cause).advise(FOR_FORBIDDEN_PAIRS));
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
    #[inline]
    pub fn of(self, number: f64) -> Weight {
        Weight::from_small_units((number * self.factor).round() as i64, self.places)
    }
}

/// The weight that an agent gives an item of its list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weighed {
    /// Who gives it.
    pub agent: u32,
    /// What it is given to.
    pub item: u32,
    /// How much.
    pub weight: Weight,
}

/// One side's weights, by agent and then by item.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights(Arc<Vec<Weighed>>);

impl Weights {
    /// Takes the entries in any order.
    pub fn new(mut entries: Vec<Weighed>) -> Self {
        if !entries.is_sorted_by_key(|entry| entry.agent) {
            entries.sort_by_key(|entry| entry.agent);
        }
        entries
            .chunk_by_mut(|a, b| a.agent == b.agent)
            .for_each(|own| own.sort_unstable_by_key(|it| it.item));
        Self(Arc::new(entries))
    }

    /// Every entry.
    pub fn all(&self) -> &[Weighed] {
        &self.0
    }

    /// The entries of one agent.
    pub fn of(&self, agent: usize) -> &[Weighed] {
        let before = |end: usize| self.0.partition_point(|entry| (entry.agent as usize) < end);
        &self.0[before(agent)..before(agent + 1)]
    }
}
