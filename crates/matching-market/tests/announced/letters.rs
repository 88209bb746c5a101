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
        confirm_each_sentence(case, applicant, &row[message], &rows(&waiting));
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

/// A cause must be that of the reason which `reasons` holds against exhaustive search.
fn confirm_each_sentence(
    case: &Case,
    applicant: usize,
    letter: &str,
    waiting: &[csv::StringRecord],
) {
    let Case { round, announced, .. } = case;
    let own = round.of(Side::Left, applicant, announced);
    let explanation =
        case.allocation.explainer().unwrap().explain(Side::Left, AgentId::new(applicant));
    let reason = |place: usize| {
        explanation.missed().iter().find(|it| it.option() == PLACES[place]).unwrap().reason()
    };
    let (mut missed, mut explained) = (Vec::new(), 0);
    for sentence in crate::common::sentences(letter) {
        let places =
            Vec::from_iter((0..round.places.len()).filter(|&at| sentence.contains(PLACES[at])));
        assert!(places.iter().all(|&at| !round.forbidden.contains(&(applicant, at))), "{letter}");
        let has_reason =
            |is_it: &dyn Fn(&Reason) -> bool| missed.iter().all(|&place| is_it(reason(place)));
        let starts = |start: &str| sentence.starts_with(start);
        let is_true = if starts("You have a seat in") {
            let choice =
                ["first", "second", "third"].iter().position(|word| sentence.contains(word));
            own.contains(&(applicant, places[0]))
                && choice
                    .is_none_or(|at| round.rank(Side::Left, (applicant, places[0])) == Some(at + 1))
        } else if starts("You are number") {
            let row = [
                PLACES[places[0]],
                &super::numbers(sentence)[0].to_string(),
                APPLICANTS[applicant],
            ]
            .map(str::to_owned);
            waiting.iter().any(|it| it.iter().take(3).eq(row.iter()))
        } else if !places.is_empty() {
            (explained, missed) = (explained + places.len(), places);
            missed.iter().all(|&place| !own.contains(&(applicant, place)))
        } else if sentence.contains("went to applicants with")
            || starts("The seats had been given out")
        {
            has_reason(&|it| matches!(it, Reason::Outranked(_)))
        } else if starts("A seat there went to an applicant who is owed")
            || starts("You were needed elsewhere")
        {
            has_reason(
                &|it| matches!(it, Reason::Minimum(side, _) if (*side == Side::Right) == starts("You")),
            )
        } else if starts("A seat there went") || starts("You were given a place") {
            let holds_one = |it: &Reason| match *it {
                Reason::LastResort(pair) => {
                    round.held(Side::Left, pair_of(case.allocation.market(), pair).0, announced)
                        == 1
                }
                _ => false,
            };
            has_reason(&|it| {
                matches!(it, Reason::LastResort(_))
                    && (holds_one(it) || !sentence.contains("turned down"))
            })
        } else if starts("To give you a seat there") {
            has_reason(&|it| matches!(it, Reason::Costs(_)))
        } else if starts("An allocation with you there") {
            has_reason(&|it| *it == Reason::EquallyGood)
        } else {
            match sentence {
                "The seats went to applicants who had no better choice" => {
                    has_reason(&|it| matches!(it, Reason::Contested(_)))
                }
                "We could not give you a seat" => own.is_empty(),
                "None of the seats that were left over could be given to you" => {
                    own.is_empty() && round.fills
                }
                "We have no choices from you" => {
                    round.applicants[applicant].list.as_ref().is_none_or(Vec::is_empty)
                }
                "Not all of your choices were open to you" => {
                    round.forbidden.iter().any(|it| it.0 == applicant)
                }
                _ => false,
            }
        };
        assert!(is_true && explained <= 3, "{sentence:?} in {letter}");
    }
}

fn confirm_waiting(case: &Case, rows: &[csv::StringRecord]) {
    let Case { round, announced, .. } = case;
    let rank = |pair: Pair| round.rank(Side::Left, pair).unwrap_or(usize::MAX);
    let would_rather = |&pair: &Pair| {
        let own = round.of(Side::Left, pair.0, announced);
        own.len() < round.applicants[pair.0].limits.capacity
            || own.iter().any(|it| rank(pair) < rank(*it) && !round.fixed.contains(it))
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
