//! A hash that is the same on every machine and in every release.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hash(pub u64);

impl Hash {
    /// `kind` keeps apart the hashes that mean different things.
    #[inline]
    pub const fn of_kind(kind: u8) -> Hash {
        Hash(0x243F_6A88_85A3_08D3).and(kind as u64)
    }

    #[inline]
    pub const fn and(self, number: u64) -> Hash {
        let product = (self.0.rotate_left(23) ^ number) as u128 * 0x9E37_79B9_7F4A_7C15;
        Hash(product as u64 ^ (product >> 64) as u64)
    }

    #[inline]
    pub fn with(self, number: impl Into<u64>) -> Hash {
        self.and(number.into())
    }

    /// The weights of features that differ only in a small `number` lie side by side, and are fetched together.
    #[inline]
    pub fn beside(self, number: impl Into<u64>) -> Hash {
        Hash(self.0 ^ number.into())
    }

    #[inline]
    pub fn of_text(text: &str) -> Hash {
        let bytes = text.as_bytes();
        let (words, rest) = bytes.as_chunks();
        let whole = words.iter().fold(Hash::of_kind(0), |hash, &word| hash.and(u64::from_le_bytes(word)));
        let marker = 1 << (8 * rest.len());
        whole.and(marker | last_bytes(bytes) & (marker - 1))
    }
}

/// The last eight, or all if there are fewer, as a big-endian number. It avoids a loop, whose end is hard to predict.
#[inline]
fn last_bytes(bytes: &[u8]) -> u64 {
    if let Some(&last) = bytes.last_chunk() {
        u64::from_be_bytes(last)
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_be_bytes(first)) << (8 * (bytes.len() - 4)) | u64::from(u32::from_be_bytes(last))
    } else {
        bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
    }
}

impl From<Hash> for u64 {
    fn from(hash: Hash) -> u64 {
        hash.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_hashed_as_if_byte_by_byte() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..40 {
            let text: String = (0..length).map(|_| random.char('a'..='é')).collect();
            let (words, rest) = text.as_bytes().as_chunks();
            let whole = words.iter().fold(Hash::of_kind(0), |hash, &word| hash.and(u64::from_le_bytes(word)));
            assert_eq!(Hash::of_text(&text), whole.and(rest.iter().fold(1, |last, &byte| last << 8 | u64::from(byte))));
        }
    }
}
