//! A matching in figures.

use std::collections::BTreeMap;
use std::fmt;

use super::Market;
use crate::words::count;
use crate::{AgentId, ElementSet, Side};

/// The figures of a matching. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Summary {
    pairs: usize,
    sides: [SideSummary; 2],
    remarks: Vec<String>,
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
    /// The figures of a matching, with any pairs [filled](Self::fill) in, and without those who
    /// have withdrawn. Linear in the matching and the agents.
    ///
    /// # Panics
    /// If it holds an element that is not of this market.
    pub fn summary(&self, matching: &ElementSet) -> Summary {
        let side = |side: Side| {
            let mut counts = self.core().side(side).counts(matching);
            self.filled(matching).iter().for_each(|pair| counts[pair.agent(side).index()] += 1);
            let placed = counts.iter().filter(|&&held| held > 0).count();
            let free = self
                .agents(side)
                .zip(&counts)
                .map(|(agent, &held)| self.seats(side, agent).saturating_sub(held) as u64);
            let mut ranks = Vec::new();
            for rank in matching.iter().filter_map(|pair| self.listed_rank(pair, side)) {
                ranks.resize(ranks.len().max(rank + 1), 0);
                ranks[rank] += 1;
            }
            let ranks = ranks.into_iter().enumerate().filter(|rank| rank.1 > 0).collect();
            SideSummary {
                placed,
                unplaced: counts.len() - self.written.round.withdrawn[side].len() - placed,
                free: free.sum(),
                ranks,
            }
        };
        Summary {
            pairs: matching.len() + self.filled(matching).len(),
            sides: Side::BOTH.map(side),
            remarks: self.remarks(matching),
        }
    }

    /// An agent's capacity, or for an unlimited one the most that it could hold of its list. One
    /// who has withdrawn has none.
    pub fn seats(&self, side: Side, agent: AgentId) -> usize {
        let capacity =
            if self.has_withdrawn(side, agent) { Some(0) } else { self.capacity(side, agent) };
        capacity.unwrap_or_else(|| self.core().side(side).agent(agent).matroid().rank())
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
