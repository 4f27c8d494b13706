//! Each reader skips the lines of the other, so one input serves as both files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lemmaton_fuzz::scratch_file("input.aff", bytes);
    lemmaton_fuzz::compile("dic", bytes);
});
