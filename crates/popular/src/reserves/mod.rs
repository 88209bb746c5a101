//! Reserved seats: some of an agent's seats go first to some of its pairs, and to any if too few want them.
//!
//! The rules run on a market of *contracts*. Each pair has a spare contract, and each eligible pair a reserved one
//! too. The agent with the reserves ranks all reserved contracts first, and seats them by a transversal
//! matroid. Its partners prefer the reserved contract of a pair, and take one of the two at most.
//!
//! Under [`Rule::Stable`] that is the meritorious horizontal rule of Sönmez and Yenmez (Econometrica 90, 2022): where reserves
//! overlap, a pair fills one seat, and as many as possible are filled. Under [`Rule::Best`], filling them is the aim
//! after any minimums. Under the other rules a higher level can outrank a reserve: see [`Reserves::denied`].
//!
//! ```
//! use popular::matroid_core::{Budget, ElementSet, OrderedMatroid};
//! use popular::reserves::Reserves;
//! use popular::{Market, Rule, Side};
//!
//! // Three pupils want one school. It has two seats, and reserves one for the pupil whom it ranks last.
//! let (mut pupils, mut school) = (OrderedMatroid::builder(3), OrderedMatroid::builder(3));
//! for pair in 0..3 {
//!     pupils.add_capacity([pair], 1)?;
//! }
//! school.add_capacity([0, 1, 2], 2)?;
//! let market = Market::new(pupils.build()?, school.build()?)?;
//! let reserves = Reserves::new(&market, Side::Right, [([2], 1)])?;
//!
//! let answer = reserves.solve(&market, Rule::Stable, Side::Left, &mut Budget::unlimited())?;
//! reserves.check(&market, &answer)?;
//! assert_eq!(answer.matching(), &ElementSet::from([0, 2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod contracts;
mod limits;
mod seats;

use std::collections::BTreeMap;

use matroid_core::{AgentId, Budget, Element, ElementSet, min_max_witness};

use crate::best::Tradeoffs;
use crate::{Certificate, Error, Flaw, Market, Rule, Side, minimums};
use contracts::{Contracts, Ranking};
pub use seats::{ReservedSeats, Seating};

/// The reserves of one side of a market. Their methods take that market, and may panic on another.
#[derive(Clone, Debug)]
pub struct Reserves {
    side: Side,
    of_agents: BTreeMap<AgentId, ReservedSeats>,
}

impl Reserves {
    /// Takes each reserve as the eligible pairs of one agent, and its number of seats. Reserves may overlap.
    /// One without pairs or seats is left out. Takes about linear time.
    ///
    /// # Errors
    /// [`Error::ReserveMember`]; or [`Error::CrossingReserves`] if an agent has more than a capacity, unless that is
    /// laminar, its reserves are disjoint, and each class holds the whole of a reserve or none of it.
    pub fn new<R>(
        market: &Market,
        side: Side,
        reserves: impl IntoIterator<Item = (R, usize)>,
    ) -> Result<Self, Error>
    where
        R: IntoIterator<Item: Into<Element>>,
    {
        let mut by_agent = BTreeMap::<AgentId, Vec<_>>::new();
        for (members, seats) in reserves {
            let mut members = Vec::from_iter(members.into_iter().map(Into::into));
            members.sort_unstable();
            if let Some(agent) = owner(market, side, &members)?.filter(|_| seats > 0) {
                by_agent.entry(agent).or_default().push((members, seats));
            }
        }
        let mut of_agents = BTreeMap::new();
        for (id, own) in by_agent {
            let seats = ReservedSeats::new(own);
            if !limits::suit_each_other(market.side(side).agent(id), &seats) {
                return Err(Error::CrossingReserves(id));
            }
            of_agents.insert(id, seats);
        }
        Ok(Self { side, of_agents })
    }

    /// The side whose agents have them.
    pub fn side(&self) -> Side {
        self.side
    }

    /// Each reserve, as [`new`](Self::new) takes it.
    pub fn iter(&self) -> impl Iterator<Item = (&[Element], usize)> {
        self.of_agents.values().flat_map(ReservedSeats::reserves)
    }

    /// An agent's reserves, if it has any.
    pub fn of(&self, agent: AgentId) -> Option<&ReservedSeats> {
        self.of_agents.get(&agent)
    }

    /// The pairs of a set that fill the most reserved seats: any fixed ones first, and then by their agents' lists.
    pub fn filled(&self, market: &Market, pairs: &ElementSet) -> ElementSet {
        let mut filled = ElementSet::new();
        for (&agent, seats) in &self.of_agents {
            let list = market.side(self.side).agent(agent).list().iter().copied();
            let mut own = Vec::from_iter(list.filter(|&pair| pairs.contains(pair)));
            own.sort_by_key(|&pair| !market.fixed().contains(pair));
            let mut seating = seats.seating();
            filled.extend(own.into_iter().filter(|&pair| seating.fill(pair)));
        }
        filled
    }

    /// As [`solve_within`](crate::solve_within), with the reserves. Only [`check`](Self::check) accepts the certificate.
    ///
    /// # Errors
    /// As there, and [`Error::Reserves`] for `stable` with aims, the one-sided rule and the efficient ones.
    pub fn solve(
        &self,
        market: &Market,
        rule: Rule,
        proposer: Side,
        budget: &mut Budget,
    ) -> Result<Certificate, Error> {
        let ranking = Ranking::under(rule).ok_or(Error::Reserves(rule))?;
        let contracts = Contracts::new(market, self, ranking);
        let answer = crate::solve_within(&contracts.market, rule, proposer, budget)?;
        // Sizes and shortfalls do not depend on who has a reserved seat, so their witnesses are about the pairs.
        let (answer, market) = (contracts.about_pairs(&answer), market.contracted());
        match rule {
            Rule::Largest => {
                let [left, right] = Side::BOTH.map(|side| market.side(side));
                let witness = min_max_witness(left, right, answer.matching())?;
                Ok(answer.with_size_witness(witness.ok_or(matroid_core::Error::BrokenOracle)?))
            }
            Rule::Popular | Rule::Best(_) => minimums::with_bottlenecks(&market, answer),
            _ => Ok(answer),
        }
    }

    /// As [`Certificate::check`], with the reserves.
    ///
    /// # Errors
    /// The first [`Flaw`] found.
    pub fn check(&self, market: &Market, certificate: &Certificate) -> Result<(), Flaw> {
        let (contracts, lifted) = self.lift(market, certificate)?;
        lifted.check_levels(&contracts.market.contracted()).map_err(|flaw| match flaw {
            Flaw::Blocked(contract, level) => Flaw::Blocked(contracts.pair(contract), level),
            other => other,
        })?;
        certificate.check_witnesses(&market.contracted())
    }

    /// As [`Tradeoffs::new`], for a certificate that has passed its [check](Self::check).
    ///
    /// # Errors
    /// If the certificate is of another rule.
    pub fn tradeoffs(&self, market: &Market, certificate: &Certificate) -> Result<Tradeoffs, Flaw> {
        let (contracts, lifted) = self.lift(market, certificate)?;
        Ok(Tradeoffs::of_checked(&contracts.market, &lifted)?.of_pairs(|set| contracts.pairs(set)))
    }

    fn lift(
        &self,
        market: &Market,
        certificate: &Certificate,
    ) -> Result<(Contracts, Certificate), Flaw> {
        certificate.check_form(market)?;
        let ranking = Ranking::under(certificate.rule()).ok_or(Flaw::Rule)?;
        let contracts = Contracts::new(market, self, ranking);
        let lifted = contracts.about_contracts(certificate)?;
        Ok((contracts, lifted))
    }

    /// The pairs that block a matching, by rank or for a reserved seat. Kept ties count for the matching.
    ///
    /// # Errors
    /// If the set is not a matching.
    pub fn blocking(&self, market: &Market, matching: &ElementSet) -> Result<ElementSet, Error> {
        market.check_matching(matching)?;
        let contracts = Contracts::new(market, self, Ranking::Favouring(matching));
        let held = contracts.of_pairs(matching, &self.filled(market, matching));
        let blocking = contracts.pairs(&kernel::blocking(&contracts.market, &held)?);
        Ok(blocking.difference(matching))
    }

    /// The [blocking](Self::blocking) pairs that would fill one more reserved seat. A stable matching has none.
    ///
    /// # Errors
    /// If the set is not a matching.
    pub fn denied(&self, market: &Market, matching: &ElementSet) -> Result<ElementSet, Error> {
        let (blocking, mut denied) = (self.blocking(market, matching)?, ElementSet::new());
        for seats in self.of_agents.values() {
            let mut seating = seats.seating_of(|pair| matching.contains(pair));
            let claims = seats.eligible().iter().filter(|&&pair| blocking.contains(pair));
            denied.extend(claims.copied().filter(|&pair| seating.could_fill(pair)));
        }
        Ok(denied)
    }
}

/// The one agent of these pairs, which are sorted.
fn owner(market: &Market, side: Side, members: &[Element]) -> Result<Option<AgentId>, Error> {
    let agent_of =
        |pair: Element| (pair.index() < market.size()).then(|| market.side(side).locate(pair).0);
    let Some(&first) = members.first() else { return Ok(None) };
    let agent = agent_of(first).ok_or(Error::ReserveMember(first))?;
    match members.windows(2).find(|two| two[0] == two[1] || agent_of(two[1]) != Some(agent)) {
        Some(two) => Err(Error::ReserveMember(two[1])),
        None => Ok(Some(agent)),
    }
}
