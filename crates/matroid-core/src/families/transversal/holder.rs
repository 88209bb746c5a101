//! Holding in a transversal matroid, with searches that mostly stop early.
//!
//! Call a free seat infinitely bad. The worst occupant that a slot leads to only gets better over
//! time, so each slot keeps a bound on it. An offer worse than the bounds of its slots is refused
//! without a search. Otherwise the worst element held within the bound is the likely loser, and
//! the search ends on reaching it. A search that misses it tightens every bound on its way.

use std::collections::BTreeMap;

use super::Transversal;
use super::seating::Seating;
use crate::Element;
use crate::change::{Cost, Holder};

const FREE_SEAT: Cost = Cost::MAX;

pub(super) struct Bounded<'a> {
    matroid: &'a Transversal,
    seating: Seating<'a>,
    /// No slot leads to an occupant at or above its bound, unless the bound is `FREE_SEAT`.
    bounds: Vec<Cost>,
    costs: Vec<Cost>,
    held: BTreeMap<Cost, Element>,
    /// Whether any bound is below `FREE_SEAT`. A seat freed by a truncation voids those.
    tightened: bool,
}

impl<'a> Bounded<'a> {
    pub(super) fn new(matroid: &'a Transversal) -> Self {
        let (bounds, costs) =
            (vec![FREE_SEAT; matroid.seats.len()], vec![0; matroid.slots_of.len()]);
        Self {
            matroid,
            seating: Seating::new(matroid),
            bounds,
            costs,
            held: BTreeMap::new(),
            tightened: false,
        }
    }

    fn tighten(&mut self, bound: Cost) {
        self.tightened = true;
        for &slot in &self.seating.reached {
            self.bounds[slot as usize] = self.bounds[slot as usize].min(bound);
        }
    }

    /// The slot with the free seat or the worst occupant that the element's slots lead to, with
    /// the path to it left in the seating. `None` if nothing there is worse than `cost`.
    fn find_loser(&mut self, element: Element, cost: Cost) -> Option<(u32, Option<Element>)> {
        let starts = self.matroid.slots(element);
        let bound = starts.iter().map(|&slot| self.bounds[slot as usize]).max()?;
        let bounds = &self.bounds;
        if bound == FREE_SEAT {
            let enter = |_: &Seating, slot: u32| bounds[slot as usize] == FREE_SEAT;
            if let Some(slot) = self.seating.search(starts, enter, Seating::has_room) {
                return Some((slot, None));
            }
            self.tighten(self.held.last_key_value().map_or(0, |(worst, _)| worst + 1));
            return self.find_loser(element, cost);
        }
        let (&likely_cost, &likely) =
            self.held.range(..bound).next_back().filter(|(worst, _)| **worst > cost)?;
        let target = self.seating.slot_of(likely);
        let enter = |_: &Seating, slot: u32| bounds[slot as usize] > cost;
        if self.seating.search(starts, enter, |_, slot| slot == target).is_some() {
            self.tighten(likely_cost);
            return Some((target, Some(likely)));
        }
        let occupants = self.seating.reached.iter().flat_map(|&slot| self.seating.seated(slot));
        let worst =
            occupants.map(|&e| (self.costs[e.index()], e)).max().filter(|worst| worst.0 > cost);
        self.tighten(worst.map_or(cost, |worst| worst.0));
        worst.map(|(_, worst)| (self.seating.slot_of(worst), Some(worst)))
    }

    fn release(&mut self, element: Element) {
        self.held.remove(&self.costs[element.index()]);
        self.seating.remove(element);
    }
}

impl Holder for Bounded<'_> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let Some((slot, loser)) = self.find_loser(element, cost) else { return Some(element) };
        loser.into_iter().for_each(|loser| self.release(loser));
        self.seating.seat_by_path(element, slot);
        self.costs[element.index()] = cost;
        self.held.insert(cost, element);
        loser
    }

    fn drop_worst(&mut self, element: Element) {
        self.release(element);
        if std::mem::take(&mut self.tightened) {
            self.bounds.fill(FREE_SEAT);
        }
    }
}
