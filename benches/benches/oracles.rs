//! Rank, span, circuits and intersection, for each family.

use benches::Large;
use criterion::{Criterion, criterion_group, criterion_main};
use matroid_core::arbitrary::Choices;
use matroid_core::{Matroid, largest_common_independent};

fn queries(c: &mut Criterion) {
    for family in [Large::Laminar, Large::RandomGraph(4), Large::Transversal(1), Large::Linear(2)] {
        let random = &mut Choices::new(1);
        let (matroid, half) = (family.matroid(2000, random), random.subset(2000));
        let base = matroid.base_of(&half);
        c.bench_function(&format!("oracles/rank/{family:?}"), |b| b.iter(|| matroid.rank()));
        c.bench_function(&format!("oracles/span/{family:?}"), |b| b.iter(|| matroid.span(&half)));
        c.bench_function(&format!("oracles/exchanges/{family:?}"), |b| {
            b.iter(|| matroid.exchanges(&base, &half))
        });
    }
}

fn intersection(c: &mut Criterion) {
    let random = &mut Choices::new(1);
    let [first, second] = [(); 2].map(|()| Large::RandomGraph(2).matroid(1000, random));
    c.bench_function("oracles/intersection/graphic-1000", |b| {
        b.iter(|| largest_common_independent(&first, &second))
    });
}

criterion_group!(benches, queries, intersection);
criterion_main!(benches);
