//! The market's weights in whole units, as the solver takes them.

use market_files::phrases::quoted;
use market_model::Written;
use market_model::pairing::NONE;

use crate::{Error, Side};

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
        written: &Written,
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
                        let error = match lists.list(agent).contains(&weighed.item) {
                            true => Error::invalid(format!("{name} has more than one weight"))
                                .advise("keep one"),
                            false => Error::invalid(format!(
                                "{name} has a weight, and is not on its list"
                            ))
                            .advise("list it, or remove the weight"),
                        };
                        return Err(written.blame(side, agent, error));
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
