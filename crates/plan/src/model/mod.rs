//! The problem as the search sees it: units choose, and rows count what they hold.
//!
//! Pairs that go together are one *bundle*, and their left agents are one *unit*. So no step of the
//! search can split a group. A *choice* is a bundle in a period. Every other constraint is a *row*:
//! a unit's own, or one that units share. A bundle's rows are stored once for all periods.

mod bundles;
mod holdings;
mod rows;

use std::ops::Range;

pub(crate) use holdings::Holdings;
use popular::matroid_core::Element;

use crate::Error;
use crate::limits::Limit;
use crate::objective::Objective;
use crate::relaxation::Relaxation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Choice {
    bundle: u32,
    period: u32,
}

impl Choice {
    pub(crate) fn period(self) -> usize {
        self.period as usize
    }

    /// Whether the two are the same pairs, in any periods.
    pub(crate) fn has_the_pairs_of(self, other: Self) -> bool {
        self.bundle == other.bundle
    }
}

pub(crate) struct Unit {
    bundles: Range<u32>,
    /// It cannot hold more choices than this.
    pub(crate) room: usize,
}

struct Bundle {
    /// A bit for each period in which it breaks no limit by itself.
    periods: u64,
    unit: u32,
    pairs: Range<u32>,
    /// Its terms in its unit's own rows come first, and those in shared rows start at `first_shared`.
    terms: Range<usize>,
    first_shared: usize,
}

#[derive(Clone, Copy, Default)]
struct Term {
    /// In the first period.
    row: u32,
    /// 1 if each period has a row of its own, and 0 if they share one.
    stride: u32,
    pairs: i32,
}

/// How many of a choice's pairs a row counts.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) row: usize,
    pub(crate) pairs: i32,
}

/// A count must be 0, or lie within `least..=most`.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) least: i32,
    pub(crate) most: i32,
}

impl Row {
    pub(crate) fn allows(self, count: i32) -> bool {
        count == 0 || (self.least..=self.most).contains(&count)
    }

    pub(crate) fn may_close(self) -> bool {
        self.least > 1
    }
}

/// One of the gains of an objective, by their positions.
#[derive(Clone, Copy)]
pub(crate) struct GainId {
    pub(crate) objective: usize,
    pub(crate) gain: usize,
}

pub(crate) struct Model {
    pub(crate) periods: usize,
    pub(crate) units: Vec<Unit>,
    bundles: Vec<Bundle>,
    pairs: Vec<Element>,
    terms: Vec<Term>,
    /// The shared ones come first.
    pub(crate) rows: Vec<Row>,
    pub(crate) shared_rows: usize,
    /// The gains that follow the count of a shared row.
    pub(crate) row_gains: Vec<(usize, GainId)>,
    /// The gains that follow the number of a unit's choices.
    pub(crate) unit_gains: Vec<(usize, GainId)>,
}

impl Model {
    /// Takes time linear in the lists and the side constraints, and a sort of each.
    pub(crate) fn new(relaxation: &Relaxation, objectives: &[Objective]) -> Result<Self, Error> {
        let Relaxation { wishes, ordered, .. } = relaxation;
        let mut limits = Limit::of_market(*wishes)?;
        limits.extend(ordered.iter().filter_map(|(_, wish)| Limit::of_wish(*wishes, wish)));
        let (mut model, bundle_of) = bundles::without_rows(relaxation, &limits);
        rows::add(&mut model, &bundle_of, &limits, objectives);
        Ok(model)
    }

    /// The length of a table with an entry for each [`index`](Self::index).
    pub(crate) fn size(&self) -> usize {
        self.bundles.len() * self.periods
    }

    pub(crate) fn index(&self, choice: Choice) -> usize {
        choice.bundle as usize * self.periods + choice.period()
    }

    pub(crate) fn choices(&self, unit: usize) -> impl Iterator<Item = Choice> {
        let in_each_period =
            |bundle| (0..self.periods as u32).map(move |period| Choice { bundle, period });
        let all = self.units[unit].bundles.clone().flat_map(in_each_period);
        all.filter(|&choice| self.is_possible(choice))
    }

    /// One of the unit's choices, or none, by a function that picks a number below a bound.
    pub(crate) fn draw(
        &self,
        unit: usize,
        mut below: impl FnMut(usize) -> usize,
    ) -> Option<Choice> {
        let bundles = &self.units[unit].bundles;
        let bundle = bundles.start + below(bundles.len()) as u32;
        Some(Choice { bundle, period: below(self.periods) as u32 })
            .filter(|&it| self.is_possible(it))
    }

    fn is_possible(&self, choice: Choice) -> bool {
        self.bundle(choice).periods >> choice.period & 1 == 1
    }

    fn bundle(&self, choice: Choice) -> &Bundle {
        &self.bundles[choice.bundle as usize]
    }

    pub(crate) fn unit(&self, choice: Choice) -> usize {
        self.bundle(choice).unit as usize
    }

    pub(crate) fn pairs(&self, choice: Choice) -> &[Element] {
        let Range { start, end } = self.bundle(choice).pairs;
        &self.pairs[start as usize..end as usize]
    }

    pub(crate) fn own(&self, choice: Choice) -> impl Iterator<Item = Entry> + Clone {
        let bundle = self.bundle(choice);
        self.entries_in(choice, bundle.terms.start..bundle.first_shared)
    }

    pub(crate) fn shared(&self, choice: Choice) -> impl Iterator<Item = Entry> + Clone {
        let bundle = self.bundle(choice);
        self.entries_in(choice, bundle.first_shared..bundle.terms.end)
    }

    fn entries(&self, choice: Choice) -> impl Iterator<Item = Entry> {
        self.entries_in(choice, self.bundle(choice).terms.clone())
    }

    fn entries_in(
        &self,
        choice: Choice,
        terms: Range<usize>,
    ) -> impl Iterator<Item = Entry> + Clone {
        self.terms[terms].iter().map(move |term| Entry {
            row: (term.row + term.stride * choice.period) as usize,
            pairs: term.pairs,
        })
    }
}
