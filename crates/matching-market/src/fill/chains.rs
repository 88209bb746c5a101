//! Making room for one more: a shortest chain in which each takes the seat of the next.

use foldhash::HashSet;

use super::seats::{Limit, Obstacle, Seats};

/// What the last of a chain takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    FreeSeat,
    /// The seat of one who has no minimum, and who then waits again.
    SeatOfTheUnneedy,
}

/// Searches breadth first. Whatever a failed search has met leads nowhere, whichever chains are
/// used later, so no search meets it again.
pub(super) struct Chains {
    ending: Ending,
    /// The emptiest first.
    places: Vec<usize>,
    is_met: Vec<bool>,
    /// The kinds of which one has tried every place, and met no obstacle that the others would not.
    is_exhausted: Vec<bool>,
    opened: HashSet<Limit>,
}

/// A person whom a search has met, with the step of the one who would take its seat, and in which place.
struct Step {
    person: usize,
    displaced_by: Option<(usize, usize)>,
}

/// What one search has marked.
#[derive(Default)]
struct Search {
    steps: Vec<Step>,
    kinds: Vec<usize>,
    limits: Vec<Limit>,
}

impl Chains {
    pub(super) fn new(seats: &Seats, ending: Ending) -> Self {
        let mut this = Self {
            ending,
            places: seats.open_places(),
            is_met: vec![false; seats.people().len()],
            is_exhausted: vec![false; seats.people().kinds.len()],
            opened: HashSet::default(),
        };
        if ending == Ending::FreeSeat && this.places.is_empty() {
            return this;
        }
        // A place that has filled up is still on the way to one that has not.
        this.places.extend((0..seats.people().len()).filter_map(|person| seats.place_of(person)));
        this.places.extend(seats.sharing_an_owner_with(&this.places));
        this.places.sort_by_cached_key(|&place| (seats.fullness(place), place));
        this.places.dedup();
        this
    }

    /// Seats the newcomer, if any chain does.
    pub(super) fn make_room(&mut self, seats: &mut Seats, newcomer: usize) -> bool {
        let mut search = Search::default();
        search.steps.push(Step { person: newcomer, displaced_by: None });
        let Some((last, place)) = self.search(seats, &mut search) else { return false };

        let mut moves = vec![(search.steps[last].person, place)];
        let mut link = search.steps[last].displaced_by;
        while let Some((step, place)) = link {
            moves.push((search.steps[step].person, Some(place)));
            link = search.steps[step].displaced_by;
        }
        search.steps.iter().for_each(|step| self.is_met[step.person] = false);
        search.kinds.iter().for_each(|&kind| self.is_exhausted[kind] = false);
        search.limits.iter().for_each(|limit| _ = self.opened.remove(limit));
        let has_fitted = seats.shift(&moves);
        self.places.sort_by_cached_key(|&place| (seats.fullness(place), place));
        has_fitted
    }

    /// The last step of a chain, and where its person goes.
    fn search(&mut self, seats: &Seats, search: &mut Search) -> Option<(usize, Option<usize>)> {
        for step in 0.. {
            let person = search.steps.get(step)?.person;
            let kind = seats.people()[person].kind;
            if self.ending == Ending::SeatOfTheUnneedy && !seats.people()[person].is_needy {
                return Some((step, None));
            }
            if self.is_exhausted[kind] {
                continue;
            }
            let mut is_typical = true;
            for &place in &self.places {
                let obstacle = seats.obstacle(person, place);
                is_typical &= !obstacle.is_personal();
                let holders = match &obstacle {
                    Obstacle::None => return Some((step, Some(place))),
                    Obstacle::Circuit(holders) => holders,
                    &Obstacle::Limit(limit) if self.opened.insert(limit) => {
                        search.limits.push(limit);
                        seats.within(limit)
                    }
                    Obstacle::Limit(_) | Obstacle::Barred => continue,
                };
                for &holder in holders {
                    if !std::mem::replace(&mut self.is_met[holder], true) {
                        search
                            .steps
                            .push(Step { person: holder, displaced_by: Some((step, place)) });
                    }
                }
            }
            if is_typical {
                self.is_exhausted[kind] = true;
                search.kinds.push(kind);
            }
        }
        None
    }
}
