//! The rotations, their order and the cheapest kernel, against exhaustive search.
#![no_main]

use matroid_core::arbitrary::Choices;

#[path = "../../crates/kernel/tests/common/lattice.rs"]
mod lattice;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let pick = &mut fuzz::picks(bytes);
    let mut choices = Choices::new(pick(256) as u64);
    lattice::equals_exhaustive_search(&lattice::opposed(pick(14), pick), &mut choices);
});
