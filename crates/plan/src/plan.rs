//! From a matching that meets the side constraints to a matroid market whose best matchings all do.
//!
//! An agent's *cells* are the sets of its pairs that lie in the same classes and side constraints. They are
//! disjoint, so a limit on each is a matroid. A lower bound on part of a list is not, but it follows
//! when every cell is limited to its count and the agent's minimum is their sum. The matching meets
//! every minimum of the planned market, and so the best ones do.

use std::collections::{BTreeMap, BTreeSet};

use popular::matroid_core::{AgentId, Element, ElementSet};
use popular::{Market, Side};

use crate::relaxation::{Class, Classes, Relaxation, classes_of, positions, with_classes};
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

/// The cells of one agent, numbered in the order in which its list reaches them.
struct Cells {
    of_position: Vec<usize>,
    sizes: Vec<usize>,
}

impl Cells {
    /// The agent's classes, with a limit on each cell. The cells that may hold nothing are one class.
    fn limiting(&self, limits: &[usize], classes: Vec<Class>) -> Vec<Class> {
        let (mut barred, mut cells) = (ElementSet::new(), BTreeMap::<usize, Class>::new());
        for (position, &cell) in Element::all(self.of_position.len()).zip(&self.of_position) {
            if limits[cell] == 0 {
                barred.insert(position);
            } else if limits[cell] < self.sizes[cell] {
                cells.entry(cell).or_insert((ElementSet::new(), limits[cell])).0.insert(position);
            }
        }
        let others = classes.into_iter().map(|(members, most)| (members.difference(&barred), most));
        let mut all = Vec::from_iter(others.chain(cells.into_values()));
        all.push((barred, 0));
        all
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

    fn cells(&self, side: Side, id: AgentId) -> Result<Cells, Error> {
        let agent = self.market.side(side).agent(id);
        let length = agent.list().len();
        if self.is_pinned(side) {
            return Ok(Cells { of_position: (0..length).collect(), sizes: vec![1; length] });
        }
        let classes = classes_of(agent, side)?.into_iter().map(|class| Vec::from_iter(&class.0));
        let wished = self.open_wishes(side, id).iter();
        let wished = wished.map(|wish| positions(&self.market, side, id, &wish.pairs));
        // Each set splits the cells that it meets. They are numbered in order only at the end.
        let (mut of_position, mut made) = (vec![0; length], 1);
        for set in classes.chain(wished) {
            let mut parts = BTreeMap::new();
            for position in set {
                let fresh = made + parts.len();
                let cell = &mut of_position[position.index()];
                *cell = *parts.entry(*cell).or_insert(fresh);
            }
            made += parts.len();
        }
        let (mut numbers, mut sizes) = (vec![None; made], Vec::new());
        for cell in &mut of_position {
            *cell = *numbers[*cell].get_or_insert(sizes.len());
            sizes.resize(sizes.len().max(*cell + 1), 0);
            sizes[*cell] += 1;
        }
        Ok(Cells { of_position, sizes })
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
        let mut counts = vec![0; cells.sizes.len()];
        held.iter().for_each(|position| counts[cells.of_position[position.index()]] += 1);
        let (mut least, mut is_exact) = (self.market.minimum(side, id), self.is_pinned(side));
        let mut rooms = Vec::new();
        for wish in self.open_wishes(side, id).iter().filter(|_| self.wishes.periods == 1) {
            let members = positions(&self.market, side, id, &wish.pairs);
            let count = members.iter().filter(|&&member| held.contains(member)).count();
            let is_shared = wish.demand != Demand::AllOrNone && members.len() < wish.pairs.len();
            match wish.demand {
                // Other agents rely on this one's count.
                Demand::NoneOrAtLeast(_) | Demand::AtLeast(_) if is_shared && count > 0 => {
                    is_exact = true
                }
                _ if is_shared => rooms.push((members, 0)),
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
                || cells.sizes.len() != limits.len()
                || least > whole.list().len()
            {
                return Err(Error::Plan);
            }
            classes.insert((side, agent), cells.limiting(limits, classes_of(whole, side)?));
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
fn share_out(cells: &Cells, counts: &mut [usize], mut rooms: Vec<(Vec<Element>, usize)>) {
    let mut limits_around = vec![Vec::new(); counts.len()];
    for (limit, (members, _)) in rooms.iter().enumerate() {
        for member in members {
            let around = &mut limits_around[cells.of_position[member.index()]];
            if around.last() != Some(&limit) {
                around.push(limit);
            }
        }
    }
    let mut growing = Vec::from_iter(0..counts.len());
    while !growing.is_empty() {
        growing.retain(|&cell| {
            let limits = &limits_around[cell];
            let grows =
                counts[cell] < cells.sizes[cell] && limits.iter().all(|&it| rooms[it].1 > 0);
            if grows {
                counts[cell] += 1;
                limits.iter().for_each(|&limit| rooms[limit].1 -= 1);
            }
            grows
        });
    }
}
