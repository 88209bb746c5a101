//! The few choices of each unit among which the search moves.
//!
//! A long list is cut to the unit's favourites, what it holds, and the best bargains at the prices
//! of the moment. Bargains are sought in a sample, so that the work does not grow with the list and
//! equal units do not all rush to the same rows.

use super::random::Random;
use crate::model::{Choice, Holdings, Model};
use crate::worth::Worth;

/// For each seat of a unit: its favourites, its bargains, and the sample in which those are sought.
const FAVOURITES: usize = 6;
const BARGAINS: usize = 6;
const SAMPLE: usize = 18;

pub(super) struct Shortlists {
    /// A list that is cut starts with the favourites.
    lists: Vec<Vec<Choice>>,
    /// The units whose lists are cut.
    cut: Vec<usize>,
}

impl Shortlists {
    pub(super) fn new(model: &Model, worth: &Worth, random: &mut Random) -> Self {
        let (mut lists, mut cut) = (Vec::new(), Vec::new());
        for (at, unit) in model.units.iter().enumerate() {
            let mut list = Vec::from_iter(model.choices(at));
            if list.len() > (FAVOURITES + BARGAINS) * unit.room {
                let keyed = list.iter().map(|&choice| (worth.of(choice), choice));
                list = best_of(keyed.collect(), FAVOURITES * unit.room, random);
                cut.push(at);
            }
            lists.push(list);
        }
        Self { lists, cut }
    }

    pub(super) fn of(&self, unit: usize) -> &[Choice] {
        &self.lists[unit]
    }

    /// Renews the bargains, and returns the steps that this took.
    pub(super) fn renew(
        &mut self,
        holdings: &Holdings,
        worth_at_prices: impl Fn(Choice) -> f64,
        heat: f64,
        random: &mut Random,
    ) -> u64 {
        let (model, mut steps) = (holdings.model, 0);
        for &unit in &self.cut {
            let (list, room) = (&mut self.lists[unit], model.units[unit].room);
            let mut rivals = list.split_off(FAVOURITES * room);
            for _ in 0..SAMPLE * room {
                rivals.extend(model.draw(unit, |end| random.below(end)));
            }
            steps += rivals.len() as u64;
            rivals.sort_unstable();
            rivals.dedup();
            let held = holdings.of(unit).iter().filter(|choice| !list.contains(choice));
            list.extend(Vec::from_iter(held));
            rivals.retain(|choice| !list.contains(choice));
            let keyed =
                rivals.iter().map(|&it| (worth_at_prices(it) + heat * random.exponential(), it));
            list.extend(best_of(keyed.collect(), BARGAINS * room, random));
        }
        steps
    }
}

/// So many of the choices with the highest keys. Chance decides between equal keys.
fn best_of(keyed: Vec<(f64, Choice)>, count: usize, random: &mut Random) -> Vec<Choice> {
    let ticketed = keyed.into_iter().map(|(key, choice)| (key, random.below(1 << 30), choice));
    let mut all = Vec::from_iter(ticketed);
    // The order is total, so the result does not depend on how the library selects and sorts.
    let order = |a: &(f64, usize, Choice), b: &(f64, usize, Choice)| {
        b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2)))
    };
    if count < all.len() {
        all.select_nth_unstable_by(count, order);
        all.truncate(count);
    }
    all.sort_unstable_by(order);
    all.into_iter().map(|(_, _, choice)| choice).collect()
}
