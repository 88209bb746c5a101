//! What each pair outside a best matching would cost.

use std::fmt;

use matroid_core::{Element, ElementSet};

use super::Aim;
use super::replay::Replay;
use crate::{Certificate, Flaw, Market, Rule};

/// For each pair, the aim that it would cost to have it.
#[derive(Clone)]
pub struct Tradeoffs {
    /// Each aim, with the pairs of the matchings that are optimal for it and the aims before it.
    possible: Vec<(Aim, ElementSet)>,
}

impl Tradeoffs {
    /// Reads them off a certificate of [`Rule::Best`], at about three times the cost of its check.
    ///
    /// # Errors
    /// If the certificate is of another rule, or does not pass.
    pub fn new(market: &Market, certificate: &Certificate) -> Result<Self, Flaw> {
        if matches!(certificate.rule(), Rule::Best(_)) {
            certificate.check(market)?;
        }
        Self::of_checked(market, certificate)
    }

    /// [`new`](Self::new), for a certificate that has passed its check. It is shared by the crates of
    /// this project, and is no part of the stable interface.
    ///
    /// # Errors
    /// If the certificate is of another rule.
    #[doc(hidden)]
    pub fn of_checked(market: &Market, certificate: &Certificate) -> Result<Self, Flaw> {
        let Rule::Best(aims) = certificate.rule() else { return Err(Flaw::Rule) };
        let market = &*market.contracted();
        let mut replay = Replay::new(market, aims, certificate)?;
        let mut possible = Vec::new();
        for aim in aims.in_market(market) {
            replay.prove(aim)?;
            // Finer layers allow fewer exchanges, so the later shares still hold.
            replay.tighten().ok_or(Flaw::Aim(aim))?;
            possible.push((aim, replay.face.pairs()));
        }
        Ok(Self { possible })
    }

    /// The same about pairs, of which these elements are the contracts.
    pub(crate) fn of_pairs(mut self, pairs_of: impl Fn(&ElementSet) -> ElementSet) -> Self {
        self.possible.iter_mut().for_each(|(_, set)| *set = pairs_of(set));
        self
    }

    /// The first aim on which every matching with this pair falls short, or `None` if an optimal
    /// matching has it. Some matching with the pair is optimal for all the aims before that one.
    ///
    /// A pair that is in no matching at all costs the first aim.
    pub fn cost(&self, pair: Element) -> Option<Aim> {
        self.possible.iter().find(|(_, pairs)| !pairs.contains(pair)).map(|(aim, _)| *aim)
    }
}

impl fmt::Debug for Tradeoffs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.possible.iter().map(|(aim, pairs)| (aim, pairs.len()))).finish()
    }
}
