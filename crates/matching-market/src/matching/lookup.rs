//! From the names in a matching file to the pair that they mean.

use market_files::phrases::quoted;
use market_model::directory::Directory;
use market_model::place::PlaceId;

use crate::{AgentId, Element, ElementSet, Error, ErrorKind, Market, PairNames, Side};

pub(super) fn add_pair(
    market: &Market,
    pairs: &mut ElementSet,
    pair: Element,
) -> Result<Element, Error> {
    let repeated =
        || Error::invalid(format!("{} appears twice", market.describe(pair))).advise("keep one");
    pairs.insert(pair).then_some(pair).ok_or_else(repeated)
}

/// The pair with these names. Those that are given must agree.
pub(super) fn named_pair(
    market: &Market,
    directory: &Directory,
    names: &PairNames,
) -> Result<Element, Error> {
    let unacceptable = |what: String| {
        let causes =
            "the applicant or the place does not list it, it is forbidden, or someone withdrew";
        Error::new(ErrorKind::Infeasible, format!("{what} is not a possible pair: {causes}"))
    };
    let (agent, place, contract) = directory.ends(names)?;
    if let Some(contract) = contract {
        let name = quoted(names.contract.unwrap_or(""));
        return market
            .pair_of_contract(contract)
            .ok_or_else(|| unacceptable(format!("the contract {name}")));
    }
    let list = |side: Side, agent: u32| {
        market.core().side(side).agent(AgentId::new(agent as usize)).list()
    };
    let shorter = match place.id() {
        PlaceId::Agent(other) if list(Side::Right, other).len() < list(Side::Left, agent).len() => {
            list(Side::Right, other)
        }
        _ => list(Side::Left, agent),
    };
    let mut pairs = shorter.iter().filter(|&&pair| {
        market.agent(pair, Side::Left).index() == agent as usize
            && place.is_reached_by(market.item(pair, Side::Left))
    });
    let both = || [names.left, names.right].map(|name| quoted(name.unwrap_or(""))).join(" with ");
    match (pairs.next(), pairs.next()) {
        (Some(&pair), None) => Ok(pair),
        (None, _) => Err(unacceptable(both())),
        _ => Err(Error::ambiguous(format!("{} fits several contracts", both()))
            .advise("add a column `contract`")),
    }
}
