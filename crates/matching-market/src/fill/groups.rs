//! Giving the seats that are still free to whole groups of friends.

use super::seats::Seats;

/// Seats each group in the emptiest place that can take it. If none can, applicants who have been
/// filled in may move to other free seats to make room. Nobody loses a seat by it.
pub(super) fn seat_groups(seats: &mut Seats) {
    for person in 0..seats.people().len() {
        let Some(group) =
            seats.group_of(person).filter(|group| group.iter().all(|&it| it >= person))
        else {
            continue;
        };
        let mut places = Vec::from_iter(0..seats.places().len());
        places.retain(|&place| seats.is_open(place) || !seats.seated_in(place).is_empty());
        places.sort_by_cached_key(|&place| (seats.fullness(place), place));
        let mut attempts = [0, group.len()]
            .into_iter()
            .flat_map(|most| places.iter().map(move |&place| (place, most)));
        attempts.any(|(place, most_moved)| seat_group(seats, &group, place, most_moved));
    }
}

/// Seats the whole group, or changes nothing.
fn seat_group(seats: &mut Seats, group: &[usize], place: usize, most_moved: usize) -> bool {
    let moves = Vec::from_iter(group.iter().map(|&member| (member, Some(place))));
    let mut moved = Vec::new();
    while !seats.with_friends(|seats| seats.shift(&moves)) {
        match (moved.len() < most_moved).then(|| move_one_out(seats, place)).flatten() {
            Some(person) => moved.push((person, Some(place))),
            None => {
                seats.shift(&moved);
                return false;
            }
        }
    }
    true
}

/// Moves one applicant without friends from a place to another free seat, and returns who that is.
fn move_one_out(seats: &mut Seats, place: usize) -> Option<usize> {
    let can_move = |&person: &usize| {
        !seats.has_friends(person) && seats.people()[person].earlier != Some(place)
    };
    let movable = Vec::from_iter(seats.seated_in(place).iter().copied().filter(can_move));
    let others = Vec::from_iter(seats.open_places().into_iter().filter(|&other| other != place));
    movable
        .into_iter()
        .find(|&person| others.iter().any(|&other| seats.shift(&[(person, Some(other))])))
}
