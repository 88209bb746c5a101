//! The Glasgow formats.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.first().is_some_and(u8::is_ascii_digit) {
        fuzz::read(matching_market::Input::new("market", bytes));
    }
});
