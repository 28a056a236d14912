//! Fuzzes the Markdown scanner. `tests/tests/properties/invariants.rs` says what must hold.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| castex_fuzz::markdown(bytes));
