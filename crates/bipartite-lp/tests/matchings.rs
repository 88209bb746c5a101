//! The two solvers against each other and against every permutation, and Theorem 1.

use bipartite_lp::{Error, Exchange, Goal, Graph, Method};
use matroid_core::arbitrary::{AnyMatroid, Choices};
use matroid_core::ops::ParallelCopies;
use matroid_core::{Element, Matroid, OrderedMatroid, catalogue};

/// The weights of all matchings that cover the left vertices from `from` on.
fn weights(edges: &[(usize, usize, i32)], from: usize, left: usize, taken: u32) -> Vec<i64> {
    if from == left {
        return vec![0];
    }
    let open = edges.iter().filter(|edge| edge.0 == from && taken >> edge.1 & 1 == 0);
    open.flat_map(|edge| {
        weights(edges, from + 1, left, taken | 1 << edge.1)
            .into_iter()
            .map(|rest| rest + i64::from(edge.2))
    })
    .collect()
}

fn random_edges(
    left: usize,
    right: usize,
    count: usize,
    choices: &mut Choices,
) -> Vec<(usize, usize, i32)> {
    let spread = [2, 9, 2001][choices.below(3)];
    let edge = |_| {
        (
            choices.below(left),
            choices.below(right),
            choices.below(spread) as i32 - spread as i32 / 2,
        )
    };
    (0..count).map(edge).collect()
}

#[test]
fn both_methods_find_the_optimum_or_a_hall_violator() {
    let mut choices = Choices::new(1);
    let mut solved = 0;
    for case in 0..1500 {
        let (left, right) = (case % 6, case % 6 + [0, 0, 0, 1, 2][choices.below(5)]);
        let (left, right) = if case % 11 == 0 { (right, left) } else { (left, right) };
        let edges = random_edges(left, right, choices.below(2 * left * right + 1), &mut choices);
        let (graph, all) =
            (Graph::new(left, right, edges.clone()).unwrap(), weights(&edges, 0, left, 0));
        for (goal, best) in
            [(Goal::Maximum, all.iter().max().copied()), (Goal::Minimum, all.iter().min().copied())]
        {
            let perfect = [Method::Exact, Method::Lp].map(|method| {
                (graph.perfect_matching(goal, method), best.filter(|_| left == right))
            });
            for (found, expected) in perfect.into_iter().chain([(graph.assignment(goal), best)]) {
                assert_eq!(
                    found.as_ref().ok().map(|optimum| optimum.weight()),
                    expected,
                    "{graph:?} {found:?}"
                );
                match found {
                    Ok(optimum) => {
                        assert!(optimum.is_optimal_in(&graph));
                        solved += 1;
                    }
                    Err(Error::Hall(hall)) => {
                        let ends = edges.iter().map(|edge| {
                            if hall.is_on_left() { (edge.0, edge.1) } else { (edge.1, edge.0) }
                        });
                        assert!(
                            ends.filter(|ends| hall.vertices().contains(&ends.0))
                                .all(|ends| hall.neighbours().contains(&ends.1))
                        );
                        assert!(hall.neighbours().len() < hall.vertices().len());
                    }
                    Err(other) => panic!("{other}"),
                }
            }
        }
    }
    assert!(solved > 3000);
}

#[test]
fn the_methods_agree_on_larger_graphs_and_an_optimum_proves_nothing_elsewhere() {
    let mut choices = Choices::new(2);
    for size in [10, 25, 60].repeat(4) {
        let mut edges = random_edges(size, size, 5 * size, &mut choices);
        edges.extend((0..size).map(|vertex| (vertex, vertex, -3)));
        let graph = Graph::new(size, size, edges.clone()).unwrap();
        let [exact, lp] = [Method::Exact, Method::Lp]
            .map(|method| graph.perfect_matching(Goal::Maximum, method).unwrap());
        assert_eq!(exact.weight(), lp.weight());
        edges.push((0, 1, i32::MAX));
        assert!(!exact.is_optimal_in(&Graph::new(size, size, edges).unwrap()));
    }
    assert_eq!(Graph::new(1, 1, [(0, 0, 0), (0, 1, 0)]), Err(Error::Edge(1)));
}

#[test]
fn the_heaviest_exchange_from_a_outweighs_the_lightest_from_b() {
    let mut choices = Choices::new(3);
    let mut checked = 0;
    for case in 0..900 {
        let size = [6, 8, 9][case % 3];
        let (any, order) = (AnyMatroid::draw(size, &mut |n| choices.below(n)), choices.order(size));
        let m = match case % 6 {
            0 => OrderedMatroid::new(catalogue::k4(), order),
            1 => OrderedMatroid::new(catalogue::vamos(), order),
            2 => OrderedMatroid::new(
                ParallelCopies::new(catalogue::fano(), 2).unwrap(),
                choices.order(14),
            ),
            _ => OrderedMatroid::new(any, order),
        };
        let m = m.unwrap();
        let a = m.base_of(&choices.independent(&[&m]));
        let b = m.optimal_base_of(&m.ground_set().difference(&a));
        let Ok(exchange) = Exchange::new(&m, &a, &b, [Method::Exact, Method::Lp][choices.below(2)])
        else {
            assert!(!m.is_base(&a) || !m.is_base(&b));
            continue;
        };
        checked += 1;
        let literal = |allowed: &dyn Fn(Element, Element) -> bool| {
            let pairs = a
                .iter()
                .enumerate()
                .flat_map(|(i, x)| b.iter().enumerate().map(move |(j, y)| (i, x, j, y)));
            let edges: Vec<_> = pairs
                .filter(|p| allowed(p.1, p.3))
                .map(|(i, x, j, y)| (i, j, m.prefers(y, x).into()))
                .collect();
            weights(&edges, 0, a.len(), 0).into_iter().map(|weight| weight as usize)
        };
        let (maximum, minimum) = (exchange.maximum().weight(), exchange.minimum().weight());
        assert_eq!(Some(maximum), literal(&|x, y| m.can_exchange(&a, x, y)).max());
        assert_eq!(Some(minimum), literal(&|x, y| m.can_exchange(&b, y, x)).min());
        assert!(maximum >= minimum);
        let pi = |element| exchange.cover().iter().find(|value| value.0 == element).unwrap().1;
        let pays = |&(x, y): &(Element, Element)| pi(x) + pi(y) >= m.prefers(y, x).into();
        assert_eq!(exchange.cover().iter().map(|value| value.1).sum::<i64>(), maximum as i64);
        assert!(exchange.edges_from_a().iter().all(pays));
        let paid = exchange.paid().unwrap();
        assert!(
            paid.pairs().iter().all(|pair| pays(pair) && exchange.edges_from_b().contains(pair))
        );
        assert_eq!(paid.pairs().iter().map(|pair| pair.1).collect::<matroid_core::ElementSet>(), b);
    }
    assert!(checked > 300, "{checked}");
}
