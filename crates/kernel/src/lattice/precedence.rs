//! Which rotations come before which, from one sweep of each list.
//!
//! An element outside a kernel must be dominated on some side. On the left it is dominated until the
//! first of some rotations, which *expose* it. On the right it is dominated after the last of some
//! others, which *cover* it. So each rotation that covers it comes before each that exposes it.
//!
//! Both sets come from the element's circuit in one base of the better stable pairs: on the left the
//! base that stays longest, and on the right the one that arrives first.

use std::collections::{BinaryHeap, HashMap};

use matroid_core::{Agent, Budget, Element, ElementSet, Error};
use smallvec::SmallVec;

use super::Rotation;
use crate::{Market, Side};

/// For a stable pair and a side: how many rotations lie between that side's worst kernel and the nearest
/// kernel with the pair. It is 0 for the pairs of that worst kernel, which no rotation brings.
type Distance = u32;

/// The distances of the elements in a circuit, without those that are 0.
type Support = SmallVec<[Distance; 4]>;

/// For each rotation, some that come before it, in increasing order. The whole order follows from these.
pub(super) fn predecessors(
    market: &Market,
    first: &ElementSet,
    rotations: &[Rotation],
    budget: &mut Budget,
) -> Result<Vec<Vec<u32>>, Error> {
    let (stable, count) = (StablePairs::new(first, rotations), rotations.len() as u32);
    let (leaving_at, entering_at) = (|it: Distance| count - it, |it: Distance| it - 1);
    let mut order = Order(vec![Vec::new(); rotations.len()]);
    order.chain_plain_agents(market, rotations);

    let right = market.side(Side::Right);
    let mut all_covers = Vec::new();
    for agent in right.agents() {
        budget.spend(1)?;
        all_covers.push(stable.supports(agent, Side::Right)?);
    }
    let covers = |element| {
        let (agent, position) = right.locate(element);
        all_covers[agent.index()].get(position).into_iter().flatten().map(|&it| entering_at(it))
    };
    for agent in market.side(Side::Left).agents() {
        budget.spend(1)?;
        for (&element, support) in agent.list().iter().zip(stable.supports(agent, Side::Left)?) {
            let exposes = support.iter().map(|&it| leaving_at(it));
            let Some([leaves, enters]) = stable.distances(element) else {
                exposes.for_each(|later| order.add(covers(element), later));
                continue;
            };
            // A stable pair enters before it is exposed, and is covered before it leaves.
            let leaves = (leaves > 0).then(|| leaving_at(leaves));
            let enters = (enters > 0).then(|| entering_at(enters));
            exposes.chain(leaves).for_each(|later| order.add(enters, later));
            leaves.into_iter().for_each(|later| order.add(covers(element), later));
        }
    }
    order.finish()
}

struct Order(Vec<Vec<u32>>);

impl Order {
    fn add(&mut self, earlier: impl IntoIterator<Item = u32>, later: u32) {
        let before = &mut self.0[later as usize];
        for earlier in earlier.into_iter().filter(|&earlier| earlier != later) {
            // Many elements give the same arc, so repeats go before the list grows.
            if before.len() == before.capacity() {
                sort_distinct(before);
                before.reserve(before.len());
            }
            before.push(earlier);
        }
    }

    /// The rotations of an agent with a plain capacity form a chain, so one of a circuit stands for all.
    fn chain_plain_agents(&mut self, market: &Market, rotations: &[Rotation]) {
        for side in Side::BOTH.map(|side| market.side(side)) {
            let mut latest = vec![None; side.agents().len()];
            for (rotation, index) in rotations.iter().zip(0..) {
                let agents = rotation.leaving.iter().map(|&it| side.agent(side.locate(it).0));
                for agent in agents.filter(|agent| agent.plain_capacity().is_some()) {
                    self.add(latest[agent.id().index()].replace(index), index);
                }
            }
        }
    }

    fn finish(mut self) -> Result<Vec<Vec<u32>>, Error> {
        self.0.iter_mut().for_each(sort_distinct);
        // The walk applied the rotations in this order, so in a matroid no arc goes against it.
        let goes_forward = |(before, later): (&Vec<u32>, u32)| before.last() < Some(&later);
        let is_acyclic = self.0.iter().zip(0..).all(goes_forward);
        if is_acyclic { Ok(self.0) } else { Err(Error::BrokenOracle) }
    }
}

fn sort_distinct(rotations: &mut Vec<u32>) {
    rotations.sort_unstable();
    rotations.dedup();
}

struct StablePairs {
    /// Most elements are not stable, and this tells so quickly.
    all: ElementSet,
    distances: HashMap<Element, [Distance; 2]>,
}

impl StablePairs {
    fn new(first: &ElementSet, rotations: &[Rotation]) -> Self {
        let mut distances = HashMap::from_iter(first.iter().map(|element| (element, [0, 0])));
        for (rotation, index) in rotations.iter().zip(0..) {
            distances.extend(rotation.entering.iter().map(|&element| (element, [0, index + 1])));
            for &element in &rotation.leaving {
                distances.entry(element).or_default()[Side::Left] = rotations.len() as u32 - index;
            }
        }
        Self { all: distances.keys().collect(), distances }
    }

    fn distances(&self, element: Element) -> Option<[Distance; 2]> {
        self.all.contains(element).then(|| self.distances[&element])
    }

    /// For each position of a list, the support of its element in the nearest base of the better stable
    /// pairs. It may end early, where no later element is stable or has any support.
    fn supports(&self, agent: Agent, side: Side) -> Result<Vec<Support>, Error> {
        let distances = agent.list().iter().map(|&it| self.distances(it).map(|both| both[side]));
        match agent.plain_capacity() {
            Some(capacity) => Ok(farthest_of_the_nearest(distances, capacity)),
            None => circuits_in_the_nearest_base(agent, &Vec::from_iter(distances)),
        }
    }
}

fn farthest_of_the_nearest(
    distances: impl Iterator<Item = Option<Distance>>,
    capacity: usize,
) -> Vec<Support> {
    let (mut supports, mut base) = (Vec::new(), BinaryHeap::new());
    for distance in distances {
        let farthest = (base.len() == capacity).then(|| base.peek().copied().unwrap_or(0));
        if farthest == Some(0) {
            break;
        }
        supports.push(Support::from_iter(farthest));
        base.extend(distance);
        if base.len() > capacity {
            base.pop();
        }
    }
    supports
}

fn circuits_in_the_nearest_base(
    agent: Agent,
    distances: &[Option<Distance>],
) -> Result<Vec<Support>, Error> {
    let (matroid, distance) = (agent.matroid(), |at: &Element| distances[at.index()]);
    let (mut supports, mut members, mut base) =
        (Vec::new(), ElementSet::new(), matroid.empty_set());
    for position in Element::all(distances.len()) {
        let circuit = base.circuit(position);
        let others = circuit.iter().flatten().filter(|&&at| at != position);
        supports.push(others.clone().filter_map(distance).filter(|&it| it > 0).collect());
        let farthest = others.copied().max_by_key(distance);
        let is_nearer =
            circuit.is_none() || farthest.as_ref().and_then(distance) > distance(&position);
        if distance(&position).is_none() || !is_nearer {
            continue;
        }
        if let Some(farthest) = farthest {
            members.remove(farthest);
            if !base.try_remove(farthest) {
                base = matroid.independent_set(&members).map_err(|_| Error::BrokenOracle)?;
            }
        }
        members.insert(position);
        base.add(position);
    }
    Ok(supports)
}
