//! The binaries of foma and lttoolbox, HFST's files with each back end, and saved networks, which are told by their content.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A saved network ends in its checksum.
    let checksum = bytes.starts_with(b"LMTNETS").then(|| crc32fast::hash(bytes).to_le_bytes());
    lemmaton_fuzz::compile("bin", &[bytes, checksum.as_ref().map_or(&[], |sum| sum)].concat());
});
