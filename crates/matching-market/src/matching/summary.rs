//! A matching in figures.

use std::fmt;

use market_files::phrases::count;

use super::remark::{Remark, remarks_on};
use crate::{Matching, Side};

/// The figures of a matching. It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pairs: usize,
    sides: [SideSummary; 2],
    has_supervisors: bool,
    pub(crate) remarks: Vec<Remark>,
}

/// The figures of one side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SideSummary {
    placed: usize,
    unplaced: usize,
    free: u64,
    ranks: Vec<(usize, usize)>,
}

/// The figures, without those who have withdrawn. Linear in the pairs and the agents.
pub(crate) fn summary_of(matching: &Matching) -> Summary {
    Summary {
        pairs: matching.pairs.len() + matching.filling.pairs.len(),
        sides: Side::BOTH.map(|side| side_summary(matching, side)),
        has_supervisors: matching.market.written.has_projects(),
        remarks: remarks_on(matching),
    }
}

fn side_summary(matching: &Matching, side: Side) -> SideSummary {
    let (mut placed, mut unplaced, mut free) = (0, 0, 0);
    for agent in matching.market.present(side) {
        let held = matching.held(side, agent);
        *(if held > 0 { &mut placed } else { &mut unplaced }) += 1;
        free += matching.seats(side, agent).saturating_sub(held) as u64;
    }
    let chosen = matching.pairs.iter().filter_map(|pair| matching.market.listed_rank(pair, side));
    let mut ranks = Vec::new();
    for rank in chosen.chain(matching.filling.pairs.iter().filter_map(|pair| pair.ranks[side])) {
        ranks.resize(ranks.len().max(rank + 1), 0);
        ranks[rank] += 1;
    }
    if side == Side::Left && matching.market.written.round.lacks_preferences {
        ranks.clear();
    }
    let ranks = ranks.into_iter().enumerate().filter(|rank| rank.1 > 0).collect();
    SideSummary { placed, unplaced, free, ranks }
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

    /// What sets the round apart from a plain one, and under `best` the value of each aim.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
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

    /// The agents' [seats](crate::Market::seats) that are left over.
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

/// How many pairs have each rank. Beyond 5, ranks are shown in bands that end at 10, 100 and so on.
fn in_bands(ranks: &[(usize, usize)]) -> String {
    let band = |rank: usize| if rank <= 5 { rank } else { 6 + (rank - 1).ilog10() as usize };
    let describe = |own: &[(usize, usize)]| {
        let pairs: usize = own.iter().map(|&(_, pairs)| pairs).sum();
        match own {
            [(first, _), .., (last, _)] => format!("#{first}-{last}: {pairs}"),
            _ => format!("#{}: {pairs}", own[0].0),
        }
    };
    Vec::from_iter(ranks.chunk_by(|a, b| band(a.0) == band(b.0)).map(describe)).join(", ")
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [applicants, places] = &self.sides;
        write!(f, "{}", count(self.pairs, "pair"))?;
        write!(
            f,
            "\n  applicants: {} placed, {} unplaced",
            applicants.placed, applicants.unplaced
        )?;
        // Where everyone takes one place, this would only repeat the unplaced.
        if applicants.free != applicants.unplaced as u64 {
            write!(f, ", room for {}", count(applicants.free as usize, "more pair"))?;
        }
        if !applicants.ranks.is_empty() {
            write!(f, "; choices: {}", in_bands(&applicants.ranks))?;
        }
        let free = count(places.free as usize, "free seat");
        let heading = if self.has_supervisors { "supervisors:" } else { "places:    " };
        write!(f, "\n  {heading} {} in use, {} empty, {free}", places.placed, places.unplaced)?;
        // Places that do not rank have everyone in their first tier.
        if places.ranks.iter().any(|&(rank, _)| rank > 1) {
            write!(f, "; ranks: {}", in_bands(&places.ranks))?;
        }
        self.remarks.iter().try_for_each(|remark| write!(f, "\n  {remark}"))
    }
}
