//! Deciding lexicographic popularity, by an exact search.

use lexpop::{Verdict as Decision, Voter};

use super::tally::Tally;
use super::verdict::{Evidence, Fault, Popularity, Verdict};
use crate::{Budget, ElementSet, Error, Finding, Market, Side};

pub(super) fn verify_lexicographic(
    market: &Market,
    pairs: &ElementSet,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let instance = crate::lex::instance(market)?;
    let rival = match lexpop::verify(&instance, pairs, budget).map_err(Error::invalid)? {
        Decision::Popular => return Ok(Verdict::Holds(Evidence::LexicographicallyPopular).into()),
        Decision::Undecided => return Ok(Verdict::Undecided.into()),
        Decision::Dominated(rival) => rival,
    };
    let on_its_side = |(voter, vote)| match voter {
        Voter::Left(agent) => (Side::Left, agent, vote),
        Voter::Right(agent) => (Side::Right, agent, vote),
    };
    let votes = instance.votes(rival.matching(), pairs).into_iter().map(on_its_side);
    let tally = Tally::new(market, [pairs, rival.matching()], votes);
    let fault = Fault::Beaten(Popularity::Lexicographic, rival.margin(), tally);
    Ok(Finding::with_witness(Verdict::Fails(fault), rival.matching().clone()))
}
