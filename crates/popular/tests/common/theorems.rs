//! The theorems as checks of one market against [`literal`]. They panic on a counterexample.
//!
//! The tests run them briefly, and `cargo xtask theorems` and the fuzzers at length.

use bipartite_lp::{Exchange, Method};
use matroid_core::arbitrary::Choices;
use matroid_core::{Budget, Element, ElementSet, Matroid};
use popular::best::{Aim, Aims, Tradeoffs};
use popular::verify::{Notion, Verdict, best_rival_among};
use popular::vote::{Minor, Pairing, Voting, vote};
use popular::{Market, Rule, Side, solve};

use super::literal;
use popular::verify::{Rivals, decide_among};

pub const NOTIONS: [Notion; 4] =
    [Notion::SuperPopular, Notion::Popular, Notion::Defendable, Notion::WeaklyDefendable];

pub type Theorem = fn(&Market, &mut Choices);

pub const ALL: [(&str, Theorem); 7] = [
    ("votes and the chain of inequalities", votes_form_the_chain),
    ("the exchange theorem on the minor", the_minor_meets_the_exchange_theorem),
    ("the deciders and the implications", deciders_equal_exhaustive_search),
    ("the main theorem", the_output_is_super_popular_and_nothing_larger_is_weakly_defendable),
    ("levels and the largest rule", levels_reach_their_share_of_the_largest),
    ("minimums", minimums_are_missed_least_and_popularly),
    ("popular among the best", the_best_is_optimal_and_the_largest_popular_among_the_optimal),
];

pub fn with_minimums(market: &Market, choices: &mut Choices) -> Market {
    Side::BOTH.into_iter().fold(market.clone(), |needy, side| {
        let bound = 1 + choices.below(4);
        let minimums = market
            .side(side)
            .agents()
            .map(|agent| choices.below(bound).min(agent.plain_capacity().unwrap_or(9)));
        needy.with_minimums(side, minimums).unwrap()
    })
}

/// The market with ties, weights, previous pairs and perhaps minimums, and some aims for it.
pub fn with_aims(market: &Market, choices: &mut Choices) -> (Market, Aims) {
    let mut market =
        if choices.below(2) == 0 { with_minimums(market, choices) } else { market.clone() };
    for side in Side::BOTH {
        let (mut ranks, spread) = (vec![0; market.size()], 1 + choices.below(4));
        for agent in market.side(side).agents() {
            let mut rank = 1;
            for element in agent.list() {
                rank += [0, 0, 1, 2][choices.below(spread)];
                ranks[element.index()] = rank;
            }
        }
        market = market.with_ranks(side, ranks).unwrap();
    }
    let range = [2, 4, 1000][choices.below(3)];
    let weights =
        (0..market.size()).map(|_| choices.below(range) as i64 - range as i64 / 4).collect();
    let previous = choices.subset(market.size());
    let market = market.with_weights(weights).unwrap().with_previous(previous).unwrap();

    let mut all =
        vec![Aim::Size, Aim::Greedy, Aim::Generous, Aim::Weights, Aim::Keep, Aim::BothRanks];
    all.extend(Side::BOTH.into_iter().flat_map(|side| [Aim::Ranks(side), Aim::Even(side)]));
    // Most aims alone want the empty matching, so the size often comes first.
    let mut aims = Vec::from_iter((choices.below(2) == 0).then(|| all.remove(0)));
    for _ in 0..[0, 1, 1, 1, 2, 2, 3, 8][choices.below(8)] {
        aims.push(all.remove(choices.below(all.len())));
    }
    (market, Aims::new(aims).unwrap())
}

pub fn votes_form_the_chain(market: &Market, choices: &mut Choices) {
    for m in Side::BOTH.map(|side| market.side(side)) {
        let (i, j) = (choices.independent(&[m]), choices.independent(&[m]));
        let checked = |i: &ElementSet, j: &ElementSet, voting| {
            let found = vote(m, i, j, voting).unwrap();
            assert_eq!(found.total(), literal::vote(m, i, j, voting), "{voting:?} {i} {j}");
            assert_eq!(found.pairing().vote(m, i, j, voting), Ok(found.total()));
            found.total()
        };
        let votings = [Voting::Weak, Voting::Kamiyama, Voting::Feasible];
        let ([weak, kamiyama, feasible], back) =
            (votings.map(|v| checked(&i, &j, v)), votings.map(|v| checked(&j, &i, v)));
        assert!([weak, kamiyama, feasible, -back[2], -back[1], -back[0]].is_sorted(), "{i} {j}");
    }
}

pub fn the_minor_meets_the_exchange_theorem(market: &Market, choices: &mut Choices) {
    for m in Side::BOTH.map(|side| market.side(side)) {
        let (i, j) = (choices.independent(&[m]), choices.independent(&[m]));
        let minor = Minor::new(m, &i, &j).unwrap();
        let (a, b) = minor.bases();
        assert_eq!(a.symmetric_difference(b), minor.matroid().ground_set());
        let exchange = Exchange::new(minor.matroid(), a, b, Method::Exact).unwrap();
        let (rank, heaviest, lightest) = (
            a.len() as i64,
            exchange.maximum().weight() as i64,
            exchange.minimum().weight() as i64,
        );
        assert!(heaviest >= lightest);
        assert_eq!(literal::vote(minor.matroid(), a, b, Voting::Feasible), rank - 2 * heaviest);
        assert_eq!(literal::vote(minor.matroid(), b, a, Voting::Feasible), 2 * lightest - rank);
        let original = |e: Element| minor.originals()[e.index()];
        let forth: Pairing =
            exchange.maximum().pairs().iter().map(|&(u, v)| (original(u), original(v))).collect();
        let back: Pairing = exchange
            .paid()
            .unwrap()
            .pairs()
            .iter()
            .map(|&(u, v)| (original(v), original(u)))
            .collect();
        assert!(
            forth.vote(m, &i, &j, Voting::Feasible).unwrap()
                + back.vote(m, &j, &i, Voting::Feasible).unwrap()
                <= 0
        );
    }
}

pub fn deciders_equal_exhaustive_search(market: &Market, choices: &mut Choices) {
    let among =
        [Rivals::All, Rivals::All, Rivals::Largest, Rivals::LeastShortfall][choices.below(4)];
    deciders_agree(&with_minimums(market, choices), among, choices);
}

pub fn deciders_agree(market: &Market, among: Rivals, choices: &mut Choices) {
    let rivals = literal::rivals(market, among);
    let mut subjects: Vec<_> = (0..6)
        .map(|_| choices.independent(&[market.side(Side::Left), market.side(Side::Right)]))
        .collect();
    subjects.push(rivals[choices.below(rivals.len())].clone());
    subjects.sort();
    subjects.dedup();
    for i in &subjects {
        let verdicts = NOTIONS.map(|notion| {
            match decide_among(market, i, notion, among, &mut Budget::unlimited()).unwrap() {
                Verdict::Holds(_) => {
                    assert!(
                        rivals.contains(i) && literal::holds(market, i, notion, &rivals),
                        "{i} is not {notion} among {among:?}"
                    );
                    true
                }
                Verdict::Fails(rival) => {
                    assert!(
                        rivals.contains(i)
                            && rivals.contains(rival.matching())
                            && rival.margin() > 0
                    );
                    assert_eq!(
                        rival.margin(),
                        literal::margin(market, i, rival.matching(), notion)
                    );
                    false
                }
                Verdict::Ineligible(better) => {
                    assert!(!rivals.contains(i) && rivals.contains(&better));
                    false
                }
                Verdict::Undecided => panic!("the budget is unlimited"),
            }
        });
        assert!(verdicts.is_sorted(), "{i} breaks the implications");
        if rivals.contains(i) {
            the_best_rival_is_found(market, i, (among, &rivals), choices);
        }
    }
}

fn the_best_rival_is_found(
    market: &Market,
    i: &ElementSet,
    (among, rivals): (Rivals, &[ElementSet]),
    choices: &mut Choices,
) {
    let notion = NOTIONS[choices.below(NOTIONS.len())];
    let most = rivals.iter().map(|j| literal::margin(market, i, j, notion)).max().unwrap();
    let found = best_rival_among(market, i, notion, among, &mut Budget::unlimited()).unwrap();
    assert_eq!(found.exact(), Some(most), "{i} {notion} {among:?}\n{market}");
    if let Some(rival) = found.verdict().rival() {
        assert!(rivals.contains(rival.matching()));
        assert_eq!(literal::margin(market, i, rival.matching(), notion), most);
    }
    let short = &mut Budget::unlimited().with_steps(choices.below(4) as u64);
    assert!(best_rival_among(market, i, notion, among, short).unwrap().bounds().contains(&most));
}

pub fn the_output_is_super_popular_and_nothing_larger_is_weakly_defendable(
    market: &Market,
    choices: &mut Choices,
) {
    let all = literal::matchings(market);
    let answer = solve(market, Rule::Popular, Side::BOTH[choices.below(2)]).unwrap();
    assert!(literal::holds(market, answer.matching(), Notion::SuperPopular, &all));
    for larger in all.iter().filter(|set| set.len() > answer.matching().len()) {
        assert!(
            literal::margin(market, larger, answer.matching(), Notion::WeaklyDefendable) > 0,
            "{larger}"
        );
    }
}

pub fn levels_reach_their_share_of_the_largest(market: &Market, choices: &mut Choices) {
    let (largest, side) = (literal::rivals(market, Rivals::Largest), Side::BOTH[choices.below(2)]);
    for count in 1..5 {
        let answer = solve(market, Rule::Levels(count), side).unwrap();
        assert_eq!(answer.check(market), Ok(()));
        assert!(
            answer.matching().len() * (count as usize + 1) >= largest[0].len() * count as usize
        );
    }
    let answer = solve(market, Rule::Largest, side).unwrap();
    assert_eq!(answer.check(market), Ok(()));
    assert!(
        largest.contains(answer.matching())
            && literal::holds(market, answer.matching(), Notion::SuperPopular, &largest)
    );
}

pub fn minimums_are_missed_least_and_popularly(market: &Market, choices: &mut Choices) {
    let market = &with_minimums(market, choices);
    let least = literal::rivals(market, Rivals::LeastShortfall);
    let answer = solve(market, Rule::Popular, Side::BOTH[choices.below(2)]).unwrap();
    assert_eq!(answer.check(market), Ok(()));
    assert!(
        least.contains(answer.matching())
            && literal::holds(market, answer.matching(), Notion::Popular, &least),
        "{answer:?}"
    );
    for larger in least.iter().filter(|set| set.len() > answer.matching().len()) {
        assert!(
            !literal::holds(market, larger, Notion::Popular, &least),
            "{larger} is larger than {answer:?}"
        );
    }
}

pub fn the_best_is_optimal_and_the_largest_popular_among_the_optimal(
    market: &Market,
    choices: &mut Choices,
) {
    let (market, aims) = &with_aims(market, choices);
    let optima = literal::optima(market, *aims);
    let optimal = &optima[optima.len() - 1].1;
    let is_popular = |set| literal::holds(market, set, Notion::Popular, optimal);
    let answer = solve(market, Rule::Best(*aims), Side::BOTH[choices.below(2)]).unwrap();
    assert_eq!(answer.check(market), Ok(()), "{answer:?}");
    assert!(optimal.contains(answer.matching()) && is_popular(answer.matching()), "{answer:?}");
    for larger in optimal.iter().filter(|set| set.len() > answer.matching().len()) {
        assert!(!is_popular(larger), "{larger} is larger than {answer:?}");
    }

    let tradeoffs = Tradeoffs::new(market, &answer).unwrap();
    for pair in Element::all(market.size()) {
        if market.check_matching(&ElementSet::new().with(pair)).is_ok() {
            let lost = optima.iter().find(|(_, left)| !left.iter().any(|set| set.contains(pair)));
            assert_eq!(tradeoffs.cost(pair), lost.map(|lost| lost.0), "{pair} under {aims}");
        }
    }
    deciders_agree(market, Rivals::Best(*aims), choices);
}
