//! From limits and gains on pairs to rows on bundles. All that is asked of the same bundles becomes one row.

use std::collections::BTreeMap;

use popular::Side;
use popular::matroid_core::Element;

use super::bundles::BundleOf;
use super::{GainId, Model, Row, Term};
use crate::Demand;
use crate::limits::Limit;
use crate::objective::Objective;

/// Bundles in increasing order, each with the number of its pairs that count.
type Members = Vec<(u32, i32)>;

/// The shared rows sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    Shared,
    Unit,
}

/// What is asked of one count.
#[derive(Clone)]
struct Asked {
    row: Row,
    gains: Vec<GainId>,
}

/// What is asked of some bundles.
struct Counts {
    /// The count with all of them.
    total: i32,
    in_all_periods: Asked,
    /// Empty if there is only one period.
    in_each_period: Vec<Asked>,
}

impl Counts {
    fn new(members: &Members, periods: usize) -> Self {
        let total = members.iter().map(|member| member.1).sum();
        let free = Asked { row: Row { least: 0, most: total }, gains: Vec::new() };
        let in_each_period = vec![free.clone(); if periods > 1 { periods } else { 0 }];
        Self { total, in_all_periods: free, in_each_period }
    }

    /// The counts of the periods that have a bit, or the one of all periods together.
    fn select(&mut self, in_each_of: Option<u64>) -> Vec<&mut Asked> {
        match in_each_of {
            Some(bits) if !self.in_each_period.is_empty() => {
                let numbered = self.in_each_period.iter_mut().enumerate();
                numbered.filter(|(period, _)| bits >> period & 1 == 1).map(|it| it.1).collect()
            }
            _ => vec![&mut self.in_all_periods],
        }
    }

    /// The most that the limits of the single periods allow together.
    fn implied_most(&self) -> i32 {
        let limits = self.in_each_period.iter().map(|asked| asked.row.most);
        limits.reduce(i32::saturating_add).map_or(self.total, |sum| sum.min(self.total))
    }
}

impl Asked {
    fn needs_a_row(&self, implied_most: i32) -> bool {
        self.row.most < implied_most || self.row.may_close() || !self.gains.is_empty()
    }
}

pub(super) fn add(
    model: &mut Model,
    bundle_of: &BundleOf,
    limits: &[Limit],
    objectives: &[Objective],
) {
    let mut all = BTreeMap::<(Owner, Members), Counts>::new();
    let periods = model.periods;
    let counts_of = |members: &Members| Counts::new(members, periods);
    for limit in limits {
        let (least, most) = match limit.demand {
            Demand::AtMost(most) => (0, i32::try_from(most).unwrap_or(i32::MAX)),
            Demand::NoneOrAtLeast(least) => (i32::try_from(least).unwrap_or(i32::MAX), i32::MAX),
            _ => continue,
        };
        let owner = if limit.side == Side::Left { Owner::Unit } else { Owner::Shared };
        let members = members_of(&limit.pairs, bundle_of);
        let counts = all.entry((owner, members)).or_insert_with_key(|key| counts_of(&key.1));
        for Asked { row, .. } in counts.select(limit.in_each_of) {
            *row = Row { least: row.least.max(least), most: row.most.min(most) };
        }
    }
    for (at, objective) in objectives.iter().enumerate() {
        for (position, gain) in objective.gains.iter().enumerate() {
            let id = GainId { objective: at, gain: position };
            let members = members_of(gain.pairs, bundle_of);
            match whole_unit(model, &members).filter(|_| gain.side == Side::Left) {
                Some(unit) => model.unit_gains.push((unit, id)),
                None => {
                    let entry = all.entry((Owner::Shared, members));
                    let counts = entry.or_insert_with_key(|key| counts_of(&key.1));
                    counts.select(gain.span.map(|period| 1 << period))[0].gains.push(id);
                }
            }
        }
    }
    all.retain(|(_, members), _| !members.is_empty());
    number_rows(model, &all);
}

fn members_of(pairs: &[Element], bundle_of: &BundleOf) -> Members {
    let mut bundles = Vec::from_iter(pairs.iter().filter_map(|pair| bundle_of[pair.index()]));
    bundles.sort_unstable();
    bundles.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as i32)).collect()
}

/// The unit whose choices these bundles of one left agent count, if they count each of them once.
fn whole_unit(model: &Model, members: &Members) -> Option<usize> {
    let unit = model.bundles[members.first()?.0 as usize].unit as usize;
    let has_all = members.len() == model.units[unit].bundles.len();
    (has_all && members.iter().all(|member| member.1 == 1)).then_some(unit)
}

/// Makes the rows that can bind, and gives each bundle its terms.
fn number_rows(model: &mut Model, all: &BTreeMap<(Owner, Members), Counts>) {
    let mut made = Vec::new();
    for ((owner, members), counts) in all {
        let (each, together) = (&counts.in_each_period[..], &counts.in_all_periods);
        let needs_each = each.iter().any(|asked| asked.needs_a_row(counts.total));
        let needs_one = together.needs_a_row(counts.implied_most());
        let needed =
            [needs_each.then_some(each), needs_one.then_some(std::slice::from_ref(together))];
        for rows in needed.into_iter().flatten() {
            let term =
                Term { row: model.rows.len() as u32, stride: u32::from(rows.len() > 1), pairs: 0 };
            made.push((*owner, members, term));
            for Asked { row, gains } in rows {
                model.row_gains.extend(gains.iter().map(|&gain| (model.rows.len(), gain)));
                model.rows.push(*row);
            }
        }
        match owner {
            Owner::Shared => model.shared_rows = model.rows.len(),
            Owner::Unit => {
                if let Some(unit) = whole_unit(model, members) {
                    let most = together.row.most.min(counts.implied_most()) as usize;
                    model.units[unit].room = model.units[unit].room.min(most);
                }
            }
        }
    }

    let mut lengths = vec![0; model.bundles.len()];
    made.iter().flat_map(|it| it.1).for_each(|&(bundle, _)| lengths[bundle as usize] += 1);
    let mut end = 0;
    for (bundle, length) in model.bundles.iter_mut().zip(lengths) {
        end += length;
        (bundle.terms, bundle.first_shared) = (end..end, end);
    }
    // Each bundle's terms are filled from the end, where the shared ones belong.
    model.terms = vec![Term::default(); end];
    for (owner, members, term) in made {
        for &(bundle, pairs) in members {
            let bundle = &mut model.bundles[bundle as usize];
            bundle.terms.start -= 1;
            model.terms[bundle.terms.start] = Term { pairs, ..term };
            if owner == Owner::Shared {
                bundle.first_shared = bundle.terms.start;
            }
        }
    }
}
