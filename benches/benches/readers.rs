//! A million pairs, from the bytes of each format to a checked matching.

use benches::{lists_csv, market, standard};
use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use matching_market::{Input, Market, MarketFormat, Rule, Side, Tables, Ties};

fn readers(c: &mut Criterion) {
    let generator = standard(1_000_000);
    let (description, market) = (generator.generate().unwrap(), market(&generator));
    let file = |format: MarketFormat| {
        let mut bytes = Vec::new();
        format.write(&description, &mut bytes).unwrap();
        Tables::new().market(Input::new("market", bytes))
    };
    let csv = Side::BOTH.into_iter().fold(Tables::new(), |tables, side| {
        tables.preferences(side, Input::new("table", lists_csv(&market, side)))
    });
    let mut group = c.benchmark_group("readers");
    group.sample_size(10);
    for (name, input) in [
        ("partition", file(MarketFormat::Partition)),
        ("json", file(MarketFormat::Json)),
        ("csv", csv),
    ] {
        group.bench_function(format!("read/{name}"), |b| {
            b.iter_batched(|| input.clone(), |input| input.read().unwrap(), BatchSize::PerIteration)
        });
        let solve = |input: Tables| {
            Market::new(input.read()?, Ties::Refuse)?.solve(Rule::Popular, Side::Left)
        };
        group.bench_function(format!("read-and-solve/{name}"), |b| {
            b.iter_batched(|| input.clone(), |input| solve(input).unwrap(), BatchSize::PerIteration)
        });
    }
}

criterion_group!(benches, readers);
criterion_main!(benches);
