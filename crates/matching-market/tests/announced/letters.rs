//! The people's rows with their messages, and the waiting lists.

use matching_market::explain::Reason;
use matching_market::{AgentId, Aim, MatchingFormat, Side};

use super::round::{APPLICANTS, PLACES, Pair, Pairs};
use super::{Case, pair_named, pair_of};

fn rows(file: &[u8]) -> Vec<csv::StringRecord> {
    csv::Reader::from_reader(file).records().map(Result::unwrap).collect()
}

pub fn confirm(case: &Case) {
    let (mut people, mut waiting) = (Vec::new(), Vec::new());
    case.allocation.write_people(MatchingFormat::Csv, &mut people).unwrap();
    case.allocation.write_waiting(MatchingFormat::Csv, &mut waiting).unwrap();
    let mut headings = csv::Reader::from_reader(&people[..]);
    let message = headings.headers().unwrap().iter().position(|it| it == "message").unwrap();
    let (people, present) = (rows(&people), case.round.present(Side::Left));

    assert_eq!(people.len(), present.len());
    for (row, (applicant, _)) in people.iter().zip(present) {
        let places = row.iter().filter(|cell| PLACES.contains(cell));
        let own = Pairs::from_iter(places.map(|place| pair_named([&row[0], place])));
        assert_eq!(own, case.round.of(Side::Left, applicant, &case.announced));
        confirm_message(case, applicant, &own, &row[message]);
    }
    confirm_waiting(case, &rows(&waiting));
}

fn confirm_message(case: &Case, applicant: usize, own: &Pairs, text: &str) {
    let Case { round, chosen, matchings, .. } = case;
    assert!(!APPLICANTS.iter().any(|name| text.contains(name)), "{text}");
    assert_eq!(text.matches("You have a seat in").count(), own.len(), "{text}");
    for sentence in text.split(". ").filter(|it| it.trim_end_matches('.').ends_with(" full")) {
        for place in (0..round.places.len()).filter(|&at| sentence.contains(PLACES[at])) {
            let held = case.announced.iter().filter(|pair| pair.1 == place).count();
            assert_eq!(held, round.places[place].capacity, "{text}");
        }
    }
    let explanation =
        case.allocation.explainer().unwrap().explain(Side::Left, AgentId::new(applicant));
    let is_about_ranks = |reason: &Reason| *reason == Reason::Costs(Aim::Ranks(Side::Left));
    let has_only_these = text.contains("would move up, or someone would have lost their seat.");
    for missed in
        explanation.missed().iter().filter(|it| has_only_these && is_about_ranks(it.reason()))
    {
        let pair = pair_of(case.allocation.market(), missed.pair().unwrap());
        let sum = |set: &Pairs| round.ranks(Side::Left, set).iter().sum::<usize>();
        for other in matchings.iter().filter(|other| other.contains(&pair)) {
            let someone_loses = chosen.iter().any(|it| round.held(Side::Left, it.0, other) == 0);
            assert!(someone_loses || sum(other) > sum(chosen), "{text}");
        }
    }
}

fn confirm_waiting(case: &Case, rows: &[csv::StringRecord]) {
    let Case { round, announced, .. } = case;
    let rank = |pair: Pair| round.rank(Side::Left, pair).unwrap_or(usize::MAX);
    let would_rather = |&pair: &Pair| {
        let own = round.of(Side::Left, pair.0, announced);
        own.len() < round.applicants[pair.0].limits.capacity
            || own.iter().any(|&it| rank(pair) < rank(it))
    };
    let is_possible = |pair: &Pair| round.is_accepted(*pair) && round.fits(&Pairs::new(), *pair);
    let lacking = round.all_pairs().filter(|pair| !announced.contains(pair));
    let listed = Vec::from_iter(rows.iter().map(|row| pair_named([&row[2], &row[0]])));
    assert_eq!(
        Pairs::from_iter(listed.clone()),
        lacking.filter(is_possible).filter(would_rather).collect()
    );
    for (at, &pair) in listed.iter().enumerate() {
        let before = Vec::from_iter(listed[..at].iter().filter(|other| other.1 == pair.1));
        assert_eq!(rows[at][1].parse(), Ok(before.len() + 1));
        assert!(
            before
                .iter()
                .all(|&&other| round.rank(Side::Right, other) <= round.rank(Side::Right, pair))
        );
    }
}
