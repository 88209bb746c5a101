//! A description of a market that has no names.

use market_files::limits;
use matroid_core::Agent;

use crate::{Builder, Constraint, Description, Element, Error, Side};

/// Describes a market without names, so that it can be saved. Agents are called `l0`, `r0` and
/// so on, and element i is the contract `ci`. A constraint is given by listing its bases.
///
/// # Errors
/// If an agent has more than [`limits::BASES`] bases.
pub fn describe(market: &popular::Market) -> Result<Description, Error> {
    let name = |side: Side, agent| format!("{}{agent}", ["l", "r"][side]);
    let contract = |element: &Element| format!("c{element}");
    let mut builder = Builder::new();
    for element in Element::all(market.size()) {
        let [left, right] = Side::BOTH.map(|side| name(side, market.side(side).locate(element).0));
        builder.contract(contract(&element), left, right);
    }
    let bases = |agent: Agent| -> Result<Constraint, Error> {
        let bases: Vec<_> = agent.matroid().bases().take(limits::BASES + 1).collect();
        limits::check(bases.len(), limits::BASES, "bases")?;
        Ok(Constraint::bases(
            bases.iter().map(|base| base.iter().map(|at| contract(&agent.list()[at.index()]))),
        ))
    };
    for side in Side::BOTH {
        for agent in market.side(side).agents() {
            let written = builder.agent(side, name(side, agent.id()));
            written
                .prefers(agent.list().iter().map(contract))
                .minimum(market.minimum(side, agent.id()));
            for element in agent.list().iter().filter(|_| side == Side::Left) {
                if market.weight(*element) != 0 {
                    written.weight(contract(element), market.weight(*element));
                }
            }
            match agent.plain_capacity() {
                Some(capacity) => written.capacity(capacity),
                None => written.constraint(bases(agent)?),
            };
        }
    }
    builder.build()
}
