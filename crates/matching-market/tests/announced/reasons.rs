//! The claim behind each reason, for the agents of both sides.

use std::collections::BTreeSet;

use matching_market::explain::{Barrier, Explanation, Missed, Reason};
use matching_market::{AgentId, Rule, Side, Ties};
use serde_json::Value;

use super::round::{APPLICANTS, PLACES, Pair, Pairs};
use super::{Case, assert_figures, numbers, pair_of};

/// Returns the kinds of reason that it met.
pub fn confirm(case: &Case) -> BTreeSet<String> {
    let (mut explainer, mut kinds) =
        (case.allocation.explainer().unwrap().anonymous(false), BTreeSet::new());
    for side in Side::BOTH {
        for (agent, _) in case.round.present(side) {
            let explanation = explainer.explain(side, AgentId::new(agent));
            let mut json = Vec::new();
            explanation.write_json(&mut json).unwrap();
            let json: Value = serde_json::from_slice(&json).unwrap();
            for (missed, data) in
                explanation.missed().iter().zip(json["missed"].as_array().unwrap())
            {
                confirm_missed(case, side, agent, missed);
                kinds.insert(data["reason"].as_str().unwrap().to_owned());
            }
            confirm_what_it_got(case, side, agent, &explanation, &json);
            if side == Side::Left {
                kinds.extend(confirm_why_not_filled(case, agent, json["not_filled"].as_str()));
            }
        }
    }
    kinds
}

fn names_the_tie_break(case: &Case, text: &str) -> bool {
    let [file, lot] = ["in file order", "by lot"].map(|words| text.contains(words));
    assert!(if case.round.ties == Ties::Listed { !lot } else { !file }, "{text}");
    file || lot
}

fn confirm_what_it_got(
    case: &Case,
    side: Side,
    agent: usize,
    explanation: &Explanation,
    json: &Value,
) {
    let Case { round, chosen, announced, .. } = case;
    let mut ranks = round.ranks(side, &round.of(side, agent, chosen));
    ranks.sort_unstable();
    assert_figures(explanation.to_string().lines().next().unwrap(), ranks.iter().copied());
    let in_json = json["got"].as_array().unwrap().iter().filter_map(|got| got["rank"].as_u64());
    assert!(in_json.eq(ranks.iter().map(|&rank| rank as u64)), "{json}");
    assert_eq!(
        explanation.filled().count(),
        round.held(side, agent, announced) - round.held(side, agent, chosen)
    );

    // An applicant hears of every option that it lacks, and has room for or ranks higher.
    if side == Side::Left {
        let held = round.of(side, agent, chosen);
        let worst = held.iter().map(|&pair| round.rank(side, pair).unwrap_or(usize::MAX)).max();
        let worst = worst
            .filter(|_| held.len() == round.applicants[agent].limits.capacity)
            .unwrap_or(usize::MAX);
        let lacking = round.all_pairs().filter(|pair| pair.0 == agent && !announced.contains(pair));
        let better =
            lacking.filter(|&pair| round.rank(side, pair).is_some_and(|rank| rank < worst));
        let told = explanation.missed().iter().map(Missed::option);
        assert_eq!(BTreeSet::from_iter(told), better.map(|pair| PLACES[pair.1]).collect());
    }
}

fn confirm_why_not_filled(case: &Case, applicant: usize, text: Option<&str>) -> Option<String> {
    let Case { round, chosen, announced, .. } = case;
    let waits = round.held(Side::Left, applicant, announced) == 0
        && round.applicants[applicant].limits.capacity > 0;
    assert_eq!(text.is_some(), round.fills && waits);
    let mut own = round.all_pairs().filter(|pair| pair.0 == applicant);
    let had_a_chance = own.any(|pair| round.may_be_filled(pair) && round.fits(chosen, pair));
    assert_eq!(text?.contains("went to others"), had_a_chance);
    assert_eq!(names_the_tie_break(case, text?), had_a_chance);
    Some(format!("not filled, with a chance: {had_a_chance}"))
}

fn confirm_missed(case: &Case, side: Side, agent: usize, missed: &Missed) {
    let Case { round, chosen, matchings, .. } = case;
    let (market, text) = (case.allocation.market(), missed.to_string());
    let Some(pair) = missed.pair().map(|pair| pair_of(market, pair)) else {
        return confirm_no_pair(case, side, agent, missed);
    };
    assert!(round.is_accepted(pair) && !case.announced.contains(&pair));
    assert_eq!(Some(missed.rank()), round.rank(side, pair));
    assert!(missed.standing().is_none() || missed.standing() == round.rank(side.other(), pair));
    let with_it =
        |sets: &[Pairs]| Vec::from_iter(sets.iter().filter(|set| set.contains(&pair)).cloned());
    let taste = |side, a, b| case.taste(side, a, b);
    match *missed.reason() {
        Reason::OwnLimit(ref barrier) => confirm_outranked(case, side, pair, barrier, &text),
        Reason::Outranked(ref barrier) => {
            confirm_outranked(case, side.other(), pair, barrier, &text)
        }
        Reason::LastResort(seated) => {
            let (proposer, seated) = (round.proposer, pair_of(market, seated));
            confirm_passed_over(case, proposer.other(), pair, seated, &text);
            let others =
                round.all_pairs().filter(|it| round.is_accepted(*it) && !chosen.contains(it));
            for other in
                others.filter(|&it| round.replaceable(proposer, chosen, it).contains(&seated))
            {
                assert!(!round.has_room(proposer.other(), chosen, other), "{text}");
            }
        }
        Reason::Minimum(needy, seated) => {
            let seated = pair_of(market, seated);
            confirm_passed_over(case, needy.other(), pair, seated, &text);
            let minimum = round.limits(needy)[round.agent(needy, seated)].minimum;
            assert!(round.held(needy, round.agent(needy, seated), chosen) <= minimum);
            assert_eq!(numbers(&text).pop(), Some(minimum as i64));
        }
        Reason::Costs(aim) => {
            let Rule::Best(aims) = round.rule else { panic!("{text}") };
            let optima = round.optima(aims, matchings);
            assert!(!with_it(matchings).is_empty());
            assert_eq!(
                optima.iter().find(|it| with_it(&it.1).is_empty()).map(|it| it.0),
                Some(aim)
            );
        }
        Reason::EquallyGood => {
            let equals = with_it(&round.rivals(round.rule, matchings));
            assert!(!equals.is_empty());
            assert_eq!(names_the_tie_break(case, &text), market.ties().is_some());
            let loses_no_vote =
                equals.iter().all(|rival| round.stands(round.rule, [chosen, rival], &taste));
            assert!(loses_no_vote || !text.contains("wins a vote"), "{text}");
        }
        Reason::Contested(ref barrier) => {
            let is_possible = |it: &Pair| round.is_accepted(*it) && round.fits(&round.fixed, *it);
            let is_top = |pair: Pair| {
                let mut own = round.all_pairs().filter(|it| it.0 == pair.0).filter(is_possible);
                own.all(|other| round.rank(Side::Left, other) >= round.rank(Side::Left, pair))
            };
            assert!(confirm_full(case, Side::Right, pair, barrier).into_iter().all(is_top));
            assert_eq!(names_the_tie_break(case, &text), is_top(pair) && market.ties().is_some());
        }
        Reason::Content => {
            let held = round.of(Side::Left, pair.0, chosen).pop_first().unwrap();
            assert!(round.rank(Side::Left, held) <= round.rank(Side::Left, pair));
        }
        ref other => panic!("{other:?} for a pair"),
    }
}

fn confirm_no_pair(Case { round, .. }: &Case, side: Side, agent: usize, missed: &Missed) {
    let names = |pair: Pair| [PLACES[pair.1], APPLICANTS[pair.0]][side];
    let meant = round
        .all_pairs()
        .filter(|&pair| round.agent(side, pair) == agent && names(pair) == missed.option());
    let meant = Vec::from_iter(meant);
    let applicant = APPLICANTS.iter().position(|&name| name == missed.option());
    match missed.reason() {
        Reason::Forbidden => assert!(meant.iter().any(|pair| round.forbidden.contains(pair))),
        Reason::NotListed => {
            assert!(meant.iter().all(|&pair| round.rank(side.other(), pair).is_none()))
        }
        Reason::Withdrawn => {
            let has_left = applicant.is_some_and(|at| round.applicants[at].limits.has_withdrawn);
            assert!(has_left || meant.iter().any(|&pair| round.is_withdrawn(pair)));
        }
        other => panic!("{other:?} without a pair"),
    }
}

/// The limit has no room, and the barrier has just the pairs that stand in the way.
fn confirm_full(case: &Case, side: Side, pair: Pair, barrier: &Barrier) -> Vec<Pair> {
    assert!(!case.round.has_room(side, &case.chosen, pair));
    let holders =
        Vec::from_iter(barrier.pairs().iter().map(|&it| pair_of(case.allocation.market(), it)));
    assert_eq!(
        Pairs::from_iter(holders.clone()),
        case.round.replaceable(side, &case.chosen, pair).into_iter().collect()
    );
    holders
}

fn confirm_outranked(case: &Case, side: Side, pair: Pair, barrier: &Barrier, text: &str) {
    let round = case.round;
    let holders = confirm_full(case, side, pair, barrier);
    assert!(holders.iter().all(|&held| case.taste(side, held, pair).is_ge()));
    let Some(cut_off) = round.ranks(side, &holders.iter().copied().collect()).into_iter().max()
    else {
        return assert_figures(text, [barrier.fixed()]);
    };
    let fixed = Some(barrier.fixed()).filter(|&fixed| fixed > 0);
    assert_figures(text, fixed.into_iter().chain([holders.len(), cut_off]));
    let is_tied = Some(cut_off) == round.rank(side, pair);
    assert_eq!(text.contains("ranked higher ("), !is_tied, "{text}");
    let is_own_project = side == Side::Right && holders.last().unwrap().0 == pair.0;
    assert_eq!(names_the_tie_break(case, text), is_tied && !is_own_project, "{text}");
    if text.contains(&format!("{} applicant", holders.len())) {
        assert_eq!(round.placed(&holders.iter().copied().collect()), holders.len());
    }
}

fn confirm_passed_over(case: &Case, owner: Side, pair: Pair, seated: Pair, text: &str) {
    let round = case.round;
    assert!(!round.has_room(owner, &case.chosen, pair));
    assert!(round.replaceable(owner, &case.chosen, pair).contains(&seated));
    let [own, theirs] = [pair, seated].map(|pair| round.rank(owner, pair).unwrap());
    assert!(
        own <= theirs
            && text.contains(if own == theirs { "equally ranked" } else { "lower-ranked" }),
        "{text}"
    );
    assert_eq!(numbers(text)[0], theirs as i64);
}
