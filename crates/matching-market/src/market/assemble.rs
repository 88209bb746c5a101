//! From a description to a market: numbering the pairs and building the two ordered matroids.

use std::collections::BTreeSet;
use std::sync::Arc;

use market_files::message;
use market_files::phrases::{count, quoted};
use market_model::changes::list_fixed::list_fixed;
use market_model::changes::nest::nest_limits;
use market_model::pairing::{self, NONE};
use market_model::ties::order_ties;
use market_model::written::Agents;
use market_model::{Written, threads};
use matroid_core::{Element, ElementSet, Limit, OrderedMatroid};

use super::announced::number_announced_pairs;
use super::check::check_matching;
use super::matroids::{Boxed, Matroids};
use super::number_constraints::number_side_constraints;
use super::pool::pool;
use super::reserves::number_reserves;
use super::units::Units;
use super::{Market, OneSided};
use crate::{Error, Note, Side, Ties};

/// One side in terms of elements. It needs the written lists no more.
struct Numbered {
    order: Vec<Element>,
    /// How many pairs each agent has.
    lengths: Vec<u32>,
    /// The agents with a constraint, in increasing order.
    matroids: Vec<(usize, Boxed)>,
    ranks: Vec<u32>,
    one_sided: Vec<OneSided>,
}

pub(crate) fn assemble(mut written: Written, ties: Ties) -> Result<Market, Error> {
    let tickets = ties.tickets();
    let has_ties = order_ties(&mut written, &ties, tickets.as_ref())?;
    let rankings = &written.sides[Side::Right].lists;
    let places_rank = (0..rankings.len()).any(|place| rankings.tiers(place).nth(1).is_some());
    let unlisted = list_fixed(&mut written)?;
    for side in Side::BOTH {
        written.round.withdrawn[side]
            .iter()
            .for_each(|&agent| written.sides[side].minimums[agent as usize] = 0);
    }
    nest_limits(&mut written)?;
    let unpooled = pool(&mut written)?;
    let (size, elements) =
        number(written.sides[Side::Left].lists.items.len(), pairing::partners(&written)?);

    let (mut contracts, mut of_contract) = (Vec::new(), Vec::new());
    if let Some(all) = &written.contracts {
        (contracts, of_contract) = (vec![0; size], vec![NONE; all.ends.len()]);
        let listed = written.sides[Side::Right].lists.items.iter().zip(&elements[Side::Right]);
        for (&contract, &element) in listed.filter(|listed| *listed.1 != NONE) {
            (contracts[element as usize], of_contract[contract as usize]) = (contract, element);
        }
    }

    let elements_of = |pairs: &mut dyn Iterator<Item = &[u32; 2]>| -> ElementSet {
        let lists = &written.sides[Side::Left].lists;
        let entry = |&[agent, item]: &[u32; 2]| {
            lists.range(agent as usize).find(|&entry| lists.items[entry] == item)
        };
        pairs.filter_map(entry).map(|entry| element_of(&elements[Side::Left], entry)).collect()
    };
    let fixed = elements_of(&mut written.round.fixed.iter());
    let unlisted = unlisted.map(|pairs| elements_of(&mut pairs.iter()));

    let units = Units::new(&written, size, |side, entry| element_of(&elements[side], entry))?;
    written.weights = Default::default();
    let [mut left, mut right] =
        threads::both(size, elements, |side, elements| renumber(&written, side, size, elements))?;
    // The largest arrays come next, so these go first.
    written.sides.iter_mut().for_each(|agents| agents.lists = Default::default());
    let [first, second] = threads::both(size, [&mut left, &mut right], |side, numbered| {
        numbered.take_matroid(&written.sides[side].capacities)
    })?;
    let mut core = popular::Market::new(first, second).map_err(Error::invalid)?;
    let weight_places = (!units.of_pairs.is_empty()).then_some(units.places);
    if weight_places.is_some() {
        core = core.with_weights(units.of_pairs).map_err(Error::invalid)?;
    }
    for (side, ranks) in Side::BOTH.into_iter().zip([left.ranks, right.ranks]) {
        if !ranks.is_empty() {
            core = core.with_ranks(side, ranks).map_err(Error::invalid)?;
        }
        let agents = &written.sides[side];
        if agents.minimums.iter().any(|&minimum| minimum > 0) {
            core = core
                .with_minimums(side, agents.minimums.iter().map(|&n| n as usize))
                .map_err(Error::invalid)?;
        }
    }
    if let Some(Agents { capacities, minimums, constraints, .. }) = unpooled {
        let right = &mut written.sides[Side::Right];
        (right.capacities, right.minimums, right.constraints) = (capacities, minimums, constraints);
    }
    if has_ties && matches!(ties, Ties::Keep(_)) {
        core = core.keep_ties();
    }
    let one_sided = [left.one_sided, right.one_sided];
    warn_of_dropped(&mut written, &one_sided, &of_contract);
    let mut market = Market {
        notes: std::mem::take(&mut written.origin.notes),
        written: Arc::new(written),
        core,
        weight_places,
        contracts: Arc::new(contracts),
        elements: Arc::new(of_contract),
        one_sided: Arc::new(one_sided),
        tie_rule: ties,
        tickets: tickets.map(Arc::new),
        has_ties,
        places_rank,
        has_several_seats: Default::default(),
        unlisted,
        earlier: None,
        announced: None,
        constraints: Arc::default(),
        reserves: None,
    };
    if !fixed.is_empty() {
        fix(&mut market, fixed)?;
    }
    number_announced_pairs(&mut market);
    number_side_constraints(&mut market)?;
    number_reserves(&mut market)?;
    Ok(market)
}

fn fix(market: &mut Market, fixed: ElementSet) -> Result<(), Error> {
    check_matching(market, &fixed).map_err(|error| {
        let cause = format!("the fixed pairs do not fit: {}", error.message());
        Error::invalid(cause).advise(message!["fix fewer, or raise that limit, as for seats with `capacity-of`. Unlike ", "`fix`, `keep` lets some of an earlier matching move, and with `fixed-in-keep=move` any"]).in_file(&market.written.origin.file)
    })?;
    market.core = market.core.clone().with_fixed(fixed).map_err(Error::invalid)?;
    Ok(())
}

/// The number of pairs, and the element of each entry on each side. The left side's are left out
/// when each of its entries is a pair, and so its own element.
fn number(left_entries: usize, mut partners: Vec<u32>) -> (usize, [Vec<u32>; 2]) {
    let size = partners.iter().filter(|&&entry| entry != NONE).count();
    let mut left = Vec::new();
    if size < left_entries {
        left.resize(left_entries, NONE);
        partners.iter().filter(|&&entry| entry != NONE).for_each(|&entry| left[entry as usize] = 0);
        left.iter_mut()
            .filter(|element| **element != NONE)
            .zip(0..)
            .for_each(|(element, number)| *element = number);
        partners
            .iter_mut()
            .filter(|entry| **entry != NONE)
            .for_each(|entry| *entry = left[*entry as usize]);
    }
    (size, [left, partners])
}

fn element_of(elements: &[u32], entry: usize) -> u32 {
    elements.get(entry).copied().unwrap_or(entry as u32)
}

fn renumber(
    written: &Written,
    side: Side,
    size: usize,
    elements: Vec<u32>,
) -> Result<Numbered, Error> {
    let agents = &written.sides[side];
    let lists = &agents.lists;
    let element = |entry: usize| element_of(&elements, entry);
    let pairs = |agent: usize| lists.range(agent).filter(|&entry| element(entry) != NONE);
    let matroids = threads::map(
        size,
        &Vec::from_iter(&agents.constraints),
        || Matroids::new(written, side),
        |matroids, &(&agent, kind)| {
            let (agent, capacity) = (agent as usize, agents.capacities[agent as usize]);
            let built =
                matroids.build(kind, pairs(agent).map(|entry| lists.items[entry]), capacity);
            Ok((agent, built.map_err(|error| written.blame(side, agent, error))?))
        },
    );
    let matroids = matroids?;
    let is_whole = lists.items.len() == size;
    let length =
        |agent| if is_whole { lists.range(agent).len() } else { pairs(agent).count() } as u32;
    let lengths = (0..lists.len()).map(length).collect();
    let (mut ranks, mut one_sided) = (Vec::new(), Vec::new());
    if lists.has_ties() || lists.has_gaps() || lists.items.len() > size {
        // A right agent's elements lie far apart, so it saves time to write only the ranks beyond 1.
        ranks.resize(size, 1);
        for agent in 0..lists.len() {
            for (entry, rank) in lists.ranked(agent) {
                match element(entry) {
                    NONE => one_sided.push(OneSided {
                        agent: agent as u32,
                        item: lists.items[entry],
                        rank,
                    }),
                    _ if rank == 1 => {}
                    element => ranks[element as usize] = rank,
                }
            }
        }
    }
    let order = match side {
        Side::Left => threads::tabulate(size, Element::new),
        Side::Right => {
            elements.into_iter().filter(|&element| element != NONE).map(Element::from).collect()
        }
    };
    Ok(Numbered { order, lengths, matroids, ranks, one_sided })
}

impl Numbered {
    fn take_matroid(&mut self, capacities: &[u32]) -> Result<OrderedMatroid, Error> {
        let mut matroids = self.matroids.drain(..).peekable();
        let agents =
            self.lengths.iter().zip(capacities).enumerate().map(|(at, (&length, &capacity))| {
                let limit = match matroids.next_if(|(agent, _)| *agent == at) {
                    Some((_, matroid)) => Limit::Matroid(matroid.into()),
                    None => Limit::Capacity(capacity as usize),
                };
                (length as usize, limit)
            });
        OrderedMatroid::from_order(std::mem::take(&mut self.order), agents).map_err(Error::invalid)
    }
}

fn warn_of_dropped(written: &mut Written, one_sided: &[Vec<OneSided>; 2], of_contract: &[u32]) {
    for side in Side::BOTH {
        let mut dropped = one_sided[side].iter().filter(|entry| {
            !written.is_forbidden(side, entry.agent, entry.item)
                && !written.is_withdrawn(side, entry.agent, entry.item)
        });
        if let Some(first) = dropped.next() {
            let (agent, partner) =
                (quoted(written.name(side, first.agent)), quoted(written.label(side, first.item)));
            let dropped = count(1 + dropped.count(), "pair");
            let text = format!(
                "dropped {dropped} that only the {} lists (the first: {agent} lists {partner})",
                written.noun(side)
            );
            written.origin.notes.push(Note::warning(text));
        }
    }
    let Some(contracts) = &written.contracts else { return };
    let listed_once = BTreeSet::from_iter(one_sided.iter().flatten().map(|entry| entry.item));
    // Beside projects, a contract without one only holds a student's rank in a supervisor's list.
    let is_dropped = |contract: &u32| {
        of_contract[*contract as usize] == NONE
            && !listed_once.contains(contract)
            && (contracts.project(*contract).is_some() || !written.has_projects())
    };
    if let unlisted @ 1.. = (0..of_contract.len() as u32).filter(is_dropped).count() {
        written.origin.notes.push(Note::warning(format!(
            "dropped {} that no list has",
            count(unlisted, "contract")
        )));
    }
}
