//! Fuzzes the escapers. `tests/tests/properties/invariants.rs` says what must hold.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| castex_fuzz::escapers(text));
