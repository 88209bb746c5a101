//! The deciders, on a popular matching and on one that is not.

use benches::{market, standard};
use criterion::{Criterion, criterion_group, criterion_main};
use matching_market::Family;
use matroid_core::Budget;
use popular::verify::{Notion, decide};
use popular::{Rule, Side, solve};

fn deciders(c: &mut Criterion) {
    for (name, family) in [("capacities", None), ("laminar", Some(Family::Laminar))] {
        let market = market(&standard(100_000).family(family));
        let popular = solve(market.core(), Rule::Popular, Side::Left).unwrap().matching().clone();
        let worse = popular.without(popular.last().unwrap());
        for (case, matching) in [("yes", &popular), ("no", &worse)] {
            for notion in [Notion::SuperPopular, Notion::Popular, Notion::WeaklyDefendable] {
                let id = format!("verification/{name}/{notion:?}/{case}");
                c.bench_function(&id, |b| {
                    b.iter(|| {
                        decide(market.core(), matching, notion, &mut Budget::unlimited()).unwrap()
                    })
                });
            }
        }
    }
}

criterion_group!(benches, deciders);
criterion_main!(benches);
