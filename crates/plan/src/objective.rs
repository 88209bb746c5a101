//! The aims as quantities to maximise: a weight for each pair in each period, and gains from counts.

use std::collections::BTreeSet;

use popular::Side;
use popular::best::{Aim, Aims};
use popular::matroid_core::{Element, ElementSet};

use crate::relaxation::Relaxation;
use crate::wish::Span;
use crate::{Demand, Timetable};

/// Most aims are one objective. `greedy` and `generous` have one for each rank.
pub(crate) struct Objective {
    pub(crate) aim: Aim,
    pub(crate) rank: Option<usize>,
    /// Those that are not 0.
    pub(crate) weights: Vec<(Element, Span, i64)>,
    pub(crate) gains: Vec<Gain>,
    /// The value of the empty matching.
    pub(crate) offset: i128,
}

/// What is gained by the number of some pairs.
pub(crate) struct Gain {
    pub(crate) pairs: Vec<Element>,
    pub(crate) span: Span,
    /// So much for each of so many more pairs. It never rises from one step to the next.
    pub(crate) steps: Vec<(i64, usize)>,
}

impl Objective {
    /// The objectives of the minimums and the aims, in order.
    pub(crate) fn all(relaxation: &Relaxation, aims: Aims) -> Vec<Self> {
        let market = &relaxation.market;
        let ranks = Element::all(market.size()).map(|pair| market.rank(Side::Left, pair));
        let ranks = Vec::from_iter(BTreeSet::from_iter(ranks).into_iter().map(Some));
        let mut all = vec![Self::minimums(relaxation)];
        for aim in aims.iter() {
            let of_rank = |&rank: &Option<usize>| Self::of(relaxation, aim, rank);
            match aim {
                Aim::Greedy => all.extend(ranks.iter().map(of_rank)),
                Aim::Generous => all.extend(ranks.iter().rev().map(of_rank)),
                _ => all.push(of_rank(&None)),
            }
        }
        all
    }

    fn minimums(Relaxation { wishes, market, ordered, .. }: &Relaxation) -> Self {
        let (mut gains, mut offset) = (Vec::new(), 0);
        let mut need = |pairs: &[Element], span, least: usize| {
            let reachable = least.min(pairs.len());
            let steps = vec![(1, reachable), (0, pairs.len() - reachable)];
            gains.extend((least > 0).then(|| Gain { pairs: pairs.to_vec(), span, steps }));
            offset -= least as i128;
        };
        for side in Side::BOTH.into_iter().filter(|&it| it == Side::Left || wishes.periods == 1) {
            for agent in market.side(side).agents() {
                need(agent.list(), None, market.minimum(side, agent.id()));
            }
        }
        for (_, wish) in ordered {
            if let Demand::AtLeast(least) = wish.demand {
                wishes.spans(wish).into_iter().for_each(|span| need(&wish.pairs, span, least));
            }
        }
        // A place that nobody can go to has no side constraint, and falls short in the market all the same.
        for agent in market.side(Side::Right).agents().filter(|it| it.list().is_empty()) {
            offset -=
                (market.minimum(Side::Right, agent.id()) * usize::from(wishes.periods > 1)) as i128;
        }
        Self { aim: Aim::Minimums, rank: None, weights: Vec::new(), gains, offset }
    }

    fn of(
        Relaxation { wishes, market, ordered, .. }: &Relaxation,
        aim: Aim,
        rank: Option<usize>,
    ) -> Self {
        let weight = |pair: Element| match aim {
            Aim::Size => 1,
            Aim::Ranks(side) => -(market.rank(side, pair) as i64),
            Aim::Greedy => i64::from(Some(market.rank(Side::Left, pair)) == rank),
            Aim::Generous => -i64::from(Some(market.rank(Side::Left, pair)) == rank),
            Aim::Weights => market.weight(pair),
            Aim::Keep => i64::from(market.previous().contains(pair)),
            _ => 0,
        };
        let mut spans = vec![vec![None]; market.size()];
        for (_, wish) in
            ordered.iter().filter(|it| aim == Aim::Keep && it.1.demand == Demand::HeldBefore)
        {
            wish.pairs.iter().for_each(|pair| spans[pair.index()] = wishes.spans(wish));
        }
        let mut weights = Vec::new();
        for (pair, spans) in Element::all(market.size()).zip(spans).filter(|it| weight(it.0) != 0) {
            weights.extend(spans.into_iter().map(|span| (pair, span, weight(pair))));
        }
        let mut gains = Vec::new();
        if let Aim::Even(side) = aim {
            for agent in market.side(side).agents() {
                let steps = (0..agent.matroid().rank()).map(|held| (-2 * held as i64 - 1, 1));
                gains.push(Gain {
                    pairs: agent.list().to_vec(),
                    span: None,
                    steps: steps.collect(),
                });
            }
        }
        Self { aim, rank, weights, gains, offset: 0 }
    }

    pub(crate) fn value(&self, timetable: &Timetable) -> i128 {
        let held = self.weights.iter().filter(|&&(pair, span, _)| timetable.holds(pair, span));
        let mut value = self.offset + held.map(|held| i128::from(held.2)).sum::<i128>();
        for Gain { pairs, span, steps } in &self.gains {
            let mut rest = timetable.count(pairs, *span);
            for &(gain, length) in steps {
                value += i128::from(gain) * rest.min(length) as i128;
                rest -= rest.min(length);
            }
        }
        value
    }

    /// The relaxation's value of a matching, which takes no notice of periods or of wished minimums.
    pub(crate) fn relaxed_value(&self, relaxation: &Relaxation, matching: &ElementSet) -> i128 {
        match self.aim {
            Aim::Minimums => -self.aim.value(&relaxation.market, matching),
            Aim::Keep => self.aim.value(&relaxation.market, matching),
            _ => self.value(&Timetable::new(vec![matching.clone()])),
        }
    }

    /// A value that nothing exceeds, if there is a plain one.
    pub(crate) fn ceiling(&self) -> Option<i128> {
        matches!(self.aim, Aim::Minimums | Aim::Generous).then_some(0)
    }
}
