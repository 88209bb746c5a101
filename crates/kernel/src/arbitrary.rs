//! Random small markets, and the search for a counterexample among them.

use std::cmp::Reverse;

use matroid_core::arbitrary::{AnyPair, Choices};
use matroid_core::{Agent, Budget, Element, ElementSet, Matroid, OrderedBuilder, OrderedMatroid};
use quickcheck::{Arbitrary, Gen};

use crate::{Engine, Lattice, Levels, Market, Side, find};

/// Conjectures are mostly tested by exhaustive search, which more elements would make slow.
const MOST_ELEMENTS: usize = 12;

/// How often a draw is repeated, to find a market of the kind that is wanted.
const ATTEMPTS: usize = 60;

/// The smallest market that was found on which the conjecture is false, if any. Needs the feature
/// `quickcheck`.
///
/// It tries so many markets of up to 12 elements, with every family of matroids and without empty agents.
/// It shrinks each failure, and from then on tries only smaller markets. A smaller one may still exist, which more
/// cases make less likely. The same seed gives the same result.
///
/// ```
/// use kernel::{Lattice, counterexample};
///
/// let has_one_kernel = |market: &_| Lattice::new(market).is_ok_and(|it| it.rotations().is_empty());
/// let market = counterexample(1, 1000, has_one_kernel).expect("some market has two");
/// assert_eq!(market.size(), 2);
/// ```
pub fn counterexample(
    seed: u64,
    cases: usize,
    mut conjecture: impl FnMut(&Market) -> bool,
) -> Option<Market> {
    let (mut choices, mut smallest) = (Choices::new(seed), None::<Market>);
    for _ in 0..cases {
        let fewer = smallest.as_ref().map(|market| market.size().checked_sub(1));
        let Some(most) = fewer.unwrap_or(Some(MOST_ELEMENTS)) else { break };
        let mut market = draw(most, &mut choices);
        if conjecture(&market) {
            continue;
        }
        while let Some(simpler) = market.shrink().find(|simpler| !conjecture(simpler)) {
            market = simpler;
        }
        smallest = Some(market);
    }
    smallest
}

/// Two sides of up to 12 elements, or the generator's size if that is less, and no agent with an empty list.
/// In about a third of the draws a maximum popular matching is larger than a stable one, and as many have
/// several stable matchings.
///
/// It shrinks by deleting an element, making a matroid a plain capacity, or lowering a capacity. The
/// smaller markets have only their two sides.
impl Arbitrary for Market {
    fn arbitrary(g: &mut Gen) -> Self {
        draw(g.size().min(MOST_ELEMENTS), &mut Choices::arbitrary(g))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let deletions = Element::all(self.size()).map(|element| {
            let kept = ElementSet::full(self.size()).without(element);
            of(self.sides().map(|side| side.restrict(&kept).expect("the set is within the side")))
        });
        let simpler_agents = Side::BOTH.into_iter().flat_map(|side| {
            self.side(side).agents().filter_map(move |agent| {
                let capacity = simpler_capacity(agent)?;
                let mut sides = self.sides();
                sides[side] =
                    rebuilt(self.side(side), |it| (it.id() == agent.id()).then_some(capacity));
                Some(of(sides))
            })
        });
        Box::new(Vec::from_iter(deletions.chain(simpler_agents)).into_iter())
    }
}

fn simpler_capacity(agent: Agent) -> Option<usize> {
    match agent.plain_capacity() {
        Some(capacity) => (capacity > 1).then(|| (capacity - 1).min(agent.list().len())),
        None => Some(agent.matroid().rank()),
    }
}

fn draw(most: usize, choices: &mut Choices) -> Market {
    let kind = choices.below(5);
    let mut any = || {
        let size = choices.below(most + 1).max(choices.below(most + 1));
        of(AnyPair::draw(size, &mut |bound| choices.below(bound)).into_parts().into())
    };
    let mut attempts = (0..ATTEMPTS).map(|_| any());
    // Few markets are interesting by chance, so most are picked. Some are taken as they come, so that no kind is lost.
    let picked = match kind {
        0 | 1 => attempts.find(has_a_larger_popular_matching),
        2 => attempts.map(|market| opposed(&market)).max_by_key(longest_rotation),
        3 => {
            attempts.take(ATTEMPTS / 10).map(|market| opposed(&market)).max_by_key(longest_rotation)
        }
        _ => None,
    };
    picked.unwrap_or_else(any)
}

/// The market in which each right agent prefers the elements that stand late in their left agents' lists.
fn opposed(market: &Market) -> Market {
    let [left, right] = market.sides();
    let mut builder = OrderedMatroid::builder(market.size());
    for agent in right.agents() {
        let mut list = agent.list().to_vec();
        list.sort_by_key(|&element| Reverse(left.locate(element).1));
        add(&mut builder, &list, agent, None);
    }
    of([left, builder.build().expect("the lists are the same")])
}

/// The length of the longest rotation, and then the number of rotations.
fn longest_rotation(market: &Market) -> (Option<usize>, usize) {
    let lattice = Lattice::new(market).expect("the generators make matroids");
    (lattice.rotations().iter().map(|it| it.leaving().len()).max(), lattice.rotations().len())
}

fn has_a_larger_popular_matching(market: &Market) -> bool {
    let mut engine =
        Engine::new(market, Side::Left, Levels::new(2).expect("two levels are allowed"));
    engine.run(&mut Budget::unlimited()).expect("an unlimited budget does not end");
    engine.held().len() > find(market, Side::Left).len()
}

/// The market of these sides, without their empty agents.
fn of(sides: [OrderedMatroid; 2]) -> Market {
    Market::try_from(sides.map(|side| rebuilt(&side, |_| None))).expect("the sides have one size")
}

/// A side without its empty agents, where some may get a plain capacity in place of their constraint.
fn rebuilt(side: &OrderedMatroid, capacity: impl Fn(Agent) -> Option<usize>) -> OrderedMatroid {
    let mut builder = OrderedMatroid::builder(side.size());
    for agent in side.agents().filter(|agent| !agent.list().is_empty()) {
        add(&mut builder, agent.list(), agent, capacity(agent));
    }
    builder.build().and_then(|it| it.with_order(side.order())).expect("the lists are the same")
}

/// Adds an agent with this list, and with the constraint of another unless it gets a capacity.
fn add(builder: &mut OrderedBuilder, list: &[Element], like: Agent, capacity: Option<usize>) {
    let added = match capacity.or(like.plain_capacity()) {
        Some(capacity) => builder.add_capacity(list, capacity),
        None => builder.add_matroid(list, like.shared_matroid()),
    };
    added.expect("the lists are disjoint");
}
