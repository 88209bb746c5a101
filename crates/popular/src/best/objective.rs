//! The aims as weighted intersections: a weight for each pair, and a gain from each agent's count.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use matroid_core::{AgentId, Element, ElementSet};

use super::Aim;
use crate::{Market, Side};

/// One quantity to maximise. Most aims are one; `greedy` and `generous` have one for each rank.
#[derive(Clone)]
pub(super) struct Objective<'a> {
    pub(super) market: &'a Market,
    /// `None` for the objective that is 0 everywhere, whose shares only make the layers finer.
    aim: Option<Aim>,
    /// The left side's ranks that `greedy` or `generous` counts.
    ranks: RangeInclusive<usize>,
}

impl<'a> Objective<'a> {
    pub(super) fn zero(market: &'a Market) -> Self {
        Self { market, aim: None, ranks: 0..=0 }
    }

    /// The fewest pairs that the left side ranks worse than this.
    pub(super) fn none_beyond(market: &'a Market, rank: usize) -> Self {
        Self { market, aim: Some(Aim::Generous), ranks: rank + 1..=usize::MAX }
    }

    /// The objectives of an aim, in order, given a matching whose worst rank is the best possible.
    /// All the ranks beyond that one need only one objective, since nothing beats having no pair.
    pub(super) fn of(market: &'a Market, aim: Aim, matching: &ElementSet) -> Vec<Self> {
        let at = |rank| Self { market, aim: Some(aim), ranks: rank..=rank };
        let ranks = || {
            BTreeSet::from_iter(
                Element::all(market.size()).map(|pair| market.rank(Side::Left, pair)),
            )
        };
        match aim {
            Aim::Greedy => ranks().into_iter().map(at).collect(),
            Aim::Generous => {
                let worst = aim.value(market, matching) as usize;
                let mut objectives = vec![Self::none_beyond(market, worst)];
                objectives.extend(ranks().range(..=worst).rev().copied().map(at));
                objectives
            }
            _ => vec![at(0)],
        }
    }

    #[inline]
    pub(super) fn weight(&self, pair: Element) -> i64 {
        let is_counted = || self.ranks.contains(&self.market.rank(Side::Left, pair));
        match self.aim {
            Some(Aim::Size) => 1,
            Some(Aim::Ranks(side)) => -(self.market.rank(side, pair) as i64),
            Some(Aim::Greedy) => i64::from(is_counted()),
            Some(Aim::Generous) => -i64::from(is_counted()),
            Some(Aim::Weights) => self.market.weight(pair),
            Some(Aim::Keep) => i64::from(self.market.previous().contains(pair)),
            Some(Aim::Minimums | Aim::Even(_)) | None => 0,
        }
    }

    pub(super) fn has_gains(&self, side: Side) -> bool {
        self.aim == Some(Aim::Minimums) || self.aim == Some(Aim::Even(side))
    }

    /// What an agent gains from one more pair, when it holds `held`. That never rises with `held`.
    #[inline]
    pub(super) fn gain(&self, side: Side, agent: AgentId, held: usize) -> i64 {
        match self.aim {
            Some(Aim::Minimums) => i64::from(held < self.market.minimum(side, agent)),
            Some(Aim::Even(even)) if even == side => {
                -(2 * (held + self.market.handed_over(side, agent)) as i64 + 1)
            }
            _ => 0,
        }
    }
}
