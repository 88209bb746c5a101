//! Building, printing, storing and drawing markets at random.

use kernel::matroid_core::arbitrary::{Choices, check};
use kernel::matroid_core::families::{Graphic, Laminar, Linear, Transversal, Uniform};
use kernel::matroid_core::{Element, ElementSet, Matroid, OrderedMatroid, from_fn};
use kernel::{Error, Lattice, Market, Preferences, Side, counterexample};
use quickcheck::Arbitrary;

fn links(order: [usize; 3]) -> Market {
    let links = Graphic::new([("b", "c"), ("a", "b"), ("a", "b")]);
    Market::from_lists([[0], [0], [0]], [Preferences::new(order).with_matroid_on_partners(links)])
        .unwrap()
}

#[test]
fn a_matroid_on_partners_does_not_follow_the_list() {
    for order in [[0, 1, 2], [2, 0, 1], [1, 2, 0]] {
        assert!(links(order).matching([(0, 0), (2, 0)]).is_ok());
        assert!(matches!(links(order).matching([(1, 0), (2, 0)]), Err(Error::Infeasible(..))));
    }
    assert_eq!(links([0, 1, 2]).matching([(0, 1)]), Err(Error::NoPair(0, 1)));
    let short = Preferences::new([1, 0]).with_matroid_on_partners(Uniform::new(2, 1));
    assert_eq!(
        Market::from_lists([[0], [0], [0]], [short]).unwrap_err().to_string(),
        "the matroid of right agent 0 has 2 elements, and needs 3: one for each agent of the other side"
    );
}

#[test]
fn a_market_prints_its_lists_and_its_circuits() {
    let market = links([2, 0, 1]);
    assert_eq!(
        market.to_string(),
        "l0 (capacity 1): r0 #0\nl1 (capacity 1): r0 #1\nl2 (capacity 1): r0 #2\n\
         r0 (graphic matroid of rank 2): l2 #2 > l0 #0 > l1 #1; never {1, 2}"
    );
    assert!(market.to_dot(&[1].into()).contains(r##"l1 -- r0 [label="#1 (1:3)", color=black"##));
}

fn read_back(market: &Market) -> Market {
    serde_json::from_str(&serde_json::to_string(market).unwrap()).unwrap()
}

#[test]
fn every_market_is_read_back_equal_and_with_the_same_matchings() {
    fn property(market: Market, mut choices: Choices) {
        let size = market.size();
        let mut ranks = vec![0; size];
        for agent in market.side(Side::Right).agents() {
            let mut rank = 1;
            for element in agent.list() {
                rank += choices.below(3) as u32;
                ranks[element.index()] = rank;
            }
        }
        let fixed = choices.independent(&[market.side(Side::Left), market.side(Side::Right)]);
        let minimums =
            Vec::from_iter(market.side(Side::Left).agents().map(|it| it.matroid().rank().min(1)));
        let rich = market.clone().with_ranks(Side::Right, ranks).unwrap().keep_ties();
        let rich =
            rich.with_weights((0..size).map(|_| choices.below(5) as i64 - 2).collect()).unwrap();
        let rich = rich.with_previous(choices.subset(size)).unwrap().with_fixed(fixed).unwrap();
        for market in [rich.with_minimums(Side::Left, minimums).unwrap(), market] {
            let copy = read_back(&market);
            assert_eq!(copy, market);
            for (side, other) in copy.sides().iter().zip(market.sides()) {
                assert!(side.independent_sets().eq(other.independent_sets()));
            }
        }
    }
    check(400, 8, property as fn(_, _));
    assert_ne!(links([0, 1, 2]), links([0, 2, 1]));
    let single =
        |matroid| Market::from_lists([[0], [0]], [Preferences::new([0, 1]).with_matroid(matroid)]);
    assert_ne!(single(Graphic::new([(0, 1), (0, 1)])), single(Graphic::new([(0, 1), (1, 2)])));
}

#[test]
fn large_matroids_are_stored_as_their_families() {
    let size = 200;
    let summands: [Box<dyn Matroid + Send + Sync>; 4] = [
        Box::new(Graphic::new((0..50).map(|at| (at % 7, at % 23)))),
        Box::new(Laminar::new(50, [(0..30, 9), (0..10, 4)]).unwrap().with_capacity(20)),
        Box::new(Transversal::new(50, [(0..30, 9), (20..50, 9)]).unwrap()),
        Box::new(
            Linear::over_prime(101, (0..50i64).map(|at| [1, at, at * at, at * at * at])).unwrap(),
        ),
    ];
    let left = OrderedMatroid::from_summands(summands, Choices::new(1).order(size)).unwrap();
    let market =
        Market::new(left.clone(), OrderedMatroid::new(Uniform::new(size, 40), 0..size).unwrap());
    assert_eq!(Ok(read_back(market.as_ref().unwrap())), market);

    let oracle = OrderedMatroid::new(from_fn(size, |set| set.len() <= 2), 0..size).unwrap();
    let error = serde_json::to_string(&Market::new(left, oracle).unwrap()).unwrap_err();
    assert!(
        error.to_string().starts_with("right agent 0: a matroid of no built-in family"),
        "{error}"
    );
}

#[test]
fn a_damaged_file_is_an_error() {
    let text = serde_json::to_string(&links([0, 1, 2])).unwrap();
    for (old, new, cause) in [
        (r#""format":1"#, r#""format":2"#, "the format is 2"),
        (r#""prefers":["c0"]"#, r#""prefers":["c9"]"#, "no contract"),
        (r#""prefers":["c0"]"#, r#""prefers":["c1"]"#, "another agent's"),
        (r#""prefers":["c0"]"#, r#""prefers":[]"#, "not listed"),
        (r#""edges":{"c0""#, r#""edges":{"c7""#, "lacks"),
    ] {
        let error = serde_json::from_str::<Market>(&text.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn summands_are_agents_and_keep_their_interleaved_order() {
    let summands = [Graphic::new([(0, 1), (0, 1), (1, 2)]), Graphic::new([(0, 1), (0, 1)])];
    let side = OrderedMatroid::from_summands(summands.clone(), [2, 4, 1, 3, 0]).unwrap();
    let lists = side.agents().map(|agent| Vec::from_iter(agent.list().iter().map(|it| it.index())));
    assert_eq!(Vec::from_iter(lists), [vec![2, 1, 0], vec![4, 3]]);
    assert_eq!(side.optimal_base(), [1, 2, 4].into());
    assert!(side.prefers(Element::new(4), Element::new(1)));
    let restricted = side.restrict(&ElementSet::from([0, 1, 4])).unwrap();
    assert_eq!(restricted.order(), [2, 1, 0].map(Element::new));
    let market = Market::new(side.clone(), side.clone()).unwrap().with_fixed([2].into()).unwrap();
    assert_eq!(market.contracted().side(Side::Left).order(), side.order());
    assert_eq!(kernel::find(&market, Side::Right), [1, 2, 4].into());
    assert!(OrderedMatroid::from_summands(summands, [2, 4, 1, 3]).is_err());
}

#[test]
fn a_counterexample_is_small_repeatable_and_has_no_empty_agent() {
    let is_small = |market: &Market| kernel::find(market, Side::Left).len() < 3;
    let market = counterexample(7, 300, is_small).unwrap();
    assert_eq!(market.size(), 3);
    assert_eq!(counterexample(7, 300, is_small), Some(market));
    let has_no_empty_agent = |market: &Market| {
        market.sides().iter().all(|side| side.agents().all(|it| !it.list().is_empty()))
    };
    assert_eq!(counterexample(1, 300, has_no_empty_agent), None);
    assert_eq!(counterexample(1, 300, |_| false).map(|market| market.size()), Some(0));
}

#[test]
fn random_markets_have_rich_lattices() {
    let mut several = 0;
    counterexample(1, 1000, |market| {
        several += usize::from(!Lattice::new(market).unwrap().rotations().is_empty());
        true
    });
    assert!((300..500).contains(&several), "{several}");
    let has_short_rotations = |market: &Market| {
        Lattice::new(market).unwrap().rotations().iter().all(|it| it.leaving().len() < 3)
    };
    for seed in 1..4 {
        let market = counterexample(seed, 1000, has_short_rotations).unwrap();
        assert!(!has_short_rotations(&market));
        assert!(market.shrink().all(|smaller| has_short_rotations(&smaller)));
    }
}
