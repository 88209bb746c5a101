//! Rules that are Pareto efficient for the applicants, who are the left side. The places may be any matroids.
//! Each applicant takes one seat, the lists are strict, and there are no minimums.
//!
//! [`Rule::Eadam`] (Kesten, Quarterly Journal of Economics 125, 2010) starts from the applicants' best stable matching. An applicant
//! waives each priority that gains them nothing, and others then exchange seats. Nobody does worse than under [`Rule::Stable`].
//!
//! Under [`Rule::Ttc`] (Abdulkadiroğlu and Sönmez, American Economic Review 93, 2003), each place points to its best remaining
//! applicant, and each applicant to their best pair that still fits. Those on a cycle get what they point to. Nobody
//! gains by misreporting, provided that the places' [orders](Rights::orders) also have those who did not list them.
//!
//! The certificate of both is the step at which each pair was settled.
//!
//! ```
//! use popular::{Rule, Side};
//! use popular::matroid_core::{ElementSet, OrderedMatroid};
//!
//! // The third pupil gains nothing from a priority at the first school, which keeps the others from their first choices.
//! let (mut pupils, mut schools) = (OrderedMatroid::builder(5), OrderedMatroid::builder(5));
//! pupils.add_capacity([0, 1], 1)?;
//! pupils.add_capacity([2, 3], 1)?;
//! pupils.add_capacity([4], 1)?;
//! schools.add_capacity([3, 4, 0], 1)?;
//! schools.add_capacity([1, 2], 1)?;
//! let market = popular::Market::new(pupils.build()?, schools.build()?)?;
//!
//! assert_eq!(popular::solve(&market, Rule::Stable, Side::Left)?.matching(), &ElementSet::from([1, 3]));
//! let answer = popular::solve(&market, Rule::Eadam, Side::Left)?;
//! answer.check(&market)?;
//! assert_eq!(answer.matching(), &ElementSet::from([0, 2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod eadam;
mod ttc;

use std::collections::BTreeSet;

use matroid_core::{Agent, AgentId, Budget, Element, ElementSet};

use crate::{Certificate, Error, Flaw, Levels, Market, Rule, Side};

/// What the efficient rules need beyond the market. By default everyone waives, and each place orders only its own list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rights {
    /// For [`Rule::Eadam`]: the applicants who keep every priority.
    pub no_waiver: BTreeSet<AgentId>,
    /// For [`Rule::Ttc`]: for each place, the applicants to whom it points first, whether or not they listed it.
    pub orders: Vec<Vec<AgentId>>,
    /// Those to whom each of these places points next. Last comes its list in the market.
    pub common_order: Vec<AgentId>,
}

impl Rights {
    /// As [`solve_within`](crate::solve_within), for an efficient rule. With capacities it takes about linear time. Under
    /// other matroids, `eadam` may ask about each of a place's pairs for each of its seats.
    ///
    /// # Errors
    /// If the rule is another, the right side is to propose, or the market has minimums, kept ties or an applicant
    /// with several seats. Also [`Error::Stopped`].
    pub fn solve(
        &self,
        market: &Market,
        rule: Rule,
        proposer: Side,
        budget: &mut Budget,
    ) -> Result<Certificate, Error> {
        let market = &*market.contracted();
        require_cover(market, rule, proposer)?;
        let chosen = match rule {
            Rule::Eadam => eadam::solve(market, self, budget)?,
            _ => ttc::solve(market, self, budget)?,
        };
        let steps = chosen.iter().map(|&(_, step)| step as u32 + 1).max().unwrap_or(1);
        Ok(Certificate::new(rule, proposer, Levels::new(steps)?, chosen))
    }

    /// As [`Certificate::check`], with these rights. For `eadam` it finds and checks the stable matching again.
    ///
    /// # Errors
    /// The first [`Flaw`] found.
    pub fn check(&self, market: &Market, certificate: &Certificate) -> Result<(), Flaw> {
        let market = &*market.contracted();
        require_cover(market, certificate.rule(), certificate.proposer()).or(Err(Flaw::Rule))?;
        certificate.check_form(market)?;
        certificate.check_feasible(market)?;
        match certificate.rule() {
            Rule::Eadam => check::eadam(market, self, certificate),
            _ => check::ttc(market, self, certificate),
        }
    }

    /// A place's own order and the common one, if it is among those that have any.
    fn orders_of(&self, place: AgentId) -> [&[AgentId]; 2] {
        self.orders.get(place.index()).map_or([&[], &[]], |own| [own, &self.common_order])
    }
}

fn require_cover(market: &Market, rule: Rule, proposer: Side) -> Result<(), Error> {
    if !rule.is_efficient() {
        Err(Error::UnknownRule(rule.to_string()))
    } else if proposer != Side::Left {
        Err(Error::Proposer(rule))
    } else if let Some(agent) = market.side(Side::Left).agents().find(|it| it.rank() > 1) {
        Err(Error::SeveralSeats(agent.id()))
    } else if market.has_minimums() {
        Err(Error::Minimums(rule))
    } else if market.keeps_ties() {
        Err(Error::KeptTies(rule))
    } else {
        Ok(())
    }
}

/// Whether an applicant's own constraint allows the pair at a position.
fn can_take(applicant: Agent, position: usize) -> bool {
    match applicant.plain_capacity() {
        Some(capacity) => capacity > 0,
        None => {
            applicant.matroid().is_independent(&ElementSet::from_iter([Element::new(position)]))
        }
    }
}
