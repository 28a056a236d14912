//! Fuzzes the LaTeX reader. `tests/tests/properties/invariants.rs` says what must hold.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| drop(castex_fuzz::document(text)));
