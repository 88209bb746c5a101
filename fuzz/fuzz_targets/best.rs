//! The rule `best`, its certificate, its trade-offs and its verifier, against exhaustive search.
#![no_main]

use fuzz::theorems;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (market, mut choices) = fuzz::market(8, &mut fuzz::picks(bytes));
    theorems::the_best_is_optimal_and_the_largest_popular_among_the_optimal(&market, &mut choices);
});
