#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| castex_fuzz::scanner(text));
