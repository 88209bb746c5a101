//! Valid named markets of every family: they solve, and all their files read back.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz::exercise(fuzz::drawn::draw(6, &mut fuzz::picks(bytes)).description);
});
