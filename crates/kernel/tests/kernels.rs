//! The engine against Fleiner's rounds, and both against the definition of a kernel.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use kernel::{Engine, Error, Level, Levels, Market, Preferences, Side};
use matroid_core::arbitrary::{AnyMatroid, AnyPair, Choices, check};
use matroid_core::families::Graphic;
use matroid_core::{AgentId, Budget, Element, ElementSet, Matroid, OrderedMatroid, from_fn};

fn market(pair: AnyPair) -> Market {
    let (left, right) = pair.into_parts();
    Market::new(left, right).unwrap()
}

fn blocks(market: &Market, set: &ElementSet, v: Element) -> bool {
    let wants = |m: &OrderedMatroid| {
        m.is_independent(&set.with(v))
            || set.iter().any(|u| m.prefers(v, u) && m.can_exchange(set, u, v))
    };
    !set.contains(v) && Side::BOTH.iter().all(|&side| wants(market.side(side)))
}

fn run(market: &Market, proposer: Side, levels: Levels) -> Vec<(Element, Level)> {
    let mut engine = Engine::new(market, proposer, levels);
    engine.run(&mut Budget::unlimited()).unwrap();
    engine.held()
}

/// Fleiner's rounds on explicit copies, with the greedy choice that minimums call for.
fn rounds_on_copies(
    market: &Market,
    proposer: Side,
    levels: Levels,
    favourites: &ElementSet,
) -> Vec<(Element, Level)> {
    // Copies 0 and 1 are tentative, 2 is firm and 3 is last. Strict lists have only the firm one.
    let key = |side: Side, (e, level, copy): (Element, Level, i32)| {
        let (tier, turn) =
            (market.tier(side, e), (!favourites.contains(e), market.side(side).locate(e)));
        match side == proposer {
            true => (level, i32::from(copy == 3), tier, copy, turn),
            false => (-level, -copy.min(2), tier, -copy, turn),
        }
    };
    let choose = |side: Side, mut copies: Vec<(Element, Level, i32)>| {
        let matroid = market.side(side);
        copies.sort_by_cached_key(|&copy| key(side, copy));
        // A side is a direct sum, so each agent is asked about its own share.
        let mut shares = vec![ElementSet::new(); matroid.agents().len()];
        copies.retain(|&(e, level, _)| {
            let (agent, position) = matroid.locate(e);
            let (share, position) = (&mut shares[agent.index()], Element::new(position));
            let extra = if side == proposer { level >= levels.count() as Level } else { level < 0 };
            let allowed = !extra || share.len() < market.minimum(side, agent);
            allowed
                && matroid.agent(agent).matroid().is_independent(&share.with(position))
                && share.insert(position)
        });
        copies.sort();
        copies
    };
    let exists = |&(e, level): &(Element, Level)| {
        level >= 0
            || market.minimum(proposer.other(), market.side(proposer.other()).locate(e).0) > 0
    };
    let kinds = if market.keeps_ties() { 0..=3 } else { 2..=2 };
    let mut copies: Vec<_> = Element::all(market.size())
        .flat_map(|e| levels.range().map(move |l| (e, l)))
        .filter(exists)
        .flat_map(|(e, level)| kinds.clone().map(move |copy| (e, level, copy)))
        .collect();
    loop {
        let offers = choose(proposer, copies.clone());
        let kept = choose(proposer.other(), offers.clone());
        if kept == offers {
            return kept.into_iter().map(|(e, level, _)| (e, level)).collect();
        }
        copies
            .retain(|copy| kept.binary_search(copy).is_ok() || offers.binary_search(copy).is_err());
    }
}

fn with_minimums(mut market: Market, choices: &mut Choices) -> Market {
    for side in Side::BOTH {
        let minimums: Vec<_> = market
            .side(side)
            .agents()
            .map(|a| choices.below(3).min(a.plain_capacity().unwrap_or(9)))
            .collect();
        market = market.with_minimums(side, minimums).unwrap();
    }
    market
}

fn some_levels(choices: &mut Choices) -> Levels {
    let [count, below, above] =
        [1 + choices.below(4), choices.below(3), choices.below(3)].map(|n| n as u32);
    Levels::new(count).unwrap().with_minimums(below, above).unwrap()
}

#[test]
fn the_engine_equals_the_reference() {
    fn property(pair: AnyPair) {
        let market = market(pair);
        for side in Side::BOTH {
            let found = kernel::find(&market, side);
            assert_eq!(found, kernel::rounds(&market, side));
            assert_eq!(kernel::check(&market, &found), Ok(()));
        }
    }
    check(1500, 10, property as fn(_));
    check(200, 40, property as fn(_));
}

#[test]
fn levels_equal_explicit_copies_with_or_without_minimums() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = with_minimums(market(pair), &mut choices);
        let levels = some_levels(&mut choices);
        for side in Side::BOTH {
            assert_eq!(
                run(&market, side, levels),
                rounds_on_copies(&market, side, levels, &ElementSet::new())
            );
        }
    }
    check(1500, 10, property as fn(_, _));
    check(100, 30, property as fn(_, _));
}

fn with_ties(mut market: Market, choices: &mut Choices) -> Market {
    for side in Side::BOTH {
        let mut ranks = vec![0; market.size()];
        for agent in market.side(side).agents() {
            let mut rank = 1;
            for element in agent.list() {
                rank += u32::from(choices.below(3) == 0);
                ranks[element.index()] = rank;
            }
        }
        market = market.with_ranks(side, ranks).unwrap();
    }
    market.keep_ties()
}

#[test]
fn kept_ties_equal_explicit_copies_in_the_published_order() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = with_ties(with_minimums(market(pair), &mut choices), &mut choices);
        let (levels, favourites) = (some_levels(&mut choices), choices.subset(market.size()));
        for side in Side::BOTH {
            let mut engine = Engine::with_favourites(&market, side, levels, favourites.clone());
            engine.run(&mut Budget::unlimited()).unwrap();
            assert_eq!(engine.held(), rounds_on_copies(&market, side, levels, &favourites));
        }
    }
    check(1500, 10, property as fn(_, _));
    check(60, 25, property as fn(_, _));
}

#[test]
fn stopping_and_adding_levels_change_nothing() {
    fn property(pair: AnyPair) {
        let market = market(pair);
        let mut engine = Engine::new(&market, Side::Left, Levels::ONE);
        for count in 1..5 {
            while engine.run(&mut Budget::unlimited().with_steps(0)).is_err() {
                market.check_matching(&engine.held().iter().map(|held| held.0).collect()).unwrap();
            }
            assert_eq!(engine.held(), run(&market, Side::Left, Levels::new(count).unwrap()));
            engine.add_levels(1).unwrap();
        }
    }
    check(500, 14, property as fn(_));
}

#[test]
fn kernels_share_their_span() {
    fn property(pair: AnyPair) {
        let market = market(pair);
        let found = kernel::find(&market, Side::Left);
        let spans = |set: &ElementSet| Side::BOTH.map(|side| market.side(side).span(set));
        for set in market
            .side(Side::Left)
            .independent_sets()
            .filter(|set| market.side(Side::Right).is_independent(set))
        {
            let blocking: ElementSet =
                Element::all(market.size()).filter(|&v| blocks(&market, &set, v)).collect();
            assert_eq!(kernel::blocking(&market, &set).unwrap(), blocking);
            assert_eq!(kernel::check(&market, &set).is_ok(), blocking.is_empty());
            if blocking.is_empty() {
                assert_eq!(spans(&set), spans(&found));
                assert_eq!(market.side(Side::Left).optimal_base_of(&set.union(&found)), found);
            }
        }
    }
    check(400, 8, property as fn(_));
}

#[test]
fn bare_oracles_are_called_at_most_quadratically_often() {
    let mut choices = Choices::new(1);
    for size in [40, 80, 160] {
        let calls = Arc::new(AtomicUsize::new(0));
        let [left, right] = [size / 2, size / 5].map(|vertices| {
            let graph =
                Graphic::new((0..size).map(|_| (choices.below(vertices), choices.below(vertices))));
            let calls = calls.clone();
            let counted = from_fn(size, move |set| {
                calls.fetch_add(1, Ordering::Relaxed);
                graph.is_independent(set)
            });
            OrderedMatroid::new(counted, choices.order(size)).unwrap()
        });
        let market = Market::new(left, right).unwrap();
        for side in Side::BOTH {
            calls.store(0, Ordering::Relaxed);
            run(&market, side, Levels::new(2).unwrap());
            assert!(
                (size..size * size).contains(&calls.load(Ordering::Relaxed)),
                "{calls:?} calls for {size}"
            );
        }
    }
}

#[test]
fn a_displacement_chain_may_be_a_million_long() {
    // Proposer i holds place i until proposer i − 1 takes it. The last to ask starts the chain.
    const N: usize = 1_000_000;
    let e = Element::new;
    let (mut left, mut right) =
        (OrderedMatroid::builder(2 * N + 1), OrderedMatroid::builder(2 * N + 1));
    for i in 0..N {
        left.add_capacity([e(2 * i + 1), e(2 * i + 2)], 1).unwrap();
        right.add_capacity([e(2 * i), e(2 * i + 1)], 1).unwrap();
    }
    left.add_capacity([e(0)], 1).unwrap();
    right.add_capacity([e(2 * N)], 1).unwrap();
    let market = Market::new(left.build().unwrap(), right.build().unwrap()).unwrap();
    assert!(kernel::find(&market, Side::Left).iter().eq((0..=N).map(|i| e(2 * i))));
}

#[test]
fn an_oracle_that_is_no_matroid_cannot_make_the_engine_hang_or_panic() {
    let mut choices = Choices::new(2);
    for seed in 0..300 {
        let calls = Arc::new(AtomicUsize::new(0));
        let [left, right] = [seed, seed + 1000].map(|seed| {
            let calls = calls.clone();
            let noise = move |set: &ElementSet| {
                // Each of the 24 copies costs each side at most one scan of the 8 elements, and
                // the test must fail, not hang, if there are more.
                assert!(calls.fetch_add(1, Ordering::Relaxed) < 2 * 24 * 8);
                Choices::new(set.iter().fold(seed, |h, e| h * 31 + e.index() as u64)).below(3) > 0
            };
            OrderedMatroid::new(from_fn(8, noise), choices.order(8)).unwrap()
        });
        run(&Market::new(left, right).unwrap(), Side::Left, Levels::new(3).unwrap());
        assert!(calls.load(Ordering::Relaxed) >= 8);
    }
}

/// One side of many agents with short lists, a third of them with a matroid of any kind.
fn crowded_side(size: usize, choices: &mut Choices) -> OrderedMatroid {
    let (mut builder, order) = (OrderedMatroid::builder(size), choices.order(size));
    let mut rest = &order[..];
    while !rest.is_empty() {
        let list;
        (list, rest) = rest.split_at(rest.len().min(1 + choices.below(7)));
        match choices.below(3) {
            0 => builder.add_matroid(list, AnyMatroid::draw(list.len(), &mut |n| choices.below(n))),
            _ => builder.add_capacity(list, 1 + choices.below(2)),
        }
        .unwrap();
    }
    builder.build().unwrap()
}

#[test]
fn the_engine_equals_the_reference_over_many_batches() {
    let mut choices = Choices::new(6);
    for (size, has_ties) in [(1500, false), (800, true)] {
        let [left, right] = [(); 2].map(|()| crowded_side(size, &mut choices));
        let mut market = with_minimums(Market::new(left, right).unwrap(), &mut choices);
        assert_eq!(kernel::find(&market, Side::Right), kernel::rounds(&market, Side::Right));
        if has_ties {
            market = with_ties(market, &mut choices);
        }
        let levels = Levels::new(2).unwrap().with_minimums(1, 1).unwrap();
        let expected = rounds_on_copies(&market, Side::Left, levels, &ElementSet::new());
        assert_eq!(run(&market, Side::Left, levels), expected);
    }
}

#[test]
fn skipping_dominated_copies_changes_nothing() {
    use kernel::matroid_core::families::Graphic;

    let mut choices = Choices::new(9);
    for case in 0..12 {
        let size = 160;
        let [left, right] = [(); 2].map(|()| {
            let graph = Graphic::new((0..size).map(|_| (choices.below(40), choices.below(40))));
            match case % 2 {
                0 => OrderedMatroid::new(graph, choices.order(size)),
                _ => OrderedMatroid::new(
                    from_fn(size, move |set| graph.is_independent(set)),
                    choices.order(size),
                ),
            }
        });
        let mut market = Market::new(left.unwrap(), right.unwrap()).unwrap();
        if case % 3 == 0 {
            market = with_ties(market, &mut choices);
        }
        let (market, levels) = (with_minimums(market, &mut choices), some_levels(&mut choices));
        let expected = rounds_on_copies(&market, Side::Left, levels, &ElementSet::new());
        assert_eq!(run(&market, Side::Left, levels), expected, "case {case}");
    }
}

#[test]
fn hopeless_offers_are_charged_to_the_budget() {
    // The second place has no seat, so its one applicant climbs every level in vain.
    let places = [Preferences::new([0]), Preferences::new([1]).with_capacity(0)];
    let market = Market::from_lists([[0], [1]], places).unwrap();
    let mut engine = Engine::new(&market, Side::Left, Levels::new(200_000).unwrap());
    let mut stops = 0;
    while engine.run(&mut Budget::unlimited().with_steps(1000)).is_err() {
        stops += 1;
    }
    assert!(stops >= 10, "{stops}");
    assert_eq!(engine.held(), [(Element::new(0), 0)]);
}

#[test]
fn invalid_markets_and_sets_are_refused() {
    let side = |size: usize| {
        OrderedMatroid::new(matroid_core::families::Uniform::new(size, 1), Element::all(size))
            .unwrap()
    };
    assert!(Market::new(side(2), side(3)).is_err());
    let market = Market::new(side(2), side(2)).unwrap();
    assert_eq!(
        kernel::check(&market, &[0, 1].into()),
        Err(Error::Infeasible(Side::Left, AgentId::new(0)))
    );
    assert_eq!(kernel::check(&market, &[1].into()), Err(Error::Blocked(Element::new(0))));
    assert!(matches!(kernel::check(&market, &[7].into()), Err(Error::Matroid(_))));
    assert_eq!(
        market.with_minimums(Side::Right, [2]).unwrap_err(),
        Error::Minimum(Side::Right, AgentId::new(0))
    );
    assert_eq!(Levels::new(0), Err(Error::Levels));
}
