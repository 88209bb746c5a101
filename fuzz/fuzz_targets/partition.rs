//! The Partition format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"@") {
        fuzz::read(matching_market::Input::new("market", bytes));
    }
});
