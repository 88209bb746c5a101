//! The weights that agents give the entries of their lists.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use market_files::Weight;

use crate::rounding::Rounding;

/// The weight that an agent gives an item of its list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weighed {
    /// Who gives it.
    pub agent: u32,
    /// What it is given to.
    pub item: u32,
    /// How much.
    pub weight: Weight,
}

/// One side's weights, by agent and then by item.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights(Arc<Entries>);

/// Equal weights are stored alike, however they were given.
#[derive(Debug, Default, PartialEq)]
struct Entries {
    /// Where each agent's entries end, up to the last agent that has any.
    ends: Vec<usize>,
    items: Vec<u32>,
    /// The most decimals that any weight has, and each weight in units of the last of them.
    places: u32,
    units: Vec<i64>,
    /// By entry, the weights that have too many digits for that. Their units are 0.
    long: BTreeMap<usize, Weight>,
}

impl Entries {
    /// Adds all the entries of the next agent that has any, each as an item and its units.
    fn push(&mut self, agent: u32, own: &[(u32, i64)]) {
        if !own.is_empty() {
            self.ends.resize(agent as usize, self.items.len());
            self.items.extend(own.iter().map(|entry| entry.0));
            self.units.extend(own.iter().map(|entry| entry.1));
            self.ends.push(self.items.len());
        }
    }

    fn range(&self, agent: usize) -> Range<usize> {
        let end = |agent: usize| self.ends.get(agent).copied().unwrap_or(self.items.len());
        agent.checked_sub(1).map_or(0, end)..end(agent)
    }
}

impl Weights {
    /// Takes the entries in any order.
    pub fn new(mut given: Vec<Weighed>) -> Self {
        if !given.is_sorted_by_key(|it| it.agent) {
            given.sort_by_key(|it| it.agent);
        }
        let places = given.iter().map(|it| it.weight.places()).max().unwrap_or(0);
        let mut entries = Entries { places, ..Entries::default() };
        for own in given.chunk_by_mut(|a, b| a.agent == b.agent) {
            own.sort_unstable_by_key(|it| it.item);
            let in_units = |(weighed, at): (&Weighed, usize)| {
                let units = weighed.weight.units(places).try_into().unwrap_or_else(|_| {
                    entries.long.insert(at, weighed.weight);
                    0
                });
                (weighed.item, units)
            };
            let units = Vec::from_iter(own.iter().zip(entries.items.len()..).map(in_units));
            entries.push(own[0].agent, &units);
        }
        Self(Arc::new(entries))
    }

    /// Rounds the floats of some agents, who come in increasing order. Each float is beside its item.
    pub fn rounded(
        agents: impl Iterator<Item = (u32, impl Iterator<Item = (f64, u32)>)>,
        rounding: Rounding,
    ) -> Self {
        let mut entries = Entries { places: rounding.places, ..Entries::default() };
        let mut own = Vec::new();
        for (agent, floats) in agents {
            own.clear();
            own.extend(floats.map(|(number, item)| (item, rounding.units(number))));
            own.sort_unstable_by_key(|entry| entry.0);
            entries.push(agent, &own);
        }
        while entries.places > 0 && entries.units.iter().all(|units| units % 10 == 0) {
            entries.units.iter_mut().for_each(|units| *units /= 10);
            entries.places -= 1;
        }
        Self(Arc::new(entries))
    }

    /// The most decimals that any weight has, or `None` if there are no weights.
    pub fn places(&self) -> Option<u32> {
        (!self.0.items.is_empty()).then_some(self.0.places)
    }

    /// The items that an agent gives a weight, each with that.
    pub fn of(&self, agent: usize) -> impl Iterator<Item = (u32, Weight)> {
        let Entries { items, places, units, long, .. } = &*self.0;
        self.0.range(agent).map(move |at| {
            let short = || Weight::from_small_units(units[at], *places);
            (items[at], long.get(&at).copied().unwrap_or_else(short))
        })
    }

    /// The same in [units](Weight::units) of so many decimals, which are at least [its own](Self::places).
    #[inline]
    pub fn units_of(&self, agent: usize, places: u32) -> impl Iterator<Item = (u32, i128)> {
        let Entries { items, units, long, .. } = &*self.0;
        let factor = 10i128.pow(places - self.0.places);
        self.0.range(agent).map(move |at| match long.get(&at) {
            Some(weight) => (items[at], weight.units(places)),
            None if factor == 1 => (items[at], units[at].into()),
            None => (items[at], factor.saturating_mul(units[at].into())),
        })
    }
}
