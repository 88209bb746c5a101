//! The limit that keeps an agent from adding a pair, in the terms in which it was written.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use market_model::constraint::{Kind, Members};
use matroid_core::Agent;
use matroid_core::change::IndependentSet;

use crate::{AgentId, Element, ElementSet, Label, Market, Side};

/// The kind of limit that a [`Barrier`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The agent's capacity.
    Capacity,
    /// The quota of a laminar class.
    Class,
    /// The seats of the slots that the pair fits, and of those that their occupants could move to.
    Slots,
    /// The pair's edge would close a cycle.
    Cycle,
    /// The pair's vector depends on those held.
    Vectors,
    /// No listed base holds the pair together with those held.
    Bases,
}

/// A limit of one agent that is filled, so that a certain pair cannot be added. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Barrier(Arc<Filled>);

#[derive(Debug, PartialEq, Eq)]
struct Filled {
    limit: Limit,
    labels: Vec<Label>,
    pairs: Vec<Element>,
    fixed: usize,
}

impl Barrier {
    /// The kind of limit.
    pub fn limit(&self) -> Limit {
        self.0.limit
    }

    /// What the class or the slots stand for. One without a name goes by its number.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The pairs that fill the limit, best first: those that the missed pair could replace. With
    /// it and any fixed pairs they form a circuit. There are none if the agent could never hold it.
    pub fn pairs(&self) -> &[Element] {
        &self.0.pairs
    }

    /// How many fixed pairs take up the limit beside those.
    pub fn fixed(&self) -> usize {
        self.0.fixed
    }

    /// Whether nothing fills it, so that it allows the missed pair in no matching.
    pub(super) fn is_empty(&self) -> bool {
        self.0.pairs.is_empty() && self.0.fixed == 0
    }

    /// The worst of those pairs.
    pub fn cut_off(&self) -> Option<Element> {
        self.0.pairs.last().copied()
    }
}

/// What one agent holds. Elements are positions in its list, and the last member of a circuit is
/// its worst.
pub(super) struct Holdings<'a> {
    agent: Agent<'a>,
    fixed: &'a ElementSet,
    full: Option<Barrier>,
    constraint: Constraint<'a>,
}

enum Constraint<'a> {
    /// The smallest full class at each position. Empty for a plain capacity.
    Classes(Vec<Option<Barrier>>),
    /// The slots, and those that list each position.
    Slots(Box<dyn IndependentSet + 'a>, &'a [Members<u32>], Vec<Vec<usize>>),
    Other(Box<dyn IndependentSet + 'a>, Limit),
}

fn filled(
    agent: Agent,
    fixed: &ElementSet,
    limit: Limit,
    labels: Vec<Label>,
    positions: impl Iterator<Item = Element>,
) -> Barrier {
    let pairs = positions.map(|position| agent.list()[position.index()]);
    let (fixed, pairs): (Vec<_>, _) = pairs.partition(|&pair| fixed.contains(pair));
    Barrier(Arc::new(Filled { limit, labels, pairs, fixed: fixed.len() }))
}

fn label(groups: &[Members<u32>], at: usize) -> Label {
    groups[at].label.clone().unwrap_or_else(|| Label::Named((at + 1).to_string()))
}

impl<'a> Holdings<'a> {
    pub(super) fn new(market: &'a Market, matching: &ElementSet, side: Side, id: AgentId) -> Self {
        let agent = market.core().side(side).agent(id);
        let (held, fixed) = (agent.share(matching), market.core().fixed());
        let is_full = market.capacity(side, id) == Some(held.clone().count());
        let full = is_full.then(|| filled(agent, fixed, Limit::Capacity, Vec::new(), held.clone()));
        let members = |groups: &[Members<u32>]| -> Vec<Vec<Element>> {
            let items = agent.list().iter().map(|&pair| market.item(pair, side));
            let positions: HashMap<u32, Element> =
                items.zip(Element::all(agent.list().len())).collect();
            let listed = |group: &Members<u32>| {
                group.members.iter().filter_map(|item| positions.get(item).copied()).collect()
            };
            groups.iter().map(listed).collect()
        };
        let set = || {
            let mut set = agent.matroid().empty_set();
            held.clone().for_each(|position| _ = set.add(position));
            set
        };
        let constraint = match market.written.sides[side].constraints.get(&(id.index() as u32)) {
            None => Constraint::Classes(Vec::new()),
            Some(Kind::Laminar(classes)) => {
                let mut smallest = vec![None; agent.list().len()];
                let mut by_size = Vec::from_iter(members(classes).into_iter().enumerate());
                by_size.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
                for (at, mut members) in by_size {
                    members.sort_unstable();
                    let inside = members
                        .iter()
                        .copied()
                        .filter(|position| matching.contains(agent.list()[position.index()]));
                    if Some(inside.clone().count())
                        == market.in_all_periods(side, id, classes[at].limit)
                    {
                        let barrier =
                            filled(agent, fixed, Limit::Class, vec![label(classes, at)], inside);
                        members.iter().for_each(|position| {
                            smallest[position.index()] = Some(barrier.clone())
                        });
                    }
                }
                Constraint::Classes(smallest)
            }
            Some(Kind::Transversal(slots)) => {
                let mut fits = vec![Vec::new(); agent.list().len()];
                for (at, members) in members(slots).into_iter().enumerate() {
                    members.into_iter().for_each(|position| fits[position.index()].push(at));
                }
                Constraint::Slots(set(), slots, fits)
            }
            Some(Kind::Graphic(_)) => Constraint::Other(set(), Limit::Cycle),
            Some(Kind::Linear(..)) => Constraint::Other(set(), Limit::Vectors),
            Some(Kind::Bases(_) | Kind::Code(..)) => Constraint::Other(set(), Limit::Bases),
        };
        Self { agent, fixed, full, constraint }
    }

    /// What keeps out a position that is not held, or `None` if there is room for it.
    pub(super) fn barrier(&mut self, position: Element) -> Option<Barrier> {
        let (set, limit) = match &mut self.constraint {
            Constraint::Classes(smallest) => {
                return smallest
                    .get(position.index())
                    .cloned()
                    .flatten()
                    .or_else(|| self.full.clone());
            }
            Constraint::Slots(set, ..) => (set, Limit::Slots),
            Constraint::Other(set, limit) => (set, *limit),
        };
        let circuit = set.circuit(position)?;
        if let Some(full) =
            self.full.as_ref().filter(|full| full.pairs().len() + full.fixed() + 1 == circuit.len())
        {
            return Some(full.clone());
        }
        let mut labels = Vec::new();
        if let Constraint::Slots(_, slots, fits) = &self.constraint {
            let reached: BTreeSet<_> =
                circuit.iter().flat_map(|member| &fits[member.index()]).collect();
            labels.extend(reached.into_iter().map(|&at| label(slots, at)));
        }
        Some(filled(
            self.agent,
            self.fixed,
            limit,
            labels,
            circuit.iter().copied().filter(|&member| member != position),
        ))
    }
}
