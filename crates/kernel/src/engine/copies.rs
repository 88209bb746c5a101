//! The parallel copies of an element, and the order in which each side likes them.
//!
//! A copy is known by its *step*, which a rejection raises by one. Proposers like an element's
//! copies less from step to step, and holders more. With strict lists a level has one copy.
//!
//! With ties kept, a level has four, after Csáji, Király and Yokoi, arXiv:2208.09583: two
//! *tentative* ones, a *firm* one and a *last* one. Within a level, best first:
//!
//! - a proposer goes tier by tier through the tier's first, second and firm copies, and only then
//!   through all the last ones;
//! - a holder goes tier by tier through the last and the firm copies, and only then through all the
//!   second tentative ones, and all the first.
//!
//! So a proposer tries each of its equally good partners for a free seat before it pushes anyone out.

use matroid_core::change::Cost;
use matroid_core::{AgentId, Element, ElementSet};

use super::Levels;
use crate::{Market, Side};

/// A copy of the element at this position of an agent's list.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) step: u32,
    pub(super) position: u32,
}

/// How the agents of one side order their copies. Lower costs are better.
pub(super) trait Order {
    /// The number of steps in a level.
    const STEPS: u32;

    fn new(market: &Market, side: Side, favourites: &ElementSet) -> Self;

    /// A proposer's best copy at a level. Its list is not empty.
    fn first(&self, agent: AgentId, level: u32) -> Spot;

    /// A proposer's next best copy after this one, in a list of this length.
    fn next(&self, agent: AgentId, len: u32, spot: Spot) -> Spot;

    fn proposer_cost(&self, agent: AgentId, spot: Spot) -> Cost;

    fn holder_cost(&self, agent: AgentId, spot: Spot) -> Cost;

    /// The inverse of [`holder_cost`](Self::holder_cost).
    fn held(&self, agent: AgentId, cost: Cost) -> Spot;
}

/// The bits of a cost below its level: room for four copies of each of 2³¹ positions.
const WITHIN: u32 = 33;

#[inline]
fn holder_cost(level: u32, within: u64) -> Cost {
    Cost::from(Levels::MAX - level) << WITHIN | within
}

#[inline]
fn split(cost: Cost) -> (u32, u64) {
    (Levels::MAX - (cost >> WITHIN) as u32, cost & ((1 << WITHIN) - 1))
}

/// A holder's cost beyond all those of this level, and before those of the level below.
pub(super) fn end_of_level(level: u32) -> Cost {
    holder_cost(level, (1 << WITHIN) - 1)
}

/// Lists as they stand, which need no tables.
pub(super) struct Strict;

impl Order for Strict {
    const STEPS: u32 = 1;

    fn new(_: &Market, _: Side, _: &ElementSet) -> Self {
        Self
    }

    #[inline]
    fn first(&self, _: AgentId, level: u32) -> Spot {
        Spot { step: level, position: 0 }
    }

    #[inline]
    fn next(&self, _: AgentId, len: u32, Spot { step, position }: Spot) -> Spot {
        match position + 1 {
            position if position < len => Spot { step, position },
            _ => Spot { step: step + 1, position: 0 },
        }
    }

    #[inline]
    fn proposer_cost(&self, _: AgentId, spot: Spot) -> Cost {
        Cost::from(spot.step) << WITHIN | Cost::from(spot.position)
    }

    #[inline]
    fn holder_cost(&self, _: AgentId, spot: Spot) -> Cost {
        holder_cost(spot.step, spot.position.into())
    }

    #[inline]
    fn held(&self, _: AgentId, cost: Cost) -> Spot {
        Spot { step: split(cost).0, position: cost as u32 }
    }
}

/// The steps of the firm and the last copy within a level. The tentative ones come before.
const FIRM: u32 = 2;
const LAST: u32 = 3;

/// Lists with their ties kept. Within a tier an agent goes by *turns*: its favourites first, and
/// otherwise as listed.
pub(super) struct Tied {
    /// Where each agent's entries start, and where the last one's end.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

/// What there is to know about one number, as a position and as a turn. Both lie in the same tier.
#[derive(Clone, Copy)]
struct Entry {
    tier_start: u32,
    tier_len: u32,
    turn_of_position: u32,
    position_of_turn: u32,
}

impl Tied {
    #[inline]
    fn of(&self, agent: AgentId) -> &[Entry] {
        &self.entries[self.starts[agent.index()] as usize..self.starts[agent.index() + 1] as usize]
    }

    /// The length of the list, and the start, the length and the turn within the tier of a position.
    #[inline]
    fn place(&self, agent: AgentId, position: u32) -> [u64; 4] {
        let list = self.of(agent);
        let Entry { tier_start, tier_len, turn_of_position, .. } = list[position as usize];
        [list.len() as u32, tier_start, tier_len, turn_of_position - tier_start].map(u64::from)
    }
}

impl Order for Tied {
    const STEPS: u32 = LAST + 1;

    fn new(market: &Market, side: Side, favourites: &ElementSet) -> Self {
        let (mut starts, mut entries) = (vec![0], Vec::with_capacity(market.size()));
        for agent in market.side(side).agents() {
            let first = entries.len();
            for tier in market.tiers(side, agent.id()) {
                let (tier_start, tier_len) = ((entries.len() - first) as u32, tier.len() as u32);
                let blank =
                    Entry { tier_start, tier_len, turn_of_position: 0, position_of_turn: 0 };
                entries.resize(entries.len() + tier.len(), blank);
                let those = |wanted: bool| {
                    let is_wanted =
                        move |found: &(&Element, u32)| favourites.contains(*found.0) == wanted;
                    tier.iter().zip(tier_start..).filter(is_wanted).map(|found| found.1)
                };
                for (position, turn) in those(true).chain(those(false)).zip(tier_start..) {
                    entries[first + position as usize].turn_of_position = turn;
                    entries[first + turn as usize].position_of_turn = position;
                }
            }
            starts.push(entries.len() as u32);
        }
        Self { starts, entries }
    }

    #[inline]
    fn first(&self, agent: AgentId, level: u32) -> Spot {
        Spot { step: level * Self::STEPS, position: self.of(agent)[0].position_of_turn }
    }

    #[inline]
    fn next(&self, agent: AgentId, len: u32, Spot { step, position }: Spot) -> Spot {
        let list = self.of(agent);
        let Entry { tier_start, tier_len, turn_of_position, .. } = list[position as usize];
        let (turn, tier_end) = (turn_of_position + 1, tier_start + tier_len);
        let (step, turn) = match step % Self::STEPS {
            FIRM | LAST if turn == len => (step + 1, 0),
            FIRM if turn == tier_end => (step - FIRM, turn),
            ..FIRM if turn == tier_end => (step + 1, tier_start),
            _ => (step, turn),
        };
        Spot { step, position: list[turn as usize].position_of_turn }
    }

    #[inline]
    fn proposer_cost(&self, agent: AgentId, spot: Spot) -> Cost {
        let [len, tier_start, tier_len, turn] = self.place(agent, spot.position);
        // `LAST` is also the number of copies that an element has before its last one.
        let within = match spot.step % Self::STEPS {
            LAST => u64::from(LAST) * len + tier_start + turn,
            copy => u64::from(LAST) * tier_start + u64::from(copy) * tier_len + turn,
        };
        Cost::from(spot.step / Self::STEPS) << WITHIN | within
    }

    #[inline]
    fn holder_cost(&self, agent: AgentId, spot: Spot) -> Cost {
        let [len, tier_start, tier_len, turn] = self.place(agent, spot.position);
        let within = match spot.step % Self::STEPS {
            LAST => 2 * tier_start + turn,
            FIRM => 2 * tier_start + tier_len + turn,
            tentative => u64::from(LAST - tentative) * len + tier_start + turn,
        };
        holder_cost(spot.step / Self::STEPS, within)
    }

    #[inline]
    fn held(&self, agent: AgentId, cost: Cost) -> Spot {
        let (list, (level, within)) = (self.of(agent), split(cost));
        let len = list.len() as u64;
        let (copy, turn) = if within >= 2 * len {
            (LAST - (within / len) as u32, within % len)
        } else {
            let Entry { tier_start, tier_len, .. } = list[within as usize / 2];
            match within - u64::from(tier_start) {
                turn if turn < u64::from(tier_start + tier_len) => (LAST, turn),
                beyond => (FIRM, beyond - u64::from(tier_len)),
            }
        };
        Spot { step: level * Self::STEPS + copy, position: list[turn as usize].position_of_turn }
    }
}
