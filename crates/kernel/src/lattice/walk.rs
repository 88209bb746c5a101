//! Finding the rotations, on one walk from the left side's best kernel to the right side's.
//!
//! A member's *replacement* is the left side's best outsider that the right side does not dominate,
//! and whose left circuit holds the member. The member points to the worst element of the replacement's
//! right circuit. Each cycle of pointers is a rotation.
//!
//! A pointer changes only when its target leaves. So the path that led to a cycle stays valid, and an
//! outsider that was passed over for a member never becomes its replacement.

use std::collections::{BinaryHeap, HashMap};

use matroid_core::change::IndependentSet;
use matroid_core::{Agent, Budget, Circuit, Element, ElementSet, Error, OrderedMatroid};

use super::Rotation;
use crate::{Market, Side};

/// All the rotations between the two sides' best kernels, in an order in which they can be applied.
pub(super) fn rotations(
    market: &Market,
    [first, last]: &[ElementSet; 2],
    budget: &mut Budget,
) -> Result<Vec<Rotation>, Error> {
    let mut walk = Walk::new(market, first);
    let (mut rotations, mut starts) = (Vec::new(), Vec::from_iter(first));
    // Each member on the path points to the next, and all but the last have their replacement listed.
    let (mut path, mut replacements, mut on_path) = (Vec::new(), Vec::new(), ElementSet::new());
    loop {
        let Some(&member) = path.last() else {
            let Some(start) = starts.pop() else { return Ok(rotations) };
            if walk.kernel.contains(start) && !last.contains(start) {
                path.push(start);
                on_path.insert(start);
            }
            continue;
        };
        // A member that the last kernel lacks must leave at some time, so it has a pointer.
        let (replacement, target) = walk.pointer(member)?.ok_or(Error::BrokenOracle)?;
        replacements.push(replacement);
        if on_path.insert(target) {
            path.push(target);
            continue;
        }
        let start = path.iter().rposition(|&it| it == target).expect("it is on the path");
        let mut rotation =
            Rotation { leaving: path.split_off(start), entering: replacements.split_off(start) };
        // The member before the cycle has lost its target.
        replacements.pop();
        rotation.leaving.iter().for_each(|&member| _ = on_path.remove(member));
        rotation.leaving.sort_unstable();
        rotation.entering.sort_unstable();
        walk.apply(&rotation);
        starts.extend(&rotation.entering);
        rotations.push(rotation);
        budget.spend(1)?;
    }
}

/// What the right side says to an outsider.
enum Answer {
    Dominated,
    Fits,
    Evicts(Element),
}

struct Walk<'a> {
    kernel: ElementSet,
    left: Shares<'a>,
    right: Shares<'a>,
    /// For each right agent with a plain capacity, the positions of its members.
    held: Vec<BinaryHeap<usize>>,
    /// Where the search for a replacement goes on: for each left agent with a plain capacity, whose
    /// members all have the same one, and for each member of any other.
    agent_cursors: Vec<usize>,
    member_cursors: HashMap<Element, usize>,
}

impl<'a> Walk<'a> {
    fn new(market: &'a Market, first: &ElementSet) -> Self {
        let [left, right] = Side::BOTH.map(|side| market.side(side));
        let mut held = vec![BinaryHeap::new(); right.agents().len()];
        for (agent, position) in first.iter().map(|member| right.locate(member)) {
            held[agent.index()].push(position);
        }
        Self {
            kernel: first.clone(),
            left: Shares::new(left),
            right: Shares::new(right),
            held,
            agent_cursors: vec![0; left.agents().len()],
            member_cursors: HashMap::new(),
        }
    }

    /// A member's replacement, and the member that this evicts on the right.
    fn pointer(&mut self, member: Element) -> Result<Option<(Element, Element)>, Error> {
        let (agent, own) = self.left.locate(member);
        let is_plain = agent.plain_capacity().is_some();
        let cursor = match is_plain {
            true => self.agent_cursors[agent.id().index()],
            false => self.member_cursors.get(&member).copied().unwrap_or(0),
        };
        for (position, &outsider) in agent.list().iter().enumerate().skip(cursor.max(own + 1)) {
            if self.kernel.contains(outsider) {
                continue;
            }
            let target = match self.ask_the_right(outsider)? {
                Answer::Dominated => continue,
                Answer::Fits => None,
                Answer::Evicts(target) => Some(target),
            };
            if is_plain {
                self.agent_cursors[agent.id().index()] = position;
            } else {
                self.member_cursors.insert(member, position);
                let circuit = self.left.circuit(agent, position, &self.kernel)?;
                if !circuit.is_some_and(|circuit| circuit.contains(&Element::new(own))) {
                    continue;
                }
            }
            return Ok(target.map(|target| (outsider, target)));
        }
        Ok(None)
    }

    fn ask_the_right(&mut self, outsider: Element) -> Result<Answer, Error> {
        let (agent, position) = self.right.locate(outsider);
        let held = &self.held[agent.id().index()];
        let worst = match agent.plain_capacity() {
            Some(capacity) if held.len() < capacity => None,
            Some(_) => Some(held.peek().map_or(position, |&worst| worst.max(position))),
            None => {
                let circuit = self.right.circuit(agent, position, &self.kernel)?;
                circuit.and_then(|circuit| circuit.last().map(|worst| worst.index()))
            }
        };
        Ok(match worst {
            None => Answer::Fits,
            Some(worst) if worst == position => Answer::Dominated,
            Some(worst) => Answer::Evicts(agent.list()[worst]),
        })
    }

    fn apply(&mut self, rotation: &Rotation) {
        rotation.apply(&mut self.kernel);
        for &element in &rotation.entering {
            self.left.forget(element);
            self.right.forget(element);
            let (agent, position) = self.right.locate(element);
            // Under a plain capacity, it takes the place of the worst member.
            if agent.plain_capacity().is_some() {
                let held = &mut self.held[agent.id().index()];
                held.pop();
                held.push(position);
            }
        }
    }
}

/// Each agent's share of the kernel, in the form that gives circuits. It is built when it is needed.
struct Shares<'a> {
    side: &'a OrderedMatroid,
    sets: Vec<Option<Box<dyn IndependentSet + 'a>>>,
}

impl<'a> Shares<'a> {
    fn new(side: &'a OrderedMatroid) -> Self {
        Self { side, sets: side.agents().map(|_| None).collect() }
    }

    fn locate(&self, element: Element) -> (Agent<'a>, usize) {
        let (agent, position) = self.side.locate(element);
        (self.side.agent(agent), position)
    }

    /// The circuit of the outsider at this position, as positions.
    fn circuit(
        &mut self,
        agent: Agent<'a>,
        position: usize,
        kernel: &ElementSet,
    ) -> Result<Option<Circuit>, Error> {
        let set = match &mut self.sets[agent.id().index()] {
            Some(set) => set,
            empty => {
                let built = agent.matroid().independent_set(&agent.share(kernel).collect());
                empty.insert(built.map_err(|_| Error::BrokenOracle)?)
            }
        };
        Ok(set.circuit(Element::new(position)))
    }

    /// Drops the set of the agent whose share now has this element.
    fn forget(&mut self, element: Element) {
        self.sets[self.side.locate(element).0.index()] = None;
    }
}
