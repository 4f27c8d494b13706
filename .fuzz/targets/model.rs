//! `.lmt` files, with the checksum mended.
#![no_main]

const CHECKSUM: std::ops::Range<usize> = 24..28;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    if bytes.len() >= CHECKSUM.end {
        let mended = crc32fast::hash(&[&bytes[..CHECKSUM.start], &bytes[CHECKSUM.end..]].concat());
        bytes[CHECKSUM].copy_from_slice(&mended.to_le_bytes());
    }
    if let Ok(model) = lemmaton::Model::from_bytes(bytes) {
        let _ = lemmaton_fuzz::exercise(&model);
        lemmaton_fuzz::compile("lmt", model.as_bytes());
    }
});
