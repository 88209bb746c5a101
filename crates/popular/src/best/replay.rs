//! Following a certificate's shares from all the matchings down to the optimal ones.

use super::face::Face;
use super::layered::{Layered, Split};
use super::objective::Objective;
use super::prices::Proof;
use super::{Aim, Aims};
use crate::{Certificate, Flaw, Market};

pub(super) struct Replay<'a> {
    market: &'a Market,
    certificate: &'a Certificate,
    pub(super) face: Face<'a>,
    /// The number of shares that each pair has, and how many of them have been used.
    steps: usize,
    done: usize,
}

/// Checks that the certificate's matching is optimal, and returns the market of all such matchings.
/// It is public for the tests of the proof, and is no part of the stable interface.
///
/// # Errors
/// If the shares prove no optimum. The certificate's pairs must be distinct, and of a market without fixed pairs
/// or a contracted one.
pub fn optimal_layers(
    market: &Market,
    aims: Aims,
    certificate: &Certificate,
) -> Result<Layered, Flaw> {
    let mut replay = Replay::new(market, aims, certificate)?;
    aims.in_market(market).try_for_each(|aim| replay.prove(aim))?;
    replay.follow(&Objective::zero(market)).ok_or(Flaw::Shares)?;
    replay.face.into_layered().or(Err(Flaw::Shares))
}

impl<'a> Replay<'a> {
    /// The certificate's elements must be distinct, and within the market.
    pub(super) fn new(
        market: &'a Market,
        aims: Aims,
        certificate: &'a Certificate,
    ) -> Result<Self, Flaw> {
        let matching = certificate.matching();
        certificate.check_feasible(market)?;
        let objectives =
            aims.in_market(market).map(|aim| Objective::of(market, aim, matching).len());
        let steps = objectives.sum::<usize>() + 1;
        if certificate.shares().len() != steps * matching.len() {
            return Err(Flaw::Shares);
        }
        let face = Face { matching: matching.clone(), ..Face::whole(market) };
        Ok(Self { market, certificate, face, steps, done: 0 })
    }

    pub(super) fn prove(&mut self, aim: Aim) -> Result<(), Flaw> {
        for objective in Objective::of(self.market, aim, self.certificate.matching()) {
            self.follow(&objective).ok_or(Flaw::Aim(aim))?;
        }
        Ok(())
    }

    /// Uses each pair's next share.
    fn follow(&mut self, objective: &Objective) -> Option<()> {
        let shares = self.certificate.shares().iter().copied().skip(self.done).step_by(self.steps);
        self.done += 1;
        let matching = self.certificate.matching().clone();
        self.narrow(objective, Split { matching, shares: shares.collect() })
    }

    /// Drops every pair that is in no optimal matching, with shares that the certificate lacks.
    pub(super) fn tighten(&mut self) -> Option<()> {
        self.narrow(&Objective::zero(self.market), self.face.strict_split().ok()?)
    }

    /// The matching's own pairs are always tight, so every face holds all of it.
    fn narrow(&mut self, objective: &Objective, split: Split) -> Option<()> {
        let proof = Proof::check(&self.face, objective, split).ok()?;
        self.face.narrow(objective, proof);
        Some(())
    }
}
