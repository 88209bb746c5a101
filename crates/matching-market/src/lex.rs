//! Markets as instances of the `lexpop` crate, and its gadgets as markets.

use lexpop::gadgets::Gates;
use lexpop::{BMatching, Instance, Voter};
use market_files::message;
use market_model::formats::plain::require_plain;

use crate::market::reserves::require_no_reserves;
use crate::market::solver_errors::require_no_plan;
use crate::{AgentBuilder, AgentId, Builder, Constraint, Description, Error, Group, Market, Side};

/// The market for `lexpop`, with the same elements. It shares the lists, and takes constant time.
///
/// # Errors
/// If the market has minimums or kept ties, which lexicographic popularity knows nothing of.
pub fn instance(market: &Market) -> Result<Instance, Error> {
    require_no_plan(market, "lexicographic popularity")?;
    require_no_reserves(market, "lexicographic popularity")?;
    if market.core().has_minimums() {
        return Err(Error::unsupported("lexicographic popularity cannot honour minimums")
            .advise("remove them")
            .in_file(&market.written.origin.file));
    }
    if market.core().keeps_ties() {
        let cause = "lexicographic popularity needs strict lists";
        return Err(Error::unsupported(cause)
            .advise(message!["use `ties=listed` or `ties=lottery`"])
            .in_file(&market.written.origin.file));
    }
    let core = market.core().contracted();
    let [left, right] = Side::BOTH.map(|side| core.side(side).clone());
    Instance::new(left, right).map_err(Error::invalid)
}

/// The market as a named b-matching instance, with the same elements. Takes linear time.
///
/// # Errors
/// If the market has more than capacities.
pub fn b_matching(market: &Market) -> Result<BMatching, Error> {
    instance(market)?;
    require_plain(&market.written, "a b-matching instance")?;
    let agents = |side: Side| {
        market.agents(side).map(move |id: AgentId| {
            let agent = market.core().side(side).agent(id);
            let list: Vec<_> =
                agent.list().iter().map(|&pair| market.label(pair, side.other())).collect();
            (market.name(side, id), agent.plain_capacity().unwrap_or(0), list)
        })
    };
    BMatching::new(agents(Side::Left), agents(Side::Right)).map_err(Error::invalid)
}

/// A b-matching instance as a market. Its [`Market`] numbers the pairs as the instance does.
///
/// # Errors
/// If a name is blank, or the instance is beyond the [`limits`](crate::limits).
pub fn describe_b_matching(instance: &BMatching) -> Result<Description, Error> {
    let mut builder = Builder::new();
    instance.instance().voters().for_each(|voter| _ = add_voter(&mut builder, instance, voter));
    builder.build()
}

/// The market of the reduction from satisfiability, with its quotas, numbered in the same way.
///
/// # Errors
/// If it is beyond the [`limits`](crate::limits).
pub fn describe_gates(gates: &Gates) -> Result<Description, Error> {
    let (graph, mut builder) = (gates.b_matching(), Builder::new());
    for voter in gates.instance().voters() {
        let agent = add_voter(&mut builder, graph, voter);
        if let Some(entrants) = gates.quota(voter) {
            agent.constraint(Constraint::laminar([Group::new(entrants, 1)]));
        }
    }
    builder.build()
}

fn add_voter<'a>(
    builder: &'a mut Builder,
    graph: &BMatching,
    voter: Voter,
) -> &'a mut AgentBuilder {
    let side = if matches!(voter, Voter::Left(_)) { Side::Left } else { Side::Right };
    builder
        .agent(side, graph.name(voter))
        .capacity(graph.capacity(voter))
        .prefers(graph.list(voter))
}
