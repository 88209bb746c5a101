//! The lexicographic verifier on reductions without a cover, and the search.

use criterion::{Criterion, criterion_group, criterion_main};
use lexpop::gadgets::{Reduction, X3c, example};
use lexpop::{Verdict, find, verify};
use matroid_core::Budget;

fn hardness(c: &mut Criterion) {
    let mut group = c.benchmark_group("lexpop");
    group.sample_size(10);
    for elements in [6, 9, 12] {
        let reduction =
            Reduction::new(&X3c::without_cover(elements, 0, &mut Budget::unlimited()).unwrap());
        let verdict = || {
            verify(
                reduction.b_matching().instance(),
                reduction.candidate(),
                &mut Budget::unlimited(),
            )
        };
        group.bench_function(format!("verify/{elements}"), |b| {
            b.iter(|| assert_eq!(verdict(), Ok(Verdict::Popular)))
        });
    }
    let (seven, _) = example(3, false);
    group.bench_function("find/example", |b| {
        b.iter(|| find(seven.instance(), &mut Budget::unlimited()))
    });
}

criterion_group!(benches, hardness);
criterion_main!(benches);
