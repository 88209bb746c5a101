//! Random numbers that are the same on every machine.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

pub(super) struct Random(Pcg32);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(Pcg32::new(seed, 0))
    }

    #[inline]
    pub(super) fn below(&mut self, end: usize) -> usize {
        ((u64::from(self.0.next_u32()) * end as u64) >> 32) as usize
    }

    /// Nearly the negative logarithm of a uniform number. A float's bits are nearly its binary
    /// logarithm, and unlike `ln` they do not depend on the platform.
    #[inline]
    pub(super) fn exponential(&mut self) -> f64 {
        let (uniform, end) = (f64::from(self.0.next_u32() | 1), 4_294_967_296f64);
        (end.to_bits() - uniform.to_bits()) as f64 * (std::f64::consts::LN_2 / (1u64 << 52) as f64)
    }
}
