//! Refutes "every popular matching is super popular".

use popular::matroid_core::{Budget, ElementSet};
use popular::verify::{Notion, Verdict, all, decide};
use popular::{Market, counterexample};

/// A popular matching that is not super popular, with the reason.
fn witness(market: &Market) -> Option<(ElementSet, Verdict)> {
    all(market, Notion::Popular, &mut Budget::unlimited()).flatten().find_map(|popular| {
        let verdict =
            decide(market, &popular, Notion::SuperPopular, &mut Budget::unlimited()).ok()?;
        (!verdict.holds()).then_some((popular, verdict))
    })
}

fn main() {
    let market = counterexample(1, 1000, |market| witness(market).is_none()).expect("it is false");
    let (popular, verdict) = witness(&market).expect("the market refutes it");
    println!("{market}\n\n{popular} is popular, but super popularity {verdict}");
}
