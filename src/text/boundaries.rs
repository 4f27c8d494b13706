//! Learns, for each distinct atom, before which characters it is a whole token whatever comes after them.
//! Wherever that is in doubt, `runs` decides, so this only saves time.

use super::atoms::is_word_byte;
use super::entries::Entries;
use super::segment::segment;
use super::spelling::folded;
use super::vocabulary::{Vocabulary, WordId};
use crate::Error;

/// What follows an atom, as one bit: one of these two, or a mark of its own. With no bit, it is always in doubt.
pub type Context = u32;

const BLANK: Context = 1;
/// An ASCII letter or digit, which only a mark can stand before.
const LETTER: Context = 2;

/// By the next byte, and by whether a word byte comes after that.
const CONTEXTS: [[Context; 2]; 256] = {
    let mut contexts = [[0; 2]; 256];
    let (mut byte, mut mark) = (0u8, LETTER);
    while byte < 127 {
        contexts[byte as usize] = match byte {
            0..=b' ' => [BLANK; 2],
            b'@' | b'/' | b'_' => [0; 2],
            _ if is_word_byte(byte) => [LETTER; 2],
            _ => {
                mark <<= 1;
                // Unicode's words and numbers go on over these.
                let is_medial = matches!(byte, b'.' | b'\'' | b':' | b',' | b';');
                [mark, if is_medial { 0 } else { mark }]
            }
        };
        byte += 1;
    }
    contexts
};

/// The context of an atom that ends at `end`.
#[inline]
pub fn context(text: &[u8], end: usize) -> Context {
    const IS_WORD_BYTE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = is_word_byte(byte as u8);
            byte += 1;
        }
        table
    };
    let byte = |at: usize| usize::from(text.get(at).copied().unwrap_or(b' '));
    CONTEXTS[byte(end)][usize::from(IS_WORD_BYTE[byte(end + 1)])]
}

#[derive(Default)]
pub struct Boundaries {
    /// For each word, the contexts in which it is known whether it is a token.
    examined: Vec<Context>,
}

impl Boundaries {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.examined[..])
    }

    /// Whether the atom `form` is certain to be a token in `context`, which begins with `next`. Notes that in its word.
    pub fn examine(
        &mut self,
        entries: &mut Entries,
        vocabulary: &mut Vocabulary,
        (word, form): (WordId, &str),
        (context, next): (Context, char),
    ) -> Result<bool, Error> {
        self.examined.resize(vocabulary.words.len(), 0);
        let (examined, word) = (&mut self.examined[word as usize], &mut vocabulary.words[word as usize]);
        if *examined == 0 {
            let is_whole = !form.contains(char::is_whitespace)
                && (form.is_ascii() || ends_before(form, ' '))
                && vocabulary.rules.host_length(form) == form.len();
            word.kind = entries.kind(form)?;
            (word.certain, *examined) = if is_whole { (BLANK, BLANK) } else { (0, Context::MAX) };
        }
        if context & !*examined != 0 {
            let mut may_go_on = false;
            let letters = ('0'..='z').filter(char::is_ascii_alphanumeric).take_while(|_| context == LETTER);
            for next in letters.chain([next]) {
                may_go_on = may_go_on
                    || !ends_before(form, next)
                    || (next == '-' && vocabulary.rules.prefixes.contains(&*folded(form)))
                    || entries.may_go_on(form, next)?;
            }
            word.certain |= if may_go_on { 0 } else { context };
            *examined |= context;
        }
        Ok(word.certain & context != 0)
    }
}

/// Whether `form` is one segment before `next`, in any context that has a bit.
fn ends_before(form: &str, next: char) -> bool {
    match (form, next) {
        ("www", '.') | ("mailto", ':') => false,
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
