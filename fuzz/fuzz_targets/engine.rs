//! Markets of every family: the engine equals the reference, and every certificate passes.
#![no_main]

use popular::{Doubled, Rule, Side, kernel, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(&mut fuzz::picks(bytes)));

fn run(pick: &mut matroid_core::arbitrary::Pick) {
    if pick(4) == 0 {
        return fuzz::exercise(fuzz::drawn::draw(6, pick).description);
    }
    let (side, (market, mut choices)) = (Side::BOTH[pick(2)], fuzz::market(30, pick));
    let checked = |market, rule| {
        let certificate = solve(market, rule, side).unwrap();
        assert_eq!(certificate.check(market), Ok(()));
        certificate.matching().clone()
    };
    let doubled = Doubled::new(&market, side).unwrap();
    assert_eq!(checked(&market, Rule::Stable), kernel::rounds(&market, side));
    assert_eq!(
        checked(&market, Rule::Popular),
        doubled.project(&kernel::rounds(doubled.market(), side))
    );
    let largest =
        matroid_core::largest_common_independent(market.side(side), market.side(side.other()));
    assert_eq!(checked(&market, Rule::Largest).len(), largest.unwrap().set().len());
    checked(&fuzz::theorems::with_minimums(&market, &mut choices), Rule::Popular);
}
