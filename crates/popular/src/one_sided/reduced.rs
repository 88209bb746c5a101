//! The pairs that a popular matching can have.
//!
//! Every popular matching holds a largest matching of first choices, and all of those fill the same
//! *contested* seats. An agent with a first choice beyond them gets one such. Any other gets a first
//! choice, or one of its best pairs that are not contested, and goes without only if it has none.

use matroid_core::weighted::{Valuation, heaviest};
use matroid_core::{Agent, Budget, Element, ElementSet, Matroid, OrderedMatroid, min_max_witness};

use super::possible;
use crate::{Error, Market, Side};

/// Some pairs of the whole market, numbered in increasing order.
struct Numbering {
    originals: Vec<Element>,
    numbers: Vec<Element>,
}

impl Numbering {
    fn new(market: &Market, pairs: &ElementSet) -> Self {
        let mut numbers = vec![Element::default(); market.size()];
        pairs
            .iter()
            .zip(Element::all(pairs.len()))
            .for_each(|(pair, number)| numbers[pair.index()] = number);
        Self { originals: pairs.iter().collect(), numbers }
    }

    fn list(&self, agent: Agent, positions: &[Element]) -> Vec<Element> {
        positions
            .iter()
            .map(|position| self.numbers[agent.list()[position.index()].index()])
            .collect()
    }

    /// One side on these pairs, where each agent keeps its matroid.
    fn side(&self, whole: &OrderedMatroid, pairs: &ElementSet) -> Result<OrderedMatroid, Error> {
        let mut builder = OrderedMatroid::builder(self.originals.len());
        for agent in whole.agents() {
            let kept = Vec::from_iter(agent.share(pairs));
            match agent.plain_capacity() {
                Some(capacity) => builder.add_capacity(self.list(agent, &kept), capacity)?,
                None => {
                    builder.add_minor(self.list(agent, &kept), agent, &[], &kept, usize::MAX)?
                }
            };
        }
        Ok(builder.build()?)
    }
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
    pairs: ElementSet,
    numbering: Numbering,
    sides: [OrderedMatroid; 2],
}

impl Tops {
    pub(super) fn new(market: &Market) -> Result<Self, Error> {
        let possible = possible(market);
        let pairs = market
            .side(Side::Left)
            .agents()
            .flat_map(|agent| best_of(market, agent, &possible))
            .collect();
        let numbering = Numbering::new(market, &pairs);
        let side = |side| numbering.side(market.side(side), &pairs);
        Ok(Self { sides: [side(Side::Left)?, side(Side::Right)?], pairs, numbering })
    }

    pub(super) fn largest(&self, budget: &mut Budget) -> Result<ElementSet, Error> {
        let [left, right] = self.sides.each_ref().map(Valuation::of_agents);
        let largest = heaviest(&left, &right, &vec![1; self.pairs.len()], budget)?;
        Ok(largest.set().iter().map(|element| self.numbering.originals[element.index()]).collect())
    }

    /// The pairs of a matching that fill the contested seats, unless it has too few first choices.
    pub(super) fn contested(&self, matching: &ElementSet) -> Result<Option<ElementSet>, Error> {
        let firsts = matching.intersection(&self.pairs);
        let firsts: ElementSet =
            firsts.iter().map(|pair| self.numbering.numbers[pair.index()]).collect();
        // The search starts at the free seats, so it leaves the largest set that they cannot relieve.
        let witness = min_max_witness(&self.sides[Side::Right], &self.sides[Side::Left], &firsts)?;
        let originals = |set: ElementSet| {
            set.iter().map(|element| self.numbering.originals[element.index()]).collect()
        };
        Ok(witness.map(|witness| originals(witness.intersection(&firsts))))
    }
}

/// A market whose matchings are popular in the whole one exactly if they meet its minimums. Each
/// right agent is two: its contested seats, which must be filled, and what they leave.
pub(super) struct Reduced {
    pub(super) market: Market,
    numbering: Numbering,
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
        let numbering = Numbering::new(whole, &pairs);
        let (mut right, mut seats) = (OrderedMatroid::builder(pairs.len()), Vec::new());
        for agent in whole.side(Side::Right).agents() {
            let filled = Vec::from_iter(agent.share(filling));
            let (within, beyond): (Vec<_>, Vec<_>) =
                agent.share(&pairs).partition(|at| contested.contains(agent.list()[at.index()]));
            for (kept, taken, least) in [(within, &[][..], filled.len()), (beyond, &filled, 0)] {
                let list = numbering.list(agent, &kept);
                match agent.plain_capacity() {
                    Some(capacity) => right.add_capacity(list, capacity - taken.len())?,
                    None => right.add_minor(list, agent, taken, &kept, usize::MAX)?,
                };
                seats.push(least);
            }
        }
        let market = Market::new(numbering.side(whole.side(Side::Left), &pairs)?, right.build()?)?
            .with_minimums(Side::Left, minimums)?
            .with_minimums(Side::Right, seats)?;
        Ok(Self { market, numbering, contested })
    }

    pub(super) fn original(&self, element: Element) -> Element {
        self.numbering.originals[element.index()]
    }

    pub(super) fn is_contested(&self, element: Element) -> bool {
        self.contested.contains(self.original(element))
    }

    /// The pairs of the whole market as elements of this one, without those that it lacks.
    pub(super) fn inside(&self, pairs: &ElementSet) -> ElementSet {
        Element::all(self.market.size())
            .filter(|&element| pairs.contains(self.original(element)))
            .collect()
    }
}
