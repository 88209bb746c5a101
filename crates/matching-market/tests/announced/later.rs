//! A withdrawal after the announcement, under every rule, against the simplest reading of the waiting lists.

use matching_market::{AgentId, Key, MatchingFormat, Request, Side};

use super::round::{Dice, Pairs, Round};
use super::{Case, pair_named};
use crate::common::{table_of, workbook};

/// With one seat each and no minimums or supervisors, the order of the moves does not matter.
fn by_the_lists(round: &Round, mut pairs: Pairs, waiting: &[(usize, usize)]) -> Pairs {
    let rank = |pair| round.rank(Side::Left, pair).unwrap_or(usize::MAX);
    loop {
        let moved = waiting.iter().find_map(|&pair| {
            let own = round.of(Side::Left, pair.0, &pairs);
            let others = &pairs - &own;
            let wants_it = own.iter().all(|&it| rank(pair) < rank(it))
                && !round.applicants[pair.0].limits.has_withdrawn;
            (wants_it && round.fits(&others, pair)).then(|| &others | &[pair].into())
        });
        let Some(moved) = moved else { return pairs };
        pairs = moved;
    }
}

pub fn confirm(Case { round, allocation, announced, .. }: &Case, dice: &mut Dice) {
    let (mut round, leaver) = ((*round).clone(), dice.below(round.applicants.len()));
    round.applicants[leaver].limits.has_withdrawn = true;
    let mut job = round.job(|table| table).unwrap();
    job.add_file(Key::After, workbook(allocation)).unwrap();
    let later = job.market(job.read().unwrap()).unwrap().allocate(&Request::new()).unwrap();
    let pairs = Pairs::from_iter(later.placements().map(|pair| pair_named(pair.names)));

    let has_one_seat = round.applicants.iter().all(|it| it.limits.capacity <= 1);
    if has_one_seat && !round.has_minimums() && round.supervisors.is_none() {
        let rows = table_of(|out| allocation.write_waiting(MatchingFormat::Csv, out));
        let waiting =
            Vec::from_iter(rows.iter().map(|row| pair_named([&row["applicant"], &row["place"]])));
        let staying = announced - &round.of(Side::Left, leaver, announced);
        assert_eq!(pairs, by_the_lists(&round, staying, &waiting));
    }
    for (applicant, _) in round.present(Side::Left) {
        let [had, has] = [announced, &pairs].map(|set| round.of(Side::Left, applicant, set));
        assert!(has.len() >= had.len());
        // If no seat has changed hands, everyone is given the same reasons again.
        let [then, now] = [*allocation, &later]
            .map(|it| it.explainer().unwrap().explain(Side::Left, AgentId::new(applicant)));
        if announced == &pairs && !round.fills {
            let letters = [then, now].map(|it| it.message().unwrap().unwrap());
            assert_eq!(
                letters[0].split(" You are number").next(),
                letters[1].split(" You are number").next()
            );
        }
    }
}
