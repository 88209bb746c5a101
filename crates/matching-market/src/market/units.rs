//! The market's weights in whole units, as the solver takes them.

use market_files::phrases::quoted;
use market_model::pairing::NONE;
use market_model::weights::Weights;
use market_model::{Written, threads};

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
        let Some(places) = written.weights.iter().filter_map(Weights::places).max() else {
            return Ok(Self::default());
        };
        let mut totals = threads::tabulate(size, |_| 0);
        for side in Side::BOTH.into_iter().filter(|&side| written.weights[side].places().is_some())
        {
            let (lists, weights) = (&written.sides[side].lists, &written.weights[side]);
            // The weights of the agent at hand, by item. Its list takes them out again.
            let mut given = vec![None; written.items(side).len()];
            for agent in 0..lists.len() {
                let mut unlisted = 0;
                for (item, units) in weights.units_of(agent, places) {
                    if given[item as usize].replace(units).is_some() {
                        return Err(repeated(written, side, agent, item));
                    }
                    unlisted += 1;
                }
                for entry in lists.range(agent) {
                    let Some(units) = given[lists.items[entry] as usize].take() else { continue };
                    unlisted -= 1;
                    match element(side, entry) {
                        NONE => {}
                        pair => add(&mut totals[pair as usize], units),
                    }
                }
                if unlisted > 0 {
                    let item = given.iter().position(Option::is_some).expect("one was not taken");
                    return Err(not_listed(written, side, agent, item as u32));
                }
            }
        }
        Ok(Self { of_pairs: totals, places })
    }
}

/// A total that is too large becomes the greatest number, and stays so.
fn add(total: &mut i64, units: i128) {
    if *total != i64::MAX {
        *total = units.saturating_add((*total).into()).try_into().unwrap_or(i64::MAX);
    }
}

fn repeated(written: &Written, side: Side, agent: usize, item: u32) -> Error {
    let cause = format!("{} has more than one weight", quoted(written.items(side).get(item)));
    written.blame(side, agent, Error::invalid(cause).advise("keep one"))
}

fn not_listed(written: &Written, side: Side, agent: usize, item: u32) -> Error {
    let name = quoted(written.items(side).get(item));
    let error = Error::invalid(format!("{name} has a weight, and is not on its list"));
    written.blame(side, agent, error.advise("list it, or remove the weight"))
}
