#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| castex_fuzz::markdown(bytes));
