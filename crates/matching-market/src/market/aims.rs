//! The aims of the rule `best`: the market's weights in whole units, and the aims' values in words.

use popular::best::{Aim, Aims, Difference};

use super::Market;
use crate::base::{count, quoted};
use crate::model::NONE;
use crate::{Description, Element, ElementSet, Error, Side, Weight};

/// The weight of each pair, in units of the last decimal that any weight has.
#[derive(Default)]
pub(super) struct Units {
    /// Empty if the market has no weights. One that is too large stays too large for the solver,
    /// which is an error only for those who aim at the weights.
    pub(super) of_pairs: Vec<i64>,
    pub(super) places: u32,
}

impl Units {
    /// `element` gives the pair of each entry of a side's lists, or [`NONE`].
    pub(super) fn new(
        written: &Description,
        size: usize,
        element: impl Fn(Side, usize) -> u32,
    ) -> Result<Self, Error> {
        let all = written.weights.iter().flat_map(|weights| weights.all());
        let Some(places) = all.map(|entry| entry.weight.places()).max() else {
            return Ok(Self::default());
        };
        let mut totals = vec![0i64; size];
        for side in Side::BOTH.into_iter().filter(|&side| !written.weights[side].all().is_empty()) {
            let lists = &written.sides[side].lists;
            // The entry of each item in the list at hand, or in an earlier one.
            let mut entries = vec![usize::MAX; written.items(side).len()];
            for own in written.weights[side].all().chunk_by(|a, b| a.agent == b.agent) {
                let agent = own[0].agent as usize;
                lists.range(agent).for_each(|entry| entries[lists.items[entry] as usize] = entry);
                for weighed in own {
                    let entry = std::mem::replace(&mut entries[weighed.item as usize], usize::MAX);
                    if !lists.range(agent).contains(&entry) {
                        let name = quoted(written.items(side).get(weighed.item));
                        let message = if lists.list(agent).contains(&weighed.item) {
                            format!("{name} has more than one weight; keep one")
                        } else {
                            format!(
                                "{name} has a weight, and is not on its list; list it, or remove the weight"
                            )
                        };
                        return Err(written.blame(side, agent, Error::invalid(message)));
                    }
                    let pair = element(side, entry);
                    if pair != NONE {
                        let total = &mut totals[pair as usize];
                        let sum = weighed.weight.units(places).saturating_add((*total).into());
                        let was_exact = *total != i64::MAX;
                        *total = sum.try_into().ok().filter(|_| was_exact).unwrap_or(i64::MAX);
                    }
                }
            }
        }
        Ok(Self { of_pairs: totals, places })
    }
}

impl Market {
    /// Whether any agent gave a weight.
    pub fn has_weights(&self) -> bool {
        self.weight_places.is_some()
    }

    /// The sum of the two sides' weights of these pairs, unless the weights are too large to be
    /// added up exactly.
    pub fn weight(&self, pairs: impl IntoIterator<Item = Element>) -> Option<Weight> {
        let units = pairs.into_iter().map(|pair| self.core().weight(pair));
        let total = units
            .map(|units| (units != i64::MAX).then_some(i128::from(units)))
            .sum::<Option<i128>>();
        Weight::from_units(total?, self.weight_places.unwrap_or(0))
    }

    pub(crate) fn figure(&self, aim: Aim, value: i128) -> String {
        let places = self.weight_places.filter(|_| aim == Aim::Weights).unwrap_or(0);
        Weight::from_units(value, places)
            .map_or_else(|| format!("{value}e-{places}"), |it| it.to_string())
    }

    /// The pairs of a matching that count for an aim. A fixed pair that a side did not list has a
    /// rank in the solver, the same in every matching, but none that anybody gave.
    fn counted(&self, aim: Aim, matching: &ElementSet) -> ElementSet {
        match aim {
            Aim::Ranks(side) => matching.difference(&self.unlisted[side]),
            Aim::Greedy | Aim::Generous => matching.difference(&self.unlisted[Side::Left]),
            _ => matching.clone(),
        }
    }

    /// Each aim with the matching's value, such as `size 10, ranks 14`. Takes linear time.
    pub(crate) fn describe_aims(&self, aims: Aims, matching: &ElementSet) -> String {
        self.describe_each(aims.in_market(self.core()), matching)
    }

    pub(crate) fn describe_each(
        &self,
        aims: impl Iterator<Item = Aim>,
        matching: &ElementSet,
    ) -> String {
        let describe = |aim: Aim| {
            let matching = &self.counted(aim, matching);
            let value = aim.value(self.core(), matching);
            match aim {
                Aim::Minimums if value == 0 => "minimums met".to_owned(),
                Aim::Minimums => format!("minimums missed by {value}"),
                Aim::Greedy => format!("{aim} {}", count(value as usize, "first choice")),
                Aim::Generous if value > 0 => {
                    let is_worst = |&pair: &Element| self.rank(pair, Side::Left) as i128 == value;
                    let pairs = count(matching.iter().filter(is_worst).count(), "pair");
                    format!("{aim} {pairs} at the worst rank #{value}")
                }
                _ => format!("{aim} {}", self.figure(aim, value)),
            }
        };
        Vec::from_iter(aims.map(describe)).join(", ")
    }

    /// Says by how much the second matching of a difference, the rival, improves on the first.
    pub(crate) fn describe_improvement(&self, difference: &Difference) -> String {
        let aim = difference.aim();
        // Both matchings hold every fixed pair, so both figures hold the ranks that nobody gave.
        let invented = match (aim, difference.rank()) {
            (_, Some(rank)) => {
                let unlisted = self.unlisted[Side::Left].iter();
                unlisted.filter(|&pair| self.rank(pair, Side::Left) == rank).count() as i128
            }
            (Aim::Ranks(side), _) => aim.value(self.core(), &self.unlisted[side]),
            _ => 0,
        };
        let [own, rival] = difference.values().map(|value| value - invented);
        let measure = match (aim, difference.rank()) {
            (_, Some(rank)) => format!("the number of pairs at rank #{rank}"),
            (Aim::Minimums, _) => "the shortfall".to_owned(),
            (Aim::Size, _) => "the number of pairs".to_owned(),
            (Aim::Ranks(side), _) => format!("the sum of the {side} side's ranks"),
            (Aim::Weights, _) => "the total weight".to_owned(),
            (Aim::Even(side), _) => format!("the sum of the squares of the {side} side's counts"),
            (Aim::Keep, _) => "the number of pairs kept".to_owned(),
            _ => "its value".to_owned(),
        };
        let [by, own, rival] =
            [(own - rival).abs(), own, rival].map(|value| self.figure(aim, value));
        format!(
            "a rival improves the aim '{aim}' by {by}: {measure} is {own}, and {rival} is possible"
        )
    }
}
