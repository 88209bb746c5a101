//! Who is next for a seat: of those who wait and fit, the best claim, and then the lowest number.

use std::collections::BTreeSet;

use super::seats::Seats;

/// Those who wait, by kind, so that a full quota turns a whole kind away at once.
pub(super) struct Queue {
    by_kind: Vec<BTreeSet<usize>>,
    /// The first of each kind.
    heads: BTreeSet<usize>,
}

impl Queue {
    /// Those of these people who have no seat.
    pub(super) fn of_waiting(seats: &Seats, people: impl Iterator<Item = usize>) -> Self {
        let by_kind = vec![BTreeSet::new(); seats.people().kinds.len()];
        let mut queue = Self { by_kind, heads: BTreeSet::new() };
        for person in people.filter(|&person| seats.place_of(person).is_none()) {
            queue.insert(seats, person);
        }
        queue
    }

    pub(super) fn insert(&mut self, seats: &Seats, person: usize) {
        self.change(seats.people()[person].kind, |own| own.insert(person));
    }

    pub(super) fn remove(&mut self, seats: &Seats, person: usize) {
        self.change(seats.people()[person].kind, |own| own.remove(&person));
    }

    fn change(&mut self, kind: usize, change: impl FnOnce(&mut BTreeSet<usize>) -> bool) {
        let own = &mut self.by_kind[kind];
        if let Some(head) = own.first() {
            self.heads.remove(head);
        }
        change(own);
        self.heads.extend(own.first());
    }

    /// The next for this place. None of those below `first` fits there, unless it favours them.
    pub(super) fn next(&self, seats: &Seats, place: usize, first: usize) -> Option<usize> {
        if !seats.is_open(place) {
            return None;
        }
        let people = seats.people();
        let fits = |person: &usize| seats.fits(*person, place);
        let is_waiting = |person: &usize| self.by_kind[people[*person].kind].contains(person);
        let favourite = people.favoured(place).iter().copied().filter(is_waiting).find(fits);

        let mut earliest = usize::MAX;
        for &head in &self.heads {
            if head >= earliest {
                break;
            }
            let kind = people[head].kind;
            if seats.has_room_for(kind, place) {
                let mut own = self.by_kind[kind].range(first..earliest).copied();
                earliest = own.find(fits).unwrap_or(earliest);
            }
        }
        let candidates = favourite.into_iter().chain((earliest < usize::MAX).then_some(earliest));
        candidates.min_by_key(|&person| (people.claim(person, place), person))
    }
}
