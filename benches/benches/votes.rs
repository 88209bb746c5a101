//! Elections between the stable and the popular matching.

use benches::{Large, market, standard};
use criterion::{Criterion, criterion_group, criterion_main};
use matching_market::Family;
use popular::vote::{Election, Voting};
use popular::{Rule, Side, solve};

fn elections(c: &mut Criterion) {
    let generated = |family| market(&standard(100_000).family(family)).core().clone();
    for (name, market) in [
        ("capacities", generated(None)),
        ("laminar", generated(Some(Family::Laminar))),
        ("graphic", Large::RandomGraph(4).market(5000, false)),
    ] {
        let [i, j] = [(Rule::Stable, Side::Left), (Rule::Popular, Side::Right)]
            .map(|(rule, side)| solve(&market, rule, side).unwrap());
        for voting in [Voting::Feasible, Voting::Weak] {
            c.bench_function(&format!("votes/{name}/{voting:?}"), |b| {
                b.iter(|| Election::new(&market, i.matching(), j.matching(), voting).unwrap())
            });
        }
    }
}

criterion_group!(benches, elections);
criterion_main!(benches);
