//! What a matching can be best at, and how two matchings compare.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use matroid_core::ElementSet;

use crate::{Market, Side};

/// One measure of a matching. A *rank* is [`Market::rank`]: the tier in the list as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aim {
    /// The least total by which minimums are missed. It always comes first, and is never listed.
    Minimums,
    /// The most [reserved seats](crate::reserves) filled. It comes right after any minimums, and is never listed.
    Reserves,
    /// The most pairs.
    Size,
    /// The least sum of one side's ranks.
    Ranks(Side),
    /// The least sum of both sides' ranks.
    BothRanks,
    /// The most first choices on the left, then the most second choices, and so on.
    Greedy,
    /// The fewest pairs at the worst rank on the left, then at the next worst, and so on.
    Generous,
    /// The greatest total [weight](Market::weight).
    Weights,
    /// The least sum of the squares of one side's numbers of pairs.
    Even(Side),
    /// The most pairs of the [previous](Market::previous) matching.
    Keep,
}

/// The aims that can be listed, with their names.
const NAMES: [(Aim, &str); 10] = [
    (Aim::Size, "size"),
    (Aim::Ranks(Side::Left), "ranks"),
    (Aim::Ranks(Side::Right), "right-ranks"),
    (Aim::BothRanks, "both-ranks"),
    (Aim::Greedy, "greedy"),
    (Aim::Generous, "generous"),
    (Aim::Weights, "weights"),
    (Aim::Even(Side::Left), "even-left"),
    (Aim::Even(Side::Right), "even-right"),
    (Aim::Keep, "keep"),
];

/// Why a list of aims is invalid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AimsError {
    /// This is not the name of an aim that can be listed.
    #[error("{0:?} is not an aim; use {names}", names = NAMES.map(|named| named.1).join(", "))]
    Unknown(String),
    /// This aim is listed twice.
    #[error("the aim '{0}' is listed twice")]
    Repeated(Aim),
}

impl Aim {
    /// The matching's figure: the shortfall, the sum or the count that the aim is about. For
    /// [`Greedy`](Self::Greedy) it is the first choices, and for [`Generous`](Self::Generous) the
    /// worst rank. [`Reserves::filled`](crate::reserves::Reserves::filled) counts reserved seats. Linear in the matching and the agents.
    ///
    /// # Panics
    /// If an element is out of range.
    pub fn value(self, market: &Market, matching: &ElementSet) -> i128 {
        let ranks = |side| matching.iter().map(move |pair| market.rank(side, pair) as i128);
        match self {
            Self::Minimums => {
                Side::BOTH.iter().map(|&side| market.shortfall(side, matching) as i128).sum()
            }
            Self::Reserves => matching.intersection(market.reserved()).len() as i128,
            Self::Size => matching.len() as i128,
            Self::Ranks(side) => ranks(side).sum(),
            Self::BothRanks => Side::BOTH.into_iter().flat_map(ranks).sum(),
            Self::Greedy => ranks(Side::Left).filter(|&rank| rank == 1).count() as i128,
            Self::Generous => ranks(Side::Left).max().unwrap_or(0),
            Self::Weights => matching.iter().map(|pair| i128::from(market.weight(pair))).sum(),
            Self::Even(side) => {
                let counts = market.side(side).counts(matching).into_iter().enumerate();
                counts
                    .map(|(at, n)| {
                        ((n + market.handed_over(side, matroid_core::AgentId::new(at))) as i128)
                            .pow(2)
                    })
                    .sum()
            }
            Self::Keep => matching.intersection(market.previous()).len() as i128,
        }
    }

    /// Whether it gives each pair a cost, and so can choose among the stable matchings. Those all have
    /// one size, and give each agent the same number of pairs.
    pub fn suits_stable(self) -> bool {
        matches!(self, Self::Ranks(_) | Self::BothRanks | Self::Weights | Self::Keep)
    }

    fn wants_more(self) -> bool {
        matches!(self, Self::Reserves | Self::Size | Self::Greedy | Self::Weights | Self::Keep)
    }

    fn difference(self, market: &Market, matchings: [&ElementSet; 2]) -> Option<Difference> {
        if !matches!(self, Self::Greedy | Self::Generous) {
            let values = matchings.map(|matching| self.value(market, matching));
            return (values[0] != values[1]).then_some(Difference {
                aim: self,
                rank: None,
                values,
            });
        }
        let mut by_rank: BTreeMap<usize, [i128; 2]> = BTreeMap::new();
        for (which, matching) in matchings.into_iter().enumerate() {
            for pair in matching.iter() {
                by_rank.entry(market.rank(Side::Left, pair)).or_default()[which] += 1;
            }
        }
        let mut unequal = by_rank.into_iter().filter(|(_, counts)| counts[0] != counts[1]);
        let (rank, values) =
            if self == Self::Greedy { unequal.next() } else { unequal.next_back() }?;
        Some(Difference { aim: self, rank: Some(rank), values })
    }
}

impl fmt::Display for Aim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unlisted = if *self == Self::Reserves { "reserves" } else { "minimums" };
        f.pad(NAMES.iter().find(|named| named.0 == *self).map_or(unlisted, |named| named.1))
    }
}

impl FromStr for Aim {
    type Err = AimsError;

    fn from_str(name: &str) -> Result<Self, AimsError> {
        let named = NAMES.iter().find(|named| named.1 == name);
        named.map(|named| named.0).ok_or_else(|| AimsError::Unknown(name.to_owned()))
    }
}

/// Distinct aims, the most important first. The default is `size,ranks`.
///
/// It parses from, and displays as, the names with commas between them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Aims([Option<Aim>; NAMES.len()]);

impl Aims {
    /// The aims in this order.
    ///
    /// # Errors
    /// If one is listed twice, or is [`Aim::Minimums`] or [`Aim::Reserves`].
    pub fn new(aims: impl IntoIterator<Item = Aim>) -> Result<Self, AimsError> {
        let mut listed = [None; NAMES.len()];
        for (at, aim) in aims.into_iter().enumerate() {
            if matches!(aim, Aim::Minimums | Aim::Reserves) {
                return Err(AimsError::Unknown(aim.to_string()));
            }
            if listed.contains(&Some(aim)) {
                return Err(AimsError::Repeated(aim));
            }
            listed[at] = Some(aim);
        }
        Ok(Self(listed))
    }

    /// The listed aims, in order.
    pub fn iter(self) -> impl Iterator<Item = Aim> + Clone {
        self.0.into_iter().flatten()
    }

    /// Whether the aim is listed.
    pub fn contains(self, aim: Aim) -> bool {
        self.0.contains(&Some(aim))
    }

    /// The aims that count in this market: its minimums and its reserves, if it has any, and then the listed ones.
    pub fn in_market(self, market: &Market) -> impl Iterator<Item = Aim> + Clone + use<> {
        let minimums = market.has_minimums().then_some(Aim::Minimums);
        let reserves = (!market.reserved().is_empty()).then_some(Aim::Reserves);
        minimums.into_iter().chain(reserves).chain(self.iter())
    }

    /// The first aim on which two matchings differ, which decides between them.
    ///
    /// # Panics
    /// If an element is out of range.
    pub fn difference(self, market: &Market, a: &ElementSet, b: &ElementSet) -> Option<Difference> {
        self.in_market(market).find_map(|aim| aim.difference(market, [a, b]))
    }
}

impl Default for Aims {
    fn default() -> Self {
        let mut listed = [None; NAMES.len()];
        (listed[0], listed[1]) = (Some(Aim::Size), Some(Aim::Ranks(Side::Left)));
        Self(listed)
    }
}

impl fmt::Display for Aims {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Vec::from_iter(self.iter().map(|aim| aim.to_string())).join(","))
    }
}

impl fmt::Debug for Aims {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl FromStr for Aims {
    type Err = AimsError;

    fn from_str(names: &str) -> Result<Self, AimsError> {
        let aims = names.split(',').map(|name| name.trim().parse());
        Self::new(aims.collect::<Result<Vec<Aim>, _>>()?)
    }
}

/// How two matchings differ on one aim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Difference {
    aim: Aim,
    rank: Option<usize>,
    values: [i128; 2],
}

impl Difference {
    /// The aim.
    pub fn aim(&self) -> Aim {
        self.aim
    }

    /// For [`Aim::Greedy`] and [`Aim::Generous`]: the rank whose pairs are counted.
    pub fn rank(&self) -> Option<usize> {
        self.rank
    }

    /// The figures of the two matchings.
    pub fn values(&self) -> [i128; 2] {
        self.values
    }

    /// `Greater` if the first matching is the better one, and `Less` if the second is.
    pub fn ordering(&self) -> Ordering {
        let ordering = self.values[0].cmp(&self.values[1]);
        if self.aim.wants_more() { ordering } else { ordering.reverse() }
    }
}
