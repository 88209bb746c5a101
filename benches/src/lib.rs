//! The seeded workloads that the criterion suites and `cargo xtask bench` share.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use matching_market::{Description, Generator, Market, Ties};
use matroid_core::arbitrary::Choices;
use matroid_core::families::{Graphic, Laminar, Linear, Transversal};
use matroid_core::{Element, Matroid, OrderedMatroid, from_fn};

pub type Shared = Arc<dyn Matroid + Send + Sync>;

/// The calls that the bare oracles of this process have answered.
pub static ORACLE_CALLS: AtomicU64 = AtomicU64::new(0);

/// Applicants with 10 choices each, and one place of 50 seats for every 50 of them.
pub fn standard(pairs: usize) -> Generator {
    Generator::new(pairs / 10, (pairs / 500).max(10)).capacity(50)
}

pub fn market(generator: &Generator) -> Market {
    Market::new(generator.generate().expect("the settings are valid"), Ties::Refuse)
        .expect("the market is valid")
}

/// A kind of matroid that is large by itself.
#[derive(Clone, Copy, Debug)]
pub enum Large {
    /// A random graph with this many edges for each vertex.
    RandomGraph(usize),
    Grid,
    /// A grid whose rims are joined, which is not planar.
    Torus,
    Cycle,
    /// 1,000 slots, or a tenth of the elements, with this many seats. Each element fits three.
    Transversal(usize),
    /// Random vectors of length 200 over this prime field.
    Linear(u32),
    /// Halves within halves, down to eight elements, each with room for about a third.
    Laminar,
}

impl Large {
    pub fn matroid(self, size: usize, random: &mut Choices) -> Shared {
        let place = random.order(size);
        let place = place.iter().map(|at| at.index());
        match self {
            Self::RandomGraph(density) => Arc::new(Graphic::new(
                place.map(|_| (random.below(size / density), random.below(size / density))),
            )),
            Self::Grid => {
                let width = (size / 2).isqrt();
                Arc::new(Graphic::new(place.map(|at| {
                    (
                        at / 2,
                        at / 2
                            + if at % 2 == 0 {
                                width
                            } else {
                                usize::from((at / 2 + 1) % width > 0)
                            },
                    )
                })))
            }
            Self::Torus => {
                let (points, width) = (size.div_ceil(2), (size / 2).isqrt());
                let step = |at: usize| if at.is_multiple_of(2) { width } else { 1 };
                Arc::new(Graphic::new(place.map(|at| (at / 2, (at / 2 + step(at)) % points))))
            }
            Self::Cycle => Arc::new(Graphic::new(place.map(|at| (at, (at + 1) % size)))),
            Self::Transversal(seats) => {
                let mut slots = vec![(Vec::new(), seats); (size / 10).min(1000)];
                for element in Element::all(size).flat_map(|element| [element; 3]) {
                    let slot = random.below(slots.len());
                    slots[slot].0.push(element);
                }
                slots.iter_mut().for_each(|slot| slot.0.dedup());
                Arc::new(Transversal::new(size, slots).expect("the slots are valid"))
            }
            Self::Linear(prime) => {
                let vectors = place
                    .map(|_| Vec::from_iter((0..200).map(|_| random.below(prime as usize) as i64)));
                Arc::new(Linear::over_prime(prime, vectors).expect("the field is prime"))
            }
            Self::Laminar => {
                let order: Vec<_> = place.map(Element::new).collect();
                let classes =
                    (3..=size.ilog2()).flat_map(|depth| order.chunks(1 << depth)).map(|class| {
                        (class, class.len() / 3 + class.len() / (class.len().ilog2() as usize + 4))
                    });
                Arc::new(Laminar::new(size, classes).expect("the classes are nested"))
            }
        }
    }

    /// Two such matroids with random orders. With `bare`, only their oracles are visible.
    pub fn market(self, size: usize, bare: bool) -> popular::Market {
        let random = &mut Choices::new(1);
        let [left, right] = [(); 2].map(|()| {
            let matroid = self.matroid(size, random);
            let matroid: Shared = if bare {
                Arc::new(from_fn(size, move |set| {
                    ORACLE_CALLS.fetch_add(1, Ordering::Relaxed);
                    matroid.is_independent(set)
                }))
            } else {
                matroid
            };
            OrderedMatroid::new(matroid, random.order(size)).expect("the order is complete")
        });
        popular::Market::new(left, right).expect("the sizes agree")
    }
}

/// A path with `n` agents a side, whose only perfect matching is everyone's second choice.
pub fn path(n: usize) -> Description {
    let mut builder = matching_market::Builder::new();
    let names = |prefix: char, numbers: [usize; 2]| {
        numbers.into_iter().filter(|&i| i < n).map(move |i| format!("{prefix}{i}"))
    };
    for i in 0..n {
        builder.agent(popular::Side::Left, format!("a{i}")).prefers(names('p', [i + 1, i]));
        builder
            .agent(popular::Side::Right, format!("p{i}"))
            .prefers(names('a', [i.wrapping_sub(1), i]));
    }
    builder.build().expect("the lists are valid")
}

/// A market of capacities again, with a score from 1 to `values` for each choice of the left side.
pub fn scored(market: &Market, values: usize) -> Description {
    let (mut builder, mut random) = (matching_market::Builder::new(), Choices::new(1));
    for side in popular::Side::BOTH {
        for agent in market.core().side(side).agents() {
            let partners = agent.list().iter().map(|&pair| market.label(pair, side.other()));
            let written = builder.agent(side, market.name(side, agent.id()));
            written.prefers(partners.clone()).capacity(agent.plain_capacity().unwrap_or(0));
            if side == popular::Side::Left {
                let mut scores =
                    Vec::from_iter(partners.clone().map(|_| 1 + random.below(values) as i64));
                scores.sort_unstable();
                partners
                    .zip(scores.into_iter().rev())
                    .for_each(|(partner, score)| _ = written.weight(partner, score));
            }
        }
    }
    builder.build().expect("the lists are valid")
}

/// A market of capacities in which every list is cut into ties of so many entries.
pub fn in_tiers(market: &Market, size: usize) -> Description {
    let mut builder = matching_market::Builder::new();
    for side in popular::Side::BOTH {
        for agent in market.core().side(side).agents() {
            let written = builder.agent(side, market.name(side, agent.id()));
            written.capacity(agent.plain_capacity().unwrap_or(0));
            for tier in agent.list().chunks(size) {
                written.tie(tier.iter().map(|&pair| market.label(pair, side.other())));
            }
        }
    }
    builder.build().expect("the lists are valid")
}

/// One side of a market of capacities as a CSV table of lists.
pub fn lists_csv(market: &Market, side: popular::Side) -> String {
    let agents = market.core().side(side).agents();
    let longest = agents.clone().map(|agent| agent.list().len()).max().unwrap_or(0);
    let mut text = (1..=longest)
        .fold("Name,Capacity".to_owned(), |text, choice| text + &format!(",Choice {choice}"));
    for agent in agents {
        let _ = write!(
            text,
            "\n{},{}",
            market.name(side, agent.id()),
            agent.plain_capacity().unwrap_or(0)
        );
        agent.list().iter().for_each(|&pair| text.extend([",", market.label(pair, side.other())]));
    }
    text + "\n"
}
