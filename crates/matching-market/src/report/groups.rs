//! How the applicants fared, for each value of a column.

use std::collections::BTreeMap;

use market_files::cell_text::{fold, trim};
use market_model::round::TextColumn;
use serde::Serialize;

use crate::{Allocation, Side};

#[derive(Serialize)]
pub(super) struct Comparison<'a> {
    heading: &'a str,
    /// The largest first.
    groups: Vec<Group<'a>>,
}

#[derive(Default, Serialize)]
struct Group<'a> {
    /// Empty for those who have none.
    value: &'a str,
    applicants: usize,
    placed: usize,
    /// Those who got a first choice, and those who got one of their first three.
    first: usize,
    top_three: usize,
}

/// One for each column that the round names. Someone with several values counts in each of their groups.
pub(super) fn comparisons<'a>(allocation: &'a Allocation) -> Vec<Comparison<'a>> {
    let market = allocation.market();
    let mut best_choice = vec![usize::MAX; market.agents(Side::Left).len()];
    for pair in allocation.placements() {
        let applicant = pair.agents[Side::Left];
        let choice = pair.ranks[Side::Left].filter(|&rank| market.is_a_choice(applicant, rank));
        let best = &mut best_choice[applicant.index()];
        *best = choice.unwrap_or(usize::MAX).min(*best);
    }
    let compare = |column: &'a TextColumn| {
        let mut groups = BTreeMap::<String, Group>::new();
        for applicant in market.present(Side::Left) {
            let cell = column.get(market.name(Side::Left, applicant));
            let values = cell.split(';').map(trim).filter(|value| !value.is_empty());
            let mut values = BTreeMap::from_iter(values.map(|value| (fold(value), value)));
            if values.is_empty() {
                values.insert(String::new(), "");
            }
            for (key, value) in values {
                let group = groups.entry(key).or_insert(Group { value, ..Group::default() });
                group.applicants += 1;
                group.placed += usize::from(allocation.held(Side::Left, applicant) > 0);
                group.first += usize::from(best_choice[applicant.index()] == 1);
                group.top_three += usize::from(best_choice[applicant.index()] <= 3);
            }
        }
        let mut groups = Vec::from_iter(groups.into_values());
        groups.sort_by_key(|group| std::cmp::Reverse(group.applicants));
        Comparison { heading: &column.heading, groups }
    };
    market.written.origin.report_by.iter().map(compare).collect()
}
