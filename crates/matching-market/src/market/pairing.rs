//! Finding the pairs that both sides list, in linear time and without hashing.

use matroid_core::grouping::group_by_key;

use crate::words::quoted;
use crate::{Description, Error, Side};

pub(super) const NONE: u32 = u32::MAX;

/// For each entry of the right side's lists, the left side's entry for the same pair, or [`NONE`].
pub(super) fn partners(market: &Description) -> Result<Vec<u32>, Error> {
    let mut partners =
        if market.contracts.is_some() { by_contract(market) } else { by_agent(market) }?;
    let right = &market.sides[Side::Right].lists;
    for agent in (0..right.len())
        .take_while(|_| !market.forbidden.is_empty() || market.round.has_withdrawals())
    {
        let forbidden = right.range(agent).filter(|&entry| {
            let item = right.items[entry];
            market.is_forbidden(Side::Right, agent as u32, item)
                || market.is_withdrawn(Side::Right, agent as u32, item)
        });
        forbidden.for_each(|entry| partners[entry] = NONE);
    }
    Ok(partners)
}

fn repeated(market: &Description, side: Side, agent: usize, item: u32) -> Error {
    let message =
        format!("its list holds {} twice; keep one", quoted(market.items(side).get(item)));
    market.blame(side, agent, Error::invalid(message))
}

/// Sorts the left entries by right agent, and meets each right list with its share of them.
fn by_agent(market: &Description) -> Result<Vec<u32>, Error> {
    let [left, right] = [&market.sides[0].lists, &market.sides[1].lists];
    let entries = |agent| {
        left.range(agent).map(move |entry| (left.items[entry], [agent as u32, entry as u32]))
    };
    let (starts, applications) = group_by_key(right.len(), (0..left.len()).flat_map(entries));
    // For each left agent: its entry for the right agent at hand, and a stamp that says whether
    // that agent was listed by it (odd) or has listed it (even).
    let mut seen = vec![[0, NONE]; left.len()];
    let mut partners = Vec::with_capacity(right.items.len());
    for (agent, stamp) in (0..right.len()).zip((1..).step_by(2)) {
        for &[applicant, entry] in &applications[starts[agent] as usize..starts[agent + 1] as usize]
        {
            if std::mem::replace(&mut seen[applicant as usize], [stamp, entry])[0] == stamp {
                return Err(repeated(market, Side::Left, applicant as usize, agent as u32));
            }
        }
        for &applicant in right.list(agent) {
            let [last, entry] = &mut seen[applicant as usize];
            if *last == stamp + 1 {
                return Err(repeated(market, Side::Right, agent, applicant));
            }
            partners.push(if std::mem::replace(last, stamp + 1) == stamp { *entry } else { NONE });
        }
    }
    Ok(partners)
}

fn by_contract(market: &Description) -> Result<Vec<u32>, Error> {
    let mut entries = Side::BOTH.map(|side| vec![NONE; market.items(side).len()]);
    for side in Side::BOTH {
        let (lists, names) = (&market.sides[side].lists, &market.sides[side].names);
        for (agent, entry) in
            (0..lists.len()).flat_map(|agent| lists.range(agent).map(move |entry| (agent, entry)))
        {
            let contract = lists.items[entry];
            let owner = market.partner(side.other(), contract);
            if owner as usize != agent {
                let (contract, owner) =
                    (quoted(market.items(side).get(contract)), quoted(names.get(owner)));
                let message = format!(
                    "its list holds the contract {contract}, which belongs to {owner}; remove it"
                );
                return Err(market.blame(side, agent, Error::invalid(message)));
            }
            if std::mem::replace(&mut entries[side][contract as usize], entry as u32) != NONE {
                return Err(repeated(market, side, agent, contract));
            }
        }
    }
    Ok(market.sides[Side::Right]
        .lists
        .items
        .iter()
        .map(|&contract| entries[Side::Left][contract as usize])
        .collect())
}
