//! Each rule, and the certificate check.

use benches::{market, standard};
use criterion::{Criterion, criterion_group, criterion_main};
use matching_market::Family;
use popular::{Rule, Side, solve};

fn rules(c: &mut Criterion) {
    let (million, crowded) = (standard(1_000_000), standard(100_000).capacity(40));
    for (name, generator, rule) in [
        ("million", million.clone(), Rule::Popular),
        ("million-laminar", million.clone().family(Some(Family::Laminar)), Rule::Popular),
        ("million-minimums-met", million.clone().capacity(60).minimum(45), Rule::Popular),
        ("million-minimums-missed", million.capacity(60).minimum(55), Rule::Popular),
        ("crowded", crowded.clone(), Rule::Popular),
        ("crowded-largest", crowded, Rule::Largest),
    ] {
        let market = market(&generator);
        c.bench_function(&format!("popular/solve/{name}"), |b| {
            b.iter(|| solve(market.core(), rule, Side::Left))
        });
        let certificate = solve(market.core(), rule, Side::Left).unwrap();
        c.bench_function(&format!("popular/check/{name}"), |b| {
            b.iter(|| certificate.check(market.core()).unwrap())
        });
    }
}

criterion_group!(benches, rules);
criterion_main!(benches);
