//! A matching in figures.

use std::collections::BTreeMap;
use std::fmt;

use super::{Market, Matching};
use crate::base::count;
use crate::{AgentId, ElementSet, Side};

/// The figures of a matching. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Summary {
    pairs: usize,
    sides: [SideSummary; 2],
    pub(crate) remarks: Vec<String>,
}

/// The figures of one side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SideSummary {
    placed: usize,
    unplaced: usize,
    free: u64,
    ranks: Vec<(usize, usize)>,
}

impl Market {
    /// How many applicants have a pair in the set.
    pub(crate) fn placed(&self, pairs: &ElementSet) -> usize {
        self.core.side(Side::Left).counts(pairs).into_iter().filter(|&held| held > 0).count()
    }

    /// An agent's capacity, or for an unlimited one the most that it could hold of its list. One
    /// who has withdrawn has none.
    pub fn seats(&self, side: Side, agent: AgentId) -> usize {
        let capacity =
            if self.has_withdrawn(side, agent) { Some(0) } else { self.capacity(side, agent) };
        capacity.unwrap_or_else(|| self.core().side(side).agent(agent).matroid().rank())
    }
}

impl Matching {
    /// The figures, without those who have withdrawn. Linear in the pairs and the agents.
    pub fn summary(&self) -> Summary {
        Summary {
            pairs: self.pairs.len() + self.filling.pairs.len(),
            sides: Side::BOTH.map(|side| self.side_summary(side)),
            remarks: self.remarks(),
        }
    }

    fn side_summary(&self, side: Side) -> SideSummary {
        let (mut placed, mut unplaced, mut free) = (0, 0, 0);
        for agent in self.market.present(side) {
            let held = self.held(side, agent);
            *(if held > 0 { &mut placed } else { &mut unplaced }) += 1;
            free += self.seats(side, agent).saturating_sub(held) as u64;
        }
        let chosen = self.pairs.iter().filter_map(|pair| self.market.listed_rank(pair, side));
        let mut ranks = Vec::new();
        for rank in chosen.chain(self.filling.pairs.iter().filter_map(|pair| pair.ranks[side])) {
            ranks.resize(ranks.len().max(rank + 1), 0);
            ranks[rank] += 1;
        }
        let ranks = ranks.into_iter().enumerate().filter(|rank| rank.1 > 0).collect();
        SideSummary { placed, unplaced, free, ranks }
    }
}

impl Summary {
    /// The number of pairs.
    pub fn pairs(&self) -> usize {
        self.pairs
    }

    /// The figures of one side.
    pub fn side(&self, side: Side) -> &SideSummary {
        &self.sides[side]
    }
}

impl SideSummary {
    /// The agents with at least one pair.
    pub fn placed(&self) -> usize {
        self.placed
    }

    /// The agents with none.
    pub fn unplaced(&self) -> usize {
        self.unplaced
    }

    /// The agents' [seats](Market::seats) that are left over.
    pub fn free_seats(&self) -> u64 {
        self.free
    }

    /// The pairs at the first rank.
    pub fn first_choices(&self) -> usize {
        self.ranks.first().filter(|rank| rank.0 == 1).map_or(0, |rank| rank.1)
    }

    /// Each rank obtained, best first, with the number of pairs that have it.
    pub fn ranks(&self) -> &[(usize, usize)] {
        &self.ranks
    }
}

impl fmt::Display for SideSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { placed, unplaced, free, ranks } = self;
        write!(f, "{placed} placed, {unplaced} unplaced, {}", count(*free as usize, "free place"))?;
        // Beyond 5, ranks are shown in bands that end at 10, 100 and so on.
        let mut bands = BTreeMap::new();
        for &(rank, pairs) in ranks {
            let band = bands
                .entry(if rank <= 5 { rank } else { 6 + (rank - 1).ilog10() as usize })
                .or_insert((rank, rank, 0));
            *band = (band.0, rank, band.2 + pairs);
        }
        for (at, (from, to, pairs)) in bands.into_values().enumerate() {
            f.write_str(if at == 0 { "; ranks obtained: " } else { ", " })?;
            if from == to {
                write!(f, "#{from}: {pairs}")?
            } else {
                write!(f, "#{from}-{to}: {pairs}")?
            }
        }
        Ok(())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}\n  left:  {}\n  right: {}",
            count(self.pairs, "pair"),
            self.sides[0],
            self.sides[1]
        )?;
        self.remarks.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}
