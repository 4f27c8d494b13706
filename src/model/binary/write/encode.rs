//! Numbers and texts as the file has them.

pub fn words(numbers: impl IntoIterator<Item = u32>) -> Vec<u8> {
    numbers.into_iter().flat_map(u32::to_le_bytes).collect()
}

pub fn strings<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut section = Vec::new();
    for text in texts {
        section.extend((text.len() as u32).to_le_bytes());
        section.extend_from_slice(text);
    }
    section
}
