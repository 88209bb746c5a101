//! The votes against every pairing, their chain of inequalities, and Theorem 1.
#![no_main]

use fuzz::theorems;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (market, mut choices) = fuzz::market(10, &mut fuzz::picks(bytes));
    theorems::votes_form_the_chain(&market, &mut choices);
    theorems::the_minor_meets_the_exchange_theorem(&market, &mut choices);
});
