#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lemmaton_fuzz::compile("dix", bytes));
