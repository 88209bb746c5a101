//! How well a matching does on the aims of the rule `best`.

use std::fmt;

use market_files::phrases::count;
use market_model::written::agent_noun;
use matching_plan::Timetable;
use popular::best::Difference;

use crate::{Aim, Aims, ElementSet, Market, Side, Weight};

/// An exact number in an aim's own unit, which for weights may be a decimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amount {
    units: i128,
    decimals: u32,
}

impl Amount {
    pub(crate) fn of(market: &Market, aim: Aim, units: i128) -> Self {
        Self { units, decimals: market.weight_places.filter(|_| aim == Aim::Weights).unwrap_or(0) }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Weight::from_units(self.units, self.decimals) {
            Some(exact) => exact.fmt(f),
            None => write!(f, "{}e-{}", self.units, self.decimals),
        }
    }
}

/// What a matching reaches on one aim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AimValue {
    /// The total by which the minimums are missed.
    Shortfall(usize),
    /// The number of reserved seats that are filled.
    ReservedSeats(usize),
    /// The number of pairs.
    Pairs(usize),
    /// The sum of the ranks that one side gave its pairs.
    RankSum(Side, usize),
    /// The sum of the ranks that both sides gave the pairs.
    BothRanks(usize),
    /// The number of pairs that are an applicant's first choice.
    FirstChoices(usize),
    /// The worst rank that an applicant got, and the number of pairs at that rank.
    WorstRank(usize, usize),
    /// The total weight.
    Weight(Amount),
    /// The fewest and the most pairs that anyone on a side has.
    Shares(Side, [usize; 2]),
    /// The number of pairs of the earlier matching that are kept.
    Kept(usize),
}

pub(crate) fn aim_values(
    market: &Market,
    aims: impl Iterator<Item = Aim>,
    pairs: &ElementSet,
) -> Vec<AimValue> {
    aims.map(|aim| value_of(market, aim, pairs)).collect()
}

/// What `best` optimises, in order: any minimums of this core, any reserves, and then its aims.
pub(crate) fn all_aims(
    market: &Market,
    core: &popular::Market,
    aims: Aims,
) -> impl Iterator<Item = Aim> + use<> {
    let minimums = core.has_minimums().then_some(Aim::Minimums);
    minimums.into_iter().chain(market.reserves().map(|_| Aim::Reserves)).chain(aims.iter())
}

/// The first of those on which the second matching does better, unless the first one leads before it.
pub(crate) fn lag(market: &Market, aims: Aims, both: [&ElementSet; 2]) -> Option<Improvement> {
    let difference = aims.difference(&market.core, both[0], both[1]);
    let reserved = both.map(|pairs| filled_reserves(market, pairs));
    if reserved[0] == reserved[1] || difference.is_some_and(|it| it.aim() == Aim::Minimums) {
        return difference
            .filter(|it| it.ordering().is_lt())
            .map(|it| Improvement::of(market, &it));
    }
    let [own, possible] = reserved.map(|seats| Amount::of(market, Aim::Reserves, seats as i128));
    let measure = Measure { aim: Aim::Reserves, rank: None };
    (reserved[0] < reserved[1]).then_some(Improvement { measure, own, possible })
}

fn filled_reserves(market: &Market, pairs: &ElementSet) -> usize {
    market.reserves().map_or(0, |reserves| reserves.filled(&market.core, pairs).len())
}

/// The same for pairs with their periods. A pair that has changed its period is not kept.
pub(crate) fn aim_values_in(market: &Market, aims: Aims, timetable: &Timetable) -> Vec<AimValue> {
    let pairs = timetable.pairs();
    let earlier = market.constraints.earlier_periods.iter();
    let moved = earlier
        .filter(|&&(pair, period)| timetable.period_of(pair).is_some_and(|now| now != period));
    let with_periods = |aim| match value_of(market, aim, &pairs) {
        AimValue::Kept(pairs) => AimValue::Kept(pairs - moved.clone().count()),
        value => value,
    };
    aims.iter().map(with_periods).collect()
}

fn value_of(market: &Market, aim: Aim, pairs: &ElementSet) -> AimValue {
    // A fixed pair that a side did not list has a rank in the solver, but none that anybody gave.
    let ranked_by = |side: Side| pairs.difference(&market.unlisted[side]);
    let value = |pairs: &ElementSet| aim.value(market.core(), pairs);
    match aim {
        Aim::Minimums => AimValue::Shortfall(value(pairs) as usize),
        Aim::Reserves => AimValue::ReservedSeats(filled_reserves(market, pairs)),
        Aim::Ranks(side) => AimValue::RankSum(side, value(&ranked_by(side)) as usize),
        Aim::BothRanks => {
            let sum = |side| Aim::Ranks(side).value(market.core(), &ranked_by(side)) as usize;
            AimValue::BothRanks(sum(Side::Left) + sum(Side::Right))
        }
        Aim::Greedy => AimValue::FirstChoices(value(&ranked_by(Side::Left)) as usize),
        Aim::Generous => {
            let ranked = ranked_by(Side::Left);
            let worst = value(&ranked) as usize;
            AimValue::WorstRank(
                worst,
                ranked.iter().filter(|&pair| market.rank(pair, Side::Left) == worst).count(),
            )
        }
        Aim::Weights => AimValue::Weight(Amount::of(market, aim, value(pairs))),
        Aim::Even(side) => {
            let counts = market.core.side(side).counts(pairs);
            let shares = market.present(side).map(|agent| counts[agent.index()]);
            AimValue::Shares(
                side,
                [shares.clone().min(), shares.max()].map(Option::unwrap_or_default),
            )
        }
        Aim::Keep => AimValue::Kept(value(pairs) as usize),
        _ => AimValue::Pairs(pairs.len()),
    }
}

impl fmt::Display for AimValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Shortfall(0) => write!(f, "minimums met"),
            Self::Shortfall(missed) => write!(f, "minimums missed by {missed}"),
            Self::ReservedSeats(seats) => write!(f, "{} filled", count(seats, "reserved seat")),
            Self::Pairs(pairs) => write!(f, "{}", count(pairs, "pair")),
            Self::RankSum(Side::Left, sum) => write!(f, "a rank sum of {sum}"),
            Self::RankSum(Side::Right, sum) => write!(f, "a rank sum of {sum} for the places"),
            Self::BothRanks(sum) => write!(f, "a rank sum of {sum} for both sides"),
            Self::FirstChoices(pairs) => write!(f, "{}", count(pairs, "first choice")),
            Self::WorstRank(_, 0) => write!(f, "no ranked pair"),
            Self::WorstRank(rank, pairs) => {
                write!(f, "{} at the worst rank #{rank}", count(pairs, "pair"))
            }
            Self::Weight(total) => write!(f, "a total weight of {total}"),
            Self::Shares(side, [fewest, most]) => {
                if fewest < most {
                    write!(f, "{fewest} to ")?;
                }
                write!(f, "{} for each {}", count(most, agent_noun(side.other())), agent_noun(side))
            }
            Self::Kept(pairs) => write!(f, "{} kept", count(pairs, "pair")),
        }
    }
}

/// Several values, with commas between them.
pub(crate) fn in_a_row(values: &[AimValue]) -> String {
    Vec::from_iter(values.iter().map(AimValue::to_string)).join(", ")
}

/// What an aim counts. It displays as a phrase such as "the number of pairs".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measure {
    /// The aim.
    pub aim: Aim,
    /// For `greedy` and `generous`, the rank whose pairs are counted.
    pub rank: Option<usize>,
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.aim, self.rank) {
            (_, Some(rank)) => write!(f, "the number of pairs at rank #{rank}"),
            (Aim::Minimums, _) => write!(f, "the shortfall"),
            (Aim::Reserves, _) => write!(f, "the number of reserved seats filled"),
            (Aim::Size, _) => write!(f, "the number of pairs"),
            (Aim::Ranks(side), _) => write!(f, "the sum of the {}s' ranks", agent_noun(side)),
            (Aim::BothRanks, _) => write!(f, "the sum of both sides' ranks"),
            (Aim::Weights, _) => write!(f, "the total weight"),
            (Aim::Even(side), _) => {
                write!(f, "the unevenness of the {}s' shares", agent_noun(side))
            }
            (Aim::Keep, _) => write!(f, "the number of pairs kept"),
            (aim, _) => write!(f, "the value of the aim '{aim}'"),
        }
    }
}

/// The first aim on which another matching does better.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Improvement {
    /// What is counted.
    pub measure: Measure,
    /// This matching's value.
    pub own: Amount,
    /// The other's value.
    pub possible: Amount,
}

impl Improvement {
    /// The second matching of the difference is the better one.
    pub(crate) fn of(market: &Market, difference: &Difference) -> Self {
        let measure = Measure { aim: difference.aim(), rank: difference.rank() };
        let unlisted_ranks = |side| Aim::Ranks(side).value(market.core(), &market.unlisted[side]);
        // Both matchings hold every fixed pair, so both values hold the ranks that nobody gave.
        let made_up = match (measure.aim, measure.rank) {
            (_, Some(rank)) => {
                let unlisted = market.unlisted[Side::Left].iter();
                unlisted.filter(|&pair| market.rank(pair, Side::Left) == rank).count() as i128
            }
            (Aim::Ranks(side), _) => unlisted_ranks(side),
            (Aim::BothRanks, _) => unlisted_ranks(Side::Left) + unlisted_ranks(Side::Right),
            _ => 0,
        };
        let [own, possible] =
            difference.values().map(|value| Amount::of(market, measure.aim, value - made_up));
        Self { measure, own, possible }
    }
}

impl fmt::Display for Improvement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is {}, and {} is possible", self.measure, self.own, self.possible)
    }
}
