//! From a matching that meets the side constraints to a matroid market whose best matchings all do.
//!
//! An agent's *cells* are the sets of its pairs that lie in the same classes and side constraints. They are
//! disjoint, so a limit on each is a matroid. A lower bound on part of a list is not, but it follows
//! when every cell is limited to its count and the agent's minimum is their sum. The matching meets
//! every minimum of the planned market, and so the best ones do.

use std::collections::{BTreeMap, BTreeSet};

use popular::matroid_core::{AgentId, Element, ElementSet};
use popular::{Market, Side};

use crate::relaxation::{Classes, Relaxation, classes_of, positions, with_classes};
use crate::{Demand, Error, Wish, Wishes};

/// What is decided before matching. Agents without a share keep their limits and minimums.
pub type Plan = Vec<Share>;

/// What a [`Plan`] allows one agent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// The agent's side.
    pub side: Side,
    /// The agent.
    pub agent: AgentId,
    /// Its minimum.
    pub least: usize,
    /// The limit of each of its cells, in the order in which its list reaches them.
    pub cells: Vec<usize>,
}

impl Share {
    /// A share with these fields.
    pub fn new(side: Side, agent: AgentId, least: usize, cells: Vec<usize>) -> Self {
        Self { side, agent, least, cells }
    }
}

impl Wishes<'_> {
    /// The matroid market that a plan leaves, on the same pairs.
    ///
    /// # Errors
    /// [`Error::Plan`], or as for [`solve`](Self::solve).
    pub fn planned(&self, plan: &[Share]) -> Result<Market, Error> {
        Relaxation::new(*self)?.planned(plan)
    }
}

impl Relaxation<'_> {
    fn open_wishes(&self, side: Side, agent: AgentId) -> &[&Wish] {
        self.open.get(&(side, agent)).map_or(&[], Vec::as_slice)
    }

    /// Another matching might have no timetable, so with periods a plan fixes every pair.
    fn is_pinned(&self, side: Side) -> bool {
        side == Side::Left && self.wishes.periods > 1
    }

    fn cells(&self, side: Side, id: AgentId) -> Result<Vec<ElementSet>, Error> {
        let agent = self.market.side(side).agent(id);
        let wished = self.open_wishes(side, id).iter();
        let wished = wished.map(|wish| positions(&self.market, side, id, &wish.pairs));
        let mut sets_around = vec![Vec::new(); agent.list().len()];
        for (at, set) in
            classes_of(agent, side)?.into_iter().map(|it| it.0).chain(wished).enumerate()
        {
            set.iter().for_each(|position| sets_around[position.index()].push(at));
        }
        let (mut numbers, mut cells) = (BTreeMap::new(), Vec::new());
        for (position, sets) in sets_around.into_iter().enumerate() {
            let alone = self.is_pinned(side).then_some(position);
            let number = *numbers.entry((sets, alone)).or_insert(cells.len());
            cells.resize(numbers.len(), ElementSet::new());
            cells[number].insert(Element::new(position));
        }
        Ok(cells)
    }

    /// The plan of a matching that meets the side constraints.
    pub(crate) fn plan_of(&self, matching: &ElementSet) -> Result<Plan, Error> {
        let mut plan = Plan::new();
        for side in Side::BOTH {
            for (at, held) in self.market.side(side).counts(matching).into_iter().enumerate() {
                let agent = AgentId::new(at);
                let falls_short = held < self.market.minimum(side, agent);
                if falls_short || self.is_pinned(side) || self.open.contains_key(&(side, agent)) {
                    plan.push(self.share_of(side, agent, matching)?);
                }
            }
        }
        Ok(plan)
    }

    fn share_of(&self, side: Side, id: AgentId, matching: &ElementSet) -> Result<Share, Error> {
        let (agent, cells) = (self.market.side(side).agent(id), self.cells(side, id)?);
        let held = ElementSet::from_iter(agent.share(matching));
        let mut counts = Vec::from_iter(cells.iter().map(|cell| cell.intersection(&held).len()));
        let (mut least, mut is_exact) = (self.market.minimum(side, id), self.is_pinned(side));
        let mut rooms = Vec::new();
        for wish in self.open_wishes(side, id).iter().filter(|_| self.wishes.periods == 1) {
            let members = positions(&self.market, side, id, &wish.pairs);
            let count = members.intersection(&held).len();
            match wish.demand {
                Demand::AtMost(most) => rooms.push((members, most - count)),
                Demand::NoneOrAtLeast(_) | Demand::AllOrNone if count == 0 => {
                    rooms.push((members, 0))
                }
                Demand::NoneOrAtLeast(floor) | Demand::AtLeast(floor)
                    if members.len() == agent.list().len() =>
                {
                    least = least.max(floor);
                }
                _ => is_exact |= count > 0,
            }
        }
        if is_exact {
            return Ok(Share::new(side, id, held.len(), counts));
        }
        share_out(&cells, &mut counts, rooms);
        Ok(Share::new(side, id, least.min(held.len()), counts))
    }

    pub(crate) fn planned(&self, plan: &[Share]) -> Result<Market, Error> {
        let own = &self.market;
        let mut minimums = Side::BOTH.map(|side| {
            Vec::from_iter(own.side(side).agents().map(|it| own.minimum(side, it.id())))
        });
        let (mut classes, mut seen) = (Classes::new(), BTreeSet::new());
        for &Share { side, agent, least, cells: ref limits } in plan {
            *minimums[side].get_mut(agent.index()).ok_or(Error::Plan)? = least;
            let (whole, cells) = (own.side(side).agent(agent), self.cells(side, agent)?);
            if !seen.insert((side, agent))
                || cells.len() != limits.len()
                || least > whole.list().len()
            {
                return Err(Error::Plan);
            }
            let mut narrowed = classes_of(whole, side)?;
            narrowed.extend(cells.into_iter().zip(limits.iter().copied()));
            classes.insert((side, agent), narrowed);
        }
        let mut market = with_classes(own, &classes).or(Err(Error::Plan))?;
        for (side, minimums) in Side::BOTH.into_iter().zip(minimums) {
            market = market.with_minimums(side, minimums).or(Err(Error::Plan))?;
        }
        Ok(market)
    }
}

/// Hands the room that is left under each limit to the cells, a seat at a time. The more that a plan
/// allows, the more is left to the aims and to the vote.
fn share_out(cells: &[ElementSet], counts: &mut [usize], mut rooms: Vec<(ElementSet, usize)>) {
    let around = |cell: &ElementSet| {
        Vec::from_iter((0..rooms.len()).filter(|&limit| cell.is_subset(&rooms[limit].0)))
    };
    let mut growing =
        Vec::from_iter(cells.iter().map(|cell| (cell.len(), around(cell))).enumerate());
    while !growing.is_empty() {
        growing.retain(|(cell, (size, limits))| {
            let grows = counts[*cell] < *size && limits.iter().all(|&limit| rooms[limit].1 > 0);
            if grows {
                counts[*cell] += 1;
                limits.iter().for_each(|&limit| rooms[limit].1 -= 1);
            }
            grows
        });
    }
}
