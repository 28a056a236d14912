#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| drop(castex_fuzz::document(text)));
