//! The aims as weighted intersections: a weight for each pair, and a gain from each agent's count.

use std::ops::RangeInclusive;

use matroid_core::{Element, ElementSet};

use super::Aim;
use super::face::{Entry, Layer};
use crate::{Market, Side};

/// One quantity to maximise. Most aims are one; `greedy` and `generous` have one for each rank.
#[derive(Clone)]
pub(super) struct Objective<'a> {
    market: &'a Market,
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
        match aim {
            Aim::Greedy => ranks_in_use(market).map(at).collect(),
            Aim::Generous => {
                let worst = aim.value(market, matching) as usize;
                let mut objectives = vec![Self::none_beyond(market, worst)];
                objectives.extend(ranks_in_use(market).rev().filter(|&rank| rank <= worst).map(at));
                objectives
            }
            _ => vec![at(0)],
        }
    }

    /// Whether its weights have more than two values.
    pub(super) fn is_graded(&self) -> bool {
        matches!(self.aim, Some(Aim::Ranks(_) | Aim::BothRanks | Aim::Weights))
    }

    pub(super) fn weight(&self, entry: Entry) -> i64 {
        let mut weight = [0];
        self.weigh(&[entry], &mut weight);
        weight[0]
    }

    /// Writes the weight of each entry. The aim is looked at once, since sweeps spend their time here.
    #[inline]
    pub(super) fn weigh(&self, entries: &[Entry], weights: &mut [i64]) {
        fn fill(entries: &[Entry], weights: &mut [i64], weight: impl Fn(&Entry) -> i64) {
            weights.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = weight(entry));
        }
        let (market, (first, last)) = (self.market, self.ranks.clone().into_inner());
        let counted = |entry: &Entry| i64::from((first..=last).contains(&(entry.rank as usize)));
        match self.aim {
            Some(Aim::Size) => weights.fill(1),
            Some(Aim::Ranks(side)) => {
                fill(entries, weights, |it| -(market.rank(side, it.pair) as i64))
            }
            Some(Aim::BothRanks) => fill(entries, weights, |it| {
                -((market.rank(Side::Left, it.pair) + market.rank(Side::Right, it.pair)) as i64)
            }),
            Some(Aim::Greedy) => fill(entries, weights, counted),
            Some(Aim::Generous) => fill(entries, weights, |it| -counted(it)),
            Some(Aim::Weights) => fill(entries, weights, |it| market.weight(it.pair)),
            Some(Aim::Keep) => {
                fill(entries, weights, |it| market.previous().contains(it.pair).into())
            }
            Some(Aim::Reserves) => {
                fill(entries, weights, |it| market.reserved().contains(it.pair).into())
            }
            Some(Aim::Minimums | Aim::Even(_)) | None => weights.fill(0),
        }
    }

    pub(super) fn has_gains(&self, side: Side) -> bool {
        self.aim == Some(Aim::Minimums) || self.aim == Some(Aim::Even(side))
    }

    /// What a layer gains from one more pair, when it holds `held`. That never rises with `held`.
    #[inline]
    pub(super) fn gain(&self, side: Side, layer: Layer, held: u32) -> i64 {
        let (agent, held) = (layer.owner, (layer.earlier + held) as usize);
        match self.aim {
            Some(Aim::Minimums) => i64::from(held < self.market.minimum(side, agent)),
            Some(Aim::Even(even)) if even == side => {
                -(2 * (held + self.market.handed_over(side, agent)) as i64 + 1)
            }
            _ => 0,
        }
    }
}

/// The left side's ranks, in increasing order.
fn ranks_in_use(market: &Market) -> impl DoubleEndedIterator<Item = usize> {
    let mut ranks =
        Vec::from_iter(Element::all(market.size()).map(|pair| market.rank(Side::Left, pair)));
    ranks.sort_unstable();
    ranks.dedup();
    ranks.into_iter()
}
