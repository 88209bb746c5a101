//! What each unit holds, with the count of every row.

use popular::matroid_core::ElementSet;
use smallvec::SmallVec;

use super::{Choice, Entry, Model};
use crate::Timetable;

/// Its users keep the units' own rows, and may break the shared ones.
#[derive(Clone)]
pub(crate) struct Holdings<'a> {
    pub(crate) model: &'a Model,
    held: Vec<SmallVec<[Choice; 3]>>,
    counts: Vec<i32>,
}

impl<'a> Holdings<'a> {
    pub(crate) fn empty(model: &'a Model) -> Self {
        Self {
            model,
            held: vec![SmallVec::new(); model.units.len()],
            counts: vec![0; model.rows.len()],
        }
    }

    /// The choices that the timetable has a pair of, as far as their units can hold them.
    pub(crate) fn near(model: &'a Model, timetable: &Timetable) -> Self {
        let mut this = Self::empty(model);
        for choice in (0..model.units.len()).flat_map(|unit| model.choices(unit)) {
            let period = &timetable.periods()[choice.period()];
            if model.pairs(choice).iter().any(|&pair| period.contains(pair)) && this.fits(choice) {
                this.take(choice);
            }
        }
        this
    }

    pub(crate) fn timetable(&self) -> Timetable {
        let mut periods = vec![ElementSet::new(); self.model.periods];
        for choice in self.all() {
            periods[choice.period()].extend(self.model.pairs(choice).iter().copied());
        }
        Timetable::new(periods)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Choice> {
        self.held.iter().flatten().copied()
    }

    pub(crate) fn of(&self, unit: usize) -> &[Choice] {
        &self.held[unit]
    }

    pub(crate) fn holds(&self, choice: Choice) -> bool {
        self.held[self.model.unit(choice)].contains(&choice)
    }

    pub(crate) fn is_full(&self, unit: usize) -> bool {
        self.held[unit].len() >= self.model.units[unit].room
    }

    pub(crate) fn count(&self, row: usize) -> i32 {
        self.counts[row]
    }

    pub(crate) fn is_broken(&self, row: usize) -> bool {
        !self.model.rows[row].allows(self.counts[row])
    }

    pub(crate) fn has_room(&self, Entry { row, pairs }: Entry) -> bool {
        self.counts[row] + pairs <= self.model.rows[row].most
    }

    /// The choice of the same pairs that is held, in any period.
    pub(crate) fn same_pairs(&self, choice: Choice) -> Option<Choice> {
        self.of(self.model.unit(choice)).iter().copied().find(|it| it.has_the_pairs_of(choice))
    }

    /// Whether its unit can take it beside what it holds.
    #[inline]
    pub(crate) fn fits(&self, choice: Choice) -> bool {
        self.model.own(choice).all(|entry| self.has_room(entry))
            && self.same_pairs(choice).is_none()
    }

    /// Whether it would fit once the unit had given up another choice, if any.
    #[inline]
    pub(crate) fn fits_in_place_of(&self, choice: Choice, other: Option<Choice>) -> bool {
        let Some(other) = other else { return self.fits(choice) };
        let freed = |row| self.model.own(other).find(|it| it.row == row).map_or(0, |it| it.pairs);
        let has_room = |entry: Entry| {
            self.has_room(entry)
                || self.has_room(Entry { pairs: entry.pairs - freed(entry.row), ..entry })
        };
        choice != other
            && self.model.own(choice).all(has_room)
            && self.same_pairs(choice).is_none_or(|same| same == other)
    }

    #[inline]
    pub(crate) fn take(&mut self, choice: Choice) {
        self.held[self.model.unit(choice)].push(choice);
        self.model.entries(choice).for_each(|entry| self.counts[entry.row] += entry.pairs);
    }

    #[inline]
    pub(crate) fn give_up(&mut self, choice: Choice) {
        let held = &mut self.held[self.model.unit(choice)];
        held.swap_remove(held.iter().position(|&it| it == choice).expect("it is held"));
        self.model.entries(choice).for_each(|entry| self.counts[entry.row] -= entry.pairs);
    }

    /// Gives the choice up if it is held, and takes it otherwise.
    #[inline]
    pub(crate) fn flip(&mut self, choice: Choice) {
        if self.holds(choice) { self.give_up(choice) } else { self.take(choice) }
    }
}
