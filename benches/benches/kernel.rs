//! Stable matchings: the engine on each family, and the reference beside it.

use benches::{Large, market, standard};
use criterion::{Criterion, criterion_group, criterion_main};
use kernel::Side;

fn engine(c: &mut Criterion) {
    let plain = market(&standard(100_000));
    for side in Side::BOTH {
        c.bench_function(&format!("kernel/capacities/{side}"), |b| {
            b.iter(|| kernel::find(plain.core(), side))
        });
    }
    let stable = kernel::find(plain.core(), Side::Left);
    c.bench_function("kernel/check", |b| b.iter(|| kernel::check(plain.core(), &stable)));
    for family in [
        Large::Laminar,
        Large::RandomGraph(4),
        Large::Grid,
        Large::Transversal(1),
        Large::Linear(2),
    ] {
        let market = family.market(5000, false);
        c.bench_function(&format!("kernel/{family:?}"), |b| {
            b.iter(|| kernel::find(&market, Side::Left))
        });
    }
    let small = Large::RandomGraph(4).market(200, true);
    c.bench_function("kernel/oracle/engine", |b| b.iter(|| kernel::find(&small, Side::Left)));
    c.bench_function("kernel/oracle/rounds", |b| b.iter(|| kernel::rounds(&small, Side::Left)));
}

criterion_group!(benches, engine);
criterion_main!(benches);
