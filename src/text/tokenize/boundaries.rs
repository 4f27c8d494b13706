//! Learns, for each distinct atom, before which characters it is a whole token whatever comes after them.
//! Wherever that is in doubt, `runs` decides, so this only saves time.

use super::atoms::is_word_byte;
use super::entries::ModelEntries;
use super::occurrence::WordId;
use super::segment::segment;
use crate::Error;

/// A set of what may come after an atom. There is a bit for any blank, one for any letter or digit of ASCII, and one
/// for each mark of ASCII. Whatever has no bit is always in doubt.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Followers(u32);

const NONE: Followers = Followers(0);
const BLANK: Followers = Followers(1);
const LETTER: Followers = Followers(2);
const ALL: Followers = Followers(u32::MAX);

impl Followers {
    #[inline]
    pub fn meets(self, other: Followers) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self == NONE
    }

    pub fn add(&mut self, other: Followers) {
        self.0 |= other.0;
    }
}

/// By the next byte, and by whether a word byte comes after that.
const FOLLOWERS: [[Followers; 2]; 256] = {
    let mut followers = [[NONE; 2]; 256];
    let mut mark = LETTER;
    let mut byte = 0u8;
    while byte < 127 {
        followers[byte as usize] = match byte {
            0..=b' ' => [BLANK; 2],
            b'@' | b'/' | b'_' => [NONE; 2],
            _ if is_word_byte(byte) => [LETTER; 2],
            _ => {
                mark.0 <<= 1;
                // Unicode's words and numbers go on over these.
                let is_medial = matches!(byte, b'.' | b'\'' | b':' | b',' | b';');
                [mark, if is_medial { NONE } else { mark }]
            }
        };
        byte += 1;
    }
    followers
};

/// What follows an atom that ends at `end`.
#[inline]
pub fn follower(text: &[u8], end: usize) -> Followers {
    const IS_WORD_BYTE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = is_word_byte(byte as u8);
            byte += 1;
        }
        table
    };
    let byte = |at: usize| usize::from(text.get(at).copied().unwrap_or(b' '));
    FOLLOWERS[byte(end)][usize::from(IS_WORD_BYTE[byte(end + 1)])]
}

#[derive(Default)]
pub struct Boundaries {
    /// For each word, the followers before which it is known whether it is a token.
    examined: Vec<Followers>,
}

impl Boundaries {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.examined[..])
    }

    /// The followers before which the atom `form` is newly found to be a token. `rest` is the text after it.
    pub fn examine(
        &mut self,
        entries: &mut ModelEntries,
        word: WordId,
        form: &str,
        rest: &str,
    ) -> Result<Followers, Error> {
        if self.examined.len() <= word.index() {
            self.examined.resize(word.index() + 1, NONE);
        }
        let examined = &mut self.examined[word.index()];
        let mut certain = NONE;
        if *examined == NONE {
            let is_whole = !form.contains(char::is_whitespace)
                && (form.is_ascii() || ends_before(form, ' '))
                && entries.host_length(form) == form.len()
                && (form.is_ascii() || entries.first_part(form)? == form.len());
            *examined = if is_whole { BLANK } else { ALL };
            certain = if is_whole { BLANK } else { NONE };
        }
        let follower = follower(rest.as_bytes(), 0);
        if follower != NONE && !examined.meets(follower) {
            examined.add(follower);
            let mut may_go_on = |next: char| Ok::<_, Error>(!ends_before(form, next) || entries.may_go_on(form, next)?);
            let mut is_in_doubt = may_go_on(rest.chars().next().unwrap_or(' '))?;
            if follower == LETTER {
                for letter in ('0'..='z').filter(char::is_ascii_alphanumeric) {
                    is_in_doubt = is_in_doubt || may_go_on(letter)?;
                }
            }
            if !is_in_doubt {
                certain.add(follower);
            }
        }
        Ok(certain)
    }
}

/// Whether `form` is one segment before `next`, whatever comes after that.
fn ends_before(form: &str, next: char) -> bool {
    match (form, next) {
        ("www", '.') | ("mailto", ':') => false,
        // Whether this begins a hashtag depends on what comes before it.
        (_, '#') => false,
        (_, '&') if form.ends_with(|last: char| last.is_ascii_uppercase()) => false,
        // A number goes on over a hyphen, and a Hebrew word over a double quote.
        (_, '-') if form.bytes().all(|byte| byte.is_ascii_digit()) => false,
        (_, '"') if !form.is_ascii() => false,
        _ if form.bytes().all(|byte| byte.is_ascii_alphanumeric()) => true,
        _ => {
            let mut ends = Vec::new();
            segment(&format!("{form}{next}"), &mut ends);
            ends[0] == form.len()
        }
    }
}
