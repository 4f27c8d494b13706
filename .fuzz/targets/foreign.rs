//! foma binaries, HFST optimised lookup and saved networks, which are told by their content.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lemmaton_fuzz::compile("bin", bytes));
