//! What may come right after a word, as a set in 32 bits.

/// There is a bit for any blank, one for any letter or digit of ASCII, one for each of most marks of ASCII, and one for
/// all else.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Followers(pub u32);

/// A letter or digit of ASCII, or a byte of any other character.
pub const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

const BY_BYTE: [Followers; 256] = {
    let mut followers = [Followers::OTHER; 256];
    let mut mark = Followers::OTHER;
    let mut byte = 0u8;
    while byte < 127 {
        followers[byte as usize] = match byte {
            0..=b' ' => Followers::BLANK,
            b'@' | b'/' | b'_' => Followers::OTHER,
            _ if is_word_byte(byte) => Followers::LETTER,
            _ => {
                mark.0 <<= 1;
                mark
            }
        };
        byte += 1;
    }
    followers
};

/// By a byte, the bits that its follower loses for a word byte after it: Unicode's words and numbers go on over these.
const MEDIAL: u32 = {
    let (marks, mut bits, mut index) = (b".':,;", 0, 0);
    while index < marks.len() {
        bits |= BY_BYTE[marks[index] as usize].0;
        index += 1;
    }
    bits
};

/// By the byte after the follower, the bits that still count.
const STILL_COUNTING: [u32; 256] = {
    let (mut masks, mut byte) = ([u32::MAX; 256], 0);
    while byte < 256 {
        if is_word_byte(byte as u8) {
            masks[byte] = !MEDIAL;
        }
        byte += 1;
    }
    masks
};

impl Followers {
    pub const NONE: Followers = Followers(0);
    pub const BLANK: Followers = Followers(1);
    pub const LETTER: Followers = Followers(2);
    pub const OTHER: Followers = Followers(4);
    pub const MARKS: Followers = Followers(!7);
    pub const ALL: Followers = Followers(u32::MAX);

    #[inline]
    pub const fn of(byte: u8) -> Followers {
        BY_BYTE[byte as usize]
    }

    /// Those of the spaces and marks in `text`.
    pub fn of_marks_in(text: &str) -> Followers {
        let marks = text.bytes().filter(|byte| !is_word_byte(*byte));
        marks.fold(Followers::NONE, |all, byte| all.with(Followers::of(byte)))
    }

    /// The space, and each mark that has a bit of its own.
    pub fn marks() -> impl Iterator<Item = u8> {
        (b' '..127).filter(|&byte| byte == b' ' || Followers::of(byte).meets(Followers::MARKS))
    }

    /// What follows a word that ends at `end`. It is none for a mark over which the word may go on, as in `3.5`.
    #[inline(always)]
    pub fn at(text: &[u8], end: usize) -> Followers {
        let [next, second] = match text.get(end..end + 2) {
            Some(&[next, second]) => [next, second],
            _ => [text.get(end).copied().unwrap_or(b' '), b' '],
        };
        Followers(Followers::of(next).0 & STILL_COUNTING[usize::from(second)])
    }

    #[inline(always)]
    pub fn meets(self, other: Followers) -> bool {
        self.0 & other.0 != 0
    }

    pub const fn with(self, other: Followers) -> Followers {
        Followers(self.0 | other.0)
    }

    pub const fn without(self, other: Followers) -> Followers {
        Followers(self.0 & !other.0)
    }
}
