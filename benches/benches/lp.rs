//! Perfect matchings by both methods.

use bipartite_lp::{Goal, Graph, Method};
use criterion::{Criterion, criterion_group, criterion_main};
use matroid_core::arbitrary::Choices;

fn matchings(c: &mut Criterion) {
    for (method, size) in [(Method::Lp, 100), (Method::Exact, 100), (Method::Exact, 10_000)] {
        let mut random = Choices::new(1);
        let edge = |at: usize| {
            (at % size, if at < size { at } else { random.below(size) }, random.below(100) as i32)
        };
        let graph = Graph::new(size, size, (0..8 * size).map(edge)).unwrap();
        c.bench_function(&format!("lp/{method:?}/{size}"), |b| {
            b.iter(|| graph.perfect_matching(Goal::Maximum, method).unwrap())
        });
    }
}

criterion_group!(benches, matchings);
criterion_main!(benches);
