//! Markets of every family: the engine equals the reference, and every certificate passes.
#![no_main]

use matroid_core::largest_common_independent;
use popular::{Doubled, Rule, Side, kernel, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(&mut fuzz::picks(bytes)));

/// The references cost far more than the engine, so a run checks one rule on a small market.
fn run(pick: &mut matroid_core::arbitrary::Pick) {
    let (rule, side) = (pick(4), Side::BOTH[pick(2)]);
    let (market, mut choices) = fuzz::market(16, pick);
    let checked = |market, rule| {
        let certificate = solve(market, rule, side).unwrap();
        assert_eq!(certificate.check(market), Ok(()));
        certificate.matching().clone()
    };
    match rule {
        0 => assert_eq!(checked(&market, Rule::Stable), kernel::rounds(&market, side)),
        1 => {
            let doubled = Doubled::new(&market, side).unwrap();
            let expected = doubled.project(&kernel::rounds(doubled.market(), side));
            assert_eq!(checked(&market, Rule::Popular), expected);
        }
        2 => {
            let largest = largest_common_independent(market.side(side), market.side(side.other()));
            assert_eq!(checked(&market, Rule::Largest).len(), largest.unwrap().set().len());
        }
        _ => _ = checked(&fuzz::theorems::with_minimums(&market, &mut choices), Rule::Popular),
    }
}
