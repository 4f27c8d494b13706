#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for extension in ["att", "prolog", "tsv", "txt"] {
        lemmaton_fuzz::compile(extension, bytes);
    }
});
