//! Reserves against Sönmez and Yenmez's rule as they state it, and against exhaustive search.

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::{Agent, Budget, Element, ElementSet, Matroid, OrderedMatroid};
use popular::best::Aim;
use popular::reserves::Reserves;
use popular::{Certificate, Error, Market, Rule, Side};

use crate::common::theorems::with_aims;
use crate::common::{literal, with_fixed};

type Reserve = (ElementSet, usize);

/// Applicants with any matroids, and so with several seats, and two places with capacities and reserves that overlap.
fn round(pair: AnyPair, choices: &mut Choices) -> (Market, Vec<Reserve>) {
    let (applicants, _) = pair.into_parts();
    let mut lists = [Vec::new(), Vec::new()];
    for pair in Element::all(applicants.size()) {
        let list = &mut lists[choices.below(2)];
        list.insert(choices.below(list.len() + 1), pair);
    }
    let (mut places, mut reserves) = (OrderedMatroid::builder(applicants.size()), Vec::new());
    for list in lists {
        let seats = 1 + choices.below(3);
        for _ in 0..choices.below(seats + 1) {
            reserves.push((list.iter().copied().filter(|_| choices.below(2) == 0).collect(), 1));
        }
        places.add_capacity(list, seats).unwrap();
    }
    (Market::new(applicants, places.build().unwrap()).unwrap(), reserves)
}

fn reserves_of(market: &Market, reserves: &[Reserve]) -> Reserves {
    Reserves::new(market, Side::Right, reserves.iter().map(|(set, seats)| (set.iter(), *seats)))
        .unwrap()
}

/// The most reserved seats that these pairs can fill, by trying every way. Each reserve has one seat.
fn honoured(pairs: &ElementSet, reserves: &[Reserve]) -> usize {
    let Some(((members, _), rest)) = reserves.split_first() else { return 0 };
    let eligible = members.intersection(pairs);
    let ways = eligible.iter().map(|pair| 1 + honoured(&pairs.without(pair), rest));
    ways.fold(honoured(pairs, rest), usize::max)
}

/// The meritorious horizontal rule.
fn choice(place: Agent, offers: &ElementSet, reserves: &[Reserve]) -> ElementSet {
    let queue = || place.list().iter().copied().filter(|&pair| offers.contains(pair));
    let mut chosen = ElementSet::new();
    for pair in queue() {
        if honoured(&chosen.with(pair), reserves) > honoured(&chosen, reserves) {
            chosen.insert(pair);
        }
    }
    for pair in queue() {
        if Some(chosen.len()) < place.plain_capacity() {
            chosen.insert(pair);
        }
    }
    chosen
}

fn chosen_by_all(market: &Market, offers: &ElementSet, reserves: &[Reserve]) -> ElementSet {
    let places = market.side(Side::Right).agents();
    places.fold(ElementSet::new(), |all, place| all.union(&choice(place, offers, reserves)))
}

fn deferred_acceptance(market: &Market, reserves: &[Reserve]) -> ElementSet {
    let mut open = ElementSet::full(market.size());
    loop {
        let offers = market.side(Side::Left).optimal_base_of(&open);
        let rejected = offers.difference(&chosen_by_all(market, &offers, reserves));
        if rejected.is_empty() {
            return offers;
        }
        open = open.difference(&rejected);
    }
}

fn solved(market: &Market, reserves: &Reserves, rule: Rule, proposer: Side) -> Certificate {
    let answer = reserves.solve(market, rule, proposer, &mut Budget::unlimited()).unwrap();
    assert_eq!(reserves.check(market, &answer), Ok(()), "{rule}");
    market.check_matching(answer.matching()).unwrap();
    answer
}

#[test]
fn stable_is_the_meritorious_horizontal_rule_and_blocking_follows_its_choice() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, stated) = round(pair, &mut choices);
        let reserves = reserves_of(&market, &stated);
        let answer = solved(&market, &reserves, Rule::Stable, Side::Left);
        assert_eq!(answer.matching(), &deferred_acceptance(&market, &stated));
        for matching in literal::matchings(&market) {
            let blocks = |&pair: &Element| {
                let offers = matching.with(pair);
                market.side(Side::Left).optimal_base_of(&offers).contains(pair)
                    && chosen_by_all(&market, &offers, &stated).contains(pair)
            };
            let outside = ElementSet::full(market.size()).difference(&matching);
            let blocking = ElementSet::from_iter(outside.iter().filter(blocks));
            assert_eq!(reserves.blocking(&market, &matching).unwrap(), blocking);
            let filled = honoured(&matching, &stated);
            let denied =
                blocking.iter().filter(|&it| honoured(&matching.with(it), &stated) > filled);
            assert_eq!(reserves.denied(&market, &matching).unwrap(), denied.collect());

            let chosen = matching.iter().map(|pair| (pair, 0)).collect();
            let claim = Certificate::new(Rule::Stable, Side::Left, answer.levels(), chosen);
            let claim = claim.with_reserved(reserves.filled(&market, &matching));
            assert_eq!(reserves.check(&market, &claim).is_ok(), blocking.is_empty());
        }
    }
    check(1000, 9, property as fn(_, _));
}

#[test]
fn best_fills_the_reserves_after_the_minimums_and_before_its_aims() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, stated) = round(pair, &mut choices);
        let (market, aims) = with_aims(&market, &mut choices);
        let market = with_fixed(market, &mut choices);
        for market in [market.clone(), market.keep_ties()] {
            let reserves = reserves_of(&market, &stated);
            let answer = solved(&market, &reserves, Rule::Best(aims), Side::BOTH[choices.below(2)]);
            let first =
                |set: &ElementSet| (-Aim::Minimums.value(&market, set), honoured(set, &stated));
            let own = answer.matching();
            assert_eq!(answer.reserved().len(), honoured(own, &stated));
            for other in literal::matchings(&market) {
                let on_aims = aims.difference(&market, own, &other).map(|it| it.ordering());
                assert!(first(own).cmp(&first(&other)).then(on_aims.unwrap_or(0.cmp(&0))).is_ge());
            }
        }
    }
    check(1000, 9, property as fn(_, _));
}

#[test]
fn the_other_rules_pass_their_checks_with_ties_minimums_and_fixed_pairs() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (market, stated) = round(pair, &mut choices);
        let market = with_fixed(with_aims(&market, &mut choices).0, &mut choices);
        let (reserves, side) = (reserves_of(&market, &stated), Side::BOTH[choices.below(2)]);
        for market in [market.clone(), market.keep_ties()] {
            let stable = solved(&market, &reserves, Rule::Stable, side);
            assert_eq!(reserves.blocking(&market, stable.matching()), Ok(ElementSet::new()));
            solved(&market, &reserves, Rule::Popular, side);
            let largest = solved(&market.without_minimums(), &reserves, Rule::Largest, side);
            let most = literal::matchings(&market).iter().map(ElementSet::len).max();
            assert_eq!(Some(largest.matching().len()), most);
        }
    }
    check(1000, 9, property as fn(_, _));
}

#[test]
fn a_reserve_that_crosses_a_quota_or_spans_two_agents_is_refused() {
    let quota = matroid_core::families::Laminar::new(3, [([0, 1], 1)]).unwrap();
    let mut sides = [OrderedMatroid::builder(3), OrderedMatroid::builder(3)];
    (0..3).for_each(|pair| _ = sides[0].add_capacity([pair], 1).unwrap());
    let place = sides[1].add_matroid([0, 1, 2], quota).unwrap();
    let market = Market::try_from(sides.map(|side| side.build().unwrap())).unwrap();
    let fault = |side, members: [i32; 2]| Reserves::new(&market, side, [(members, 1)]).err();
    assert_eq!(fault(Side::Right, [0, 1]), None);
    assert_eq!(fault(Side::Right, [1, 2]), Some(Error::CrossingReserves(place)));
    assert_eq!(fault(Side::Left, [1, 2]), Some(Error::ReserveMember(Element::new(2))));
}
