//! The rule, the filling and the advice keep their word, and `verify` agrees.

use std::cmp::Reverse;

use matching_market::{
    Aims, Answer, Budget, Input, Key, Lottery, MatchingFormat, Rule, Side, Ties,
};

use super::round::{Dice, Order, Pair, Pairs, Round, file_of};
use super::truth::{with, without};
use super::{Case, assert_figures};

/// Finding the largest popular matching holds every vote among the rivals.
const MOST_RIVALS: usize = 60;

pub fn confirm(case: &Case, dice: &mut Dice) {
    assert!(case.matchings.contains(&case.chosen));
    assert_ne!(keeps_the_promise(case, &case.chosen), Some(false));
    confirm_no_better_project_is_free(case);
    confirm_filling(case);
    confirm_advice(case);
    confirm_verdicts(case, dice);
}

pub fn confirm_none_is_popular(round: &Round) {
    let (all, taste) =
        (round.matchings(), |side, a, b| round.rank(side, b).cmp(&round.rank(side, a)));
    assert!(all.iter().all(|i| all.iter().any(|j| !round.stands(Rule::OneSided, [i, j], &taste))));
}

/// `None` if there are too many rivals to say.
fn keeps_the_promise(case: &Case, set: &Pairs) -> Option<bool> {
    let (round, rule) = (case.round, case.round.rule);
    let favouring = |side: Side, a: Pair, b: Pair| match rule {
        Rule::OneSided => round.rank(side, b).cmp(&round.rank(side, a)),
        _ => (case.taste(side, a, b).then(set.contains(&a).cmp(&set.contains(&b))))
            .then(case.positions[side][&b].cmp(&case.positions[side][&a])),
    };
    let most = case.matchings.iter().map(Pairs::len).max().unwrap();
    match rule {
        Rule::Stable => return Some(round.blocking(set, &favouring) == 0),
        Rule::Levels(count) => {
            return Some(set.len() * (count as usize + 1) >= most * count as usize);
        }
        _ => {}
    }
    let rivals = round.rivals(rule, &case.matchings);
    let is_popular = |i: &Pairs| rivals.iter().all(|j| round.stands(rule, [i, j], &favouring));
    if !rivals.contains(set) || !is_popular(set) {
        return Some(false);
    }
    let larger = Vec::from_iter(rivals.iter().filter(|other| other.len() > set.len()));
    (larger.len() <= MOST_RIVALS).then(|| !larger.into_iter().any(is_popular))
}

/// A supervisor cannot mind, so nobody stays from a better project of the same one, unless an aim does.
fn confirm_no_better_project_is_free(case: &Case) {
    let (round, rivals) = (case.round, case.round.rivals(case.round.rule, &case.matchings));
    for (&held, pair) in case
        .chosen
        .difference(&round.fixed)
        .flat_map(|it| round.all_pairs().map(move |other| (it, other)))
    {
        let is_alike =
            Side::BOTH.iter().all(|&side| round.agent(side, pair) == round.agent(side, held));
        if is_alike
            && round.is_accepted(pair)
            && round.rank(Side::Left, pair) < round.rank(Side::Left, held)
        {
            let moved = with(&without(&case.chosen, held), pair);
            assert!(
                moved.len() < case.chosen.len() || !rivals.contains(&moved),
                "{held:?} could be {pair:?}"
            );
        }
    }
}

fn confirm_filling(Case { round, chosen, announced, .. }: &Case) {
    if !round.fills {
        return assert_eq!(chosen, announced);
    }
    let all = round.fillings(chosen);
    assert!(all.contains(announced));
    assert_eq!(Some(announced.len()), all.iter().map(Pairs::len).max());
    assert_eq!(Some(round.shortfall(announced)), all.iter().map(|set| round.shortfall(set)).min());

    let claim = |pair @ (applicant, _): Pair| {
        let own = &round.applicants[applicant];
        let standing = match round.order {
            Order::Grades => Some(Reverse(usize::MAX - own.grade)),
            _ => round.rank(Side::Right, pair).map(Reverse),
        };
        let had_it = round.earlier.as_ref().is_some_and(|earlier| earlier.contains(&pair));
        let row = if round.ties == Ties::Listed { applicant } else { 0 };
        (own.limits.minimum > 0, had_it, standing, own.list.is_some(), Reverse(row))
    };
    for &filled in announced.difference(chosen) {
        for rival in (0..round.applicants.len()).map(|applicant| (applicant, filled.1)) {
            let could_have_it = round.held(Side::Left, rival.0, announced) == 0
                && all.contains(&with(&without(announced, filled), rival));
            assert!(!could_have_it || claim(rival) <= claim(filled), "{rival:?} before {filled:?}");
        }
    }
}

fn confirm_advice(case: &Case) {
    let Case { round, chosen, announced, matchings, .. } = case;
    let advice =
        |word: &str| case.allocation.advice().iter().find(|note| note.to_string().contains(word));
    let advised = |note: &matching_market::Note| {
        let aims = note.settings().find(|setting| setting.key() == Key::Aims).unwrap().value();
        round.rivals(Rule::Best(aims.unwrap().parse().unwrap()), matchings)
    };

    let held = |applicant| round.held(Side::Left, applicant, announced);
    let most_held = (0..round.applicants.len()).map(held).max().unwrap();
    let is_uneven =
        most_held > 1 && round.all_pairs().any(|pair| round.is_accepted(pair) && held(pair.0) == 0);
    let even: Aims = "size,even-left".parse().unwrap();
    let places_more = |set: &Pairs| round.placed(set) > round.placed(chosen);
    match advice("has none") {
        Some(note) => {
            assert!(is_uneven && advised(note).iter().all(places_more), "{note}");
            assert_figures(&note.to_string(), [most_held]);
        }
        None => assert!(
            !is_uneven || !round.rivals(Rule::Best(even), matchings).iter().all(places_more)
        ),
    }

    let could_grow =
        round.all_pairs().any(|pair| round.is_accepted(pair) && round.fits(chosen, pair));
    let note = advice("'size' is not the first");
    assert_eq!(note.is_some(), could_grow);
    if let Some(note) = note {
        assert_eq!(note.to_string().contains("place nobody"), *chosen == round.fixed);
        assert!(advised(note).iter().all(|set| set.len() > chosen.len()));
    }
}

fn confirm_verdicts(case: &Case, dice: &mut Dice) {
    let verify = |round: &Round, file: Input| {
        let finding = round.market().unwrap().verify(
            &round.request(),
            &crate::common::named(file),
            None,
            &mut Budget::unlimited(),
        );
        finding.map(|finding| (finding.answer() == Answer::Yes, finding.to_string())).unwrap()
    };
    let mut file = Vec::new();
    case.allocation.write(MatchingFormat::Csv, &mut file).unwrap();
    let mut round = case.round.clone();
    // The promise is the same whatever the lots, so another draw of them must accept the result too.
    if let Ties::Keep(Lottery::Seed(seed)) = &mut round.ties {
        *seed += dice.below(2) as u64;
    }
    let (holds, text) = verify(&round, Input::new("result.csv", file));
    assert!(holds, "{text}");

    let other = &case.matchings[dice.below(case.matchings.len())];
    let unfilled = Round { fills: false, ..case.round.clone() };
    let (holds, text) = verify(&unfilled, Input::new("other.csv", file_of(other)));
    assert_ne!(keeps_the_promise(case, other), Some(!holds), "{other:?}: {text}");
}

/// No swap of two filled seats would bring more applicants back to their earlier places.
pub fn confirm_filling_moves_nobody_needlessly(Case { round, chosen, announced, .. }: &Case) {
    let Some(earlier) = &round.earlier else { return };
    let filled = announced - chosen;
    for (&(a, p), &(b, q)) in
        filled.iter().flat_map(|one| filled.iter().map(move |other| (one, other)))
    {
        if p == q || !earlier.contains(&(a, q)) || earlier.contains(&(b, q)) {
            continue;
        }
        let mut swapped = announced - &[(a, p), (b, q)].into();
        let both_fit = [(a, q), (b, p)].into_iter().all(|pair| {
            round.may_be_filled(pair) && round.fits(&swapped, pair) && swapped.insert(pair)
        });
        assert!(!both_fit, "{a} and {b} could swap");
    }
}
