//! Following a certificate's shares from all the matchings down to the optimal ones.

use matroid_core::ElementSet;

use super::face::Face;
use super::objective::Objective;
use super::prices::Proof;
use super::{Aim, Aims};
use crate::{Certificate, Flaw, Market};

pub(super) struct Replay<'a> {
    market: &'a Market,
    certificate: &'a Certificate,
    pub(super) face: Face,
    /// The number of shares that each pair has, and how many of them have been used.
    steps: usize,
    done: usize,
}

/// Checks that the certificate's matching is optimal, and returns the face of all such matchings.
pub(crate) fn optimal_face(
    market: &Market,
    aims: Aims,
    certificate: &Certificate,
) -> Result<Face, Flaw> {
    let mut replay = Replay::new(market, aims, certificate)?;
    aims.in_market(market).try_for_each(|aim| replay.prove(aim))?;
    replay.follow(&Objective::zero(market)).ok_or(Flaw::Shares)?;
    replay.face.inherit_ties(market).or(Err(Flaw::Shares))?;
    Ok(replay.face)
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
        Ok(Self { market, certificate, face: Face::whole(market), steps, done: 0 })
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
        self.narrow(objective, shares)
    }

    /// Drops every pair that is in no optimal matching, with shares that the certificate lacks.
    pub(super) fn tighten(&mut self) -> Option<()> {
        let shares = self.face.strict_shares(self.market, &self.matching()).ok()?;
        self.narrow(&Objective::zero(self.market), shares.into_iter())
    }

    /// The matching's own elements are always tight, so every face holds all of it.
    pub(super) fn matching(&self) -> ElementSet {
        self.face.inside(self.certificate.matching())
    }

    fn narrow(&mut self, objective: &Objective, shares: impl Iterator<Item = i64>) -> Option<()> {
        let matching = self.matching();
        let proof = Proof::check(&self.face, objective, &matching, shares).ok()?;
        self.face = self.face.narrow(objective, &matching, &proof).ok()?;
        Some(())
    }
}
