//! The rule `best` and its certificate against exhaustive search.

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::families::Laminar;
use matroid_core::weighted::{self, Valuation};
use matroid_core::{Budget, Element, ElementSet, OrderedMatroid, from_fn};
use popular::best::{Aim, Aims, AimsError};
use popular::verify::Notion;
use popular::{Certificate, Error, Flaw, Level, Market, Rule, Side, solve, solve_within};

use crate::common::theorems::{self, with_aims};
use crate::common::{literal, market};

#[test]
fn the_best_is_optimal_and_the_largest_popular_among_the_optimal() {
    fn property(pair: AnyPair, mut choices: Choices) {
        theorems::the_best_is_optimal_and_the_largest_popular_among_the_optimal(
            &market(pair),
            &mut choices,
        );
    }
    check(3000, 9, property as fn(_, _));
}

#[test]
fn larger_markets_end_with_a_certificate_that_passes_and_the_same_values_from_either_side() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let [left, right] = Side::BOTH.map(|side| solve(&market, Rule::Best(aims), side).unwrap());
        assert_eq!((left.check(&market), right.check(&market)), (Ok(()), Ok(())));
        assert_eq!(aims.difference(&market, left.matching(), right.matching()), None);
        assert_eq!(left.matching().len(), right.matching().len());
    }
    check(300, 50, property as fn(_, _));
}

#[test]
fn the_first_difference_orders_matchings_as_the_definitions_do() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let [a, b] = [(); 2]
            .map(|()| choices.independent(&[market.side(Side::Left), market.side(Side::Right)]));
        let merits = |set| {
            Vec::from_iter(aims.in_market(&market).map(|aim| literal::merit(&market, aim, set)))
        };
        let ordering = aims.difference(&market, &a, &b).map(|difference| difference.ordering());
        assert_eq!(ordering.unwrap_or(std::cmp::Ordering::Equal), merits(&a).cmp(&merits(&b)));
    }
    check(1000, 10, property as fn(_, _));
}

/// A pair of a certificate, with its level and its shares.
type Row = (Element, Level, Vec<i64>);

/// Every way to change one share or level, or to drop, add or replace one pair.
fn changes(rows: &[Row], size: usize, steps: usize) -> Vec<Vec<Row>> {
    let mut all = Vec::new();
    let mut edit = |change: &dyn Fn(&mut Vec<Row>)| {
        let mut changed = rows.to_vec();
        change(&mut changed);
        changed.sort();
        all.push(changed);
    };
    for (at, by) in (0..rows.len()).flat_map(|at| [(at, -1), (at, 1)]) {
        (0..steps).for_each(|step| edit(&|rows| rows[at].2[step] += i64::from(by)));
        edit(&|rows| rows[at].1 += by);
    }
    (0..rows.len()).for_each(|at| edit(&|rows| drop(rows.remove(at))));
    for other in Element::all(size) {
        (0..rows.len()).for_each(|at| edit(&|rows| rows[at].0 = other));
        edit(&|rows| rows.push((other, 0, vec![0; steps])));
    }
    all
}

#[test]
fn a_certificate_with_one_weight_share_or_pair_changed_is_rejected_unless_it_is_still_true() {
    let (mut choices, mut rejected, mut accepted) = (Choices::new(7), 0, 0);
    for _ in 0..250 {
        let pair = AnyPair::draw(7, &mut |bound| choices.below(bound));
        let (market, aims) = with_aims(&market(pair), &mut choices);
        let honest = solve(&market, Rule::Best(aims), Side::BOTH[choices.below(2)]).unwrap();
        let mut judge = |market: &Market, claim: &Certificate| {
            if claim.check(market).is_err() {
                return rejected += 1;
            }
            accepted += 1;
            let optimal = literal::rivals(market, popular::verify::Rivals::Best(aims));
            let is_popular = |set| literal::holds(market, set, Notion::Popular, &optimal);
            assert!(
                optimal.contains(claim.matching()) && is_popular(claim.matching()),
                "{claim:?}"
            );
            assert!(
                !optimal.iter().any(|set| set.len() > claim.matching().len() && is_popular(set))
            );
        };

        let steps = (honest.shares().len() / honest.matching().len().max(1)).max(1);
        let rows = honest.chosen().iter().zip(honest.shares().chunks(steps));
        let rows: Vec<Row> =
            rows.map(|(&(pair, level), shares)| (pair, level, shares.to_vec())).collect();
        for changed in changes(&rows, market.size(), steps) {
            let chosen = changed.iter().map(|row| (row.0, row.1)).collect();
            let claim = Certificate::new(honest.rule(), honest.proposer(), honest.levels(), chosen);
            judge(&market, &claim.with_shares(changed.into_iter().flat_map(|row| row.2).collect()));
        }
        for (changed, by) in Element::all(market.size()).flat_map(|e| [(e, -1), (e, 2)]) {
            let weight = |e| market.weight(e) + if e == changed { by } else { 0 };
            let weights = Element::all(market.size()).map(weight).collect();
            judge(&market.clone().with_weights(weights).unwrap(), &honest);
        }
    }
    assert!(rejected > 3000 && accepted > 300, "{rejected} {accepted}");
}

#[test]
fn absurd_shares_are_a_flaw_and_no_overflow() {
    let (market, rule) = (crate::common::path(3), Rule::Best(Aims::default()));
    let honest = solve(&market, rule, Side::Left).unwrap();
    for share in [i64::MIN, i64::MAX, 1 << 62, -(1 << 62)] {
        let absurd = honest.clone().with_shares(vec![share; honest.shares().len()]);
        assert_eq!(absurd.check(&market), Err(Flaw::Aim(Aim::Size)));
    }
    assert_eq!(honest.with_shares(Vec::new()).check(&market), Err(Flaw::Shares));
}

#[test]
fn a_long_path_needs_no_extra_levels_and_steps_in_proportion_to_its_length() {
    for aims in ["size", "size,ranks"] {
        let steps = [300, 3000].map(|agents| {
            let (market, mut budget) = (crate::common::path(agents), Budget::unlimited());
            let rule = Rule::Best(aims.parse().unwrap());
            let answer = solve_within(&market, rule, Side::Left, &mut budget).unwrap();
            assert_eq!((answer.matching().len(), answer.levels().range()), (agents, 0..=1));
            budget.spent()
        });
        assert!(steps[1] < 11 * steps[0], "{steps:?}");
    }
}

#[test]
fn the_rule_answers_to_its_budget() {
    let (rule, mut budget) = (Rule::Best(Aims::default()), Budget::unlimited().with_steps(10));
    let stopped = solve_within(&crate::common::path(100), rule, Side::Left, &mut budget);
    assert!(matches!(stopped, Err(Error::Stopped(_))));
}

#[test]
fn aims_parse_from_their_names_and_each_counts_once() {
    let all = "keep,even-right,even-left,weights,generous,greedy,right-ranks,ranks,size";
    assert_eq!(all.parse::<Aims>().unwrap().to_string(), all);
    assert_eq!("size, ranks".parse(), Ok(Aims::default()));
    assert_eq!("size,size".parse::<Aims>(), Err(AimsError::Repeated(Aim::Size)));
    assert_eq!("minimums".parse::<Aims>(), Err(AimsError::Unknown("minimums".to_owned())));
}

#[test]
fn an_oracle_that_is_no_matroid_ends_in_an_error_a_flaw_or_a_matching() {
    let (mut choices, mut caught) = (Choices::new(1), 0);
    for seed in 0..600 {
        let [left, right] = [seed, seed + 1000].map(|seed| {
            let noise = move |set: &ElementSet| {
                Choices::new(set.iter().fold(seed, |h, e| h * 31 + e.index() as u64)).below(4) > 0
            };
            OrderedMatroid::new(from_fn(7, noise), choices.order(7)).unwrap()
        });
        let (market, aims) = with_aims(&Market::new(left, right).unwrap(), &mut choices);
        match solve(&market, Rule::Best(aims), Side::Left) {
            Ok(answer) if answer.check(&market).is_ok() => {
                assert_eq!(market.check_matching(answer.matching()), Ok(()));
            }
            _ => caught += 1,
        }
    }
    assert!(caught > 50, "{caught}");
}

/// Rows and columns of so many cells that each objective is solved on a shortlist first.
fn grid(rows: usize, columns: usize, has_quotas: bool, choices: &mut Choices) -> Market {
    // Columns that all rows like make the first shortlists fail.
    let spread = [1, 1 << 20][choices.below(2)];
    let liked = Vec::from_iter((0..columns).map(|_| choices.below(spread)));
    let weights = Vec::from_iter(
        (0..rows * columns).map(|at| (liked[at % columns] + choices.below(1 << 16)) as i64),
    );
    let [mut left, mut right] = [(); 2].map(|()| OrderedMatroid::builder(rows * columns));
    for row in 0..rows {
        let mut cells =
            Vec::from_iter((0..columns).map(|column| Element::new(row * columns + column)));
        cells.sort_by_key(|cell| -weights[cell.index()]);
        left.add_capacity(cells, 1).unwrap();
    }
    for column in 0..columns {
        let cells =
            choices.order(rows).into_iter().map(|row| Element::new(row.index() * columns + column));
        let quota = Laminar::new(rows, [(Element::all(rows * 9 / 10), 1)]).unwrap();
        match has_quotas {
            true => right.add_matroid(cells, quota.with_capacity(2)).unwrap(),
            false => right.add_capacity(cells, 1 + choices.below(2)).unwrap(),
        };
    }
    Market::new(left.build().unwrap(), right.build().unwrap())
        .unwrap()
        .with_weights(weights)
        .unwrap()
}

#[test]
fn shortlists_reach_the_optimum_of_one_flow_on_all_the_pairs() {
    let mut choices = Choices::new(1);
    for case in 0..8 {
        let market = grid(150, [140, 170][case % 2], case % 4 > 1, &mut choices);
        let [left, right] = Side::BOTH.map(|side| Valuation::of_agents(market.side(side)));
        let heaviest = |weight: &dyn Fn(Element) -> i64| {
            let weights = Vec::from_iter(Element::all(market.size()).map(weight));
            weighted::heaviest(&left, &right, &weights, &mut Budget::unlimited())
                .unwrap()
                .set()
                .clone()
        };
        // Three ranks are as many as fit into one weight beside the size.
        let at_rank = |pair| [1 << 20, 1 << 10, 1].get(market.rank(Side::Left, pair) - 1).copied();
        let by_weights = heaviest(&|pair| (1 << 30) + market.weight(pair));
        let by_ranks = heaviest(&|pair| (1 << 30) + at_rank(pair).unwrap_or(0));
        for (aims, other) in [("size,weights", by_weights), ("size,greedy", by_ranks)] {
            let aims: Aims = aims.parse().unwrap();
            let answer = solve(&market, Rule::Best(aims), Side::Left).unwrap();
            assert_eq!(answer.check(&market), Ok(()));
            if let Some(difference) = aims.difference(&market, answer.matching(), &other) {
                assert!(
                    difference.rank() > Some(3) && difference.ordering().is_gt(),
                    "{difference:?}"
                );
            }
        }
    }
}
