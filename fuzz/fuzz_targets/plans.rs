//! Plans under closing, limits that cross, groups and periods, against exhaustive search.
#![no_main]

#[path = "../../crates/plan/tests/exhaustive/mod.rs"]
mod exhaustive;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exhaustive::the_plan_is_the_best_of_all_timetables(&mut fuzz::picks(bytes));
});
