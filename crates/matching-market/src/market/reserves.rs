//! The reserved seats of a market, on its numbered pairs.

use std::sync::Arc;

use market_files::message;
use market_files::phrases::count;
use market_model::round::Most;
use market_model::written::agent_noun;
use popular::kernel;
use popular::reserves::{ReservedSeats, Reserves};

use super::Market;
use super::solver_errors::in_names;
use crate::{AgentId, Element, ElementSet, Error, Side};

pub(super) fn number_reserves(market: &mut Market) -> Result<(), Error> {
    let stated = &market.written.round.reserves;
    let Some(side) = stated.first().map(|reserve| reserve.side) else { return Ok(()) };
    require_cover(market, side).map_err(|error| error.in_file(&market.written.origin.file))?;
    let mut numbered = Vec::new();
    for reserve in stated {
        // A partner is on many lists, so its name is looked up once, beforehand.
        let items = 0..market.written.items(side).len() as u32;
        let groups =
            Vec::from_iter(items.map(|it| reserve.groups_of(market.written.label(side, it))));
        for agent in market.present(side) {
            let (list, seats) = (
                market.core.side(side).agent(agent).list(),
                seats_in(market, side, agent, reserve.most),
            );
            for group in 0..reserve.groups().len() {
                let is_in =
                    |&pair: &Element| groups[market.item(pair, side) as usize].contains(&group);
                numbered.push((Vec::from_iter(list.iter().copied().filter(is_in)), seats));
            }
        }
    }
    market.present(side).try_for_each(|agent| require_enough_seats(market, side, agent))?;
    let reserves = Reserves::new(&market.core, side, numbered).map_err(|error| match error {
        popular::Error::CrossingReserves(agent) => {
            let cause = "its reserves and its quotas are not a matroid together";
            let advice = "beside quotas, nobody can be in two reserves, and a quota must count all of a reserve or none of it";
            market.written.blame(side, agent.index(), Error::unsupported(cause).advise(advice))
        }
        other => in_names(market, other),
    })?;
    market.reserves = Some(Arc::new(reserves));
    Ok(())
}

fn require_cover(market: &Market, side: Side) -> Result<(), Error> {
    let obstacle = if market.written.round.reserves.iter().any(|it| it.side != side) {
        "reserves on the other side".to_owned()
    } else if let Some(need) = market.constraints.needs.first() {
        need.to_string()
    } else if side == Side::Right && market.written.has_projects() {
        "supervisors".to_owned()
    } else if side == Side::Right && !market.periods().is_empty() {
        "periods".to_owned()
    } else {
        return Ok(());
    };
    let cause = format!("the reserves of the {}s do not go with {obstacle}", agent_noun(side));
    Err(Error::unsupported(cause).advise(message![
        "a `quota` on the others also keeps seats for a group, though unwanted ones then stay empty"
    ]))
}

/// The seats of one reserve. An agent that is closed has none.
fn seats_in(market: &Market, side: Side, agent: AgentId, size: Most) -> usize {
    let seats = market.seats(side, agent);
    (size.of(seats as u32) as usize).min(seats)
}

/// Shares may pass the seats only by being rounded up. The reserves then compete for the last seat.
fn require_enough_seats(market: &Market, side: Side, agent: AgentId) -> Result<(), Error> {
    let Some(seats @ 1..) = market.capacity(side, agent) else { return Ok(()) };
    let hundredths = market.written.round.reserves.iter().map(|reserve| {
        let of_a_group = match reserve.most {
            Most::Count(reserved) => 100 * u128::from(reserved),
            Most::Percent(share) => u128::from(share) * seats as u128,
        };
        of_a_group * reserve.groups().len() as u128
    });
    if hundredths.sum::<u128>() <= 100 * seats as u128 {
        return Ok(());
    }
    let error =
        Error::invalid(format!("the reserves together are more than its {}", count(seats, "seat")));
    Err(market.written.blame(
        side,
        agent.index(),
        error.advise("reserve fewer, or a share in percent"),
    ))
}

impl Market {
    /// Its reserved seats, if it has any. Its [`core`](Self::core) is the market without them.
    pub fn reserves(&self) -> Option<&Reserves> {
        self.reserves.as_deref()
    }

    /// The reserves, if it is this side that has them.
    pub(crate) fn reserves_on(&self, side: Side) -> Option<&Reserves> {
        self.reserves().filter(|reserves| reserves.side() == side)
    }

    /// How many of an agent's seats are reserved, whether or not anyone eligible lists it.
    pub(crate) fn reserved_seats(&self, side: Side, agent: AgentId) -> usize {
        let own = self.written.round.reserves.iter().filter(|reserve| reserve.side == side);
        let seats = own.map(|it| it.groups().len() * seats_in(self, side, agent, it.most));
        seats.sum::<usize>().min(self.seats(side, agent))
    }

    /// Whether a pair's agent on this side has any.
    pub(crate) fn has_reserved_seats(&self, side: Side, pair: Element) -> bool {
        self.reserves.is_some() && self.reserved_seats(side, self.agent(pair, side)) > 0
    }

    /// The reserves of an agent, if any of its pairs is eligible for one.
    pub(crate) fn reserves_of(&self, side: Side, agent: AgentId) -> Option<&ReservedSeats> {
        self.reserves_on(side)?.of(agent)
    }

    /// The pairs that block a matching, by rank or for a reserved seat.
    ///
    /// # Errors
    /// If the pairs are not a matching.
    pub fn blocking(&self, pairs: &ElementSet) -> Result<ElementSet, Error> {
        let blocking = match self.reserves() {
            Some(reserves) => reserves.blocking(&self.core, pairs),
            None => kernel::blocking(&self.core, pairs).map_err(Into::into),
        };
        blocking.map_err(|error| in_names(self, error))
    }
}

/// Refuses what is defined only where each agent goes by its ranking alone.
pub(crate) fn require_no_reserves(market: &Market, what: &str) -> Result<(), Error> {
    let Some(_) = market.reserves() else { return Ok(()) };
    let advice = message![
        "`rule=stable` and `rule=best` honour them, and a certificate proves the result of any rule"
    ];
    Err(Error::unsupported(format!("{what} does not go with reserves")).advise(advice))
}
