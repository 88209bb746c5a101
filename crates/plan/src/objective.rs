//! The aims as quantities to maximise: a weight for each pair in each period, and gains from counts.

use std::collections::BTreeSet;

use popular::best::{Aim, Aims};
use popular::matroid_core::{Element, ElementSet};
use popular::{Market, Side};

use crate::relaxation::Relaxation;
use crate::wish::Span;
use crate::{Demand, Timetable};

/// Most aims are one objective. `greedy` and `generous` have one for each rank.
pub(crate) struct Objective<'a> {
    market: &'a Market,
    pub(crate) aim: Aim,
    pub(crate) rank: Option<usize>,
    /// For `keep`: a bit for each period in which the pair counts. A pair without any counts in all.
    earlier_periods: Vec<u64>,
    pub(crate) gains: Vec<Gain<'a>>,
    /// The value of the empty matching.
    pub(crate) offset: i128,
}

/// What is gained by the number of some pairs.
pub(crate) struct Gain<'a> {
    pub(crate) side: Side,
    pub(crate) pairs: &'a [Element],
    pub(crate) span: Span,
    /// So much for each of so many more pairs. It never rises from one step to the next.
    pub(crate) steps: Vec<(i64, usize)>,
}

impl Gain<'_> {
    /// What the first pair gains, the second, and so on.
    pub(crate) fn each(&self) -> impl Iterator<Item = i64> {
        self.steps.iter().flat_map(|&(gain, length)| std::iter::repeat_n(gain, length))
    }
}

impl<'a> Objective<'a> {
    /// The objectives of the minimums and the aims, in order.
    pub(crate) fn all(relaxation: &'a Relaxation, aims: Aims) -> Vec<Self> {
        let market = &relaxation.market;
        let ranks = || {
            let mut ranks = BTreeSet::new();
            ranks.extend(Element::all(market.size()).map(|pair| market.rank(Side::Left, pair)));
            ranks.into_iter()
        };
        let mut all = vec![Self::minimums(relaxation)];
        for aim in aims.iter() {
            let of_rank = |rank| Self { rank: Some(rank), ..Self::new(market, aim) };
            match aim {
                Aim::Greedy => all.extend(ranks().map(of_rank)),
                Aim::Generous => all.extend(ranks().rev().map(of_rank)),
                Aim::Even(side) => all.push(Self::even(market, side)),
                Aim::Keep => all.push(Self::keep(relaxation)),
                _ => all.push(Self::new(market, aim)),
            }
        }
        all
    }

    fn new(market: &'a Market, aim: Aim) -> Self {
        Self { market, aim, rank: None, earlier_periods: Vec::new(), gains: Vec::new(), offset: 0 }
    }

    fn minimums(Relaxation { wishes, market, ordered, .. }: &'a Relaxation) -> Self {
        let mut this = Self::new(market, Aim::Minimums);
        let mut need = |side, pairs: &'a [Element], span, least: usize| {
            let reachable = least.min(pairs.len());
            let steps = vec![(1, reachable), (0, pairs.len() - reachable)];
            this.gains.extend((least > 0).then_some(Gain { side, pairs, span, steps }));
            this.offset -= least as i128;
        };
        for side in Side::BOTH {
            // With periods, a place's minimums are side constraints, unless nobody can go to it.
            let counts = |list: &[_]| side == Side::Left || wishes.periods == 1 || list.is_empty();
            for agent in market.side(side).agents().filter(|agent| counts(agent.list())) {
                need(side, agent.list(), None, market.minimum(side, agent.id()));
            }
        }
        for (_, wish) in ordered {
            if let Demand::AtLeast(least) = wish.demand {
                wishes.spans(wish).for_each(|span| need(wish.side, &wish.pairs, span, least));
            }
        }
        this
    }

    fn even(market: &'a Market, side: Side) -> Self {
        let gains = market.side(side).agents().map(|agent| {
            let steps = (0..agent.matroid().rank()).map(|held| (-2 * held as i64 - 1, 1));
            Gain { side, pairs: agent.list(), span: None, steps: steps.collect() }
        });
        Self { gains: gains.collect(), ..Self::new(market, Aim::Even(side)) }
    }

    fn keep(Relaxation { market, ordered, .. }: &'a Relaxation) -> Self {
        let mut earlier_periods = vec![0; market.size()];
        for (_, wish) in ordered.iter().filter(|(_, wish)| wish.demand == Demand::HeldBefore) {
            wish.pairs.iter().for_each(|pair| earlier_periods[pair.index()] |= wish.periods);
        }
        Self { earlier_periods, ..Self::new(market, Aim::Keep) }
    }

    #[inline]
    pub(crate) fn weight(&self, pair: Element, period: usize) -> i64 {
        let market = self.market;
        let has_the_rank = || Some(market.rank(Side::Left, pair)) == self.rank;
        match self.aim {
            Aim::Size => 1,
            Aim::Ranks(side) => -(market.rank(side, pair) as i64),
            Aim::BothRanks => {
                -((market.rank(Side::Left, pair) + market.rank(Side::Right, pair)) as i64)
            }
            Aim::Greedy => i64::from(has_the_rank()),
            Aim::Generous => -i64::from(has_the_rank()),
            Aim::Weights => market.weight(pair),
            Aim::Keep if market.previous().contains(pair) => {
                let periods = self.earlier_periods[pair.index()];
                i64::from(periods == 0 || periods >> period & 1 == 1)
            }
            _ => 0,
        }
    }

    pub(crate) fn value(&self, timetable: &Timetable) -> i128 {
        let mut value = self.offset;
        for (period, pairs) in timetable.periods().iter().enumerate() {
            value += pairs.iter().map(|pair| i128::from(self.weight(pair, period))).sum::<i128>();
        }
        for gain in &self.gains {
            let held = timetable.count(gain.pairs, gain.span);
            value += gain.each().take(held).map(i128::from).sum::<i128>();
        }
        value
    }

    /// The relaxation's value of a matching, which takes no notice of periods or of wished minimums.
    pub(crate) fn relaxed_value(&self, matching: &ElementSet) -> i128 {
        match self.aim {
            Aim::Minimums => -self.aim.value(self.market, matching),
            Aim::Keep => self.aim.value(self.market, matching),
            _ => self.value(&Timetable::new(vec![matching.clone()])),
        }
    }

    /// Whether it tells better pairs from worse ones. The others only count pairs.
    pub(crate) fn grades(&self) -> bool {
        matches!(
            self.aim,
            Aim::Ranks(_) | Aim::BothRanks | Aim::Weights | Aim::Greedy | Aim::Generous
        )
    }

    /// A value that nothing exceeds, if there is a plain one.
    pub(crate) fn ceiling(&self) -> Option<i128> {
        match self.aim {
            Aim::Minimums | Aim::Generous => Some(0),
            Aim::Keep => Some(self.market.previous().len() as i128),
            _ => None,
        }
    }
}
