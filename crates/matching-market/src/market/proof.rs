//! A certificate with all that it is about: the periods of its pairs, and the plan where there is one.

use std::time::Duration;

use matching_plan::{Optimality, Plan, Share, Timetable, Wish, Wishes};

use super::Market;
use crate::{Aims, Budget, Certificate, Error, Side};

#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub(crate) certificate: Certificate,
    pub(crate) timetable: Timetable,
    /// With the market that it leaves, which the certificate is about.
    pub(crate) plan: Option<(Plan, popular::Market)>,
    /// Whether its file says that free seats were filled afterwards.
    pub(crate) was_filled: bool,
}

impl Market {
    /// The proof of a market without a plan.
    pub(crate) fn proof(&self, certificate: Certificate) -> Proof {
        Proof {
            timetable: self.timetable(certificate.matching()),
            certificate,
            plan: None,
            was_filled: false,
        }
    }

    pub(crate) fn with_its_market(&self, plan: Plan) -> Result<(Plan, popular::Market), Error> {
        let planned = self.wishes()?.planned(&plan).map_err(|error| self.plan_error(error))?;
        Ok((plan, planned))
    }

    /// The best matching under the wishes, with a proof that has been checked. The solver
    /// sees the market as any lottery numbers it.
    pub(crate) fn solve_with_plan(
        &self,
        aims: Aims,
        proposer: Side,
        time: Duration,
        budget: &mut Budget,
    ) -> Result<(Proof, Optimality), Error> {
        let mut solve = |wishes: Wishes| wishes.solve(aims, proposer, time, budget);
        let (certificate, timetable, plan, optimality) = match self.draw() {
            None => {
                let (answer, optimality) =
                    solve(self.wishes()?).map_err(|it| self.plan_error(it))?;
                (
                    answer.certificate().clone(),
                    answer.timetable().clone(),
                    answer.plan().to_vec(),
                    optimality,
                )
            }
            Some(drawn) => {
                let number = |wish: &Wish| wish.renumbered(|pair| drawn.order.pairs.number(pair));
                let all = Vec::from_iter(self.wished.all.iter().map(number));
                let agent = |side: Side, lot: crate::AgentId| drawn.order.agents[side][lot.index()];
                let solved =
                    Wishes::new(&drawn.market, &all, self.written.period_count()).and_then(solve);
                let (answer, optimality) = solved.map_err(|error| match error {
                    matching_plan::Error::NotLaminar(side, lot) => {
                        self.plan_error(matching_plan::Error::NotLaminar(side, agent(side, lot)))
                    }
                    other => self.plan_error(other),
                })?;
                let periods =
                    answer.timetable().periods().iter().map(|it| drawn.order.pairs.outside(it));
                let share = |it: &Share| {
                    Share::new(it.side, agent(it.side, it.agent), it.least, it.cells.clone())
                };
                let mut plan = Plan::from_iter(answer.plan().iter().map(share));
                plan.sort_by_key(|share| (share.side, share.agent));
                (
                    drawn.restore(answer.certificate()),
                    Timetable::new(periods.collect()),
                    plan,
                    optimality,
                )
            }
        };
        let plan = Some(self.with_its_market(plan)?);
        let proof = Proof { certificate, timetable, plan, was_filled: false };
        self.check_proof(&proof)?;
        Ok((proof, optimality))
    }

    /// Checks the certificate in the market that it is about, and then every wish.
    pub(crate) fn check_proof(&self, proof: &Proof) -> Result<(), Error> {
        match &proof.plan {
            Some((_, planned)) => self.check_in(planned, &proof.certificate)?,
            None => self.check_certificate(&proof.certificate)?,
        }
        self.check_timetable(&proof.timetable)
    }
}
