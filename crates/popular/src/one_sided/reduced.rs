//! The pairs that a popular matching can have.
//!
//! Every popular matching holds a largest matching of first choices, and all of those fill the same
//! *contested* seats. An agent with a first choice beyond them gets one such. Any other gets a first
//! choice, or one of its best pairs that are not contested, and goes without only if it has none.

use matroid_core::numbering::Numbering;
use matroid_core::weighted::{Valuation, heaviest};
use matroid_core::{Agent, Budget, Element, ElementSet, Matroid, OrderedMatroid, min_max_witness};

use crate::{Error, Market, Side};

/// The pairs that some matching has.
pub(super) fn possible(market: &Market) -> ElementSet {
    let mut possible = ElementSet::full(market.size());
    for agent in Side::BOTH.into_iter().flat_map(|side| market.side(side).agents()) {
        if agent.plain_capacity().is_some_and(|capacity| capacity > 0) {
            continue;
        }
        let mut nothing = agent.matroid().empty_set();
        for (position, &pair) in Element::all(agent.list().len()).zip(agent.list()) {
            if !nothing.can_add(position) {
                possible.remove(pair);
            }
        }
    }
    possible
}

/// The new numbers of these positions of an agent's list.
fn list(numbering: &Numbering, agent: Agent, positions: &[Element]) -> Vec<Element> {
    positions.iter().map(|position| numbering.number(agent.list()[position.index()])).collect()
}

/// One side on the numbered pairs, where each agent keeps its matroid.
fn side(
    numbering: &Numbering,
    whole: &OrderedMatroid,
    pairs: &ElementSet,
) -> Result<OrderedMatroid, Error> {
    let mut builder = OrderedMatroid::builder(pairs.len());
    for agent in whole.agents() {
        let kept = Vec::from_iter(agent.share(pairs));
        let list = list(numbering, agent, &kept);
        match agent.plain_capacity() {
            Some(capacity) => builder.add_capacity(list, capacity)?,
            None => builder.add_minor(list, agent, &[], &kept, usize::MAX)?,
        };
    }
    Ok(builder.build()?)
}

/// The best of a left agent's pairs among those that are `open`.
fn best_of<'a>(
    market: &'a Market,
    agent: Agent<'a>,
    open: &'a ElementSet,
) -> impl Iterator<Item = Element> + Clone + 'a {
    let pairs = agent.list().iter().copied().filter(|&pair| open.contains(pair));
    let best = pairs.clone().next().map(|pair| market.rank(Side::Left, pair));
    pairs.take_while(move |&pair| Some(market.rank(Side::Left, pair)) == best)
}

/// The market of first choices alone.
pub(super) struct Tops {
    numbering: Numbering,
    sides: [OrderedMatroid; 2],
}

impl Tops {
    pub(super) fn new(market: &Market) -> Result<Self, Error> {
        let possible = possible(market);
        let pairs: ElementSet = market
            .side(Side::Left)
            .agents()
            .flat_map(|agent| best_of(market, agent, &possible))
            .collect();
        let numbering = Numbering::new(market.size(), &pairs);
        let [left, right] = Side::BOTH.map(|own| side(&numbering, market.side(own), &pairs));
        Ok(Self { sides: [left?, right?], numbering })
    }

    pub(super) fn largest(&self, budget: &mut Budget) -> Result<ElementSet, Error> {
        let [left, right] = self.sides.each_ref().map(Valuation::of_agents);
        let largest = heaviest(&left, &right, &vec![1; self.numbering.originals().len()], budget)?;
        Ok(self.numbering.outside(largest.set()))
    }

    /// The pairs of a matching that fill the contested seats, unless it has too few first choices.
    pub(super) fn contested(&self, matching: &ElementSet) -> Result<Option<ElementSet>, Error> {
        let firsts = self.numbering.inside(matching);
        // The search starts at the free seats, so it leaves the largest set that they cannot relieve.
        let witness = min_max_witness(&self.sides[Side::Right], &self.sides[Side::Left], &firsts)?;
        Ok(witness.map(|witness| self.numbering.outside(&witness.intersection(&firsts))))
    }
}

/// A market whose matchings are popular in the whole one exactly if they meet its minimums. Each
/// right agent is two: its contested seats, which must be filled, and what they leave.
pub(super) struct Reduced {
    pub(super) market: Market,
    pub(super) numbering: Numbering,
    /// The pairs of the whole market that would need a contested seat.
    contested: ElementSet,
}

impl Reduced {
    /// Takes pairs that fill the contested seats.
    pub(super) fn new(whole: &Market, filling: &ElementSet) -> Result<Self, Error> {
        let (possible, contested) = (possible(whole), whole.side(Side::Right).span(filling));
        let free = possible.difference(&contested);
        let (mut pairs, mut minimums) = (ElementSet::new(), Vec::new());
        for agent in whole.side(Side::Left).agents() {
            let (firsts, mut fallbacks) =
                (best_of(whole, agent, &possible), best_of(whole, agent, &free).peekable());
            minimums.push(usize::from(fallbacks.peek().is_some()));
            pairs.extend(fallbacks);
            if firsts.clone().all(|pair| contested.contains(pair)) {
                pairs.extend(firsts);
            }
        }
        let numbering = Numbering::new(whole.size(), &pairs);
        let (mut right, mut seats) = (OrderedMatroid::builder(pairs.len()), Vec::new());
        for agent in whole.side(Side::Right).agents() {
            let filled = Vec::from_iter(agent.share(filling));
            let (within, beyond): (Vec<_>, Vec<_>) =
                agent.share(&pairs).partition(|at| contested.contains(agent.list()[at.index()]));
            for (kept, taken, least) in [(within, &[][..], filled.len()), (beyond, &filled, 0)] {
                let list = list(&numbering, agent, &kept);
                match agent.plain_capacity() {
                    Some(capacity) => right.add_capacity(list, capacity - taken.len())?,
                    None => right.add_minor(list, agent, taken, &kept, usize::MAX)?,
                };
                seats.push(least);
            }
        }
        let market =
            Market::new(side(&numbering, whole.side(Side::Left), &pairs)?, right.build()?)?
                .with_minimums(Side::Left, minimums)?
                .with_minimums(Side::Right, seats)?;
        Ok(Self { market, numbering, contested })
    }

    pub(super) fn is_contested(&self, element: Element) -> bool {
        self.contested.contains(self.numbering.original(element))
    }
}
