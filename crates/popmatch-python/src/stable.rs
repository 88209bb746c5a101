//! A market's stable matchings, one after another.

use std::sync::Arc;

use matching_market::popular::kernel::lattice::Kernels;
use matching_market::{ElementSet, Market, StableMatchings};
use pyo3::prelude::*;

use crate::failure;

type Pairs = Vec<(String, String)>;

#[pyclass(module = "popmatch._native")]
pub(crate) struct Stable {
    market: Arc<Market>,
    all: StableMatchings,
    remaining: Kernels<'static>,
}

impl Stable {
    pub(crate) fn new(all: StableMatchings, market: Arc<Market>) -> Self {
        Self { market, remaining: all.lattice().clone().into_kernels(), all }
    }

    fn named(&self, pairs: &ElementSet) -> Pairs {
        self.market.placements(pairs).map(|pair| pair.names.map(str::to_owned).into()).collect()
    }
}

#[pymethods]
impl Stable {
    fn notes(&self) -> Vec<(bool, String)> {
        failure::notes(&self.all.notes())
    }

    fn next_matching(&mut self) -> Option<Pairs> {
        let pairs = self.remaining.next()?;
        Some(self.named(&pairs))
    }

    /// The pairs that some matching has, and those that all have.
    fn pairs(&self) -> (Pairs, Pairs) {
        let lattice = self.all.lattice();
        (self.named(&lattice.stable_pairs()), self.named(&lattice.common_pairs()))
    }
}
