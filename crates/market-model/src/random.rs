//! Seeded randomness that is the same on every machine and in every release.
//!
//! Only the raw PCG stream comes from a library; sampling is here, because libraries change theirs.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

/// Each use has its own stream, so that one does not disturb another.
#[derive(Clone, Copy, Debug)]
pub enum Stream {
    /// The lottery of the right agents.
    RightAgents = 0,
    /// The lottery of the applicants.
    LeftAgents = 1,
    /// Generated markets.
    Generator = 2,
    /// The places or projects, when free seats are filled.
    Places = 3,
}

/// A seeded source of random numbers.
#[derive(Debug)]
pub struct Random(Pcg64);

impl Random {
    /// The stream of a seed for one use.
    pub fn new(seed: u64, stream: Stream) -> Self {
        let state = u128::from(seed).wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835);
        Self(Pcg64::new(state, stream as u128))
    }

    /// A number from 0 up to the bound, which is excluded.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// A number in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// The numbers below `count`, shuffled.
    pub(crate) fn permutation(&mut self, count: usize) -> Vec<u32> {
        let mut order: Vec<u32> = (0..count as u32).collect();
        (1..count).for_each(|at| order.swap(at, self.below(at + 1)));
        order
    }
}
